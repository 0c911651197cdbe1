/* What the user asks of a session: scans, polls, lists of objects, and commands. */
#include "core/base/error.h"
#include "monitor/rig.h"
#include "support/test.h"

#include <string.h>

typedef struct {
    GAsyncResult *result; /* first, for nt_rig_keep_result() */
    guint done;
    guint total;
    guint cancel_at;
    GCancellable *cancellable;
} Progress;

static void progress_clear(Progress *progress)
{
    g_clear_object(&progress->result);
    g_clear_object(&progress->cancellable);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Progress, progress_clear)

static void on_progress(guint done, guint total, gpointer data)
{
    Progress *progress = data;

    ck_assert_uint_gt(done, progress->done);
    ck_assert(!g_cancellable_is_cancelled(progress->cancellable));
    progress->done = done;
    progress->total = total;
    if (progress->cancellable != NULL && done >= progress->cancel_at)
        g_cancellable_cancel(progress->cancellable);
}

static NtNode *boot(NtRig *rig)
{
    nt_rig_connect(rig, FALSE);
    nt_rig_inject(rig, "705#00");
    nt_rig_run_ms(rig, 2000);
    g_array_set_size(rig->sent, 0);
    return nt_monitor_find_node(rig->monitor, 5);
}

NT_TEST(a_scan_finds_silent_nodes_and_ends_when_they_are_identified)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_auto(Progress) progress = {0};

    nt_rig_add_gauge(rig, 1);
    nt_rig_add_device(rig, 64);
    nt_rig_add_gauge(rig, 127);
    nt_rig_connect(rig, FALSE);
    nt_session_scan_async(rig->session, 0, NULL, on_progress, nt_rig_keep_result, &progress);
    nt_rig_await(rig, &progress.result);

    ck_assert(nt_session_scan_finish(rig->session, progress.result, NULL));
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(rig->monitor)), 3);
    ck_assert_str_eq(nt_node_get_name(nt_monitor_find_node(rig->monitor, 127)), "Gauge");
    ck_assert_uint_eq(nt_node_get_identity(nt_monitor_find_node(rig->monitor, 64))->known, 0);
    ck_assert(progress.done == 127 && progress.total == 127);
    ck_assert_uint_eq(nt_rig_count_sent(rig, 0x602), 1);
    ck_assert_int_lt(nt_monitor_get_now_us(rig->monitor) - nt_monitor_get_start_us(rig->monitor),
                     500 * NT_TEST_MS);
}

NT_TEST(a_second_scan_finds_a_device_that_was_exchanged_in_silence)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);

    nt_rig_device_set(device, NT_ADDRESS(0x1018, 2), 4, 8);
    nt_rig_scan(rig);
    ck_assert_uint_eq(nt_node_get_identity(node)->product, 8);
    ck_assert_ptr_null(nt_node_get_datasheet(node));
}

NT_TEST(a_scan_can_be_cancelled)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_auto(Progress) progress = {.cancellable = g_cancellable_new()};
    g_autoptr(GError) error = NULL;

    nt_rig_connect(rig, FALSE);
    nt_session_scan_async(rig->session, 5000, progress.cancellable, on_progress, nt_rig_keep_result,
                          &progress);
    nt_rig_run_ms(rig, 20);
    g_cancellable_cancel(progress.cancellable);
    nt_rig_run_ms(rig, 500);
    ck_assert(!nt_session_scan_finish(rig->session, progress.result, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}

NT_TEST(a_scan_fails_when_the_link_is_lost)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    nt_rig_connect(rig, FALSE);
    nt_session_scan_async(rig->session, 0, NULL, NULL, nt_rig_keep_result, &result);
    nt_rig_run_ms(rig, 20);
    nt_local_bus_set_state(rig->bus, NT_BUS_DOWN);
    nt_rig_await(rig, &result);
    ck_assert(!nt_session_scan_finish(rig->session, result, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_LINK));
}

NT_TEST(a_poll_fills_a_signal_at_its_period)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);

    nt_rig_device_set(device, NT_GAUGE_SETPOINT, 2, 0xFFFE);
    guint id = nt_session_start_poll(rig->session, node, NT_GAUGE_SETPOINT, 500, NULL);
    NtSignal *signal = nt_node_find_signal(node, NT_GAUGE_SETPOINT);
    ck_assert_int_eq(nt_signal_get_origin(signal), NT_SIGNAL_ORIGIN_POLLED);
    nt_rig_run_ms(rig, 1400);
    nt_session_stop_poll(rig->session, id);
    nt_rig_run_ms(rig, 2000);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_SETPOINT), "-2 -2 -2 gap");
    ck_assert_uint_eq(rig->sent->len, 3);
}

NT_TEST(polls_of_one_object_share_their_reads_until_the_last_is_stopped)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    guint slow = nt_session_start_poll(rig->session, node, NT_GAUGE_FLOW, 1000, NULL);
    guint fast = nt_session_start_poll(rig->session, node, NT_GAUGE_FLOW, 200, NULL);
    nt_rig_run_ms(rig, 10000);
    ck_assert_double_eq_tol(rig->sent->len, 51, 2);

    nt_session_stop_poll(rig->session, fast);
    nt_session_stop_poll(rig->session, fast);
    g_array_set_size(rig->sent, 0);
    nt_rig_run_ms(rig, 10000);
    ck_assert_double_eq_tol(rig->sent->len, 10, 2);
    ck_assert_ptr_null(strstr(nt_test_samples(node, NT_GAUGE_FLOW), "gap"));
    nt_session_stop_poll(rig->session, slow);
}

NT_TEST(polls_do_not_pile_up_at_a_node_that_is_away)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);

    nt_session_start_poll(rig->session, node, NT_GAUGE_FLOW, 10, NULL);
    nt_rig_run_ms(rig, 5);
    device->off = TRUE;
    nt_rig_run_ms(rig, 20000);
    ck_assert(nt_node_is_lost(node));
    ck_assert_uint_le(nt_rig_count_reads(rig, 5, NT_GAUGE_FLOW), 3);

    device->off = FALSE;
    nt_rig_run_ms(rig, 5000);
    ck_assert(g_str_has_prefix(nt_test_samples(node, NT_GAUGE_FLOW), "0 gap 0 0 0"));
}

NT_TEST(an_object_is_polled_only_while_its_pdo_does_not_come)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);

    nt_session_start_poll(rig->session, node, NT_GAUGE_PRESSURE, 200, NULL);
    nt_rig_run_ms(rig, 1100);
    device->pdo_ms = 100;
    nt_rig_run_ms(rig, 5000);
    ck_assert_uint_eq(nt_rig_count_reads(rig, 5, NT_GAUGE_PRESSURE), 6);
}

NT_TEST(an_object_without_an_entry_can_be_polled_and_a_text_cannot)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_autoptr(GError) error = NULL;

    nt_rig_device_set(nt_rig_add_gauge(rig, 5), NT_ADDRESS(0x3000, 0), 2, 40000);
    NtNode *node = boot(rig);
    ck_assert_uint_eq(nt_session_start_poll(rig->session, node, NT_ADDRESS(0x2005, 0), 100, &error),
                      0);
    nt_assert_contains(error->message, "2005:00");

    nt_session_start_poll(rig->session, node, NT_ADDRESS(0x3000, 0), 1000, NULL);
    nt_session_start_poll(rig->session, node, NT_ADDRESS(0x3001, 0), 10, NULL);
    nt_rig_run_ms(rig, 1500);
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x3000, 0)), "40000 40000");
    ck_assert_uint_le(nt_rig_count_reads(rig, 5, NT_ADDRESS(0x3001, 0)), 3);
}

NT_TEST(polls_end_when_another_device_takes_the_id)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    guint id = nt_session_start_poll(rig->session, node, NT_GAUGE_FLOW, 100, NULL);

    nt_rig_device_set(device, NT_ADDRESS(0x1018, 4), 4, 2);
    nt_rig_inject(rig, "705#00");
    nt_rig_run_ms(rig, 2000);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_FLOW), "none");
    ck_assert_uint_eq(nt_rig_count_reads(rig, 5, NT_GAUGE_FLOW), 1);
    nt_session_stop_poll(rig->session, id);
}

static gboolean read_all(NtRig *rig, Progress *progress, guint *n_refused, GError **error)
{
    nt_session_read_objects_async(rig->session, nt_monitor_find_node(rig->monitor, 5), NULL, 0,
                                  progress->cancellable, on_progress, nt_rig_keep_result, progress);
    nt_rig_await(rig, &progress->result);
    return nt_session_read_objects_finish(rig->session, progress->result, n_refused, error);
}

NT_TEST(reading_all_passes_over_refusals)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_auto(Progress) progress = {0};
    guint n_refused;
    guint n_entries;

    nt_rig_device_set(nt_rig_add_gauge(rig, 5), NT_ADDRESS(0x2006, 0), 1, 9);
    NtNode *node = boot(rig);
    nt_dictionary_get_entries(nt_datasheet_get_dictionary(nt_node_get_datasheet(node)), &n_entries);

    ck_assert(read_all(rig, &progress, &n_refused, NULL));
    ck_assert(progress.done == n_entries && progress.total == n_entries);
    ck_assert_uint_eq(n_refused, 1);
    ck_assert_uint_eq(nt_node_get_refusal(node, NT_ADDRESS(0x2005, 0)), NT_SDO_ABORT_NO_OBJECT);
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_ADDRESS(0x2006, 0))), 9);
}

NT_TEST(reading_all_stops_when_cancelled)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_auto(Progress) progress = {.cancellable = g_cancellable_new(), .cancel_at = 4};
    g_autoptr(GError) error = NULL;

    nt_rig_add_gauge(rig, 5);
    boot(rig);
    ck_assert(!read_all(rig, &progress, NULL, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    ck_assert_uint_eq(rig->sent->len, 4);
}

NT_TEST(reading_all_gives_up_on_a_node_that_is_gone)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_auto(Progress) progress = {0};
    g_autoptr(GError) error = NULL;
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);

    boot(rig);
    device->off = TRUE;
    ck_assert(!read_all(rig, &progress, NULL, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_TIMEOUT));
    ck_assert_uint_le(progress.done, 1);
}

NT_TEST_FULL(the_error_history_is_read_and_cleared, 2, NULL)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_autoptr(GAsyncResult) result = NULL;
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    guint n_entries;

    nt_rig_device_set(device, NT_ADDRESS(0x1003, 0), 1, 2);
    nt_rig_device_set(device, NT_ADDRESS(0x1003, 2), 4, 0x3120);
    nt_session_read_errors_async(rig->session, node, _i == 1, NULL, nt_rig_keep_result, &result);
    nt_rig_await(rig, &result);
    ck_assert(nt_session_read_errors_finish(rig->session, result, NULL));

    const NtEmcy *history = nt_node_get_error_history(node, &n_entries);
    ck_assert_uint_eq(n_entries, _i == 1 ? 0 : 2);
    ck_assert(_i == 1 || history[1].code == 0x3120);
}

NT_TEST(sync_has_the_identifier_that_the_nodes_wait_for)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    guint n_changes = 0;

    nt_rig_device_set(device, NT_ADDRESS(0x1005, 0), 4, 0x090);
    nt_rig_device_set(device, NT_ADDRESS(0x1800, 2), 1, 1);
    NtNode *node = boot(rig);
    nt_test_count_emissions(rig->session, "changed", &n_changes);
    ck_assert(nt_session_send_nmt(rig->session, 5, NT_NMT_START, NULL));
    nt_rig_run_ms(rig, 3000);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_WAITS_FOR_SYNC);

    ck_assert(nt_session_set_sync_period(rig->session, 100, NULL));
    nt_rig_run_ms(rig, 950);
    ck_assert_uint_eq(nt_rig_count_sent(rig, 0x090), 10);
    ck_assert_uint_eq(nt_rig_count_sent(rig, 0x080), 0);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NONE);
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(rig->monitor)), 1);
    ck_assert_uint_eq(n_changes, 1);
}

NT_TEST(closing_cancels_what_is_under_way_and_keeps_the_data)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_autoptr(GAsyncResult) scan = NULL;
    g_autoptr(GAsyncResult) objects = NULL;
    g_autoptr(GError) scan_error = NULL;
    g_autoptr(GError) objects_error = NULL;

    nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    nt_session_scan_async(rig->session, 0, NULL, NULL, nt_rig_keep_result, &scan);
    nt_session_read_objects_async(rig->session, node, NULL, 0, NULL, NULL, nt_rig_keep_result,
                                  &objects);
    nt_rig_run_ms(rig, 30);
    nt_session_close(rig->session);
    while (scan == NULL || objects == NULL)
        g_main_context_iteration(NULL, TRUE);

    nt_session_scan_finish(rig->session, scan, &scan_error);
    nt_session_read_objects_finish(rig->session, objects, NULL, &objects_error);
    ck_assert(g_error_matches(scan_error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    ck_assert(g_error_matches(objects_error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
}

static void drop_session(NtRig *rig)
{
    g_clear_object(&rig->session);
}

NT_TEST(a_handler_may_drop_the_session_in_the_middle_of_its_own_reads)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    NtSession *session = rig->session;
    g_object_add_weak_pointer(G_OBJECT(session), (gpointer *)&session);
    nt_session_start_poll(session, node, NT_GAUGE_FLOW, 10, NULL);
    g_signal_connect_swapped(node, "rebooted", G_CALLBACK(drop_session), rig);
    nt_rig_inject(rig, "705#00");
    nt_rig_run_ms(rig, 100);
    ck_assert_ptr_null(session);
}

static void poll_new_node(GListModel *nodes, guint position, guint removed, guint added, NtRig *rig)
{
    g_autoptr(NtNode) node = g_list_model_get_item(nodes, position);
    nt_session_start_poll(rig->session, node, NT_GAUGE_FLOW, 10000, NULL);
}

NT_TEST(a_handler_may_start_a_poll)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_device_set(nt_rig_add_gauge(rig, 5), NT_GAUGE_FLOW, 4, 0x3FC00000);
    nt_rig_add_gauge(rig, 6);
    nt_rig_connect(rig, FALSE);
    g_signal_connect(nt_monitor_get_nodes(rig->monitor), "items-changed", G_CALLBACK(poll_new_node),
                     rig);
    nt_rig_inject(rig, "705#00 706#00");
    nt_rig_run_ms(rig, 1000);
    ck_assert_str_eq(nt_test_samples(nt_monitor_find_node(rig->monitor, 5), NT_GAUGE_FLOW), "1.5");
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_signals(rig->monitor)), 10);
}
