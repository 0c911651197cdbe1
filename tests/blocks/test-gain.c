#include "blocks/gain.h"
#include "support/test.h"

#include <math.h>

static const NtRange whole_range = {G_MININT32, G_MAXINT32};

NT_TEST(a_factor_of_1_keeps_every_32_bit_value)
{
    const NtGain none = {1, 0};

    ck_assert_int_eq(nt_gain_apply_whole(&none, G_MAXINT32 - 1, whole_range), G_MAXINT32 - 1);
    ck_assert_int_eq(nt_gain_apply_whole(&none, G_MININT32 + 1, whole_range), G_MININT32 + 1);
}

NT_TEST(a_result_is_rounded_away_from_zero_and_saturated)
{
    const NtGain half = {0.5, 0};
    const NtRange limits = {-10, 10};

    ck_assert_int_eq(nt_gain_apply_whole(&half, 5, limits), 3);
    ck_assert_int_eq(nt_gain_apply_whole(&half, -5, limits), -3);
    ck_assert_int_eq(nt_gain_apply_whole(&half, 1e300, limits), 10);
    ck_assert_int_eq(nt_gain_apply_whole(&half, -INFINITY, limits), -10);
    ck_assert_int_eq(nt_gain_apply_whole(&half, NAN, limits), 0);
}

NT_TEST(two_points_give_the_line_through_them)
{
    NtGain gain = {7, 7};

    ck_assert(!nt_gain_from_points(&gain, 3, 0, 3, 1));
    ck_assert_double_eq(gain.factor, 7);

    /* Celsius to Fahrenheit. */
    ck_assert(nt_gain_from_points(&gain, 100, 212, 0, 32));
    ck_assert_double_eq_tol(gain.factor, 1.8, 1e-12);
    ck_assert_double_eq_tol(nt_gain_apply(&gain, -40), -40, 1e-12);
}

NT_TEST(whole_results_agree_with_exact_arithmetic)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(404);

    for (guint i = 0; i < 100000; i++) {
        /* In 4096ths, which are exact in both forms. */
        gint64 factor = g_rand_int_range(random, -(1 << 23), 1 << 23);
        gint64 offset = g_rand_int_range(random, -(1 << 23), 1 << 23);
        gint64 field = g_rand_int_range(random, -(1 << 23), 1 << 23) / (1 << i % 16);
        gint64 exact = field * factor + offset;
        gint64 rounded = (exact + (exact < 0 ? -2048 : 2048)) / 4096;
        NtGain gain = {(double)factor / 4096, (double)offset / 4096};

        if (nt_gain_apply_whole(&gain, (double)field, whole_range) !=
            CLAMP(rounded, G_MININT32, G_MAXINT32))
            ck_abort_msg("round %u", i);
    }
}
