/* A passive CANopen server for any dictionary: the NMT state machine, and the state that its
 * services and its behaviour share. It has no lock; sim/device.h is its face to other threads. */
#pragma once

#include "core/can/frame-queue.h"
#include "core/protocol/nmt.h"
#include "sim/behaviour.h"
#include "sim/error-control.h"
#include "sim/lss.h"
#include "sim/memory.h"
#include "sim/pdos.h"
#include "sim/sdo-server.h"
#include "sim/sync.h"

#define NT_SIM_AT_ONCE G_MININT64

struct NtSimServer {
    NtDictionary *dictionary;
    GHashTable *former_dictionaries; /* kept for those who have borrowed them */
    NtSimMemory *memory;
    guint8 node_id;   /* or NT_LSS_UNCONFIGURED, with which it does not boot */
    NtNmtState state; /* NT_NMT_BOOT_UP from a reset until time next passes */

    gint64 now_us;
    gint64 deadline_us; /* nothing is to be done before this */
    gint64 started_us;  /* when the uptime was 0; NT_NEVER until time passes after a reset */
    gint64 uptime_ms;
    gint64 boot_ms;         /* the uptime of the boot-up message; a behaviour sets it on a reset */
    gboolean reset_pending; /* restart when time next passes */
    NtFrameQueue outbox;
    guint32 n_received; /* frames for this device, since the last reset */
    guint32 n_sent;

    NtSimSdoServer sdo;
    NtSimPdos pdos;
    NtSimSync sync;
    NtSimErrorControl error_control;
    NtSimEmergency emergency;
    NtSimLss lss;

    const NtSimBehaviour *behaviour;
    gpointer behaviour_data;

    /* Set from outside. */
    guint32 faults;
    NtSimOptions options;
    gboolean start_pending; /* become operational when time next passes */
    NtSimWriteHook write_hook;
    gpointer write_hook_data;
};

NtSimServer *nt_sim_server_new(NtDictionary *dictionary, guint8 node_id);
void nt_sim_server_free(NtSimServer *self);

/* As in an NtStation, but the frames to be sent gather in `outbox`. */
void nt_sim_server_receive(NtSimServer *self, const NtFrame *frame);
gint64 nt_sim_server_advance(NtSimServer *self, gint64 now_us);

/* Brings values up to date, and leaves the timers alone: frames from before may be on their way. */
void nt_sim_server_catch_up(NtSimServer *self, gint64 now_us);
/* Makes the next advance look at everything, after a change from outside. */
void nt_sim_server_touch(NtSimServer *self);

/* Loads everything from flash, as after power-up. */
void nt_sim_server_reset(NtSimServer *self);
void nt_sim_server_reset_communication(NtSimServer *self);
/* Goes on in the same state with the factory values of a dictionary, which may be the present one.
 * Only fixed entries keep their values. For a behaviour's `advance`. */
void nt_sim_server_renew(NtSimServer *self, NtDictionary *dictionary);
void nt_sim_server_enter(NtSimServer *self, NtNmtState state);

/* Whether one of the behaviour's flags is set; FALSE for address 0. */
gboolean nt_sim_server_has_flag(const NtSimServer *self, NtAddress flag);

void nt_sim_server_send(NtSimServer *self, const NtFrame *frame);
/* An empty frame with the identifier and format of a COB-ID. */
NtFrame nt_sim_frame_for(guint32 cob_id);

/* When a timer that was due at `due_us` is due next: without drift, and without making up for what
 * a stall has missed. NT_NEVER for a period of 0. */
gint64 nt_sim_server_next_period(const NtSimServer *self, gint64 due_us, gint64 period_us);
