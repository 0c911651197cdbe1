/* NtClient and the SDO observer against the simulator's server. */
#include "client/client-peer.h"
#include "core/protocol/sdo-observer.h"
#include "sim/network.h"
#include "support/test.h"

static const char store_eds[] = "[1000]\nParameterName=Device type\nDataType=7\nAccessType=ro\n"
                                "DefaultValue=0x191\n"
                                "[2000]\nParameterName=Store\nObjectType=2\nDataType=0xF\n"
                                "AccessType=rw\n";

static NtListener *connect_to_stores(guint32 bit_rate)
{
    const char *path = nt_test_write_file("store.eds", store_eds);
    g_autofree char *name = g_strdup_printf("sim:%s@1,%s@2", path, path);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtSimNetwork) network = nt_sim_network_new(name, &error);
    nt_assert_no_error(error);

    NtBus *bus = nt_local_bus_new("test", bit_rate, NT_CLOCK_VIRTUAL);
    nt_sim_network_attach(network, bus);
    NtListener *listener = nt_listener_new(bus, FALSE);
    nt_client_run_for(listener->client, G_USEC_PER_SEC);
    return listener;
}

static GBytes *new_random_bytes(gsize size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(size);
    guint8 *data = g_malloc(size);

    for (gsize i = 0; i < size; i++)
        data[i] = g_rand_int(random);
    return g_bytes_new_take(data, size);
}

static guint count_observed(const NtListener *listener, GBytes *data, NtSdoMode mode)
{
    g_autoptr(NtSdoObserver) observer = nt_sdo_observer_new();
    guint count = 0;

    for (guint i = 0; i < listener->frames->len; i++) {
        const NtSdoTransfer *transfer =
            nt_sdo_observer_receive(observer, &g_array_index(listener->frames, NtFrame, i));
        if (transfer == NULL)
            continue;

        g_autoptr(GBytes) seen = g_bytes_new(transfer->data, transfer->size);
        count += transfer->ours && transfer->mode == mode && g_bytes_equal(seen, data);
    }
    return count;
}

static void check_round_trip(gsize size, NtSdoFlags flags, NtSdoMode mode)
{
    g_autoptr(NtListener) listener = connect_to_stores(NT_SIM_BIT_RATE);
    g_autoptr(GBytes) written = new_random_bytes(size);
    g_autoptr(GError) error = NULL;
    NtSdoRequest request = {.node_id = 1, .address = 0x200000, .flags = flags};

    nt_client_write(listener->client, &request, written, NULL, &error);
    nt_assert_no_error(error);
    g_autoptr(GBytes) read = nt_client_read(listener->client, &request, NULL, &error);
    nt_assert_no_error(error);
    ck_assert(g_bytes_equal(read, written));

    nt_client_run_for(listener->client, 0);
    ck_assert_uint_eq(count_observed(listener, written, mode), 2);
}

/* Around the ends of an expedited frame, a segment and a block of 127 segments. */
static const gsize sizes[] = {0, 1, 4, 5, 7, 8, 14, 888, 889, 890, 1778, 20000};

NT_TEST_EACH(what_is_written_is_read_back_and_observed, sizes)
{
    gboolean expedited = sizes[_i] >= 1 && sizes[_i] <= 4;
    check_round_trip(sizes[_i], 0, expedited ? NT_SDO_MODE_EXPEDITED : NT_SDO_MODE_SEGMENTED);
}

NT_TEST_EACH(what_is_written_in_blocks_is_read_back_and_observed, sizes)
{
    check_round_trip(sizes[_i], NT_SDO_BLOCK, NT_SDO_MODE_BLOCK);
}

NT_TEST(a_block_read_of_a_missing_object_reports_the_true_cause)
{
    g_autoptr(NtListener) listener = connect_to_stores(NT_SIM_BIT_RATE);
    g_autoptr(GError) error = NULL;
    NtSdoRequest request = {.node_id = 1, .address = 0x200100, .flags = NT_SDO_BLOCK};

    ck_assert_ptr_null(nt_client_read(listener->client, &request, NULL, &error));
    ck_assert(g_error_matches(error, NT_SDO_ABORT, NT_SDO_ABORT_NO_OBJECT));
}

NT_TEST(a_long_block_read_holds_up_no_other_node_and_leaves_its_own_usable_when_cancelled)
{
    g_autoptr(NtListener) listener = connect_to_stores(NT_SIM_BIT_RATE);
    g_autoptr(GBytes) data = new_random_bytes(20000);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    NtSdoRequest store = {.node_id = 1, .address = 0x200000, .flags = NT_SDO_BLOCK};
    g_auto(NtOutcome) cancelled;
    g_auto(NtOutcome) other;
    g_auto(NtOutcome) next;

    ck_assert(nt_client_write(listener->client, &store, data, NULL, NULL));
    nt_listener_read(listener, store, cancellable, &cancelled);
    nt_listener_read(listener, store, NULL, &next);
    nt_client_run_for(listener->client, 100 * NT_MS);
    nt_listener_read(listener, (NtSdoRequest){.node_id = 2, .address = 0x100000}, NULL, &other);
    nt_client_run_for(listener->client, 400 * NT_MS);
    ck_assert_ptr_nonnull(other.data);
    ck_assert(!cancelled.over);

    g_cancellable_cancel(cancellable);
    nt_client_run_for(listener->client, 10 * G_USEC_PER_SEC);
    ck_assert(g_error_matches(cancelled.error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    nt_assert_no_error(next.error);
    ck_assert(g_bytes_equal(next.data, data));
}

/* At 10 kbit/s a block takes 1.7 s, during which no request wins arbitration. */
NT_TEST(a_request_that_waits_behind_our_own_block_read_is_not_a_stall)
{
    g_autoptr(NtListener) listener = connect_to_stores(10000);
    g_autoptr(GBytes) data = new_random_bytes(2000);
    NtSdoRequest store = {.node_id = 1, .address = 0x200000, .flags = NT_SDO_BLOCK};
    g_auto(NtOutcome) block;
    g_auto(NtOutcome) other;

    ck_assert(nt_client_write(listener->client, &store, data, NULL, NULL));
    nt_listener_read(listener, store, NULL, &block);
    nt_client_run_for(listener->client, 100 * NT_MS);
    nt_listener_read(listener,
                     (NtSdoRequest){.node_id = 2, .address = 0x100000, .timeout_ms = 5000}, NULL,
                     &other);
    nt_client_run_for(listener->client, 10 * G_USEC_PER_SEC);
    nt_assert_no_error(block.error);
    ck_assert_ptr_nonnull(block.data);
    ck_assert_ptr_nonnull(other.data);
}
