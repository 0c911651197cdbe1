/* Declares libcheck tests that register themselves, so that none is built and never run. Each runs
 * in a process of its own, with GLib criticals and warnings fatal and an empty home folder.
 * CK_RUN_CASE=name runs one test; CK_FORK=no keeps it in the debugger's process.
 */
#pragma once

#include <check.h>
#include <glib.h>

/* Returns why a test cannot run here, or NULL if it can. */
typedef const char *(*NtTestObstacle)(void);

void nt_test_register(const TTest *test, int rounds, NtTestObstacle obstacle);

#define NT_TEST_FULL(name, rounds, obstacle)                         \
    static void name(int _i);                                        \
    __attribute__((constructor)) static void register_##name(void)   \
    {                                                                \
        static const TTest test = {#name, name, __FILE__, __LINE__}; \
        nt_test_register(&test, rounds, obstacle);                   \
    }                                                                \
    static void name(int _i)

#define NT_TEST(name) NT_TEST_FULL(name, 1, NULL)
/* Runs once for each row of an array, with the row's position in `_i`. */
#define NT_TEST_EACH(name, rows) NT_TEST_FULL(name, G_N_ELEMENTS(rows), NULL)
/* Is skipped where $NODETUNE_CORPUS is unset. */
#define NT_CORPUS_TEST(name) NT_TEST_FULL(name, 1, nt_test_corpus_obstacle)

#define nt_assert_no_error(error) \
    ck_assert_msg((error) == NULL, "unexpected error: %s", (error) ? (error)->message : "")
#define nt_assert_contains(text, part) nt_test_check_contains(text, part, __FILE__, __LINE__)

void nt_test_check_contains(const char *text, const char *part, const char *file, int line);
const char *nt_test_corpus_obstacle(void);

/* Paths, which stay valid for the whole test: under $NODETUNE_CORPUS, the source tree, the build
 * folder, and the test's own empty folder. */
const char *nt_test_corpus_path(const char *relative);
const char *nt_test_source_path(const char *relative);
const char *nt_test_build_path(const char *relative);
const char *nt_test_scratch_path(const char *relative);

/* Writes a file into the test's own folder, and returns its path. */
const char *nt_test_write_file(const char *relative, const char *contents);

typedef struct {
    int status; /* the exit status, or -1 after a signal */
    char *out;
    char *err;
} NtTestRun;

/* Runs a program to its end. */
NtTestRun nt_test_run(const char *const *argv);
void nt_test_run_clear(NtTestRun *run);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtTestRun, nt_test_run_clear)

#define nt_test_run_args(...) nt_test_run((const char *const[]){__VA_ARGS__, NULL})
#define nt_test_run_cli(...) nt_test_run_args(nt_test_build_path("nodetune-cli"), __VA_ARGS__)
