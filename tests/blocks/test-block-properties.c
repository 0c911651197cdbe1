/* Seeded comparisons with exact arithmetic. The checks multiply in 128 bits and never divide, so
 * they share no rounding with the blocks. */
#include "blocks/arithmetic.h"
#include "blocks/random-blocks.h"
#include "support/test.h"

#include <math.h>

#define CASES 200000

typedef __int128 Wide;

/* Whether `result` is numerator / denominator, rounded half away from zero and saturated. */
static bool is_rounded(int32_t result, Wide numerator, Wide denominator, NtRange limits)
{
    if (denominator < 0) {
        numerator = -numerator;
        denominator = -denominator;
    }
    if (numerator >= limits.high * denominator)
        return result == limits.high;
    if (numerator <= limits.low * denominator)
        return result == limits.low;

    Wide excess = 2 * (result * denominator - numerator);

    if (numerator < 0)
        excess = -excess;
    return excess > -denominator && excess <= denominator;
}

/* Small numbers make ties, and the ends make overflows. */
static int32_t pick(GRand *random, int32_t low, int32_t high)
{
    switch (g_rand_int_range(random, 0, 6)) {
    case 0:
        return g_rand_boolean(random) ? low : high;
    case 1:
    case 2:
        return g_rand_int_range(random, MAX(low, -8), 9);
    default:
        return g_rand_int_range(random, low, high);
    }
}

static const NtRange limits_of[] = {{INT16_MIN, INT16_MAX}, {0, UINT16_MAX}};

NT_TEST_EACH(scaling_is_exact, limits_of)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    NtRange limits = limits_of[_i];

    for (int i = 0; i < CASES; i++) {
        int32_t v[5];

        for (int k = 0; k < 5; k++)
            v[k] = pick(random, limits.low, limits.high);

        NtScaling scaling = {v[0], v[1], v[2], v[3]};
        int32_t result = nt_scaling_apply(&scaling, v[4], limits);
        Wide weighted = (Wide)v[1] * (v[2] - v[4]) + (Wide)v[3] * (v[4] - v[0]);

        if (v[0] == v[2] ? result != v[1] : !is_rounded(result, weighted, v[2] - v[0], limits))
            ck_abort_msg("(%d, %d), (%d, %d) at %d gave %d", v[0], v[1], v[2], v[3], v[4], result);
    }
}

static int compare_ints(const void *a, const void *b)
{
    return (*(const int32_t *)a > *(const int32_t *)b) -
           (*(const int32_t *)a < *(const int32_t *)b);
}

static NtTableConfig random_table(GRand *random, int32_t low, int32_t high)
{
    NtTableConfig table = {.y_decimals = g_rand_int_range(random, 0, 5)};
    int32_t least_y = g_rand_boolean(random) ? 0 : INT16_MIN;

    for (int i = 0; i < NT_TABLE_POINTS; i++) {
        table.x[i] = pick(random, low, high);
        table.y[i] = (int16_t)pick(random, least_y, INT16_MAX);
        table.response[i] = g_rand_int_range(random, g_rand_int_range(random, 0, 6) > 0, 3);
    }
    return table;
}

/* Whether `result` lies on the curve whose points are at the positions `at`. */
static bool is_on_curve(int32_t result, const NtTableConfig *table, const Wide *at, Wide x)
{
    int last = 0;

    while (last + 1 < NT_TABLE_POINTS && table->response[last + 1] != NT_RESPONSE_IGNORE)
        last++;
    if (x <= at[0])
        return result == table->y[0];
    if (x > at[last])
        return result == table->y[last];

    int n = last;

    while (at[n - 1] >= x)
        n--;
    if (table->response[n] == NT_RESPONSE_JUMP)
        return result == table->y[n];
    return is_rounded(result, table->y[n - 1] * (at[n] - x) + table->y[n] * (x - at[n - 1]),
                      at[n] - at[n - 1], limits_of[0]);
}

NT_TEST(data_tables_are_exact)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);

    for (int i = 0; i < CASES; i++) {
        int32_t reach = i % 2 ? INT32_MAX : 5000;
        NtTableConfig table = random_table(random, -reach - 1, reach);
        int32_t x = pick(random, -reach - 1, reach);
        Wide at[NT_TABLE_POINTS];

        qsort(table.x, NT_TABLE_POINTS, sizeof table.x[0], compare_ints);
        for (int k = 0; k < NT_TABLE_POINTS; k++)
            at[k] = table.x[k];
        if (!is_on_curve(nt_table_value_at(&table, x), &table, at, x))
            ck_abort_msg("case %d", i);
    }
}

NT_TEST(time_tables_are_exact)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(3);

    for (int i = 0; i < CASES; i++) {
        int32_t longest = i % 2 ? 86400000 : 20;
        NtTableConfig table = random_table(random, 1, longest);
        int32_t ms = pick(random, 0, 6 * longest);
        Wide at[NT_TABLE_POINTS] = {0};

        for (int k = 1; k < NT_TABLE_POINTS; k++)
            at[k] = at[k - 1] + table.x[k];
        if (!is_on_curve(nt_table_value_after(&table, ms), &table, at, ms))
            ck_abort_msg("case %d", i);
    }
}

NT_TEST(logic_outputs_are_exact)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(4);

    for (int i = 0; i < CASES; i++) {
        NtTableConfig table = random_table(random, 0, 100);
        int32_t y[NT_TABLE_POINTS];

        for (int k = 0; k < NT_TABLE_POINTS; k++)
            y[k] = table.y[k];
        qsort(y, NT_TABLE_POINTS, sizeof y[0], compare_ints);

        int32_t low = y[0];
        int32_t high = y[NT_TABLE_POINTS - 1];
        int16_t output = (int16_t)g_rand_int_range(random, low, high + 1);
        int32_t hundred = (int32_t)pow(10, 2 + table.y_decimals);

        if (low >= 0 && high <= hundred) {
            low = 0;
            high = hundred;
        }
        if (!is_rounded(nt_logic_output(&table, output), (Wide)1000 * (output - low), high - low,
                        (NtRange){0, 1000}))
            ck_abort_msg("case %d", i);
    }
}

NT_TEST(the_moving_average_stays_with_the_unrounded_formula)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);

    for (int round = 0; round < 200; round++) {
        NtFilterConfig config = {NT_FILTER_MOVING, pick(random, 1, 1000)};
        NtFilterState state = {0};
        long double exact = nt_filter_step(&config, &state, pick(random, INT16_MIN, UINT16_MAX));

        for (int i = 0; i < 1000; i++) {
            int32_t input = pick(random, INT16_MIN, UINT16_MAX);

            exact += (input - exact) / config.constant;
            if (fabsl(nt_filter_step(&config, &state, input) - exact) > 0.50001L)
                ck_abort_msg("round %d, step %d", round, i);
        }
    }
}

NT_TEST(floats_round_as_the_c_library_does)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(6);

    for (int i = 0; i < CASES; i++) {
        float half = (float)pick(random, INT32_MIN, INT32_MAX) / 2;
        float value = i % 2 ? half : nextafterf(half, 0);

        if (nt_round_float(value) != lroundf(value))
            ck_abort_msg("%a", value);
    }
    ck_assert_int_eq(nt_round_float(INFINITY), INT32_MAX);
    ck_assert_int_eq(nt_round_float(-1e20F), INT32_MIN);
    ck_assert_int_eq(nt_round_float(NAN), 0);
}

/* The settings reach the ends of every type, so under UBSan this also shows that none overflows. */
NT_TEST(running_many_steps_equals_taking_them_one_by_one)
{
    NtBlocks stepped = {0};
    uint32_t seed = 7;

    for (uint32_t round = 0; round < 10000; round++) {
        if (round % 10 == 0)
            nt_test_randomize_config(&seed, &stepped.config);
        for (int i = 0; i < 25; i++)
            nt_test_move_inputs(&seed, &stepped.inputs);

        NtBlocks run = stepped;

        nt_blocks_run(&run, round % 97);
        for (uint32_t i = 0; i < round % 97; i++)
            nt_blocks_step(&stepped);
        if (nt_test_hash_outputs(0, &run) != nt_test_hash_outputs(0, &stepped))
            ck_abort_msg("round %u", round);
    }
}
