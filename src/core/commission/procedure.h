/* Gives one device a new node ID, a new bit rate or both, stores them, and finds it again. */
#pragma once

#include "core/commission/plan.h"
#include "core/commission/work.h"

/* Where the device is at the end, after a failure too. */
typedef struct {
    gboolean found; /* it has answered there, with its identity, after the last change */
    NtLssDevice device;
    guint32 bit_rate;      /* 0 where it is not known */
    guint8 former_node_id; /* likewise; the device may have told it where the plan did not */
} NtLssOutcome;

/* The node ID is changed, stored and confirmed first, then the bit rate. It asks the new node ID
 * itself, but only nt_lss_plan_check() with a monitor also knows of a stopped node there.
 *
 * A change that has begun is carried through even if it is cancelled, except while it waits for the
 * user to set the adapter. G_IO_ERROR_CANCELLED means that nothing was changed. Every other error
 * says what state the device is left in. */
gboolean nt_lss_commission(const NtLssWork *work, const NtLssPlan *plan, NtLssOutcome *outcome,
                           GError **error);
