/* How the monitor finds out what PDOs mean, and the samples that come of them. */
#include "monitor/traffic.h"
#include "support/test.h"

#include <string.h>

static NtMonitor *monitor;

static NtNode *start_with_gauge(void)
{
    monitor = nt_test_monitor_new();
    return nt_test_assign(monitor, 5, "gauge");
}

/* The five steps of CiA 301, for TPDO1 of node 5. */
static void remap(guint32 cob_id, const guint32 *entries, guint n_entries)
{
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1800, 1), 4, 0xC0000185);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1A00, 0), 1, 0);
    for (guint i = 0; i < n_entries; i++)
        nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1A00, i + 1), 4, entries[i]);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1A00, 0), 1, n_entries);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1800, 1), 4, cob_id);
}

static void read_mapping(guint8 node_id, guint32 first, guint32 second)
{
    nt_test_feed_read(monitor, node_id, NT_ADDRESS(0x1800, 1), 4, 0x180 + node_id);
    nt_test_feed_read(monitor, node_id, NT_ADDRESS(0x1A00, 0), 1, 2);
    nt_test_feed_read(monitor, node_id, NT_ADDRESS(0x1A00, 1), 4, first);
    nt_test_feed_read(monitor, node_id, NT_ADDRESS(0x1A00, 2), 4, second);
}

static void assert_shown(NtNode *node, NtAddress address, double raw, const char *expected)
{
    g_autofree char *text = nt_signal_format_value(nt_node_find_signal(node, address), raw);
    ck_assert_str_eq(text, expected);
}

NT_TEST(the_defaults_of_a_datasheet_decode_and_are_marked_as_assumed)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#D204FEFF");

    NtSignal *signal = nt_node_find_signal(node, NT_GAUGE_PRESSURE);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1234");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "-2");
    ck_assert_str_eq(nt_signal_get_label(signal), "Pressure");
    assert_shown(node, NT_GAUGE_PRESSURE, 1234, "12.34 bar");
    ck_assert(nt_signal_get_assumed(signal));
    ck_assert(nt_node_get_pdo(node, 0)->assumed);
    ck_assert(nt_node_transmits(node, NT_GAUGE_PRESSURE));
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_GAUGE_OFFSET)), -2);
}

NT_TEST(nothing_is_assumed_once_mapping_and_decimals_were_read)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#01000000");
    read_mapping(5, 0x20000110, 0x20000210);

    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
    ck_assert(nt_signal_get_assumed(nt_node_find_signal(node, NT_GAUGE_PRESSURE)));
    nt_test_feed_read(monitor, 5, NT_GAUGE_DECIMALS, 1, 2);
    ck_assert(!nt_signal_get_assumed(nt_node_find_signal(node, NT_GAUGE_PRESSURE)));
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1");
}

NT_TEST(samples_of_a_wrongly_assumed_mapping_are_taken_back)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#01000200");
    read_mapping(5, 0x20000210, 0x20030010);
    nt_test_feed(monitor, "185#03000400");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "none");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "3");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_SETPOINT), "4");
    ck_assert_ptr_null(nt_node_get_value(node, NT_GAUGE_PRESSURE));
}

NT_TEST(a_remap_is_followed_at_once_and_keeps_the_old_samples)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#01000200");
    remap(0x185, (guint32[]){0x20040020}, 1);
    nt_test_feed(monitor, "185#0000C03F");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_FLOW), "1.5");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 gap");
    ck_assert(!nt_node_transmits(node, NT_GAUGE_PRESSURE));
    ck_assert(nt_value_get_number(nt_node_get_value(node, NT_GAUGE_FLOW)) == 1.5);
}

NT_TEST(a_refused_write_changes_nothing)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "605#2F001A0000000000 585#80001A0002000106 185#01000200");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "2");
}

NT_TEST(another_masters_write_of_the_decimals_changes_the_unit_when_the_batch_ends)
{
    NtNode *node = start_with_gauge();
    guint n_notified = 0;
    NtFrame frames[] = {nt_test_frame("605#2F01200003000000"),
                        nt_test_frame("585#6001200000000000")};

    nt_test_count_emissions(nt_node_find_signal(node, NT_GAUGE_PRESSURE), "notify::quantity",
                            &n_notified);
    nt_monitor_feed(monitor, frames, 2);
    ck_assert_uint_eq(n_notified, 0);
    nt_test_pass_ms(monitor, 0);
    ck_assert_uint_eq(n_notified, 1);
    assert_shown(node, NT_GAUGE_PRESSURE, 1234, "1.234 bar");
}

NT_TEST(bits_a_dummy_and_a_signed_field_across_bytes_are_one_little_endian_string)
{
    NtNode *node = start_with_gauge();
    remap(0x185, (guint32[]){0x20020101, 0x20020201, 0x00050008, 0x2000020C}, 4);

    /* 0, 1, eight ones, and -3 in twelve bits: 0b111111111101_11111111_1_0. */
    nt_test_feed(monitor, "185#FEF73F");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_ALARM), "0");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_READY), "1");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "-3");
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x0005, 0)), "none");
}

NT_TEST(shapes_follow_the_type_and_the_transmission)
{
    NtNode *node = start_with_gauge();
    NtSignal *pressure = nt_node_find_signal(node, NT_GAUGE_PRESSURE);

    ck_assert_int_eq(nt_signal_get_shape(nt_node_find_signal(node, NT_GAUGE_ALARM)),
                     NT_SIGNAL_SHAPE_DIGITAL);
    ck_assert_int_eq(nt_signal_get_shape(pressure), NT_SIGNAL_SHAPE_LINE);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1800, 5), 2, 0);
    ck_assert_int_eq(nt_signal_get_shape(pressure), NT_SIGNAL_SHAPE_STEPS);
}

NT_TEST(a_short_frame_is_flagged_and_its_missing_bytes_are_never_plotted)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#01000200 185#030004 185# 185#05000600");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 3 gap 5");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "2 gap 6");
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->short_pdos, 2);
    ck_assert_uint_eq(nt_node_get_pdo(node, 0)->n_short, 2);
    ck_assert_uint_eq(nt_test_last_event(monitor, NT_EVENT_MALFORMED)->count, 2);
}

NT_TEST(the_rest_of_a_long_frame_is_ignored)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#01000200FFFFFFFF");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "2");
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_MALFORMED), 0);
}

NT_TEST(an_invalid_reading_is_a_gap)
{
    NtNode *node = start_with_gauge();
    nt_test_feed(monitor, "185#01000000 185#FF7F0000 185#02000000");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "1 gap 2");
}

static const struct {
    guint32 cob_id;
    const char *samples;
} cob_ids[] = {
    {0x40000185, "1"}, {0xC0000185, "none"}, {0x20000185, "2"},
    {0x00000187, "3"}, {0x32345678, "4"},    {0x00000705, ""},
};

NT_TEST_EACH(pdos_are_routed_by_configured_identifier_and_format, cob_ids)
{
    NtNode *node = start_with_gauge();
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1800, 1), 4, cob_ids[_i].cob_id);
    nt_test_feed(monitor, "185#01000000 00000185#02000000 187#03000000 12345678#04000000 705#05");

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), cob_ids[_i].samples);
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(monitor)), 1);
}

NT_TEST(an_identifier_that_was_read_wins_over_another_nodes_default)
{
    NtNode *node = start_with_gauge();
    NtNode *other = nt_test_assign(monitor, 4, "gauge");

    remap(0x184, (guint32[]){0x20000110}, 1);
    nt_test_feed(monitor, "184#09000000");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "9");
    ck_assert_str_eq(nt_test_samples(other, NT_GAUGE_PRESSURE), "");
    ck_assert(!nt_node_was_heard(other));
}

NT_TEST(a_pdo_invents_no_node)
{
    monitor = nt_test_monitor_new();
    nt_test_feed(monitor, "181#01 201#01 4FF#00");

    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(monitor)), 0);
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->unknown_frames, 3);
}

NT_TEST(an_rpdo_gets_its_signal_once_it_is_seen_and_proves_no_node)
{
    NtNode *node = start_with_gauge();

    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_SETPOINT), "none");
    nt_test_feed(monitor, "205#F6FF");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_SETPOINT), "-10");
    ck_assert(!nt_node_was_heard(node));
    ck_assert(!nt_node_transmits(node, NT_GAUGE_SETPOINT));
}

NT_TEST(one_frame_feeds_its_sender_and_its_receiver)
{
    NtNode *node = start_with_gauge();
    NtNode *receiver = nt_test_assign(monitor, 6, "gauge");

    nt_test_feed_read(monitor, 6, NT_ADDRESS(0x1400, 1), 4, 0x185);
    nt_test_feed(monitor, "185#07000000");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "7");
    ck_assert_str_eq(nt_test_samples(receiver, NT_GAUGE_SETPOINT), "7");
}

NT_TEST(error_fd_remote_and_foreign_frames_stay_out_of_the_decoder)
{
    NtNode *node = start_with_gauge();
    NtFrame frames[] = {nt_test_frame("185#01000200"), nt_test_frame("185#01000200")};

    frames[0].flags = NT_FRAME_ERROR;
    frames[1].flags = NT_FRAME_FD;
    nt_monitor_feed(monitor, frames, 2);
    nt_test_feed(monitor, "185#R 00000185#01000200 00000701#00 00000081#0010");

    const NtMonitorCounters *counters = nt_monitor_get_counters(monitor);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_PRESSURE), "");
    ck_assert_uint_eq(g_list_model_get_n_items(nt_monitor_get_nodes(monitor)), 1);
    ck_assert_uint_eq(counters->frames, 6);
    ck_assert_uint_eq(counters->error_frames, 1);
    ck_assert_uint_eq(counters->fd_frames, 1);
    ck_assert_uint_eq(counters->foreign_frames, 3);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_BUS_ERROR), 1);
}

NT_TEST(without_an_eds_types_are_guessed_from_the_profile_or_the_width)
{
    monitor = nt_test_monitor_new();
    nt_test_feed_read(monitor, 9, NT_ADDRESS(0x1000, 0), 4, 0x00040191);
    read_mapping(9, 0x64010110, 0x21000010);
    nt_test_feed(monitor, "189#FFFFFFFF");

    NtNode *node = nt_monitor_find_node(monitor, 9);
    ck_assert_ptr_null(nt_node_get_datasheet(node));
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x6401, 1)), "-1");
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x2100, 0)), "65535");
    ck_assert(nt_signal_get_assumed(nt_node_find_signal(node, NT_ADDRESS(0x2100, 0))));
    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
    ck_assert_uint_eq(nt_node_get_n_pdos(node), 1);
}

NT_TEST(a_file_with_only_tpdo_22_has_only_that)
{
    const char *path = nt_test_write_file(
        "late.eds", "[DeviceInfo]\nProductName=Late\n"
                    "[1815]\nParameterName=C\nObjectType=9\n"
                    "[1815sub1]\nParameterName=I\nDataType=7\nAccessType=rw\nDefaultValue=0x3C0\n"
                    "[1A15]\nParameterName=M\nObjectType=9\n"
                    "[1A15sub0]\nParameterName=N\nDataType=5\nAccessType=ro\nDefaultValue=1\n"
                    "[1A15sub1]\nParameterName=E\nDataType=7\nAccessType=ro\n"
                    "DefaultValue=0x20000008\n"
                    "[2000]\nParameterName=Level\nDataType=2\nAccessType=ro\nPDOMapping=1\n");

    monitor = nt_test_monitor_new();
    NtNode *node = nt_test_assign(monitor, 5, path);
    nt_test_feed(monitor, "185#01 3C0#FE");
    ck_assert_uint_eq(nt_node_get_n_pdos(node), 1);
    ck_assert_uint_eq(nt_node_get_pdo(node, 0)->number, 22);
    ck_assert_str_eq(nt_test_samples(node, NT_ADDRESS(0x2000, 0)), "-2");
}

NT_TEST(a_mapping_that_claims_more_entries_than_it_has_keeps_those_it_has)
{
    NtNode *node = start_with_gauge();

    read_mapping(5, 0x20000110, 0x20000210);
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1A00, 0), 1, 3);
    nt_test_feed_refusal(monitor, 5, NT_ADDRESS(0x1A00, 3), NT_SDO_ABORT_NO_SUB_INDEX);
    nt_test_feed(monitor, "185#01000200");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "2");
    ck_assert(!nt_node_get_pdo(node, 0)->assumed);
    ck_assert_uint_eq(nt_monitor_get_counters(monitor)->short_pdos, 0);
}

NT_TEST_FULL(a_boot_up_undoes_a_remap_unless_it_was_stored, 2, NULL)
{
    NtNode *node = start_with_gauge();

    remap(0x185, (guint32[]){0x20030010}, 1);
    if (_i == 1)
        nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1010, 1), 4, 0x65766173);
    nt_test_feed(monitor, "705#00 185#01000200");
    ck_assert_str_eq(nt_test_samples(node, _i == 1 ? NT_GAUGE_SETPOINT : NT_GAUGE_PRESSURE), "1");
    ck_assert(nt_node_get_pdo(node, 0)->assumed);
}

NT_TEST(rates_and_bus_load_are_measured)
{
    NtNode *node = start_with_gauge();
    NtBusStatus status = {.bit_rate = 125000};

    ck_assert(nt_monitor_get_bus_load(monitor) == -1);
    nt_monitor_set_bus_status(monitor, &status, 0);
    nt_test_repeat(monitor, "185#01000200", 300, 10);

    /* 55 + 10 × 4 bits, a hundred times a second. */
    ck_assert_double_eq_tol(nt_monitor_get_bus_load(monitor), 9500.0 / 125000, 1e-6);
    ck_assert_double_eq_tol(nt_monitor_get_frame_rate(monitor), 100, 1e-6);
    ck_assert_double_eq_tol(nt_node_get_pdo(node, 0)->rate_hz, 100, 1e-6);
    nt_test_pass_ms(monitor, 2500);
    ck_assert(nt_monitor_get_bus_load(monitor) == 0);
    ck_assert(nt_node_get_pdo(node, 0)->rate_hz == 0);
}

NT_TEST(a_value_that_many_pdos_change_is_announced_once_a_batch)
{
    NtNode *node = start_with_gauge();
    guint n_changes = 0;

    nt_test_feed(monitor, "185#00000000");
    nt_test_count_emissions(node, "value-changed", &n_changes);
    nt_test_feed(monitor, "185#01000000 185#02000000 185#03000000");
    ck_assert_uint_eq(n_changes, 1);
    nt_test_feed(monitor, "185#03000000");
    ck_assert_uint_eq(n_changes, 1);

    NtValueSource values = nt_node_get_value_source(node);
    ck_assert_int_eq(nt_value_get_int(values.get(values.data, NT_GAUGE_PRESSURE)), 3);
}

NT_TEST(the_list_of_all_signals_goes_by_node)
{
    start_with_gauge();
    nt_test_assign(monitor, 3, "gauge");
    nt_test_feed(monitor, "203#0000");

    GListModel *signals = nt_monitor_get_signals(monitor);
    ck_assert_uint_eq(g_list_model_get_n_items(signals), 9);
    for (guint i = 0; i < 9; i++) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(signals, i);
        ck_assert_uint_eq(nt_signal_get_node_id(signal), i < 5 ? 3 : 5);
    }
    nt_monitor_assign_datasheet(monitor, 5, NULL);
    ck_assert_uint_eq(g_list_model_get_n_items(signals), 5);
}

typedef struct {
    NtAddress address;
    guint count;
    double min;
    double max;
} Tally;

static void tally_sample(const NtMonitorSample *sample, gpointer data)
{
    Tally *tally = data;

    if (nt_signal_get_address(sample->signal) != tally->address)
        return;
    tally->min = tally->count == 0 ? sample->raw : MIN(tally->min, sample->raw);
    tally->max = tally->count == 0 ? sample->raw : MAX(tally->max, sample->raw);
    tally->count++;
}

NT_TEST(without_history_samples_reach_only_the_callback)
{
    NtNode *node = start_with_gauge();
    Tally tally = {.address = NT_GAUGE_OFFSET};

    nt_monitor_set_keep_history(monitor, FALSE);
    nt_monitor_set_sample_func(monitor, tally_sample, &tally);
    nt_test_feed(monitor, "185#0000FFFF 185#00000700 185#0000");
    ck_assert_uint_eq(tally.count, 2);
    ck_assert(tally.min == -1 && tally.max == 7);
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "");
}

/* The figures are python-canopen's. */
NT_CORPUS_TEST(the_axiomatic_recording_decodes_under_its_vendors_eds)
{
    Tally tally = {.address = NT_ADDRESS(0x7100, 1)};
    g_autofree char *log = NULL;

    monitor = nt_test_monitor_new();
    nt_test_assign(monitor, 127,
                   nt_test_corpus_path("eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"));
    nt_monitor_set_sample_func(monitor, tally_sample, &tally);
    ck_assert(g_file_get_contents(nt_test_corpus_path("logs/calumroy__CANopen_socketCAN_Test__"
                                                      "can_log_070825_brake_sensor_test1.log"),
                                  &log, NULL, NULL));

    g_auto(GStrv) lines = g_strsplit(log, "\n", -1);
    for (char **line = lines; *line != NULL && strchr(*line, '#') != NULL; line++) {
        NtFrame frame = nt_test_frame(strrchr(g_strchomp(*line), ' ') + 1);
        frame.time_us = (gint64)(g_ascii_strtod(*line + 1, NULL) * G_USEC_PER_SEC);
        nt_monitor_feed(monitor, &frame, 1);
    }
    ck_assert_uint_eq(tally.count, 5456);
    ck_assert(tally.min == 325 && tally.max == 3731);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_LOST), 0);
}

typedef struct {
    guint n_calls;
    guint64 count;
    double low;
    double high;
} Extremes;

static void add_to_extremes(const NtMonitorSample *sample, gpointer data)
{
    Extremes *extremes = data;

    if (nt_signal_get_address(sample->signal) != NT_GAUGE_OFFSET)
        return;
    extremes->n_calls++;
    extremes->count += sample->count;
    extremes->low = MIN(extremes->low, sample->raw);
    extremes->high = MAX(extremes->high, sample->raw);
}

NT_TEST(condensed_samples_have_the_same_count_and_extremes)
{
    monitor = nt_test_monitor_new();
    Extremes extremes = {.low = INFINITY, .high = -INFINITY};

    nt_test_assign(monitor, 5, "gauge");
    nt_monitor_set_keep_history(monitor, FALSE);
    nt_monitor_set_sample_func(monitor, add_to_extremes, &extremes);
    nt_monitor_condense_samples(monitor);
    nt_test_feed(monitor, "185#00000500 185#0000FEFF 185#00000000 185#00000500 185#0000FEFF "
                          "185#0000 185#00000600 185#0000FDFF 185#00000100");

    ck_assert(extremes.count == 8 && extremes.low == -3 && extremes.high == 6);
    ck_assert_uint_eq(extremes.n_calls, 5);
}
