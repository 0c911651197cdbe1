#include "app/window/window.h"

#include "app/files/file-list.h"
#include "app/files/recent.h"
#include "app/lss/lss-actions.h"
#include "app/model/signal-group.h"
#include "app/widgets/feedback.h"
#include "app/widgets/shorthand.h"
#include "app/window/closing.h"
#include "app/window/shortcuts.h"
#include "app/window/window-private.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(NtWindow, nt_window, ADW_TYPE_APPLICATION_WINDOW)

static guint state_changed_signal;

NtWorkbench *nt_window_get_workbench(NtWindow *self)
{
    return self->workbench;
}

NtTrendPanel *nt_window_get_trend(NtWindow *self)
{
    return self->trend;
}

GtkPaned *nt_window_get_paned(NtWindow *self)
{
    return self->paned;
}

NtSubject *nt_window_get_subject(NtWindow *self)
{
    if (nt_workbench_get_view(self->workbench) != NT_VIEW_SUBJECT)
        return NULL;
    return nt_workbench_get_subject(self->workbench);
}

const char *nt_window_get_page_name(NtWindow *self)
{
    return gtk_stack_get_visible_child_name(nt_page_stack_get_stack(self->pages));
}

void nt_window_watch(NtWindow *self, void (*update)(NtWindow *))
{
    g_signal_connect(self, "state-changed", G_CALLBACK(update), NULL);
    update(self);
}

void nt_window_enable_action(NtWindow *self, const char *name, gboolean enabled)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), name);
    g_simple_action_set_enabled(G_SIMPLE_ACTION(action), enabled);
}

void nt_window_set_action_state(NtWindow *self, const char *name, GVariant *state)
{
    GAction *action = g_action_map_lookup_action(G_ACTION_MAP(self), name);
    g_simple_action_set_state(G_SIMPLE_ACTION(action), state);
}

static void update_layout(NtWindow *self)
{
    static const char *const view_names[] = {
        [NT_VIEW_START] = "start",
        [NT_VIEW_EVENTS] = "events",
        [NT_VIEW_FRAMES] = "frames",
        [NT_VIEW_SUBJECT] = "subject",
    };
    NtView view = nt_workbench_get_view(self->workbench);
    NtSubject *subject = nt_window_get_subject(self);
    gboolean maximized = FALSE;

    g_object_get(self->trend, "maximized", &maximized, NULL);
    maximized = maximized && view != NT_VIEW_START;

    gtk_stack_set_visible_child_name(self->views, view_names[view]);
    gtk_widget_set_visible(GTK_WIDGET(self->views), !maximized);
    gtk_widget_set_visible(GTK_WIDGET(self->trend), view != NT_VIEW_START);
    gtk_widget_set_visible(
        self->side,
        !maximized && (view != NT_VIEW_START || nt_workbench_get_session(self->workbench) != NULL));

    gtk_stack_set_visible_child_name(self->title_stack,
                                     subject != NULL && !maximized ? "pages" : "title");
    adw_window_title_set_title(self->title, maximized                ? _("Trend")
                                            : view == NT_VIEW_EVENTS ? _("Events")
                                            : view == NT_VIEW_FRAMES ? _("Frames")
                                                                     : "Nodetune");
    gtk_window_set_title(GTK_WINDOW(self),
                         subject != NULL ? nt_subject_get_title(subject) : "Nodetune");
}

static void announce(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);

    g_signal_group_set_target(self->subject_signals, subject);
    g_signal_group_set_target(self->config_signals,
                              subject != NULL ? nt_subject_get_config(subject) : NULL);
    g_signal_group_set_target(self->tuner_signals,
                              subject != NULL ? nt_subject_get_tuner(subject) : NULL);
    g_signal_emit(self, state_changed_signal, 0);
}

static void update_notices(NtWindow *self, NtSubject *subject)
{
    const char *notice = subject != NULL ? nt_subject_get_notice(subject) : NULL;

    /* A fault in the profile is why the editors of blocks are missing. */
    if (subject != NULL && nt_subject_get_layout_problem(subject) != NULL)
        notice = nt_subject_get_layout_problem(subject);
    nt_label_show(self->tuner_notice_text, notice);
    gtk_widget_set_visible(self->tuner_notice, notice != NULL);
    nt_link_notice_update(self->link_notice, subject);
}

static void update_history_buttons(NtWindow *self, NtConfig *config)
{
    const char *undone = config != NULL ? nt_config_get_undo_label(config) : NULL;
    const char *redone = config != NULL ? nt_config_get_redo_label(config) : NULL;
    g_autofree char *undo = undone != NULL ? g_strdup_printf(_("Undo: %s"), undone) : NULL;
    g_autofree char *redo = redone != NULL ? g_strdup_printf(_("Redo: %s"), redone) : NULL;

    nt_widget_update_tooltip(self->undo_button, undo != NULL ? undo : _("Undo"));
    nt_widget_update_tooltip(self->redo_button, redo != NULL ? redo : _("Redo"));
}

static void update_parts(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    NtConfig *config = subject != NULL ? nt_subject_get_config(subject) : NULL;

    /* A strip that came or went during a drag would move the page under the pointer. */
    if (config == NULL || !nt_config_is_in_group(config))
        update_notices(self, subject);
    update_history_buttons(self, config);
    nt_test_bench_update(self->test_bench, nt_workbench_get_subject(self->workbench));
    nt_page_stack_update(self->pages, nt_workbench_get_subject(self->workbench));
    nt_change_bar_update(self->change_bar, subject);
    update_layout(self);
}

static void add_actions(NtWindow *self)
{
    nt_window_add_navigation(self);
    nt_window_add_shortcuts_action(self);
    nt_window_add_lss_actions(self);
    nt_window_add_bus_actions(self);
    nt_window_add_node_actions(self);
    nt_window_add_edit_actions(self);
    nt_window_add_file_actions(self);
    nt_window_add_device_actions(self);
    nt_window_add_recording_actions(self);
    nt_window_add_help_action(self);
}

/* The type */

NtWindow *nt_window_new(GtkApplication *application)
{
    return g_object_new(NT_TYPE_WINDOW, "application", application, NULL);
}

static gboolean nt_window_close_request(GtkWindow *window)
{
    nt_window_ask_to_close(NT_WINDOW(window));
    return TRUE;
}

static void nt_window_dispose(GObject *object)
{
    NtWindow *self = NT_WINDOW(object);

    if (self->workbench != NULL) {
        g_signal_handlers_disconnect_by_data(self->workbench, self);
        g_clear_object(&self->subject_signals);
        g_clear_object(&self->config_signals);
        g_clear_object(&self->tuner_signals);
        g_clear_object(&self->trend_feed);
        nt_workbench_disconnect(self->workbench);
        g_clear_object(&self->workbench);
    }
    G_OBJECT_CLASS(nt_window_parent_class)->dispose(object);
}

static void nt_window_class_init(NtWindowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_window_dispose;
    GTK_WINDOW_CLASS(klass)->close_request = nt_window_close_request;
    state_changed_signal = g_signal_new("state-changed", NT_TYPE_WINDOW, G_SIGNAL_RUN_LAST, 0, NULL,
                                        NULL, NULL, G_TYPE_NONE, 0);

    g_type_ensure(NT_TYPE_BUS_BANNER);
    g_type_ensure(NT_TYPE_BUS_PICKER);
    g_type_ensure(NT_TYPE_CHANGE_BAR);
    g_type_ensure(NT_TYPE_EVENTS_PAGE);
    g_type_ensure(NT_TYPE_FILE_LIST);
    g_type_ensure(NT_TYPE_FRAMES_PAGE);
    g_type_ensure(NT_TYPE_LINK_NOTICE);
    g_type_ensure(NT_TYPE_PAGE_STACK);
    g_type_ensure(NT_TYPE_RECORD_BUTTON);
    g_type_ensure(NT_TYPE_SIDEBAR);
    g_type_ensure(NT_TYPE_START_PAGE);
    g_type_ensure(NT_TYPE_TEST_BENCH);
    g_type_ensure(NT_TYPE_TRANSPORT_BAR);
    g_type_ensure(NT_TYPE_TREND_PANEL);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "window.ui");
    gtk_widget_class_bind_template_child(widget_class, NtWindow, bus_picker);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, banner);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, switcher);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, title_stack);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, title);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, sidebar);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, views);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, start_page);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, events_page);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, frames_page);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, paned);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, record_button);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, transport_bar);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, side);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, test_bench);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, tuner_notice);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, tuner_notice_text);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, trend);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, change_bar);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, link_notice);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, undo_button);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, redo_button);
    gtk_widget_class_bind_template_child(widget_class, NtWindow, recent_menu);
}

static void nt_window_init(NtWindow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->workbench = nt_workbench_new();

    self->subject_signals = nt_signal_group_new(NT_TYPE_SUBJECT);
    g_signal_group_connect_swapped(self->subject_signals, "changed", G_CALLBACK(announce), self);
    self->config_signals = nt_signal_group_new(NT_TYPE_CONFIG);
    g_signal_group_connect_swapped(self->config_signals, "changed", G_CALLBACK(announce), self);
    self->tuner_signals = nt_signal_group_new(NT_TYPE_TUNER);
    g_signal_group_connect_swapped(self->tuner_signals, "changed", G_CALLBACK(announce), self);
    g_signal_connect_swapped(self->workbench, "changed", G_CALLBACK(announce), self);
    g_signal_connect_swapped(self->workbench, "selection-changed", G_CALLBACK(announce), self);
    g_signal_connect_swapped(self->workbench, "message", G_CALLBACK(nt_toast), self);
    g_signal_connect_swapped(self->trend, "message", G_CALLBACK(nt_toast), self);
    g_signal_connect_swapped(self->trend, "notify::maximized", G_CALLBACK(update_layout), self);

    add_actions(self);
    nt_recent_fill_menu(self->recent_menu);
    gtk_stack_switcher_set_stack(self->switcher, nt_page_stack_get_stack(self->pages));
    nt_bus_picker_set_workbench(self->bus_picker, self->workbench);
    nt_bus_banner_set_workbench(self->banner, self->workbench);
    nt_sidebar_set_workbench(self->sidebar, self->workbench);
    nt_start_page_set_workbench(self->start_page, self->workbench);
    nt_events_page_set_workbench(self->events_page, self->workbench);
    nt_frames_page_set_workbench(self->frames_page, self->workbench);
    nt_record_button_set_workbench(self->record_button, self->workbench);
    nt_transport_bar_set_workbench(self->transport_bar, self->workbench);
    self->trend_feed = nt_trend_feed_new(self->workbench, self->trend);
    nt_window_watch(self, update_parts);
}
