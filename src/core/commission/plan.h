/* What is to be done to which device, and what speaks against it. */
#pragma once

#include "core/commission/device.h"
#include "core/commission/traits.h"
#include "core/monitor/monitor.h"

typedef struct {
    NtLssDevice device;
    NtDatasheet *datasheet; /* borrowed; NULL for an unknown device */
    /* Address all devices at once. Set it only once the user has confirmed that there is one. */
    gboolean global;

    guint8 node_id;   /* the new one, or 0 to leave it */
    guint32 bit_rate; /* likewise */
} NtLssPlan;

/* Whether the device cannot be addressed by its identity. */
gboolean nt_lss_plan_needs_global(const NtLssPlan *self);

/* Fails with NT_ERROR_WRONG_KIND for a node whose EDS denies LSS, and for a faulty profile. */
gboolean nt_lss_plan_read_traits(const NtLssPlan *self, NtLssTraits *traits, GError **error);

/* Fails where the plan cannot work, or would give the device the ID of one of the monitor's nodes.
 * `monitor` may be NULL. It does not ask whether the plan is global where it has to be. */
gboolean nt_lss_plan_check(const NtLssPlan *self, NtMonitor *monitor, GError **error);

/* Sentences on what else would happen: to the other nodes, and to the device's own settings.
 * `harms_others`, which may be NULL, tells whether any is about other nodes. */
GStrv nt_lss_plan_list_warnings(const NtLssPlan *self, NtMonitor *monitor, gboolean *harms_others);
