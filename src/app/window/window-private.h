#pragma once

#include "app/bus/bus-banner.h"
#include "app/bus/bus-picker.h"
#include "app/bus/start-page.h"
#include "app/events/events-page.h"
#include "app/frames/frames-page.h"
#include "app/replay/record-button.h"
#include "app/replay/transport-bar.h"
#include "app/test-bench/test-bench.h"
#include "app/window/change-bar.h"
#include "app/window/link-notice.h"
#include "app/window/page-stack.h"
#include "app/window/sidebar.h"
#include "app/window/trend-feed.h"
#include "app/window/window.h"

struct _NtWindow {
    AdwApplicationWindow parent_instance;

    NtWorkbench *workbench;
    NtTrendFeed *trend_feed;
    GSignalGroup *subject_signals;
    GSignalGroup *config_signals;
    GSignalGroup *tuner_signals;

    NtBusPicker *bus_picker;
    NtBusBanner *banner;
    GtkStackSwitcher *switcher;
    GtkStack *title_stack;
    AdwWindowTitle *title;
    GtkWidget *undo_button;
    GtkWidget *redo_button;
    GMenu *recent_menu;
    GtkWidget *side;
    NtSidebar *sidebar;
    GtkStack *views;
    NtStartPage *start_page;
    NtEventsPage *events_page;
    NtFramesPage *frames_page;
    NtPageStack *pages;
    GtkPaned *paned;
    NtRecordButton *record_button;
    NtTransportBar *transport_bar;
    GtkWidget *tuner_notice;
    GtkLabel *tuner_notice_text;
    NtTrendPanel *trend;
    NtTestBench *test_bench;
    NtLinkNotice *link_notice;
    NtChangeBar *change_bar;
};

/* The actions that move about the window, and the trend's cursor as it moves the other views. */
void nt_window_add_navigation(NtWindow *self);
