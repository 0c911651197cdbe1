/* Runs nodetune-cli as a user would: beside other programs, and on a terminal. */
#pragma once

#include "support/test.h"

#include <gio/gio.h>

#define NT_TEST_PROBE_EDS nt_test_source_path("tests/cli/probe.eds")

/* For whatever is expected to answer, however slow the machine. */
#define NT_TEST_PATIENT "--timeout=60000"

/* A nodetune-cli that is still running. Its stderr is read along with its stdout. */
typedef struct {
    GSubprocess *process;
    GDataInputStream *output;
    char *bus; /* of a simulator */
} NtTestJob;

NtTestJob nt_test_job_start_argv(const char *const *arguments);
#define nt_test_job_start(...) nt_test_job_start_argv((const char *const[]){__VA_ARGS__, NULL})

/* Serves probe.eds as node 5 and an ax031701 as node 127, on an interface or with NULL on a free
 * port, and returns once they can be reached. */
NtTestJob nt_test_job_start_simulator(const char *interface);

/* Reads up to a line that holds the text. */
void nt_test_job_await(NtTestJob *job, const char *text);

/* Sends the signal, if it is not 0, and returns the exit status and the rest of the output. */
NtTestRun nt_test_job_end(NtTestJob *job, int signal_number);
void nt_test_job_clear(NtTestJob *job);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtTestJob, nt_test_job_clear)

/* Checks that a command succeeds and prints exactly this, with nothing on stderr. */
#define nt_assert_cli_prints(expected, ...)                                                \
    do {                                                                                   \
        g_auto(NtTestRun) ran = nt_test_run_cli(__VA_ARGS__);                              \
        ck_assert_msg(ran.status == 0 && *ran.err == '\0', "%d: %s", ran.status, ran.err); \
        ck_assert_str_eq(ran.out, expected);                                               \
    } while (0)

/* Checks a command's exit status, and that it gives this cause on stderr and no result. */
#define nt_assert_cli_fails(expected_status, cause, ...)      \
    do {                                                      \
        g_auto(NtTestRun) ran = nt_test_run_cli(__VA_ARGS__); \
        nt_assert_contains(ran.err, cause);                   \
        ck_assert_int_eq(ran.status, expected_status);        \
        ck_assert_str_eq(ran.out, "");                        \
    } while (0)

/* Runs a command on a terminal into which `typed` is typed. All that it shows is in `out`. */
NtTestRun nt_test_run_cli_on_terminal_argv(const char *typed, const char *const *arguments);
#define nt_test_run_cli_on_terminal(typed, ...) \
    nt_test_run_cli_on_terminal_argv(typed, (const char *const[]){__VA_ARGS__, NULL})

/* Moves data to and from node 5 in every SDO mode: expedited, segmented and block. */
void nt_test_cli_transfer_in_all_modes(const char *bus);
