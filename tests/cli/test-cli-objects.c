/* read and write. */
#include "cli/cli-helpers.h"

#include <signal.h>

#define ON(job) "--bus", (job).bus, NT_TEST_PATIENT

static const char *const spellings[] = {"1018:01", "0x1018:1", "1018h:1", "1018sub1"};

NT_TEST_EACH(an_object_is_read_however_it_is_spelt, spellings)
{
    /* Axiomatic's vendor ID is 55h. */
    nt_assert_cli_prints("85\n", "read", "0x7F", spellings[_i], "--bus", "sim:ax031701@127");
}

static const struct {
    const char *object;
    const char *written;
    const char *read;
} values[] = {
    {"2000", "-32768", "-32768\n"},
    {"2000", "-0x10", "-16\n"},
    {"2000", "-1Fh", "-31\n"},
    {"2001", "-2,5", "-2.5\n"},
    {"2002", "Grüße aus Köln", "Grüße aus Köln\n"},
    {"2004", "18446744073709551614", "18446744073709551614\n"},
    {"2005", "false", "0\n"},
};

NT_TEST_EACH(a_value_that_is_written_reads_back, values)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);

    g_setenv("LC_ALL", "C", TRUE);
    nt_assert_cli_prints("", "write", "5", values[_i].object, values[_i].written, "--eds",
                         NT_TEST_PROBE_EDS, ON(sim));
    nt_assert_cli_prints(values[_i].read, "read", "5", values[_i].object, "--eds",
                         NT_TEST_PROBE_EDS, ON(sim));
}

NT_TEST(every_sdo_mode_works_in_both_directions)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    nt_test_cli_transfer_in_all_modes(sim.bus);
}

NT_TEST(text_may_look_like_an_option_and_is_printed_without_control_codes)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_autofree char *file = g_strconcat("@", nt_test_write_file("text", "a\033[2J\nb"), NULL);

    nt_assert_cli_prints("", "write", "--type=vs", ON(sim), "5", "2002", "--", "--help");
    nt_assert_cli_prints("--help\n", "read", "5", "2002", "--type=vs", ON(sim));
    nt_assert_cli_prints("", "write", "5", "2002", file, ON(sim));
    nt_assert_cli_prints("a\uFFFD[2J b\n", "read", "5", "2002", "--type=vs", ON(sim));
}

NT_TEST(a_bundled_device_is_known_by_its_identity_and_has_units)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);

    nt_assert_cli_prints("", "write", "127", "7120:1", "0,75 V", "--units", ON(sim));
    nt_assert_cli_prints("750\n", "read", "127", "7120:1", ON(sim));
    nt_assert_cli_prints("0.750 V\n", "read", "127", "7120:1", "--units", ON(sim));
    nt_assert_cli_prints(
        "{\"node\":127,\"object\":\"7120:01\",\"type\":\"INTEGER16\",\"value\":750,"
        "\"text\":\"0.750 V\",\"unit\":\"V\"}\n",
        "read", "127", "7120:1", "--units", "--json", ON(sim));
}

NT_TEST(an_unknown_device_has_the_types_of_cia_301_and_no_others)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);

    nt_assert_cli_prints("", "write", "5", "1017", "250", ON(sim));
    nt_assert_cli_prints("Test probe\n", "read", "5", "1008", ON(sim));
    nt_assert_cli_fails(1, "--type", "write", "5", "2000", "1", ON(sim));
    nt_assert_cli_fails(1, "--eds", "read", "5", "2000", "--units", ON(sim));

    g_auto(NtTestRun) number = nt_test_run_cli("read", "5", "2000", ON(sim));
    g_auto(NtTestRun) text = nt_test_run_cli("read", "5", "2002", ON(sim));
    ck_assert_str_eq(number.out, "64302\n");
    nt_assert_contains(number.err, "shown as UNSIGNED16");
    ck_assert_str_eq(text.out, "The quick brown fox\n");
}

NT_TEST(a_refusal_names_the_object_and_the_cause)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);

    nt_assert_cli_fails(1, "5FFF:00", "read", "5", "5FFF", ON(sim));
    nt_assert_cli_fails(1, "read-only", "write", "5", "1000", "1", ON(sim));
    nt_assert_cli_fails(1, "too high", "write", "5", "2006", "11", "--type=u8", ON(sim));
    nt_assert_cli_fails(1, "2006:00: ", "write", "5", "2006", "256", "--type=u8", ON(sim));
    nt_assert_cli_fails(1, "missing.bin", "write", "5", "2003", "@missing.bin", ON(sim));
    nt_assert_cli_prints("3\n", "read", "5", "2006", "--type=u8", ON(sim));
}

NT_TEST(a_node_that_does_not_answer_is_a_failure)
{
    nt_assert_cli_fails(1, "1018:01", "read", "9", "1018:1", "--bus", "sim:ax031701@127",
                        "--timeout", "20");
    nt_assert_cli_fails(1, "1017:00", "write", "9", "1017", "1", "--type", "u16", "--yes", "--bus",
                        "sim:ax031701@127", "--timeout", "20");
}

NT_TEST(a_hazardous_object_is_written_only_after_a_yes_on_a_terminal)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_autofree char *text = NULL;

    ck_assert(g_file_get_contents(NT_TEST_PROBE_EDS, &text, NULL, NULL));
    const char *eds = nt_test_write_file("probe.eds", text);
    nt_test_write_file("probe.profile", "[Profile]\nFormat=1\nExtends=cia301\n"
                                        "[Object 2006]\nHazard=It can burn the motor.\n");

    g_auto(NtTestRun) declined =
        nt_test_run_cli_on_terminal("\n", "write", "5", "2006", "9", "--eds", eds, ON(sim));
    nt_assert_contains(declined.out, "It can burn the motor.");
    ck_assert_int_eq(declined.status, 1);
    nt_assert_cli_prints("3\n", "read", "5", "2006", "--type=u8", ON(sim));

    g_auto(NtTestRun) agreed =
        nt_test_run_cli_on_terminal("y\n", "write", "5", "2006", "9", "--eds", eds, ON(sim));
    ck_assert_int_eq(agreed.status, 0);
    nt_assert_cli_prints("9\n", "read", "5", "2006", "--type=u8", ON(sim));
}

static const char *const hazardous_writes[][2] = {
    {"1", NT_TEST_PATIENT},
    {"1", "--type=u8"},
    {"1", "--eds=chipf40"},
    {"1: 8 inputs, 8 outputs, 8 analog", "--units"},
};

NT_TEST_EACH(a_script_writes_a_hazardous_object_only_with_yes, hazardous_writes)
{
    const char *value = hazardous_writes[_i][0];
    const char *option = hazardous_writes[_i][1];
    g_auto(NtTestJob) sim = nt_test_job_start("sim", "chipf40@64", "--listen", "0");
    char *line = g_data_input_stream_read_line(sim.output, NULL, NULL, NULL);

    sim.bus = line;
    nt_assert_cli_fails(1, "Confirm with --yes", "write", "64", "2000", value, option, ON(sim));
    nt_assert_cli_prints("0\n", "read", "64", "2000", "--type=u8", ON(sim));

    g_auto(NtTestRun) confirmed =
        nt_test_run_cli("write", "64", "2000", value, option, "--yes", ON(sim));
    ck_assert_int_eq(confirmed.status, 0);
    nt_assert_cli_prints("1\n", "read", "64", "2000", "--type=u8", ON(sim));
}

NT_TEST(a_hazard_goes_by_the_present_values_and_needs_no_entry_in_the_eds)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    const char *eds = nt_test_write_file("probe.eds", "[1017]\nDataType=6\nAccessType=rw\n"
                                                      "[2006]\nDataType=5\nAccessType=rw\n");

    nt_test_write_file("probe.profile", "[Profile]\nFormat=1\n"
                                        "[Object 1017 when 2006=4]\nHazard=It stops the belt.\n"
                                        "[Object 2000]\nHazard=It burns the motor.\n");
    nt_assert_cli_prints("", "write", "5", "1017", "0", "--eds", eds, ON(sim));
    nt_assert_cli_prints("", "write", "5", "2006", "4", "--eds", eds, ON(sim));
    nt_assert_cli_fails(1, "the belt", "write", "5", "1017", "0", "--eds", eds, ON(sim));
    nt_assert_cli_fails(1, "the motor", "write", "5", "2000", "0", "--type=i16", "--eds", eds,
                        ON(sim));
}

NT_TEST(an_interrupted_read_aborts_its_transfer)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_auto(NtTestJob) watcher =
        nt_test_job_start("monitor", "--listen-only", "--format=candump", "--bus", sim.bus);

    nt_test_job_await(&watcher, " 705#");
    g_auto(NtTestJob) reader = nt_test_job_start("read", "9", "1000", ON(sim));
    nt_test_job_await(&watcher, " 609#40001000");

    g_auto(NtTestRun) run = nt_test_job_end(&reader, SIGINT);
    ck_assert_str_eq(run.out, "nodetune-cli: Interrupted\n");
    ck_assert_int_eq(run.status, 1);
    nt_test_job_await(&watcher, " 609#80001000");
}
