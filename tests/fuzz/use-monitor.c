#include "core/base/input-limits.h"
#include "fuzz/fuzz.h"

static void describe_frame(const NtFrame *frame, gpointer monitor)
{
    GString *text = g_string_new(NULL);

    nt_monitor_describe_frame(monitor, frame, text);
    nt_fuzz_take_text(g_string_free(text, FALSE));
}

NtMonitor *nt_fuzz_monitor_new(void)
{
    NtMonitor *monitor = nt_monitor_new(nt_fuzz_get_library());

    nt_monitor_keep_frames(monitor, NT_MIB);
    nt_monitor_set_frame_func(monitor, describe_frame, monitor);
    return monitor;
}

static void show_nodes(NtMonitor *monitor)
{
    GListModel *nodes = nt_monitor_get_nodes(monitor);

    for (guint i = 0; i < g_list_model_get_n_items(nodes); i++) {
        g_autoptr(NtNode) node = g_list_model_get_item(nodes, i);
        guint n_faults = 0;
        const NtFault *faults = nt_node_get_faults(node, &n_faults);

        nt_fuzz_check_text(nt_node_get_name(node));
        nt_fuzz_check_text(nt_silence_describe(nt_node_get_silence(node)));
        for (guint j = 0; j < n_faults; j++)
            nt_fuzz_take_text(nt_node_dup_emcy_title(node, &faults[j].emcy));
    }
}

static void show_events(NtMonitor *monitor)
{
    guint n_events = 0;
    const NtEvent *events = nt_event_log_get_events(nt_monitor_get_events(monitor), &n_events);

    for (guint i = 0; i < n_events; i++) {
        nt_fuzz_take_text(nt_event_dup_title(&events[i]));
        nt_fuzz_take_text(nt_event_dup_details(&events[i]));
    }
}

static void show_frames(NtMonitor *monitor)
{
    g_autoptr(NtFrameSelection) selection =
        nt_frame_selection_new(nt_monitor_get_frames(monitor), &(NtFrameFilter){.join_sdo = TRUE});
    NtStoredFrame stored;

    for (guint i = 0; nt_frame_selection_get(selection, i, &stored); i++) {
        GString *text = g_string_new(NULL);

        nt_monitor_describe_stored(monitor, &stored, text);
        nt_fuzz_take_text(g_string_free(text, FALSE));
    }
}

void nt_fuzz_use_monitor(NtMonitor *monitor)
{
    gint64 start_us = nt_monitor_get_start_us(monitor);

    show_nodes(monitor);
    show_events(monitor);
    show_frames(monitor);
    nt_monitor_show_time(monitor, start_us + (nt_monitor_get_now_us(monitor) - start_us) / 2);
    show_nodes(monitor);
}
