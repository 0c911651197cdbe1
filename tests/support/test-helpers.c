/* Paths, files and subprocesses for tests. */
#include "support/test.h"

#include <string.h>
#include <sys/wait.h>

static const char *path_under(const char *folder, const char *relative)
{
    g_autofree char *path = g_build_filename(folder, relative, NULL);
    return g_intern_string(path);
}

const char *nt_test_corpus_obstacle(void)
{
    const char *corpus = g_getenv("NODETUNE_CORPUS");
    return corpus != NULL && *corpus != '\0' ? NULL : "NODETUNE_CORPUS is unset";
}

const char *nt_test_corpus_path(const char *relative)
{
    return path_under(g_getenv("NODETUNE_CORPUS"), relative);
}

const char *nt_test_source_path(const char *relative)
{
    return path_under(NT_TEST_SOURCE_DIR, relative);
}

const char *nt_test_build_path(const char *relative)
{
    return path_under(NT_TEST_BUILD_DIR, relative);
}

const char *nt_test_write_file(const char *relative, const char *contents)
{
    const char *path = nt_test_scratch_path(relative);
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GError) error = NULL;

    g_mkdir_with_parents(folder, 0700);
    g_file_set_contents(path, contents, -1, &error);
    nt_assert_no_error(error);
    return path;
}

void nt_test_check_contains(const char *text, const char *part, const char *file, int line)
{
    ck_assert_msg(text != NULL && strstr(text, part) != NULL, "%s:%d: no “%s” in “%.2000s”", file,
                  line, part, text != NULL ? text : "(null)");
}

NtTestRun nt_test_run(const char *const *argv)
{
    NtTestRun run = {0};
    g_autoptr(GError) error = NULL;
    int wait_status = 0;

    g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &run.out, &run.err,
                 &wait_status, &error);
    nt_assert_no_error(error);
    run.status = WIFEXITED(wait_status) ? WEXITSTATUS(wait_status) : -1;
    return run;
}

void nt_test_run_clear(NtTestRun *run)
{
    g_clear_pointer(&run->out, g_free);
    g_clear_pointer(&run->err, g_free);
}
