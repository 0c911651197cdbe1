/* How long a scan takes on a wire with real timing, and what decoding costs. */
#include "core/monitor/session.h"
#include "sim/network.h"

#include <stdio.h>
#include <time.h>

#define N_FRAMES 1000000
#define BATCH_SIZE 4000
#define FRAME_GAP_US 1000
#define N_TPDOS 4

static void on_scanned(GObject *session, GAsyncResult *result, gpointer ended_us)
{
    g_autoptr(GError) error = NULL;

    if (!nt_session_scan_finish(NT_SESSION(session), result, &error))
        g_error("%s", error->message);
    *(gint64 *)ended_us = g_get_monotonic_time();
}

static void ignore_frames_until(NtBus *bus, gint64 end_us)
{
    NtFrame frames[16];

    while (nt_bus_now(bus) < end_us)
        nt_bus_receive(bus, frames, G_N_ELEMENTS(frames), end_us);
}

/* The nodes have booted unseen, and the session's library has read nothing yet. */
static void measure_scan(void)
{
    g_autoptr(NtSimNetwork) network =
        nt_sim_network_new("sim:ax031701@2,ax031701@3,ax031701@16,ax031701@64,ax031701@127", NULL);
    NtBus *bus = nt_sim_network_open_bus(network, NT_CLOCK_REAL);
    gint64 ended_us = 0;
    guint n_identified = 0;

    ignore_frames_until(bus, nt_bus_now(bus) + 2 * G_TIME_SPAN_SECOND);
    g_autoptr(NtSession) session = nt_session_new(bus, FALSE, NULL);
    gint64 began_us = g_get_monotonic_time();
    nt_session_scan_async(session, 0, NULL, NULL, on_scanned, &ended_us);
    while (ended_us == 0)
        g_main_context_iteration(NULL, TRUE);

    for (guint node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        NtNode *node = nt_monitor_find_node(nt_session_get_monitor(session), node_id);
        n_identified += node != NULL && nt_node_get_datasheet(node) != NULL;
    }
    printf("Scan of 127 IDs at 125 kbit/s, %u of 5 nodes identified\t%.3f s\t0.5 s\n", n_identified,
           (double)(ended_us - began_us) / G_TIME_SPAN_SECOND);
    nt_session_close(session);
}

static void feed_read(NtMonitor *monitor, guint8 node_id, NtAddress address, guint32 value)
{
    NtFrame frames[] = {
        nt_sdo_frame_new(NT_SDO_REQUEST_ID + node_id, NT_SDO_REQUEST_UPLOAD, address, 0),
        nt_sdo_frame_new(NT_SDO_REPLY_ID + node_id, NT_SDO_REPLY_UPLOAD | NT_SDO_EXPEDITED, address,
                         value),
    };
    nt_monitor_feed(monitor, frames, G_N_ELEMENTS(frames));
}

/* Four TPDOs of four 16-bit values each. */
static void add_node(NtMonitor *monitor, guint8 node_id)
{
    for (guint pdo = 0; pdo < N_TPDOS; pdo++) {
        feed_read(monitor, node_id, NT_ADDRESS(NT_TPDO_MAPPING_INDEX + pdo, 0), 4);
        for (guint sub = 1; sub <= 4; sub++)
            feed_read(monitor, node_id, NT_ADDRESS(NT_TPDO_MAPPING_INDEX + pdo, sub),
                      NT_PDO_ENTRY(NT_ADDRESS(0x2100 + pdo, sub), 16));
    }
}

static void count_sample(const NtMonitorSample *sample, gpointer count)
{
    (*(guint *)count)++;
}

static void measure_decoding(guint n_nodes, gboolean keep_history, const char *target)
{
    g_autoptr(NtMonitor) monitor = nt_monitor_new(NULL);
    g_autofree NtFrame *frames = g_new0(NtFrame, N_FRAMES);
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    guint n_samples = 0;

    for (guint i = 0; i < N_FRAMES; i++) {
        frames[i].time_us = (gint64)i * FRAME_GAP_US;
        frames[i].id = 0x181 + 0x100 * (i % N_TPDOS) + i / N_TPDOS % n_nodes;
        frames[i].length = NT_FRAME_MAX_LENGTH;
        for (guint byte = 0; byte < NT_FRAME_MAX_LENGTH; byte++)
            frames[i].data[byte] = g_rand_int(rand);
    }
    nt_monitor_set_keep_history(monitor, keep_history);
    nt_monitor_set_sample_func(monitor, count_sample, &n_samples);

    clock_t began = clock();
    for (guint node_id = 1; node_id <= n_nodes; node_id++)
        add_node(monitor, node_id);
    for (guint i = 0; i < N_FRAMES; i += BATCH_SIZE) {
        nt_monitor_feed(monitor, frames + i, BATCH_SIZE);
        nt_monitor_advance(monitor, nt_monitor_get_now_us(monitor));
    }
    printf("Decoding %d frames into %u samples, nodes: %u, %s\t%.3f s of CPU\t%s\n", N_FRAMES,
           n_samples, n_nodes, keep_history ? "with history" : "without history",
           (double)(clock() - began) / CLOCKS_PER_SEC, target);
}

int main(void)
{
    measure_scan();
    measure_decoding(1, FALSE, "0.1 s");
    measure_decoding(1, TRUE, "0.5 s");
    measure_decoding(NT_NODE_ID_MAX, TRUE, "0.5 s");
    return 0;
}
