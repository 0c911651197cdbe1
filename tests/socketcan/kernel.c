#include "socketcan/kernel.h"

const char *vcan_obstacle(void)
{
    return g_getenv("WITH_SOCKETCAN") != NULL ? NULL : "not run by with-socketcan";
}

const char *vm_obstacle(void)
{
    return g_strcmp0(g_getenv("WITH_SOCKETCAN"), "vm") == 0 ? NULL : "needs the VM";
}

void must_run(const char *format, ...)
{
    va_list arguments;
    g_auto(GStrv) argv = NULL;

    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    ck_assert(g_shell_parse_argv(line, NULL, &argv, NULL));
    g_auto(NtTestRun) run = nt_test_run((const char *const *)argv);
    ck_assert_msg(run.status == 0, "%s: %s", line, run.err);
}

void assert_link_shows(const char *name, const char *part)
{
    g_auto(NtTestRun) run = nt_test_run_args("ip", "-details", "link", "show", name);
    nt_assert_contains(run.out, part);
}
