/* The real window on a flooded bus, on an idle one, and opening a long recording. */
#include "core/can/socketcand.h"
#include "core/log/candump.h"
#include "gui/window-harness.h"

#include <stdio.h>
#include <sys/resource.h>

#define N_TPDOS 4
#define VALUES_PER_PDO 4
#define N_TRACES 16

#define FRAMES_PER_MS 90
#define FLOOD_MS 10000
#define STALL_MS 2000
#define IDLE_S 10

#define LOGGED_FRAMES 10000000
#define LOGGED_GAP_US 500
#define PULSE_MS 5

static double get_cpu_s(clockid_t clock)
{
    struct timespec used;

    clock_gettime(clock, &used);
    return used.tv_sec + used.tv_nsec / 1e9;
}

static double get_wall_s(void)
{
    return (double)g_get_monotonic_time() / G_USEC_PER_SEC;
}

/* Traffic */

static void append_read(GArray *frames, guint8 node_id, NtAddress address, guint32 value)
{
    NtFrame pair[] = {
        nt_sdo_frame_new(NT_SDO_REQUEST_ID + node_id, NT_SDO_REQUEST_UPLOAD, address, 0),
        nt_sdo_frame_new(NT_SDO_REPLY_ID + node_id, NT_SDO_REPLY_UPLOAD | NT_SDO_EXPEDITED, address,
                         value),
    };
    g_array_append_vals(frames, pair, G_N_ELEMENTS(pair));
}

/* A master reads each node's mapping, so that every value of every PDO is decoded. */
static GArray *make_start_up(guint n_nodes)
{
    GArray *frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));

    for (guint id = 1; id <= n_nodes; id++) {
        for (guint pdo = 0; pdo < N_TPDOS; pdo++) {
            append_read(frames, id, NT_ADDRESS(NT_TPDO_MAPPING_INDEX + pdo, 0), VALUES_PER_PDO);
            for (guint sub = 1; sub <= VALUES_PER_PDO; sub++)
                append_read(frames, id, NT_ADDRESS(NT_TPDO_MAPPING_INDEX + pdo, sub),
                            NT_PDO_ENTRY(NT_ADDRESS(0x2100 + pdo, sub), 16));
        }
    }
    return frames;
}

static NtFrame make_pdo(guint serial, guint n_nodes)
{
    NtFrame frame = {.id = NT_TPDO_ID(1 + serial % N_TPDOS) + 1 + serial / N_TPDOS % n_nodes,
                     .length = NT_FRAME_MAX_LENGTH};
    guint64 noise = (serial + 1) * 0x9E3779B97F4A7C15U;

    memcpy(frame.data, &noise, sizeof noise);
    return frame;
}

typedef struct {
    NtBus *bus;
    int may_flood; /* all atomic */
    int must_end;
    int n_pdos;
    double cpu_s;
} Server;

static gpointer serve(gpointer data)
{
    Server *server = data;
    g_autoptr(GArray) start_up = make_start_up(NT_NODE_ID_MAX);
    /* A frame leaves only when it is heard back, so this must hold all that one turn sends. */
    NtFrame heard[2 * FRAMES_PER_MS];
    gint64 due_us = 0;

    while (nt_socketcand_server_count_clients(server->bus) == 0)
        nt_bus_receive(server->bus, heard, G_N_ELEMENTS(heard), nt_bus_now(server->bus) + 1000);
    for (guint i = 0; i < start_up->len; i++) {
        nt_bus_send(server->bus, &g_array_index(start_up, NtFrame, i), NULL);
        nt_bus_receive(server->bus, heard, G_N_ELEMENTS(heard), nt_bus_now(server->bus));
    }

    for (int sent = 0; !g_atomic_int_get(&server->must_end);) {
        if (!g_atomic_int_get(&server->may_flood) || sent == FRAMES_PER_MS * FLOOD_MS) {
            due_us = nt_bus_now(server->bus) + G_TIME_SPAN_MILLISECOND;
        } else if (nt_bus_now(server->bus) >= due_us) {
            for (int i = 0; i < FRAMES_PER_MS; i++) {
                NtFrame frame = make_pdo(sent++, NT_NODE_ID_MAX);
                if (!nt_bus_send(server->bus, &frame, NULL))
                    g_error("the server could not send");
            }
            g_atomic_int_set(&server->n_pdos, sent);
            due_us += G_TIME_SPAN_MILLISECOND;
        }
        nt_bus_receive(server->bus, heard, G_N_ELEMENTS(heard), due_us);
    }
    server->cpu_s = get_cpu_s(CLOCK_THREAD_CPUTIME_ID);
    return NULL;
}

static guint64 count_samples(NtMonitor *monitor)
{
    GListModel *signals = nt_monitor_get_signals(monitor);
    guint64 count = 0;

    for (guint i = 0; i < g_list_model_get_n_items(signals); i++) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(signals, i);
        count += nt_history_get_count(nt_signal_get_history(signal));
    }
    return count;
}

static gboolean raise_flag(gpointer flag)
{
    *(gboolean *)flag = TRUE;
    return G_SOURCE_REMOVE;
}

static void run_for(guint milliseconds)
{
    gboolean is_over = FALSE;

    g_timeout_add(milliseconds, raise_flag, &is_over);
    while (!is_over)
        g_main_context_iteration(NULL, TRUE);
}

static NtMonitor *listen_to(NtWindow *window, NtBus *server)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_workbench_connect(workbench, nt_bus_get_name(server), NT_CONNECT_LISTEN_ONLY);
    nt_gui_wait_until(
        nt_workbench_find_node(workbench, NT_NODE_ID_MAX) != NULL &&
        nt_node_find_signal(nt_subject_get_node(nt_workbench_find_node(workbench, NT_NODE_ID_MAX)),
                            NT_ADDRESS(0x2100 + N_TPDOS - 1, VALUES_PER_PDO)) != NULL);

    GListModel *signals = nt_node_get_signals(nt_subject_get_node(nt_window_get_subject(window)));
    for (guint i = 0; i < N_TRACES; i++) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(signals, i);
        ck_assert(nt_trend_panel_add_signal(nt_window_get_trend(window), signal));
    }
    nt_gui_settle();
    return nt_workbench_get_monitor(workbench);
}

NT_TEST(flood)
{
    const int total = FRAMES_PER_MS * FLOOD_MS;
    NtWindow *window = nt_gui_open_window();
    Server server = {.bus = nt_socketcand_server_open(0, NULL)};
    GThread *thread = g_thread_new("server", serve, &server);
    NtMonitor *monitor = listen_to(window, server.bus);
    const NtMonitorCounters *counters = nt_monitor_get_counters(monitor);
    guint64 n_before = counters->frames;
    double wall_s = get_wall_s();
    double cpu_s = get_cpu_s(CLOCK_PROCESS_CPUTIME_ID);
    double gtk_s = get_cpu_s(CLOCK_THREAD_CPUTIME_ID);

    g_atomic_int_set(&server.may_flood, TRUE);
    run_for(FLOOD_MS / 3);
    g_usleep(STALL_MS * G_TIME_SPAN_MILLISECOND);
    nt_gui_wait_until(counters->frames - n_before + counters->lost_frames >= (guint64)total ||
                      nt_bus_state_is_lost(nt_monitor_get_bus_status(monitor)->state));
    wall_s = get_wall_s() - wall_s;
    gtk_s = get_cpu_s(CLOCK_THREAD_CPUTIME_ID) - gtk_s;
    g_atomic_int_set(&server.must_end, TRUE);
    g_thread_join(thread);
    cpu_s = get_cpu_s(CLOCK_PROCESS_CPUTIME_ID) - cpu_s - server.cpu_s;

    gint64 n_lost = total - (gint64)(count_samples(monitor) / VALUES_PER_PDO);
    printf("Window, %d traces, 90,000 frames/s from 127 nodes for %d s with a stall of %d s: "
           "%" G_GINT64_FORMAT " of %d frames lost (target 0); %.1f s wall, %.1f s CPU, of which "
           "%.1f s on the GTK thread; %" G_GUINT64_FORMAT " plots drawn\n",
           N_TRACES, FLOOD_MS / 1000, STALL_MS / 1000, n_lost, server.n_pdos, wall_s, cpu_s, gtk_s,
           nt_trend_panel_get_frame_count(nt_window_get_trend(window)));
    nt_gui_screenshot("flood");
    ck_assert_int_eq(n_lost, 0);
    nt_gui_close_window(window);
    nt_bus_free(server.bus);
}

NT_TEST(idle)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    g_autoptr(GPtrArray) plotted = nt_trend_panel_list_signals(nt_window_get_trend(window), FALSE);

    for (guint i = 0; i < plotted->len; i++)
        nt_trend_panel_remove_signal(nt_window_get_trend(window), g_ptr_array_index(plotted, i));
    /* Until the lamps rest. */
    run_for(6000);

    double wall_s = get_wall_s();
    double cpu_s = get_cpu_s(CLOCK_PROCESS_CPUTIME_ID);
    run_for(IDLE_S * 1000);
    wall_s = get_wall_s() - wall_s;
    cpu_s = get_cpu_s(CLOCK_PROCESS_CPUTIME_ID) - cpu_s;
    printf(
        "Window, idle on a node's Overview with nothing plotted: %.2f %% of a core (target 1 %%); "
        "%.1f s wall, %.3f s CPU with the simulator\n",
        100 * cpu_s / wall_s, wall_s, cpu_s);
    nt_gui_close_window(window);
}

/* Opening */

static const char *write_long_log(void)
{
    const char *path = nt_test_scratch_path("long.log");
    g_autoptr(NtCandumpWriter) writer = nt_candump_writer_new(path, "can0", NULL);
    g_autoptr(GArray) start_up = make_start_up(1);

    for (guint i = 0; i < LOGGED_FRAMES; i++) {
        NtFrame frame = i < start_up->len ? g_array_index(start_up, NtFrame, i) : make_pdo(i, 1);

        frame.time_us = 1700000000 * G_TIME_SPAN_SECOND + (gint64)i * LOGGED_GAP_US;
        if (!nt_candump_writer_write(writer, &frame, 1, 0, NULL))
            ck_abort_msg("no room for the log");
    }
    ck_assert(nt_candump_writer_close(writer, NULL));
    return path;
}

typedef struct {
    double wall_s;
    double cpu_s;
    double longest_wall_s;
    double longest_cpu_s;
} Pulse;

static gboolean take_pulse(gpointer data)
{
    Pulse *pulse = data;
    Pulse now = {get_wall_s(), get_cpu_s(CLOCK_THREAD_CPUTIME_ID), 0, 0};

    now.longest_wall_s = MAX(pulse->longest_wall_s, now.wall_s - pulse->wall_s);
    now.longest_cpu_s = MAX(pulse->longest_cpu_s, now.cpu_s - pulse->cpu_s);
    *pulse = now;
    return G_SOURCE_CONTINUE;
}

NT_TEST(open_long_log)
{
    const char *path = write_long_log();
    NtWindow *window = nt_gui_open_window();
    Pulse pulse = {get_wall_s(), get_cpu_s(CLOCK_THREAD_CPUTIME_ID), 0, 0};
    guint timer = g_timeout_add(PULSE_MS, take_pulse, &pulse);
    double wall_s = get_wall_s();
    double cpu_s = get_cpu_s(CLOCK_PROCESS_CPUTIME_ID);
    struct rusage usage;

    g_action_group_activate_action(G_ACTION_GROUP(window), "open-file", g_variant_new_string(path));
    while (nt_trend_panel_get_frame_count(nt_window_get_trend(window)) == 0)
        g_main_context_iteration(NULL, TRUE);
    wall_s = get_wall_s() - wall_s;
    cpu_s = get_cpu_s(CLOCK_PROCESS_CPUTIME_ID) - cpu_s;

    nt_workbench_show_frames(nt_window_get_workbench(window));
    run_for(500);
    g_source_remove(timer);
    getrusage(RUSAGE_SELF, &usage);
    printf(
        "Window, opening 10,000,000 frames of four values to the first plot: %.1f s wall (target "
        "5 s), %.1f s CPU; longest stall, with showing Frames, %.0f ms wall, %.0f ms CPU; peak "
        "%ld MiB (target 600 MiB)\n",
        wall_s, cpu_s, 1000 * pulse.longest_wall_s, 1000 * pulse.longest_cpu_s,
        usage.ru_maxrss / 1024);
    nt_gui_screenshot("long-log");
    ck_assert_uint_eq(
        nt_recording_get_info(nt_workbench_get_recording(nt_window_get_workbench(window)))
            ->n_frames,
        LOGGED_FRAMES);
    nt_gui_close_window(window);
}
