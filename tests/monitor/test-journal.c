#include "core/monitor/journal.h"
#include "support/test.h"

static void add(NtJournal *journal, guint32 key, gint64 time_us, int number)
{
    g_autoptr(GBytes) bytes = g_bytes_new(&number, sizeof number);

    nt_journal_add(journal, key, time_us, bytes);
}

static int find(const NtJournal *journal, guint32 key, gint64 time_us)
{
    const NtJournalEntry *entry = nt_journal_find(journal, key, time_us);

    return entry != NULL && entry->bytes != NULL
               ? *(const int *)g_bytes_get_data(entry->bytes, NULL)
               : -1;
}

NT_TEST(a_key_has_the_bytes_that_it_was_last_given_by_then)
{
    g_autoptr(NtJournal) journal = nt_journal_new(NT_JOURNAL_CAP);

    add(journal, 1, 10, 5);
    add(journal, 1, 20, 6);
    add(journal, 1, 20, 7);
    nt_journal_add(journal, 1, 30, NULL);

    ck_assert_int_eq(find(journal, 1, 9), -1);
    ck_assert_int_eq(find(journal, 1, 19), 5);
    ck_assert_int_eq(find(journal, 1, 20), 7);
    ck_assert_int_eq(find(journal, 1, 30), -1);
    ck_assert_int_eq(find(journal, 2, 30), -1);
}

NT_TEST(at_the_cap_a_busy_key_is_thinned_and_a_quiet_one_stays_exact)
{
    g_autoptr(NtJournal) journal = nt_journal_new(100000);
    guint n_exact = 0;

    for (int i = 0; i < 100000; i++) {
        add(journal, 1, i, i);
        add(journal, 2, i, i / 10000);
    }
    for (int i = 0; i < 100000; i++)
        n_exact += find(journal, 1, i) == i;

    ck_assert_uint_lt(n_exact, 1000);
    ck_assert_int_eq(find(journal, 1, 99999), 99999);
    for (int i = 0; i < 10; i++)
        ck_assert_int_eq(find(journal, 2, 10000 * i), i);
}

NT_TEST(with_too_many_keys_new_ones_are_passed_over)
{
    g_autoptr(NtJournal) journal = nt_journal_new(100000);

    for (int i = 0; i < 100000; i++)
        add(journal, i, i, i);
    g_autoptr(GArray) keys = nt_journal_list_keys(journal);

    ck_assert_uint_lt(keys->len, 1000);
    ck_assert_int_eq(find(journal, 3, 3), 3);
}
