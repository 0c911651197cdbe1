#include "core/signal/history.h"
#include "support/test.h"

#define KIB ((gsize)1024)

static NtHistory *new_history(gsize cap_bytes)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(cap_bytes);
    return nt_history_new(pool);
}

static GArray *list_entries(const NtHistory *history)
{
    GArray *entries = g_array_new(FALSE, FALSE, sizeof(NtSample));
    NtHistoryIter iter;
    NtSample sample;
    nt_history_iter_init(&iter, history, G_MININT64);
    while (nt_history_iter_next(&iter, &sample))
        g_array_append_val(entries, sample);
    return entries;
}

static double value_at(const NtHistory *history, gint64 time_us)
{
    NtSample sample;
    return nt_history_get_at(history, time_us, &sample) ? sample.value : NAN;
}

NT_TEST(an_empty_history_has_nothing_to_give)
{
    g_autoptr(NtHistory) history = new_history(NT_HISTORY_DEFAULT_CAP);
    NtSample sample;
    NtSummary column;
    nt_history_append_gap(history, 5);
    nt_history_reduce(history, 0, 10, 1, &column);

    ck_assert(!nt_history_get_first(history, &sample));
    ck_assert(!nt_history_get_last(history, &sample));
    ck_assert(!nt_history_get_at(history, G_MAXINT64, &sample));
    ck_assert(nt_summary_is_empty(&column));
}

NT_TEST(a_value_holds_until_the_next_sample_or_a_gap)
{
    g_autoptr(NtHistory) history = new_history(NT_HISTORY_DEFAULT_CAP);
    nt_history_append(history, 100, 1);
    nt_history_append(history, 200, 2);
    nt_history_append_gap(history, 300);
    nt_history_append(history, 400, 4);

    ck_assert_double_nan(value_at(history, 99));
    ck_assert_double_eq(value_at(history, 100), 1);
    ck_assert_double_eq(value_at(history, 299), 2);
    ck_assert_double_nan(value_at(history, 300));
    ck_assert_double_nan(value_at(history, 399));
    ck_assert_double_eq(value_at(history, G_MAXINT64), 4);
    ck_assert_uint_eq(nt_history_get_count(history), 3);
}

NT_TEST(values_that_are_not_finite_become_one_gap)
{
    g_autoptr(NtHistory) history = new_history(NT_HISTORY_DEFAULT_CAP);
    nt_history_append(history, 1, 7);
    nt_history_append(history, 2, INFINITY);
    nt_history_append(history, 3, NAN);

    g_autoptr(GArray) entries = list_entries(history);
    ck_assert_uint_eq(entries->len, 2);
    ck_assert(nt_sample_is_gap(&g_array_index(entries, NtSample, 1)));
    ck_assert_int_eq(g_array_index(entries, NtSample, 1).time_us, 2);
}

NT_TEST(time_never_runs_backward)
{
    g_autoptr(NtHistory) history = new_history(NT_HISTORY_DEFAULT_CAP);
    for (int i = 0; i < 1000; i++)
        nt_history_append(history, 5000 - i, i);

    NtSample last;
    ck_assert(nt_history_get_last(history, &last));
    ck_assert_int_eq(last.time_us, 5000);
    ck_assert_double_eq(value_at(history, 5000), 999);
}

NT_TEST(iteration_starts_anywhere_and_goes_both_ways)
{
    g_autoptr(NtHistory) history = new_history(NT_HISTORY_DEFAULT_CAP);
    for (int i = 0; i < 1025; i++)
        nt_history_append(history, i * 10, i);

    for (int i = 1; i < 1025; i++) {
        NtHistoryIter iter;
        NtSample sample;
        nt_history_iter_init(&iter, history, i * 10 - 9);
        ck_assert(nt_history_iter_previous(&iter, &sample) && sample.value == i - 1);
        ck_assert(nt_history_iter_next(&iter, &sample) && sample.value == i - 1);
        ck_assert(nt_history_iter_next(&iter, &sample) && sample.value == i);
        ck_assert_int_eq(nt_history_iter_next(&iter, &sample), i < 1024);
    }
}

/* Compares columns with the entries themselves. Each column says which entries it took. */
static void check_reduction(NtHistory *history, const GArray *entries, gint64 from_us,
                            gint64 column_us, guint n_columns)
{
    g_autofree NtSummary *columns = g_new(NtSummary, n_columns);
    nt_history_reduce(history, from_us, column_us, n_columns, columns);

    const NtSample *entry = &g_array_index(entries, NtSample, 0);
    const NtSample *end = entry + entries->len;
    gint64 to_us = from_us + column_us * n_columns;
    while (entry < end && entry->time_us < from_us)
        entry++;
    for (guint i = 0; i < n_columns; i++) {
        const NtSummary *column = &columns[i];
        if (nt_summary_is_empty(column))
            continue;
        gint64 start_us = from_us + i * column_us;
        ck_assert(entry < end && column->first_us == entry->time_us);
        ck_assert(column->first_us >= start_us);
        ck_assert(column->last_us < MIN(to_us, start_us + 2 * column_us));
        double min = INFINITY;
        double max = -INFINITY;
        for (; entry < end && entry->time_us <= column->last_us; entry++) {
            min = fmin(min, entry->value);
            max = fmax(max, entry->value);
        }
        ck_assert(column->min == min && column->max == max);
        ck_assert(nt_sample_is_gap(&entry[-1]) ? isnan(column->last)
                                               : column->last == entry[-1].value);
    }
    ck_assert(entry == end || entry->time_us >= to_us);
}

static const gsize caps[] = {NT_HISTORY_DEFAULT_CAP, 2048 * KIB, 64 * KIB};

NT_TEST_EACH(columns_agree_with_a_plain_walk_at_every_zoom, caps)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autoptr(NtHistory) history = new_history(caps[_i]);
    gint64 now_us = -1000000;

    for (int round = 0; round < 4; round++) {
        for (int i = 0; i < 300000; i++) {
            now_us += g_rand_int_range(rand, 1, i % 50000 == 0 ? 10000000 : 200);
            nt_history_append(history, now_us, i % 9973 == 0 ? NAN : g_rand_double(rand));
        }
        g_autoptr(GArray) entries = list_entries(history);
        for (gint64 column_us = 1; column_us < 1000000000; column_us *= 7) {
            gint64 from_us = (gint64)g_rand_double_range(rand, -2000000, (double)now_us);
            check_reduction(history, entries, from_us, column_us, 50);
            check_reduction(history, entries, now_us - 49 * column_us, column_us, 50);
        }
    }
}

NT_TEST(thinning_keeps_each_spike_with_its_own_time)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(2);
    g_autoptr(NtHistory) history = new_history(256 * KIB);
    for (gint64 i = 0; i < 2000000; i++) {
        double spike = i % 200000 == 77 ? 100 : i % 200000 == 78 ? -100 : 0;
        nt_history_append(history, i * 1000, spike != 0 ? spike : g_rand_double(rand));
    }

    gint64 until_us;
    ck_assert(nt_history_get_thinned_until(history, &until_us));
    ck_assert_int_gt(until_us, 1900000 * (gint64)1000);
    for (gint64 i = 77; i < 2000000; i += 200000) {
        NtSample sample;
        ck_assert(nt_history_get_at(history, i * 1000, &sample));
        ck_assert_int_eq(sample.time_us, i * 1000);
        ck_assert_double_eq(sample.value, 100);
        ck_assert_double_eq(value_at(history, (i + 1) * 1000), -100);
    }
}

NT_TEST(samples_after_the_thinned_time_are_all_there)
{
    g_autoptr(NtHistory) history = new_history(256 * KIB);
    for (int i = 0; i < 500000; i++)
        nt_history_append(history, i, i % 13);

    gint64 time_us;
    ck_assert(nt_history_get_thinned_until(history, &time_us));
    ck_assert_int_lt(time_us, 495000);
    NtHistoryIter iter;
    NtSample sample;
    nt_history_iter_init(&iter, history, time_us + 1);
    while (nt_history_iter_next(&iter, &sample))
        ck_assert(sample.time_us == ++time_us && sample.value == time_us % 13);
    ck_assert_int_eq(time_us, 499999);
}

NT_TEST(the_oldest_data_is_not_thinned_more_than_the_rest)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(3);
    g_autoptr(NtHistory) history = new_history(512 * KIB);
    for (gint64 i = 0; i < 4000000; i++)
        nt_history_append(history, i * 1000, g_rand_double(rand));

    NtSummary columns[1000];
    nt_history_reduce(history, 0, 4000000, G_N_ELEMENTS(columns), columns);
    guint filled = 0;
    for (guint i = 0; i < G_N_ELEMENTS(columns); i++)
        filled += !nt_summary_is_empty(&columns[i]);
    ck_assert_uint_gt(filled, 900);
}

NT_TEST(thinning_keeps_gaps_and_the_level_after_a_burst)
{
    g_autoptr(NtHistory) history = new_history(64 * KIB);
    const gint64 hour_us = 3600 * G_TIME_SPAN_SECOND;
    for (int i = 0; i < 5000; i++)
        nt_history_append(history, i, i == 4999 ? 5 : i % 10);
    for (int i = 0; i < 5000; i++)
        nt_history_append(history, hour_us + i, i % 10);
    nt_history_append_gap(history, hour_us + 5000);
    for (int i = 0; i < 100000; i++)
        nt_history_append(history, 2 * hour_us + i, i % 10);

    ck_assert_double_eq(value_at(history, hour_us / 2), 5);
    ck_assert_double_nan(value_at(history, hour_us * 3 / 2));
}

NT_TEST(a_pool_stays_under_its_cap_at_the_cost_of_the_largest_history)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(1024 * KIB);
    g_autoptr(NtHistory) fast = nt_history_new(pool);
    g_autoptr(NtHistory) slow = nt_history_new(pool);
    gsize peak = 0;
    for (int i = 0; i < 1000000; i++) {
        nt_history_append(fast, i, i % 7);
        if (i % 100 == 0)
            nt_history_append(slow, i, i % 7);
        peak = MAX(peak, nt_history_pool_get_used_bytes(pool));
    }

    gint64 until_us;
    ck_assert_uint_le(peak, 1024 * KIB);
    ck_assert_uint_gt(peak, 1000 * KIB);
    ck_assert(nt_history_get_thinned_until(fast, &until_us));
    ck_assert(!nt_history_get_thinned_until(slow, &until_us));
    ck_assert_uint_eq(nt_history_get_count(fast), 1000000);
}

NT_TEST(samples_that_share_one_time_are_bounded_too)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(0);
    g_autoptr(NtHistory) history = nt_history_new(pool);
    for (int i = 0; i < 100000; i++)
        nt_history_append(history, 42, i);
    ck_assert_uint_le(nt_history_pool_get_used_bytes(pool), 20 * KIB);
}

NT_TEST(a_nearly_empty_history_is_small_and_clearing_returns_its_memory)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(NT_HISTORY_DEFAULT_CAP);
    NtHistory *history = nt_history_new(pool);
    nt_history_append(history, 0, 1);
    ck_assert_uint_lt(nt_history_pool_get_used_bytes(pool), 256);

    for (int i = 0; i < 10000; i++)
        nt_history_append(history, i, i);
    guint64 revision = nt_history_get_revision(history);
    nt_history_clear(history);
    ck_assert_uint_lt(nt_history_pool_get_used_bytes(pool), 256);
    ck_assert_uint_gt(nt_history_get_revision(history), revision);
    ck_assert_uint_eq(nt_history_get_count(history), 0);

    nt_history_free(history);
    ck_assert_uint_eq(nt_history_pool_get_used_bytes(pool), 0);
}

static const struct {
    gint64 gap_us;
    double value;
} demanding[] = {{1, 16777217}, {1, 0.1}, {1, 1e300}, {G_TIME_SPAN_HOUR, 1}, {1, -32768}};

NT_TEST_EACH(every_time_and_value_comes_back_exactly, demanding)
{
    g_autoptr(NtHistory) history = new_history(NT_HISTORY_DEFAULT_CAP);

    for (gint64 i = 0; i < 1000; i++)
        nt_history_append(history, i * demanding[_i].gap_us, i % 100 ? 1 : demanding[_i].value);

    g_autoptr(GArray) entries = list_entries(history);
    ck_assert_uint_eq(entries->len, 1000);
    for (guint i = 0; i < entries->len; i++) {
        NtSample sample = g_array_index(entries, NtSample, i);
        ck_assert(sample.time_us == i * demanding[_i].gap_us);
        ck_assert(sample.value == (i % 100 ? 1 : demanding[_i].value));
    }
}

NT_TEST(a_copy_keeps_its_samples_when_the_original_is_thinned_and_freed)
{
    NtHistory *history = new_history(64 * KIB);

    for (gint64 i = 0; i < 1000; i++)
        nt_history_append(history, i, (double)i);
    g_autoptr(NtHistory) copy = nt_history_copy(history);
    for (gint64 i = 1000; i < 100000; i++)
        nt_history_append(history, i, 0);
    nt_history_free(history);

    for (gint64 i = 0; i < 1000; i++)
        ck_assert(value_at(copy, i) == i);
    ck_assert_uint_eq(nt_history_get_count(copy), 1000);
}

NT_TEST(swapped_histories_go_on_within_each_other_s_caps)
{
    g_autoptr(NtHistoryPool) small = nt_history_pool_new(64 * KIB);
    g_autoptr(NtHistory) first = new_history(NT_HISTORY_DEFAULT_CAP);
    g_autoptr(NtHistory) second = nt_history_new(small);
    gint64 until_us;

    nt_history_append(first, 0, 1);
    nt_history_append(second, 0, 2);
    guint64 revision = nt_history_get_revision(first);
    nt_history_swap(first, second);
    ck_assert(value_at(first, 0) == 2 && value_at(second, 0) == 1);
    ck_assert_uint_gt(nt_history_get_revision(first), revision);

    for (gint64 i = 0; i < 100000; i++)
        nt_history_append(first, i, 1);
    ck_assert(nt_history_get_thinned_until(first, &until_us));
    ck_assert_uint_le(nt_history_pool_get_used_bytes(small), 64 * KIB);
}
