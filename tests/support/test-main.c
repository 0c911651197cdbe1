/* Runs the registered tests and reports them as TAP. */
#include "support/test.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>

/* Only catches a hang: no test may depend on how fast the machine is. */
#define TIMEOUT_S 300

typedef struct {
    const TTest *test;
    int rounds;
    NtTestObstacle obstacle;
} Registration;

static GArray *registrations;
static char *scratch_root;
static char *scratch;

void nt_test_register(const TTest *test, int rounds, NtTestObstacle obstacle)
{
    Registration registration = {test, rounds, obstacle};

    if (registrations == NULL)
        registrations = g_array_new(FALSE, FALSE, sizeof(Registration));
    g_array_append_val(registrations, registration);
}

const char *nt_test_scratch_path(const char *relative)
{
    g_autofree char *path = g_build_filename(scratch, relative, NULL);
    return g_intern_string(path);
}

static void isolate_test(void)
{
    g_free(scratch);
    scratch = g_mkdtemp(g_build_filename(scratch_root, "XXXXXX", NULL));
    ck_assert_ptr_nonnull(scratch);

    g_setenv("HOME", scratch, TRUE);
    g_setenv("XDG_CACHE_HOME", nt_test_scratch_path(".cache"), TRUE);
    g_setenv("XDG_CONFIG_HOME", nt_test_scratch_path(".config"), TRUE);
    g_setenv("XDG_DATA_HOME", nt_test_scratch_path(".local/share"), TRUE);
    g_setenv("XDG_STATE_HOME", nt_test_scratch_path(".local/state"), TRUE);
    g_setenv("GSETTINGS_BACKEND", "memory", TRUE);
    g_setenv("GIO_USE_VFS", "local", TRUE);
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    g_setenv("G_DEBUG", "fatal-warnings", TRUE);
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
}

static int remove_path(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    return g_remove(path);
}

/* Returns how many of the test's rounds failed. */
static int run_test(const Registration *registration, int *number)
{
    const char *name = registration->test->name;
    Suite *suite = suite_create(name);
    TCase *tcase = tcase_create(name);

    tcase_set_timeout(tcase, TIMEOUT_S);
    tcase_add_checked_fixture(tcase, isolate_test, NULL);
    tcase_add_loop_test(tcase, registration->test, 0, registration->rounds);
    suite_add_tcase(suite, tcase);

    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_SILENT);

    TestResult **results = srunner_results(runner);
    for (int i = 0; i < srunner_ntests_run(runner); i++) {
        gboolean passed = tr_rtype(results[i]) == CK_PASS;
        printf("%s %d - %s", passed ? "ok" : "not ok", ++*number, name);
        if (registration->rounds > 1)
            printf("[%d]", i);
        printf("\n");
        if (!passed)
            fprintf(stderr, "%s:%d: %s[%d]: %s\n", tr_lfile(results[i]), tr_lno(results[i]), name,
                    i, tr_msg(results[i]));
    }

    int failed = srunner_ntests_failed(runner);
    free(results);
    srunner_free(runner);
    return failed;
}

int main(void)
{
    const char *only = g_getenv("CK_RUN_CASE");
    int number = 0;
    int failed = 0;

    setvbuf(stdout, NULL, _IOLBF, 0);
    scratch_root = g_dir_make_tmp("nodetune-test-XXXXXX", NULL);
    if (registrations == NULL || scratch_root == NULL)
        return EXIT_FAILURE;

    for (guint i = 0; i < registrations->len; i++) {
        const Registration *registration = &g_array_index(registrations, Registration, i);
        if (only != NULL && !g_str_equal(only, registration->test->name))
            continue;

        const char *obstacle = registration->obstacle ? registration->obstacle() : NULL;
        if (obstacle != NULL)
            printf("ok %d - %s # SKIP %s\n", ++number, registration->test->name, obstacle);
        else
            failed += run_test(registration, &number);
    }
    printf("1..%d\n", number);

    nftw(scratch_root, remove_path, 16, FTW_DEPTH | FTW_PHYS);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
