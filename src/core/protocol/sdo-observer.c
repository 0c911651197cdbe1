#include "core/protocol/sdo-observer.h"

#include "core/protocol/service.h"

#include <string.h>

/* Requests that wait for their first reply. There are several when masters share a channel. */
#define MAX_REQUESTS 4
/* No client waits this long, so what comes after it answers nothing. */
#define MAX_SILENCE_US (60 * G_TIME_SPAN_SECOND)

/* What comes next in a transfer of more than one exchange. The sender is the side with the data. */
typedef enum {
    IDLE,
    SEGMENT_REQUEST,
    SEGMENT_REPLY,
    BLOCK_START,
    BLOCK_SEGMENTS,
    BLOCK_END,
    BLOCK_CONFIRMATION,
} Phase;

typedef struct {
    NtFrame requests[MAX_REQUESTS]; /* oldest first */
    guint n_requests;

    Phase phase;
    NtSdoTransfer transfer; /* `size` counts the bytes that were not kept too */
    GByteArray *data;
    gint64 last_us;
    gboolean size_given;
    guint32 given_size;
    guint8 toggle;
    guint8 sequence; /* of the last segment of this block that came in order */
    gboolean last_seen;
} Channel;

struct NtSdoObserver {
    Channel channels[NT_NODE_ID_MAX + 1];
    NtSdoTransfer report;
    guint8 expedited[NT_SDO_EXPEDITED_SIZE];
    gboolean took_block_segment;
};

NtSdoObserver *nt_sdo_observer_new(void)
{
    return g_new0(NtSdoObserver, 1);
}

void nt_sdo_observer_free(NtSdoObserver *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(self->channels); i++)
        g_clear_pointer(&self->channels[i].data, g_byte_array_unref);
    g_free(self);
}

void nt_sdo_observer_reset(NtSdoObserver *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(self->channels); i++) {
        self->channels[i].phase = IDLE;
        self->channels[i].n_requests = 0;
    }
}

static guint8 command_of(const NtFrame *frame)
{
    return frame->data[0] & NT_SDO_COMMAND_MASK;
}

static gboolean is_sender_phase(const NtFrame *frame, guint8 phase)
{
    return (frame->data[0] & (NT_SDO_COMMAND_MASK | NT_SDO_BLOCK_SENDER_MASK)) ==
           (NT_SDO_REQUEST_BLOCK_DOWNLOAD | phase);
}

static gboolean is_receiver_phase(const NtFrame *frame, guint8 phase)
{
    return (frame->data[0] & (NT_SDO_COMMAND_MASK | NT_SDO_BLOCK_RECEIVER_MASK)) ==
           (NT_SDO_REQUEST_BLOCK_UPLOAD | phase);
}

static gboolean asks_for_block(const NtFrame *request)
{
    return is_sender_phase(request, NT_SDO_BLOCK_INITIATE) ||
           is_receiver_phase(request, NT_SDO_BLOCK_INITIATE);
}

static gboolean asks_to_write(const NtFrame *request)
{
    return command_of(request) == NT_SDO_REQUEST_DOWNLOAD ||
           command_of(request) == NT_SDO_REQUEST_BLOCK_DOWNLOAD;
}

static gboolean starts_transfer(const NtFrame *request)
{
    return request->length >= NT_SDO_DATA_OFFSET &&
           (command_of(request) == NT_SDO_REQUEST_DOWNLOAD ||
            command_of(request) == NT_SDO_REQUEST_UPLOAD || asks_for_block(request));
}

static NtSdoTransfer describe_request(const NtFrame *request)
{
    NtSdoMode mode = NT_SDO_MODE_EXPEDITED;

    if (asks_for_block(request))
        mode = NT_SDO_MODE_BLOCK;
    else if (asks_to_write(request) && !(request->data[0] & NT_SDO_EXPEDITED))
        mode = NT_SDO_MODE_SEGMENTED;

    return (NtSdoTransfer){
        .node_id = request->id - NT_SDO_REQUEST_ID,
        .address = nt_sdo_frame_get_address(request),
        .is_write = asks_to_write(request),
        .ours = (request->flags & NT_FRAME_SENT) != 0,
        .mode = mode,
        .start_us = request->time_us,
    };
}

static void remove_requests(Channel *channel, guint first, guint count)
{
    channel->n_requests -= count;
    memmove(channel->requests + first, channel->requests + first + count,
            (channel->n_requests - first) * sizeof(NtFrame));
}

static void add_request(Channel *channel, const NtFrame *request)
{
    /* Of two requests that one reply could answer, the first has most likely been given up. */
    for (guint i = 0; i < channel->n_requests; i++) {
        const NtFrame *earlier = &channel->requests[i];
        if (nt_sdo_frame_get_address(earlier) == nt_sdo_frame_get_address(request) &&
            asks_to_write(earlier) == asks_to_write(request)) {
            remove_requests(channel, i, 1);
            break;
        }
    }
    if (channel->n_requests == MAX_REQUESTS)
        remove_requests(channel, 0, 1);
    channel->requests[channel->n_requests++] = *request;
    channel->phase = IDLE;
}

static gboolean answers(const NtFrame *frame, const NtFrame *request)
{
    if (frame->length < NT_SDO_DATA_OFFSET || frame->time_us - request->time_us > MAX_SILENCE_US)
        return FALSE;

    gboolean is_abort = frame->data[0] == NT_SDO_COMMAND_ABORT;
    /* A device that does not know block mode may not have read the address either. */
    if (is_abort && asks_for_block(request) &&
        nt_sdo_frame_get_number(frame) == NT_SDO_ABORT_COMMAND)
        return TRUE;
    if (nt_sdo_frame_get_address(frame) != nt_sdo_frame_get_address(request))
        return FALSE;
    if (is_abort)
        return TRUE;

    switch (command_of(request)) {
    case NT_SDO_REQUEST_DOWNLOAD:
        return command_of(frame) == NT_SDO_REPLY_DOWNLOAD;
    case NT_SDO_REQUEST_BLOCK_DOWNLOAD:
        return is_receiver_phase(frame, NT_SDO_BLOCK_INITIATE);
    case NT_SDO_REQUEST_BLOCK_UPLOAD:
        return command_of(frame) == NT_SDO_REPLY_UPLOAD ||
               is_sender_phase(frame, NT_SDO_BLOCK_INITIATE);
    default:
        return command_of(frame) == NT_SDO_REPLY_UPLOAD;
    }
}

static gboolean take_request(Channel *channel, const NtFrame *answer, NtFrame *request)
{
    for (guint i = channel->n_requests; i-- > 0;) {
        if (answers(answer, &channel->requests[i])) {
            *request = channel->requests[i];
            remove_requests(channel, i, 1);
            return TRUE;
        }
    }
    return FALSE;
}

static gboolean take_abort(NtSdoObserver *self, Channel *channel, const NtFrame *frame,
                           gboolean from_node)
{
    NtFrame request;

    if (take_request(channel, frame, &request))
        self->report = describe_request(&request);
    else if (channel->phase != IDLE)
        self->report = channel->transfer;
    else
        return FALSE;

    channel->phase = IDLE;
    self->report.outcome = from_node ? NT_SDO_REFUSED : NT_SDO_ABANDONED;
    self->report.abort_code = nt_sdo_frame_get_number(frame);
    self->report.size = 0;
    return TRUE;
}

static gboolean report_expedited(NtSdoObserver *self, const NtFrame *request, const NtFrame *source)
{
    gsize present = MIN(source->length, NT_FRAME_MAX_LENGTH) - NT_SDO_DATA_OFFSET;
    gsize claimed = source->data[0] & NT_SDO_SIZE_GIVEN
                        ? (gsize)NT_SDO_EXPEDITED_LENGTH(source->data[0])
                        : present;

    memcpy(self->expedited, source->data + NT_SDO_DATA_OFFSET, present);
    self->report = describe_request(request);
    self->report.mode = NT_SDO_MODE_EXPEDITED;
    self->report.data = self->expedited;
    self->report.size = MIN(claimed, present);
    self->report.truncated = present < claimed;
    return present > 0;
}

static gboolean take_first_reply(NtSdoObserver *self, Channel *channel, const NtFrame *request,
                                 const NtFrame *reply)
{
    const NtFrame *source = asks_to_write(request) ? request : reply;
    gboolean block = is_sender_phase(source, NT_SDO_BLOCK_INITIATE);

    if (!block && (source->data[0] & NT_SDO_EXPEDITED))
        return report_expedited(self, request, source);
    /* With another request behind it, the segments that follow may belong to either. */
    if (channel->n_requests > 0 &&
        channel->requests[channel->n_requests - 1].time_us > request->time_us)
        return FALSE;

    if (channel->data == NULL)
        channel->data = g_byte_array_sized_new(NT_SDO_SEGMENT_SIZE);
    g_byte_array_set_size(channel->data, 0);
    channel->n_requests = 0;
    channel->transfer = describe_request(request);
    channel->transfer.mode = block ? NT_SDO_MODE_BLOCK : NT_SDO_MODE_SEGMENTED;
    channel->size_given = source->length >= NT_FRAME_MAX_LENGTH &&
                          (source->data[0] & (block ? NT_SDO_BLOCK_SIZE_GIVEN : NT_SDO_SIZE_GIVEN));
    channel->given_size = nt_sdo_frame_get_number(source);
    channel->toggle = 0;
    channel->sequence = 0;
    channel->last_seen = FALSE;
    if (block)
        channel->phase = channel->transfer.is_write ? BLOCK_SEGMENTS : BLOCK_START;
    else
        channel->phase = SEGMENT_REQUEST;
    return FALSE;
}

static void append(Channel *channel, const guint8 *data, gsize size)
{
    g_byte_array_append(channel->data, data,
                        MIN(size, NT_SDO_OBSERVER_MAX_SIZE - channel->data->len));
    channel->transfer.size += size;
}

static void take_back(Channel *channel, gsize size)
{
    channel->transfer.size -= size;
    g_byte_array_set_size(channel->data, MIN(channel->data->len, channel->transfer.size));
}

static gboolean report_joined(NtSdoObserver *self, Channel *channel)
{
    gsize size = channel->transfer.size;

    channel->phase = IDLE;
    if (channel->size_given) {
        /* Some devices do not mark the unused bytes of their last segment. */
        if (size < channel->given_size || size - channel->given_size >= NT_SDO_SEGMENT_SIZE)
            return FALSE;
        take_back(channel, size - channel->given_size);
    }
    self->report = channel->transfer;
    self->report.data = channel->data->data;
    self->report.size = channel->data->len;
    self->report.truncated = channel->data->len < channel->transfer.size;
    return TRUE;
}

static gboolean append_segment(Channel *channel, const NtFrame *frame)
{
    gsize size = NT_SDO_SEGMENT_LENGTH(frame->data[0]);
    if (frame->length <= size)
        return FALSE;

    append(channel, frame->data + 1, size);
    channel->last_seen = frame->data[0] & NT_SDO_LAST_SEGMENT;
    return TRUE;
}

static gboolean follow_segments(NtSdoObserver *self, Channel *channel, const NtFrame *frame,
                                gboolean from_node)
{
    gboolean from_sender = from_node != channel->transfer.is_write;
    guint8 expected = NT_SDO_REQUEST_DOWNLOAD_SEGMENT;

    if (!from_sender)
        expected = from_node ? NT_SDO_REPLY_DOWNLOAD_SEGMENT : NT_SDO_REQUEST_UPLOAD_SEGMENT;
    if (command_of(frame) != expected)
        return FALSE;

    if (from_node != (channel->phase == SEGMENT_REPLY) ||
        (frame->data[0] & NT_SDO_TOGGLE) != channel->toggle ||
        (from_sender && !append_segment(channel, frame))) {
        channel->phase = IDLE;
        return FALSE;
    }
    if (from_node && channel->last_seen)
        return report_joined(self, channel);

    channel->phase = from_node ? SEGMENT_REQUEST : SEGMENT_REPLY;
    if (from_node)
        channel->toggle ^= NT_SDO_TOGGLE;
    return FALSE;
}

static void take_block_segment(Channel *channel, const NtFrame *frame)
{
    guint8 bytes[NT_SDO_SEGMENT_SIZE] = {0};
    gboolean last = (frame->data[0] & NT_SDO_BLOCK_LAST_SEGMENT) != 0;

    if ((frame->data[0] & NT_SDO_BLOCK_SEQUENCE_MASK) != channel->sequence + 1 ||
        channel->last_seen || (!last && frame->length < NT_FRAME_MAX_LENGTH))
        return;

    memcpy(bytes, frame->data + 1, MIN(frame->length, NT_FRAME_MAX_LENGTH) - 1);
    append(channel, bytes, sizeof bytes);
    channel->sequence++;
    channel->last_seen = last;
}

static void take_block_ack(Channel *channel, const NtFrame *frame)
{
    if (!is_receiver_phase(frame, NT_SDO_BLOCK_ACK) || frame->length < 2 ||
        frame->data[1] > channel->sequence) {
        channel->phase = IDLE;
        return;
    }

    guint refused = channel->sequence - frame->data[1];
    take_back(channel, refused * NT_SDO_SEGMENT_SIZE);
    channel->sequence = 0;
    if (channel->last_seen && refused == 0)
        channel->phase = BLOCK_END;
    channel->last_seen = FALSE;
}

static gboolean follow_block(NtSdoObserver *self, Channel *channel, const NtFrame *frame,
                             gboolean from_sender)
{
    switch (channel->phase) {
    case BLOCK_START:
        if (!from_sender && is_receiver_phase(frame, NT_SDO_BLOCK_START))
            channel->phase = BLOCK_SEGMENTS;
        return FALSE;
    case BLOCK_SEGMENTS:
        if (from_sender)
            take_block_segment(channel, frame);
        else
            take_block_ack(channel, frame);
        return FALSE;
    case BLOCK_END:
        if (from_sender && is_sender_phase(frame, NT_SDO_BLOCK_END)) {
            take_back(channel, NT_SDO_SEGMENT_SIZE - NT_SDO_BLOCK_END_LENGTH(frame->data[0]));
            channel->phase = BLOCK_CONFIRMATION;
        }
        return FALSE;
    default:
        /* The receiver has checked the CRC by now. */
        return !from_sender && is_receiver_phase(frame, NT_SDO_BLOCK_END) &&
               report_joined(self, channel);
    }
}

/* Returns whether the frame has ended a transfer, which is then in `report`. */
static gboolean follow(NtSdoObserver *self, Channel *channel, const NtFrame *frame,
                       gboolean from_node)
{
    gboolean from_sender = from_node != channel->transfer.is_write;
    NtFrame request;

    if (frame->data[0] == NT_SDO_COMMAND_ABORT)
        return take_abort(self, channel, frame, from_node);

    self->took_block_segment = channel->phase == BLOCK_SEGMENTS && from_sender;
    if (!self->took_block_segment && !from_node && starts_transfer(frame)) {
        add_request(channel, frame);
        return FALSE;
    }
    if (channel->phase == IDLE) {
        return from_node && take_request(channel, frame, &request) &&
               take_first_reply(self, channel, &request, frame);
    }
    if (channel->transfer.mode == NT_SDO_MODE_BLOCK)
        return follow_block(self, channel, frame, from_sender);
    return follow_segments(self, channel, frame, from_node);
}

const NtSdoTransfer *nt_sdo_observer_receive(NtSdoObserver *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);
    gboolean from_node = connection.service == NT_SERVICE_SDO_REPLY;

    self->took_block_segment = FALSE;
    if ((!from_node && connection.service != NT_SERVICE_SDO_REQUEST) || frame->length == 0)
        return NULL;

    Channel *channel = &self->channels[connection.node_id];
    if (frame->time_us - channel->last_us > MAX_SILENCE_US)
        channel->phase = IDLE;
    channel->last_us = frame->time_us;

    if (!follow(self, channel, frame, from_node))
        return NULL;
    self->report.end_us = frame->time_us;
    return &self->report;
}

gboolean nt_sdo_observer_took_block_segment(const NtSdoObserver *self)
{
    return self->took_block_segment;
}
