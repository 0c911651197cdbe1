/* The steps that take a device from what it holds to what is wanted, in an order that it accepts.
 * It rests on the profile's word for what each write resets; applying reads the device again where
 * a step says so, and plans anew from there. Immutable, and counted by reference.
 */
#pragma once

#include "core/config/config.h"

typedef struct NtPlan NtPlan;

typedef enum {
    NT_STEP_WRITE,
    NT_STEP_READ_AGAIN,            /* what the write before it may have reset */
    NT_STEP_ENTER_PRE_OPERATIONAL, /* the node sends no PDOs from here… */
    NT_STEP_START,                 /* …to here */
} NtStepKind;

typedef struct {
    NtStepKind kind;
    NtAddress address; /* of a write */
    NtValue *before;   /* may be NULL */
    NtValue *after;
    char *label;        /* "Table 1 X3", or what another kind of step does */
    char *before_text;  /* "0.900 V"; "" for another kind of step */
    char *after_text;   /* likewise */
    const char *remark; /* why a write is there or what follows from it, as a sentence; or NULL */
    const char *hazard; /* the profile's warning, or NULL */
    gboolean temporary; /* a later step writes the object again */
    gboolean self_saving;
} NtStep;

NtPlan *nt_plan_ref(NtPlan *self);
void nt_plan_unref(NtPlan *self);

const NtStep *nt_plan_get_steps(const NtPlan *self, guint *n_steps);
guint nt_plan_count_writes(const NtPlan *self);
/* Whether a step has a hazard, in which case the confirmation also covers undoing it; or the plan
 * could not be undone in full, as a warning then says. */
gboolean nt_plan_needs_confirmation(const NtPlan *self);
/* Sentences to read before going ahead, such as what the device lacks. NULL-terminated. */
const char *const *nt_plan_get_warnings(const NtPlan *self);

/* One line: "Table 1 X3: 0.900 V → 1.300 V". */
char *nt_step_describe(const NtStep *step);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtPlan, nt_plan_unref)
