#include "cli/cli-helpers.h"
#include "config/device-bench.h"

#define NODE "127"
#define ON_SIM(sim) "--bus", (sim).bus, NT_TEST_PATIENT

/* Returns the path of a new file with these settings. */
#define make_file(name, ...) \
    make_file_argv(name, (const char *const[]){"ax031701", __VA_ARGS__, NULL})

static const char *make_file_argv(const char *name, const char *const *arguments)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const char *path = nt_test_scratch_path(name);

    g_strv_builder_add_many(builder, nt_test_build_path("nodetune-cli"), "set", "-o", path, NULL);
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
    ck_assert_msg(run.status == 0 && !*run.out && !*run.err, "%s", run.err);
    return path;
}

NT_TEST(set_lets_given_values_win_and_reads_them_by_their_final_meaning)
{
    g_autoptr(NtConfig) raw =
        nt_test_config(make_file("raw.dcf", "7122:01=50000", "6110:01=10010", "--node", "9"), 0);
    g_autoptr(NtConfig) units = nt_test_config(
        make_file("units.dcf", "--units", "7120:01=4,5 mA", "2100:01=1", "6110:01=Current"), 0);

    ck_assert_int_eq((guint16)nt_test_get(raw, "7122:01"), 50000);
    ck_assert_int_eq(nt_test_get(raw, "1800:01"), 0x40000189);
    ck_assert_int_eq(nt_test_get(units, "7120:01"), 4500);
    ck_assert_int_eq(nt_test_get(units, "7148:01"), 1000);
}

NT_TEST(set_without_a_change_copies_byte_for_byte)
{
    g_auto(NtTestRun) run = nt_test_run_args("cmp", make_file("copy.dcf", "1017=0"),
                                             nt_test_source_path("eds/ax031701.eds"));
    ck_assert_int_eq(run.status, 0);
}

NT_TEST(set_refuses_without_writing_anything)
{
    const char *out = nt_test_scratch_path("out.dcf");

    nt_assert_cli_fails(1, "7120:01", "set", "ax031701", "7120:01=4600", "-o", out);
    nt_assert_cli_fails(1, "7122:01", "set", "ax031701", "7122:01=50000", "-o", out);
    nt_assert_cli_fails(1, "2FFF:00", "set", "ax031701", "2FFF=1", "-o", out);
    nt_assert_cli_fails(1, "1017:00", "set", "ax031701", "1017=often", "-o", out);
    nt_assert_cli_fails(2, "OBJ=VALUE", "set", "ax031701", "1017", "-o", out);
    nt_assert_cli_fails(2, "-o PATH", "set", "ax031701", "1017=100");
    ck_assert(!g_file_test(out, G_FILE_TEST_EXISTS));
}

/* The points are spread from 0.5 V to 4.5 V, and give 0 to 100. */
NT_TEST(preview_prints_every_output_for_the_given_inputs)
{
    const char *file = make_file("line.dcf", "3010=2", "3011=1");
    g_auto(NtTestRun) raw = nt_test_run_cli("preview", file, "--input", "7100:01=2500");
    g_auto(NtTestRun) units =
        nt_test_run_cli("preview", file, "--units", "--input", "7100:01=1.5 V");

    nt_assert_contains(raw.out, "3017:00\t50\n");
    nt_assert_contains(raw.out, "3027:00\tn/a\n");
    nt_assert_contains(raw.out, "7130:01\t2500\n");
    nt_assert_contains(units.out, "7130:01\t1.500 V\n");
    nt_assert_cli_fails(1, "1017:00", "preview", file, "--input", "1017=5");
    nt_assert_cli_fails(1, "nothing to preview", "preview", NT_TEST_PROBE_EDS);
}

NT_TEST(preview_holds_the_inputs_for_the_time_given)
{
    const char *file = make_file("timed.dcf", "3010=2", "3011=1", "3014:01=1", "3015:02=1000",
                                 "3016:02=100", "3014:03=0");
    g_auto(NtTestRun) usual = nt_test_run_cli("preview", file, "--input", "7100:01=4500");
    g_auto(NtTestRun) later =
        nt_test_run_cli("preview", file, "--input", "7100:01=4500", "--after", "500");

    nt_assert_contains(usual.out, "3017:00\t10\n");
    nt_assert_contains(later.out, "3017:00\t50\n");
}

NT_TEST(diff_prints_differences_and_says_so_by_its_status)
{
    const char *five = make_file("five.dcf", "1017=100", "--node", "5");
    const char *nine = make_file("nine.dcf", "1017=100", "--node", "9");
    g_auto(NtTestRun) run = nt_test_run_cli("diff", "ax031701", five);
    g_auto(NtTestRun) json = nt_test_run_cli("diff", "ax031701", five, "--json");

    nt_assert_cli_prints("", "diff", five, nine);
    ck_assert_int_eq(run.status, 1);
    ck_assert(g_str_has_prefix(run.out, "1017:00\t0\t100\t"));
    nt_assert_contains(json.out, "\"b\":100");
    nt_assert_cli_fails(2, "node", "diff", five, "node:0");
}

NT_TEST(a_node_is_dumped_changed_stored_and_restored)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    const char *dump = nt_test_scratch_path("dump.dcf");
    const char *file = make_file("pwm.dcf", "6110:01=10000", "7120:01=60", "--node", "5");

    nt_assert_cli_prints("", "dump", NODE, "-o", dump, ON_SIM(sim));
    nt_assert_cli_prints("", "diff", dump, "ax031701");

    g_auto(NtTestRun) dry = nt_test_run_cli("apply", NODE, file, "--dry-run", ON_SIM(sim));
    ck_assert(
        g_regex_match_simple("^6110:01\t10000\t40\t.*\n7120:01\t60\t50\t.*\n$", dry.out, 0, 0));
    nt_assert_cli_prints("", "diff", dump, "node:" NODE, ON_SIM(sim));

    g_auto(NtTestRun) applied = nt_test_run_cli("apply", NODE, file, ON_SIM(sim));
    ck_assert_int_eq(applied.status, 0);
    ck_assert_str_eq(applied.out, dry.out);
    nt_assert_contains(applied.err, "backups");
    nt_assert_cli_prints("", "store", NODE, ON_SIM(sim));
    nt_assert_cli_prints("", "nmt", NODE, "reset", "--bus", sim.bus);
    nt_assert_cli_prints("", "diff", "node:" NODE, file, "--bus", sim.bus, "--timeout=5000");

    g_auto(NtTestRun) declined = nt_test_run_cli_on_terminal("n\n", "restore", NODE, ON_SIM(sim));
    ck_assert_int_eq(declined.status, 1);
    g_auto(NtTestRun) restored = nt_test_run_cli("restore", NODE, ON_SIM(sim));
    ck_assert_int_eq(restored.status, 0);
    nt_assert_cli_prints("", "nmt", NODE, "reset", "--bus", sim.bus);
    nt_assert_cli_prints("", "diff", "node:" NODE, dump, "--bus", sim.bus, "--timeout=5000");
}

NT_TEST(an_apply_that_was_undone_exits_with_1)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    /* CiA 301 keeps this identifier for SDOs, which only the device checks. */
    const char *file = make_file("bad.dcf", "1017=100", "1800:01=0x40000601");
    g_auto(NtTestRun) run = nt_test_run_cli("apply", NODE, file, "--store", ON_SIM(sim));

    ck_assert_int_eq(run.status, 1);
    nt_assert_contains(run.err, "undone");
    nt_assert_contains(run.err, "1800:01");
    nt_assert_cli_prints("", "diff", "node:" NODE, "ax031701", ON_SIM(sim));
}

NT_TEST(apply_gives_each_node_its_result_and_wants_force_for_another_product)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    const char *file = make_file("beat.dcf", "1017=100");
    g_auto(NtTestRun) run = nt_test_run_cli("apply", "5," NODE, file, ON_SIM(sim));

    ck_assert_int_eq(run.status, 1);
    nt_assert_contains(run.err, "--force");
    ck_assert(g_regex_match_simple("^1017:00\t100\t0\t.*\t127\n$", run.out, 0, 0));
    nt_assert_cli_fails(1, "--eds", "dump", "5", "-o", nt_test_scratch_path("5.dcf"), ON_SIM(sim));
}

NT_TEST(a_hazard_needs_yes_and_a_running_node_is_started_again)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    const char *eds = nt_test_derive_device(
        "ax031701", "[Object 2020]\nHazard=Mind the pins.\n[Apply]\nPreOperational=2020\n");
    const char *file = nt_test_scratch_path("derived.dcf");

    nt_assert_cli_prints("", "set", eds, "2020:01=1", "-o", file);
    nt_assert_cli_prints("", "nmt", NODE, "start", "--bus", sim.bus);
    nt_assert_cli_fails(1, "--yes", "apply", NODE, file, ON_SIM(sim));

    g_auto(NtTestRun) run = nt_test_run_cli("apply", NODE, file, "--yes", ON_SIM(sim));
    ck_assert_int_eq(run.status, 0);
    nt_assert_contains(run.err, "Mind the pins.");
    nt_assert_contains(run.err, "started again");
}

NT_TEST(a_mistyped_value_is_never_applied_as_the_default)
{
    const char *file = nt_test_write_file(
        "typo.dcf", "[1017]\nDataType=6\nAccessType=rw\nDefaultValue=0\nParameterValue=1OO\n");
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);

    nt_assert_cli_prints("", "write", NODE, "1017", "200", ON_SIM(sim));
    nt_assert_cli_fails(1, "(1017:00) cannot be read", "apply", NODE, file, ON_SIM(sim));
    g_auto(NtTestRun) forced = nt_test_run_cli("apply", NODE, file, "--force", ON_SIM(sim));
    ck_assert_int_eq(forced.status, 0);
    nt_assert_cli_prints("200\n", "read", NODE, "1017", ON_SIM(sim));
}
