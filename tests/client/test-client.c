/* NtClient on a virtual clock. At 125 kbit/s an SDO frame takes 135 bits, or 1080 µs. */
#include "client/client-peer.h"
#include "core/base/error.h"
#include "support/test.h"

#define FRAME_US 1080
#define START_US NT_VIRTUAL_CLOCK_START_US

#define DEVICE_TYPE ((NtSdoRequest){.node_id = 1, .address = 0x100000})
#define SETTING ((NtSdoRequest){.node_id = 1, .address = 0x200001})

#define assert_error(error, domain, code)                                      \
    ck_assert_msg(g_error_matches(error, domain, code), "the outcome was: %s", \
                  (error) != NULL ? (error)->message : "success")

static NtBus *new_bus(void)
{
    return nt_local_bus_new("test", 125000, NT_CLOCK_VIRTUAL);
}

static NtListener *connect_to_node(gint64 delay_us)
{
    NtBus *bus = new_bus();

    nt_peer_attach_node(bus, 1, delay_us);
    return nt_listener_new(bus, FALSE);
}

NT_TEST(blocking_calls_run_the_bus_and_keep_10_ms_apart)
{
    g_autoptr(NtListener) listener = connect_to_node(0);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) data = nt_client_read(listener->client, &DEVICE_TYPE, NULL, &error);

    nt_assert_no_error(error);
    ck_assert_mem_eq(g_bytes_get_data(data, NULL), "\x91\x01\x0F\x00", 4);
    ck_assert_int_eq(nt_client_now(listener->client), START_US + 2 * FRAME_US);

    ck_assert(nt_client_write(listener->client, &SETTING, data, NULL, NULL));
    ck_assert_int_eq(nt_client_now(listener->client), START_US + 10 * NT_MS + 3 * FRAME_US);
    nt_client_run_for(listener->client, 0);
    ck_assert_str_eq(nt_listener_get_sent(listener), "601#4000100000000000 601#2300200191010F00");
}

NT_TEST(a_transfer_is_announced_at_once_and_before_its_callback)
{
    g_autoptr(NtListener) listener = connect_to_node(0);
    g_auto(NtOutcome) read;

    nt_listener_read(listener, DEVICE_TYPE, NULL, &read);
    ck_assert(!read.over);
    nt_client_run_for(listener->client, G_USEC_PER_SEC);
    ck_assert_ptr_nonnull(read.data);
    ck_assert_int_eq(read.time_us, START_US + 2 * FRAME_US);
    ck_assert_uint_eq(read.n_frames_announced, 2);
    ck_assert_int_eq(nt_client_now(listener->client), START_US + G_USEC_PER_SEC);
}

typedef struct {
    guint left;
    gint64 end_us;
} Chain;

static void read_on(GObject *source, GAsyncResult *result, gpointer data)
{
    NtClient *client = NT_CLIENT(source);
    Chain *chain = data;

    g_bytes_unref(nt_client_read_finish(client, result, NULL));
    chain->end_us = nt_client_now(client);
    if (--chain->left > 0)
        nt_client_read_async(client, &DEVICE_TYPE, NULL, read_on, chain);
}

NT_TEST(a_chain_of_callbacks_loses_no_virtual_time)
{
    g_autoptr(NtListener) listener = connect_to_node(0);
    Chain chain = {.left = 100};

    nt_client_set_request_gap(listener->client, 0, 0);
    nt_client_read_async(listener->client, &DEVICE_TYPE, NULL, read_on, &chain);
    nt_client_run_for(listener->client, G_USEC_PER_SEC);
    ck_assert_uint_eq(chain.left, 0);
    ck_assert_int_eq(chain.end_us, START_US + 200 * FRAME_US);
}

NT_TEST(all_nodes_are_probed_in_parallel_and_the_last_still_gets_its_whole_timeout)
{
    NtBus *bus = new_bus();
    nt_peer_attach_node(bus, 127, 40 * NT_MS);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
    NtOutcome probes[NT_NODE_ID_MAX + 1];

    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++)
        nt_listener_read(
            listener,
            (NtSdoRequest){
                .node_id = id, .address = 0x100000, .timeout_ms = 50, .flags = NT_SDO_PROBE},
            NULL, &probes[id]);
    nt_client_run_for(listener->client, 127 * FRAME_US + 50 * NT_MS);

    for (guint8 id = 1; id < NT_NODE_ID_MAX; id++) {
        assert_error(probes[id].error, NT_ERROR, NT_ERROR_TIMEOUT);
        ck_assert_int_eq(probes[id].time_us, START_US + id * FRAME_US + 50 * NT_MS);
        nt_outcome_clear(&probes[id]);
    }
    ck_assert_ptr_nonnull(probes[127].data);
    nt_outcome_clear(&probes[127]);
    ck_assert_uint_eq(listener->frames->len, 128);
}

NT_TEST(the_default_timeout_can_be_set)
{
    g_autoptr(NtListener) listener = connect_to_node(100 * NT_MS);
    g_autoptr(GError) error = NULL;

    nt_client_set_timeout(listener->client, 20);
    ck_assert_ptr_null(nt_client_read(listener->client, &DEVICE_TYPE, NULL, &error));
    nt_assert_contains(error->message, "20 ms");
}

NT_TEST(an_idle_bus_is_announced_ten_times_a_second_and_a_busy_one_a_hundred_times)
{
    g_autoptr(NtListener) idle = nt_listener_new(new_bus(), FALSE);
    nt_client_run_for(idle->client, 10 * G_USEC_PER_SEC);
    ck_assert_double_eq_tol(idle->n_batches, 100, 3);
    ck_assert_int_eq(idle->now_us, START_US + 10 * G_USEC_PER_SEC);

    NtBus *bus = nt_local_bus_new("test", 1000000, NT_CLOCK_VIRTUAL);
    nt_peer_attach_flood(bus, 0x181, 5, 50000, NULL);
    g_autoptr(NtListener) busy = nt_listener_new(bus, FALSE);
    nt_client_run_for(busy->client, 10 * G_USEC_PER_SEC);
    ck_assert_double_eq_tol(busy->n_batches, 1000, 100);
    ck_assert_uint_eq(busy->frames->len, 50000);
}

NT_TEST(frames_that_overflow_the_store_are_counted)
{
    NtBus *bus = nt_local_bus_new("test", 0, NT_CLOCK_VIRTUAL);
    nt_peer_attach_flood(bus, 0x181, 1000, NT_CLIENT_MAX_STORED_FRAMES + 99, NULL);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
    NtSdoRequest probe = {.node_id = 1, .timeout_ms = 2000, .flags = NT_SDO_PROBE};

    /* A blocking call runs the bus, but not the main context. Its request is one more frame. */
    ck_assert_ptr_null(nt_client_read(listener->client, &probe, NULL, NULL));
    nt_client_run_for(listener->client, 0);
    ck_assert_uint_eq(listener->frames->len, NT_CLIENT_MAX_STORED_FRAMES);
    ck_assert_uint_eq(listener->status.dropped, 100);
    ck_assert_uint_eq(nt_client_get_status(listener->client).dropped, 100);
}

NT_TEST(cancelling_stops_what_has_not_begun_and_reports_a_write_that_has)
{
    g_autoptr(NtListener) listener = connect_to_node(50 * NT_MS);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_auto(NtOutcome) begun;
    g_auto(NtOutcome) waiting;
    g_auto(NtOutcome) afterwards;

    nt_listener_write(listener, SETTING, cancellable, &begun);
    nt_listener_write(listener, SETTING, cancellable, &waiting);
    nt_client_run_for(listener->client, 10 * NT_MS);
    g_cancellable_cancel(cancellable);
    nt_listener_write(listener, SETTING, cancellable, &afterwards);
    nt_client_run_for(listener->client, G_USEC_PER_SEC);

    ck_assert(begun.over);
    nt_assert_no_error(begun.error);
    assert_error(waiting.error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    assert_error(afterwards.error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    ck_assert_str_eq(nt_listener_get_sent(listener), "601#2F00200111000000");
}

static const NtBusState losses[] = {NT_BUS_OFF, NT_BUS_DOWN, NT_BUS_GONE};

NT_TEST_EACH(a_lost_link_fails_what_is_pending_and_replays_nothing, losses)
{
    g_autoptr(NtListener) listener = connect_to_node(50 * NT_MS);
    g_autoptr(GError) flush_error = NULL;
    g_autoptr(GError) send_error = NULL;
    g_auto(NtOutcome) begun;
    g_auto(NtOutcome) waiting;

    nt_listener_read(listener, DEVICE_TYPE, NULL, &begun);
    nt_listener_write(listener, SETTING, NULL, &waiting);
    nt_client_run_for(listener->client, 10 * NT_MS);
    ck_assert(nt_client_send_nmt(listener->client, 0, NT_NMT_START, NULL));
    nt_local_bus_set_state(listener->bus, losses[_i]);
    ck_assert(!nt_client_send_sync(listener->client, &send_error));
    ck_assert(!nt_client_flush(listener->client, &flush_error));
    nt_client_run_for(listener->client, 20 * NT_MS);

    assert_error(begun.error, NT_ERROR, NT_ERROR_LINK);
    assert_error(waiting.error, NT_ERROR, NT_ERROR_LINK);
    assert_error(send_error, NT_ERROR, NT_ERROR_LINK);
    assert_error(flush_error, NT_ERROR, NT_ERROR_LINK);
    ck_assert_int_eq(listener->status.state, losses[_i]);

    nt_local_bus_set_state(listener->bus, NT_BUS_ACTIVE);
    g_autoptr(GBytes) data = nt_client_read(listener->client, &SETTING, NULL, NULL);
    nt_client_run_for(listener->client, 2 * G_USEC_PER_SEC);
    ck_assert_ptr_nonnull(data);
    ck_assert_str_eq(nt_listener_get_sent(listener), "601#4000100000000000 601#4000200100000000");
}

NT_TEST(a_request_that_cannot_leave_fails_with_advice_and_is_not_sent_later)
{
    NtBus *bus = new_bus();
    /* It wins every arbitration for over three seconds. */
    nt_peer_attach_flood(bus, 0x001, 1, 3000, NULL);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
    g_auto(NtOutcome) write;

    nt_listener_write(listener, SETTING, NULL, &write);
    nt_client_run_for(listener->client, 5 * G_USEC_PER_SEC);
    assert_error(write.error, NT_ERROR, NT_ERROR_LINK);
    nt_assert_contains(write.error->message, "the wiring, the termination and the bit rate");
    ck_assert_int_eq(write.time_us, START_US + G_USEC_PER_SEC);
    ck_assert_str_eq(nt_listener_get_sent(listener), "");
}

NT_TEST(a_long_queue_on_a_slow_bus_is_not_a_stall)
{
    g_autoptr(NtListener) listener =
        nt_listener_new(nt_local_bus_new("test", 10000, NT_CLOCK_VIRTUAL), FALSE);
    g_autoptr(GError) error = NULL;

    for (int i = 0; i < NT_CLIENT_MAX_UNSENT_FRAMES; i++)
        ck_assert(nt_client_send_sync(listener->client, NULL));
    ck_assert(!nt_client_send_sync(listener->client, &error));
    nt_assert_contains(error->message, "4096");

    ck_assert(nt_client_flush(listener->client, NULL));
    nt_client_run_for(listener->client, 0);
    ck_assert_uint_eq(listener->frames->len, NT_CLIENT_MAX_UNSENT_FRAMES);
}

NT_TEST(listen_only_sends_nothing_at_all)
{
    NtBus *bus = new_bus();
    nt_peer_attach_flood(bus, 0x581, 1, 10, NULL);
    g_autoptr(NtListener) listener = nt_listener_new(bus, TRUE);
    NtClient *client = listener->client;
    NtFrame frame = nt_script_frame("123#45", 0);
    GError *errors[6] = {NULL};
    g_auto(NtOutcome) write;

    nt_listener_write(listener, SETTING, NULL, &write);
    nt_client_read(client, &DEVICE_TYPE, NULL, &errors[0]);
    nt_client_send_frame(client, &frame, &errors[1]);
    nt_client_send_nmt(client, 1, NT_NMT_START, &errors[2]);
    nt_client_send_sync(client, &errors[3]);
    nt_client_set_sync_period(client, 10, &errors[4]);
    nt_client_set_guard_period(client, 1, 10, &errors[5]);
    nt_client_run_for(client, G_USEC_PER_SEC);

    for (gsize i = 0; i < G_N_ELEMENTS(errors); i++) {
        assert_error(errors[i], NT_ERROR, NT_ERROR_LISTEN_ONLY);
        g_error_free(errors[i]);
    }
    assert_error(write.error, NT_ERROR, NT_ERROR_LISTEN_ONLY);
    ck_assert_uint_eq(listener->frames->len, 10);
    ck_assert_str_eq(nt_listener_get_sent(listener), "");
}

NT_TEST(sync_and_guarding_keep_their_periods_until_turned_off)
{
    g_autoptr(NtListener) listener = connect_to_node(0);

    ck_assert(nt_client_set_sync_period(listener->client, 20, NULL));
    ck_assert(nt_client_set_guard_period(listener->client, 5, 50, NULL));
    nt_client_run_for(listener->client, 70 * NT_MS);
    nt_client_set_sync_id(listener->client, 0x60012345);
    nt_client_run_for(listener->client, 20 * NT_MS);
    ck_assert(nt_client_set_sync_period(listener->client, 0, NULL));
    ck_assert(nt_client_set_guard_period(listener->client, 0, 0, NULL));
    nt_client_run_for(listener->client, G_USEC_PER_SEC);

    ck_assert_str_eq(nt_listener_get_sent(listener), "080# 705#R1 080# 080# 705#R1 080# 00012345#");
}

NT_TEST(syncs_do_not_pile_up_while_the_wire_is_taken)
{
    NtBus *bus = new_bus();
    nt_peer_attach_flood(bus, 0x001, 500, 500, NULL);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);

    ck_assert(nt_client_set_sync_period(listener->client, 100, NULL));
    nt_client_run_for(listener->client, 650 * NT_MS);
    ck_assert_str_eq(nt_listener_get_sent(listener), "080# 080#");
}

NT_TEST(closing_fails_what_is_pending_and_ends_the_batches)
{
    g_autoptr(NtListener) listener = connect_to_node(50 * NT_MS);
    g_auto(NtOutcome) pending;
    g_auto(NtOutcome) afterwards;

    nt_listener_write(listener, SETTING, NULL, &pending);
    nt_client_run_for(listener->client, 10 * NT_MS);
    guint n_batches = listener->n_batches;
    nt_client_close(listener->client);
    nt_listener_read(listener, SETTING, NULL, &afterwards);
    ck_assert(!pending.over);
    nt_client_run_for(listener->client, G_USEC_PER_SEC);

    assert_error(pending.error, NT_ERROR, NT_ERROR_LINK);
    assert_error(afterwards.error, NT_ERROR, NT_ERROR_LINK);
    ck_assert_uint_eq(listener->n_batches, n_batches);
    ck_assert_int_eq(nt_client_now(listener->client), START_US + 10 * NT_MS);
}

static void drop_client(const NtBatch *batch, gpointer client)
{
    nt_client_close(*(NtClient **)client);
    g_object_unref(*(NtClient **)client);
}

NT_TEST(a_batch_may_close_and_drop_its_client)
{
    NtClient *client = nt_client_new(new_bus(), FALSE, drop_client, &client);

    g_object_add_weak_pointer(G_OBJECT(client), (gpointer *)&client);
    nt_client_run_for(client, G_USEC_PER_SEC);
    ck_assert_ptr_null(client);
}
