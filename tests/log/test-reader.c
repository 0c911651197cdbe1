/* Files as they come: damaged, cut off, in other encodings, or no recordings at all. */
#include "log/reading.h"
#include "support/test.h"

#include <glib-unix.h>

#define GOOD "(1.000000) can0 181#0102\n"
#define GOOD_READ "1.000000 can0 181#0102\n"
#define LINE_LIMIT (64 * 1024)

static const struct {
    const char *text;
    const char *cause;
} bad_lines[] = {
    {GOOD "hello\n" GOOD, "it is not a frame"},
    {GOOD "(1.x) can0 181#01\n" GOOD, "its time cannot be read"},
    {GOOD "(99999999999999999999.0) can0 181#01\n" GOOD, "its time cannot be read"},
    {GOOD "(2023-02-30 10:00:00.0) can0 181#01\n" GOOD, "its time cannot be read"},
    {GOOD "(1.0) can0 800#01\n" GOOD, "its identifier is not valid"},
    {GOOD "(1.0) can0 1G1#01\n" GOOD, "its identifier is not valid"},
    {GOOD "(1.0) can0 FFFFFFFF#01\n" GOOD, "its identifier is not valid"},
    {GOOD "(1.0) can0 181#010\n" GOOD, "its data are not bytes"},
    {GOOD "(1.0) can0 181#010203040506070809\n" GOOD, "it has too many bytes"},
    {GOOD "(1.0) can0 181#01(1.1) can0 181#02\n" GOOD, "its data are not bytes"},
    {GOOD "(1.0) can0 45123#81:00:12345678#11\n" GOOD, "CAN XL is not read"},
    {GOOD "  can0  181   [3]  01 02\n" GOOD, "it ends too early"},
    {GOOD "  can0  181   [1]  01 02\n" GOOD, "it has too many bytes"},
    {GOOD "  can0  181   [9]  01 02 03 04 05 06 07 08 09\n" GOOD, "it has too many bytes"},
    {"1) 1 0181 0\n2) 2 0181 2 01\n3) 3 0181 0\n", "it ends too early"},
    {"1.0 1 181 Rx d 0\n2.0 1 Brake Rx d 0\n3.0 1 181 Rx d 0\n", "it has a name and no identifier"},
    {"1.0 1 181 Rx d 0\n2.0 1 181 Rx d 1 GG\n3.0 1 181 Rx d 0\n", "its data are not bytes"},
    {"1;181;Std;;01\n2;181;Std;;GG\n3;181;Std;;01\n", "its data are not bytes"},
};

NT_TEST_EACH(a_bad_line_is_skipped_and_named_with_its_cause, bad_lines)
{
    g_auto(NtTestReading) reading = nt_test_read_log_data(bad_lines[_i].text, -1);
    g_autofree char *warning =
        g_strconcat("1 line was skipped, line 2: ", bad_lines[_i].cause, NULL);

    nt_assert_contains(reading.warnings, warning);
    ck_assert_uint_eq(nt_log_reader_get_info(reading.reader)->n_frames, 2);
}

static const struct {
    const char *line;
    const char *read;
} look_alikes[] = {
    {"(1.999999) can0 7FF#a1B2c3D4e5F60718\r", "1.999999 can0 7FF#A1B2C3D4E5F60718\n"},
    {"(2.000000) can0 181#", "2.000000 can0 181#\n"},
    {"(1.000000) can1 181#01", "1.000000 can1 181#01\n"},
    {"(1.000000) can0 181#R2", "1.000000 can0 181#R2\n"},
    {"(1.000000) can0 00000181#01", "1.000000 can0 00000181#01\n"},
    {"(1.000000) can0 800#01", ""},
    {"(1.000000) can0 1G1#01", ""},
    {"(1.000000) can0 181#010", ""},
    {"(1.000000) can0 181#010203040506070809", ""},
    {"(1.00000x) can0 181#01", ""},
};

NT_TEST_EACH(a_line_that_looks_like_those_before_it_is_read_for_what_it_is, look_alikes)
{
    g_autofree char *text = g_strconcat(GOOD GOOD, look_alikes[_i].line, "\n" GOOD GOOD GOOD, NULL);
    g_autofree char *expected =
        g_strconcat(GOOD_READ GOOD_READ, look_alikes[_i].read, GOOD_READ GOOD_READ GOOD_READ, NULL);
    g_auto(NtTestReading) reading = nt_test_read_log_data(text, -1);

    ck_assert_str_eq(reading.frames, expected);
    ck_assert_uint_eq(nt_log_reader_get_info(reading.reader)->first_bad,
                      *look_alikes[_i].read ? 0 : 3);
}

NT_TEST(of_several_bad_lines_the_first_is_named)
{
    g_auto(NtTestReading) reading = nt_test_read_log_data(GOOD "\n(x\n" GOOD "y\n", -1);

    ck_assert_str_eq(reading.warnings,
                     "2 lines were skipped. The first is line 3: its time cannot be read.");
}

static const char *const whole_files[] = {
    GOOD "(2.000000) can0 181#0304\n",
    "  can0  181   [2]  01 02\n  can0  181   [2]  03 04\n",
    "1) 1.0 Rx 0181 2 01 02\n2) 2.0 Rx 0181 2 03 04\n",
    "1 1.0 DT 1 0181 Rx - 2 01 02\n2 2.0 DT 1 0181 Rx - 2 03 04\n",
    "1.0 1 181 Rx d 2 01 02\n2.0 1 181 Rx d 2 03 04\n",
    "\"1\";\"181\";\"Std\";\"\";\"01 02 \"\n\"2\";\"181\";\"Std\";\"\";\"03 04 \"\n",
};

NT_TEST_EACH(a_file_cut_anywhere_keeps_its_whole_frames_and_no_other, whole_files)
{
    const char *text = whole_files[_i];
    gsize last = strlen(text) - 1;

    for (gsize size = strchr(text, '\n') + 1 - text; size <= last; size++) {
        g_auto(NtTestReading) reading = nt_test_read_log_data(text, (gssize)size);
        const NtLogInfo *info = nt_log_reader_get_info(reading.reader);

        ck_assert_msg(g_str_has_suffix(reading.frames, size == last ? "181#0304\n" : "181#0102\n"),
                      "%zu bytes give %s", size, reading.frames);
        ck_assert_uint_eq(info->n_bad, 0);
        if (size >= last - 1)
            ck_assert_int_eq(info->cut_off, size < last);
    }
}

NT_TEST(the_zeros_that_a_crash_leaves_at_the_end_are_passed_over)
{
    char text[4096] = GOOD;
    g_auto(NtTestReading) reading = nt_test_read_log_data(text, sizeof text);

    ck_assert_str_eq(reading.frames, GOOD_READ);
}

static const int long_lines[] = {LINE_LIMIT, LINE_LIMIT + 1, 20 * LINE_LIMIT};

NT_TEST_EACH(a_line_past_the_limit_is_skipped_whole, long_lines)
{
    g_autofree char *text =
        g_strdup_printf(GOOD "%*s\n" GOOD, long_lines[_i], "(1.0) can0 181#0102");
    g_auto(NtTestReading) reading = nt_test_read_log_data(text, -1);
    gboolean fits = long_lines[_i] <= LINE_LIMIT;

    ck_assert_str_eq(reading.frames, fits ? GOOD_READ GOOD_READ GOOD_READ : GOOD_READ GOOD_READ);
    ck_assert_str_eq(reading.warnings,
                     fits ? ""
                          : "1 line was skipped, line 2: it is longer than the limit of 64 KiB.");
}

static const struct {
    const char *charset;
    const char *mark;
    const char *line_end;
} encodings[] = {
    {"UTF-8", "\xEF\xBB\xBF", "\r\n"},
    {"UTF-8", "", "\r"},
    {"UTF-16LE", "\xEF\xBB\xBF", "\r\n"},
    {"UTF-16BE", "\xEF\xBB\xBF", "\n"},
    {"UTF-16LE", "", "\r\n"},
    {"UTF-32BE", "\xEF\xBB\xBF", "\n"},
    {"WINDOWS-1252", "", "\r\n"},
};

NT_TEST_EACH(a_long_file_reads_the_same_in_any_encoding, encodings)
{
    g_autoptr(GString) text = g_string_new(encodings[_i].mark);
    g_autoptr(GString) expected = g_string_new(NULL);
    gsize size;

    g_string_append_printf(text, "# Prüfstand%s", encodings[_i].line_end);
    for (guint i = 0; i < 20000; i++) {
        g_string_append_printf(text, "(%u.000000)\u00A0can0 181#%04X%s", i, i,
                               encodings[_i].line_end);
        g_string_append_printf(expected, "%u.000000 can0 181#%04X\n", i, i);
    }
    g_autofree char *bytes =
        g_convert(text->str, -1, encodings[_i].charset, "UTF-8", NULL, &size, NULL);
    g_auto(NtTestReading) reading = nt_test_read_log_data(bytes, (gssize)size);

    ck_assert_str_eq(reading.warnings, "");
    ck_assert(g_str_equal(reading.frames, expected->str));
}

static const struct {
    const char *text;
    const char *name;
} other_kinds[] = {
    {"%PDF-1.4\n", "a PDF document"},
    {"[FileInfo]\nFileName=a.eds\n", "an EDS or DCF file"},
    {"<?xml version=\"1.0\"?>\n<a/>\n", "an XML file"},
    {"<!DOCTYPE html>\n<pre>\n" GOOD "</pre>\n", "a web page"},
    {"LOGG\x90\x01\x02\x03", "Vector BLF"},
    {"MDF     4.10    ", "MDF"},
    {"\x1F\x8B\x08\x08", "Unpack"},
    {"VERSION \"\"\n\nBU_: Rig\n", "a DBC database"},
    {"nodetune-notes\t1\n", "Open the log beside them"},
    {"time,node,object\n1.0,127,7100:01\n", "No CAN frames"},
    {"1.0 20.5\n2.0 20.7\n", "No CAN frames"},
    {"; a comment\n; another\n", "No CAN frames"},
};

NT_TEST_EACH(another_kind_of_file_is_refused_by_name, other_kinds)
{
    g_auto(NtTestReading) reading = nt_test_read_log_data(other_kinds[_i].text, -1);

    ck_assert_ptr_null(reading.reader);
    nt_assert_contains(reading.error, other_kinds[_i].name);
    nt_assert_contains(reading.error, nt_test_scratch_path("recording"));
    ck_assert(!nt_log_is_recording(nt_test_scratch_path("recording")));
}

NT_TEST(a_folder_and_a_missing_file_are_errors)
{
    g_auto(NtTestReading) folder = nt_test_read_log(nt_test_scratch_path("."), NULL);
    g_auto(NtTestReading) missing = nt_test_read_log(nt_test_scratch_path("none.log"), NULL);

    nt_assert_contains(folder.error, "directory");
    nt_assert_contains(missing.error, "none.log: No such file");
}

NT_TEST(the_log_of_a_silent_bus_opens_with_a_warning)
{
    g_auto(NtTestReading) reading = nt_test_read_log_data("", 0);

    ck_assert_str_eq(reading.warnings, "The recording holds no CAN frames.");
}

NT_TEST(one_of_several_channels_can_be_chosen)
{
    const char *path = nt_test_write_file("two.txt", GOOD "(2.0) can1 182#\n" GOOD);
    g_auto(NtTestReading) all = nt_test_read_log(path, NULL);
    g_auto(NtTestReading) second = nt_test_read_log(path, "can1");
    g_auto(NtTestReading) none = nt_test_read_log(path, "can2");
    const NtLogInfo *info = nt_log_reader_get_info(second.reader);

    ck_assert(nt_log_is_recording(path));
    nt_assert_contains(all.warnings, "The channels can0, can1 are decoded as one bus");
    ck_assert_str_eq(second.frames, "2.000000 can1 182#\n");
    ck_assert_str_eq(second.warnings, "");
    ck_assert(info->n_channels == 2 && info->channels[0].n_frames == 2);
    nt_assert_contains(none.error, "There is no channel “can2”. The recording has: can0, can1.");
}

NT_TEST(frames_of_channels_past_the_limit_are_skipped)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < 258; i++)
        g_string_append_printf(text, "(1.0) can%u 080#\n", i);
    g_auto(NtTestReading) reading = nt_test_read_log_data(text->str, -1);

    nt_assert_contains(reading.warnings, "line 257: the file has more than the limit of 256");
}

NT_TEST(joined_logs_and_missing_times_are_pointed_out)
{
    g_auto(NtTestReading) joined = nt_test_read_log_data("(5.0) can0 080#\n" GOOD, -1);
    g_auto(NtTestReading) untimed = nt_test_read_log_data("  can0  080   [0]\n", -1);

    nt_assert_contains(joined.warnings, "The time goes back");
    nt_assert_contains(untimed.warnings, "no times");
}

NT_TEST(a_pipe_gives_its_frames_as_they_come)
{
    int ends[2];
    NtLogRecord records[4];

    ck_assert(g_unix_open_pipe(ends, FD_CLOEXEC, NULL));
    ck_assert_int_gt(write(ends[1], GOOD "(2.0) ca", strlen(GOOD "(2.0) ca")), 0);
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", ends[0]);
    g_autoptr(NtLogReader) reader = nt_log_reader_open(path, NULL, NULL);
    ck_assert_int_eq(nt_log_reader_read(reader, records, 4, NULL), 1);

    ck_assert_int_gt(write(ends[1], "n0 080#\n", strlen("n0 080#\n")), 0);
    close(ends[1]);
    ck_assert_int_eq(nt_log_reader_read(reader, records, 4, NULL), 1);
    ck_assert_uint_eq(records[0].frame.id, 0x80);
    ck_assert_int_eq(nt_log_reader_read(reader, records, 4, NULL), 0);
}

NT_TEST_EACH(random_damage_gives_only_valid_frames, whole_files)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(_i);
    g_autoptr(GString) text = g_string_new(NULL);
    static const char noise[] = "0189AFx#R()[]{}<>.,:;\"`- \t\033\xFF";

    for (guint i = 0; i < 20000; i++) {
        gint32 start = (gint32)text->len;

        g_string_append(text, whole_files[_i]);
        for (guint k = 0; i > 100 && k < 3; k++)
            text->str[g_rand_int_range(rand, start, (gint32)text->len)] =
                noise[g_rand_int_range(rand, 0, sizeof noise)];
    }
    g_auto(NtTestReading) reading = nt_test_read_log_data(text->str, (gssize)text->len);
    g_autoptr(NtLogReader) reader =
        nt_log_reader_open(nt_test_scratch_path("recording"), NULL, NULL);
    NtLogRecord record;

    ck_assert_uint_gt(nt_log_reader_get_info(reading.reader)->n_bad, 1000);
    while (nt_log_reader_read(reader, &record, 1, NULL) > 0) {
        const NtFrame *frame = &record.frame;
        gboolean is_long = (frame->flags & (NT_FRAME_EXTENDED | NT_FRAME_ERROR)) != 0;

        if (frame->time_us < 0 || frame->length > 8 || frame->id > (is_long ? 0x1FFFFFFF : 0x7FF))
            ck_abort_msg("%X is no valid frame", frame->id);
    }
}
