/* One attempt at a plan, shared by the planner's parts. */
#pragma once

#include "core/config/planner.h"

typedef struct {
    const NtSchema *schema;
    guint8 node_id;
    const NtMirror *mirror;
    gboolean regardless; /* of the rules */

    NtValueTable *state; /* what the device holds after the steps so far */
    NtValueSource source;
    NtValueTable *target;
    NtPlan *plan;
    GHashTable *visited;
    gboolean must_read; /* something was reset, and has not been read since */
    NtAddress stuck;    /* the object whose write failed */
} NtPlanner;

/* Whether the device has this setting, with another value than the target. */
gboolean nt_planner_is_pending(const NtPlanner *self, NtAddress address);

/* Adds a write, unless the value is there already. Fails where the rules would refuse it. */
gboolean nt_planner_write(NtPlanner *self, NtAddress address, NtValue *value, const char *remark,
                          GError **error);
/* Writes the target's value, if that is pending. */
gboolean nt_planner_write_target(NtPlanner *self, NtAddress address, const char *remark,
                                 GError **error);
/* Adds a write that a procedure of CiA 301 prescribes, whatever limits the EDS gives. The setting
 * is pending from then on, unless this is its target. */
void nt_planner_write_interim(NtPlanner *self, NtAddress address, guint32 number,
                              const char *remark);

/* plan-chain.c: brings a whole chain to its target. */
gboolean nt_planner_write_chain(NtPlanner *self, const GArray *chain, GError **error);

/* plan-communication.c: the objects for which CiA 301 prescribes an order, and their writes. */
gboolean nt_address_has_procedure(NtAddress address);
gboolean nt_planner_write_communication(NtPlanner *self, GError **error);
