/* Editing a table as a curve, within the limits of the AX031701's manual. */
#include "core/curve/curve.h"
#include "support/test.h"
#include "tuning/settings.h"

#define ON_INPUT "3010=2 3011=1 3012=3 "
#define FOUR_POINTS                                                                             \
    ON_INPUT "3014:01=0,1,2,1,0 3015:01=500,1000,2000,3000,3100,3200,3300,3400,3500,3600,3700 " \
             "3016:01=0,10,40,100"
#define TIMED \
    "3010=2 3011=1 3014:01=1,1,1,1,0 3015:01=0,300,400,800,1,1,1,1,1,1,1 3016:01=0,80,25,100"

static NtCurve load(const char *assignments)
{
    NtTestSettings *settings = nt_test_settings_open("ax031701");
    NtCurve curve;

    nt_test_settings_put(settings, assignments);
    nt_curve_load(&curve, settings->rules, 1, &settings->values);
    return curve;
}

/* The points in use as "position:y", after "^" where they are reached by a jump. */
static void assert_points(const NtCurve *curve, const char *expected)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < nt_curve_count(curve); i++) {
        NtCurvePoint point = nt_curve_get_point(curve, i);

        g_string_append_printf(text, "%s%s%d:%d", i > 0 ? " " : "",
                               point.response == NT_RESPONSE_JUMP ? "^" : "", (int)point.position,
                               (int)point.y);
    }
    ck_assert_str_eq(text->str, expected);
}

NT_TEST(a_point_stops_at_its_neighbours_and_at_the_range_of_the_source)
{
    NtCurve curve = load(FOUR_POINTS);

    nt_curve_move(&curve, 1, 2500, 1e6);
    nt_curve_move(&curve, 0, -700, 0);
    nt_curve_move(&curve, 3, 9000, 100);

    assert_points(&curve, "0:0 2000:32767 ^2000:40 4500:100");
    ck_assert_int_eq(curve.table.x[10], 4500);
}

NT_TEST(a_point_outside_a_narrowed_source_can_still_move_up_and_down)
{
    NtCurve curve = load(FOUR_POINTS " 7122:01=2500");

    nt_curve_move(&curve, 3, 3000, 90);
    assert_points(&curve, "500:0 1000:10 ^2000:40 3000:90");
}

NT_TEST(moving_a_point_in_time_leaves_the_later_ones_where_they_are)
{
    NtCurve curve = load(TIMED);

    nt_curve_move(&curve, 1, 5000, 80);
    nt_curve_move(&curve, 0, 50, 0);

    assert_points(&curve, "0:0 699:80 700:25 1500:100");
    ck_assert_int_eq(curve.table.x[2], 1);
}

NT_TEST(points_are_added_and_removed_by_using_up_and_releasing_the_eleven)
{
    NtCurve curve = load(FOUR_POINTS);

    ck_assert_int_eq(nt_curve_insert(&curve, nt_curve_suggest_position(&curve, 1), 25), 2);
    ck_assert_int_eq(nt_curve_insert(&curve, 100, 5), 0);
    assert_points(&curve, "100:5 500:0 1000:10 ^1500:25 ^2000:40 3000:100");
    nt_curve_remove(&curve, 2);
    nt_curve_remove(&curve, 0);
    assert_points(&curve, "500:0 ^1500:25 ^2000:40 3000:100");

    while (nt_curve_count(&curve) < NT_TABLE_POINTS)
        ck_assert_int_ge(nt_curve_insert(&curve, nt_curve_suggest_position(&curve, 0), 0), 0);
    ck_assert_int_eq(nt_curve_insert(&curve, 2500, 0), -1);
}

NT_TEST(a_ramp_among_ignored_points_brings_those_before_it_into_use)
{
    NtCurve curve = load(FOUR_POINTS " 3014:06=0,0,0");

    nt_curve_set_response(&curve, 6, NT_RESPONSE_RAMP);
    ck_assert_uint_eq(nt_curve_count(&curve), 7);
}

NT_TEST(a_shape_is_stretched_over_another_source_and_between_data_and_time)
{
    NtCurve data = load(FOUR_POINTS);
    NtCurve timed = load(TIMED);
    NtCurve on_logic = load(FOUR_POINTS " 3010=5");
    NtCurve to_time = load(FOUR_POINTS " 3014:01=1");
    NtCurve to_data = load(TIMED " 3014:01=0");

    nt_curve_stretch(&on_logic, &data);
    nt_curve_stretch(&to_time, &data);
    nt_curve_stretch(&to_data, &timed);

    assert_points(&on_logic, "0:0 125:10 ^375:40 625:100");
    assert_points(&to_time, "0:0 200:10 ^600:40 1000:100");
    assert_points(&to_data, "500:0 1300:80 2367:25 4500:100");
}

NT_TEST(y_keeps_its_values_at_other_decimals_or_says_why_it_cannot)
{
    NtCurve curve = load(FOUR_POINTS);
    g_autoptr(GError) error = NULL;

    ck_assert(nt_curve_set_y_decimals(&curve, 2, NULL));
    ck_assert(!nt_curve_set_y_decimals(&curve, 3, &error));

    assert_points(&curve, "500:0 1000:1000 ^2000:4000 3000:10000");
    nt_assert_contains(error->message, "ends at 32.767, but point 3 is at 40.00");
}

NT_TEST(points_are_copied_in_engineering_units)
{
    NtCurve curve = load(FOUR_POINTS " 3013=1");
    g_autofree char *text = nt_curve_to_text(&curve);

    ck_assert_str_eq(text, "X (V)\tY\tSegment\n0.500\t0.0\t\n1.000\t1.0\tRamp\n2.000\t4.0\tJump\n"
                           "3.000\t10.0\tRamp\n");
}

static void edit_at_random(NtCurve *curve, GRand *random)
{
    guint point = g_rand_int_range(random, 0, (int)nt_curve_count(curve));
    double position = g_rand_double_range(random, -500, 5000);

    switch (g_rand_int_range(random, 0, 4)) {
    case 0:
        nt_curve_insert(curve, position, 50);
        break;
    case 1:
        if (nt_curve_can_remove(curve, point))
            nt_curve_remove(curve, point);
        break;
    default:
        nt_curve_move(curve, point, position, 50);
    }
}

static const char *const starts[] = {FOUR_POINTS, TIMED};

NT_TEST_EACH(no_run_of_edits_leaves_x_that_the_manual_forbids, starts)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);
    NtCurve curve = load(starts[_i]);
    const gint32 *x = curve.table.x;

    for (guint round = 0; round < 5000; round++) {
        gboolean timed = nt_curve_is_timed(&curve);
        gboolean legal;

        edit_at_random(&curve, random);
        legal = timed ? x[0] == 0 : x[0] >= 0;
        for (guint i = 1; i < NT_TABLE_POINTS; i++)
            legal &= timed ? x[i] >= 1 && x[i] <= 86400000 : x[i] >= x[i - 1] && x[i] <= 4500;
        ck_assert(legal);
    }
}
