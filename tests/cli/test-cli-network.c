/* interfaces, scan, nmt and sim. */
#include "cli/cli-helpers.h"

#include <json-glib/json-glib.h>
#include <signal.h>

NT_TEST(interfaces_works_with_or_without_can_support)
{
    g_auto(NtTestRun) run = nt_test_run_cli("interfaces", "--json");
    g_autoptr(JsonNode) rows = json_from_string(run.out, NULL);

    ck_assert_int_eq(run.status, 0);
    ck_assert(JSON_NODE_HOLDS_ARRAY(rows));
}

NT_TEST(scan_lists_known_and_unknown_devices)
{
    g_autofree char *bus = g_strdup_printf("sim:ax031701@127,%s@5", NT_TEST_PROBE_EDS);
    g_auto(NtTestRun) run = nt_test_run_cli("scan", "--bus", bus);
    g_auto(NtTestRun) json = nt_test_run_cli("scan", "--bus", bus, "--json");

    ck_assert_int_eq(run.status, 0);
    nt_assert_contains(run.out, "5\tpre-operational\t4660\t66\t777\t-\tTest probe\n"
                                "127\tpre-operational\t85\t");
    nt_assert_contains(run.out, "\tax031701\t");
    nt_assert_contains(json.out, "[{\"node\":5,\"state\":\"pre-operational\",\"vendor\":4660,"
                                 "\"product\":66,\"serial\":777,\"match\":null,"
                                 "\"name\":\"Test probe\"},{\"node\":127,");
}

NT_TEST(scan_waits_for_a_heartbeat_to_tell_the_state_that_nmt_set)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);

    nt_assert_cli_prints("", "write", "127", "1017", "1500", "--bus", sim.bus, NT_TEST_PATIENT);
    nt_assert_cli_prints("", "nmt", "127", "start", "--bus", sim.bus);
    g_auto(NtTestRun) run = nt_test_run_cli("scan", "--bus", sim.bus, "--timeout=1000");
    nt_assert_contains(run.out, "5\tpre-operational\t");
    nt_assert_contains(run.out, "127\toperational\t");
}

NT_TEST(nmt_sends_the_frames_of_cia_301)
{
    const char *const commands[][3] = {
        {"5", "start", " 000#0105"},        {"all", "stop", " 000#0200"},
        {"0x7F", "pre-op", " 000#807F"},    {"5", "reset", " 000#8105"},
        {"all", "reset-comm", " 000#8200"},
    };
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_auto(NtTestJob) watcher =
        nt_test_job_start("monitor", "--listen-only", "--format=candump", "--bus", sim.bus);

    nt_test_job_await(&watcher, " 705#");
    for (gsize i = 0; i < G_N_ELEMENTS(commands); i++) {
        nt_assert_cli_prints("", "nmt", commands[i][0], commands[i][1], "--bus", sim.bus);
        nt_test_job_await(&watcher, commands[i][2]);
    }
}

static const int stop_signals[] = {SIGINT, SIGTERM};

NT_TEST_EACH(sim_ends_quietly_when_told_to, stop_signals)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_auto(NtTestRun) run = nt_test_job_end(&sim, stop_signals[_i]);

    ck_assert_str_eq(run.out, "");
    ck_assert_int_eq(run.status, 0);
}

NT_TEST(sim_refuses_an_unknown_device)
{
    nt_assert_cli_fails(1, "toaster", "sim", "toaster@1", "--listen", "0");
}
