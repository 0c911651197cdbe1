#include "monitor/rig.h"
#include "recording/playback.h"
#include "support/test.h"

#define SECOND G_TIME_SPAN_SECOND

/* A master identifies a gauge, remaps it and starts it. It has a fault, and is later unplugged. */
static const char start_up[] =
    "(10.0) can0 705#00\n"
    "(10.1) can0 605#4018100100000000\n(10.1) can0 585#43181001BC0A0000\n"
    "(10.2) can0 605#4018100200000000\n(10.2) can0 585#4318100207000000\n"
    "(10.3) can0 605#23001A0110020020\n(10.3) can0 585#60001A0100000000\n"
    "(10.4) can0 605#2F001A0001000000\n(10.4) can0 585#60001A0000000000\n"
    "(10.5) can0 605#2B171000E8030000\n(10.5) can0 585#6017100000000000\n"
    "(11.0) can0 000#0105\n(11.1) can0 705#05\n(11.5) can0 185#FEFF\n"
    "(12.0) can0 085#3050010200000000\n(12.1) can0 705#05\n(12.5) can0 185#0700\n"
    "(13.0) can0 085#0000000000000000\n(13.1) can0 705#05\n"
    "(30.0) can0 705#00\n(31.0) can0 705#7F\n";

static NtRecording *load_start_up(void)
{
    g_autoptr(NtLibrary) library = nt_test_library_new();

    return nt_test_load_recording(nt_test_write_file("start.log", start_up),
                                  &(NtRecordingOptions){.library = library}, NULL);
}

static gint64 value_of(NtNode *node, NtAddress address)
{
    const NtValue *value = nt_node_get_value(node, address);

    return value != NULL ? nt_value_get_int(value) : G_MININT64;
}

NT_TEST(the_log_of_a_start_up_decodes_itself)
{
    g_autoptr(NtRecording) recording = load_start_up();
    NtMonitor *monitor = nt_recording_get_monitor(recording);
    NtNode *node = nt_test_recorded_node(recording, 5);

    ck_assert_str_eq(nt_node_get_name(node), "Gauge");
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "-2 7 gap");
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_EMCY), 1);
    ck_assert_uint_eq(nt_test_count_events(monitor, NT_EVENT_OTHER_MASTER), 0);
    ck_assert_uint_eq(nt_frame_store_get_end(nt_monitor_get_frames(monitor)), 21);
    ck_assert_int_eq(nt_recording_get_start_us(recording), 10 * SECOND);
    ck_assert_int_eq(nt_recording_get_position_us(recording), 31 * SECOND);
    ck_assert_ptr_null(nt_recording_get_warnings(recording)[0]);
}

static const struct {
    gint64 time_ms;
    NtNmtState state;
    gboolean lost;
    guint n_faults;
    gint64 offset;
    gint64 heartbeat_ms;
} moments[] = {
    {12600, NT_NMT_OPERATIONAL, FALSE, 1, 7, 1000},
    {10000, NT_NMT_PRE_OPERATIONAL, FALSE, 0, G_MININT64, G_MININT64},
    {16000, NT_NMT_UNKNOWN, TRUE, 0, 7, 1000},
    {11999, NT_NMT_OPERATIONAL, FALSE, 0, -2, 1000},
    {31000, NT_NMT_PRE_OPERATIONAL, FALSE, 0, G_MININT64, G_MININT64},
    {15000, NT_NMT_OPERATIONAL, FALSE, 0, 7, 1000},
};

NT_TEST(a_node_is_as_it_was_at_any_time_in_any_order)
{
    g_autoptr(NtRecording) recording = load_start_up();
    NtMonitor *monitor = nt_recording_get_monitor(recording);
    NtNode *node = nt_test_recorded_node(recording, 5);

    for (gsize i = 0; i < G_N_ELEMENTS(moments); i++) {
        nt_recording_seek(recording, moments[i].time_ms * NT_TEST_MS);

        ck_assert_int_eq(nt_monitor_get_now_us(monitor), moments[i].time_ms * NT_TEST_MS);
        ck_assert_int_eq(nt_node_get_state(node), moments[i].state);
        ck_assert_int_eq(nt_node_is_lost(node), moments[i].lost);
        ck_assert_uint_eq(nt_monitor_get_n_faults(monitor), moments[i].n_faults);
        ck_assert_int_eq(value_of(node, NT_GAUGE_OFFSET), moments[i].offset);
        ck_assert_int_eq(value_of(node, NT_ADDRESS(0x1017, 0)), moments[i].heartbeat_ms);
    }
    ck_assert_str_eq(nt_test_samples(node, NT_GAUGE_OFFSET), "-2 7 gap");
}

NT_TEST(seeking_announces_only_what_differs)
{
    g_autoptr(NtRecording) recording = load_start_up();
    NtNode *node = nt_test_recorded_node(recording, 5);
    guint n_changes = 0;
    guint n_values = 0;
    guint n_batches = 0;

    nt_recording_seek(recording, 12200 * NT_TEST_MS);
    nt_test_count_emissions(node, "changed", &n_changes);
    nt_test_count_emissions(node, "value-changed", &n_values);
    nt_test_count_emissions(nt_recording_get_monitor(recording), "advanced", &n_batches);

    nt_recording_seek(recording, 12300 * NT_TEST_MS);
    ck_assert(n_changes == 0 && n_values == 0 && n_batches == 1);
    nt_recording_seek(recording, 13000 * NT_TEST_MS);
    ck_assert(n_changes == 1 && n_values == 1 && n_batches == 2);
}

NT_TEST(playing_starts_over_keeps_its_speed_and_stops_at_the_end)
{
    g_autoptr(NtRecording) recording = load_start_up();

    nt_recording_set_speed(recording, 4);
    nt_recording_set_playing(recording, TRUE);
    nt_recording_tick(recording, 100 * SECOND);
    ck_assert_int_eq(nt_recording_get_position_us(recording), 10 * SECOND);
    nt_recording_tick(recording, 101 * SECOND);
    ck_assert_int_eq(nt_recording_get_position_us(recording), 14 * SECOND);

    nt_recording_set_playing(recording, FALSE);
    nt_recording_tick(recording, 150 * SECOND);
    nt_recording_set_playing(recording, TRUE);
    nt_recording_tick(recording, 200 * SECOND);
    ck_assert_int_eq(nt_recording_get_position_us(recording), 14 * SECOND);

    nt_recording_tick(recording, 300 * SECOND);
    ck_assert_int_eq(nt_recording_get_position_us(recording), 31 * SECOND);
    ck_assert(!nt_recording_is_playing(recording));
}

NT_TEST(choosing_an_eds_and_a_channel_decodes_it_again)
{
    const char *path =
        nt_test_write_file("pdo.log", "(1.0) can0 185#01000200\n(1.1) can1 185#03000400\n");
    g_autoptr(NtLibrary) library = nt_test_library_new();
    g_autoptr(NtDatasheet) gauge = nt_library_load(library, "gauge", NULL);
    g_autoptr(NtRecording) first = nt_test_load_recording(path, NULL, NULL);
    NtRecordingOptions options = *nt_recording_get_options(first);

    ck_assert_ptr_null(nt_monitor_find_node(nt_recording_get_monitor(first), 5));
    nt_assert_contains(nt_recording_get_warnings(first)[0], "can0, can1");

    options.datasheets[5] = gauge;
    options.channel = nt_recording_get_info(first)->channels[1].name;
    g_autoptr(NtRecording) second = nt_test_load_recording(path, &options, NULL);
    ck_assert_str_eq(nt_test_samples(nt_test_recorded_node(second, 5), NT_GAUGE_OFFSET), "4");
}

NT_TEST(made_up_times_lose_no_node)
{
    g_autoptr(GString) text = g_string_new("705#05\n705#05\n705#05\n705#05\n");

    for (guint i = 0; i < 2000; i++)
        g_string_append(text, "080#\n");
    g_autoptr(NtRecording) recording =
        nt_test_load_recording(nt_test_write_file("a.txt", text->str), NULL, NULL);

    ck_assert(!nt_node_is_lost(nt_test_recorded_node(recording, 5)));
}

NT_TEST(a_file_of_another_kind_is_an_error)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(
        nt_test_load_recording(nt_test_source_path("tests/monitor/gauge.eds"), NULL, &error));
    nt_assert_contains(error->message, "an EDS or DCF file");
}

static GCancellable *cancellable;

static void cancel_on_progress(double fraction, gpointer data)
{
    ck_assert(!g_cancellable_is_cancelled(cancellable) && fraction >= 0 && fraction <= 1);
    g_cancellable_cancel(cancellable);
}

NT_TEST(loading_tells_its_progress_and_can_be_cancelled)
{
    g_autoptr(GSubprocess) endless =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "yes", "(1.0) can0 080#", NULL);
    g_autofree char *path = g_strdup_printf("/proc/%s/fd/1", g_subprocess_get_identifier(endless));
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    cancellable = g_cancellable_new();
    nt_recording_load_async(path, NULL, cancellable, cancel_on_progress, nt_rig_keep_result,
                            &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_subprocess_force_exit(endless);

    ck_assert_ptr_null(nt_recording_load_finish(result, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}
