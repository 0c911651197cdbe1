#include "monitor/traffic.h"
#include "support/test.h"

#define MIB ((gsize)1024 * 1024)
#define READ_TAG \
    "605#4005200000000000 585#4105200005000000 605#6000000000000000 585#0548656C6C6F0000"

static NtMonitor *monitor;
static NtFrameStore *store;

static void set_up(gsize cap_bytes)
{
    monitor = nt_test_monitor_new();
    nt_monitor_keep_frames(monitor, cap_bytes);
    store = nt_monitor_get_frames(monitor);
    nt_test_assign(monitor, 5, "gauge");
}

static const char *words_of(guint64 serial)
{
    static GString *text;
    NtStoredFrame stored;

    text = text != NULL ? g_string_truncate(text, 0) : g_string_new(NULL);
    ck_assert(nt_frame_store_get(store, serial, &stored));
    nt_monitor_describe_stored(monitor, &stored, text);
    return text->str;
}

/* Frame n is a heartbeat of node 1 + n % 7 at n ms, with n in its further bytes. */
static void feed_numbered(guint32 count)
{
    for (guint32 i = 0; i < count; i++) {
        guint32 number = nt_frame_store_get_end(store);
        NtFrame frame = {number * NT_TEST_MS, 0x701 + number % 7, 0, 8, {0x05}};

        memcpy(frame.data + 4, &number, sizeof number);
        nt_monitor_feed(monitor, &frame, 1);
    }
}

static const char *list_serials(NtFrameFilter filter)
{
    g_autoptr(NtFrameSelection) selection = nt_frame_selection_new(store, &filter);
    g_autoptr(GString) text = g_string_new(NULL);
    NtStoredFrame stored;

    for (guint i = 0; nt_frame_selection_get(selection, i, &stored); i++)
        g_string_append_printf(text, "%s%u", i > 0 ? " " : "", (guint)stored.serial);
    return g_intern_string(text->str);
}

NT_TEST(any_frame_comes_back_as_it_was_fed)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    g_autofree NtFrame *frames = g_new0(NtFrame, 40000);
    NtStoredFrame stored;

    set_up(16 * MIB);
    for (guint i = 0; i < 40000; i++) {
        guint flags = g_rand_int_range(rand, 0, 16);

        /* The clock is set by fifty years, and then some frames are late. */
        frames[i].time_us = (i > 100 ? 18250 * G_TIME_SPAN_DAY : 0) + 1000 * i + (i % 3 ? 1500 : 0);
        frames[i].flags = flags;
        frames[i].id = g_rand_int_range(rand, 0, flags & NT_FRAME_EXTENDED ? 0x1FFFFFFF : 0x7FF);
        frames[i].length = g_rand_int_range(rand, 0, 9);
        for (guint k = 0; k < frames[i].length; k++)
            frames[i].data[k] = g_rand_int(rand);
    }
    nt_monitor_feed(monitor, frames, 40000);

    for (guint i = 0; i < 40000; i++) {
        const NtFrame *got = &stored.frame;

        if (*words_of(i) == '\0' || !nt_frame_store_get(store, i, &stored) ||
            got->time_us != frames[i].time_us || got->id != frames[i].id ||
            got->flags != frames[i].flags || got->length != frames[i].length ||
            memcmp(got->data, frames[i].data, sizeof got->data) != 0)
            ck_abort_msg("frame %u differs", i);
    }
    ck_assert(!nt_frame_store_get(store, 40000, &stored));
    ck_assert_uint_le(nt_frame_store_get_n_rows(store),
                      2048 + NT_FRAME_STORE_MAX_EXTENDED_ROWS + 1);
}

NT_TEST(a_time_leads_to_the_first_frame_from_then_on)
{
    set_up(16 * MIB);
    ck_assert_uint_eq(nt_frame_store_find_time(store, 0), 0);
    feed_numbered(50000);

    ck_assert_uint_eq(nt_frame_store_find_time(store, -5), 0);
    ck_assert_uint_eq(nt_frame_store_find_time(store, 16384 * NT_TEST_MS), 16384);
    ck_assert_uint_eq(nt_frame_store_find_time(store, 40000 * NT_TEST_MS + 1), 40001);
    ck_assert_uint_eq(nt_frame_store_find_time(store, 60000 * NT_TEST_MS), 50000);
}

NT_TEST(a_selection_follows_a_store_that_drops_its_oldest_frames)
{
    set_up(MIB);
    g_autoptr(NtFrameSelection) selection =
        nt_frame_selection_new(store, &(NtFrameFilter){.node_id = 3});
    guint count = 0;

    for (guint round = 0; round < 30; round++) {
        NtStoredFrame stored;
        guint n_removed;
        guint n_added;

        feed_numbered(round == 20 ? 200000 : 8192);
        nt_frame_selection_update(selection, &n_removed, &n_added);
        count += n_added - n_removed;

        guint64 first = (nt_frame_store_get_first(store) + 4) / 7 * 7 + 2;
        ck_assert_uint_eq(nt_frame_selection_get_count(selection), count);
        ck_assert_uint_eq(count, (nt_frame_store_get_end(store) - first + 6) / 7);
        ck_assert(nt_frame_selection_get(selection, count - 1, &stored));
        ck_assert_uint_eq(stored.serial, first + 7 * (count - 1));
        ck_assert_uint_eq(nt_frame_selection_find(selection, stored.serial - 1), count - 1);
    }

    guint64 n_kept = nt_frame_store_get_end(store) - nt_frame_store_get_first(store);
    ck_assert(n_kept > MIB / 24 && n_kept < MIB / 14);
    ck_assert(!nt_frame_store_get(store, 0, &(NtStoredFrame){0}));
}

NT_TEST(frames_are_filtered_by_the_node_and_service_that_they_are_configured_for)
{
    set_up(MIB);
    nt_test_feed_read(monitor, 5, NT_ADDRESS(0x1800, 1), 4, 0x1C6);
    nt_test_feed(monitor, "1C6#01000200 706#05 000#0100 000#0106 080# " READ_TAG);

    ck_assert_str_eq(list_serials((NtFrameFilter){.node_id = 5}), "0 1 2 4 7 8 9 10");
    ck_assert_str_eq(list_serials((NtFrameFilter){.node_id = 6}), "3 4 5");
    ck_assert_str_eq(list_serials((NtFrameFilter){.node_id = 5, .join_sdo = TRUE}), "1 2 4 10");
    ck_assert_str_eq(list_serials((NtFrameFilter){.services = NT_SERVICE_BIT(NT_SERVICE_TPDO) |
                                                              NT_SERVICE_BIT(NT_SERVICE_SYNC)}),
                     "2 6");
}

NT_TEST(an_old_transfer_is_still_joined_up)
{
    set_up(16 * MIB);
    nt_test_feed(monitor, READ_TAG " 605#A40520007F000000 585#C605200000020000 "
                                   "605#A300000000000000 585#0141414141414141");
    nt_test_feed_refusal(monitor, 5, NT_ADDRESS(0x3000, 0), NT_SDO_ABORT_NO_OBJECT);
    feed_numbered(40000);

    nt_assert_contains(words_of(0), "SDO: read 2005:00 Tag");
    nt_assert_contains(words_of(3), "SDO: 2005:00 Tag is Hello");
    nt_assert_contains(words_of(7), "SDO: block segment 1");
    nt_assert_contains(words_of(9), "SDO: 3000:00 refused.");
}

NT_TEST(an_old_frame_keeps_the_mapping_and_units_of_its_time)
{
    set_up(MIB);
    nt_test_feed_read(monitor, 5, NT_GAUGE_DECIMALS, 1, 1);
    nt_test_feed(monitor, "185#D204FEFF");
    nt_test_feed_read(monitor, 5, NT_GAUGE_PRESSURE, 2, 1234);
    nt_test_feed_write(monitor, 5, NT_GAUGE_DECIMALS, 1, 3);
    nt_test_feed_write(monitor, 5, NT_ADDRESS(0x1A00, 0), 1, 1);
    nt_test_feed(monitor, "185#D204");

    nt_assert_contains(words_of(2), "Pressure = 123.4 bar, Offset = -2");
    nt_assert_contains(words_of(4), "Pressure is 123.4 bar");
    nt_assert_contains(words_of(9), "Pressure = 1.234 bar (");
}

NT_TEST(a_pdo_that_was_unknown_gets_words_from_an_eds_chosen_later)
{
    set_up(MIB);
    nt_test_feed(monitor, "186#D204FEFF");
    nt_assert_contains(words_of(0), "Unknown PDO");
    ck_assert(nt_monitor_suspects_node(monitor, 6) && !nt_monitor_suspects_node(monitor, 7));

    nt_test_assign(monitor, 6, "gauge");
    nt_assert_contains(words_of(0), "Pressure = 12.34 bar");
}

NT_TEST(an_echo_does_not_disturb_a_transfer)
{
    g_auto(GStrv) texts = g_strsplit(READ_TAG, " ", -1);

    set_up(MIB);
    for (char **text = texts; *text != NULL; text++) {
        NtFrame frames[] = {nt_test_frame(*text), nt_test_frame(*text)};

        frames[1].flags |= NT_FRAME_ECHO;
        nt_monitor_feed(monitor, frames, G_N_ELEMENTS(frames));
    }
    nt_assert_contains(words_of(6), "Tag is Hello");
    nt_assert_contains(words_of(7), "Echo");
}

NT_TEST(each_identifier_has_a_row_with_its_count_rate_and_changed_bytes)
{
    set_up(MIB);
    nt_test_feed(monitor, "00000001#00 705#05 705#R 185#0000FF");
    nt_test_repeat(monitor, "185#000000", 40, 100);
    nt_test_feed(monitor, "185#010000 185#010100");

    NtIdentifierRow pdo = nt_frame_store_get_row(store, 0);
    NtIdentifierRow guarded = nt_frame_store_get_row(store, 1);
    ck_assert_uint_eq(nt_frame_store_get_n_rows(store), 3);
    ck_assert(pdo.last.frame.id == 0x185 && pdo.last.node_id == 5 && pdo.count == 43);
    ck_assert_double_eq_tol(pdo.rate_hz, 10, 0.2);
    ck_assert_uint_eq(pdo.changed, 0x02);
    ck_assert_uint_eq(pdo.changed_lately, 0x03);
    ck_assert(guarded.count == 2 && guarded.last.frame.data[0] == 0x05 && guarded.rate_hz == 0);
    ck_assert_uint_eq(nt_frame_store_get_row(store, 2).last.frame.flags, NT_FRAME_EXTENDED);
}
