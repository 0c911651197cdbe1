#include "socketcan/kernel.h"

#include "core/can/interface.h"

#include <fcntl.h>
#include <linux/tty.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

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

void plug_can0(void)
{
    must_run("tc qdisc replace dev can0 root handle 1: plug limit 160");
}

void unplug_can0(void)
{
    must_run("tc qdisc change dev can0 root handle 1: plug release_indefinite");
}

/* The driver waits for each of its commands to be read. */
static gpointer read_commands(gpointer adapter)
{
    char command[64];

    while (read(GPOINTER_TO_INT(adapter), command, sizeof command) > 0)
        continue;
    return NULL;
}

SerialAdapter plug_in_serial_adapter(void)
{
    SerialAdapter self = {.adapter = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)};
    int discipline = N_SLCAN;
    g_autoptr(GError) error = NULL;

    ck_assert(self.adapter >= 0 && unlockpt(self.adapter) == 0);
    self.line = open(ptsname(self.adapter), O_RDWR | O_NOCTTY | O_CLOEXEC);
    ck_assert_int_eq(ioctl(self.line, TIOCSETD, &discipline), 0);
    self.reader = g_thread_new("adapter", read_commands, GINT_TO_POINTER(self.adapter));

    nt_interface_change(&(NtInterfaceChange){"can2", NT_INTERFACE_SET_BIT_RATE, 500000}, &error);
    nt_assert_no_error(error);
    return self;
}

void report_from_adapter(const SerialAdapter *self, const char *report)
{
    ck_assert_int_gt(write(self->adapter, report, strlen(report)), 0);
}

void pull_out_serial_adapter(SerialAdapter *self)
{
    close(self->line);
    g_thread_join(self->reader);
    close(self->adapter);
}
