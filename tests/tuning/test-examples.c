#include "core/tuning/advice.h"
#include "core/tuning/examples.h"
#include "core/tuning/preview.h"
#include "sim/rig.h"
#include "tuning/settings.h"

#include <math.h>

static const char *const names[] = {"joystick-dead-band", "sensor-curve", "timed-fill"};

static NtTestSettings *settings;
static NtPreview *preview;

static void open_example(const char *name)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) datasheet = nt_example_load(nt_library_get_default(), name, &error);

    nt_assert_no_error(error);
    settings = nt_test_settings_new(datasheet);
    preview = nt_preview_new(settings->layout);
}

static double output_after(NtAddress address, int mv, guint32 ms)
{
    double raw;

    ck_assert(nt_preview_set_input(preview, 0x710001, mv, NULL));
    nt_preview_hold(preview, ms);
    ck_assert(nt_preview_get_output(preview, address, &raw));
    return raw;
}

NT_TEST(the_examples_are_listed_with_titles_and_descriptions)
{
    g_autoptr(GArray) examples = nt_examples_list();
    g_autoptr(GError) error = NULL;

    ck_assert_uint_eq(examples->len, G_N_ELEMENTS(names));
    for (guint i = 0; i < examples->len; i++) {
        const NtExample *example = &g_array_index(examples, NtExample, i);

        ck_assert_str_eq(example->name, names[i]);
        ck_assert_str_eq(example->device, "ax031701");
        ck_assert_uint_gt(strlen(example->description), strlen(example->title));
    }
    ck_assert_ptr_null(nt_example_load(nt_library_get_default(), "missing", &error));
    nt_assert_contains(error->message, "no example called “missing”");
}

NT_TEST_EACH(each_is_legal_needs_no_advice_and_sends_its_outputs, names)
{
    open_example(names[_i]);

    g_autoptr(GArray) violations = nt_rules_validate(settings->rules, &settings->values);
    g_autoptr(GArray) advice = nt_advice_list(settings->layout, &settings->values);
    guint n_problems;

    nt_eds_get_problems(nt_datasheet_get_eds(settings->datasheet), &n_problems);
    ck_assert_uint_eq(n_problems, 0);
    ck_assert_uint_eq(violations->len, 0);
    ck_assert_uint_eq(advice->len, 0);
    ck_assert_double_eq(nt_test_settings_get(settings, "1017"), 1000);
    ck_assert_double_eq(nt_test_settings_get(settings, "1801:01"), 0x40000280 + 127);
    ck_assert_double_eq(nt_test_settings_get(settings, "1801:05"), 50);
    ck_assert_double_eq(nt_test_settings_get(settings, "1A01:00"), 2);
    output_after((guint32)nt_test_settings_get(settings, "1A01:01") >> 8, 2500, 1);
    output_after((guint32)nt_test_settings_get(settings, "1A01:02") >> 8, 2500, 1);
}

NT_TEST(the_joystick_rests_in_its_dead_band_and_mirrors_outside)
{
    open_example("joystick-dead-band");
    for (int offset = 0; offset <= 2000; offset += 10) {
        double forward = output_after(0x301700, 2500 + offset, 0);

        ck_assert_int_eq(forward == 0, offset <= 250);
        ck_assert_double_eq(output_after(0x302700, 2500 - offset, 0), forward);
        ck_assert_double_eq(output_after(0x302700, 2500 + offset, 0), 0);
    }
    ck_assert_double_eq(output_after(0x301700, 4500, 0), 1000);
}

NT_TEST(the_sensor_curve_gives_the_area_of_a_circular_segment)
{
    open_example("sensor-curve");
    for (int mv = 500; mv <= 4500; mv += 5) {
        double angle = 2 * acos(1 - (mv - 500) / 2000.0);

        ck_assert_double_eq_tol(output_after(0x402001, mv, 0),
                                1000 * (angle - sin(angle)) / (2 * G_PI), 2.5);
        ck_assert_double_eq(output_after(0x401001, mv, 0), 1 + (mv > 1700) + (mv > 3300));
    }
}

NT_TEST(the_fill_pulses_pauses_and_ramps)
{
    static const int profile[][2] = {
        {0, 0}, {1, 800}, {300, 800}, {700, 250}, {1100, 350}, {1750, 725}, {60000, 1000},
    };

    open_example("timed-fill");
    for (guint i = 0; i < G_N_ELEMENTS(profile); i++)
        ck_assert_double_eq(output_after(0x301700, 3000, profile[i][0]), profile[i][1]);
    ck_assert_double_eq(output_after(0x301700, 2999, 100), 0);
}

/* TPDO 2 at 3.750 V: 30.0 % and 0; the tank's 87.0 %, from table 3; 80.0 % and on. */
static const char *const frames[] = {"2FF#2C010000", "2FF#660303", "2FF#200301"};

NT_TEST_EACH(each_runs_on_the_simulated_device, names)
{
    g_autoptr(NtSimRig) rig = nt_sim_rig_new("ax031701@127");

    open_example(names[_i]);
    nt_sim_device_preload(rig->device, nt_datasheet_get_dictionary(settings->datasheet));
    nt_sim_rig_wait(rig, 100);
    nt_sim_rig_poke(rig, 0x710001, 3750);
    nt_sim_rig_send(rig, "000#017F");
    nt_assert_contains(nt_sim_rig_wait(rig, 120), frames[_i]);
}
