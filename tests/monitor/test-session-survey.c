/* What a session reads by itself, and when it does not. */
#include "core/base/error.h"
#include "monitor/rig.h"
#include "support/test.h"

#define DEVICE_TYPE NT_ADDRESS(0x1000, 0)
#define SERIAL NT_ADDRESS(0x1018, 4)

static NtNode *boot(NtRig *rig)
{
    nt_rig_connect(rig, FALSE);
    nt_rig_inject(rig, "705#00");
    nt_rig_run_ms(rig, 2000);
    return nt_monitor_find_node(rig->monitor, 5);
}

static int get_decimals(NtNode *node)
{
    return nt_signal_get_quantity(nt_node_find_signal(node, NT_GAUGE_PRESSURE))->decimals;
}

NT_TEST(a_node_that_appears_is_identified_and_its_pdos_and_units_are_read)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);

    nt_rig_device_set(device, SERIAL, 4, 4711);
    nt_rig_device_set(device, NT_GAUGE_DECIMALS, 1, 1);
    nt_rig_connect(rig, FALSE);
    nt_rig_inject(rig, "705#00");
    nt_rig_run_ms(rig, 30);
    NtNode *node = nt_monitor_find_node(rig->monitor, 5);
    ck_assert(nt_node_is_identifying(node));

    nt_rig_run_ms(rig, 1000);
    ck_assert(!nt_node_is_identifying(node));
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert_uint_eq(nt_node_get_identity(node)->serial, 4711);
    ck_assert_uint_eq(nt_node_get_n_pdos(node), 3);
    for (guint i = 0; i < 3; i++)
        ck_assert(!nt_node_get_pdo(node, i)->assumed);
    ck_assert_int_eq(get_decimals(node), 1);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NOT_STARTED);
    ck_assert_uint_eq(nt_rig_count_reads(rig, 5, NT_ADDRESS(0x1802, 1)), 0);

    guint n_sent = rig->sent->len;
    nt_rig_run_ms(rig, 60000);
    ck_assert_uint_eq(rig->sent->len, n_sent);
}

NT_TEST(connecting_sends_nothing_but_reads)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5)->heartbeat_ms = 100;
    nt_rig_add_gauge(rig, 6)->pdo_ms = 100;
    nt_rig_add_device(rig, 7);
    boot(rig);
    nt_rig_inject(rig, "707#00 085#3050010000000000 085#0000010000000000");
    nt_rig_scan(rig);
    nt_rig_run_ms(rig, 5000);

    ck_assert_uint_gt(rig->sent->len, NT_NODE_ID_MAX);
    for (guint i = 0; i < rig->sent->len; i++) {
        const NtFrame *frame = &g_array_index(rig->sent, NtFrame, i);
        ck_assert(frame->id > 0x600 && frame->id <= 0x67F);
        ck_assert_uint_eq(frame->data[0], 0x40);
    }
}

static void assert_listen_only(gboolean succeeded, GError **error)
{
    ck_assert(!succeeded);
    ck_assert(g_error_matches(*error, NT_ERROR, NT_ERROR_LISTEN_ONLY));
    g_clear_error(error);
}

NT_TEST(listen_only_sends_nothing_whatever_is_asked)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_autoptr(GAsyncResult) scan = NULL;
    g_autoptr(GAsyncResult) objects = NULL;
    g_autoptr(GAsyncResult) errors = NULL;
    GError *error = NULL;

    nt_rig_add_gauge(rig, 5)->pdo_ms = 100;
    nt_rig_connect(rig, TRUE);
    NtSession *session = rig->session;
    NtNode *node = nt_test_assign(rig->monitor, 5, "gauge");
    nt_rig_inject(rig, "705#00 085#3050010000000000 186#00");

    nt_session_scan_async(session, 0, NULL, NULL, nt_rig_keep_result, &scan);
    nt_session_read_objects_async(session, node, NULL, 0, NULL, NULL, nt_rig_keep_result, &objects);
    nt_session_read_errors_async(session, node, TRUE, NULL, nt_rig_keep_result, &errors);
    assert_listen_only(nt_session_send_nmt(session, 0, NT_NMT_START, &error), &error);
    assert_listen_only(nt_session_send_sync(session, &error), &error);
    assert_listen_only(nt_session_set_sync_period(session, 10, &error), &error);
    assert_listen_only(nt_session_set_guard_period(session, 5, 10, &error), &error);
    assert_listen_only(nt_session_start_poll(session, node, NT_GAUGE_FLOW, 10, &error), &error);
    nt_rig_run_ms(rig, 5000);
    assert_listen_only(nt_session_scan_finish(session, scan, &error), &error);
    assert_listen_only(nt_session_read_objects_finish(session, objects, NULL, &error), &error);
    assert_listen_only(nt_session_read_errors_finish(session, errors, &error), &error);

    ck_assert_uint_eq(rig->sent->len, 0);
    ck_assert(!nt_node_is_identifying(node));
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NONE);
}

NT_TEST(requests_are_10_ms_apart_until_the_profile_allows_less)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5);
    boot(rig);

    const NtFrame *sent = (const NtFrame *)rig->sent->data;
    for (guint i = 1; i < 6; i++)
        ck_assert_int_ge(sent[i].time_us - sent[i - 1].time_us, 10 * NT_TEST_MS);
    for (guint i = 8; i < rig->sent->len; i++) {
        ck_assert_int_ge(sent[i].time_us - sent[i - 1].time_us, 2 * NT_TEST_MS);
        ck_assert_int_lt(sent[i].time_us - sent[i - 1].time_us, 10 * NT_TEST_MS);
    }
}

NT_TEST(the_pdos_of_a_device_without_eds_are_found_by_probing)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_device(rig, 5);

    /* Only TPDO2 and TPDO6. */
    for (guint offset = 1; offset <= 5; offset += 4) {
        nt_rig_device_set(device, NT_ADDRESS(0x1800 + offset, 1), 4, 0x284 + offset);
        nt_rig_device_set(device, NT_ADDRESS(0x1A00 + offset, 0), 1, 1);
        nt_rig_device_set(device, NT_ADDRESS(0x1A00 + offset, 1), 4, 0x21000010 + (offset << 8));
    }
    NtNode *node = boot(rig);
    nt_rig_inject(rig, "285#0100 289#0200");
    nt_rig_run_ms(rig, 100);

    ck_assert_uint_eq(nt_node_get_n_pdos(node), 2);
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x2100, 1)), "1");
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x2100, 5)), "2");
    ck_assert_uint_lt(nt_rig_count_reads(rig, 5, 0), 40);
}

NT_TEST(a_device_that_ignores_what_it_lacks_is_surveyed_all_the_same)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);

    device->ignores_unknown = TRUE;
    g_hash_table_remove(device->objects, GUINT_TO_POINTER(SERIAL));
    NtNode *node = boot(rig);

    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert(!nt_node_is_identifying(node));
    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_LOST), 0);
    ck_assert_uint_eq(nt_rig_count_reads(rig, 5, SERIAL), 1);
}

NT_TEST(a_node_with_a_heartbeat_and_no_answers_is_neither_lost_nor_pestered)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_device(rig, 5);

    device->ignores_unknown = TRUE;
    device->heartbeat_ms = 100;
    NtNode *node = boot(rig);
    nt_rig_scan(rig);
    nt_rig_run_ms(rig, 60000);

    ck_assert(!nt_node_is_lost(node));
    ck_assert(!nt_node_is_identifying(node));
    ck_assert_uint_lt(nt_rig_count_reads(rig, 5, 0), 25);
}

NT_TEST(an_unknown_pdo_leads_to_one_question)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5)->pdo_ms = 100;
    nt_rig_connect(rig, FALSE);
    for (guint i = 0; i < 20; i++) {
        nt_rig_inject(rig, "186#00");
        nt_rig_run_ms(rig, 100);
    }
    ck_assert_str_eq(nt_node_get_name(nt_monitor_find_node(rig->monitor, 5)), "Gauge");
    ck_assert_ptr_null(nt_monitor_find_node(rig->monitor, 6));
    ck_assert_uint_eq(nt_rig_count_sent(rig, 0x606), 1);
}

NT_TEST(all_is_read_again_after_a_boot_up)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);

    nt_rig_device_set(device, NT_GAUGE_DECIMALS, 1, 4);
    nt_rig_device_set(device, NT_ADDRESS(0x1A00, 2), 4, 0x20030010);
    nt_rig_inject(rig, "705#00");
    nt_rig_run_ms(rig, 1000);
    ck_assert_int_eq(get_decimals(node), 4);
    ck_assert(nt_node_transmits(node, NT_GAUGE_SETPOINT));
}

NT_TEST(units_are_read_again_after_a_write_that_may_have_changed_them)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    NtSdoRequest request = nt_node_make_request(node, NT_ADDRESS(0x2006, 0));
    g_autoptr(GBytes) one = g_bytes_new_static("\1", 1);

    nt_rig_device_set(device, NT_GAUGE_DECIMALS, 1, 4);
    ck_assert(nt_client_write(nt_session_get_client(rig->session), &request, one, NULL, NULL));
    nt_rig_run_ms(rig, 500);
    ck_assert_int_eq(get_decimals(node), 4);
    ck_assert_uint_eq(nt_rig_count_reads(rig, 5, DEVICE_TYPE), 1);
}

NT_TEST(reads_wait_while_another_master_uses_the_channel)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5);
    nt_rig_connect(rig, FALSE);
    for (guint i = 0; i < 20; i++) {
        nt_rig_inject(rig, "605#4001100000000000");
        nt_rig_run_ms(rig, 1000);
    }
    NtNode *node = nt_monitor_find_node(rig->monitor, 5);
    nt_session_start_poll(rig->session, node, NT_GAUGE_FLOW, 100, NULL);
    nt_rig_scan(rig);
    ck_assert(nt_node_has_other_master(node));
    ck_assert(!nt_node_is_identifying(node));
    ck_assert_uint_eq(nt_rig_count_sent(rig, 0x605), 0);

    nt_rig_run_ms(rig, NT_OTHER_MASTER_HOLD_S * 1000);
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
}

NT_TEST(a_stopped_node_is_asked_only_when_it_can_answer_again)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5);
    nt_rig_connect(rig, FALSE);
    nt_rig_inject(rig, "705#04");
    nt_rig_run_ms(rig, 3000);
    ck_assert_uint_eq(rig->sent->len, 0);
    nt_rig_inject(rig, "705#7F");
    nt_rig_run_ms(rig, 1000);
    ck_assert_str_eq(nt_node_get_name(nt_monitor_find_node(rig->monitor, 5)), "Gauge");
}

NT_TEST(a_node_whose_pdos_stop_is_lost_only_if_it_does_not_answer)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);

    device->pdo_ms = 100;
    NtNode *node = boot(rig);
    device->pdo_ms = 0;
    nt_rig_run_ms(rig, 5000);
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_LOST), 0);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NOT_STARTED);

    device->pdo_ms = 100;
    nt_rig_run_ms(rig, 1000);
    device->off = TRUE;
    nt_rig_run_ms(rig, 1500);
    ck_assert(nt_node_is_lost(node));
}

NT_TEST(a_node_whose_reads_time_out_is_lost_and_its_silent_successor_is_found)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    NtSdoRequest request = nt_node_make_request(node, NT_GAUGE_FLOW);

    device->off = TRUE;
    ck_assert_ptr_null(nt_client_read(nt_session_get_client(rig->session), &request, NULL, NULL));
    nt_rig_run_ms(rig, 2000);
    ck_assert_uint_eq(nt_test_last_event(rig->monitor, NT_EVENT_LOST)->detail, NT_LOSS_SDO);

    nt_rig_device_set(device, SERIAL, 4, 2);
    device->off = FALSE;
    nt_rig_run_ms(rig, 5000);
    ck_assert(!nt_node_is_lost(node));
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_REPLACED), 1);
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
}

NT_TEST(a_partial_reset_is_settled_by_reading_the_history_and_a_storm_seldom)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtRigDevice *device = nt_rig_add_gauge(rig, 5);
    NtNode *node = boot(rig);
    guint n_faults;

    nt_rig_device_set(device, NT_ADDRESS(0x1001, 0), 1, 5);
    nt_rig_device_set(device, NT_ADDRESS(0x1003, 0), 1, 1);
    nt_rig_device_set(device, NT_ADDRESS(0x1003, 1), 4, 0x3120);
    nt_rig_inject(rig, "085#3050010000000000 085#2031050000000000 085#0000050000000000");
    nt_rig_run_ms(rig, 500);
    const NtFault *faults = nt_node_get_faults(node, &n_faults);
    ck_assert_uint_eq(n_faults, 1);
    ck_assert(faults[0].emcy.code == 0x3120 && !faults[0].uncertain);

    for (guint i = 0; i < 500; i++) {
        nt_rig_inject(rig, "085#2031050000000000");
        nt_rig_run_ms(rig, 10);
    }
    ck_assert_uint_le(nt_rig_count_reads(rig, 5, NT_ADDRESS(0x1003, 0)), 8);
}

NT_TEST(a_link_that_returns_brings_new_reads_and_no_old_commands)
{
    g_autoptr(NtRig) rig = nt_rig_new();

    nt_rig_add_gauge(rig, 5)->heartbeat_ms = 100;
    NtNode *node = boot(rig);
    ck_assert(nt_session_set_sync_period(rig->session, 50, NULL));
    nt_rig_run_ms(rig, 200);
    nt_local_bus_set_state(rig->bus, NT_BUS_GONE);
    nt_rig_run_ms(rig, 3000);
    ck_assert_uint_eq(nt_session_get_sync_period(rig->session), 0);

    g_array_set_size(rig->sent, 0);
    nt_local_bus_set_state(rig->bus, NT_BUS_ACTIVE);
    nt_rig_run_ms(rig, 1000);
    ck_assert_uint_eq(nt_rig_count_sent(rig, 0x080), 0);
    ck_assert_uint_eq(nt_rig_count_reads(rig, 5, SERIAL), 1);
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_LOST), 0);
    ck_assert_int_eq(nt_node_get_state(node), NT_NMT_PRE_OPERATIONAL);
}
