#include "core/protocol/twin-watch.h"

#include "core/protocol/service.h"

/* How many requests the slower device may be behind. */
#define MAX_QUESTIONS 16

/* CAN repeats a frame whose last bit was damaged, so one reply that comes twice proves nothing.
 * Another within this time does. */
#define REPEAT_WINDOW_US (5 * G_TIME_SPAN_SECOND)

/* Some adapters report a reply ahead of the request that it answers, by this much at most. */
#define OVERTAKE_US (20 * G_TIME_SPAN_MILLISECOND)

/* The requests that began a transfer of one object. */
typedef struct {
    NtAddress address;
    guint n_owed; /* those not answered yet */
    gint64 asked_us;
    NtFrame reply; /* the latest */
} Question;

typedef struct {
    Question questions[MAX_QUESTIONS]; /* a ring */
    guint n_questions;
    guint next;
    gboolean is_continued; /* the latest request began no transfer */

    /* A reply too many, until the next frame shows whether its request is still to come. */
    gboolean has_surplus;
    gboolean surplus_proves;
    NtFrame surplus;

    gboolean is_shared;
    gboolean has_doubled;
    gint64 doubled_us;
    gint64 single_us; /* of the first answer to a request made since then, or NT_NEVER */
} Channel;

struct NtTwinWatch {
    Channel channels[NT_NODE_ID_MAX + 1];
};

NtTwinWatch *nt_twin_watch_new(void)
{
    return g_new0(NtTwinWatch, 1);
}

void nt_twin_watch_free(NtTwinWatch *self)
{
    g_free(self);
}

static void forget_questions(Channel *channel)
{
    channel->n_questions = 0;
    channel->next = 0;
}

void nt_twin_watch_reset(NtTwinWatch *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(self->channels); i++)
        forget_questions(&self->channels[i]);
}

static Question *find_question(Channel *channel, NtAddress address)
{
    for (guint i = 0; i < channel->n_questions; i++) {
        if (channel->questions[i].address == address)
            return &channel->questions[i];
    }
    return NULL;
}

static void take_request(Channel *channel, const NtFrame *request)
{
    guint8 command = request->data[0] & NT_SDO_COMMAND_MASK;
    NtAddress address = nt_sdo_frame_get_address(request);

    /* The segments of a block can look like any frame. */
    if (command == NT_SDO_REQUEST_BLOCK_UPLOAD || command == NT_SDO_REQUEST_BLOCK_DOWNLOAD)
        forget_questions(channel);
    channel->is_continued = command != NT_SDO_REQUEST_UPLOAD && command != NT_SDO_REQUEST_DOWNLOAD;
    if (channel->is_continued)
        return;

    Question *question = find_question(channel, address);
    if (question == NULL) {
        question = &channel->questions[channel->next];
        *question = (Question){.address = address};
        channel->next = (channel->next + 1) % MAX_QUESTIONS;
        channel->n_questions = MIN(channel->n_questions + 1, MAX_QUESTIONS);
    }
    question->n_owed++;
    question->asked_us = request->time_us;
}

static gboolean is_shared(const Channel *channel, gint64 now_us)
{
    return channel->is_shared &&
           (channel->single_us == NT_NEVER || now_us - channel->single_us < NT_TWIN_QUIET_US);
}

static gboolean is_abort(const NtFrame *reply)
{
    return reply->data[0] == NT_SDO_COMMAND_ABORT;
}

static void note_surplus(Channel *channel, const NtFrame *first, const NtFrame *second)
{
    gboolean differs = first->data[0] != second->data[0] ||
                       nt_sdo_frame_get_number(first) != nt_sdo_frame_get_number(second);
    gboolean recurs =
        channel->has_doubled && second->time_us - channel->doubled_us < REPEAT_WINDOW_US;

    channel->has_surplus = TRUE;
    channel->surplus_proves = differs || recurs;
    channel->surplus = *second;
}

/* Returns whether the frame is the request that the surplus reply had overtaken. */
static gboolean settle_surplus(Channel *channel, const NtFrame *frame, gboolean is_request)
{
    gint64 surplus_us = channel->surplus.time_us;

    channel->has_surplus = FALSE;
    if (is_request && frame->time_us - surplus_us <= OVERTAKE_US &&
        nt_sdo_frame_get_address(frame) == nt_sdo_frame_get_address(&channel->surplus))
        return TRUE;

    channel->is_shared = is_shared(channel, surplus_us) || channel->surplus_proves;
    channel->has_doubled = TRUE;
    channel->doubled_us = surplus_us;
    channel->single_us = NT_NEVER;
    return FALSE;
}

/* A device may also give up a transfer that it has agreed to. */
static gboolean may_end_transfer(const Channel *channel, const NtFrame *first,
                                 const NtFrame *second)
{
    return is_abort(second) && (channel->is_continued || !is_abort(first));
}

static void take_reply(Channel *channel, const NtFrame *reply)
{
    guint8 command = reply->data[0] & NT_SDO_COMMAND_MASK;
    if (command != NT_SDO_REPLY_UPLOAD && command != NT_SDO_REPLY_DOWNLOAD && !is_abort(reply))
        return;

    Question *question = find_question(channel, nt_sdo_frame_get_address(reply));
    if (question == NULL)
        return;

    if (question->n_owed > 0) {
        question->n_owed--;
        question->reply = *reply;
        if (question->asked_us > channel->doubled_us)
            channel->single_us = MIN(channel->single_us, reply->time_us);
    } else if (!may_end_transfer(channel, &question->reply, reply)) {
        note_surplus(channel, &question->reply, reply);
    }
}

void nt_twin_watch_receive(NtTwinWatch *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);
    gboolean is_request = connection.service == NT_SERVICE_SDO_REQUEST;

    if ((!is_request && connection.service != NT_SERVICE_SDO_REPLY) ||
        frame->length < NT_SDO_DATA_OFFSET)
        return;

    Channel *channel = &self->channels[connection.node_id];
    if (channel->has_surplus && settle_surplus(channel, frame, is_request))
        return;
    if (is_request)
        take_request(channel, frame);
    else
        take_reply(channel, frame);
}

gboolean nt_twin_watch_is_shared(const NtTwinWatch *self, guint8 node_id, gint64 now_us)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, FALSE);

    const Channel *channel = &self->channels[node_id];
    return is_shared(channel, now_us) || (channel->has_surplus && channel->surplus_proves &&
                                          now_us - channel->surplus.time_us > OVERTAKE_US);
}
