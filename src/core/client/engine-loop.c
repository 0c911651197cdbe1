/* The engine's round: send what is due, wait for the bus, and hand on what came. */
#include "core/client/engine-private.h"

#include "core/base/error.h"
#include "core/can/bus-text.h"
#include "core/protocol/heartbeat.h"
#include "core/protocol/service.h"

#include <glib/gi18n-lib.h>

#define ROUND_FRAMES 256

/* While we only listen, frames are left to gather for this long: waking for each of them would
 * cost more than all the decoding. A socket's buffer holds several times as much of a full bus. */
#define REST_US (2 * G_TIME_SPAN_MILLISECOND)

GError *nt_engine_new_link_error(const NtEngine *self, const NtBusStatus *status)
{
    /* Translators: the second %s is advice in whole sentences. */
    return g_error_new(NT_ERROR, NT_ERROR_LINK, _("The link to %s is lost. %s"), self->bus_name,
                       nt_bus_status_advice(status));
}

static void note_unsent(NtEngine *self, const GError *error)
{
    if (self->outbox.n_settled < self->last_single && self->unsent_error == NULL)
        self->unsent_error = g_error_copy(error);
}

void nt_engine_fail_pending(NtEngine *self, const GError *error)
{
    note_unsent(self, error);
    nt_outbox_clear(&self->outbox);
    nt_sdo_queue_fail(self->sdo, error);
    if (self->lss.busy)
        self->lss_error = g_error_copy(error);
    nt_lss_master_stop(&self->lss);
}

static void abandon(NtEngine *self, const GError *error)
{
    nt_bus_discard_unsent(self->bus);
    nt_engine_fail_pending(self, error);
}

gboolean nt_engine_publish(NtEngine *self)
{
    NtBatch news = {(const NtFrame *)self->heard->data, self->heard->len, self->horizon_us,
                    self->status};
    gboolean due = nt_announcer_publish(self->announcer, &news, &self->finished, self->urgent);

    g_array_set_size(self->heard, 0);
    self->urgent = FALSE;
    g_cond_broadcast(&self->settled);
    return due;
}

/* On a bus too slow for the period, frames would pile up and then leave in a burst. */
static void add_periodic(const NtFrame *frame, gpointer data)
{
    NtOutbox *outbox = data;

    if (!nt_outbox_holds(outbox, frame))
        nt_outbox_add(outbox, frame);
}

static void advance_producers(NtEngine *self, gint64 now_us)
{
    NtFrameSink sink = {add_periodic, &self->outbox};

    if (now_us < self->producers_due_us)
        return;

    self->producers_due_us = nt_producer_advance(&self->sync, now_us, &sink);
    for (gsize i = 1; i <= NT_NODE_ID_MAX; i++) {
        gint64 due_us = nt_producer_advance(&self->guards[i], now_us, &sink);
        self->producers_due_us = MIN(self->producers_due_us, due_us);
    }
}

static void hand_over(NtEngine *self, gint64 now_us)
{
    const NtFrame *frame;

    while ((frame = nt_outbox_peek(&self->outbox)) != NULL) {
        g_autoptr(GError) error = NULL;

        /* Frames are checked when they are queued, so only the link can be at fault. */
        if (nt_bus_send(self->bus, frame, &error))
            nt_outbox_pop(&self->outbox, now_us);
        else
            abandon(self, error);
    }
}

static void check_for_stall(NtEngine *self)
{
    if (self->horizon_us < nt_outbox_get_deadline(&self->outbox))
        return;

    g_autoptr(GError) error =
        g_error_new(NT_ERROR, NT_ERROR_LINK,
                    _("Nothing could be sent on %s for a second. Check the wiring, "
                      "the termination and the bit rate, and that other traffic leaves room."),
                    self->bus_name);
    abandon(self, error);
}

static gint64 advance_lss(NtEngine *self)
{
    NtFrameSink sink = {nt_engine_add_to_outbox, &self->outbox};
    gboolean was_busy = self->lss.busy;
    gint64 deadline_us = nt_lss_master_advance(&self->lss, self->horizon_us, &sink);

    if (was_busy && !self->lss.busy)
        self->urgent = TRUE;
    return deadline_us;
}

/* Timeouts go by the horizon, so that a reply which waits to be read is never too late. */
static gint64 advance(NtEngine *self)
{
    if (nt_bus_state_is_lost(self->status.state))
        return NT_NEVER;

    gint64 now_us = nt_bus_now(self->bus);
    check_for_stall(self);
    gint64 next_us = advance_lss(self);
    if (!self->quiet) {
        advance_producers(self, now_us);
        gint64 sdo_us = nt_sdo_queue_advance(self->sdo, self->horizon_us);
        next_us = MIN(MIN(next_us, sdo_us), self->producers_due_us);
    }
    hand_over(self, now_us);

    gint64 stall_us = nt_outbox_get_deadline(&self->outbox);
    return MIN(next_us, stall_us);
}

/* What was meant for the device that answered before must not reach one that has taken its place.
 */
static void take_boot_up(NtEngine *self, guint8 node_id)
{
    self->absences[node_id].n_boots++;
    if (!self->has_answered[node_id])
        return;

    g_autoptr(GError) error =
        g_error_new(G_IO_ERROR, G_IO_ERROR_NOT_CONNECTED,
                    _("Node %u restarted while the write waited, so it was not made."), node_id);
    nt_sdo_queue_drop_writes(self->sdo, node_id, error);
}

static void follow_node(NtEngine *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);
    NtHeartbeat beat;

    if (connection.service == NT_SERVICE_HEARTBEAT) {
        nt_heartbeat_decode(frame, &beat);
        if (beat.kind == NT_HEARTBEAT_BOOT_UP)
            take_boot_up(self, connection.node_id);
    } else if (connection.service == NT_SERVICE_SDO_REQUEST) {
        nt_twin_watch_receive(self->twins, frame);
    } else if (connection.service == NT_SERVICE_SDO_REPLY) {
        nt_twin_watch_receive(self->twins, frame);
        self->has_answered[connection.node_id] = TRUE;
    }
}

static void announce_frame(NtEngine *self, const NtFrame *frame)
{
    g_array_append_vals(self->heard, frame, 1);
    follow_node(self, frame);
}

static void hear(NtEngine *self, const NtFrame *frame)
{
    announce_frame(self, frame);
    nt_lss_master_receive(&self->lss, frame);
    /* Replies win over requests, so the blocks that we read keep our own frames waiting. */
    if (nt_sdo_queue_receive(self->sdo, frame))
        nt_outbox_excuse(&self->outbox, frame->time_us);
}

static void take_frame(NtEngine *self, const NtFrame *frame)
{
    NtFrame echo;

    if (!(frame->flags & NT_FRAME_SENT)) {
        if (nt_sdo_queue_is_overtaken(self->sdo, frame) &&
            nt_outbox_presume(&self->outbox, frame->id - NT_SDO_REPLY_ID + NT_SDO_REQUEST_ID,
                              frame->time_us, &echo))
            hear(self, &echo);
        hear(self, frame);
        return;
    }

    switch (nt_outbox_take_echo(&self->outbox, frame)) {
    case NT_ECHO_AWAITED:
        hear(self, frame);
        break;
    case NT_ECHO_UNKNOWN:
        announce_frame(self, frame);
        break;
    case NT_ECHO_PRESUMED:
        break;
    }
}

static void take_blackout(NtEngine *self)
{
    nt_twin_watch_reset(self->twins);
    for (gsize i = 1; i <= NT_NODE_ID_MAX; i++)
        self->absences[i].n_silences++;
}

static void take_status(NtEngine *self)
{
    guint64 dropped = self->status.dropped;
    NtFrame echo;

    self->status = nt_bus_get_status(self->bus);
    nt_sdo_queue_set_bit_rate(self->sdo, nt_bus_get_real_bit_rate(self->bus));
    if (nt_bus_state_is_lost(self->status.state) || self->status.dropped != dropped)
        take_blackout(self);

    if (nt_bus_state_is_lost(self->status.state)) {
        g_autoptr(GError) error = nt_engine_new_link_error(self, &self->status);
        abandon(self, error);
    } else if (self->status.dropped != dropped) {
        /* Echoes may be among the lost, and their absence would pass for a wiring fault. */
        while (nt_outbox_write_off(&self->outbox, self->horizon_us, &echo)) {
            nt_sdo_queue_receive(self->sdo, &echo);
            nt_lss_master_receive(&self->lss, &echo);
        }
    }
}

/* One round, entered and left with the lock held. Returns how many frames came. */
static gsize run_round(NtEngine *self, gint64 limit_us)
{
    NtFrame frames[ROUND_FRAMES];
    NtBus *bus = self->bus;
    gint64 protocol_us = advance(self);
    gint64 announcer_us = self->urgent ? 0 : nt_announcer_get_deadline(self->announcer);

    self->has_work = FALSE;
    g_mutex_unlock(&self->lock);
    gint64 began_us = nt_bus_now(bus);
    gsize count =
        nt_bus_receive(bus, frames, ROUND_FRAMES, MIN(MIN(protocol_us, announcer_us), limit_us));
    g_mutex_lock(&self->lock);
    if (self->closed)
        return 0;

    for (gsize i = 0; i < count; i++)
        take_frame(self, &frames[i]);

    /* On a real clock, more may have come since the bus last looked. */
    gint64 now_us = nt_bus_now(bus);
    gint64 complete_us = self->is_virtual ? now_us : began_us;
    if (count > 0 && (count == ROUND_FRAMES || frames[count - 1].time_us > complete_us))
        complete_us = MIN(frames[count - 1].time_us, now_us);
    self->horizon_us = MAX(self->horizon_us, complete_us);

    take_status(self);
    advance(self);
    return count;
}

gboolean nt_engine_step(NtEngine *self, gint64 limit_us)
{
    g_autoptr(GRecMutexLocker) turn = g_rec_mutex_locker_new(&self->turn);
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&self->lock);

    if (self->closed)
        return FALSE;
    run_round(self, limit_us);
    return nt_engine_publish(self);
}

static void rest(NtEngine *self)
{
    if (self->has_work || !nt_sdo_queue_is_empty(self->sdo) || self->lss.busy ||
        nt_outbox_get_length(&self->outbox) > 0)
        return;

    gint64 now_us = nt_bus_now(self->bus);
    gint64 rest_us = MIN(self->producers_due_us, now_us + REST_US) - now_us;
    if (rest_us > 0)
        g_cond_wait_until(&self->woken, &self->lock, g_get_monotonic_time() + rest_us);
}

gpointer nt_engine_run(gpointer engine)
{
    NtEngine *self = engine;

    g_mutex_lock(&self->lock);
    while (!self->closed) {
        gsize count = run_round(self, NT_NEVER);

        nt_engine_publish(self);
        if (count > 0 && count < ROUND_FRAMES)
            rest(self);
    }
    NtBus *bus = g_steal_pointer(&self->bus);
    g_mutex_unlock(&self->lock);

    nt_bus_free(bus);
    nt_engine_release(self);
    return NULL;
}
