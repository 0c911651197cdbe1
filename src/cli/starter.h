/* Carries out --start and --sync on a session whose nodes may still be booting or unknown. */
#pragma once

#include "core/monitor/session.h"

/* Set the first two, and leave the rest zero. */
typedef struct {
    gboolean start;
    guint sync_ms; /* 0 for none */

    gboolean scanned; /* set by the owner, once every node has been asked */
    gint64 first_batch_us;
    gint64 began_us; /* when the commands were sent; 0 before */
    gboolean booted_late[NT_NODE_ID_MAX + 1];
    gboolean is_done;
} NtStarter;

static inline gboolean nt_starter_has_commands(const NtStarter *self)
{
    return self->start || self->sync_ms != 0;
}

/* Call it for each of the session's batches. */
gboolean nt_starter_step(NtStarter *self, NtSession *session, const NtBatch *batch, GError **error);
