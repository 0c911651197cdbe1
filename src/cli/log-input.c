#include "cli/log-input.h"

#include "cli/output.h"

const char *nt_log_argument_path(const char *argument)
{
    return g_str_equal(argument, "-") ? "/dev/stdin" : argument;
}

NtMonitor *nt_log_monitor_new(void)
{
    NtMonitor *monitor = nt_monitor_new(nt_library_get_default());

    nt_monitor_set_keep_history(monitor, FALSE);
    return monitor;
}

void nt_log_warn(const char *argument, GStrv warnings)
{
    for (char **at = warnings; *at != NULL; at++)
        nt_warn("%s: %s", argument, *at);
    g_strfreev(warnings);
}
