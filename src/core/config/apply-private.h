/* An apply's state, shared by preparing (apply.c), running (apply-run.c) and reporting. */
#pragma once

#include "core/config/apply.h"
#include "core/config/mirror.h"

/* A state to bring the device to. */
typedef struct {
    NtSchema *schema; /* the two differ only where the device changes its variant */
    NtValueTable *values;
} NtGoal;

struct NtApply {
    guint8 node_id;
    NtApplyFlags flags;
    NtIdentity identity;
    NtAbsences absences; /* as of when the identity was last confirmed */

    NtGoal old;
    NtGoal new;
    NtMirror *mirror;
    NtPlan *plan;
    GHashTable *scope; /* the addresses to read back; NULL for every setting */

    char *backup_path;
    GArray *writes;       /* NtStep, as sent since the last report */
    gboolean has_written; /* ever */
    gboolean may_restart; /* the latest write was one that some devices restart for */
    gboolean is_kept;     /* on disk, as unfinished */
    gboolean is_paused;   /* made pre-operational by us */
    gboolean was_operational;
};

NtApply *nt_apply_new(guint8 node_id, NtApplyFlags flags);
/* Reads the identity, and notes the absences until then. With `expected`, it fails as
 * nt_apply_check_device(). */
gboolean nt_apply_identify(NtApply *self, const NtRemote *remote, const NtIdentity *expected,
                           NtIdentity *found, GError **error);

/* Takes the errors, either of which may be NULL, and the writes. */
NtReport *nt_report_new(NtApply *apply, NtOutcome outcome, GError *cause, GError *obstacle);
/* For a failure before there was an NtApply. Takes the cause. */
NtReport *nt_report_new_untouched(guint8 node_id, GError *cause);

/* Fails with NT_ERROR_WRONG_KIND unless they are the same device. */
gboolean nt_apply_check_device(guint8 node_id, const NtIdentity *expected, const NtIdentity *found,
                               GError **error);
