/* How an apply ended, and what the device holds. Immutable, and counted by reference. */
#pragma once

#include "core/config/plan.h"

typedef enum {
    NT_OUTCOME_APPLIED,    /* wholly new, and read back */
    NT_OUTCOME_UNTOUCHED,  /* it failed before the first write */
    NT_OUTCOME_UNDONE,     /* wholly old again, and read back */
    NT_OUTCOME_INCOMPLETE, /* neither: it can be finished or undone */
} NtOutcome;

typedef enum {
    NT_HOLDS_OLD,
    NT_HOLDS_NEW,
    NT_HOLDS_OTHER,   /* a value on the way, such as a disabled COB-ID or a reset point */
    NT_HOLDS_UNKNOWN, /* a write to it, or one that resets it, was not answered or read back */
} NtHolds;

typedef struct {
    NtAddress address;
    NtHolds holds;
    NtValue *old_value;
    NtValue *new_value;
    NtValue *value; /* NULL where unknown */
    char *label;
    char *text; /* the value for people; "" where unknown */
} NtReportItem;

typedef struct {
    guint8 node_id;
    NtOutcome outcome;
    GError *cause;     /* why it was not applied; NULL if it was, or was undone on request */
    GError *obstacle;  /* what then stopped the undoing, or NULL */
    char *summary;     /* a sentence on the outcome, without the cause */
    char *backup_path; /* NULL where nothing had to be written */
    gboolean left_pre_operational; /* it was operational, and has not been started again */
    /* The objects that were to change, and any other that may not be as it was. */
    NtReportItem *items;
    guint n_items;
    /* The writes that were sent, in order, those of undoing included. */
    NtStep *writes;
    guint n_writes;
} NtReport;

NtReport *nt_report_ref(NtReport *self);
void nt_report_unref(NtReport *self);

/* The summary, the cause and the obstacle as one text. */
char *nt_report_describe(const NtReport *self);
/* "old", "new", "other" and "unknown", whatever the language; and translated labels. */
const char *nt_holds_token(NtHolds holds);
const char *nt_holds_describe(NtHolds holds);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtReport, nt_report_unref)
