/* The monitor and the command line on the µCAN.4.sg-BOX, by its profile. */
#include "cli/cli-helpers.h"
#include "monitor/rig.h"
#include "sim/network.h"

#define FIELD(channel) NT_ADDRESS(0x9100, channel)
#define PROCESS(channel) NT_ADDRESS(0x9130, channel)

static void assert_shows(NtNode *node, NtAddress address, double raw, const char *expected)
{
    g_autofree char *text = nt_signal_format_value(nt_node_find_signal(node, address), raw);

    ck_assert_str_eq(text, expected);
}

NT_TEST(values_read_in_the_units_of_table_28_and_of_6131h)
{
    g_autoptr(NtMonitor) monitor = nt_test_monitor_new();
    NtNode *node = nt_test_assign(monitor, 2, "mcan4sg");

    nt_test_feed(monitor, "182#404B4C0045030000");
    ck_assert_str_eq(nt_test_samples(node, PROCESS(2)), "837");
    assert_shows(node, PROCESS(1), 5000000, "50.00000 mV");
    /* The manual writes 0.00837 V here, against its own table. */
    assert_shows(node, PROCESS(2), 837, "0.00837 mV");
    assert_shows(node, FIELD(1), 6553600, "50.00000 mV");

    nt_test_feed_write(monitor, 2, NT_ADDRESS(0x6131, 1), 4, 0x03210000);
    nt_test_feed_write(monitor, 2, NT_ADDRESS(0x6132, 1), 1, 1);
    nt_test_feed_write(monitor, 2, NT_ADDRESS(0x6126, 1), 4, 0x3F000000);
    assert_shows(node, PROCESS(1), 1000, "100.0 kN");
    assert_shows(node, FIELD(1), 5000000, "50.00000 mV");
}

NT_TEST(pdos_are_read_big_endian_once_2e00h_says_so)
{
    g_autoptr(NtMonitor) monitor = nt_test_monitor_new();
    NtNode *node = nt_test_assign(monitor, 2, "mcan4sg");
    NtFrame frame = nt_test_frame("182#00000345FFFFFFFE");

    nt_test_feed(monitor, "182#45030000FEFFFFFF");
    nt_test_feed_write(monitor, 2, NT_ADDRESS(0x2E00, 0), 1, 1);
    nt_test_feed(monitor, "182#00000345FFFFFFFE 182#00000346FFFF");

    ck_assert_str_eq(nt_test_samples(node, PROCESS(1)), "837 837 838");
    ck_assert_str_eq(nt_test_samples(node, PROCESS(2)), "-2 -2 gap");
    g_autoptr(GString) line = g_string_new(NULL);
    nt_monitor_describe_frame(monitor, &frame, line);
    nt_assert_contains(line->str, "0.00837 mV");
}

NT_TEST(the_invalid_mark_is_a_gap_during_a_fault_and_a_reading_otherwise)
{
    g_autoptr(NtMonitor) monitor = nt_test_monitor_new();
    NtNode *node = nt_test_assign(monitor, 2, "mcan4sg");

    nt_test_feed_read(monitor, 2, NT_ADDRESS(0x6150, 2), 2, 0);
    nt_test_feed(monitor, "182#0000000088880000");
    nt_test_feed(monitor, "082#3050050001010000 182#0000000088880000");
    ck_assert_str_eq(nt_test_samples(node, PROCESS(2)), "34952 gap");

    nt_test_feed_read(monitor, 2, NT_ADDRESS(0x6150, 2), 2, 3);
    nt_test_feed_read(monitor, 2, NT_ADDRESS(0x6150, 1), 2, 0);
    nt_test_feed(monitor, "182#8888000088880000");
    ck_assert_str_eq(nt_test_samples(node, PROCESS(1)), "0 0 34952");

    nt_test_feed(monitor, "082#0000000000000000 182#0000000088880000");
    ck_assert_str_eq(nt_test_samples(node, PROCESS(2)), "34952 gap 34952");
}

static const struct {
    const char *frame;
    const char *text;
} emergencies[] = {
    /* The manual's example, with the code's bytes in the order of CiA 301. */
    {"082#3050080001010000", "Sensor fault, channels 2 and 3"},
    {"082#3050050000000100", "Sensor fault, channel 4"},
    {"082#3050050000000000", "Sensor fault"},
    {"082#0081112000000000", "CAN warning limit reached, after stuffing errors"},
    {"082#2081115000000000", "CAN error passive, after acknowledgement errors"},
    {"082#5081110000000000", "Another node sends with one of its identifiers"},
};

NT_TEST_EACH(an_emergency_is_named_by_tables_25_to_27, emergencies)
{
    g_autoptr(NtMonitor) monitor = nt_test_monitor_new();

    nt_test_assign(monitor, 2, "mcan4sg");
    nt_test_feed(monitor, emergencies[_i].frame);

    g_autofree char *title = nt_event_dup_title(nt_test_last_event(monitor, NT_EVENT_EMCY));
    ck_assert_str_eq(title, emergencies[_i].text);
}

NT_TEST(a_session_learns_the_module_and_never_plots_its_invalid_mark)
{
    g_autoptr(NtRig) rig = nt_rig_new();
    g_autoptr(NtSimNetwork) network = nt_sim_network_new("sim:mcan4sg@2", NULL);
    NtSimDevice *device = nt_sim_network_get_device(network, 0);
    g_autoptr(NtValue) big_endian = nt_value_new_int(NT_UNSIGNED8, 1);
    g_autoptr(NtValue) reading = nt_value_new_int(NT_INTEGER32, 837);

    nt_sim_network_attach(network, rig->bus);
    nt_sim_device_poke(device, NT_ADDRESS(0x2E00, 0), big_endian);
    nt_sim_device_poke(device, PROCESS(2), reading);
    nt_rig_connect(rig, FALSE);
    nt_rig_run_ms(rig, 3000);

    NtNode *node = nt_monitor_find_node(rig->monitor, 2);
    ck_assert(nt_session_send_nmt(rig->session, 2, NT_NMT_START, NULL));
    nt_rig_run_ms(rig, 3000);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_WAITS_FOR_SYNC);
    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
    ck_assert_uint_eq(nt_node_get_pdo(node, 0)->layout.n_fields, 2);

    for (guint round = 0; round < 4; round++) {
        nt_sim_device_set_fault(device, "open-wire", round < 2);
        nt_rig_run_ms(rig, 10);
        nt_session_send_sync(rig->session, NULL);
        nt_rig_run_ms(rig, 2000);
        ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_ADDRESS(0x6150, 2))),
                         round < 2 ? 3 : 0);
    }
    ck_assert_str_eq(nt_test_samples(node, PROCESS(2)), "837 gap 837 837");
    ck_assert(!nt_signal_get_assumed(nt_node_find_signal(node, PROCESS(2))));
}

NT_TEST(a_full_dump_succeeds_among_busy_neighbours_and_can_be_changed_and_applied)
{
    const char *dump = nt_test_scratch_path("dump.dcf");
    const char *changed = nt_test_scratch_path("changed.dcf");
    g_auto(NtTestRun) dumped = nt_test_run_cli("dump", "2", "--bus=sim:", "-o", dump);

    ck_assert_msg(dumped.status == 0, "%s", dumped.err);
    nt_assert_cli_prints("", "diff", dump, "node:2", "--bus=sim:");
    nt_assert_cli_prints("", "set", dump, "2010:8=7", "6126:1=0.5", "1800:1=0x40000330", "-o",
                         changed);

    g_auto(NtTestRun) applied = nt_test_run_cli("apply", "2", changed, "--bus=sim:");
    ck_assert_msg(applied.status == 0, "%s", applied.err);
    nt_assert_contains(applied.out, "1800:01");
    /* What saves itself goes last. */
    nt_assert_contains(strstr(applied.out, "6126:01"), "2010:08");
}

NT_TEST(factor_and_offset_are_previewed_offline)
{
    const char *scaled = nt_test_scratch_path("scaled.dcf");

    nt_assert_cli_prints("", "check", "mcan4sg");
    nt_assert_cli_prints("", "set", "mcan4sg", "6126:2=0.00125", "6127:2=-62.5", "-o", scaled);

    g_auto(NtTestRun) run =
        nt_test_run_cli("preview", scaled, "--input", "9100:1=6553600", "--input", "9100:2=850000");
    nt_assert_contains(run.out, "9130:01\t5000000\n9130:02\t1000\n");
}
