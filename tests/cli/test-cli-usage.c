#include "cli/cli-helpers.h"

static const char *const commands[] = {"interfaces", "scan",    "read",  "write", "nmt",
                                       "monitor",    "inspect", "check", "sim"};

NT_TEST_EACH(a_command_is_listed_and_has_help, commands)
{
    g_auto(NtTestRun) general = nt_test_run_cli("--help");
    g_auto(NtTestRun) own = nt_test_run_cli(commands[_i], "--help");
    g_autofree char *row = g_strdup_printf("\n  %s ", commands[_i]);
    g_autofree char *usage = g_strdup_printf("Usage: nodetune-cli %s ", commands[_i]);

    ck_assert(general.status == 0 && own.status == 0);
    nt_assert_contains(general.out, row);
    nt_assert_contains(own.out, usage);
}

NT_TEST(the_version_is_printed)
{
    nt_assert_cli_prints("nodetune-cli " NT_VERSION "\n", "--version");
}

static const struct {
    const char *line;
    const char *cause;
} mistakes[] = {
    {"", "Commands:"},
    {"dance", "“dance” is not a command"},
    {"--bus sim: scan", "Name a command first"},
    {"scan --loud", "--loud"},
    {"scan --bus", "--bus"},
    {"scan now --bus sim:", "“now” is one argument too many"},
    {"scan --bus sim: --timeout -5", "--timeout takes a whole number"},
    {"scan --bus sim:ax031701", "ax031701"},
    {"scan --bus socketcand://127.0.0.1", "is not a bus"},
    {"read 5 --bus sim:", "needs NODE OBJ"},
    {"read 128 1000 --bus sim:", "not a node ID"},
    {"read 5 1000:100 --bus sim:", "not an object"},
    {"read 5 1000 --type wide --bus sim:", "wide"},
    {"read 5 1000 --type u8 --units --bus sim:", "does not go with --type"},
    {"nmt 0 start --bus sim:", "not a node ID"},
    {"nmt all jump --bus sim:", "jump"},
    {"monitor --bus sim: --format xml", "“xml” is not a format"},
    {"monitor --bus sim: --format candump --json", "does not go with"},
    {"monitor --bus sim: --duration -1", "--duration takes"},
    {"monitor --bus sim: --sync 0", "--sync takes"},
    {"monitor --bus sim: --eds ax031701", "NODE=FILE"},
    {"monitor --bus sim: --eds 1=ax031701 --eds 0x1=ax031701", "node 1 twice"},
    {"monitor --bus sim: --listen-only --start", "does not go with"},
    {"inspect ax031701 --node 0", "not a node ID"},
    {"sim ax031701@1", "either --bus or --listen"},
    {"sim ax031701@1 --listen 65536", "--listen takes"},
    {"sim ax031701@1 --bus sim:", "No other program"},
};

NT_TEST_EACH(wrong_usage_has_status_2_and_names_the_mistake, mistakes)
{
    g_autofree char *line = g_strconcat("nodetune-cli ", mistakes[_i].line, NULL);
    g_auto(GStrv) argv = g_strsplit(g_strchomp(line), " ", -1);

    g_free(argv[0]);
    argv[0] = g_strdup(nt_test_build_path("nodetune-cli"));
    g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
    nt_assert_contains(run.err, mistakes[_i].cause);
    ck_assert_int_eq(run.status, 2);
    ck_assert_str_eq(run.out, "");
}

NT_TEST(a_bus_that_is_not_there_is_a_failure)
{
    nt_assert_cli_fails(1, "There is no CAN interface “nosuchcan”", "scan", "--bus", "nosuchcan");
}

NT_TEST(a_message_holds_no_control_code)
{
    g_auto(NtTestRun) run = nt_test_run_cli("inspect", "\033[2J.eds");

    ck_assert_int_eq(run.status, 1);
    ck_assert_ptr_null(strchr(run.err, '\033'));
}

NT_TEST(results_that_cannot_be_written_are_a_failure)
{
    g_auto(NtTestRun) run = nt_test_run_args("sh", "-c", "\"$0\" inspect ax031701 >/dev/full",
                                             nt_test_build_path("nodetune-cli"));

    ck_assert_int_eq(run.status, 1);
    nt_assert_contains(run.err, "No space left");
}
