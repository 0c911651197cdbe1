/* Puts a configuration on a device, whole or not at all. Everything here blocks, as in remote.h.
 * One thread at a time uses an NtApply.
 */
#pragma once

#include "core/config/plan.h"
#include "core/config/remote.h"
#include "core/config/report.h"

typedef struct NtApply NtApply;

typedef enum {
    /* Only what differs from the configuration's baseline, rather than every setting. */
    NT_APPLY_EDITS = 1 << 0,
    /* Also to another product, leaving out what the device lacks or the file garbles. */
    NT_APPLY_FORCE = 1 << 1,
    /* The user has agreed to what nt_plan_needs_confirmation() stands for. */
    NT_APPLY_CONFIRMED = 1 << 2,
    /* With NT_APPLY_EDITS, for live tuning: trusts the baseline for the objects that the edits have
     * nothing to do with, and saves no backup. */
    NT_APPLY_QUICK = 1 << 3,
    /* Stores once the apply is verified. A failed store leaves NT_OUTCOME_APPLIED with a cause. */
    NT_APPLY_STORE = 1 << 4,
} NtApplyFlags;

/* Checks the device's identity, reads it and plans; it writes nothing. It copies `wanted`. What
 * needs NT_APPLY_FORCE gives NT_ERROR_WRONG_KIND, as does another device than `expected`, if given.
 * What the device cannot be brought to gives NT_ERROR_RANGE. */
NtApply *nt_apply_prepare(const NtRemote *remote, NtConfig *wanted, const NtIdentity *expected,
                          NtApplyFlags flags, GError **error);
void nt_apply_free(NtApply *self);

/* Borrowed. */
NtPlan *nt_apply_get_plan(const NtApply *self);
/* As NT_APPLY_CONFIRMED, once the user has seen the plan. */
void nt_apply_confirm(NtApply *self);

/* Saves a backup, writes, and reads back. On a refusal, a mismatch or a cancel it restores what was
 * there, and reads that back. So it does after a restart of the node, once that has proved to be
 * the same device. A missing confirmation gives NT_ERROR_PERMISSION as the cause. */
NtReport *nt_apply_run(NtApply *self, const NtRemote *remote);
/* After NT_OUTCOME_INCOMPLETE. Both first make sure that it is the same device, and read it. */
NtReport *nt_apply_finish(NtApply *self, const NtRemote *remote);
NtReport *nt_apply_undo(NtApply *self, const NtRemote *remote);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtApply, nt_apply_free)
