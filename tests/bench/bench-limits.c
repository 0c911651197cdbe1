/* What a refusal costs, and how the cost of reading grows below the limits. An argument picks the
 * shapes whose names contain it. */
#include "limits/shapes.h"

#include <ftw.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define GROWTH 10
/* Sorting and caches make ten times the input cost somewhat more than ten times as much. */
#define TARGET_GROWTH 20
#define TARGET_REFUSAL_S 1
#define GIVE_UP_S 20
#define MAX_OPEN_FOLDERS 8

typedef struct {
    gboolean as_expected;
    double cpu_s;
    double mib;
} Cost;

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    return g_remove(path);
}

static gboolean read_as_expected(const NtTestShape *shape, const char *folder)
{
    setrlimit(RLIMIT_CPU, &(struct rlimit){GIVE_UP_S, GIVE_UP_S});
    nt_test_limit_address_space();

    g_autofree char *refusal = nt_test_shape_read(shape, folder);
    if (refusal != NULL && (shape->refusal == NULL || strstr(refusal, shape->refusal) == NULL))
        fprintf(stderr, "%s\n", refusal);
    return shape->refusal != NULL ? refusal != NULL && strstr(refusal, shape->refusal) != NULL
                                  : refusal == NULL;
}

static double to_seconds(struct timeval time)
{
    return (double)time.tv_sec + (double)time.tv_usec / G_USEC_PER_SEC;
}

/* Making and reading have a process each, so that the peak of memory is the reader's own. */
static Cost measure(const NtTestShape *shape, guint count, const char *folder)
{
    struct rusage usage;
    int status = 0;

    fflush(stdout);
    if (fork() == 0) {
        nt_test_shape_make(shape, count, folder);
        _exit(0);
    }
    wait(NULL);

    pid_t child = fork();
    if (child == 0)
        _exit(read_as_expected(shape, folder) ? 0 : 1);
    wait4(child, &status, 0, &usage);
    nftw(folder, remove_entry, MAX_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
    return (Cost){status == 0, to_seconds(usage.ru_utime) + to_seconds(usage.ru_stime),
                  (double)usage.ru_maxrss / NT_KIB};
}

static gboolean report_refusal(const NtTestShape *shape, const char *folder)
{
    Cost cost = measure(shape, shape->count, folder);

    printf("Refuse: %s\t%.2f s of CPU, %.0f MiB%s\ttarget %d s, %zu MiB\n", shape->name, cost.cpu_s,
           cost.mib, cost.as_expected ? "" : ", FAILED", TARGET_REFUSAL_S,
           NT_TEST_ADDRESS_SPACE / NT_MIB);
    return cost.as_expected;
}

static gboolean report_growth(const NtTestShape *shape, const char *folder)
{
    Cost small = measure(shape, shape->count, folder);
    Cost large = measure(shape, shape->count * GROWTH, folder);
    gboolean as_expected = small.as_expected && large.as_expected;

    printf("Read %u and %u: %s\t%.0f and %.0f ms of CPU (%.1f times), %.0f and %.0f MiB%s\t"
           "target %d times\n",
           shape->count, shape->count * GROWTH, shape->name, small.cpu_s * 1000, large.cpu_s * 1000,
           large.cpu_s / small.cpu_s, small.mib, large.mib, as_expected ? "" : ", FAILED",
           TARGET_GROWTH);
    return as_expected;
}

int main(int argc, char **argv)
{
    g_autofree char *folder = g_dir_make_tmp("nodetune-limits-XXXXXX", NULL);
    const char *wanted = argc > 1 ? argv[1] : "";
    gboolean passed = TRUE;

    g_setenv("XDG_STATE_HOME", folder, TRUE);
    for (guint i = 0; i < NT_TEST_N_EXCESSIVE; i++) {
        if (strstr(nt_test_excessive_shapes[i].name, wanted) != NULL)
            passed &= report_refusal(&nt_test_excessive_shapes[i], folder);
    }
    for (guint i = 0; i < NT_TEST_N_TOLERATED; i++) {
        if (strstr(nt_test_tolerated_shapes[i].name, wanted) != NULL)
            passed &= report_growth(&nt_test_tolerated_shapes[i], folder);
    }
    g_rmdir(folder);
    return passed ? 0 : 1;
}
