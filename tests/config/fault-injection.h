/* A large plan, and a device that goes wrong at one of its writes. */
#pragma once

#include "config/device-bench.h"

typedef struct {
    NtDeviceBench *bench;
    NtConfig *old;
    NtConfig *new;
    guint n_writes; /* of the plan, when nothing goes wrong */

    guint n_seen;
    guint fail_at; /* counted from 0 */
    NtSimWriteFate fate;
    gboolean drops_link;
} NtFaultRig;

NtFaultRig *nt_fault_rig_new(void);
void nt_fault_rig_free(NtFaultRig *self);

/* Returns the device to the old settings, and prepares to apply the new ones with this fault. */
NtApply *nt_fault_rig_prepare(NtFaultRig *self, guint fail_at, NtSimWriteFate fate,
                              gboolean drops_link);

/* Fails the test unless this fate, at whichever write, is undone with a cause in that domain. */
void nt_test_undo_at_every_write(NtSimWriteFate fate, GQuark domain);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtFaultRig, nt_fault_rig_free)
