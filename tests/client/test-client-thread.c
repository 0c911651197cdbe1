/* NtClient with its own thread, and called from several. Nothing here depends on speed. */
#include "client/client-peer.h"
#include "core/base/error.h"
#include "support/test.h"

#include <string.h>

#define PATIENT_MS 200000
#define N_WORKERS 4

static NtSdoRequest device_type(guint8 node_id)
{
    return (NtSdoRequest){.node_id = node_id, .address = 0x100000, .timeout_ms = PATIENT_MS};
}

static NtListener *connect_to_node(NtClockKind clock)
{
    NtBus *bus = nt_local_bus_new("test", 0, clock);
    nt_peer_attach_node(bus, 1, 0);

    NtListener *listener = nt_listener_new(bus, FALSE);
    nt_client_set_request_gap(listener->client, 1, 0);
    return listener;
}

static void wait_until_over(const NtOutcome *outcome)
{
    while (!outcome->over)
        g_main_context_iteration(g_main_context_get_thread_default(), TRUE);
}

static void wait_for_frames(const NtListener *listener, guint count)
{
    while (listener->frames->len < count)
        g_main_context_iteration(NULL, TRUE);
}

NT_TEST(a_transfers_frames_are_announced_before_its_callback)
{
    g_autoptr(NtListener) listener = connect_to_node(NT_CLOCK_REAL);

    for (guint i = 1; i <= 100; i++) {
        g_auto(NtOutcome) read;
        nt_listener_read(listener, device_type(1), NULL, &read);
        wait_until_over(&read);
        ck_assert_ptr_nonnull(read.data);
        ck_assert_uint_eq(read.n_frames_announced, 2 * i);
    }
}

NT_TEST(no_frame_is_lost_while_the_main_thread_stalls_for_3_s_at_90000_frames_a_second)
{
    static gint n_sent;
    const guint count = 270000;
    NtBus *bus = nt_local_bus_new("test", 0, NT_CLOCK_REAL);
    nt_peer_attach_flood(bus, 0x181, 90, count, &n_sent);
    g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
    guint n_in_place = 0;

    while (g_atomic_int_get(&n_sent) < (gint)count)
        nt_client_run_for(listener->client, 10 * NT_MS);
    ck_assert_uint_eq(listener->n_batches, 0);
    wait_for_frames(listener, count);

    for (guint32 i = 0; i < count; i++)
        n_in_place += memcmp(g_array_index(listener->frames, NtFrame, i).data, &i, sizeof i) == 0;
    ck_assert_uint_eq(n_in_place, count);
    ck_assert_uint_eq(listener->status.dropped, 0);
}

static gpointer read_100_times(gpointer client)
{
    NtSdoRequest request = device_type(1);
    guint n_read = 0;

    for (int i = 0; i < 100; i++) {
        g_autoptr(GBytes) data = nt_client_read(client, &request, NULL, NULL);
        n_read +=
            data != NULL && nt_client_send_sync(client, NULL) && nt_client_flush(client, NULL);
    }
    return GUINT_TO_POINTER(n_read);
}

static const NtClockKind clocks[] = {NT_CLOCK_REAL, NT_CLOCK_VIRTUAL};

NT_TEST_EACH(several_threads_share_one_client, clocks)
{
    g_autoptr(NtListener) listener = connect_to_node(clocks[_i]);
    GThread *workers[N_WORKERS];

    for (int i = 0; i < N_WORKERS; i++)
        workers[i] = g_thread_new("worker", read_100_times, listener->client);
    for (int i = 0; i < N_WORKERS; i++)
        ck_assert_uint_eq(GPOINTER_TO_UINT(g_thread_join(workers[i])), 100);

    nt_client_run_for(listener->client, 0);
    wait_for_frames(listener, N_WORKERS * 300);
}

NT_TEST(a_callback_runs_on_its_callers_context_while_the_clients_own_stands_still)
{
    g_autoptr(NtListener) listener = connect_to_node(NT_CLOCK_REAL);
    g_autoptr(GMainContext) context = g_main_context_new();
    g_auto(NtOutcome) read;

    g_main_context_push_thread_default(context);
    nt_listener_read(listener, device_type(1), NULL, &read);
    wait_until_over(&read);
    g_main_context_pop_thread_default(context);
    ck_assert_ptr_nonnull(read.data);
}

typedef struct {
    NtClient *client;
    GCancellable *cancellable;
} Waiter;

static gpointer read_missing_node(gpointer data)
{
    Waiter *waiter = data;
    NtSdoRequest request = device_type(2);
    GError *error = NULL;

    nt_client_read(waiter->client, &request, waiter->cancellable, &error);
    return error;
}

typedef enum {
    BY_CANCELLING,
    BY_CLOSING,
    BY_LOSING_THE_LINK,
} Ending;

static const Ending endings[] = {BY_CANCELLING, BY_CLOSING, BY_LOSING_THE_LINK};

NT_TEST_EACH(a_blocking_read_is_ended_from_another_thread, endings)
{
    g_autoptr(NtListener) listener = connect_to_node(NT_CLOCK_REAL);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    Waiter waiter = {listener->client, cancellable};
    GThread *thread = g_thread_new("waiter", read_missing_node, &waiter);

    wait_for_frames(listener, 1);
    if (endings[_i] == BY_CANCELLING)
        g_cancellable_cancel(cancellable);
    else if (endings[_i] == BY_CLOSING)
        nt_client_close(listener->client);
    else
        nt_local_bus_set_state(listener->bus, NT_BUS_GONE);

    g_autoptr(GError) error = g_thread_join(thread);
    ck_assert(endings[_i] == BY_CANCELLING
                  ? g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                  : g_error_matches(error, NT_ERROR, NT_ERROR_LINK));
}

static void ignore_frame(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
}

static gint64 stay_idle(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    return NT_NEVER;
}

static void count_release(gpointer n_released)
{
    g_atomic_int_inc((gint *)n_released);
}

NT_TEST(closing_with_work_in_flight_ends_every_task_and_releases_the_bus)
{
    static gint n_released;

    for (int round = 0; round < 200; round++) {
        NtBus *bus = nt_local_bus_new("test", 0, NT_CLOCK_REAL);
        nt_peer_attach_node(bus, 1, 0);
        nt_local_bus_attach(bus, &(NtStation){ignore_frame, stay_idle, count_release, &n_released});
        g_autoptr(NtListener) listener = nt_listener_new(bus, FALSE);
        g_auto(NtOutcome) answered;
        g_auto(NtOutcome) unanswered;

        nt_client_set_sync_period(listener->client, 1, NULL);
        nt_listener_write(listener, device_type(1), NULL, &answered);
        nt_listener_read(listener, device_type(2), NULL, &unanswered);
        if (round % 2)
            wait_until_over(&answered);
        nt_client_close(listener->client);
        wait_until_over(&answered);
        wait_until_over(&unanswered);
        ck_assert(g_error_matches(unanswered.error, NT_ERROR, NT_ERROR_LINK));
    }
    while (g_atomic_int_get(&n_released) < 200)
        g_thread_yield();
}
