/* Whatever a file, a device or an argument says reaches the terminal as text. */
#include "cli/cli-helpers.h"
#include "limits/hostile.h"

#include <json-glib/json-glib.h>

/* In these, EDS is the device's file, DCF and LOG are files made from it, BUS has it at node 127,
 * and BAD is a name that nothing has. */
static const struct {
    const char *command;
    int status;
} commands[] = {
    {"inspect EDS", 0},
    {"inspect EDS --units", 0},
    {"inspect EDS --json", 0},
    {"check EDS --json", 0},
    {"diff EDS DCF --units", 1},
    {"diff EDS DCF --json", 1},
    {"set EDS 7148:1=30000 -o DCF", 1},
    {"set EDS 6110:1=BAD --units -o DCF", 1},
    {"preview DCF --units", 0},
    {"preview DCF --log LOG --node 127", 0},
    {"decode LOG --eds 127=EDS", 0},
    {"decode LOG --eds 127=EDS --format csv", 0},
    {"decode LOG --eds 127=EDS --format summary", 0},
    {"decode LOG --eds 127=EDS --format candump", 0},
    {"decode LOG --eds 127=EDS --json", 0},
    {"decode LOG --channel BAD", 1},
    {"scan --bus BUS", 0},
    {"scan --bus BUS --json", 0},
    {"read 127 1008 --bus BUS", 0},
    {"read 127 1008 --bus BUS --type vs --json", 0},
    {"read 127 6110:1 --bus BUS --eds EDS --units", 0},
    {"write 127 6110:1 BAD --bus BUS --eds EDS --units", 1},
    {"monitor --bus BUS --eds 127=EDS --start --duration 0.3", 0},
    {"apply 127 DCF --bus BUS --units --dry-run", 0},
    {"BAD", 2},
    {"inspect --BAD", 2},
    {"inspect BAD", 1},
    {"check BAD.profile", 1},
    {"decode BAD", 1},
    {"dump 127 --bus BAD -o DCF", 2},
    {"scan --bus sim:BAD@1", 1},
    {"nmt all BAD", 2},
    {"store BAD", 2},
    {"restore BAD", 2},
    {"lss BAD", 2},
    {"sim BAD@1 --listen 0", 1},
};

static void assert_plain(const char *text)
{
    ck_assert_msg(g_utf8_validate(text, -1, NULL), "not UTF-8: %.500s", text);
    for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        gboolean is_code = g_unichar_iscntrl(character) && character != '\n' && character != '\t';

        ck_assert_msg(!is_code && character != 0x202E, "U+%04X in %.80s", character,
                      MAX(text, at - 40));
    }
}

/* Node 127 says its name, a reading, and a fault. */
static const char *write_log(void)
{
    return nt_test_write_file(NT_TEST_HOSTILE_NAME ".log", "(1.0) can0 67F#4008100000000000\n"
                                                           "(1.1) can0 5FF#430810001B5B324A\n"
                                                           "(1.2) can0 1FF#D109000000000000\n"
                                                           "(1.3) can1 0FF#01F0010140000000\n"
                                                           "\a\xC2\x9B no frame\n");
}

static GStrv make_arguments(const char *command)
{
    const char *eds = nt_test_write_hostile_device("ax031701");
    const char *dcf = nt_test_scratch_path(NT_TEST_HOSTILE_NAME ".dcf");
    g_autofree char *bus = g_strdup_printf("sim:%s@127", eds);
    const char *const meanings[][2] = {
        {"EDS", eds},
        {"DCF", dcf},
        {"LOG", write_log()},
        {"BUS", bus},
        {"BAD", NT_TEST_HOSTILE_NAME "x"},
    };
    GStrv words = g_strsplit(command, " ", -1);

    nt_assert_cli_prints("", "set", eds, "7148:1=300", "3010=2", "3011=1", "-o", dcf);
    for (char **word = words; *word != NULL; word++) {
        for (gsize i = 0; i < G_N_ELEMENTS(meanings); i++) {
            GString *text = g_string_new(*word);
            guint n_replaced = g_string_replace(text, meanings[i][0], meanings[i][1], 1);

            g_free(*word);
            *word = g_string_free(text, FALSE);
            if (n_replaced > 0)
                break;
        }
    }
    return words;
}

static NtTestRun run(const char *command)
{
    g_auto(GStrv) arguments = make_arguments(command);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_add(builder, nt_test_build_path("nodetune-cli"));
    g_strv_builder_addv(builder, (const char **)arguments);
    if (strstr(command, "BUS") != NULL && !g_str_has_prefix(command, "scan") &&
        !g_str_has_prefix(command, "monitor"))
        g_strv_builder_add(builder, NT_TEST_PATIENT);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    return nt_test_run((const char *const *)argv);
}

static void assert_json_lines(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);

    for (char **line = lines; *line != NULL && **line != '\0'; line++) {
        g_autoptr(JsonNode) node = json_from_string(*line, NULL);

        ck_assert_msg(node != NULL, "not JSON: %.500s", *line);
    }
}

NT_TEST_EACH(no_command_prints_a_control_code, commands)
{
    g_auto(NtTestRun) ran = run(commands[_i].command);

    ck_assert_msg(ran.status == commands[_i].status, "%s: %d: %.500s", commands[_i].command,
                  ran.status, ran.err);
    assert_plain(ran.out);
    assert_plain(ran.err);
    if (strstr(commands[_i].command, "--json") != NULL)
        assert_json_lines(ran.out);
}

NT_TEST(a_device_s_name_is_shown_as_it_is_but_for_its_codes)
{
    g_auto(NtTestRun) ran = run("read 127 1008 --bus BUS --type vs");

    nt_assert_contains(ran.out, NT_TEST_HOSTILE_START "\uFFFD[2J\uFFFD\uFFFD\",\uFFFD");
}

NT_TEST(python_reads_a_name_in_csv_as_one_cell_and_no_formula)
{
    g_auto(NtTestRun) ran = run("decode LOG --eds 127=EDS --format csv");
    g_auto(NtTestRun) read = nt_test_run_args(
        "/usr/bin/python3", "-c",
        "import csv, sys\n"
        "rows = list(csv.reader(open(sys.argv[1], encoding='utf-8')))\n"
        "print({len(row) for row in rows}, ascii(rows[1][3][:5]), ascii(rows[1][6][:5]))",
        nt_test_write_file("samples.csv", ran.out));

    ck_assert_str_eq(read.out, "{7} \"'=<b>\" \"'=<b>\"\n");
}

NT_TEST(a_file_of_any_name_gets_the_profile_beside_it)
{
    g_auto(NtTestRun) ran = run("read 127 7120:1 --bus BUS --eds EDS --units");

    nt_assert_contains(ran.out, "0.500 " NT_TEST_HOSTILE_START);
}
