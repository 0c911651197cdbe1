/* Moving about the window: between views, pages, subjects, parts and times. */
#include "app/widgets/feedback.h"
#include "app/window/window-private.h"

static void choose_bus(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_bus_picker_popup(NT_WINDOW(data)->bus_picker);
}

static void show_events(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_workbench_get_monitor(NT_WINDOW(data)->workbench) != NULL)
        nt_workbench_show_events(NT_WINDOW(data)->workbench);
}

static void show_frames(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_workbench_get_monitor(NT_WINDOW(data)->workbench) != NULL)
        nt_workbench_show_frames(NT_WINDOW(data)->workbench);
}

static void step_page(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_window_get_subject(data) != NULL)
        nt_page_stack_step(NT_WINDOW(data)->pages, g_variant_get_int32(parameter));
}

static void step_subject(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_sidebar_step(NT_WINDOW(data)->sidebar, g_variant_get_int32(parameter));
}

static gboolean enter_part(GtkWidget *part)
{
    return gtk_widget_get_mapped(part) && gtk_widget_child_focus(part, GTK_DIR_TAB_FORWARD);
}

static void step_part(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtWindow *self = data;
    gpointer parts[] = {self->sidebar,    self->views,      self->trend,     self->transport_bar,
                        self->change_bar, self->test_bench, self->bus_picker};
    const int n_parts = G_N_ELEMENTS(parts);
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    int position = 0;

    /* Anywhere else is the header bar, which is last. */
    while (position < n_parts - 1 &&
           (focus == NULL || !gtk_widget_is_ancestor(focus, parts[position])))
        position++;
    for (int i = 1; i < n_parts; i++) {
        position = (position + n_parts + g_variant_get_int32(parameter)) % n_parts;
        if (enter_part(parts[position]))
            break;
    }
    gtk_window_set_focus_visible(GTK_WINDOW(self), TRUE);
}

static void reveal(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    const char *page = NULL;
    guint item = 0;

    g_variant_get(parameter, "(&su)", &page, &item);
    nt_page_stack_reveal(NT_WINDOW(data)->pages, page, item);
}

static void go_to_time(NtWindow *self, gint64 time_us)
{
    NtRecording *recording = nt_workbench_get_recording(self->workbench);

    if (recording != NULL) {
        nt_recording_set_playing(recording, FALSE);
        nt_recording_seek(recording, time_us);
    }
    nt_frames_page_reveal_time(self->frames_page, time_us);
}

static void reveal_time(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtWindow *self = data;
    gint64 time_us = g_variant_get_int64(parameter);

    nt_trend_panel_reveal_time(self->trend, time_us);
    go_to_time(self, time_us);
}

static void plot(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtWindow *self = data;
    NtSubject *subject = nt_window_get_subject(self);
    g_autoptr(GError) error = NULL;

    if (subject != NULL)
        nt_trend_feed_plot(self->trend_feed, subject, g_variant_get_uint32(parameter), &error);
    nt_toast_error(self, error);
}

void nt_window_add_navigation(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "choose-bus", .activate = choose_bus},
        {.name = "show-events", .activate = show_events},
        {.name = "show-frames", .activate = show_frames},
        {.name = "step-page", .activate = step_page, .parameter_type = "i"},
        {.name = "step-subject", .activate = step_subject, .parameter_type = "i"},
        {.name = "step-part", .activate = step_part, .parameter_type = "i"},
        {.name = "reveal", .activate = reveal, .parameter_type = "(su)"},
        {.name = "reveal-time", .activate = reveal_time, .parameter_type = "x"},
        {.name = "plot", .activate = plot, .parameter_type = "u"},
    };
    g_autoptr(GPropertyAction) maximize =
        g_property_action_new("maximize-trend", self->trend, "maximized");

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    g_action_map_add_action(G_ACTION_MAP(self), G_ACTION(maximize));
    g_signal_connect_swapped(self->trend, "cursor-moved", G_CALLBACK(go_to_time), self);
}
