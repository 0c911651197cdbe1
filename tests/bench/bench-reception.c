/* What a live session costs: receiving over socketcand, decoding, and keeping samples and frames.
 * The server is a process of its own, so that its work is not counted. */
#include "core/can/socketcand.h"
#include "core/monitor/session.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define FRAMES_PER_MS 9
#define N_TPDOS 4
#define WARM_UP_FRAMES 9000
#define N_FRAMES 90000

static void send_read(NtBus *server, guint8 node_id, NtAddress address, guint32 value)
{
    NtFrame request =
        nt_sdo_frame_new(NT_SDO_REQUEST_ID + node_id, NT_SDO_REQUEST_UPLOAD, address, 0);
    NtFrame reply = nt_sdo_frame_new(NT_SDO_REPLY_ID + node_id,
                                     NT_SDO_REPLY_UPLOAD | NT_SDO_EXPEDITED, address, value);

    nt_bus_send(server, &request, NULL);
    nt_bus_send(server, &reply, NULL);
}

/* A master reads four TPDOs of four 16-bit values each. */
static void send_mappings(NtBus *server, guint8 node_id)
{
    for (guint pdo = 0; pdo < N_TPDOS; pdo++) {
        for (guint sub = 1; sub <= 4; sub++)
            send_read(server, node_id, NT_ADDRESS(NT_TPDO_MAPPING_INDEX + pdo, sub),
                      NT_PDO_ENTRY(NT_ADDRESS(0x2100 + pdo, sub), 16));
        send_read(server, node_id, NT_ADDRESS(NT_TPDO_MAPPING_INDEX + pdo, 0), 4);
    }
}

static void wait_until(NtBus *server, gint64 due_us)
{
    NtFrame frames[64];

    while (nt_bus_now(server) < due_us)
        nt_bus_receive(server, frames, G_N_ELEMENTS(frames), due_us);
}

G_GNUC_NORETURN static void serve(NtBus *server)
{
    guint count = 0;

    while (nt_socketcand_server_count_clients(server) == 0)
        wait_until(server, nt_bus_now(server) + G_TIME_SPAN_MILLISECOND);
    for (guint8 node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++)
        send_mappings(server, node_id);

    for (gint64 due_us = nt_bus_now(server); nt_socketcand_server_count_clients(server) > 0;
         due_us += G_TIME_SPAN_MILLISECOND) {
        for (guint i = 0; i < FRAMES_PER_MS; i++, count++) {
            NtFrame frame = {
                .id = NT_TPDO_ID(1 + count % N_TPDOS) + 1 + count / N_TPDOS % NT_NODE_ID_MAX,
                .length = NT_FRAME_MAX_LENGTH,
            };
            for (guint byte = 0; byte < frame.length; byte++)
                frame.data[byte] = g_random_int();
            nt_bus_send(server, &frame, NULL);
        }
        wait_until(server, due_us);
    }
    _exit(0);
}

static void receive(NtMonitor *monitor, guint n_frames)
{
    const NtMonitorCounters *counters = nt_monitor_get_counters(monitor);

    for (guint64 end = counters->frames + n_frames; counters->frames < end;)
        g_main_context_iteration(NULL, TRUE);
}

int main(void)
{
    NtBus *server = nt_socketcand_server_open(0, NULL);
    g_autofree char *name = g_strdup(nt_bus_get_name(server));
    pid_t child = fork();

    if (child == 0)
        serve(server);

    g_autoptr(NtSession) session = nt_session_new(nt_bus_open(name, NULL, NULL), TRUE, NULL);
    NtMonitor *monitor = nt_session_get_monitor(session);
    nt_monitor_keep_frames(monitor, NT_FRAME_STORE_LIVE_CAP);
    receive(monitor, WARM_UP_FRAMES);

    clock_t began = clock();
    gint64 began_us = g_get_monotonic_time();
    receive(monitor, N_FRAMES);
    double cpu_s = (double)(clock() - began) / CLOCKS_PER_SEC;
    double wall_s = (double)(g_get_monotonic_time() - began_us) / G_USEC_PER_SEC;

    printf("Receiving and decoding %.0f frames/s into %u signals\t%.1f %% of a core\t5 %%\n",
           N_FRAMES / wall_s, g_list_model_get_n_items(nt_monitor_get_signals(monitor)),
           100 * cpu_s / wall_s);
    nt_session_close(session);
    kill(child, SIGTERM);
    waitpid(child, NULL, 0);
    nt_bus_free(server);
    return 0;
}
