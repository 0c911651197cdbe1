/* What nodetune-cli gives to programs is the same in every language, and its messages are not. */
#include "base/locales.h"
#include "support/test.h"

#include <glib/gstdio.h>

#define AX031701 "--bus=sim:ax031701@127", "--timeout=60000"
#define MAX_WORDS 9
#define OUTPUT "output"

/* A boot-up, NMT, PDOs, a read, a refused write, a fault, and frames of no node. */
static const char recording[] = "(1700000000.000000) can0 77F#00\n"
                                "(1700000000.100000) can0 000#017F\n"
                                "(1700000000.200000) can0 77F#05\n"
                                "(1700000000.300000) can0 1FF#D1090000\n"
                                "(1700000000.400000) can0 67F#4010610100000000\n"
                                "(1700000000.500000) can0 5FF#4B10610128000000\n"
                                "(1700000000.600000) can0 67F#2B00100000000000\n"
                                "(1700000000.700000) can0 5FF#8000100002000106\n"
                                "(1700000000.800000) can0 0FF#01F0010140000000\n"
                                "(1700000000.900000) can0 1FF#B80B0000\n"
                                "(1700000001.000000) can0 12345678#01\n"
                                "(1700000001.100000) can0 20000004#0020000000000000\n";

static const char faulty_eds[] = "[1000]\nDataType=7\nDefaultValue=1,5\n";

/* Each with a part of its result, as docs/command-line.md gives it, that German could change. */
static const struct {
    const char *part;
    const char *words[MAX_WORDS];
} commands[] = {
    {"", {"interfaces"}},
    {"ax031701", {"scan", "--bus=sim:ax031701@127"}},
    {"Voltage", {"read", "127", "6110:01", "--units", AX031701}},
    {"0.500 V", {"read", "127", "7120:01", "--units", AX031701}},
    {"None", {"read", "127", "1001", "--units", AX031701}},
    {"", {"write", "127", "6110:01", "Current", "--units", AX031701}},
    {"", {"nmt", "127", "start", "--bus=sim:ax031701@127"}},
    {"refused", {"decode", "bus.log", "--eds=127=ax031701"}},
    {",Input 1,2513,2.513,V", {"decode", "bus.log", "--eds=127=ax031701", "--format=csv"}},
    {"Input 1", {"decode", "bus.log", "--eds=127=ax031701", "--format=summary", "--units"}},
    {"(1700000000.100000)", {"decode", "bus.log", "--format=candump", "-o", OUTPUT}},
    {"Device type", {"inspect", "ax031701"}},
    {"Heartbeat period", {"inspect", "ax031701", "--units"}},
    {"Strain gauge", {"inspect", "mcan4sg", "--units"}},
    {"has no ParameterName", {"check", "faulty.eds"}},
    {"ParameterValue=", {"set", "ax031701", "7120:01=0,75 V", "--units", "-o", OUTPUT}},
    {"3017:00", {"preview", "edited.dcf", "--input=7100:01=2.5 V", "--units"}},
    {"No event", {"preview", "chipf40", "--input=6401:01=320", "--since=6401:01=0"}},
    {"Table 1", {"preview", "edited.dcf", "--log=bus.log", "--node=127"}},
    {"ParameterValue=", {"dump", "127", "-o", OUTPUT, AX031701}},
    {"Table 1 source", {"diff", "ax031701", "edited.dcf", "--units"}},
    {"Table 1 source", {"apply", "127", "edited.dcf", "--units", AX031701}},
    {"", {"store", "127", AX031701}},
    {"", {"restore", "127", "--yes", AX031701}},
    {"ax031701", {"lss", "set-id", "127", "5", "--global", "--bus=sim:ax031701@127"}},
};

static void prepare_files(void)
{
    ck_assert_int_eq(g_chdir(nt_test_scratch_path(".")), 0);
    nt_test_write_file("bus.log", recording);
    nt_test_write_file("faulty.eds", faulty_eds);

    g_auto(NtTestRun) run =
        nt_test_run_cli("set", "ax031701", "3010=2", "3011=1", "-o", "edited.dcf");
    ck_assert_msg(run.status == 0, "%s", run.err);
}

/* The exit status, stdout, and the file that was written, without the time of writing. */
static char *collect_results(const char *const *words, const char *option)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GRegex) stamps =
        g_regex_new("^(Creation|Modification)(Time|Date)=.*$", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *file = NULL;

    g_strv_builder_add(builder, nt_test_build_path("nodetune-cli"));
    g_strv_builder_addv(builder, (const char **)words);
    if (option != NULL)
        g_strv_builder_add(builder, option);

    g_auto(GStrv) argv = g_strv_builder_end(builder);
    g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
    ck_assert_msg(option != NULL || run.status != 2, "%s", run.err);
    if (g_file_get_contents(OUTPUT, &file, NULL, NULL))
        g_remove(OUTPUT);

    g_autofree char *all = g_strdup_printf("%d\n%s\n%s", run.status, run.out, file ? file : "");
    return g_regex_replace_literal(stamps, all, -1, 0, "", 0, NULL);
}

static void check_in_both_languages(gsize row, const char *option)
{
    nt_test_use_plain_locale();
    g_autofree char *english = collect_results(commands[row].words, option);
    nt_test_use_locale("de_DE");
    g_autofree char *german = collect_results(commands[row].words, option);

    if (option == NULL)
        nt_assert_contains(english, commands[row].part);
    ck_assert_msg(g_str_equal(german, english), "%s %s gives\n%.1500s", commands[row].words[0],
                  option != NULL ? option : "", german);
}

/* One test for all, since compiling the locale takes longer than the commands do. */
NT_TEST(results_and_files_are_the_same_in_german)
{
    prepare_files();
    for (gsize row = 0; row < G_N_ELEMENTS(commands); row++) {
        check_in_both_languages(row, NULL);
        check_in_both_languages(row, "--json");
    }
}

NT_TEST(a_live_bus_is_decoded_in_english)
{
    nt_test_use_locale("de_DE");
    g_auto(NtTestRun) run = nt_test_run_cli("monitor", "--start", "--duration=0.1", AX031701);

    nt_assert_contains(run.out, "All nodes");
    ck_assert_ptr_null(strstr(run.out, "Knoten"));
}

NT_TEST(messages_and_warnings_of_hazards_are_in_german)
{
    nt_test_use_locale("de_DE");
    g_auto(NtTestRun) refused = nt_test_run_cli("write", "127", "1000", "1", AX031701);
    g_auto(NtTestRun) hazard =
        nt_test_run_cli("write", "64", "2000", "1", "--bus=sim:chipf40@64", "--timeout=60000");
    g_auto(NtTestRun) help = nt_test_run_cli("--help");

    nt_assert_contains(refused.err, "Das Objekt ist nur lesbar.");
    nt_assert_contains(hazard.err, "trennen Sie daher zuerst die E/A-Pins");
    nt_assert_contains(help.out, "Befehle:");
}

NT_TEST(a_program_in_another_prefix_finds_the_catalogue_there)
{
    const char *program = nt_test_scratch_path("moved/bin/nodetune-cli");
    g_auto(NtTestRun) copied =
        nt_test_run_args("install", "-D", nt_test_build_path("nodetune-cli"), program);

    nt_test_use_locale("de_DE");
    g_auto(NtTestRun) without = nt_test_run_args(program, "--help");
    g_auto(NtTestRun) installed =
        nt_test_run_args("install", "-D", nt_test_build_path("po/de/LC_MESSAGES/nodetune.mo"),
                         nt_test_scratch_path("moved/share/locale/de/LC_MESSAGES/nodetune.mo"));
    g_auto(NtTestRun) with = nt_test_run_args(program, "--help");

    ck_assert_int_eq(copied.status + installed.status, 0);
    nt_assert_contains(without.out, "Commands:");
    nt_assert_contains(with.out, "Befehle:");
}
