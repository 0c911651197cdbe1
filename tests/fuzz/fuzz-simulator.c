/* Any frames into a simulated device at node 1, which the input's first byte chooses. */
#include "fuzz/fuzz.h"
#include "sim/network.h"

#define BOOT_US (20 * G_TIME_SPAN_MILLISECOND)
/* Devices compute every millisecond, so long pauses would take all the time. */
#define LONGEST_PAUSE_US (20 * G_TIME_SPAN_MILLISECOND)
#define BATCH 64

static const char *const networks[] = {
    "sim:ax031701@1", "sim:chipf40@1",   "sim:dat7016@1",    "sim:mcan4sg@1",
    "sim:mcb402@1",   "sim:chipf40-3@1", "sim:ax031701@255", "sim:generic/cia301@1",
};

static void run_until(NtBus *bus, gint64 time_us)
{
    while (nt_bus_now(bus) < time_us) {
        NtFrame frames[BATCH];
        gsize count = nt_bus_receive(bus, frames, BATCH, time_us);

        for (gsize i = 0; i < count; i++)
            nt_fuzz_check_frame(&frames[i]);
    }
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    if (size == 0)
        return 0;

    g_autoptr(GError) error = NULL;
    g_autoptr(NtSimNetwork) network =
        nt_sim_network_new(networks[data[0] % G_N_ELEMENTS(networks)], &error);
    g_assert_no_error(error);

    g_autoptr(NtBus) bus = nt_sim_network_open_bus(network, NT_CLOCK_VIRTUAL);
    NtFuzzScript script = nt_fuzz_script_new(data + 1, size - 1, LONGEST_PAUSE_US);
    NtFrame frame;

    script.now_us += BOOT_US;
    while (nt_fuzz_script_next(&script, &frame)) {
        run_until(bus, frame.time_us);
        frame.flags &= ~NT_FRAME_SENT;
        nt_bus_send(bus, &frame, NULL);
    }
    run_until(bus, script.now_us + LONGEST_PAUSE_US);
    return 0;
}
