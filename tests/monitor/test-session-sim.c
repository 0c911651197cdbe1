/* A session with the simulated AX031701, whose figures are those of its manual. */
#include "monitor/rig.h"
#include "sim/network.h"
#include "support/test.h"

#define INPUT NT_ADDRESS(0x7100, 1)

static NtSimNetwork *network;

static NtNode *connect_to(NtRig *rig, const char *device)
{
    g_autofree char *name = g_strdup_printf("sim:%s@127", device);

    network = nt_sim_network_new(name, NULL);
    nt_sim_network_attach(network, rig->bus);
    nt_rig_connect(rig, FALSE);
    nt_rig_run_ms(rig, 5000);

    NtNode *node = nt_monitor_find_node(rig->monitor, 127);
    ck_assert_ptr_nonnull(node);
    ck_assert(!nt_node_is_identifying(node));
    return node;
}

static NtSimDevice *get_device(void)
{
    return nt_sim_network_get_device(network, 0);
}

static void write_number(NtRig *rig, NtAddress address, NtDataType type, gint64 number)
{
    NtSdoRequest request = {.node_id = 127, .address = address};
    g_autoptr(NtValue) value = nt_value_new_int(type, number);
    g_autoptr(GBytes) bytes = nt_value_to_bytes(value);
    g_autoptr(GError) error = NULL;

    nt_client_write(nt_session_get_client(rig->session), &request, bytes, NULL, &error);
    nt_assert_no_error(error);
}

static guint64 count_samples(NtNode *node)
{
    return nt_history_get_count(nt_signal_get_history(nt_node_find_signal(node, INPUT)));
}

NT_TEST(the_input_is_plotted_in_volts_once_the_node_is_started)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtNode *node = connect_to(rig, "ax031701");
    NtSignal *signal = nt_node_find_signal(node, INPUT);

    ck_assert_str_eq(nt_datasheet_get_name(nt_node_get_datasheet(node)), "ax031701");
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NOT_STARTED);
    ck_assert(nt_session_send_nmt(rig->session, 127, NT_NMT_START, NULL));
    nt_rig_run_ms(rig, 5000);

    g_autofree char *text = nt_signal_format_value(signal, 2513);
    ck_assert_str_eq(text, "2.513 V");
    ck_assert(!nt_signal_get_assumed(signal));
    ck_assert_double_eq_tol(count_samples(node), 50, 2);
    ck_assert_double_eq_tol(nt_node_get_pdo(node, 0)->rate_hz, 10, 0.2);
    ck_assert(nt_node_get_state(node) == NT_NMT_OPERATIONAL && nt_node_is_state_inferred(node));
    ck_assert_uint_eq(nt_monitor_get_counters(rig->monitor)->short_pdos, 0);
}

NT_TEST(a_change_of_sensor_type_changes_the_unit)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtNode *node = connect_to(rig, "ax031701");

    write_number(rig, NT_ADDRESS(0x6110, 1), NT_UNSIGNED16, 50);
    nt_rig_run_ms(rig, 1000);
    g_autofree char *text = nt_signal_format_value(nt_node_find_signal(node, INPUT), 4000);
    ck_assert_str_eq(text, "4.000 mA");
}

NT_TEST(a_fault_comes_and_goes)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtNode *node = connect_to(rig, "ax031701");
    guint n_entries;

    nt_session_send_nmt(rig->session, 127, NT_NMT_START, NULL);
    ck_assert(nt_sim_device_set_fault(get_device(), "open-wire", TRUE));
    nt_rig_run_ms(rig, 4000);
    ck_assert_uint_eq(nt_monitor_get_n_faults(rig->monitor), 1);
    nt_node_get_error_history(node, &n_entries);
    ck_assert_uint_eq(n_entries, 1);

    nt_sim_device_set_fault(get_device(), "open-wire", FALSE);
    nt_rig_run_ms(rig, 4000);
    ck_assert_uint_eq(nt_monitor_get_n_faults(rig->monitor), 0);
    ck_assert_int_eq(nt_test_last_event(rig->monitor, NT_EVENT_EMCY)->fault, NT_FAULT_CLEARED);
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_LOST), 0);
}

NT_TEST(a_power_cut_is_a_loss_and_then_a_boot_up_of_the_same_device)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtNode *node = connect_to(rig, "ax031701");

    nt_session_send_nmt(rig->session, 127, NT_NMT_START, NULL);
    nt_rig_run_ms(rig, 1000);
    nt_sim_device_set_powered(get_device(), FALSE);
    nt_rig_run_ms(rig, 2000);
    ck_assert(nt_node_is_lost(node));

    guint64 n_samples = count_samples(node);
    nt_sim_device_set_powered(get_device(), TRUE);
    nt_rig_run_ms(rig, 5000);
    ck_assert(!nt_node_is_lost(node) && !nt_node_get_pdo(node, 0)->assumed);
    ck_assert_uint_eq(count_samples(node), n_samples);
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_BOOT_UP), 2);
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_REPLACED), 0);
}

NT_TEST(guarding_confirms_the_state_and_notices_a_loss)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtNode *node = connect_to(rig, "ax031701");

    ck_assert(nt_session_set_guard_period(rig->session, 127, 100, NULL));
    nt_rig_run_ms(rig, 1000);
    ck_assert(!nt_node_is_state_inferred(node));
    ck_assert(nt_session_set_guard_period(rig->session, 0, 0, NULL));
    nt_rig_run_ms(rig, 5000);
    ck_assert(!nt_node_is_lost(node));

    nt_session_set_guard_period(rig->session, 127, 100, NULL);
    nt_rig_run_ms(rig, 1000);
    nt_sim_device_set_powered(get_device(), FALSE);
    nt_rig_run_ms(rig, 1000);
    ck_assert(nt_node_is_lost(node));
    ck_assert_uint_eq(nt_test_count_events(rig->monitor, NT_EVENT_MALFORMED), 0);
}

NT_CORPUS_TEST(a_vendors_device_that_the_library_lacks_is_plotted_from_its_own_mapping)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    NtNode *node = connect_to(
        rig, nt_test_corpus_path("eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"));

    nt_session_send_nmt(rig->session, 127, NT_NMT_START, NULL);
    nt_rig_run_ms(rig, 2000);
    ck_assert_ptr_null(nt_node_get_datasheet(node));
    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
    ck_assert_uint_gt(count_samples(node), 0);
}
