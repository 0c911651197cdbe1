#include "cli/cli-helpers.h"
#include "core/can/socketcand.h"

#include <json-glib/json-glib.h>
#include <signal.h>

#define TIME "[0-9]+\\.[0-9]{6}"

#define assert_has_line(text, pattern)                                               \
    ck_assert_msg(g_regex_match_simple("^" pattern "$", text, G_REGEX_MULTILINE, 0), \
                  "no line “%s” in “%.1500s”", pattern, text)

/* Watches the probe for a moment on an in-process bus, whose timing no load disturbs. */
static NtTestRun watch_probe(const char *format, const char *option)
{
    g_autofree char *bus = g_strdup_printf("sim:%s@5", NT_TEST_PROBE_EDS);
    g_autofree char *eds = g_strconcat("5=", NT_TEST_PROBE_EDS, NULL);
    NtTestRun run = nt_test_run_cli("monitor", "--bus", bus, "--eds", eds, "--start", "--sync=20",
                                    "--duration=0.5", "--format", format, option);

    ck_assert_msg(run.status == 0 && *run.err == '\0', "%d: %s", run.status, run.err);
    return run;
}

NT_TEST(text_has_a_line_for_each_frame)
{
    g_auto(NtTestRun) run = watch_probe("text", NULL);

    ck_assert(g_ascii_isdigit(run.out[0]));
    assert_has_line(run.out, TIME "\t000\t01 00\t.*");
    assert_has_line(run.out, TIME "\t080\t\t.*SYNC.*");
    assert_has_line(run.out, TIME "\t185\t2E FB\t.*Offset.*-1234.*");
}

NT_TEST(csv_has_a_row_for_each_sample_and_no_formula)
{
    g_auto(NtTestRun) run = watch_probe("csv", NULL);

    ck_assert(g_str_has_prefix(run.out, "time,node,object,name,raw,value,unit\n"));
    assert_has_line(run.out, TIME ",5,2000:00,Offset,-1234,-1234,");
    assert_has_line(run.out, TIME ",5,2001:00,\"'=Gain, \"\"fine\"\";'\\+1\",0\\.1,0\\.1,");
}

NT_TEST(the_summary_counts_what_the_recording_holds)
{
    const char *log_path = nt_test_scratch_path("bus.log");
    g_autofree char *record = g_strconcat("--record=", log_path, NULL);
    g_auto(NtTestRun) run = watch_probe("summary", record);
    g_auto(NtTestRun) frames = nt_test_run_args("grep", "-c", "#", log_path);
    g_auto(NtTestRun) pdos = nt_test_run_args("grep", "-c", " 185#2EFB$", log_path);
    g_autofree char *expected = g_strdup_printf("frames\t%s5\t2000:00\t%s\t-1234\t-1234\tOffset\n",
                                                frames.out, g_strchomp(pdos.out));

    ck_assert_msg(g_str_has_prefix(run.out, expected), "“%s” for “%s”", run.out, expected);
}

static const struct {
    const char *format;
    const char *part;
} json_formats[] = {
    {"text", "\"id\":0,\"sent\":true,\"data\":\"0100\",\"text\":"},
    {"csv", "\"node\":5,\"object\":\"2000:00\",\"name\":\"Offset\",\"raw\":-1234,\"value\":-1234"},
    {"summary", "\"minimum\":0.1,\"maximum\":0.1,\"name\":\"=Gain, \\\"fine\\\";+1\"}]}"},
};

NT_TEST_EACH(with_json_every_line_is_an_object, json_formats)
{
    g_auto(NtTestRun) run = watch_probe(json_formats[_i].format, "--json");

    nt_assert_contains(run.out, json_formats[_i].part);
    g_auto(GStrv) lines = g_strsplit(g_strchomp(run.out), "\n", -1);
    for (char **line = lines; *line != NULL; line++) {
        g_autoptr(JsonNode) node = json_from_string(*line, NULL);
        ck_assert_msg(node != NULL && JSON_NODE_HOLDS_OBJECT(node), "%s", *line);
    }
}

NT_TEST(a_silent_bundled_device_is_found_and_shown_in_its_units)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_auto(NtTestJob) job =
        nt_test_job_start("monitor", "--bus", sim.bus, "--start", "--format=csv", "--timeout=2000");

    nt_test_job_await(&job, ",127,7100:01,");
    nt_test_job_await(&job, ",V");
}

NT_TEST(by_itself_it_only_reads_and_with_listen_only_sends_nothing)
{
    g_auto(NtTestRun) plain = nt_test_run_cli("monitor", "--bus", "sim:ax031701@127",
                                              "--duration=0.6", "--format=candump");
    g_auto(NtTestRun) listening =
        nt_test_run_cli("monitor", "--bus", "sim:ax031701@127", "--duration=0.6",
                        "--format=candump", "--listen-only");

    assert_has_line(plain.out, "\\(" TIME "\\) can0 67F#4000100000000000");
    ck_assert(!g_regex_match_simple(" (?!6..#[467]|5FF#|77F#)[0-9A-F]+#", plain.out, 0, 0));
    ck_assert(g_regex_match_simple("\\A\\(" TIME "\\) can0 77F#00\n\\z", listening.out, 0, 0));
}

/* As CANopenNode's canopend does while it has a fault. */
NT_TEST(a_node_that_ignores_the_start_is_pointed_out_and_a_late_one_is_started)
{
    g_autoptr(NtBus) bus = nt_socketcand_server_open(0, NULL);
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus", nt_bus_get_name(bus), "--start",
                                              "--format=summary", "--duration=4", "--timeout=20");
    gboolean late_node_started = FALSE;
    gint64 heartbeat_us = 0;

    while (g_subprocess_get_identifier(job.process) != NULL) {
        NtFrame frame;

        if (nt_bus_now(bus) >= heartbeat_us) {
            nt_bus_send(bus, &(NtFrame){.id = 0x704, .length = 1, .data = {0x7F}}, NULL);
            heartbeat_us = nt_bus_now(bus) + 100 * G_TIME_SPAN_MILLISECOND;
        }
        if (nt_bus_receive(bus, &frame, 1, heartbeat_us) == 0 || frame.id != 0x000)
            continue;
        if (frame.data[1] == 0)
            nt_bus_send(bus, &(NtFrame){.id = 0x709, .length = 1}, NULL);
        late_node_started |= frame.data[0] == 0x01 && frame.data[1] == 9;
    }

    g_auto(NtTestRun) run = nt_test_job_end(&job, 0);
    nt_assert_contains(run.out, "Node 4 has not started");
    ck_assert(late_node_started);
}

static const int stop_signals[] = {SIGINT, SIGTERM};

NT_TEST_EACH(a_signal_ends_it_with_the_recording_whole, stop_signals)
{
    const char *log_path = nt_test_scratch_path("bus.log");
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus", "sim:ax031701@127", "--start",
                                              "--format=candump", "--record", log_path);
    g_autofree char *log = NULL;

    nt_test_job_await(&job, " 1FF#");
    g_auto(NtTestRun) run = nt_test_job_end(&job, stop_signals[_i]);
    ck_assert_int_eq(run.status, 0);
    ck_assert(g_file_get_contents(log_path, &log, NULL, NULL));
    nt_assert_contains(log, " 1FF#");
    ck_assert(g_str_has_suffix(log, run.out) && g_str_has_suffix(log, "\n"));
}

NT_TEST(it_ends_quietly_when_its_reader_has_had_enough)
{
    g_auto(NtTestRun) run = nt_test_run_args(
        "bash", "-o", "pipefail", "-c", "\"$0\" monitor --bus sim:ax031701@127 --start | head -n 1",
        nt_test_build_path("nodetune-cli"));

    ck_assert_str_eq(run.err, "");
    ck_assert_int_eq(run.status, 0);
}

NT_TEST(a_recording_that_cannot_be_written_is_a_failure)
{
    g_auto(NtTestRun) run =
        nt_test_run_cli("monitor", "--bus", "sim:ax031701@127", "--record", "/dev/full");

    nt_assert_contains(run.err, "/dev/full");
    ck_assert_int_eq(run.status, 1);
}

NT_TEST(it_tells_of_a_lost_server_and_goes_on_when_that_returns)
{
    g_auto(NtTestJob) sim = nt_test_job_start_simulator(NULL);
    g_auto(NtTestJob) job = nt_test_job_start("monitor", "--bus", sim.bus, "--format=candump");
    g_autoptr(GUri) url = g_uri_parse(sim.bus, G_URI_FLAGS_NONE, NULL);
    g_autofree char *port = g_strdup_printf("%d", g_uri_get_port(url));
    g_autofree char *device = g_strconcat(NT_TEST_PROBE_EDS, "@6", NULL);

    nt_test_job_await(&job, " 705#");
    g_auto(NtTestRun) ended = nt_test_job_end(&sim, SIGTERM);
    nt_test_job_await(&job, "is not there");

    g_auto(NtTestJob) second = nt_test_job_start("sim", device, "--listen", port);
    nt_test_job_await(&job, "is back");
    nt_test_job_await(&job, " 706#");
}
