/* An SDO queue on a fake clock, whose conversation with node 1 a test spells out. */
#pragma once

#include "core/protocol/sdo-queue.h"
#include "protocol/frame-script.h"

typedef struct {
    NtSdoQueue *queue;
    GArray *unsent; /* what the queue has sent and the script has not yet expected */
    GArray *wire;   /* every frame so far */
    GPtrArray *jobs;
    GPtrArray *over;
    gint64 now_us;
} NtSdoRig;

/* The gap between requests is 0. */
NtSdoRig *nt_sdo_rig_new(void);
void nt_sdo_rig_free(NtSdoRig *self);

/* Adds a read, or a write of the bytes in `hex`. The node is 1 unless given. The rig owns the job.
 */
NtSdoJob *nt_sdo_rig_add(NtSdoRig *self, NtSdoRequest request, const char *hex);
gboolean nt_sdo_rig_is_over(NtSdoRig *self, const NtSdoJob *job);

/* Plays steps that are separated by semicolons:
 *   >BYTES  we have sent this, padded to eight bytes, and it now leaves
 *   >*      the same, whatever it is
 *   <BYTES  the node sends this
 *   ?BYTES  another master sends this
 *   +MS     time passes
 *   .       we have sent nothing more */
void nt_sdo_rig_play(NtSdoRig *self, const char *script);

/* The job is over and has read those bytes, or has failed that way. */
void nt_sdo_rig_assert_read(NtSdoRig *self, const NtSdoJob *job, const char *hex);
void nt_sdo_rig_assert_written(NtSdoRig *self, const NtSdoJob *job);
void nt_sdo_rig_assert_failed(NtSdoRig *self, const NtSdoJob *job, GQuark domain, int code);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSdoRig, nt_sdo_rig_free)
