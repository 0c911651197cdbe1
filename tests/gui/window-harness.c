#include "gui/window-harness.h"

#include "app/application.h"
#include "app/window/subject-row.h"

NtWindow *nt_gui_open_window(void)
{
    static NtApplication *application;

    if (application == NULL) {
        g_autoptr(GError) error = NULL;
        nt_gui_start();
        application = nt_application_new();
        g_application_register(G_APPLICATION(application), NULL, &error);
        nt_assert_no_error(error);
    }

    NtWindow *window = nt_window_new(GTK_APPLICATION(application));
    nt_gui_present(GTK_WINDOW(window));
    return window;
}

NtWindow *nt_gui_open_node(const char *bus_name, guint8 node_id)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_activate(window, "connect", bus_name);
    NtSubject *subject = nt_gui_select_node(window, node_id);
    nt_gui_wait_until(nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_READY);
    return window;
}

NtWindow *nt_gui_open_file(const char *file)
{
    NtWindow *window = nt_gui_open_window();
    g_autoptr(GError) error = NULL;
    g_autoptr(NtConfigFile) opened = nt_config_file_open(nt_library_get_default(), file, &error);

    nt_assert_no_error(error);
    nt_workbench_add_file(nt_window_get_workbench(window), opened);
    nt_gui_settle();
    return window;
}

void nt_gui_close_window(NtWindow *window)
{
    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    gtk_window_destroy(GTK_WINDOW(window));
    nt_gui_wait_until(window == NULL);
    nt_gui_settle();
}

NtSubject *nt_gui_select_node(NtWindow *window, guint8 node_id)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_gui_wait_until(nt_workbench_find_node(workbench, node_id) != NULL &&
                      !nt_workbench_is_scanning(workbench));
    NtSubject *subject = nt_workbench_find_node(workbench, node_id);
    nt_gui_settle();

    for (GtkWidget *row = nt_gui_find_type(window, NT_TYPE_SUBJECT_ROW); row != NULL;
         row = gtk_widget_get_next_sibling(row))
        if (NT_IS_SUBJECT_ROW(row) && nt_subject_row_get_subject(NT_SUBJECT_ROW(row)) == subject)
            nt_gui_click(row);
    nt_gui_wait_until(nt_window_get_subject(window) == subject);
    return subject;
}

void nt_gui_show_page(NtWindow *window, const char *title)
{
    nt_gui_click_text(nt_gui_wait_name(window, "switcher"), title);
}

void nt_gui_activate(NtWindow *window, const char *action, const char *text)
{
    nt_gui_wait_until(g_action_group_get_action_enabled(G_ACTION_GROUP(window), action));
    g_action_group_activate_action(G_ACTION_GROUP(window), action,
                                   text != NULL ? g_variant_new_string(text) : NULL);
    nt_gui_settle();
}

gint64 nt_gui_peek(NtWindow *window, NtAddress address)
{
    NtSubject *subject = nt_workbench_get_subject(nt_window_get_workbench(window));
    g_autoptr(NtValue) value = nt_sim_device_peek(nt_subject_get_sim_device(subject), address);

    ck_assert_ptr_nonnull(value);
    return nt_value_get_int(value);
}
