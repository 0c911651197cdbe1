/* win.help, which shows the page of the manual for what the window shows. */
#include "app/dialogs/help.h"
#include "app/window/window.h"

static const struct {
    const char *name;
    NtHelpPage page;
} editors[] = {
    {"inputs", NT_HELP_SCALE_SENSOR}, {"io", NT_HELP_DRIVE_IO},
    {"tables", NT_HELP_SHAPE_CURVE},  {"logic", NT_HELP_SET_CONDITIONS},
    {"pdos", NT_HELP_MAP_PDOS},       {"supervision", NT_HELP_SUPERVISE},
    {"objects", NT_HELP_EDIT_OBJECT},
};

static gboolean is_at_trend(NtWindow *self)
{
    GtkWidget *trend = GTK_WIDGET(nt_window_get_trend(self));
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(self));
    gboolean maximized = FALSE;

    g_object_get(trend, "maximized", &maximized, NULL);
    return maximized || (focus != NULL && gtk_widget_is_ancestor(focus, trend));
}

static NtHelpPage choose_subject_page(NtWindow *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(editors); i++) {
        if (g_strcmp0(editors[i].name, nt_window_get_page_name(self)) == 0)
            return editors[i].page;
    }

    /* The Overview is where a file, a recording and a bus each begin. */
    if (nt_subject_get_file(nt_window_get_subject(self)) != NULL)
        return NT_HELP_WORK_OFFLINE;
    if (nt_workbench_get_recording(nt_window_get_workbench(self)) != NULL)
        return NT_HELP_REPLAY;
    return NT_HELP_FIND_DEVICES;
}

static NtHelpPage choose_page(NtWindow *self)
{
    NtWorkbench *workbench = nt_window_get_workbench(self);
    NtView view = nt_workbench_get_view(workbench);

    if (view == NT_VIEW_START)
        return nt_workbench_get_session(workbench) != NULL ? NT_HELP_FIND_DEVICES : NT_HELP_CONNECT;
    if (is_at_trend(self))
        return NT_HELP_WATCH_SIGNALS;
    if (view == NT_VIEW_EVENTS)
        return NT_HELP_READ_FAULT;
    if (view == NT_VIEW_FRAMES)
        return NT_HELP_LOOK_AT_FRAMES;
    return choose_subject_page(self);
}

static void show_help(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_help_show(data, choose_page(data));
}

void nt_window_add_help_action(NtWindow *self)
{
    static const GActionEntry actions[] = {{.name = "help", .activate = show_help}};

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
}
