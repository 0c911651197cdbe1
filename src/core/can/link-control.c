/* libsocketcan prints each of the kernel's refusals to stderr, and that can change errno. So it is
 * called on a thread that has descriptors of its own, among which stderr leads nowhere. */
#include "core/can/link.h"

#include <errno.h>
#include <fcntl.h>
#include <libsocketcan.h>
#include <sched.h>
#include <unistd.h>

typedef struct {
    const char *name;
    NtLinkControl control;
    guint32 bit_rate;
} Call;

static int call_library(const Call *call)
{
    switch (call->control) {
    case NT_LINK_CONTROL_STOP:
        return can_do_stop(call->name);
    case NT_LINK_CONTROL_START:
        return can_do_start(call->name);
    default:
        return can_set_bitrate(call->name, call->bit_rate);
    }
}

static gpointer call_silently(gpointer call)
{
    /* Where a sandbox forbids this, the change is still made. */
    if (unshare(CLONE_FILES) == 0)
        dup2(open("/dev/null", O_RDWR | O_CLOEXEC), STDERR_FILENO);

    errno = 0;
    if (call_library(call) == 0)
        return GINT_TO_POINTER(0);
    return GINT_TO_POINTER(errno != 0 ? errno : ENODEV);
}

int nt_link_control(const char *name, NtLinkControl control, guint32 bit_rate)
{
    Call call = {name, control, bit_rate};

    return GPOINTER_TO_INT(g_thread_join(g_thread_new("nt-link", call_silently, &call)));
}
