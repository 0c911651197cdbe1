/* Any frames into the monitor. Nodes 2, 3 and 127 have a datasheet; others may earn one. */
#include "fuzz/fuzz.h"

static const struct {
    guint8 node_id;
    const char *device;
} known_nodes[] = {{2, "mcan4sg"}, {3, "mcb402"}, {127, "ax031701"}};

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    g_autoptr(NtMonitor) monitor = nt_fuzz_monitor_new();
    NtFuzzScript script = nt_fuzz_script_new(data, size, NT_NEVER);
    NtFrame frame;

    nt_monitor_set_fed_by(monitor, size % 2 == 0 ? NT_FED_BY_BUS : NT_FED_BY_LOG);
    for (gsize i = 0; i < G_N_ELEMENTS(known_nodes); i++) {
        g_autoptr(NtDatasheet) datasheet =
            nt_library_load(nt_fuzz_get_library(), known_nodes[i].device, NULL);

        nt_monitor_assign_datasheet(monitor, known_nodes[i].node_id, datasheet);
    }
    while (nt_fuzz_script_next(&script, &frame)) {
        nt_monitor_feed(monitor, &frame, 1);
        if (frame.time_us % 2 == 0)
            nt_monitor_advance(monitor, frame.time_us);
    }
    nt_monitor_advance(monitor, script.now_us);
    nt_fuzz_use_monitor(monitor);
    return 0;
}
