/* How much of a 125 kbit/s wire the reads take that nobody asked for, on a virtual clock. */
#include "config/device-bench.h"
#include "core/can/bus-private.h"
#include "core/monitor/session.h"
#include "monitor/rig.h"

#define WINDOW_US (250 * G_TIME_SPAN_MILLISECOND)
#define BOOT_US (3 * G_TIME_SPAN_SECOND)

static NtSimNetwork *network;
static NtSession *session;
static GArray *frames;

static void keep_frames(NtSession *source, const NtBatch *batch, gpointer data)
{
    g_array_append_vals(frames, batch->frames, batch->n_frames);
}

/* The devices have booted unheard, and the simulated wire passes for a real one. */
static NtClient *connect_to(const char *devices)
{
    NtFrame unheard[64];

    network = nt_sim_network_new(devices, NULL);
    frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    NtBus *bus = nt_sim_network_open_bus(network, NT_CLOCK_VIRTUAL);
    bus->real_bit_rate = NT_SIM_BIT_RATE;
    for (gint64 end_us = nt_bus_now(bus) + BOOT_US; nt_bus_now(bus) < end_us;)
        nt_bus_receive(bus, unheard, G_N_ELEMENTS(unheard), end_us);

    session = nt_session_new(bus, FALSE, nt_library_get_default());
    g_signal_connect(session, "batch", G_CALLBACK(keep_frames), NULL);
    return nt_session_get_client(session);
}

static void scan(NtClient *client)
{
    g_autoptr(GAsyncResult) result = NULL;

    nt_session_scan_async(session, 0, NULL, NULL, nt_rig_keep_result, &result);
    while (result == NULL)
        nt_client_run_for(client, G_TIME_SPAN_MILLISECOND);
    ck_assert(nt_session_scan_finish(session, result, NULL));
}

/* In per cent of the busiest quarter of a second, with every frame at its longest. */
static guint measure_peak_load(void)
{
    const NtFrame *all = (const NtFrame *)frames->data;
    guint bits = 0;
    guint most = 0;

    for (guint first = 0, last = 0; last < frames->len; last++) {
        bits += 55 + 10 * all[last].length;
        for (; all[last].time_us - all[first].time_us >= WINDOW_US; first++)
            bits -= 55 + 10 * all[first].length;
        most = MAX(most, bits);
    }
    return (guint64)most * 100 * G_USEC_PER_SEC / WINDOW_US / NT_SIM_BIT_RATE;
}

NT_TEST(a_scan_ends_within_half_a_second_and_what_follows_leaves_most_of_the_bus_free)
{
    NtClient *client = connect_to(NT_SIM_BUS_PREFIX);
    gint64 start_us = nt_client_now(client);

    scan(client);
    ck_assert_int_lt(nt_client_now(client) - start_us, G_USEC_PER_SEC / 2);

    g_array_set_size(frames, 0);
    nt_client_run_for(client, 10 * G_TIME_SPAN_SECOND);
    ck_assert_uint_gt(frames->len, 100);
    ck_assert_uint_lt(measure_peak_load(), 45);
    ck_assert(!nt_node_is_identifying(nt_monitor_find_node(nt_session_get_monitor(session), 127)));
}

static const struct {
    NtSdoFlags flags;
    guint least;
    guint most;
} loads[] = {{0, 90, 101}, {NT_SDO_PACED, 35, 45}};

NT_TEST_EACH(reading_the_settings_is_paced_only_on_request, loads)
{
    NtRemote remote = {connect_to("sim:ax031701@127"), 127, .read_flags = loads[_i].flags};
    g_autoptr(NtDatasheet) datasheet = nt_library_load(nt_library_get_default(), "ax031701", NULL);
    g_autoptr(NtConfig) config = nt_remote_read_config(&remote, datasheet, NULL);

    ck_assert_ptr_nonnull(config);
    nt_client_run_for(remote.client, 0);
    ck_assert_uint_ge(measure_peak_load(), loads[_i].least);
    ck_assert_uint_le(measure_peak_load(), loads[_i].most);
}

static guint count_requests(guint8 node_id)
{
    guint count = 0;

    for (guint i = 0; i < frames->len; i++)
        count += g_array_index(frames, NtFrame, i).id == 0x600U + node_id;
    return count;
}

NT_TEST(eager_polls_share_the_allowance_and_hold_up_no_request_of_the_user)
{
    static const guint8 node_ids[] = {1, 2, 3, 4, 5, 127};
    NtClient *client = connect_to("sim:ax031701@1,ax031701@2,ax031701@3,ax031701@4,ax031701@5,"
                                  "ax031701@127");

    scan(client);
    nt_client_run_for(client, 10 * G_TIME_SPAN_SECOND);
    for (gsize i = 0; i < G_N_ELEMENTS(node_ids); i++)
        nt_session_start_poll(session,
                              nt_monitor_find_node(nt_session_get_monitor(session), node_ids[i]),
                              NT_ADDRESS(0x7100, 1), 1, NULL);
    g_array_set_size(frames, 0);
    nt_client_run_for(client, 2 * G_TIME_SPAN_SECOND);
    ck_assert_uint_lt(measure_peak_load(), 45);
    ck_assert_uint_gt(count_requests(127), count_requests(1) * 9 / 10);

    /* A round of the six polls takes 32 ms. */
    gint64 start_us = nt_client_now(client);
    NtSdoRequest request = {.node_id = 127, .address = NT_ADDRESS(0x1000, 0)};
    g_autoptr(GBytes) bytes = nt_client_read(client, &request, NULL, NULL);
    ck_assert_ptr_nonnull(bytes);
    ck_assert_int_lt(nt_client_now(client) - start_us, 12 * G_TIME_SPAN_MILLISECOND);
}
