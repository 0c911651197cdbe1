/* A server's errors: EMCY messages, the register 1001h, the history 1003h and the reaction 1029h.
 */
#pragma once

#include "core/can/frame-queue.h"
#include "core/protocol/emcy.h"

typedef struct NtSimServer NtSimServer;

/* The sub-index of 1029h for faults of communication. */
#define NT_SIM_REACTION_COMMUNICATION 1

/* Two errors are the same if their code and maker's bytes are. */
typedef struct {
    guint16 code;
    guint8 maker[NT_EMCY_MAKER_SIZE]; /* the first two are also the upper half of 1003h */
    guint8 register_bits;             /* beside the generic one */
    guint8 reaction;                  /* the sub-index of 1029h that applies, or 0 */
} NtSimError;

typedef struct {
    GArray *active;
    NtFrameQueue waiting; /* for the inhibit time, or for the node to leave the stopped state */
    gint64 free_us;
} NtSimEmergency;

void nt_sim_emergency_init(NtSimServer *server);
void nt_sim_emergency_clear(NtSimServer *server);
/* Forgets every error without a message. */
void nt_sim_emergency_reset(NtSimServer *server);
gint64 nt_sim_emergency_advance(NtSimServer *server);

/* Says whether an error is present. Only a change is reported, so it may be said at any time. */
void nt_sim_emergency_set(NtSimServer *server, const NtSimError *error, gboolean present);
/* The same for an error of CiA 301, which the device's behaviour may recast. `detail` is the number
 * of the PDO or the ID of the node that it concerns, or 0. */
void nt_sim_emergency_set_standard(NtSimServer *server, NtEmcyCode code, guint16 detail,
                                   gboolean present);
gboolean nt_sim_emergency_is_active(const NtSimServer *server, guint16 code);

/* Empties 1003h. The errors themselves remain. */
void nt_sim_emergency_clear_history(NtSimServer *server);
