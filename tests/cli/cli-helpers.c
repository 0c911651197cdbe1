#include "cli/cli-helpers.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

static GSubprocess *launch(GSubprocessLauncher *launcher, const char *const *arguments)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;

    g_strv_builder_add(builder, nt_test_build_path("nodetune-cli"));
    g_strv_builder_addv(builder, (const char **)arguments);
    g_auto(GStrv) argv = g_strv_builder_end(builder);
    GSubprocess *process =
        g_subprocess_launcher_spawnv(launcher, (const char *const *)argv, &error);
    nt_assert_no_error(error);
    return process;
}

static int wait_for(GSubprocess *process)
{
    ck_assert(g_subprocess_wait(process, NULL, NULL));
    return g_subprocess_get_if_exited(process) ? g_subprocess_get_exit_status(process) : -1;
}

NtTestJob nt_test_job_start_argv(const char *const *arguments)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    NtTestJob job = {.process = launch(launcher, arguments)};

    job.output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(job.process));
    return job;
}

NtTestJob nt_test_job_start_simulator(const char *interface)
{
    g_autofree char *probe = g_strconcat(NT_TEST_PROBE_EDS, "@5", NULL);
    NtTestJob job =
        nt_test_job_start("sim", probe, "ax031701@127", interface ? "--bus" : "--listen",
                          interface ? interface : "0");

    job.bus = g_data_input_stream_read_line(job.output, NULL, NULL, NULL);
    nt_assert_contains(job.bus, interface ? interface : "socketcand://127.0.0.1:");
    return job;
}

void nt_test_job_await(NtTestJob *job, const char *text)
{
    for (;;) {
        g_autofree char *line = g_data_input_stream_read_line(job->output, NULL, NULL, NULL);

        ck_assert_msg(line != NULL, "the output ended without “%s”", text);
        if (strstr(line, text) != NULL)
            return;
    }
}

NtTestRun nt_test_job_end(NtTestJob *job, int signal_number)
{
    NtTestRun run = {0};

    if (signal_number != 0)
        g_subprocess_send_signal(job->process, signal_number);
    run.out = g_data_input_stream_read_upto(job->output, "", 1, NULL, NULL, NULL);
    if (run.out == NULL)
        run.out = g_strdup("");
    run.status = wait_for(job->process);
    return run;
}

void nt_test_job_clear(NtTestJob *job)
{
    g_subprocess_force_exit(job->process);
    wait_for(job->process);
    g_clear_object(&job->output);
    g_clear_object(&job->process);
    g_clear_pointer(&job->bus, g_free);
}

NtTestRun nt_test_run_cli_on_terminal_argv(const char *typed, const char *const *arguments)
{
    int screen = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    ck_assert(screen >= 0 && unlockpt(screen) == 0);
    int terminal = open(ptsname(screen), O_RDWR | O_NOCTTY | O_CLOEXEC);

    GSubprocessLauncher *launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_subprocess_launcher_take_stdin_fd(launcher, dup(terminal));
    g_subprocess_launcher_take_stdout_fd(launcher, terminal);
    g_autoptr(GSubprocess) process = launch(launcher, arguments);
    g_object_unref(launcher);
    ck_assert_int_eq(write(screen, typed, strlen(typed)), strlen(typed));

    GString *shown = g_string_new(NULL);
    char buffer[4096];
    for (gssize size = 0; (size = read(screen, buffer, sizeof buffer)) > 0;)
        g_string_append_len(shown, buffer, size);
    close(screen);
    g_string_replace(shown, "\r\n", "\n", 0);
    return (NtTestRun){.status = wait_for(process), .out = g_string_free(shown, FALSE)};
}

/* Writes in one mode and reads in the other, so that two mistakes cannot cancel out. */
static void transfer_file(const char *bus, const char *write_mode, const char *read_mode)
{
    const char *sent_path = nt_test_scratch_path("sent.bin");
    const char *read_path = nt_test_scratch_path("read.bin");
    g_autofree char *value = g_strconcat("@", sent_path, NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(write_mode));
    g_autofree char *read = NULL;
    char sent[1000];
    gsize size = 0;

    for (gsize i = 0; i < sizeof sent; i++)
        sent[i] = (char)g_rand_int(random);
    ck_assert(g_file_set_contents(sent_path, sent, sizeof sent, NULL));

    nt_assert_cli_prints("", "write", "5", "2003", value, "--bus", bus, NT_TEST_PATIENT,
                         write_mode);
    nt_assert_cli_prints("", "read", "5", "2003", "-o", read_path, "--bus", bus, NT_TEST_PATIENT,
                         read_mode);
    ck_assert(g_file_get_contents(read_path, &read, &size, NULL));
    ck_assert_uint_eq(size, sizeof sent);
    ck_assert_mem_eq(read, sent, size);
}

void nt_test_cli_transfer_in_all_modes(const char *bus)
{
    nt_assert_cli_prints("", "write", "5", "2000", "-77", "--type=i16", "--bus", bus,
                         NT_TEST_PATIENT);
    nt_assert_cli_prints("-77\n", "read", "5", "2000", "--type=i16", "--bus", bus, NT_TEST_PATIENT);
    transfer_file(bus, "--block", "--type=domain");
    transfer_file(bus, "--type=domain", "--block");
}
