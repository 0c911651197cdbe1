/* Limits and defaults are those of tables 10 and 11 in the AX031701's manual. */
#include "core/tuning/calibration.h"
#include "support/test.h"
#include "tuning/settings.h"

#define MS G_TIME_SPAN_MILLISECOND

static const struct {
    const char *file;
    const char *writes;
    NtCalibrationPoint points[2];
    const char *result; /* the settings, or part of the refusal */
    NtCalibrationNotes notes;
} cases[] = {
    {"ax031701", "", {{1, 0}, {4, 30}}, "7120=1000 7121=0 7122=4000 7123=30000", 0},
    {"ax031701", "", {{4, 30}, {1, 0}}, "7120=1000 7121=0 7122=4000 7123=30000", 0},
    {"ax031701",
     "",
     {{4, 0}, {1, 30}},
     "7120=1000 7121=30000 7122=4000 7123=0",
     NT_CALIBRATION_FALLS},
    {"ax031701",
     "",
     {{1, -500}, {4, 500}},
     "6132=1 7120=1000 7121=-5000 7122=4000 7123=5000",
     NT_CALIBRATION_DROPS_DECIMALS},
    {"ax031701",
     "",
     {{0.05, 0}, {4.85, 1}},
     "7120=50 7121=0 7122=4850 7123=1000 7148=0 7149=4970",
     NT_CALIBRATION_WIDENS_SPAN},
    /* 7120h cannot be below 4 mA. */
    {"ax031701",
     "6110:01=50 2100:01=1",
     {{3.9, 0}, {19.9, 16}},
     "7120=4000 7121=100 7122=19900 7123=16000",
     NT_CALIBRATION_MOVES_POINT},
    {"ax031701", "", {{5.1, 0}, {5.4, 1}}, "outside the input’s range", 0},
    {"ax031701", "", {{2, 0}, {2.002, 1}}, "The two readings are the same", 0},
    {"ax031701", "", {{1, 5}, {2, 5}}, "The two values are the same", 0},
    {"ax031701", "", {{1, 0}, {2, 40000}}, "between -32768", 0},
    /* 0.5 mV and 8.5 mV for the 0 to 100.0 kN of this module's manual. */
    {"mcan4sg", "6132:01=1", {{0.5, 0}, {8.5, 100}}, "6126=0.00125 6127=-62.5", 0},
    {"mcan4sg", "6132:01=1 6126:01=3", {{0.5, 0}, {8.5, 100}}, "6126=0.00125 6127=-62.5", 0},
};

NT_TEST_EACH(two_points_give_settings_or_a_reason, cases)
{
    NtTestSettings *settings = nt_test_settings_open(cases[_i].file);
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GError) error = NULL;
    NtCalibration plan;

    ck_assert_pstr_eq(nt_test_settings_write(settings, cases[_i].writes), NULL);
    if (!nt_calibration_plan(&plan, settings->rules, 1, &settings->values, cases[_i].points,
                             &error)) {
        nt_assert_contains(error->message, cases[_i].result);
        return;
    }
    for (guint i = 0; i < plan.n_settings; i++) {
        g_string_append_printf(text, "%s%04X=%g", i > 0 ? " " : "",
                               NT_ADDRESS_INDEX(plan.settings[i].address), plan.settings[i].raw);
    }
    ck_assert_str_eq(text->str, cases[_i].result);
    ck_assert_uint_eq(plan.notes, cases[_i].notes);
}

NT_TEST(a_reading_is_the_mean_of_the_last_second)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP);
    g_autoptr(NtHistory) history = nt_history_new(pool);
    NtAverage average;

    ck_assert(!nt_calibration_average(history, 0, 5000, &average));
    nt_history_append(history, 0, 900);
    nt_history_append(history, 500 * MS, 1000);
    nt_history_append(history, 900 * MS, 1010);
    ck_assert(nt_calibration_average(history, 950 * MS, 5000, &average));
    ck_assert(!average.steady);

    ck_assert(nt_calibration_average(history, 1200 * MS, 5000, &average));
    ck_assert(average.steady);
    ck_assert_double_eq(average.mean, 1005);
    ck_assert_double_eq(average.spread, 10);

    /* One that is sent only on a change holds. */
    ck_assert(nt_calibration_average(history, 9000 * MS, 5000, &average));
    ck_assert_double_eq(average.mean, 1010);

    nt_history_append_gap(history, 9100 * MS);
    ck_assert(!nt_calibration_average(history, 20000 * MS, 5000, &average));
    nt_history_append(history, 9200 * MS, 1010);
    ck_assert(!nt_calibration_average(history, 9300 * MS, 5000, &average));
}
