/* An NtRemote for the terminal: progress and notices go to stderr, and a node's state is found out
 * by listening or asking.
 */
#pragma once

#include "cli/command.h"
#include "core/config/remote.h"
#include "core/monitor/monitor.h"

typedef struct {
    NtRemote remote; /* the caller sets its node ID */
    NtMonitor *monitor;
    gboolean shows_progress;
    gint64 next_progress_us;
} NtRemoteAccess;

/* Connects. Start from {0}, and do not move it afterwards. */
gboolean nt_remote_access_open(NtRemoteAccess *self, const NtInvocation *invocation,
                               GError **error);
void nt_remote_access_clear(NtRemoteAccess *self);

/* Takes the progress off the screen, before anything else is printed. */
void nt_remote_access_end_progress(NtRemoteAccess *self);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtRemoteAccess, nt_remote_access_clear)
