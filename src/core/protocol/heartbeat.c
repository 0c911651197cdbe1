#include "core/protocol/heartbeat.h"

#include "core/protocol/service.h"

#include <string.h>

/* Below this, the delays of adapters and networks would pass for a loss. */
#define MIN_SILENCE_US (100 * G_TIME_SPAN_MILLISECOND)
#define GUARD_LIFE_FACTOR 3

gboolean nt_heartbeat_decode(const NtFrame *frame, NtHeartbeat *heartbeat)
{
    NtConnection connection = nt_service_classify(frame);
    if (connection.service != NT_SERVICE_HEARTBEAT)
        return FALSE;

    *heartbeat = (NtHeartbeat){NT_HEARTBEAT_MALFORMED, connection.node_id, NT_NMT_UNKNOWN, FALSE};
    if (frame->flags & NT_FRAME_REMOTE) {
        heartbeat->kind = NT_HEARTBEAT_GUARD_REQUEST;
        return TRUE;
    }
    if (frame->length == 0)
        return TRUE;

    guint8 state = frame->data[0] & ~NT_GUARD_TOGGLE;
    heartbeat->toggle = (frame->data[0] & NT_GUARD_TOGGLE) != 0;
    if (frame->data[0] == NT_NMT_BOOT_UP) {
        heartbeat->kind = NT_HEARTBEAT_BOOT_UP;
        heartbeat->state = NT_NMT_BOOT_UP;
    } else if (state == NT_NMT_STOPPED || state == NT_NMT_OPERATIONAL ||
               state == NT_NMT_PRE_OPERATIONAL) {
        heartbeat->kind = NT_HEARTBEAT_STATE;
        heartbeat->state = state;
    }
    return TRUE;
}

static void forget_period(NtHeartbeatWatcher *self)
{
    self->period_us = 0;
    self->period_given = FALSE;
    self->last_beat_us = NT_NEVER;
    self->just_returned = FALSE;
    memset(self->intervals_us, 0, sizeof self->intervals_us);
}

void nt_heartbeat_watcher_init(NtHeartbeatWatcher *self)
{
    *self = (NtHeartbeatWatcher){.state = NT_NMT_UNKNOWN, .last_beat_us = NT_NEVER};
}

NtWatchEvents nt_heartbeat_watcher_set_period(NtHeartbeatWatcher *self, guint period_ms,
                                              gint64 now_us)
{
    gint64 period_us = period_ms * G_TIME_SPAN_MILLISECOND;

    /* Polling 1017h must not put off the loss. */
    if (self->period_given && self->period_us == period_us)
        return 0;

    forget_period(self);
    self->period_us = period_us;
    self->period_given = TRUE;
    self->silent_since_us = now_us;
    if (period_us > 0)
        self->guarded = FALSE;
    if (period_us > 0 || self->guarded || !self->lost)
        return 0;

    self->lost = FALSE;
    return NT_WATCH_RETURNED;
}

/* Takes the longest of the last intervals, since a change of state may bring an early beat. */
static void learn_interval(NtHeartbeatWatcher *self, gint64 interval_us)
{
    gint64 *intervals = self->intervals_us;

    intervals[2] = intervals[1];
    intervals[1] = intervals[0];
    intervals[0] = interval_us;
    if (intervals[1] == 0 || (self->period_given && self->period_us > 0))
        return;

    self->period_us = MAX(intervals[0], MAX(intervals[1], intervals[2]));
    self->period_given = FALSE;
}

static void take_beat(NtHeartbeatWatcher *self, gint64 time_us, gboolean state_changed)
{
    if (self->last_beat_us < time_us) {
        gint64 interval_us = time_us - self->last_beat_us;

        if (self->lost && self->just_returned) {
            /* Lost after every single beat: the period has grown without our seeing it. */
            self->period_us = interval_us;
            self->period_given = FALSE;
            learn_interval(self, interval_us);
        } else if (!self->lost && !state_changed) {
            learn_interval(self, interval_us);
        }
    }
    self->just_returned = self->lost;
    self->last_beat_us = time_us;
}

/* A reply to guarding looks like a heartbeat, until one comes with the toggle bit set. */
static NtWatchEvents take_state(NtHeartbeatWatcher *self, const NtHeartbeat *beat, gint64 time_us)
{
    gboolean changed = beat->state != self->state;
    gboolean repeated = self->guarded && self->unanswered == 1 && beat->toggle == self->toggle;

    self->guarded = self->unanswered > 0 && (beat->toggle || (self->guarded && !repeated));
    self->toggle = beat->toggle;
    self->state = beat->state;
    if (!self->guarded)
        take_beat(self, time_us, changed);
    else if (!self->period_given)
        forget_period(self);
    return (changed ? NT_WATCH_STATE_CHANGED : 0) | (repeated ? NT_WATCH_MALFORMED : 0);
}

static NtWatchEvents take_boot_up(NtHeartbeatWatcher *self)
{
    gboolean changed = self->state != NT_NMT_PRE_OPERATIONAL;

    /* 1017h is back at its stored value, and the next reply to guarding has toggle bit 0. */
    forget_period(self);
    self->toggle = TRUE;
    self->state = NT_NMT_PRE_OPERATIONAL;
    return NT_WATCH_BOOTED | (changed ? NT_WATCH_STATE_CHANGED : 0);
}

NtWatchEvents nt_heartbeat_watcher_receive(NtHeartbeatWatcher *self, const NtFrame *frame)
{
    NtHeartbeat beat;
    if (!nt_heartbeat_decode(frame, &beat))
        return 0;

    if (beat.kind == NT_HEARTBEAT_GUARD_REQUEST) {
        if (self->unanswered < GUARD_LIFE_FACTOR) {
            self->unanswered++;
            self->request_us = frame->time_us;
        }
        return 0;
    }
    /* This may be a guarding request whose remote bit an adapter or a log has dropped. */
    if (frame->length == 0)
        return NT_WATCH_MALFORMED;

    NtWatchEvents events = self->lost ? NT_WATCH_RETURNED : 0;
    if (beat.kind == NT_HEARTBEAT_BOOT_UP)
        events |= take_boot_up(self);
    else if (beat.kind == NT_HEARTBEAT_STATE)
        events |= take_state(self, &beat, frame->time_us);
    else
        events |= NT_WATCH_MALFORMED;

    self->lost = FALSE;
    self->unanswered = 0;
    self->silent_since_us = frame->time_us;
    return events;
}

gint64 nt_heartbeat_watcher_get_deadline(const NtHeartbeatWatcher *self)
{
    if (self->lost)
        return NT_NEVER;
    if (self->period_us > 0)
        return self->silent_since_us +
               MAX(self->period_us * 2 + self->period_us / 2, MIN_SILENCE_US);
    if (self->guarded && self->unanswered == GUARD_LIFE_FACTOR)
        return self->request_us + MIN_SILENCE_US;
    return NT_NEVER;
}

NtWatchEvents nt_heartbeat_watcher_advance(NtHeartbeatWatcher *self, gint64 now_us)
{
    gint64 deadline_us = nt_heartbeat_watcher_get_deadline(self);
    if (deadline_us == NT_NEVER || now_us < deadline_us)
        return 0;

    self->lost = TRUE;
    return NT_WATCH_LOST;
}

void nt_heartbeat_watcher_restart(NtHeartbeatWatcher *self, gint64 now_us)
{
    self->silent_since_us = now_us;
    self->last_beat_us = NT_NEVER;
    self->unanswered = 0;
}
