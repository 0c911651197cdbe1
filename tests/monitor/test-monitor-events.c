/* Faults, and the list of events. */
#include "monitor/traffic.h"
#include "support/test.h"

#define SENSOR_FAULT "085#3050810200000000"
#define VOLTAGE_FAULT "085#2031850000000000"
#define SOME_CLEARED "085#0000050000000000"
#define ALL_CLEARED "085#0000000000000000"

static NtMonitor *monitor;
static GListModel *rows;

static NtNode *start_with_gauge(void)
{
    monitor = nt_test_monitor_new();
    rows = G_LIST_MODEL(nt_monitor_get_events(monitor));
    return nt_test_assign(monitor, 5, "gauge");
}

/* Such as "5030 3120?", where the second is uncertain. */
static void assert_faults(NtNode *node, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);
    guint n_faults;
    const NtFault *faults = nt_node_get_faults(node, &n_faults);

    for (guint i = 0; i < n_faults; i++)
        g_string_append_printf(text, "%04X%s ", faults[i].emcy.code,
                               faults[i].uncertain ? "?" : "");
    ck_assert_str_eq(g_strchomp(text->str), expected);
    ck_assert_uint_eq(nt_monitor_get_n_faults(monitor), n_faults);
}

static void read_history(const guint32 *fields, guint n_fields)
{
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1003, 0), 1, n_fields);
    for (guint i = 0; i < n_fields; i++)
        nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1003, i + 1), 4, fields[i]);
}

static const NtEvent *event_at(guint position)
{
    guint n_events;
    const NtEvent *events = nt_event_log_get_events(NT_EVENT_LOG(rows), &n_events);

    ck_assert_uint_lt(position, n_events);
    return &events[position];
}

NT_TEST(an_emcy_is_put_in_the_devices_own_words)
{
    NtNode *node = start_with_gauge();
    guint8 error_register;

    nt_test_feed(monitor, SENSOR_FAULT);
    g_autofree char *title = nt_event_dup_title(event_at(0));
    g_autofree char *details = nt_event_dup_details(event_at(0));
    ck_assert_str_eq(title, "Sensor fault, channel 2");
    nt_assert_contains(details, "Code 5030h. Error register 81h: Generic, ");
    nt_assert_contains(details, "02 00 00 00 00");
    ck_assert_int_eq(nt_event_get_severity(event_at(0)), NT_EVENT_SEVERITY_ERROR);
    ck_assert(nt_node_get_error_register(node, &error_register));
    ck_assert_uint_eq(error_register, 0x81);
}

NT_TEST(an_emcy_from_before_the_datasheet_gets_its_words_later)
{
    guint n_changes = 0;

    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, SENSOR_FAULT);
    g_autoptr(NtEventRow) row =
        g_list_model_get_item(G_LIST_MODEL(nt_monitor_get_events(monitor)), 0);
    nt_test_count_emissions(row, "changed", &n_changes);
    nt_test_assign(monitor, 5, "gauge");

    g_autofree char *title = nt_event_dup_title(nt_event_row_get_event(row));
    ck_assert_str_eq(title, "Sensor fault, channel 2");
    ck_assert_uint_eq(n_changes, 1);
}

NT_TEST(a_short_emcy_is_decoded_as_far_as_it_goes)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, "085#2031 085#20 086#");
    g_autofree char *details = nt_event_dup_details(event_at(0));
    ck_assert_str_eq(details, "Code 3120h.");
    assert_faults(node, "3120");
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->malformed_frames, 2);
    ck_assert_ptr_null(nt_monitor_find_node(monitor, 6));
}

NT_TEST(a_reset_with_a_clear_register_ends_all_faults_of_that_node_alone)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, SENSOR_FAULT " 085#3050810300000000 " VOLTAGE_FAULT);
    nt_test_feed(monitor, "086#0000000000000000");
    /* The gauge names a channel in its sensor faults, so these are two. */
    assert_faults(node, "5030 5030 3120");
    nt_test_feed(monitor, ALL_CLEARED);
    assert_faults(node, "");
    for (guint i = 0; i < 3; i++) {
        ck_assert_int_eq(event_at(i)->fault, NT_FAULT_CLEARED);
        ck_assert_int_eq(event_at(i)->cleared_us, nt_monitor_get_now_us(monitor));
    }
}

NT_TEST(a_reset_with_bits_left_makes_the_faults_uncertain_until_they_come_again)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, SENSOR_FAULT " " VOLTAGE_FAULT " " SOME_CLEARED);
    assert_faults(node, "5030? 3120?");
    ck_assert_int_eq(event_at(0)->fault, NT_FAULT_UNCERTAIN);
    nt_test_feed(monitor, VOLTAGE_FAULT);
    assert_faults(node, "5030? 3120");
    ck_assert_int_eq(event_at(1)->fault, NT_FAULT_ACTIVE);
}

NT_TEST(a_history_that_drops_a_fault_settles_the_doubt)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, SENSOR_FAULT " " VOLTAGE_FAULT " " SOME_CLEARED);
    read_history((guint32[]){0x3120}, 1);
    assert_faults(node, "3120");
    ck_assert_int_eq(event_at(0)->fault, NT_FAULT_CLEARED);
}

NT_TEST(a_history_that_keeps_every_fault_settles_nothing)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, SENSOR_FAULT " " VOLTAGE_FAULT " " SOME_CLEARED);
    read_history((guint32[]){0x3120, 0x00025030}, 2);
    assert_faults(node, "5030? 3120?");
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1001, 0), 1, 0);
    assert_faults(node, "");
}

NT_TEST_FULL(the_history_shows_an_earlier_fault_only_while_the_register_is_set, 2, NULL)
{
    NtNode *node = start_with_gauge();
    guint n_entries;

    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1001, 0), 1, _i);
    read_history((guint32[]){0x00045030, 0x3120}, 2);
    assert_faults(node, _i == 1 ? "5030?" : "");

    const NtEmcy *history = nt_node_get_error_history(node, &n_entries);
    g_autofree char *title = nt_node_dup_emcy_title(node, &history[0]);
    ck_assert_uint_eq(n_entries, 2);
    ck_assert_str_eq(title, "Sensor fault, channel 4");
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1003, 0), 1, 0);
    nt_node_get_error_history(node, &n_entries);
    ck_assert_uint_eq(n_entries, 0);
}

NT_TEST(a_heartbeat_fault_flashes_the_error_led_twice)
{
    NtNode *node = start_with_gauge();

    nt_test_feed(monitor, "085#3081110000000000");
    ck_assert_int_eq(nt_node_get_error_led(node).pattern, NT_LED_DOUBLE_FLASH);
    nt_test_feed(monitor, ALL_CLEARED);
    ck_assert_int_eq(nt_node_get_error_led(node).pattern, NT_LED_OFF);
}

NT_TEST(emcy_is_routed_by_object_1014h)
{
    NtNode *node = start_with_gauge();

    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1014, 0), 4, 0x0A0);
    nt_test_feed(monitor, "0A0#2031");
    assert_faults(node, "3120");
    ck_assert_ptr_null(nt_monitor_find_node(monitor, 0x20));
}

NT_TEST(a_storm_is_one_event_with_a_count)
{
    start_with_gauge();
    nt_test_repeat(monitor, SENSOR_FAULT, 5000, 1);
    ck_assert_uint_eq(g_list_model_get_n_items(rows), 1);
    ck_assert_uint_eq(event_at(0)->count, 5000);
    ck_assert_int_eq(event_at(0)->last_us - event_at(0)->time_us, 4999 * NT_TEST_MS);
}

NT_TEST(a_flapping_fault_is_a_few_events_and_ends_in_its_true_state)
{
    NtNode *node = start_with_gauge();

    nt_test_repeat(monitor, SENSOR_FAULT " " ALL_CLEARED, 1000, 2);
    ck_assert_uint_eq(g_list_model_get_n_items(rows), 6);
    ck_assert_uint_eq(event_at(4)->count, 998);
    ck_assert_int_eq(event_at(4)->fault, NT_FAULT_CLEARED);
    nt_test_feed(monitor, SENSOR_FAULT);
    assert_faults(node, "5030");
    ck_assert_int_eq(event_at(4)->fault, NT_FAULT_ACTIVE);
    ck_assert_int_eq(event_at(2)->fault, NT_FAULT_CLEARED);
}

static void mirror_length(GListModel *list, guint position, guint removed, guint added,
                          guint *length)
{
    ck_assert_uint_le(position + removed, *length);
    *length += added - removed;
    ck_assert_uint_eq(*length, g_list_model_get_n_items(list));
}

NT_TEST_FULL(the_list_is_bounded_and_faults_outlast_their_events, 2, NULL)
{
    NtNode *node = start_with_gauge();
    NtFrame frame = nt_test_frame("000#0106");
    guint length = 0;

    g_signal_connect(rows, "items-changed", G_CALLBACK(mirror_length), &length);
    nt_test_feed(monitor, SENSOR_FAULT);
    g_autoptr(NtEventRow) first = g_list_model_get_item(rows, 0);
    for (guint i = 0; i < 3 * NT_EVENT_LOG_MAX_EVENTS; i++) {
        frame.time_us = nt_monitor_get_now_us(monitor) + 2 * G_TIME_SPAN_SECOND;
        nt_monitor_feed(monitor, &frame, 1);
        if (_i == 1)
            nt_test_pass_ms(monitor, 0);
    }
    nt_test_pass_ms(monitor, 0);

    ck_assert_uint_le(length, NT_EVENT_LOG_MAX_EVENTS);
    ck_assert_int_eq(event_at(length - 1)->time_us, frame.time_us);
    ck_assert_uint_eq(nt_event_row_get_event(first)->emcy.code, 0x5030);
    assert_faults(node, "5030");
    nt_event_log_clear(NT_EVENT_LOG(rows));
    ck_assert_uint_eq(length, 0);
    nt_test_feed(monitor, ALL_CLEARED);
    assert_faults(node, "");
}

NT_TEST(a_row_stays_the_same_object_and_follows_its_event)
{
    guint n_changes = 0;

    start_with_gauge();
    nt_test_feed(monitor, SENSOR_FAULT);
    g_autoptr(NtEventRow) row = g_list_model_get_item(rows, 0);
    g_autoptr(NtEventRow) again = g_list_model_get_item(rows, 0);
    ck_assert_ptr_eq(row, again);

    nt_test_count_emissions(row, "changed", &n_changes);
    nt_test_feed(monitor, SENSOR_FAULT " " SENSOR_FAULT " " ALL_CLEARED);
    ck_assert_uint_eq(n_changes, 1);
    ck_assert_uint_eq(nt_event_row_get_event(row)->count, 3);
    ck_assert_str_eq(nt_fault_state_describe(nt_event_row_get_event(row)->fault), "Cleared");
    g_clear_object(&monitor);
}

static void collect_code(const NtEvent *event, gpointer text)
{
    g_string_append_printf(text, "%04X ", event->emcy.code);
}

NT_TEST(the_emcy_of_a_time_range_can_be_visited)
{
    g_autoptr(GString) codes = g_string_new(NULL);

    start_with_gauge();
    nt_test_feed(monitor, "085#0010 085#0020 706#00 085#0000 085#0040");
    nt_event_log_foreach_mark(NT_EVENT_LOG(rows), event_at(1)->time_us, event_at(3)->time_us,
                              collect_code, codes);
    ck_assert_str_eq(codes->str, "2000 0000 ");
}

static void collect_title(const NtEvent *event, gpointer titles)
{
    g_autofree char *title = nt_event_dup_title(event);
    g_string_append_printf(titles, "%s. ", title);
}

NT_TEST(both_ends_of_a_gap_and_lost_frames_are_marked_too)
{
    g_autoptr(GString) titles = g_string_new(NULL);

    start_with_gauge();
    gint64 now_us = nt_monitor_get_now_us(monitor);
    nt_monitor_set_bus_status(monitor, &(NtBusStatus){.state = NT_BUS_DOWN}, now_us);
    nt_monitor_set_bus_status(monitor, &(NtBusStatus){.dropped = 3}, now_us + G_USEC_PER_SEC);
    nt_event_log_foreach_mark(NT_EVENT_LOG(rows), now_us, NT_NEVER, collect_title, titles);
    ck_assert_str_eq(titles->str, "Bus: Down. Bus: Active. Frames were lost. ");
}

NT_TEST(every_kind_of_event_has_words)
{
    for (NtEventKind kind = NT_EVENT_EMCY; kind <= NT_EVENT_FRAMES_LOST; kind++) {
        NtEvent event = {.kind = kind, .detail = 1, .frame = nt_test_frame("004#0004")};
        g_autofree char *title = nt_event_dup_title(&event);
        g_autofree char *details = nt_event_dup_details(&event);

        ck_assert_str_ne(title, "");
        if (nt_event_get_severity(&event) != NT_EVENT_SEVERITY_INFO)
            ck_assert_str_ne(details, "");
    }
}

NT_TEST(one_code_on_several_channels_makes_a_fault_for_each)
{
    monitor = nt_test_monitor_new();
    NtNode *node = nt_test_assign(monitor, 5, "chipf40");
    guint n_faults = 0;

    /* The heartbeats of nodes 7, 8 and again 7 are lost. */
    nt_test_feed(monitor, "085#3081110700000000 085#3081110800000000 085#3081110700000000");
    nt_node_get_faults(node, &n_faults);
    ck_assert_uint_eq(n_faults, 2);

    /* One is over, and 1003h lists that of node 8. */
    nt_test_feed(monitor, "085#0000110000000000");
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1003, 0), 1, 1);
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1003, 1), 4, 0x00088130);
    const NtFault *faults = nt_node_get_faults(node, &n_faults);
    ck_assert_uint_eq(n_faults, 1);
    ck_assert_uint_eq(faults[0].emcy.maker[0], 8);
    ck_assert(!faults[0].uncertain);
}

NT_TEST(channels_given_as_flags_stay_one_fault)
{
    monitor = nt_test_monitor_new();
    NtNode *node = nt_test_assign(monitor, 5, "mcb402");
    guint n_faults = 0;

    nt_test_feed(monitor, "085#2031050001000000 085#2031050003000000");
    const NtFault *faults = nt_node_get_faults(node, &n_faults);
    g_autofree char *title = nt_node_dup_emcy_title(node, &faults[0].emcy);
    ck_assert_uint_eq(n_faults, 1);
    ck_assert_str_eq(title, "Cable break, X and Y axes");
}
