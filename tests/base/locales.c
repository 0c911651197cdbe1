#include "base/locales.h"

#include "support/test.h"

void nt_test_use_locale(const char *name)
{
    g_autofree char *locale = g_strconcat(name, ".UTF-8", NULL);
    const char *path = nt_test_scratch_path(locale);

    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_auto(NtTestRun) run = nt_test_run_args("localedef", "-i", name, "-f", "UTF-8", path);
        ck_assert_msg(run.status == 0, "localedef: %s", run.err);
    }
    g_setenv("LOCPATH", nt_test_scratch_path("."), TRUE);
    g_setenv("LC_ALL", locale, TRUE);
    g_setenv("LANGUAGE", name, TRUE);
}

void nt_test_use_plain_locale(void)
{
    g_unsetenv("LOCPATH");
    g_setenv("LC_ALL", "C.UTF-8", TRUE);
    g_unsetenv("LANGUAGE");
}
