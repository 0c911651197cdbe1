#include "core/log/candump.h"
#include "support/test.h"

#include <gio/gio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>

#define START_US (1700000000 * G_TIME_SPAN_SECOND)

/* The lines are laid out as in can-utils' lib.h. */
static const struct {
    NtFrame frame;
    const char *line;
} examples[] = {
    {{START_US + 123, 0x1FF, NT_FRAME_SENT, 2, {0xD1, 0x09}},
     "(1700000000.000123) can0 1FF#D109\n"},
    {{START_US + 200, 0x080, 0, 0, {0}}, "(1700000000.000200) can0 080#\n"},
    {{START_US + 300, 0x181, NT_FRAME_EXTENDED, 8, {1, 2, 3, 4, 5, 6, 7, 0xAB}},
     "(1700000000.000300) can0 00000181#01020304050607AB\n"},
    {{START_US + 400, 0x705, NT_FRAME_REMOTE, 1, {0}}, "(1700000000.000400) can0 705#R1\n"},
    {{START_US + 500, 0x705, NT_FRAME_REMOTE, 0, {0}}, "(1700000000.000500) can0 705#R\n"},
    {{START_US + 600, 0x123, NT_FRAME_FD, 1, {0x55}}, "(1700000000.000600) can0 123##055\n"},
    {{START_US + 700, 0x080, NT_FRAME_ERROR, 8, {0}},
     "(1700000000.000700) can0 20000080#0000000000000000\n"},
};

NT_TEST_EACH(each_kind_of_frame_has_its_line, examples)
{
    char line[NT_CANDUMP_LINE_SIZE];

    ck_assert_uint_eq(nt_candump_format(&examples[_i].frame, "can0", line),
                      strlen(examples[_i].line));
    ck_assert_str_eq(line, examples[_i].line);
}

NT_TEST(extreme_times_and_names_fit_the_line)
{
    NtFrame frame = {G_MAXINT64, 0x1FFFFFFF, NT_FRAME_EXTENDED | NT_FRAME_FD, 8, {0}};
    char line[NT_CANDUMP_LINE_SIZE];

    nt_candump_format(&frame, "an-interface-with-a-long-name", line);
    ck_assert_str_eq(line, "(9223372036854.775807) an-interface-wi 1FFFFFFF##00000000000000000\n");
    frame.time_us = -1;
    nt_candump_format(&frame, "can0", line);
    ck_assert(g_str_has_prefix(line, "(0000000000.000000) "));
}

static const char *const names[][2] = {
    {"vcan3", "vcan3"}, {"socketcand://host:29536/can1", "can1"},
    {"sim:", "can0"},   {"sim:devices/a.eds@1", "can0"},
    {"a b", "can0"},
};

NT_TEST_EACH(a_bus_is_logged_under_a_name_that_an_interface_could_have, names)
{
    g_autofree char *name = nt_candump_interface_name(names[_i][0]);
    ck_assert_str_eq(name, names[_i][1]);
}

static const char *write_examples(void)
{
    const char *path = nt_test_scratch_path("examples.log");
    g_autoptr(NtCandumpWriter) writer = nt_candump_writer_new(path, "can0", NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(examples); i++)
        ck_assert(nt_candump_writer_write(writer, &examples[i].frame, 1, START_US, NULL));
    ck_assert(nt_candump_writer_close(writer, NULL));
    return path;
}

NT_TEST(python_can_reads_the_log)
{
    g_auto(NtTestRun) run = nt_test_run_args(
        "/usr/bin/python3", "-c",
        "import can, sys\n"
        "for m in can.CanutilsLogReader(sys.argv[1]):\n"
        "    print('error' if m.is_error_frame else '%.6f %X %d%d%d %d %s' % (m.timestamp,\n"
        "          m.arbitration_id, m.is_extended_id, m.is_remote_frame, m.is_fd, m.dlc,\n"
        "          m.data.hex()))\n",
        write_examples());

    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_str_eq(run.out, "1700000000.000123 1FF 000 2 d109\n"
                              "1700000000.000200 80 000 0 \n"
                              "1700000000.000300 181 100 8 01020304050607ab\n"
                              "1700000000.000400 705 010 1 \n"
                              "1700000000.000500 705 010 0 \n"
                              "1700000000.000600 123 001 1 55\n"
                              "error\n");
}

NT_TEST(can_utils_read_the_log)
{
    g_auto(NtTestRun) run = nt_test_run_args("/usr/bin/log2asc", "-I", write_examples(), "can0");

    ck_assert_int_eq(run.status, 0);
    nt_assert_contains(run.out, "1FF             Rx   d 2 D1 09");
    nt_assert_contains(run.out, "181x            Rx   d 8 01 02 03 04 05 06 07 AB");
    nt_assert_contains(run.out, "705             Rx   r 1");
    nt_assert_contains(run.out, "CANFD");
    nt_assert_contains(run.out, "ErrorFrame");
}

static char *read_file(const char *path)
{
    char *contents = NULL;
    ck_assert(g_file_get_contents(path, &contents, NULL, NULL));
    return contents;
}

NT_TEST(a_frame_is_in_the_file_within_a_second_even_if_no_other_follows)
{
    const char *path = nt_test_scratch_path("quiet.log");
    g_autoptr(NtCandumpWriter) writer = nt_candump_writer_new(path, "can0", NULL);

    nt_candump_writer_write(writer, NULL, 0, START_US, NULL);
    nt_candump_writer_write(writer, &examples[0].frame, 1, START_US + 123, NULL);
    nt_candump_writer_write(writer, NULL, 0, START_US + 900000, NULL);
    g_autofree char *contents = read_file(path);
    ck_assert_str_eq(contents, examples[0].line);
}

NT_TEST(a_full_disk_is_reported_from_then_on)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtCandumpWriter) writer = nt_candump_writer_new("/dev/full", "can0", NULL);

    ck_assert(!nt_candump_writer_write(writer, &examples[0].frame, 1, START_US, &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NO_SPACE));
    nt_assert_contains(error->message, "/dev/full: The disk is full");
    ck_assert(!nt_candump_writer_write(writer, NULL, 0, START_US, NULL));
    ck_assert(!nt_candump_writer_close(writer, NULL));
}

NT_TEST(a_write_that_fails_half_way_leaves_whole_lines)
{
    const char *path = nt_test_scratch_path("cut.log");
    g_autoptr(NtCandumpWriter) writer = nt_candump_writer_new(path, "can0", NULL);
    gsize line_size = strlen(examples[0].line);
    struct rlimit old;
    guint n_frames = 0;

    getrlimit(RLIMIT_FSIZE, &old);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){3000 * line_size + 30, old.rlim_max});
    while (n_frames < 10000 && nt_candump_writer_write(writer, &examples[0].frame, 1, 0, NULL))
        n_frames++;
    setrlimit(RLIMIT_FSIZE, &old);

    g_autofree char *contents = read_file(path);
    ck_assert_uint_lt(n_frames, 10000);
    ck_assert_uint_eq(strlen(contents), 3000 * line_size);
}

NT_TEST(a_file_that_cannot_be_made_is_named)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_candump_writer_new(nt_test_scratch_path("no/such.log"), "can0", &error));
    ck_assert(g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND));
    nt_assert_contains(error->message, "no/such.log");
}
