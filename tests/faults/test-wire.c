/* What the command line puts on the wire, as a third party on the bus captures it. */
#include "cli/cli-helpers.h"
#include "faults/outside.h"

#define DEVICES "mcan4sg@2,mcb402@3,dat7016@16,chipf40@64,ax031701@127"
/* A request to a device that is still booting has to time out. */
#define PATIENT "--timeout=5000"

static const char *const reading_commands[][4] = {
    {"scan"},
    {"monitor", "--duration=1"},
    {"read", "127", "1018:02", PATIENT},
    {"dump", "127", "--output=/dev/null", PATIENT},
    {"diff", "node:16", "dat7016", PATIENT},
    {"apply", "127", "ax031701", "--dry-run"},
};

NT_TEST_EACH(a_command_that_only_looks_sends_nothing_but_reads, reading_commands)
{
    const char *const *words = reading_commands[_i];
    g_autoptr(NtOutside) outside = nt_outside_new(DEVICES, NULL);
    g_autoptr(GSocket) tap = nt_tap_open(outside->bus_name);
    g_auto(NtTestRun) run =
        nt_test_run_cli(words[0], "--bus", outside->bus_name, words[1], words[2], words[3]);
    g_auto(GStrv) frames = nt_tap_take_frames(tap);

    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_uint_gt(nt_frames_assert_only_reads(frames), 0);
}

NT_TEST(listen_only_sends_no_frame_even_when_a_node_boots)
{
    g_autoptr(NtOutside) outside = nt_outside_new(DEVICES, NULL);
    g_autoptr(GSocket) tap = nt_tap_open(outside->bus_name);
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus", outside->bus_name,
                                              "--listen-only", "--format=candump");

    while (!g_pollable_input_stream_is_readable(
        G_POLLABLE_INPUT_STREAM(g_subprocess_get_stdout_pipe(job.process)))) {
        nt_tap_send(tap, "< send 185 1 00 >");
        g_usleep(10 * G_TIME_SPAN_MILLISECOND);
    }
    nt_sim_device_set_powered(outside->device, FALSE);
    nt_sim_device_set_powered(outside->device, TRUE);
    nt_test_job_await(&job, "702#00");
    nt_tap_send(tap, "< send 186 1 00 >");
    nt_test_job_await(&job, "186#00");

    g_auto(NtTestRun) run = nt_test_job_end(&job, SIGINT);
    g_auto(GStrv) frames = nt_tap_take_frames(tap);
    ck_assert(g_strv_contains((const char *const *)frames, "702#00"));
    ck_assert_uint_eq(nt_frames_assert_only_reads(frames), 0);
}
