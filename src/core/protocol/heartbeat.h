/* Error control: heartbeats, boot-ups and node guarding, and a watcher that tells when they stop.
 */
#pragma once

#include "core/protocol/nmt.h"

#define NT_GUARD_TOGGLE 0x80

typedef enum {
    NT_HEARTBEAT_STATE,         /* a heartbeat, or a reply to guarding */
    NT_HEARTBEAT_BOOT_UP,       /* the node is pre-operational from now on */
    NT_HEARTBEAT_GUARD_REQUEST, /* proves no node */
    NT_HEARTBEAT_MALFORMED,     /* no data, or a state that CiA 301 does not define */
} NtHeartbeatKind;

typedef struct {
    NtHeartbeatKind kind;
    guint8 node_id;
    NtNmtState state; /* without the toggle bit; NT_NMT_UNKNOWN if the frame gives none */
    gboolean toggle;
} NtHeartbeat;

/* Fails for a frame of another service. */
gboolean nt_heartbeat_decode(const NtFrame *frame, NtHeartbeat *heartbeat);

typedef enum {
    NT_WATCH_BOOTED = 1 << 0,
    NT_WATCH_STATE_CHANGED = 1 << 1,
    NT_WATCH_LOST = 1 << 2,
    NT_WATCH_RETURNED = 1 << 3,
    /* No data, an undefined state, or a toggle bit that does not alternate with guarding. */
    NT_WATCH_MALFORMED = 1 << 4,
} NtWatchEvents;

/* Follows one node, by its heartbeat or by anyone's guarding of it. The node is lost after two and
 * a half periods of silence (at least 100 ms), or three guarding requests without a reply. */
typedef struct {
    NtNmtState state; /* as last reported; a boot-up gives NT_NMT_PRE_OPERATIONAL */
    gboolean lost;
    gint64 period_us;      /* of the heartbeat; 0 if there is none, or none is known yet */
    gboolean period_given; /* from 1017h rather than learnt */

    /* Private. */
    gint64 silent_since_us;
    gint64 last_beat_us; /* NT_NEVER if no interval can be measured from it */
    gint64 intervals_us[3];
    gboolean just_returned;
    gboolean guarded; /* the node has been seen to answer guarding */
    gboolean toggle;
    guint unanswered;
    gint64 request_us;
} NtHeartbeatWatcher;

void nt_heartbeat_watcher_init(NtHeartbeatWatcher *self);

/* Gives the value of 1017h, where 0 is no heartbeat. It holds until the next boot-up; without it
 * the period is learnt from the frames. A lost node that turns out to have none has returned. */
NtWatchEvents nt_heartbeat_watcher_set_period(NtHeartbeatWatcher *self, guint period_ms,
                                              gint64 now_us);

/* Takes each frame of this node's NT_SERVICE_HEARTBEAT, guarding requests included. */
NtWatchEvents nt_heartbeat_watcher_receive(NtHeartbeatWatcher *self, const NtFrame *frame);

/* When the node will count as lost, or NT_NEVER. Advancing to that time gives NT_WATCH_LOST. */
gint64 nt_heartbeat_watcher_get_deadline(const NtHeartbeatWatcher *self);
NtWatchEvents nt_heartbeat_watcher_advance(NtHeartbeatWatcher *self, gint64 now_us);

/* Counts the silence from now, for when we could not hear: a lost link or dropped frames. */
void nt_heartbeat_watcher_restart(NtHeartbeatWatcher *self, gint64 now_us);
