/* One piece of blocking work for a link, done on a worker thread. Until it is done, the main thread
 * may only cancel it and ask for its progress.
 */
#pragma once

#include "core/config/apply.h"
#include "core/monitor/session.h"

typedef enum {
    NT_JOB_LOAD,
    NT_JOB_PLAN,
    NT_JOB_APPLY,
    NT_JOB_FINISH,
    NT_JOB_UNDO,
    NT_JOB_STORE,
    NT_JOB_RESTORE_DEFAULTS,
} NtJobKind;

/* It owns everything that it points to. */
typedef struct {
    NtJobKind kind;
    NtRemote remote;
    NtNmtState state;

    /* Given, as far as the kind needs them. */
    NtIdentity identity; /* of the device that it is meant for; loading finds it out */
    gboolean has_identity;
    NtConfig *wanted;
    NtApplyFlags flags;
    gboolean reset;
    NtApply *apply; /* also a result */

    /* Results. */
    NtConfig *loaded;
    NtReport *report;
    GError *error;
    char *notice;

    /* Private. */
    GMutex lock;
    char *text;
    double fraction;
} NtLinkJob;

NtLinkJob *nt_link_job_new(NtJobKind kind, NtSession *session, NtNode *node);
void nt_link_job_free(NtLinkJob *self);

/* Blocks. */
void nt_link_job_run(NtLinkJob *self);
/* What is going on, and how far that has come from 0 to 1. */
char *nt_link_job_dup_progress(NtLinkJob *self, double *fraction);
