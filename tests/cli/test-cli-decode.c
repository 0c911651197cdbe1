#include "cli/cli-helpers.h"

#include <signal.h>
#include <stdio.h>

#define LOG                                                                          \
    "(0000000001.000000) can0 1FF#F4010000\n(0000000001.100000) can0 1FF#C4090000\n" \
    "(0000000001.200000) can0 77F#R\n"
#define AS_AX "--eds=127=ax031701"
#define BRAKE_LOG "logs/calumroy__CANopen_socketCAN_Test__can_log_070825_brake_sensor_test1.log"
#define BRAKE_EDS "eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"

static const struct {
    const char *format;
    const char *part;
} formats[] = {
    {"--format=text", "1.100000\t1FF\tC4 09 00 00\tNode 127 ("},
    {"--format=csv", "\n1.100000,127,7100:01,Input 1,2500,2.500,V\n"},
    {"--format=summary", "frames\t3\n127\t7100:01\t2\t500\t2500\tInput 1\n"},
    {"--format=candump", LOG},
    {"--json", "{\"time\":1.200000,\"id\":1919,\"remote\":true,"},
};

NT_TEST_EACH(each_format_goes_to_stdout_or_to_a_file, formats)
{
    const char *path = nt_test_write_file("bus.log", LOG);
    g_auto(NtTestRun) run = nt_test_run_cli("decode", path, AS_AX, formats[_i].format);
    g_autofree char *written = NULL;

    nt_assert_contains(run.out, formats[_i].part);
    nt_assert_cli_prints("", "decode", path, AS_AX, formats[_i].format, "-o",
                         nt_test_scratch_path("out"));
    ck_assert(g_file_get_contents(nt_test_scratch_path("out"), &written, NULL, NULL));
    ck_assert_str_eq(written, run.out);
}

NT_TEST(converting_keeps_channels_and_all_of_a_can_fd_frame)
{
    const char *path = nt_test_write_file(
        "bus.asc",
        "1.0 2 181 Rx d 1 05\n2.0 CANFD 1 Rx 300 1 0 9 12 01 02 03 04 05 06 07 08 09 0A 0B 0C\n");
    g_auto(NtTestRun) run = nt_test_run_cli("decode", path, "--format=candump");

    ck_assert_str_eq(run.out, "(0000000001.000000) can1 181#05\n"
                              "(0000000002.000000) can0 300##10102030405060708090A0B0C\n");
    nt_assert_cli_prints("(0000000001.000000) can1 181#05\n", "decode", path, "--format=candump",
                         "--channel=2");
}

NT_TEST(skipped_lines_and_undecoded_pdos_are_warnings)
{
    g_auto(NtTestRun) run =
        nt_test_run_args("sh", "-c", "printf '%s' \"$1\" | \"$0\" decode - --format summary",
                         nt_test_build_path("nodetune-cli"), LOG "oops\n");

    ck_assert_str_eq(run.out, "frames\t3\n");
    nt_assert_contains(run.err, "1 line was skipped, line 4");
    nt_assert_contains(run.err, "PDOs of node 127 were not decoded. Give its EDS with --eds");
    ck_assert_int_eq(run.status, 0);
}

NT_TEST(a_mistake_loses_neither_the_recording_nor_an_older_result)
{
    const char *path = nt_test_write_file("bus.log", LOG);
    const char *old = nt_test_write_file("old.csv", "old");

    nt_assert_cli_fails(2, "the recording itself", "decode", path, "-o", path);
    nt_assert_cli_fails(1, "no channel “can1”", "decode", path, "--channel=can1", "-o", old);
    nt_assert_cli_fails(1, "an EDS or DCF file", "decode", NT_TEST_PROBE_EDS, "-o", old);
    nt_assert_cli_fails(1, "No space left", "decode", path, "-o", "/dev/full");

    g_auto(NtTestRun) run = nt_test_run_args("cat", path, old);
    ck_assert_str_eq(run.out, LOG "old");
}

NT_TEST(a_recording_decodes_as_monitor_printed_it_though_the_eds_is_gone)
{
    const char *path = nt_test_scratch_path("bus.log");
    const char *eds = nt_test_scratch_path("probe.eds");
    g_auto(NtTestRun) copied = nt_test_run_args("cp", NT_TEST_PROBE_EDS, eds);
    g_autofree char *bus = g_strdup_printf("sim:%s@5", eds);
    g_autofree char *assignment = g_strconcat("--eds=5=", eds, NULL);
    g_auto(NtTestRun) live = nt_test_run_cli("monitor", "--bus", bus, assignment, "--start",
                                             "--duration=0.5", "--format=csv", "--record", path);

    ck_assert_int_eq(remove(eds), 0);
    nt_assert_contains(live.out, ",5,2000:00,Offset,-1234,");
    nt_assert_cli_prints(live.out, "decode", path, "--format=csv");
}

NT_TEST(a_recording_survives_the_end_of_its_process)
{
    const char *path = nt_test_scratch_path("bus.log");
    g_auto(NtTestJob) job =
        nt_test_job_start("monitor", "--bus", "sim:ax031701@127", "--start", "--record", path);

    g_auto(NtTestRun) waited =
        nt_test_run_args("sh", "-c", "until grep -qs ' 1FF#' \"$0\"; do sleep 0.1; done", path);
    g_auto(NtTestRun) killed = nt_test_job_end(&job, SIGKILL);
    g_auto(NtTestRun) run = nt_test_run_cli("decode", path, "--format=summary");

    nt_assert_contains(run.out, "127\t7100:01\t");
    ck_assert_str_eq(run.err, "");
}

/* Its first point is 0 at 0.5 V, and its sixth 50 at 2.5 V. */
static const char *write_ramp(void)
{
    const char *path = nt_test_scratch_path("ramp.dcf");

    nt_assert_cli_prints("", "set", "ax031701", "3010=2", "3011=1", "3016:01=0", "3016:06=50",
                         "3015:01=500", "3015:06=2500", "-o", path);
    return path;
}

NT_TEST(preview_gives_the_outputs_for_each_recorded_sample)
{
    g_auto(NtTestRun) run = nt_test_run_cli("preview", write_ramp(), "--log",
                                            nt_test_write_file("bus.log", LOG), "--node=127");
    g_auto(GStrv) rows = g_strsplit(run.out, ",127,3017:00,", -1);

    ck_assert_str_eq(run.err, "");
    ck_assert(g_str_has_prefix(run.out, "time,node,object,name,raw,value,unit\n"));
    ck_assert_uint_eq(g_strv_length(rows), 3);
    ck_assert(g_str_has_suffix(rows[0], "\n1.000000") && g_str_has_suffix(rows[1], "\n1.100000"));
    ck_assert(g_str_has_prefix(strchr(rows[1], ','), ",0,"));
    ck_assert(g_str_has_prefix(strchr(rows[2], ','), ",50,"));
}

NT_TEST(preview_refuses_what_it_cannot_run)
{
    const char *path = nt_test_write_file("bus.log", LOG);

    nt_assert_cli_fails(2, "--log needs --node", "preview", "ax031701", "--log", path);
    nt_assert_cli_fails(2, "only with --log", "preview", "ax031701", "--node=127");
    nt_assert_cli_fails(2, "does not go with", "preview", "ax031701", "--log", path, "--after=5");
    nt_assert_cli_fails(1, "no samples of node 5", "preview", "ax031701", "--log", path,
                        "--node=5");
}

/* The figures are python-canopen's. */
NT_CORPUS_TEST(a_real_recording_gives_the_samples_that_another_stack_finds)
{
    g_autofree char *eds = g_strconcat("--eds=127=", nt_test_corpus_path(BRAKE_EDS), NULL);
    g_auto(NtTestRun) run =
        nt_test_run_cli("decode", nt_test_corpus_path(BRAKE_LOG), eds, "--format=summary");

    nt_assert_contains(run.out, "frames\t16368\n127\t7100:01\t5456\t325\t3731\t");
}
