/* What comes back when the application starts again. */
#include "app/application.h"
#include "gui/replay/replay-steps.h"

#define SUPPLY NT_ADDRESS(0x5020, 0)

/* Starts an application as main() would, with these arguments, and returns its window. */
static NtWindow *launch(const char *arguments)
{
    static GPtrArray *applications;
    g_autofree char *line = g_strconcat("nodetune ", arguments, NULL);
    g_auto(GStrv) argv = g_strsplit(g_strstrip(line), " ", -1);
    int status = 0;

    if (applications == NULL) {
        applications = g_ptr_array_new();
        nt_gui_start();
    }

    GApplication *application = G_APPLICATION(nt_application_new());
    g_ptr_array_add(applications, application);
    G_APPLICATION_GET_CLASS(application)->local_command_line(application, &argv, &status);
    ck_assert_int_eq(status, 0);
    nt_gui_settle();
    return gtk_application_get_windows(GTK_APPLICATION(application))->data;
}

static char *read_workspace(const char *suffix)
{
    g_autofree char *path = nt_workspace_dup_default_path();
    g_autofree char *wanted = g_strconcat(path, suffix, NULL);
    char *text = NULL;

    g_file_get_contents(wanted, &text, NULL, NULL);
    return text;
}

static void write_workspace(const char *text)
{
    g_autofree char *path = nt_workspace_dup_default_path();
    g_autofree char *folder = g_path_get_dirname(path);

    g_mkdir_with_parents(folder, 0700);
    ck_assert(g_file_set_contents(path, text, -1, NULL));
}

static void name_signal(NtWindow *window, NtSignal *signal, const char *name)
{
    NtSignalCustom custom = NT_SIGNAL_CUSTOM_NONE;

    g_strlcpy(custom.name, name, sizeof custom.name);
    nt_signal_set_custom(signal, &custom);
    g_signal_emit_by_name(nt_window_get_trend(window), "customized", signal);
}

NT_TEST(the_bus_signals_files_and_window_come_back)
{
    NtWindow *window = launch("--bus " AX031701);
    gint64 span_us = 0;
    int width = 0;
    int height = 0;

    nt_gui_wait_until(nt_window_get_subject(window) != NULL &&
                      nt_replay_find_plotted(window, FIELD_VALUE) != NULL);
    nt_gui_activate(window, "use-eds", "ax031701");
    nt_gui_wait_until(
        nt_node_has_assigned_datasheet(nt_subject_get_node(nt_window_get_subject(window))));
    name_signal(window, nt_replay_find_plotted(window, FIELD_VALUE), "Joystick");
    g_action_group_activate_action(G_ACTION_GROUP(window), "plot", g_variant_new_uint32(SUPPLY));
    nt_step_open(window, "open-file", nt_step_write_file("brake.dcf", FAULT_DELAY, 500));
    g_object_set(nt_window_get_trend(window), "span", 5 * G_TIME_SPAN_MINUTE, NULL);
    gtk_paned_set_position(nt_window_get_paned(window), 300);
    gtk_window_set_default_size(GTK_WINDOW(window), 1222, 700);
    nt_gui_close_window(window);

    window = launch("");
    NtWorkbench *workbench = nt_window_get_workbench(window);
    nt_gui_wait_text(window, "brake.dcf");
    nt_gui_wait_until(
        nt_replay_find_plotted(window, SUPPLY) != NULL &&
        nt_history_get_count(nt_signal_get_history(nt_replay_find_plotted(window, SUPPLY))) > 1);
    NtNode *node = nt_subject_get_node(nt_workbench_find_node(workbench, 127));
    nt_gui_wait_until(nt_node_has_assigned_datasheet(node) &&
                      nt_node_find_signal(node, FIELD_VALUE) != NULL);
    ck_assert_str_eq(nt_signal_get_label(nt_node_find_signal(node, FIELD_VALUE)), "Joystick");
    g_object_get(nt_window_get_trend(window), "span", &span_us, NULL);
    gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
    ck_assert_int_eq(span_us, 5 * G_TIME_SPAN_MINUTE);
    ck_assert_int_eq(gtk_paned_get_position(nt_window_get_paned(window)), 300);
    ck_assert_int_eq(width, 1222);
    ck_assert_int_eq(height, 700);
    nt_gui_close_window(window);
}

NT_TEST(listen_only_comes_back_unless_another_bus_is_named)
{
    NtWindow *window = launch("--listen-only --bus " AX031701);
    nt_gui_wait_text(window, "Listen only");
    nt_gui_close_window(window);

    window = launch("");
    NtWorkbench *workbench = nt_window_get_workbench(window);
    nt_gui_wait_until(nt_workbench_get_session(workbench) != NULL);
    ck_assert(nt_session_is_listen_only(nt_workbench_get_session(workbench)));
    nt_gui_close_window(window);

    window = launch("--bus sim:ax031701@3");
    workbench = nt_window_get_workbench(window);
    nt_gui_wait_until(nt_workbench_find_node(workbench, 3) != NULL);
    ck_assert(!nt_session_is_listen_only(nt_workbench_get_session(workbench)));
    nt_gui_close_window(window);
}

NT_TEST(a_recording_comes_back_with_its_eds)
{
    NtWindow *window = launch(nt_replay_write_log());
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_gui_wait_until(nt_workbench_get_recording(workbench) != NULL);
    nt_replay_assign_eds(window);
    nt_trend_panel_add_signal(nt_window_get_trend(window),
                              nt_replay_find_plotted(window, FIELD_VALUE));
    nt_gui_close_window(window);

    window = launch("");
    nt_gui_wait_until(nt_replay_find_plotted(window, FIELD_VALUE) != NULL);
    ck_assert_uint_eq(
        nt_history_get_count(nt_signal_get_history(nt_replay_find_plotted(window, FIELD_VALUE))),
        7);
    nt_gui_close_window(window);
}

NT_TEST(the_demo_leaves_the_workspace_alone)
{
    const char *kept = "[Workspace]\nVersion=1\n[Open]\nBus=sim:ax031701@3\nListenOnly=true\n";

    write_workspace(kept);
    NtWindow *window = launch("--demo");
    nt_gui_wait_text(window, "Node 127 · Operational");
    nt_gui_wait_until(nt_replay_find_plotted(window, FIELD_VALUE) != NULL);
    name_signal(window, nt_replay_find_plotted(window, FIELD_VALUE), "Joystick");
    nt_gui_close_window(window);

    g_autofree char *text = read_workspace("");
    ck_assert_str_eq(text, kept);
}

static const struct {
    const char *text;
    const char *told;
    const char *kept_as;
} unusable[] = {
    {"[Workspace]\nVersion=2\n", "newer Nodetune", ""},
    {"[Workspace]\nVers", "damaged", ".damaged"},
};

NT_TEST_EACH(a_newer_or_damaged_workspace_is_reported_and_kept, unusable)
{
    write_workspace(unusable[_i].text);
    NtWindow *window = launch("");

    nt_gui_wait_text(nt_step_dialog("Could Not Restore the Workspace"), unusable[_i].told);
    nt_gui_close_window(window);

    g_autofree char *text = read_workspace(unusable[_i].kept_as);
    ck_assert_str_eq(text, unusable[_i].text);
}
