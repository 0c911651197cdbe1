/* Putting a plan together, before anyone else sees it. */
#pragma once

#include "core/config/plan.h"
#include "core/config/schema.h"
#include "core/protocol/nmt.h"

/* An array that owns its NtStep. A copy outlives the plan, and so has no hazard. */
GArray *nt_steps_new(void);
void nt_steps_add_copy(GArray *steps, const NtStep *step);

NtPlan *nt_plan_new(void);

/* `values` are those before the write. `remark` is static, or NULL. */
void nt_plan_add_write(NtPlan *self, const NtSchema *schema, const NtValueTable *values,
                       NtAddress address, NtValue *value, const char *remark);
void nt_plan_add_read_again(NtPlan *self);

/* Whether a write needs the node to be pre-operational. */
gboolean nt_plan_needs_pre_operational(const NtPlan *self, const NtSchema *schema);
/* Adds the steps that such a plan takes for a node in this state. */
void nt_plan_add_state_changes(NtPlan *self, const NtSchema *schema, NtNmtState state);

G_GNUC_PRINTF(2, 3) void nt_plan_warn(NtPlan *self, const char *format, ...);
/* Notes that the plan cannot be undone in full, and why. */
void nt_plan_set_irreversible(NtPlan *self, const char *reason);
/* Fails with NT_ERROR_PERMISSION, and what there is to confirm, if there is anything. */
gboolean nt_plan_check_harmless(const NtPlan *self, GError **error);
