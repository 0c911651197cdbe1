/* What the tests of faults look for in the window. */
#pragma once

#include "app/bus/bus-banner.h"
#include "gui/replay/replay-steps.h"

static inline GtkWidget *nt_watch_banner(NtWindow *window)
{
    return nt_gui_find_type(window, NT_TYPE_BUS_BANNER);
}

static inline void nt_watch_await_banner(NtWindow *window, const char *text)
{
    nt_gui_wait_until(nt_watch_banner(window) != NULL &&
                      nt_gui_find_text(nt_watch_banner(window), text) != NULL);
}

static inline gboolean nt_watch_is_enabled(NtWindow *window, const char *action)
{
    return g_action_group_get_action_enabled(G_ACTION_GROUP(window), action);
}

/* How many stretches of samples, with gaps between them, the plotted input has. */
static inline guint nt_watch_count_stretches(NtWindow *window)
{
    NtSignal *signal = nt_replay_find_plotted(window, FIELD_VALUE);
    gboolean was_gap = TRUE;
    guint count = 0;
    NtHistoryIter iter;
    NtSample sample;

    if (signal == NULL)
        return 0;
    nt_history_iter_init(&iter, nt_signal_get_history(signal), 0);
    while (nt_history_iter_next(&iter, &sample)) {
        count += was_gap && !nt_sample_is_gap(&sample);
        was_gap = nt_sample_is_gap(&sample);
    }
    return count;
}

/* Lets the bus's time pass, for what must not happen meanwhile. */
static inline void nt_watch_pass_ms(NtWindow *window, gint64 duration_ms)
{
    NtMonitor *monitor = nt_workbench_get_monitor(nt_window_get_workbench(window));
    gint64 end_us = nt_monitor_get_now_us(monitor) + duration_ms * G_TIME_SPAN_MILLISECOND;

    nt_gui_wait_until(nt_monitor_get_now_us(monitor) >= end_us);
}
