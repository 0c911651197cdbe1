/* Fitting a table to measured points. */
#include "core/curve/fit.h"
#include "core/curve/polyline.h"
#include "core/curve/sheet.h"
#include "support/test.h"
#include "tuning/settings.h"

#include <math.h>

#define ON_INPUT "3010=2 3011=1 3012=3 3013=1"
#define TIMED "3010=2 3011=1 3013=1 3014:01=1 3015:01=0"

static NtFit *try_fit(const char *assignments, const char *text, guint max_points, GError **error)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));
    g_autoptr(NtSheet) sheet = nt_sheet_new(bytes, 0, error);
    NtCurve curve;

    ck_assert_ptr_nonnull(sheet);
    nt_test_settings_put(settings, assignments);
    nt_curve_load(&curve, settings->rules, 1, &settings->values);
    return nt_fit_new(&curve, nt_sheet_get(sheet, 0), nt_sheet_get(sheet, 1), max_points,
                      NT_FIT_CHOOSE_DECIMALS, NULL, error);
}

static NtFit *fit_text(const char *assignments, const char *text)
{
    g_autoptr(GError) error = NULL;
    NtFit *fit = try_fit(assignments, text, NT_TABLE_POINTS, &error);

    nt_assert_no_error(error);
    return fit;
}

/* A point for every so many millivolts from 0.5 V to 4.5 V. */
static NtFit *fit_function(double (*function)(double volts), int step_mv, guint max_points)
{
    g_autoptr(GString) text = g_string_new("U (mV)\tY\n");

    for (int mv = 500; mv <= 4500; mv += step_mv)
        g_string_append_printf(text, "%d\t%.6f\n", mv, function(mv / 1000.0));
    return try_fit(ON_INPUT, text->str, max_points, NULL);
}

static void assert_point(const NtFit *fit, guint point, gint64 position, gint64 y)
{
    ck_assert_int_eq(nt_curve_get_point(&fit->curve, point).position, position);
    ck_assert_int_eq(nt_curve_get_point(&fit->curve, point).y, y);
}

static double parabola(double volts)
{
    return 10 * volts * volts;
}

static const guint budgets[] = {3, 5, 8, 11};

/* A line misses a·x² by at best a·h²/8 over a width h (Chebyshev), and equal widths are best. The
 * level stretches beyond the ends can only help. */
NT_TEST_EACH(a_parabola_is_fitted_as_closely_as_theory_allows, budgets)
{
    g_autoptr(NtFit) fit = fit_function(parabola, 1, budgets[_i]);
    double width = 4.0 / (budgets[_i] - 1);
    double bound = 10 * width * width / 8;

    ck_assert_uint_eq(nt_curve_count(&fit->curve), budgets[_i]);
    ck_assert_int_eq(fit->curve.table.y_decimals, 2);
    ck_assert_double_le(fit->worst_error, bound + 0.01);
    ck_assert_double_ge(fit->worst_error, bound * 0.5);
}

static double spike(double volts)
{
    return fabs(volts - 3.217) < 1e-6 ? 90 : 10 * volts;
}

NT_TEST(one_point_among_thousands_is_not_overlooked)
{
    g_autoptr(NtFit) fit = fit_function(spike, 1, NT_TABLE_POINTS);

    ck_assert_double_eq(fit->worst_error, 0);
    ck_assert_int_eq(nt_curve_get_value(&fit->curve, 3217), 9000);
}

static double dead_band(double volts)
{
    return volts < 2.25 ? (2.25 - volts) * 40 : volts > 2.75 ? MIN(volts - 2.75, 1) * 100 : 0;
}

NT_TEST(corners_are_found_between_the_measured_points_and_no_more_are_used)
{
    g_autoptr(NtFit) fit = fit_function(dead_band, 100, NT_TABLE_POINTS);

    ck_assert_double_eq(fit->worst_error, 0);
    ck_assert_uint_eq(nt_curve_count(&fit->curve), 4);
    assert_point(fit, 1, 2250, 0);
    assert_point(fit, 2, 2750, 0);
    assert_point(fit, 3, 3750, 1000);
}

static double stairs(double volts)
{
    return floor(volts) * 20;
}

NT_TEST(steps_from_one_count_to_the_next_are_met_exactly)
{
    g_autoptr(NtFit) fit = fit_function(stairs, 1, NT_TABLE_POINTS);

    ck_assert_double_eq(fit->worst_error, 0);
}

NT_TEST(few_points_are_taken_as_they_are_in_any_order)
{
    g_autoptr(NtFit) fit = fit_text(ON_INPUT, "3;30\n1;10\n2;20\n");

    ck_assert_uint_eq(nt_curve_count(&fit->curve), 3);
    assert_point(fit, 0, 1000, 100);
    assert_point(fit, 1, 2000, 200);
    assert_point(fit, 2, 3000, 300);
    ck_assert_ptr_null(fit->notes[0]);
}

NT_TEST(a_repeated_x_is_met_in_the_middle_of_its_values)
{
    g_autoptr(NtFit) fit = fit_text(ON_INPUT, "1;10\n2;20\n2;26\n2;21\n3;30\n");

    assert_point(fit, 1, 2000, 230);
    ck_assert_double_eq_tol(fit->worst_error, 3, 1e-9);
    ck_assert_double_eq(fit->worst.x, 2);
}

NT_TEST(points_past_the_source_are_left_out_but_the_curve_heads_for_them)
{
    g_autoptr(NtFit) fit = fit_text(ON_INPUT, "3;30\n4;40\n5;60\n6;\n");

    assert_point(fit, 2, 4500, 500);
    ck_assert_str_eq(fit->notes[0], "1 point lacks X or Y and is left out.");
    ck_assert_str_eq(fit->notes[1], "1 point lies outside 0.000 V to 4.500 V and is left out.");
}

static const struct {
    const char *text;
    int decimals;
} precisions[] = {
    {"1;0\n2;100\n", 1},     {"1;0.25\n2;100\n", 2},   {"1;0.12345\n2;100\n", 2},
    {"1;0.12345\n2;3\n", 4}, {"1;0.5\n2;-20000\n", 0},
};

NT_TEST_EACH(y_decimals_change_only_as_far_as_the_values_need, precisions)
{
    g_autoptr(NtFit) fit = fit_text(ON_INPUT, precisions[_i].text);

    ck_assert_int_eq(fit->curve.table.y_decimals, precisions[_i].decimals);
}

NT_TEST(a_time_table_starts_at_zero_and_counts_from_point_to_point)
{
    g_autoptr(NtFit) fit = fit_text(TIMED, "t (s);y\n0.2;0\n0.5;80\n2;100\n");

    assert_point(fit, 0, 0, 0);
    assert_point(fit, 3, 2000, 1000);
    ck_assert_int_eq(fit->curve.table.x[3], 1500);
    ck_assert_int_ge(fit->curve.table.x[10], 1);
}

NT_TEST(a_unit_of_another_kind_is_pointed_out)
{
    g_autoptr(NtFit) fit = fit_text(ON_INPUT, "I (mA);y\n1;0\n4;100\n");

    ck_assert_str_eq(fit->notes[0], "“I (mA)” is in mA, but its numbers are taken as V.");
}

static const struct {
    const char *text;
    const char *reason;
} misfits[] = {
    {"500;0\n4500;100\n", "two different X from 0.000 V to 4.500 V"},
    {"1;0\n1;100\n", "two different X"},
    {"1;0\n2;40000\n", "Y cannot be 40000: it reaches from -32768 to 32767"},
    {"1;0\n2;x\n3;4\n", "Line 2"},
};

NT_TEST_EACH(points_that_no_table_can_hold_are_refused, misfits)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(try_fit(ON_INPUT, misfits[_i].text, NT_TABLE_POINTS, &error));
    nt_assert_contains(error->message, misfits[_i].reason);
}

static double worst_miss(const NtPolyline *line, const NtGate *gates, guint n_gates)
{
    double worst = 0;

    for (guint g = 0; g < n_gates; g++) {
        double x = gates[g].x;
        double y = line->y[0];

        for (guint i = 1; i < line->count && x > line->x[i - 1]; i++) {
            double share = MIN((x - line->x[i - 1]) / (line->x[i] - line->x[i - 1]), 1);

            y = line->y[i - 1] + share * (line->y[i] - line->y[i - 1]);
        }
        worst = MAX(worst, MAX(gates[g].high - y, y - gates[g].low));
    }
    return worst;
}

/* Points scattered around a known table: that table is one answer, so the best is no worse. */
NT_TEST(the_fit_is_as_good_as_the_table_that_noisy_points_came_from)
{
    enum {
        N_GATES = 400,
        SPACING = 10,
        NOISE = 50
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(7);
    NtGate gates[N_GATES];

    for (guint round = 0; round < 200; round++) {
        guint count = g_rand_int_range(random, 2, NT_TABLE_POINTS + 1);
        NtPolylineTask task = {gates, N_GATES, count, round % 2, {G_MININT16, G_MAXINT16}, NULL};
        NtTableConfig truth = {0};
        NtPolyline line;

        for (guint i = 0; i < count; i++) {
            truth.x[i] = i > 0 ? truth.x[i - 1] + g_rand_int_range(random, 40, 400) : 0;
            truth.y[i] = (gint16)g_rand_int_range(random, -2000, 2000);
            truth.response[i] = NT_RESPONSE_RAMP;
        }
        for (int g = 0; g < N_GATES; g++) {
            double y =
                nt_table_value_at(&truth, g * SPACING) + g_rand_double_range(random, -NOISE, NOISE);

            gates[g] = (NtGate){g * SPACING, y, y};
        }

        double tolerance = nt_polyline_find_tolerance(&task);

        ck_assert_double_le(tolerance, NOISE + 0.51);
        ck_assert(nt_polyline_thread(&task, tolerance, &line));
        ck_assert_double_le(worst_miss(&line, gates, N_GATES), tolerance + 1e-6);

        line = nt_polyline_fit(&task);
        ck_assert_uint_le(line.count, count);
        ck_assert(!task.fixed_start || line.x[0] == 0);
        ck_assert_double_le(worst_miss(&line, gates, N_GATES), NOISE * 1.05);
    }
}
