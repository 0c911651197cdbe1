/* Finds an order of writes that a device accepts, by trying each against its rules. */
#pragma once

#include "core/config/mirror.h"
#include "core/config/plan.h"

/* Plans from what the mirror holds to `target`. Settings that the target lacks may end anyhow, and
 * those that the device lacks are passed over. Fails, naming the object and the cause, where the
 * target cannot be reached. */
NtPlan *nt_planner_plan(const NtSchema *schema, guint8 node_id, const NtMirror *mirror,
                        const NtValueTable *target, GError **error);
/* The same from assumed values; the mirror only gives the device's widths. */
NtPlan *nt_planner_plan_from(const NtSchema *schema, guint8 node_id, const NtMirror *mirror,
                             const NtValueTable *start, const NtValueTable *target, GError **error);
/* For undoing: never fails, but leaves it to the device to refuse what the rules would. */
NtPlan *nt_planner_plan_regardless(const NtSchema *schema, guint8 node_id, const NtMirror *mirror,
                                   const NtValueTable *target);
