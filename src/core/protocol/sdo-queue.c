#include "core/protocol/sdo-queue.h"

#include "core/protocol/sdo-observer.h"
#include "core/protocol/service.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#define DEFAULT_TIMEOUT_US (NT_SDO_DEFAULT_TIMEOUT_MS * G_TIME_SPAN_MILLISECOND)

/* A reply that the node still owes. */
typedef struct {
    NtAddress address;
    gint64 until_us;
} Debt;

typedef struct {
    NtSdoClient *client;
    NtSdoJob *active;
    GQueue waiting;
    GArray *debts;
    gboolean may_be_late;    /* a request has gone unanswered since the last reply */
    gint64 foreign_until_us; /* another master's transfer counts as under way until then */
    gint64 yield_until_us;   /* for the first waiting job; NT_NEVER until it has had to yield */
    gint64 turn_us; /* for that job, if it is paced; NT_NEVER until it has been given one */
} Channel;

struct NtSdoQueue {
    Channel channels[NT_NODE_ID_MAX + 1];
    NtSdoObserver *observer; /* tells when another master's transfer is over */
    NtSdoJobFunc on_over;
    gpointer data;
    guint timeout_ms;
    guint32 bit_rate;
    gint64 next_turn_us;
    guint n_jobs;
    gint64 now_us;
};

static void forget_wait(Channel *channel)
{
    channel->yield_until_us = NT_NEVER;
    channel->turn_us = NT_NEVER;
}

NtSdoQueue *nt_sdo_queue_new(const NtFrameSink *sink, NtSdoJobFunc on_over, gpointer data)
{
    NtSdoQueue *self = g_new0(NtSdoQueue, 1);

    for (gsize i = 1; i <= NT_NODE_ID_MAX; i++) {
        self->channels[i].client = nt_sdo_client_new(sink);
        self->channels[i].debts = g_array_new(FALSE, FALSE, sizeof(Debt));
        forget_wait(&self->channels[i]);
    }
    self->observer = nt_sdo_observer_new();
    self->on_over = on_over;
    self->data = data;
    self->timeout_ms = NT_SDO_DEFAULT_TIMEOUT_MS;
    return self;
}

void nt_sdo_queue_free(NtSdoQueue *self)
{
    for (gsize i = 1; i <= NT_NODE_ID_MAX; i++) {
        nt_sdo_client_free(self->channels[i].client);
        g_queue_clear(&self->channels[i].waiting);
        g_array_unref(self->channels[i].debts);
    }
    nt_sdo_observer_free(self->observer);
    g_free(self);
}

void nt_sdo_queue_set_timeout(NtSdoQueue *self, guint timeout_ms)
{
    self->timeout_ms = timeout_ms != 0 ? timeout_ms : NT_SDO_DEFAULT_TIMEOUT_MS;
}

void nt_sdo_queue_set_gap(NtSdoQueue *self, guint8 node_id, guint gap_ms)
{
    g_return_if_fail(node_id >= 1 && node_id <= NT_NODE_ID_MAX);
    nt_sdo_client_set_gap(self->channels[node_id].client, gap_ms);
}

void nt_sdo_queue_set_bit_rate(NtSdoQueue *self, guint32 bit_rate)
{
    self->bit_rate = bit_rate;
}

void nt_sdo_queue_add(NtSdoQueue *self, NtSdoJob *job)
{
    g_return_if_fail(job->request.node_id >= 1 && job->request.node_id <= NT_NODE_ID_MAX);
    g_queue_push_tail(&self->channels[job->request.node_id].waiting, job);
    self->n_jobs++;
}

gboolean nt_sdo_queue_is_empty(const NtSdoQueue *self)
{
    return self->n_jobs == 0;
}

static void hand_back(NtSdoQueue *self, NtSdoJob *job)
{
    self->n_jobs--;
    self->on_over(job, self->data);
}

static void note_debt(NtSdoQueue *self, Channel *channel, const NtSdoJob *job)
{
    guint timeout_ms = MAX(job->request.timeout_ms, self->timeout_ms);
    Debt debt = {
        .address = job->request.address,
        .until_us = self->now_us + MAX(timeout_ms * G_TIME_SPAN_MILLISECOND, DEFAULT_TIMEOUT_US),
    };

    channel->may_be_late = TRUE;
    /* A node that missed a scan has most likely just not been there. */
    if (!(job->request.flags & NT_SDO_PROBE))
        g_array_append_val(channel->debts, debt);
}

static void settle_debt(Channel *channel, NtAddress address)
{
    for (guint i = channel->debts->len; i-- > 0;) {
        if (g_array_index(channel->debts, Debt, i).address == address)
            g_array_remove_index_fast(channel->debts, i);
    }
}

/* Until when a reply for the object may be an old one. */
static gint64 find_debt(Channel *channel, NtAddress address, gint64 now_us)
{
    gint64 until_us = G_MININT64;

    for (guint i = channel->debts->len; i-- > 0;) {
        const Debt *debt = &g_array_index(channel->debts, Debt, i);

        if (debt->until_us <= now_us)
            g_array_remove_index_fast(channel->debts, i);
        else if (debt->address == address)
            until_us = debt->until_us;
    }
    return until_us;
}

static void collect(NtSdoQueue *self, Channel *channel)
{
    if (channel->active == NULL || nt_sdo_client_is_busy(channel->client))
        return;

    NtSdoJob *job = g_steal_pointer(&channel->active);
    if (job->unanswered)
        note_debt(self, channel, job);
    hand_back(self, job);
}

void nt_sdo_queue_cancel(NtSdoQueue *self, NtSdoJob *job)
{
    Channel *channel = &self->channels[job->request.node_id];

    if (job == channel->active) {
        nt_sdo_client_cancel(channel->client);
        collect(self, channel);
    } else if (g_queue_remove(&channel->waiting, job)) {
        if (g_queue_is_empty(&channel->waiting))
            forget_wait(channel);
        g_set_error_literal(&job->error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                            _("The transfer was cancelled."));
        hand_back(self, job);
    }
}

void nt_sdo_queue_fail(NtSdoQueue *self, const GError *error)
{
    for (gsize i = 1; i <= NT_NODE_ID_MAX; i++) {
        Channel *channel = &self->channels[i];

        nt_sdo_client_fail(channel->client, error);
        collect(self, channel);
        forget_wait(channel);
        while (!g_queue_is_empty(&channel->waiting)) {
            NtSdoJob *job = g_queue_pop_head(&channel->waiting);
            job->error = g_error_copy(error);
            hand_back(self, job);
        }
    }
}

void nt_sdo_queue_drop_writes(NtSdoQueue *self, guint8 node_id, const GError *error)
{
    Channel *channel = &self->channels[node_id];

    for (GList *link = channel->waiting.head, *next = NULL; link != NULL; link = next) {
        NtSdoJob *job = link->data;

        next = link->next;
        if (job->input != NULL) {
            g_queue_delete_link(&channel->waiting, link);
            job->error = g_error_copy(error);
            hand_back(self, job);
        }
    }
    if (g_queue_is_empty(&channel->waiting))
        forget_wait(channel);
}

static gboolean is_paced(const NtSdoQueue *self, const NtSdoJob *job)
{
    return self->bit_rate != 0 && job != NULL && job->request.flags & NT_SDO_PACED;
}

/* Books the wire for a request and its reply, and returns when that turn begins. */
static gint64 take_turn(NtSdoQueue *self, gint64 now_us)
{
    gint64 bits = (gint64)2 * nt_frame_wire_bits(&(NtFrame){.length = NT_FRAME_MAX_LENGTH});
    gint64 turn_us = MAX(self->next_turn_us, now_us);

    self->next_turn_us =
        turn_us + bits * G_USEC_PER_SEC * 100 / ((gint64)self->bit_rate * NT_SDO_PACED_PERCENT);
    return turn_us;
}

static gboolean asks_for_segment(const NtFrame *request)
{
    return (request->data[0] & NT_SDO_COMMAND_MASK) == NT_SDO_REQUEST_UPLOAD_SEGMENT;
}

static void follow_other_master(NtSdoQueue *self, Channel *channel, const NtFrame *frame,
                                gboolean is_request)
{
    if (nt_sdo_observer_receive(self->observer, frame) != NULL)
        channel->foreign_until_us = G_MININT64;
    else if (is_request || frame->time_us < channel->foreign_until_us)
        channel->foreign_until_us = frame->time_us + DEFAULT_TIMEOUT_US;
}

gboolean nt_sdo_queue_receive(NtSdoQueue *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);
    gboolean is_request = connection.service == NT_SERVICE_SDO_REQUEST;

    if (!is_request && connection.service != NT_SERVICE_SDO_REPLY)
        return FALSE;

    Channel *channel = &self->channels[connection.node_id];
    self->now_us = MAX(self->now_us, frame->time_us);
    gboolean ours = nt_sdo_client_receive(channel->client, frame);
    if (!ours) {
        follow_other_master(self, channel, frame, is_request);
        if (!is_request)
            settle_debt(channel, nt_sdo_frame_get_address(frame));
    } else if (!is_request) {
        /* A node answers in order, so nothing older is still to come. */
        channel->may_be_late = FALSE;
        g_array_set_size(channel->debts, 0);
    } else if (is_paced(self, channel->active) && asks_for_segment(frame)) {
        /* A device gives up a transfer that pauses, so it is the next job that waits for these. */
        take_turn(self, frame->time_us);
    }
    collect(self, channel);
    return ours;
}

gboolean nt_sdo_queue_is_overtaken(const NtSdoQueue *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);
    const Channel *channel = &self->channels[connection.node_id];

    return connection.service == NT_SERVICE_SDO_REPLY && !channel->may_be_late &&
           nt_sdo_client_is_overtaken(channel->client, frame);
}

static gint64 find_start_time(Channel *channel, const NtSdoJob *job, gint64 now_us)
{
    gint64 ready_us = nt_sdo_client_get_ready_time(channel->client);
    gint64 debt_us = find_debt(channel, job->request.address, now_us);
    gint64 start_us = MAX(ready_us, debt_us);

    if (now_us >= channel->foreign_until_us)
        return start_us;
    if (channel->yield_until_us == NT_NEVER)
        channel->yield_until_us = now_us + NT_SDO_MAX_YIELD_MS * G_TIME_SPAN_MILLISECOND;
    return MAX(start_us, MIN(channel->foreign_until_us, channel->yield_until_us));
}

static gint64 find_turn(NtSdoQueue *self, Channel *channel, gint64 now_us)
{
    for (const GList *link = channel->waiting.head; link != NULL; link = link->next) {
        if (!is_paced(self, link->data))
            return now_us;
    }
    if (channel->turn_us == NT_NEVER)
        channel->turn_us = take_turn(self, now_us);
    return channel->turn_us;
}

static gint64 advance_channel(NtSdoQueue *self, Channel *channel, gint64 now_us)
{
    if (channel->active != NULL) {
        gint64 deadline_us = nt_sdo_client_advance(channel->client, now_us);
        collect(self, channel);
        if (channel->active != NULL)
            return deadline_us;
    }
    if (g_queue_is_empty(&channel->waiting))
        return NT_NEVER;

    gint64 start_us = find_start_time(channel, g_queue_peek_head(&channel->waiting), now_us);
    if (now_us >= start_us)
        start_us = find_turn(self, channel, now_us);
    if (now_us < start_us)
        return start_us;

    forget_wait(channel);
    channel->active = g_queue_pop_head(&channel->waiting);
    nt_sdo_client_start(channel->client, channel->active, self->timeout_ms);
    return nt_sdo_client_advance(channel->client, now_us);
}

gint64 nt_sdo_queue_advance(NtSdoQueue *self, gint64 now_us)
{
    gint64 deadline_us = NT_NEVER;

    self->now_us = MAX(self->now_us, now_us);
    for (gsize i = 1; i <= NT_NODE_ID_MAX && self->n_jobs > 0; i++) {
        gint64 channel_us = advance_channel(self, &self->channels[i], now_us);
        deadline_us = MIN(deadline_us, channel_us);
    }
    return deadline_us;
}
