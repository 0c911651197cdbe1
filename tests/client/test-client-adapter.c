/* NtClient on an adapter whose echoes come late or not at all, and that has no remote frames. */
#include "client/client-peer.h"
#include "core/base/error.h"
#include "core/can/bus-private.h"
#include "support/test.h"

#define DEVICE_TYPE ((NtSdoRequest){.node_id = 1, .address = 0x100000})
#define REQUEST "601#4000100000000000"
#define REPLY "581#4300100091010F00"

typedef struct {
    NtBus bus;
    NtFrameQueue incoming;
} Adapter;

static gsize exchange(NtBus *bus, NtFrame *frames, gsize capacity)
{
    Adapter *adapter = (Adapter *)bus;
    gsize count = 0;

    nt_bus_discard_unsent(bus);
    while (count < capacity && adapter->incoming.length > 0)
        frames[count++] = nt_frame_queue_pop(&adapter->incoming);
    return count;
}

static void prepare_wait(NtBus *bus, NtBusWait *wait)
{
}

static void finalize(NtBus *bus)
{
    nt_frame_queue_clear(&((Adapter *)bus)->incoming);
}

static NtListener *connect_to_adapter(void)
{
    static const NtBusKind kind = {
        .exchange = exchange,
        .prepare_wait = prepare_wait,
        .finalize = finalize,
    };
    Adapter *adapter = g_new0(Adapter, 1);

    nt_bus_init(&adapter->bus, &kind, "adapter");
    adapter->bus.has_virtual_clock = TRUE;
    return nt_listener_new(&adapter->bus, FALSE);
}

static void report(NtListener *listener, const char *text, NtFrameFlags flags)
{
    nt_client_run_for(listener->client, NT_MS);

    NtFrame frame = nt_script_frame(text, nt_bus_now(listener->bus));
    frame.flags |= flags;
    nt_frame_queue_push(&((Adapter *)listener->bus)->incoming, &frame);
    nt_client_run_for(listener->client, NT_MS);
}

NT_TEST(a_reply_that_overtakes_the_echo_counts_and_is_announced_after_the_request)
{
    g_autoptr(NtListener) listener = connect_to_adapter();
    g_auto(NtOutcome) read;

    nt_listener_read(listener, DEVICE_TYPE, NULL, &read);
    report(listener, REPLY, 0);
    report(listener, REQUEST, NT_FRAME_SENT);

    ck_assert_ptr_nonnull(read.data);
    ck_assert_uint_eq(listener->frames->len, 2);
    ck_assert_str_eq(nt_script_format(&g_array_index(listener->frames, NtFrame, 1)), REPLY);
    ck_assert_str_eq(nt_listener_get_sent(listener), REQUEST);
}

NT_TEST(echoes_may_come_out_of_order)
{
    g_autoptr(NtListener) listener = connect_to_adapter();

    ck_assert(nt_client_send_sync(listener->client, NULL));
    ck_assert(nt_client_send_nmt(listener->client, 1, NT_NMT_STOP, NULL));
    report(listener, "000#0201", NT_FRAME_SENT);
    report(listener, "080#", NT_FRAME_SENT);
    ck_assert(nt_client_flush(listener->client, NULL));
}

NT_TEST(an_echo_lost_in_an_overflow_is_not_taken_for_a_wiring_fault)
{
    g_autoptr(NtListener) listener = connect_to_adapter();
    g_auto(NtOutcome) read;

    nt_listener_read(listener, DEVICE_TYPE, NULL, &read);
    nt_client_run_for(listener->client, NT_MS);
    listener->bus->status.dropped = 2;
    nt_client_run_for(listener->client, 2 * G_USEC_PER_SEC);
    ck_assert(g_error_matches(read.error, NT_ERROR, NT_ERROR_TIMEOUT));
}

NT_TEST(a_flush_fails_when_nothing_is_acknowledged)
{
    g_autoptr(NtListener) listener = connect_to_adapter();
    g_autoptr(GError) error = NULL;

    ck_assert(nt_client_send_nmt(listener->client, 1, NT_NMT_STOP, NULL));
    ck_assert(!nt_client_flush(listener->client, &error));
    nt_assert_contains(error->message, "termination");
    ck_assert(nt_client_flush(listener->client, NULL));
}

NT_TEST(a_frame_that_the_bus_cannot_carry_is_refused_at_once)
{
    g_autoptr(NtListener) listener = connect_to_adapter();
    NtFrame frame = nt_script_frame("800#", 0);
    g_autoptr(GError) error = NULL;

    ck_assert(!nt_client_send_frame(listener->client, &frame, NULL));
    ck_assert(!nt_client_set_guard_period(listener->client, 1, 100, &error));
    nt_assert_contains(error->message, "remote frames");
}
