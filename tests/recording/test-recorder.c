#include "core/recording/recorder.h"
#include "monitor/rig.h"
#include "recording/playback.h"
#include "support/test.h"

#include <stdio.h>
#include <unistd.h>

#define LOG_PATH nt_test_scratch_path("bus.log")
#define NOTES_PATH nt_test_scratch_path("bus.log.nodetune")

static NtRig *rig;
static NtRigDevice *gauge;
static NtLogRecorder *recorder;

/* The gauge is in the session's library, and in none that a recording is opened with. Its mapping
 * and decimals are not those of its EDS. */
static void connect_gauge(void)
{
    rig = nt_rig_new();
    gauge = nt_rig_add_gauge(rig, 5);
    gauge->pdo_ms = 100;
    gauge->pdo_data = 0x04D2FFFE;
    nt_rig_device_set(gauge, NT_ADDRESS(0x1A00, 1), 4, NT_PDO_ENTRY(NT_GAUGE_OFFSET, 16));
    nt_rig_device_set(gauge, NT_ADDRESS(0x1A00, 2), 4, NT_PDO_ENTRY(NT_GAUGE_PRESSURE, 16));
    nt_rig_device_set(gauge, NT_GAUGE_DECIMALS, 1, 3);
    nt_rig_connect(rig, FALSE);
}

static void start(void)
{
    g_autoptr(GError) error = NULL;

    recorder = nt_log_recorder_new(rig->session, LOG_PATH, &error);
    nt_assert_no_error(error);
}

static void stop(void)
{
    g_autoptr(GError) error = NULL;

    nt_log_recorder_stop(recorder, &error);
    nt_assert_no_error(error);
}

static void record_in_mid_session(void)
{
    connect_gauge();
    nt_rig_run_ms(rig, 3000);
    start();
    nt_rig_run_ms(rig, 1000);
    stop();
}

static char *list_samples(NtNode *node, NtAddress address, gint64 from_us)
{
    NtSignal *signal = nt_node_find_signal(node, address);
    GString *text = g_string_new(NULL);
    NtHistoryIter iter;
    NtSample sample;

    ck_assert_ptr_nonnull(signal);
    nt_history_iter_init(&iter, nt_signal_get_history(signal), from_us);
    while (nt_history_iter_next(&iter, &sample)) {
        g_autofree char *value = nt_signal_format_value(signal, sample.value);
        if (!nt_sample_is_gap(&sample))
            g_string_append_printf(text, "%" G_GINT64_FORMAT " %s\n", sample.time_us, value);
    }
    return g_string_free(text, FALSE);
}

static void check_same_samples(NtRecording *recording, NtAddress address, const char *part)
{
    g_autofree char *live = list_samples(nt_monitor_find_node(rig->monitor, 5), address,
                                         nt_recording_get_start_us(recording) + 1);
    g_autofree char *again = list_samples(nt_test_recorded_node(recording, 5), address, G_MININT64);

    nt_assert_contains(live, part);
    ck_assert_str_eq(again, live);
}

/* Before the node is found, at each step of its identification, and long after. */
NT_TEST_FULL(a_recording_started_at_any_time_decodes_as_the_session_did, 40, NULL)
{
    connect_gauge();
    nt_rig_run_ms(rig, _i < 39 ? 7 * _i : 5000);
    start();
    nt_rig_run_ms(rig, 2000);
    stop();

    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    NtNode *node = nt_test_recorded_node(recording, 5);
    check_same_samples(recording, NT_GAUGE_PRESSURE, " 1.234 bar\n");
    ck_assert(!nt_signal_get_assumed(nt_node_find_signal(node, NT_GAUGE_PRESSURE)));
    ck_assert_uint_eq(nt_node_get_identity(node)->vendor, NT_GAUGE_VENDOR);
    ck_assert(!nt_node_has_assigned_datasheet(node));
    ck_assert_uint_eq(nt_recording_get_info(recording)->n_frames,
                      nt_log_recorder_get_n_frames(recorder));
    ck_assert_ptr_null(nt_recording_get_warnings(recording)[0]);
}

NT_TEST(a_transfer_that_the_start_cuts_in_two_still_counts)
{
    connect_gauge();
    nt_rig_run_ms(rig, 3000);
    nt_rig_inject(rig, "606#4000300000000000");
    nt_rig_run_ms(rig, 50);
    start();
    nt_rig_inject(rig, "586#4B00300002010000");
    nt_rig_run_ms(rig, 50);
    stop();

    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    NtNode *node = nt_test_recorded_node(recording, 6);
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_ADDRESS(0x3000, 0))), 0x0102);
}

NT_TEST(polled_objects_are_signals_for_as_long_as_they_were_polled)
{
    connect_gauge();
    nt_rig_device_set(gauge, NT_GAUGE_SETPOINT, 2, 77);
    nt_rig_run_ms(rig, 3000);
    NtNode *node = nt_monitor_find_node(rig->monitor, 5);
    guint poll = nt_session_start_poll(rig->session, node, NT_GAUGE_SETPOINT, 100, NULL);
    nt_rig_run_ms(rig, 250);
    start();
    nt_rig_run_ms(rig, 500);
    nt_session_stop_poll(rig->session, poll);
    nt_rig_run_ms(rig, 200);
    nt_rig_inject(rig, "605#4003200000000000");
    nt_rig_run_ms(rig, 200);
    stop();

    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    check_same_samples(recording, NT_GAUGE_SETPOINT, " 77\n");
}

NT_TEST(settings_states_and_faults_from_before_the_start_are_there)
{
    connect_gauge();
    gauge->heartbeat_ms = 1000;
    nt_rig_run_ms(rig, 3000);
    nt_rig_inject(rig, "085#3050010200000000");
    nt_rig_run_ms(rig, 10);
    start();
    nt_rig_run_ms(rig, 300);
    stop();

    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    NtNode *node = nt_test_recorded_node(recording, 5);
    guint n_faults;
    nt_recording_seek(recording, 0);
    const NtFault *faults = nt_node_get_faults(node, &n_faults);

    ck_assert_uint_eq(n_faults, 1);
    g_autofree char *title = nt_node_dup_emcy_title(node, &faults[0].emcy);
    ck_assert_str_eq(title, "Sensor fault, channel 2");
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, NT_GAUGE_DECIMALS)), 3);
    ck_assert(nt_node_was_heard(node) && nt_node_get_state(node) != NT_NMT_UNKNOWN);
    ck_assert_uint_gt(nt_monitor_get_bus_status(nt_recording_get_monitor(recording))->bit_rate, 0);
}

NT_TEST(the_user_s_choice_of_eds_wins_over_the_notes)
{
    record_in_mid_session();
    g_autoptr(NtDatasheet) other = nt_library_load(nt_library_get_default(), "ax031701", NULL);
    g_autoptr(NtRecording) recording = nt_test_load_recording_as(LOG_PATH, 5, other);

    ck_assert_ptr_eq(nt_node_get_datasheet(nt_test_recorded_node(recording, 5)), other);
}

NT_TEST(what_is_on_disk_while_it_records_can_be_opened)
{
    connect_gauge();
    nt_rig_run_ms(rig, 3000);
    start();
    nt_rig_run_ms(rig, 1000);

    g_autoptr(NtRecording) recording = NULL;
    do {
        g_clear_object(&recording);
        g_usleep(20 * NT_TEST_MS);
        recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    } while (nt_recording_get_info(recording)->n_frames < nt_log_recorder_get_n_frames(recorder));
    check_same_samples(recording, NT_GAUGE_PRESSURE, " 1.234 bar\n");
}

static void keep_error(NtLogRecorder *source, const GError *error, GError **kept)
{
    ck_assert_ptr_null(*kept);
    *kept = g_error_copy(error);
}

NT_TEST(a_full_disk_ends_it_and_says_so)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    connect_gauge();
    recorder = nt_log_recorder_new(rig->session, "/dev/full", NULL);
    g_signal_connect(recorder, "failed", G_CALLBACK(keep_error), &failure);
    while (failure == NULL) {
        nt_rig_run_ms(rig, 100);
        g_usleep(10 * NT_TEST_MS);
    }
    nt_rig_run_ms(rig, 500);
    ck_assert(g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_NO_SPACE));

    nt_log_recorder_stop_async(recorder, nt_rig_keep_result, &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);
    ck_assert(!nt_log_recorder_stop_finish(recorder, result, &error));
    nt_assert_contains(error->message, "The disk is full");
}

NT_TEST(where_the_notes_cannot_be_saved_the_log_still_is)
{
    ck_assert_int_eq(g_mkdir_with_parents(NOTES_PATH, 0700), 0);
    record_in_mid_session();

    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    nt_assert_contains(nt_log_recorder_get_warning(recorder), "bus.log.nodetune cannot be written");
    ck_assert_uint_ge(nt_recording_get_info(recording)->n_frames, 9);
}

NT_TEST(a_link_in_the_place_of_the_notes_is_neither_written_nor_read_through)
{
    const char *target = nt_test_write_file("other", "precious");
    g_autofree char *contents = NULL;

    ck_assert_int_eq(symlink(target, NOTES_PATH), 0);
    record_in_mid_session();
    ck_assert(g_file_get_contents(target, &contents, NULL, NULL));
    ck_assert_str_eq(contents, "precious");

    ck_assert(rename(NOTES_PATH, target) == 0 && symlink(target, NOTES_PATH) == 0);
    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    nt_assert_contains(nt_recording_get_warnings(recording)[0], "This is a link");
}

static const struct {
    const char *command; /* $0 is the log, and $1 the notes */
    const char *warning; /* NULL where the notes still count */
} changes[] = {
    {"sed -i 1,3d \"$0\"", NULL},
    {"sed -i 's/$/\\r/' \"$1\"", NULL},
    {"printf 'colour\\t1\\nuse\\t1' >>\"$1\"", NULL},
    {"echo '(5000000000.0) can0 185#01000200' >\"$0\"", "made for another log"},
    {"sed -i '1s/1/2/' \"$1\"", "format 2, which needs a later version"},
    {"sed -i '2s/\\t0\\t/\\t200\\t/' \"$1\"", "Line 2 is damaged"},
    {"sed -i '/^datasheet/d' \"$1\"", "is damaged"},
    {": >\"$1\"", "Line 1 is damaged"},
};

NT_TEST_EACH(notes_that_do_not_fit_are_set_aside_with_the_reason, changes)
{
    record_in_mid_session();
    g_auto(NtTestRun) run = nt_test_run_args("sh", "-c", changes[_i].command, LOG_PATH, NOTES_PATH);
    g_autoptr(NtRecording) recording = nt_test_load_recording(LOG_PATH, NULL, NULL);
    const char *warning = nt_recording_get_warnings(recording)[0];

    ck_assert_int_eq(nt_monitor_find_node(nt_recording_get_monitor(recording), 5) == NULL,
                     changes[_i].warning != NULL);
    nt_assert_contains(warning != NULL ? warning : "none",
                       changes[_i].warning != NULL ? changes[_i].warning : "none");
}

/* The document portal's layout, made of plain folders. */
#define LONE_PATH nt_test_scratch_path("run/doc/1a2b/bus.log")

static void make_portal(void)
{
    g_setenv("XDG_RUNTIME_DIR", nt_test_scratch_path("run"), TRUE);
    nt_test_write_file("run/doc/1a2b/.keep", "");
}

NT_TEST(a_log_that_a_sandbox_gets_alone_has_its_notes_once_its_folder_is_allowed)
{
    make_portal();
    record_in_mid_session();
    ck_assert_int_eq(link(LOG_PATH, LONE_PATH), 0);

    g_autoptr(NtRecording) alone = nt_test_load_recording(LONE_PATH, NULL, NULL);
    nt_assert_contains(nt_recording_get_warnings(alone)[0], "Allow Access to a Folder");

    nt_test_write_file("run/doc/3c4d/.keep", "");
    ck_assert_int_eq(symlink(nt_test_scratch_path(""), nt_test_scratch_path("run/doc/3c4d/logs")),
                     0);
    g_autoptr(NtRecording) allowed = nt_test_load_recording(LONE_PATH, NULL, NULL);
    ck_assert_ptr_null(nt_recording_get_warnings(allowed)[0]);
    ck_assert_ptr_nonnull(nt_node_get_datasheet(nt_test_recorded_node(allowed, 5)));
}

NT_TEST(notes_that_would_not_leave_the_sandbox_are_not_written_and_that_is_said)
{
    make_portal();
    connect_gauge();
    recorder = nt_log_recorder_new(rig->session, LONE_PATH, NULL);
    nt_assert_contains(nt_log_recorder_get_warning(recorder), "no notes are saved");
    stop();
    ck_assert_int_ne(access(nt_test_scratch_path("run/doc/1a2b/bus.log.nodetune"), F_OK), 0);
}
