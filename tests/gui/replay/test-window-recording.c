/* Recording, replaying and what-if in the real window. */
#include "app/trend/trend-export.h"
#include "app/trend/trend-plot.h"
#include "gui/replay/replay-steps.h"
#include "gui/tables/tables-harness.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#define OUTPUT NT_ADDRESS(0x3017, 0)
#define ENOUGH_SAMPLES 30

static GArray *copy_samples(NtSignal *signal, gint64 from_us, gint64 to_us)
{
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(NtSample));
    NtHistoryIter iter;
    NtSample sample;

    nt_history_iter_init(&iter, nt_signal_get_history(signal), from_us);
    while (nt_history_iter_next(&iter, &sample) && sample.time_us <= to_us)
        if (!nt_sample_is_gap(&sample))
            g_array_append_val(samples, sample);
    return samples;
}

static NtSignal *find_signal(NtWindow *window, NtAddress address)
{
    NtMonitor *monitor = nt_workbench_get_monitor(nt_window_get_workbench(window));
    return nt_node_find_signal(nt_monitor_find_node(monitor, 127), address);
}

/* Leaves the recorder running. */
static NtWindow *record_the_demo(const char *path)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_activate(window, "demo", NULL);
    nt_gui_select_node(window, NT_DEMO_NODE_ID);
    nt_step_wait_ready(window);
    nt_gui_activate(window, "record-to", path);

    NtHistory *history = nt_signal_get_history(find_signal(window, FIELD_VALUE));
    guint64 count = nt_history_get_count(history);
    nt_gui_wait_until(nt_history_get_count(history) > count + ENOUGH_SAMPLES);
    return window;
}

static void keep_message(char **kept, const char *text)
{
    g_free(*kept);
    *kept = g_strdup(text);
}

/* The toast itself may be gone before a slow machine looks for it. */
static void end_recording(NtWindow *window, gboolean by_button)
{
    NtWorkbench *workbench = nt_window_get_workbench(window);
    g_autofree char *message = NULL;
    gulong handler =
        g_signal_connect_swapped(workbench, "message", G_CALLBACK(keep_message), &message);

    if (by_button)
        nt_gui_click(nt_gui_wait_name(window, "record_button"));
    else
        nt_gui_activate(window, "disconnect", NULL);
    nt_gui_wait_until(message != NULL);
    nt_assert_contains(message, "frames to “demo.log”");
    g_signal_handler_disconnect(workbench, handler);
}

static NtRecording *record_and_reopen(NtWindow **window)
{
    const char *path = nt_test_scratch_path("demo.log");

    *window = record_the_demo(path);
    end_recording(*window, FALSE);
    return nt_replay_open(*window, path);
}

NT_TEST(a_recording_reopens_with_the_same_samples)
{
    const char *path = nt_test_scratch_path("demo.log");
    NtWindow *window = record_the_demo(path);
    g_autoptr(NtSignal) live = g_object_ref(find_signal(window, FIELD_VALUE));

    nt_gui_wait_text(nt_gui_wait_name(window, "record_button"), "kB");
    nt_step_screenshots("recording");
    end_recording(window, TRUE);

    NtRecording *recording = nt_replay_open(window, path);
    gint64 from_us = nt_recording_get_start_us(recording);
    gint64 to_us = nt_recording_get_end_us(recording);
    g_autoptr(GArray) before = copy_samples(live, from_us, to_us);
    g_autoptr(GArray) after = copy_samples(find_signal(window, FIELD_VALUE), from_us, to_us);
    ck_assert_uint_ge(after->len, ENOUGH_SAMPLES);
    ck_assert_uint_eq(after->len, before->len);
    ck_assert_mem_eq(after->data, before->data, before->len * sizeof(NtSample));
    ck_assert_str_eq(nt_signal_get_quantity(find_signal(window, FIELD_VALUE))->unit, "V");
    nt_gui_close_window(window);
}

NT_TEST(closing_the_window_leaves_a_whole_recording)
{
    const char *path = nt_test_scratch_path("demo.log");
    NtWindow *window = record_the_demo(path);
    NtLogRecorder *recorder = nt_workbench_get_recorder(nt_window_get_workbench(window));
    guint64 n_frames = nt_log_recorder_get_n_frames(recorder);

    g_object_add_weak_pointer(G_OBJECT(recorder), (gpointer *)&recorder);
    nt_gui_close_window(window);
    nt_gui_wait_until(recorder == NULL);

    window = nt_gui_open_window();
    const NtLogInfo *info = nt_recording_get_info(nt_replay_open(window, path));
    ck_assert_uint_eq(info->n_frames, n_frames);
    ck_assert(!info->cut_off);
    nt_gui_close_window(window);
}

NT_TEST(a_full_disk_ends_the_recording_and_is_told)
{
    NtWindow *window = nt_gui_open_window();
    const char *path = nt_test_scratch_path("full.log");

    ck_assert_int_eq(symlink("/dev/full", path), 0);
    nt_gui_activate(window, "demo", NULL);
    nt_gui_select_node(window, NT_DEMO_NODE_ID);
    nt_gui_activate(window, "record-to", path);

    nt_gui_wait_text(nt_step_dialog("Recording Has Stopped"), "is kept");
    nt_gui_screenshot("disk-full");
    ck_assert_ptr_null(nt_workbench_get_recorder(nt_window_get_workbench(window)));
    nt_gui_close_window(window);
}

NT_TEST(scrubbing_and_playing_move_states_values_and_faults)
{
    NtWindow *window = nt_gui_open_window();
    nt_replay_open(window, nt_replay_write_log());
    nt_replay_assign_eds(window);
    GtkWidget *bar = nt_gui_wait_name(window, "transport_bar");
    GtkRange *scrubber = GTK_RANGE(nt_gui_wait_name(bar, "scrubber"));

    nt_gui_wait_text(bar, "1 skipped");
    nt_gui_wait_text(window, "Node 127 · Stopped");
    nt_gui_wait_name(window, "fault_count");

    gtk_range_set_value(scrubber, 3.5);
    nt_gui_wait_text(window, "Node 127 · Operational");
    nt_gui_wait_text(nt_gui_wait_name(window, "legend"), "2.000 V");
    ck_assert_ptr_null(nt_gui_find_name(window, "fault_count"));
    nt_step_screenshots("replay");

    nt_gui_choose(nt_gui_wait_name(bar, "speed"), "10×");
    nt_gui_click(nt_gui_wait_name(bar, "play_button"));
    nt_gui_wait_until(gtk_range_get_value(scrubber) == 10);
    nt_gui_wait_text(window, "Node 127 · Stopped");
    nt_gui_close_window(window);
}

NT_TEST(every_page_of_every_recorded_node_opens_and_can_send_nothing)
{
    static const char *const sending[] = {"scan", "nmt", "guard", "write", "store", "record"};
    NtWindow *window = NULL;

    record_and_reopen(&window);
    GListModel *nodes = nt_workbench_get_nodes(nt_window_get_workbench(window));
    GtkStack *pages =
        gtk_stack_switcher_get_stack(GTK_STACK_SWITCHER(nt_gui_wait_name(window, "switcher")));

    ck_assert_uint_gt(g_list_model_get_n_items(nodes), 1);
    for (guint i = 0; i < g_list_model_get_n_items(nodes); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(nodes, i);

        nt_gui_select_node(window, nt_subject_get_node_id(subject));
        do {
            g_action_group_activate_action(G_ACTION_GROUP(window), "step-page",
                                           g_variant_new_int32(1));
            nt_gui_settle();
        } while (!g_str_equal(gtk_stack_get_visible_child_name(pages), "overview"));
        for (gsize j = 0; j < G_N_ELEMENTS(sending); j++)
            ck_assert(!g_action_group_get_action_enabled(G_ACTION_GROUP(window), sending[j]));
    }
    nt_gui_close_window(window);
}

NT_TEST(one_channel_of_several_can_be_chosen)
{
    NtWindow *window = nt_gui_open_window();
    NtWorkbench *workbench = nt_window_get_workbench(window);

    nt_replay_open(window, nt_test_write_file("two-buses.dat", "(1.000000) can0 705#05\n"
                                                               "(2.000000) can1 709#05\n"));
    ck_assert_ptr_nonnull(nt_workbench_find_node(workbench, 5));
    nt_gui_choose(nt_gui_wait_name(window, "channel"), "Channel can1");
    nt_gui_wait_until(nt_workbench_find_node(workbench, 5) == NULL);
    ck_assert_ptr_nonnull(nt_workbench_find_node(workbench, 9));
    nt_gui_close_window(window);
}

NT_TEST(loading_leaves_the_window_responsive_and_can_be_cancelled)
{
    static const char line[] = "(1.000000) can0 705#05\n";
    NtWindow *window = nt_gui_open_window();
    const char *path = nt_test_scratch_path("endless.log");

    /* A pipe that stays open is a file that takes for ever. */
    ck_assert_int_eq(mkfifo(path, 0600), 0);
    int writer = open(path, O_RDWR);
    ck_assert_int_eq(write(writer, line, strlen(line)), strlen(line));
    nt_workbench_open_recording(nt_window_get_workbench(window), path, NULL);
    nt_gui_wait_text(window, "Reading “endless.log”");
    nt_gui_screenshot("loading");
    nt_gui_click_text(nt_gui_wait_name(window, "transport_bar"), "Cancel");
    close(writer);

    nt_gui_wait_text(window, "Connect to a Bus");
    ck_assert_ptr_null(nt_workbench_get_recording(nt_window_get_workbench(window)));
    nt_gui_close_window(window);
}

NT_TEST(the_bus_stays_until_a_recording_has_really_opened)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    NtWorkbench *workbench = nt_window_get_workbench(window);
    NtSession *session = nt_workbench_get_session(workbench);

    nt_workbench_open_recording(workbench, nt_test_scratch_path("missing.log"), NULL);
    nt_gui_click_text(nt_step_dialog("Could Not Open the Recording"), "Close");
    ck_assert_ptr_eq(nt_workbench_get_session(workbench), session);

    nt_workbench_open_recording(workbench, nt_replay_write_log(), NULL);
    nt_workbench_cancel_loading(workbench);
    ck_assert_ptr_eq(nt_workbench_get_session(workbench), session);

    nt_replay_open(window, nt_replay_write_log());
    ck_assert_ptr_null(nt_workbench_get_session(workbench));
    nt_gui_close_window(window);
}

/* What-if */

static NtTunerTrace find_output_trace(NtWindow *window)
{
    g_autoptr(GArray) traces =
        nt_tuner_list_traces(nt_subject_get_tuner(nt_window_get_subject(window)));

    for (guint i = 0; i < traces->len; i++)
        if (nt_signal_get_address(g_array_index(traces, NtTunerTrace, i).signal) == OUTPUT)
            return g_array_index(traces, NtTunerTrace, i);
    return (NtTunerTrace){NULL, NULL};
}

static double get_value_at(NtSignal *signal, gint64 time_us)
{
    NtSample sample;

    return signal != NULL && nt_history_get_at(nt_signal_get_history(signal), time_us, &sample)
               ? sample.value
               : NAN;
}

static void flatten_table(NtWindow *window, double level)
{
    for (guint point = 1; point <= 4; point++)
        nt_step_edit(window, TABLE_1_Y(point), level);
}

NT_TEST(edits_of_a_recorded_node_are_plotted_over_its_output_while_they_go_on)
{
    NtWindow *window = NULL;
    NtRecording *recording = record_and_reopen(&window);
    gint64 middle_us =
        (nt_recording_get_start_us(recording) + nt_recording_get_end_us(recording)) / 2;

    nt_gui_select_node(window, 127);
    nt_gui_show_page(window, "Tables");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), TABLE_1_X(2)), 2750);

    nt_config_begin_group(nt_step_config(window), "Drag");
    flatten_table(window, 400);
    nt_gui_wait_until(get_value_at(find_output_trace(window).companion, middle_us) == 400);
    flatten_table(window, 700);
    nt_gui_wait_until(get_value_at(find_output_trace(window).companion, middle_us) == 700);
    nt_config_end_group(nt_step_config(window));
    ck_assert_ptr_eq(find_output_trace(window).signal, find_signal(window, OUTPUT));
    ck_assert(nt_trend_panel_has_signal(nt_window_get_trend(window),
                                        find_output_trace(window).companion));
    nt_step_screenshots("what-if");

    nt_gui_click(nt_gui_wait_name(window, "revert_button"));
    ck_assert_ptr_null(find_output_trace(window).companion);
    nt_gui_close_window(window);
}

NT_TEST(the_output_over_a_recording_follows_a_point_while_it_is_dragged)
{
    NtWindow *window = nt_gui_open_window();

    nt_replay_open(window, nt_replay_write_log());
    nt_replay_assign_eds(window);
    nt_step_open(window, "open-example", "joystick-dead-band");
    nt_gui_show_page(window, "Tables");
    nt_gui_wait_until(get_value_at(find_output_trace(window).signal, 104900000) == 75);

    /* 3 V then lies a quarter of the way from (2.75 V, 0 %) to (3.75 V, 80 %). */
    nt_tables_hold_and_move(window, 3, 3.75, 80);
    nt_gui_wait_until(fabs(get_value_at(find_output_trace(window).signal, 104900000) - 200) < 10);
    nt_gui_release();
    nt_gui_close_window(window);
}

NT_TEST(an_open_file_runs_on_the_recorded_input)
{
    NtWindow *window = nt_gui_open_window();

    nt_replay_open(window, nt_replay_write_log());
    nt_replay_assign_eds(window);
    nt_step_open(window, "open-example", "joystick-dead-band");
    nt_gui_wait_text(window, "recorded inputs of node 127");

    /* 3 V lies a quarter of the way from (2.75 V, 0 %) to (3.75 V, 30 %). */
    nt_gui_wait_until(get_value_at(find_output_trace(window).signal, 104900000) == 75);
    ck_assert(get_value_at(find_output_trace(window).signal, 103900000) == 0);
    nt_gui_screenshot("what-if-file");

    nt_gui_activate(window, "disconnect", NULL);
    nt_gui_wait_text(window, "Test Input");
    nt_gui_close_window(window);
}

/* Export */

static void on_exported(GObject *source, GAsyncResult *result, gpointer done)
{
    gboolean thinned = FALSE;

    ck_assert(nt_trend_export_finish(result, &thinned, NULL));
    *(gboolean *)done = TRUE;
}

NT_TEST(a_signal_is_shown_and_exported_under_the_users_name_and_scale)
{
    NtWindow *window = nt_gui_open_window();
    nt_replay_open(window, nt_replay_write_log());
    nt_replay_assign_eds(window);

    nt_gui_click(nt_gui_wait_name(window, "edit_button"));
    GtkWidget *dialog = nt_step_dialog("Name and Scale");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "scale")), "0");
    nt_gui_wait_text(dialog, "cannot be zero");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "name")), "=Boom angle");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "scale")), "90/5");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "offset")), "-45");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "unit")), "deg");
    nt_gui_screenshot("name-and-scale");
    nt_gui_click_text(dialog, "Apply");
    nt_gui_wait_text(nt_gui_wait_name(window, "legend"), "=Boom angle");
    nt_gui_activate(window, "show-frames", NULL);
    nt_gui_wait_text(window, "=Boom angle = 81.00 deg");

    NtTrendScene scene =
        nt_trend_plot_get_scene(NT_TREND_PLOT(nt_gui_find_type(window, NT_TYPE_TREND_PLOT)));
    g_autoptr(GFile) file = g_file_new_for_path(nt_test_scratch_path("trend.csv"));
    g_autofree char *csv = NULL;
    gboolean done = FALSE;
    nt_trend_export_async(&scene, NT_TREND_FORMAT_CSV, file, on_exported, &done);
    nt_gui_wait_until(done);
    ck_assert(g_file_load_contents(file, NULL, &csv, NULL, NULL, NULL));
    nt_assert_contains(csv, "\n2.000000,127,7100:01,'=Boom angle,1000,-27.00,deg\n");
    nt_gui_close_window(window);
}
