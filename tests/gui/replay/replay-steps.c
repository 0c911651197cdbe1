#include "gui/replay/replay-steps.h"

const char *nt_replay_write_log(void)
{
    return nt_test_write_file("machine.log", "(100.000000) can0 77F#00\n"
                                             "(100.100000) can0 605#4008100000000000\n"
                                             "(100.101000) can0 585#410810000A000000\n"
                                             "(100.102000) can0 605#6000000000000000\n"
                                             "(100.103000) can0 585#0056616C76652062\n"
                                             "(100.104000) can0 605#7000000000000000\n"
                                             "(100.105000) can0 585#19616E6B00000000\n"
                                             "(101.000000) can0 000#017F\n"
                                             "(102.000000) can0 1FF#E803\n"
                                             "(103.000000) can0 1FF#D007\n"
                                             "(104.000000) can0 1FF#B80B\n"
                                             "(104.500000) can0 1FF#B8zz\n"
                                             "(105.000000) can0 1FF#A00F\n"
                                             "(105.500000) can0 0FF#0010010000000000\n"
                                             "(106.000000) can0 1FF#8813\n"
                                             "(107.000000) can0 1FF#7017\n"
                                             "(108.000000) can0 1FF#581B\n"
                                             "(109.000000) can0 000#027F\n"
                                             "(110.000000) can0 080#\n");
}

static NtRecording *wait_for_recording(NtWindow *window)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_gui_wait_until(nt_workbench_get_recording(workbench) != NULL &&
                      nt_workbench_get_loading(workbench, NULL) == NULL);
    nt_gui_settle();
    return nt_workbench_get_recording(workbench);
}

NtRecording *nt_replay_open(NtWindow *window, const char *path)
{
    nt_step_open(window, "open-file", path);
    return wait_for_recording(window);
}

void nt_replay_assign_eds(NtWindow *window)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_gui_select_node(window, 127);
    nt_gui_activate(window, "use-eds", "ax031701");
    nt_gui_wait_until(nt_node_has_assigned_datasheet(
        nt_subject_get_node(nt_workbench_find_node(workbench, 127))));
    nt_gui_settle();
}

NtSignal *nt_replay_find_plotted(NtWindow *window, NtAddress address)
{
    g_autoptr(GPtrArray) signals = nt_trend_panel_list_signals(nt_window_get_trend(window), FALSE);

    for (guint i = 0; i < signals->len; i++)
        if (nt_signal_get_address(g_ptr_array_index(signals, i)) == address)
            return g_ptr_array_index(signals, i);
    return NULL;
}
