/* The AX031701 sends its input, in mV, as the first two bytes of TPDO1. */
#include "core/recording/what-if.h"
#include "monitor/traffic.h"
#include "recording/playback.h"
#include "support/test.h"
#include "tuning/settings.h"

#define TABLE_1 NT_ADDRESS(0x3017, 0)
#define TABLE_2 NT_ADDRESS(0x3027, 0)
/* From 0 at 0.5 V to 100 at 4.5 V. */
#define RAMP "3010=2 3011=1 3014:01=0,1,0,0,0,0,0,0,0,0,0 3015:01=500,4500 3016:01=0,100"

#define THREE_SAMPLES "(1.0) can0 1FF#F4010000\n(1.1) can0 1FF#C4090000\n(1.2) can0 1FF#94110000\n"

static NtTestSettings *settings;
static NtWhatIf *what_if;

static void set_up(const char *log)
{
    settings = nt_test_settings_open("ax031701");

    g_autoptr(NtRecording) recording =
        nt_test_load_recording_as(nt_test_write_file("bus.log", log), 127, settings->datasheet);
    what_if = nt_what_if_new(settings->layout, nt_test_recorded_node(recording, 127));
}

static void edit(const char *assignments)
{
    nt_test_settings_put(settings, assignments);
    nt_what_if_update(what_if, &settings->values, NULL);
}

static NtHistory *await_history(NtAddress address)
{
    while (nt_what_if_is_busy(what_if))
        g_main_context_iteration(NULL, TRUE);
    return nt_signal_get_history(nt_what_if_find_signal(what_if, address));
}

/* Such as "1000:0 1100:gap", with the times in ms. */
static const char *await_samples(NtAddress address)
{
    g_autoptr(GString) text = g_string_new(NULL);
    NtHistoryIter iter;
    NtSample sample;

    nt_history_iter_init(&iter, await_history(address), 0);
    while (nt_history_iter_next(&iter, &sample)) {
        g_string_append_printf(text, "%s%d:", text->len > 0 ? " " : "",
                               (int)(sample.time_us / 1000));
        if (nt_sample_is_gap(&sample))
            g_string_append(text, "gap");
        else
            g_string_append_printf(text, "%d", (int)sample.value);
    }
    return g_intern_string(text->str);
}

static double await_value(NtAddress address, gint64 time_ms)
{
    NtSample sample;

    ck_assert(nt_history_get_at(await_history(address), time_ms * NT_TEST_MS, &sample));
    return sample.value;
}

NT_TEST(each_recorded_sample_gets_the_output_of_the_edited_table)
{
    set_up(THREE_SAMPLES);
    edit(RAMP);

    ck_assert_str_eq(await_samples(TABLE_1), "1000:0 1100:50 1200:100");
    ck_assert_str_eq(await_samples(TABLE_2), "");
    ck_assert_ptr_null(nt_what_if_get_notice(what_if));
    ck_assert_int_eq(nt_signal_get_origin(nt_what_if_find_signal(what_if, TABLE_1)),
                     NT_SIGNAL_ORIGIN_PREVIEW);
    nt_assert_contains(nt_signal_get_label(nt_what_if_find_signal(what_if, TABLE_1)), "Table 1");
}

NT_TEST(of_many_edits_in_a_row_the_first_and_the_last_are_computed)
{
    guint n_changes = 0;

    set_up(THREE_SAMPLES);
    nt_test_count_emissions(what_if, "changed", &n_changes);
    edit(RAMP);
    edit("3016:02=200");
    edit("3016:02=300");
    edit("3016:02=400");

    ck_assert_str_eq(await_samples(TABLE_1), "1000:0 1100:200 1200:400");
    ck_assert_uint_eq(n_changes, 3);
}

NT_TEST(dropping_is_safe_at_any_time)
{
    set_up(THREE_SAMPLES);
    edit(RAMP);
    await_history(TABLE_1);
    edit("3016:02=300");
    g_object_unref(what_if);
    set_up(THREE_SAMPLES);
    edit(RAMP);
    ck_assert_str_eq(await_samples(TABLE_1), "1000:0 1100:50 1200:100");
}

NT_TEST(of_a_level_stretch_the_ends_are_kept)
{
    set_up(THREE_SAMPLES "(1.3) can0 1FF#95110000\n(1.4) can0 1FF#96110000\n");
    edit(RAMP);

    ck_assert_str_eq(await_samples(TABLE_1), "1000:0 1100:50 1200:100 1400:100");
}

NT_TEST(a_gap_in_the_input_is_a_gap_in_the_output)
{
    set_up("(1.0) can0 1FF#F4010000\n(1.1) can0 77F#00\n(9.0) can0 1FF#94110000\n");
    edit(RAMP);

    ck_assert_str_eq(await_samples(TABLE_1), "1000:0 1100:gap 9000:100");
}

NT_TEST(an_input_that_was_not_recorded_is_named_and_not_taken_as_zero)
{
    set_up(THREE_SAMPLES);
    edit(RAMP " 3020=1 3021=2");

    ck_assert_str_eq(await_samples(TABLE_2), "");
    ck_assert_str_eq(await_samples(TABLE_1), "1000:0 1100:50 1200:100");
    nt_assert_contains(nt_what_if_get_notice(what_if), "no samples of the input 2500:02");
}

/* The input turns on at 1.1 s, and the table then rises to 100 in 200 ms. */
#define TIMED \
    "3010=2 3011=1 3012=0 3013=1 3014:01=1,1,0,0,0,0,0,0,0,0,0 3015:01=0,200 3016:01=0,100"

NT_TEST(a_time_table_moves_between_the_samples)
{
    set_up("(1.0) can0 1FF#F4010000\n(1.1) can0 1FF#94110000\n(1.39) can0 1FF#94110000\n");
    edit(TIMED);

    ck_assert_double_eq(await_value(TABLE_1, 1099), 0);
    ck_assert_double_eq_tol(await_value(TABLE_1, 1200), 50, 1);
    ck_assert_double_eq(await_value(TABLE_1, 1300), 100);
}

NT_TEST(samples_faster_than_the_device_s_step_do_not_speed_up_its_time)
{
    g_autoptr(GString) log = g_string_new(NULL);

    for (guint i = 0; i < 1000; i++)
        g_string_append_printf(log, "(1.%06u) can0 1FF#94110000\n", 250 * i);
    set_up(log->str);
    edit(TIMED);

    ck_assert_double_eq_tol(await_value(TABLE_1, 1100), 50, 1.5);
}
