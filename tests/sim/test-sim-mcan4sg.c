/* The simulated µCAN.4.sg-BOX against the worked examples of its manual. Where the manual's frame
 * breaks CiA 301, the comment says what it prints. */
#include "sim/rig.h"

#define FIELD(channel) NT_ADDRESS(0x9100, channel)
#define PROCESS(channel) NT_ADDRESS(0x9130, channel)
#define STATUS(channel) NT_ADDRESS(0x6150, channel)

/* Each of these first lets the module's 10 ms pass. */

static const char *ask(NtSimRig *rig, const char *request)
{
    nt_sim_rig_wait(rig, 10);
    return nt_sim_rig_send(rig, request);
}

static gint64 get(NtSimRig *rig, NtAddress address)
{
    nt_sim_rig_wait(rig, 10);
    return nt_sim_rig_read(rig, address);
}

static guint32 try_put(NtSimRig *rig, NtAddress address, gint64 number)
{
    nt_sim_rig_wait(rig, 10);
    return nt_sim_rig_try_write(rig, address, number);
}

#define put(rig, address, number) ck_assert_uint_eq(try_put(rig, address, number), 0)

static void apply_mv(NtSimRig *rig, guint channel, double millivolts)
{
    nt_sim_rig_drive(rig, channel - 1, (millivolts + 62.5) / 125);
}

static NtSimRig *start(const char *device)
{
    NtSimRig *rig = nt_sim_rig_new(device);

    nt_sim_rig_drive_all(rig, 0.5);
    nt_sim_rig_wait(rig, 10);
    return rig;
}

static const struct {
    const char *request;
    const char *reply;
} examples[] = {
    {"602#40.0010.00.00000000", "582#43.0010.00.94010200"},
    {"602#40.0110.00.00000000", "582#4B.0110.00.00000000"},
    {"602#40.0210.00.00000000", "582#43.0210.00.00000000"},
    {"602#40.0310.03.00000000", "582#43.0310.03.00000000"},
    {"602#23.1010.01.73617665", "582#60.1010.01.00000000"},
    {"602#23.1110.01.6C6F6164", "582#60.1110.01.00000000"},
    /* The reply is printed with 581h. */
    {"602#40.1061.01.00000000", "582#4B.1061.01.46000000"},
    {"602#2F.1261.03.00000000", "582#60.1261.03.00000000"},
    /* These two replies are printed with the request's command byte. */
    {"602#40.3161.03.00000000", "582#43.3161.03.000026FD"},
    {"602#40.3261.03.00000000", "582#4B.3261.03.05000000"},
    {"602#2B.A161.03.05000000", "582#60.A161.03.00000000"},
    /* Table 7, and the limits of the filter constant. */
    {"602#E0.0010.00.00000000", "582#80.0010.00.01000405"},
    {"602#A4.0810.00.7F000000", "582#80.0810.00.01000405"},
    {"602#40.8053.01.00000000", "582#80.8053.01.01000106"},
    {"602#23.001A.01.20010091", "582#80.001A.01.02000106"},
    {"602#40.0020.00.00000000", "582#80.0020.00.00000206"},
    {"602#40.001A.03.00000000", "582#80.001A.03.11000906"},
    {"602#2F.A161.03.33000000", "582#80.A161.03.31000906"},
    {"602#40.001A.00.00000000", "582#4B.001A.00.04000000"},
    {"602#40.1020.00.00000000", "582#4B.1020.00.08000000"},
};

NT_TEST_EACH(a_request_gets_the_manuals_reply, examples)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    nt_assert_frames(ask(rig, examples[_i].request), examples[_i].reply);
}

NT_TEST(readings_status_and_filter_are_answered_as_in_the_manual)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    nt_sim_rig_poke(rig, FIELD(3), 0xA11);
    nt_assert_frames(ask(rig, "602#40.0091.03.00000000"), "582#43.0091.03.110A0000");
    nt_sim_rig_poke(rig, PROCESS(3), 837);
    nt_assert_frames(ask(rig, "602#40.3091.03.00000000"), "582#43.3091.03.45030000");
    apply_mv(rig, 3, 61);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "082#3050.05.0000010000");
    nt_assert_frames(ask(rig, "602#40.5061.03.00000000"), "582#4B.5061.03.03000000");
    put(rig, NT_ADDRESS(0x61A0, 3), 1);
    nt_assert_frames(ask(rig, "602#40.A061.03.00000000"), "582#4B.A061.03.01000000");
}

NT_TEST(a_request_sooner_than_10_ms_after_the_last_is_dropped)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    nt_assert_frames(ask(rig, "602#2F.A161.01.05000000"), "582#60.A161.01.00000000");
    nt_sim_rig_wait(rig, 9);
    nt_assert_frames(nt_sim_rig_send(rig, "602#2F.A161.01.07000000"), "");
    nt_assert_frames(nt_sim_rig_wait(rig, 1), "");
    nt_assert_frames(nt_sim_rig_send(rig, "602#40.A161.01.00000000"), "582#4B.A161.01.05000000");
}

static const struct {
    double millivolts;
    guint32 field;
    guint32 process;
} table_28[] = {{-50, 0xFF9C0000, 0xFFB3B4C0}, {0, 0, 0}, {50, 0x00640000, 0x004C4B40}};

NT_TEST_EACH(unscaled_values_are_those_of_table_28, table_28)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    apply_mv(rig, 1, table_28[_i].millivolts);
    ck_assert_uint_eq((guint32)get(rig, FIELD(1)), table_28[_i].field);
    ck_assert_uint_eq((guint32)get(rig, PROCESS(1)), table_28[_i].process);
}

NT_TEST(pdos_come_once_at_the_start_and_then_with_each_sync)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");
    const char *zeros = "182#0000000000000000 282#0000000000000000 382#0000000000000000 "
                        "482#0000000000000000";

    nt_assert_frames(nt_sim_rig_send(rig, "000#8102"), "702#00");
    nt_assert_frames(nt_sim_rig_send(rig, "080#"), "");
    nt_assert_frames(nt_sim_rig_send(rig, "000#0100"), zeros);
    nt_assert_frames(nt_sim_rig_wait(rig, 5000), "");
    nt_assert_frames(nt_sim_rig_send(rig, "080#"), zeros);
    put(rig, NT_ADDRESS(0x1800, 2), 0);
    nt_assert_frames(nt_sim_rig_send(rig, "080#"), zeros);
    nt_assert_frames(nt_sim_rig_send(rig, "000#8002 080# 000#0202 080#"), "");
}

NT_TEST(pdos_carry_process_and_field_values_in_either_byte_order)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@1");

    apply_mv(rig, 1, 50);
    apply_mv(rig, 4, -50);
    nt_assert_frames(ask(rig, "000#0101"), "181#404B4C00.00000000 281#00000000.C0B4B3FF "
                                           "381#00006400.00000000 481#00000000.00009CFF");
    put(rig, NT_ADDRESS(0x2E00, 0), 1);
    nt_assert_frames(ask(rig, "080#"), "181#004C4B40.00000000 281#00000000.FFB3B4C0 "
                                       "381#00640000.00000000 481#00000000.FF9C0000");
    ck_assert_int_eq(get(rig, PROCESS(1)), 5000000);
}

static const guint tpdos[] = {0, 1, 2, 3};

/* Printed as 04000330h, and with sub-index 0 in the reply. */
NT_TEST_EACH(the_identifier_of_a_running_pdo_can_be_changed, tpdos)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@1");
    g_autofree char *request = g_strdup_printf("601#22.%02X18.01.30030040", tpdos[_i]);
    g_autofree char *reply = g_strdup_printf("581#60.%02X18.01.00000000", tpdos[_i]);

    nt_sim_rig_send(rig, "000#0101");
    nt_assert_frames(ask(rig, request), reply);
    nt_assert_contains(ask(rig, "080#"), "330#0000000000000000");
    put(rig, NT_ADDRESS(0x1800 + tpdos[_i], 1), 0x601FF000);
    nt_assert_contains(ask(rig, "080#"), "001FF000#0000000000000000");
}

/* Both requests are printed without their sub-index. */
NT_TEST(sync_identifier_and_heartbeat_are_set_as_in_the_manual)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@1");

    nt_sim_rig_send(rig, "000#0101");
    nt_assert_frames(ask(rig, "601#22.0510.00.0A000000"), "581#60.0510.00.00000000");
    nt_assert_frames(ask(rig, "080#"), "");
    nt_assert_contains(ask(rig, "00A#"), "181#");

    nt_assert_frames(ask(rig, "601#22.1710.00.E8030000"), "581#60.1710.00.00000000 701#05");
    nt_sim_rig_wait(rig, 500);
    nt_assert_frames(nt_sim_rig_wait(rig, 2000), "701#05 701#05");
}

static guint count_frames(const char *heard)
{
    g_auto(GStrv) frames = g_strsplit(heard, " ", -1);
    return g_strv_length(frames);
}

NT_TEST(the_event_timer_counts_in_steps_of_5_ms_and_the_makers_event_is_a_sample)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@1");

    ck_assert_uint_eq(try_put(rig, NT_ADDRESS(0x1800, 5), 4), 0x06090030);
    put(rig, NT_ADDRESS(0x1800, 2), 255);
    put(rig, NT_ADDRESS(0x1800, 5), 17);
    nt_sim_rig_send(rig, "000#0101");
    ck_assert_uint_eq(count_frames(nt_sim_rig_wait(rig, 1000)), 50);

    put(rig, NT_ADDRESS(0x1800, 5), 0);
    put(rig, NT_ADDRESS(0x1800, 2), 254);
    nt_sim_rig_wait(rig, 10);
    ck_assert_uint_eq(count_frames(nt_sim_rig_wait(rig, 1000)), 200);
}

NT_TEST(an_overload_sets_the_status_and_only_a_sensor_fault_voids_the_reading)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    apply_mv(rig, 1, -57);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "");
    ck_assert_int_eq(get(rig, STATUS(1)), 0x04);
    ck_assert_int_eq(get(rig, PROCESS(1)), -5700000);

    apply_mv(rig, 1, -61);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "082#3050.05.0100000000");
    ck_assert_int_eq(get(rig, STATUS(1)), 0x05);
    ck_assert_int_eq(get(rig, PROCESS(1)), 34952);

    apply_mv(rig, 1, -59);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "082#0000.00.0000000000");
}

/* The example has the code's bytes swapped, and an error register that table 9 does not list. */
NT_TEST(a_sensor_fault_names_its_channels_until_they_are_switched_off)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    ck_assert(nt_sim_device_set_fault(rig->device, "open-wire", TRUE));
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "082#3050.05.0001010000");
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x1003, 1)), 0x01005030);

    nt_assert_contains(ask(rig, "602#2F.1261.03.00000000"), "082#3050050001000000");
    ck_assert_int_eq(get(rig, PROCESS(3)), 0);
    ck_assert_int_eq(get(rig, STATUS(3)), 0);
    put(rig, NT_ADDRESS(0x6112, 2), 0);
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x1001, 0)), 0);
}

NT_TEST(the_other_faults_show_in_the_status_registers_and_statistics)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    nt_sim_device_set_fault(rig->device, "over-range", TRUE);
    ck_assert_int_eq(get(rig, STATUS(1)), 0x02);
    nt_sim_device_set_fault(rig->device, "converter", TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "082#3050.05.0000010100");
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x1002, 0)), 0x0200);
    nt_sim_device_set_fault(rig->device, "can-errors", TRUE);
    nt_assert_frames(nt_sim_rig_wait(rig, 100), "082#2081.15.5000000000");

    /* Three requests; and the boot-up, three replies and two emergencies. */
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x2E22, 1)), 3);
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x2E22, 2)), 6);
    ck_assert_int_gt(get(rig, NT_ADDRESS(0x2E22, 3)), 0);
}

NT_TEST(a_lost_heartbeat_is_reported_without_the_node)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    put(rig, NT_ADDRESS(0x1016, 1), 0x00090064);
    nt_sim_rig_send(rig, "709#05");
    nt_assert_frames(nt_sim_rig_wait(rig, 200), "082#3081.11.0000000000");
}

NT_TEST(the_moving_average_takes_a_share_of_each_sample)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    put(rig, NT_ADDRESS(0x61A1, 1), 2);
    put(rig, NT_ADDRESS(0x61A0, 1), 1);
    get(rig, PROCESS(1));
    apply_mv(rig, 1, 40);
    /* Two samples in 10 ms: 20 mV, then 30 mV. */
    ck_assert_int_eq(get(rig, PROCESS(1)), 3000000);
}

NT_TEST(the_manuals_calibration_gives_0_to_100_kn)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@1");

    apply_mv(rig, 1, 0.5);
    nt_assert_frames(ask(rig, "601#22.8053.01.00000000"), "581#60.8053.01.00000000");
    ck_assert_uint_eq(try_put(rig, NT_ADDRESS(0x5381, 1), 1000), 0x08000022);
    apply_mv(rig, 1, 8.5);
    nt_assert_frames(ask(rig, "601#22.8153.01.E8030000"), "581#60.8153.01.00000000");
    ck_assert_int_eq(get(rig, PROCESS(1)), 1000);

    apply_mv(rig, 1, 2.5);
    ck_assert_int_eq(get(rig, PROCESS(1)), 250);
    /* The unscaled process value is now sent as the field value. */
    ck_assert_int_eq(get(rig, FIELD(1)), 250000);

    nt_sim_rig_send(rig, "000#8101");
    ck_assert_int_eq(get(rig, PROCESS(1)), 250000);
}

static gboolean answers_lss(const char *bus_name)
{
    g_autoptr(NtSimNetwork) network = nt_sim_network_new(bus_name, NULL);
    g_autoptr(NtBus) bus = nt_sim_network_open_bus(network, NT_CLOCK_VIRTUAL);
    gint64 end_us = nt_bus_now(bus) + G_TIME_SPAN_SECOND;
    NtFrame configure = {.id = 0x7E5, .length = 8, .data = {0x04, 0x01}};
    NtFrame inquire = {.id = 0x7E5, .length = 8, .data = {0x5A}};
    NtFrame frame;

    nt_bus_receive(bus, &frame, 1, nt_bus_now(bus) + 10 * G_TIME_SPAN_MILLISECOND);
    nt_bus_send(bus, &configure, NULL);
    nt_bus_send(bus, &inquire, NULL);
    while (nt_bus_now(bus) < end_us) {
        if (nt_bus_receive(bus, &frame, 1, end_us) == 1 && frame.id == 0x7E4)
            return TRUE;
    }
    return FALSE;
}

NT_TEST(lss_is_answered_only_without_a_node_id_from_the_switches)
{
    ck_assert(!answers_lss("sim:mcan4sg@2"));
    ck_assert(answers_lss("sim:mcan4sg@255"));
}

NT_TEST(customer_data_saves_itself)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    put(rig, NT_ADDRESS(0x2010, 8), 0x1234);
    put(rig, NT_ADDRESS(0x61A1, 1), 9);
    nt_sim_rig_send(rig, "000#8102");
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x2010, 8)), 0x1234);
    ck_assert_int_eq(get(rig, NT_ADDRESS(0x61A1, 1)), 1);
}

NT_TEST(it_can_start_itself_or_all_nodes_and_boot_in_silence)
{
    g_autoptr(NtSimRig) rig = start("mcan4sg@2");

    ck_assert_uint_eq(try_put(rig, NT_ADDRESS(0x1F80, 0), 4), 0x06090030);
    put(rig, NT_ADDRESS(0x1F80, 0), 2);
    put(rig, NT_ADDRESS(0x1010, 1), 0x65766173);
    nt_assert_contains(ask(rig, "000#8102"), "000#0100");

    put(rig, NT_ADDRESS(0x1F80, 0), 8);
    put(rig, NT_ADDRESS(0x2E10, 0), 1);
    put(rig, NT_ADDRESS(0x1010, 1), 0x65766173);
    nt_assert_frames(ask(rig, "000#8102"), "182#0000000000000000 282#0000000000000000 "
                                           "382#0000000000000000 482#0000000000000000");
}
