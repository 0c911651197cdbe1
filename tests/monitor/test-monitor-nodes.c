/* How nodes appear, what state they are in, and when they are lost or replaced. */
#include "core/base/input-limits.h"
#include "monitor/traffic.h"
#include "support/test.h"

static NtMonitor *monitor;

static NtNode *start_with_gauge(void)
{
    monitor = nt_test_monitor_new();
    return nt_test_assign(monitor, 5, "gauge");
}

static NtNode *identify(guint32 vendor, guint32 product, guint32 serial)
{
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1018, 1), 4, vendor);
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1018, 2), 4, product);
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1018, 4), 4, serial);
    return nt_monitor_find_node(monitor, 5);
}

static void set_link(NtBusStatus status)
{
    nt_monitor_set_bus_status(monitor, &status, nt_monitor_get_now_us(monitor));
    nt_test_pass_ms(monitor, 0);
}

static void assert_state(NtNode *node, NtNmtState state, gboolean inferred)
{
    ck_assert_int_eq(nt_node_get_state(node), state);
    ck_assert_int_eq(nt_node_is_state_inferred(node), inferred);
}

NT_TEST(nodes_appear_by_id_from_heartbeats_boot_ups_emcy_and_answers)
{
    static const guint8 ids[] = {2, 9, 64, 127};

    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, "77F#05 702#00 0C0#0010010000000000");
    nt_test_feed_refusal(monitor, 9, NT_ADDRESS(0x1000, 0), NT_SDO_ABORT_NO_OBJECT);

    GListModel *nodes = nt_monitor_get_nodes(monitor);
    ck_assert_uint_eq(g_list_model_get_n_items(nodes), G_N_ELEMENTS(ids));
    for (guint i = 0; i < G_N_ELEMENTS(ids); i++) {
        g_autoptr(NtNode) node = g_list_model_get_item(nodes, i);
        ck_assert_uint_eq(nt_node_get_id(node), ids[i]);
        ck_assert(nt_node_was_heard(node));
    }
}

NT_TEST(feeding_announces_nothing_and_advancing_once)
{
    NtNode *node = start_with_gauge();
    NtFrame frames[] = {nt_test_frame("705#7F"), nt_test_frame("705#05"), nt_test_frame("706#05")};
    guint n_emissions = 0;

    nt_test_count_emissions(node, "changed", &n_emissions);
    nt_monitor_feed(monitor, frames, G_N_ELEMENTS(frames));
    ck_assert_uint_eq(n_emissions, 0);
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(monitor)), 1);
    ck_assert_uint_eq(g_list_model_get_n_items(G_LIST_MODEL(nt_monitor_get_events(monitor))), 0);
    nt_test_pass_ms(monitor, 1000);
    ck_assert_uint_eq(n_emissions, 1);
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(monitor)), 2);
}

NT_TEST(requests_prove_no_node)
{
    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, "701#R 601#4000100000000000 601#8000100000000405 000#0101");
    ck_assert_ptr_null(nt_monitor_find_node(monitor, 1));
}

NT_TEST(the_toggle_bit_is_masked_and_an_empty_heartbeat_is_flagged)
{
    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, "701#FF 701# 702#");

    assert_state(nt_monitor_find_node(monitor, 1), NT_NMT_PRE_OPERATIONAL, FALSE);
    ck_assert_ptr_null(nt_monitor_find_node(monitor, 2));
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->malformed_frames, 2);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_MALFORMED), 2);
}

NT_TEST(without_a_heartbeat_the_state_is_inferred)
{
    NtNode *node = start_with_gauge();

    assert_state(node, NT_NMT_UNKNOWN, FALSE);
    nt_test_feed(monitor, "185#01000000");
    assert_state(node, NT_NMT_OPERATIONAL, TRUE);
    ck_assert_int_eq(nt_node_get_run_led(node).pattern, NT_LED_ON);

    /* The PDO was on its way when the command came. */
    nt_test_feed(monitor, ">000#0205 185#02000000");
    assert_state(node, NT_NMT_STOPPED, TRUE);
    ck_assert_int_eq(nt_node_get_run_led(node).pattern, NT_LED_SINGLE_FLASH);
    nt_test_pass_ms(monitor, 5000);
    ck_assert(!nt_node_is_lost(node));

    nt_test_feed(monitor, "705#00");
    assert_state(node, NT_NMT_PRE_OPERATIONAL, TRUE);
    ck_assert_int_eq(nt_node_get_run_led(node).pattern, NT_LED_BLINKING);
    nt_test_feed(monitor, "000#0100");
    assert_state(node, NT_NMT_OPERATIONAL, TRUE);
    nt_test_feed(monitor, "705#05");
    assert_state(node, NT_NMT_OPERATIONAL, FALSE);
}

NT_TEST(a_node_whose_heartbeat_stops_is_lost_and_its_signals_have_a_gap)
{
    NtNode *node = start_with_gauge();

    nt_test_repeat(monitor, "705#05 185#01000000", 3, 100);
    ck_assert_uint_eq(nt_node_get_heartbeat_ms(node), 100);
    nt_test_pass_ms(monitor, 100);
    ck_assert(!nt_node_is_lost(node));
    nt_test_pass_ms(monitor, 100);
    ck_assert(nt_node_is_lost(node));
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_ABSENT);
    ck_assert_uint_eq(nt_test_last_event(monitor, NT_EVENT_LOST)->detail, NT_LOSS_HEARTBEAT);

    nt_test_feed(monitor, "705#05 185#02000000");
    ck_assert(!nt_node_is_lost(node));
    ck_assert_int_eq(nt_node_get_last_seen_us(node), nt_monitor_get_now_us(monitor));
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_RETURNED), 1);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 1 1 gap 2");
}

NT_TEST(a_loss_inside_one_long_batch_is_found_with_its_time)
{
    NtNode *node = start_with_gauge();
    NtFrame frame = nt_test_frame("705#05");

    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1017, 0), 2, 1000);
    gint64 start_us = nt_monitor_get_now_us(monitor);
    frame.time_us = start_us + 60 * G_TIME_SPAN_SECOND;
    nt_monitor_feed(monitor, &frame, 1);
    ck_assert_int_eq(nt_test_last_event(monitor, NT_EVENT_LOST)->time_us,
                     start_us + 2500 * NT_TEST_MS);
    ck_assert(!nt_node_is_lost(node));
}

NT_TEST(a_recording_whose_time_jumps_back_loses_no_node)
{
    NtFrame frame = nt_test_frame("705#05");

    start_with_gauge();
    nt_test_repeat(monitor, "705#05", 3, 100);
    for (guint i = 0; i < 5; i++) {
        frame.time_us += 100 * NT_TEST_MS;
        nt_monitor_feed(monitor, &frame, 1);
    }
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_LOST), 0);
}

NT_TEST(switching_the_heartbeat_off_or_resetting_is_no_loss)
{
    NtNode *node = start_with_gauge();

    nt_test_repeat(monitor, "705#7F", 3, 100);
    nt_test_feed(monitor, ">000#8105");
    nt_test_pass_ms(monitor, 1500);
    nt_test_feed(monitor, "705#00");
    nt_test_repeat(monitor, "705#7F", 3, 100);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1017, 0), 2, 0);
    nt_test_pass_ms(monitor, 10000);
    ck_assert_uint_eq(nt_node_get_heartbeat_ms(node), 0);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_LOST), 0);
}

NT_TEST(a_node_without_heartbeat_is_lost_when_its_timed_pdos_stop)
{
    NtNode *node = start_with_gauge();

    nt_test_repeat(monitor, "185#01000000", 3, 100);
    nt_test_pass_ms(monitor, 1500);
    ck_assert(nt_node_is_lost(node));
    ck_assert_uint_eq(nt_test_last_event(monitor, NT_EVENT_LOST)->detail, NT_LOSS_PDO);
    nt_test_feed(monitor, "185#02000000");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 1 1 gap 2");
}

NT_TEST(a_pause_in_event_driven_pdos_is_no_loss)
{
    NtNode *node = start_with_gauge();

    nt_test_repeat(monitor, "285#01", 10, 100);
    nt_test_pass_ms(monitor, 60000);
    ck_assert(!nt_node_is_lost(node));
}

NT_TEST(synchronous_pdos_may_stop_only_when_sync_does)
{
    NtNode *node = start_with_gauge();

    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1800, 2), 1, 1);
    nt_test_repeat(monitor, "080# 185#01000000", 5, 100);
    nt_test_pass_ms(monitor, 10000);
    ck_assert(!nt_node_is_lost(node));
    nt_test_repeat(monitor, "080# 185#01000000", 5, 100);
    nt_test_repeat(monitor, "080#", 15, 100);
    ck_assert(nt_node_is_lost(node));
}

NT_TEST(a_lost_link_leaves_a_gap_and_blames_no_node)
{
    NtNode *node = start_with_gauge();

    nt_test_repeat(monitor, "705#05 185#01000000", 3, 100);
    set_link((NtBusStatus){.state = NT_BUS_GONE});
    nt_test_pass_ms(monitor, 10000);
    assert_state(node, NT_NMT_UNKNOWN, FALSE);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_ABSENT);
    set_link((NtBusStatus){.state = NT_BUS_ACTIVE});
    nt_test_pass_ms(monitor, 90);
    nt_test_feed(monitor, "705#05 185#02000000");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 1 1 gap 2");
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_LINK), 2);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_LOST), 0);
}

NT_TEST(lost_frames_are_counted_and_leave_a_gap)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, "185#01000000");
    set_link((NtBusStatus){.dropped = 30});
    set_link((NtBusStatus){.dropped = 42});
    nt_test_feed(monitor, "185#02000000");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 gap 2");
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->lost_frames, 42);
    ck_assert_uint_eq(nt_test_last_event(monitor, NT_EVENT_FRAMES_LOST)->count, 42);
}

NT_TEST(the_identity_chooses_the_datasheet_unless_the_user_has)
{
    monitor = nt_test_monitor_new();
    NtNode *node = identify(NT_GAUGE_VENDOR, NT_GAUGE_PRODUCT, 1);

    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert(!nt_node_has_assigned_datasheet(node));
    nt_test_assign(monitor, 5, "ax031701");
    ck_assert_str_eq(nt_datasheet_get_name(nt_node_get_datasheet(node)), "ax031701");
    ck_assert(nt_node_has_assigned_datasheet(node));
    nt_monitor_assign_datasheet(monitor, 5, NULL);
    ck_assert_str_eq(nt_datasheet_get_name(nt_node_get_datasheet(node)), "gauge");
}

NT_TEST(a_name_is_made_safe_to_show)
{
    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, "605#4008100000000000 585#4108100007000000 "
                          "605#6000000000000000 585#01411B5B42004344");
    ck_assert_str_eq(nt_node_get_name(nt_monitor_find_node(monitor, 5)), "A\uFFFD[B");
}

NT_TEST(a_value_takes_the_width_and_sign_of_a_datasheet_that_comes_later)
{
    monitor = nt_test_monitor_new();
    nt_test_feed_read(monitor, 5, NT_GAUGE_SETPOINT, 4, 0xAAAAFFFE);
    NtNode *node = nt_test_assign(monitor, 5, "gauge");

    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_GAUGE_SETPOINT)), -2);
    ck_assert_uint_eq(nt_node_make_request(node, NT_GAUGE_SETPOINT).size, 2);
}

NT_TEST(a_command_or_a_write_that_timed_out_leaves_no_value)
{
    NtNode *node = start_with_gauge();

    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1010, 1), 4, 0x65766173);
    ck_assert_ptr_null(nt_node_get_value(node, NT_ADDRESS(0x1010, 1)));
    nt_test_feed_read(monitor, 5, NT_GAUGE_SETPOINT, 2, 1);
    nt_test_feed(monitor, ">605#2B03200002000000 >605#8003200000000405");
    ck_assert_ptr_null(nt_node_get_value(node, NT_GAUGE_SETPOINT));
}

NT_TEST(a_boot_up_forgets_values_and_faults_but_not_the_device)
{
    guint n_reboots = 0;

    monitor = nt_test_monitor_new();
    NtNode *node = identify(NT_GAUGE_VENDOR, NT_GAUGE_PRODUCT, 1);
    nt_test_count_emissions(node, "rebooted", &n_reboots);
    nt_test_feed_read(monitor, 5, NT_GAUGE_DECIMALS, 1, 3);
    nt_test_feed(monitor, "185#01000000 085#3050010100000000 705#00");

    ck_assert_uint_eq(n_reboots, 1);
    ck_assert_ptr_null(nt_node_get_value(node, NT_GAUGE_DECIMALS));
    ck_assert_ptr_null(nt_node_get_value(node, NT_GAUGE_PRESSURE));
    ck_assert_uint_eq(nt_monitor_get_n_faults(monitor), 0);
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 gap");
    ck_assert_int_eq(nt_signal_get_quantity(nt_node_find_signal(node, NT_GAUGE_PRESSURE))->decimals,
                     3);
}

NT_TEST(another_serial_number_is_another_device_of_the_same_kind)
{
    guint n_replacements = 0;

    monitor = nt_test_monitor_new();
    NtNode *node = identify(NT_GAUGE_VENDOR, NT_GAUGE_PRODUCT, 1);
    nt_test_count_emissions(node, "replaced", &n_replacements);
    nt_test_feed(monitor, "185#01000000 705#00");
    identify(NT_GAUGE_VENDOR, NT_GAUGE_PRODUCT, 1);
    ck_assert_uint_eq(n_replacements, 0);

    nt_test_feed(monitor, "705#00");
    identify(NT_GAUGE_VENDOR, NT_GAUGE_PRODUCT, 2);
    ck_assert_uint_eq(n_replacements, 1);
    ck_assert_uint_eq(nt_node_get_identity(node)->serial, 2);
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "");
    ck_assert_uint_eq(g_list_model_get_n_items(nt_node_get_signals(node)), 4);
}

NT_TEST(nothing_of_the_old_device_decodes_a_different_one)
{
    monitor = nt_test_monitor_new();
    NtNode *node = identify(NT_GAUGE_VENDOR, NT_GAUGE_PRODUCT, 1);
    nt_test_feed(monitor, "185#01000000 085#3050010100000000");
    identify(0x999, 1, 1);
    nt_test_feed(monitor, "185#01000000");

    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_REPLACED), 1);
    ck_assert_ptr_null(nt_node_get_datasheet(node));
    ck_assert_uint_eq(nt_node_get_n_pdos(node), 0);
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_signals(monitor)), 0);

    g_autofree char *title = nt_event_dup_title(nt_test_last_event(monitor, NT_EVENT_EMCY));
    ck_assert_str_eq(title, "Sensor fault, channel 1");
}

NT_TEST(another_master_is_noticed_and_forgotten_when_it_falls_silent)
{
    NtNode *node = start_with_gauge();

    nt_test_feed_read(monitor, 5, NT_GAUGE_DECIMALS, 1, 3);
    ck_assert(!nt_node_has_other_master(node));
    nt_test_repeat(monitor, "605#4001200000000000 585#4F01200001000000", 30, 1000);
    ck_assert(nt_node_has_other_master(node));
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_OTHER_MASTER), 1);
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_GAUGE_DECIMALS)), 1);
    nt_test_pass_ms(monitor, NT_OTHER_MASTER_HOLD_S * 1000);
    ck_assert(!nt_node_has_other_master(node));
}

NT_TEST(a_silent_node_says_why)
{
    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, "705#00");
    NtNode *node = nt_monitor_find_node(monitor, 5);

    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_UNKNOWN_MAPPING);
    nt_test_assign(monitor, 5, "gauge");
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NOT_STARTED);
    nt_test_feed(monitor, ">000#0105");
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NONE);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1800, 2), 1, 1);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_WAITS_FOR_SYNC);
    nt_test_feed(monitor, ">080#");
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NONE);
    nt_test_pass_ms(monitor, 3000);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_WAITS_FOR_SYNC);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1800, 1), 4, 0x80000185);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_WAITS_FOR_EVENT);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1A01, 0), 1, 0);
    ck_assert_int_eq(nt_node_get_silence(node), NT_SILENCE_NO_TPDO);
    nt_assert_contains(nt_silence_describe(NT_SILENCE_WAITS_FOR_SYNC), "SYNC");
}

NT_TEST(a_node_outlives_its_monitor)
{
    g_autoptr(NtNode) node = g_object_ref(start_with_gauge());

    nt_test_feed(monitor, "185#07000000");
    g_clear_object(&monitor);
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_GAUGE_PRESSURE)), 7);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "7");
    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
}

NT_TEST(the_values_of_one_node_are_bounded)
{
    NtNode *node = start_with_gauge();
    guint n_addresses = NT_LIMIT_NODE_VALUES_SIZE / 100;

    for (guint i = 0; i < n_addresses; i++)
        nt_test_feed_read(monitor, 5, NT_ADDRESS(0x3000, 0) + i, 4, i);
    ck_assert_ptr_nonnull(nt_node_get_value(node, NT_ADDRESS(0x3000, 0) + n_addresses / 2));
    ck_assert_ptr_null(nt_node_get_value(node, NT_ADDRESS(0x3000, 0) + n_addresses - 1));
}

static void describe(const NtFrame *frame, gpointer text)
{
    g_string_truncate(text, 0);
    nt_monitor_describe_frame(monitor, frame, text);
    ck_assert(g_utf8_validate(((GString *)text)->str, -1, NULL));
}

/* Transfers that change what the monitor follows, among frames of every service. */
NT_TEST(random_traffic_is_survived)
{
    static const guint16 indexes[] = {0x1000, 0x1001, 0x1003, 0x1005, 0x1008,
                                      0x1010, 0x1014, 0x1017, 0x1018, 0x1400,
                                      0x1600, 0x1800, 0x1A00, 0x1BFF, 0x2001};
    static const guint32 values[] = {0,          1,          2,          7,          64,
                                     254,        0xABC,      0x185,      0x20000185, 0x80000185,
                                     0x20000110, 0x20040020, 0x20040008, 0x20050040, 0x21000140};
    g_autoptr(GRand) rand = g_rand_new_with_seed(301);
    g_autoptr(GString) text = g_string_new(NULL);

    start_with_gauge();
    nt_monitor_set_frame_func(monitor, describe, text);
    for (guint i = 0; i < 20000; i++) {
        guint8 id = g_rand_int_range(rand, 5, 7);
        NtAddress address = NT_ADDRESS(indexes[g_rand_int(rand) % G_N_ELEMENTS(indexes)],
                                       g_rand_int_range(rand, 0, 4));
        NtFrame frame = {
            .time_us = nt_monitor_get_now_us(monitor) + g_rand_int_range(rand, -9000, 90000),
            .id = 0x80 * g_rand_int_range(rand, 0, 16) + (g_rand_int(rand) % 8 ? id : 0),
            .flags = g_rand_int(rand) % 8 ? 0 : g_rand_int_range(rand, 0, 32),
            .length = g_rand_int_range(rand, 0, 9),
        };

        for (guint byte = 0; byte < frame.length; byte++)
            frame.data[byte] = g_rand_int(rand) % 8 ? g_rand_int(rand) : 0;
        nt_monitor_feed(monitor, &frame, 1);
        if (i % 2 == 0)
            (i % 4 == 0 ? nt_test_feed_read
                        : nt_test_feed_write)(monitor, id, address, g_rand_int_range(rand, 1, 5),
                                              values[g_rand_int(rand) % G_N_ELEMENTS(values)]);
    }
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->frames, 40000);
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(monitor)), 2);
}
