/* nodetune-cli against the simulator and can-utils, through the kernel. */
#include "cli/cli-helpers.h"
#include "core/can/interface.h"
#include "socketcan/kernel.h"

#include <signal.h>

#define RECORDING "logs/calumroy__CANopen_socketCAN_Test__can_log_070825_brake_sensor_test1.log"
#define VENDOR_EDS "eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"

static void assert_scan_finds_both(const char *bus)
{
    g_auto(NtTestRun) run = nt_test_run_cli("scan", "--bus", bus, "--timeout=3000");

    ck_assert_msg(run.status == 0, "%s", run.err);
    ck_assert_msg(g_regex_match_simple("\\A5\tpre-operational\t4660\t66\t777\t-\tTest probe\n"
                                       "127\t[a-z-]+\t85\t.*\tax031701\t.*\n\\z",
                                       run.out, 0, 0),
                  "%s", run.out);
}

WIRE_TEST(a_scan_finds_the_simulated_devices)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(far);
    assert_scan_finds_both(near);
}

WIRE_TEST(every_sdo_mode_works_in_both_directions)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(far);
    g_autoptr(NtBus) witness = nt_test_bus_open(near);

    nt_test_cli_transfer_in_all_modes(near);

    /* The first bytes of CiA 301's requests: expedited, segmented and block, down and up. A
     * client that had quietly fallen back to segments would lack the answers to the last two. */
    const guint8 expected[][2] = {{0x2B, 0x60}, {0x40, 0x4B}, {0xC6, 0xA4},
                                  {0x40, 0x41}, {0x21, 0x60}, {0xA4, 0xC6}};
    for (gsize i = 0; i < G_N_ELEMENTS(expected); i++) {
        for (gsize side = 0; side < 2; side++) {
            NtFrame frame = {0};
            while (frame.id != (side == 0 ? 0x605U : 0x585U) || frame.data[2] != 0x20 ||
                   frame.data[1] != (i < 2 ? 0x00 : 0x03) || frame.data[3] != 0)
                frame = nt_test_bus_next(witness);
            ck_assert_uint_eq(frame.data[0], expected[i][side]);
        }
    }
}

WIRE_TEST(monitor_starts_the_nodes_and_decodes_their_pdos)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(far);
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus", near, "--start", "--sync=100",
                                              "--format=csv", "--timeout=2000");

    nt_test_job_await(&job, ",127,7100:01,");
    nt_test_job_await(&job, ",5,2001:00,");
    g_auto(NtTestRun) run = nt_test_job_end(&job, SIGINT);
    ck_assert_int_eq(run.status, 0);
}

static void set_both_rates(guint32 bit_rate)
{
    ck_assert(nt_interface_change(&(NtInterfaceChange){"can0", NT_INTERFACE_SET_BIT_RATE, bit_rate},
                                  NULL));
    ck_assert(nt_interface_change(&(NtInterfaceChange){"can1", NT_INTERFACE_SET_BIT_RATE, bit_rate},
                                  NULL));
}

VM_TEST(running_programs_carry_on_after_a_change_of_bit_rate)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator("can1");
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus=can0", "--listen-only");

    nt_test_job_await(&job, "\t705\t");
    set_both_rates(500000);
    nt_test_job_await(&job, "can0 is back");
    nt_assert_cli_prints("can0\tactive\t500000\ncan1\tactive\t500000\nvcan0\tactive\t-\n",
                         "interfaces");
    /* The devices have kept their own rate. */
    nt_assert_cli_fails(1, "Node 5", "read", "5", "1000", "--bus=can0", "--timeout=3000");

    set_both_rates(125000);
    nt_test_job_await(&job, "can0 is back");
    nt_test_job_await(&job, "\t705\t");
    assert_scan_finds_both("can0");
}

VM_TEST(without_a_bus_the_only_interface_that_is_up_is_taken)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator("vcan0");

    nt_assert_cli_fails(2, "can0 (active), can1 (active), vcan0 (active), sim:", "scan");
    must_run("ip link set can0 down");
    must_run("ip link set can1 down");
    nt_assert_cli_prints("777\n", "read", "5", "1018:4", NT_TEST_PATIENT);
    nt_assert_cli_fails(1, "sudo ip link set can0 up", "scan", "--bus=can0");
    set_both_rates(125000);
}

VM_TEST(a_command_that_nobody_acknowledges_fails_with_advice)
{
    must_run("tc qdisc replace dev can0 root plug limit 160");
    nt_assert_cli_fails(1, "termination", "nmt", "all", "start", "--bus=can0");
    nt_assert_cli_fails(1, "termination", "scan", "--bus=can0");
    must_run("tc qdisc delete dev can0 root");
}

/* Returns once it is listening, which its recording shows. */
static NtTestJob start_summary(const char *assignment)
{
    const char *log_path = nt_test_scratch_path("bus.log");
    NtTestJob job = nt_test_job_start("monitor", "--bus=vcan0", "--format=summary", "--eds",
                                      assignment, "--record", log_path);

    while (!g_file_test(log_path, G_FILE_TEST_EXISTS))
        g_usleep(10 * G_TIME_SPAN_MILLISECOND);
    return job;
}

static NtTestRun end_summary(NtTestJob *job)
{
    must_run("cansend vcan0 7EF#454E44");
    for (gboolean arrived = FALSE; !arrived; g_usleep(100 * G_TIME_SPAN_MILLISECOND)) {
        g_autofree char *log = NULL;

        ck_assert(g_file_get_contents(nt_test_scratch_path("bus.log"), &log, NULL, NULL));
        arrived = strstr(log, "7EF#454E44") != NULL;
    }
    return nt_test_job_end(job, SIGTERM);
}

VCAN_TEST(error_fd_and_foreign_frames_stay_out_of_the_decoder)
{
    g_autofree char *assignment = g_strconcat("5=", NT_TEST_PROBE_EDS, NULL);
    g_auto(NtTestJob) job = start_summary(assignment);

    must_run("cansend vcan0 20000185#0100000000000000");
    must_run("cansend vcan0 185##00200");
    must_run("cansend vcan0 00000185#0300");
    must_run("cansend vcan0 185#0400");
    g_auto(NtTestRun) run = end_summary(&job);
    nt_assert_contains(run.out, "\n5\t2000:00\t1\t4\t4\tOffset\n");
}

static const char *corpus_obstacle(void)
{
    return vcan_obstacle() != NULL ? vcan_obstacle() : nt_test_corpus_obstacle();
}

/* The figures are python-canopen's. */
NT_TEST_FULL(a_replayed_recording_gives_every_sample, 1, corpus_obstacle)
{
    g_autofree char *assignment = g_strconcat("127=", nt_test_corpus_path(VENDOR_EDS), NULL);
    g_autofree char *recording = g_shell_quote(nt_test_corpus_path(RECORDING));
    g_auto(NtTestJob) job = start_summary(assignment);

    must_run("canplayer -I %s -t -g 1 vcan0=can0", recording);
    g_auto(NtTestRun) run = end_summary(&job);
    nt_assert_contains(run.out, "\n127\t7100:01\t5456\t325\t3731\t");
    ck_assert_int_eq(run.status, 0);
}
