/* The SDO client's states for block transfers. */
#include "core/protocol/sdo-client-private.h"

#include <string.h>

/* Segments that may wait for the wire. Few, since a node that has aborted in mid-block reads those
 * still to come as commands, and since every other frame of ours queues behind them. */
#define WINDOW 4
#define MAX_FRUITLESS_BLOCKS 8

#define SENDER_MASK (NT_SDO_COMMAND_MASK | NT_SDO_BLOCK_SENDER_MASK)
#define RECEIVER_MASK (NT_SDO_COMMAND_MASK | NT_SDO_BLOCK_RECEIVER_MASK)
/* An acknowledgement and an end both have two bytes after the command. */
#define CONTROL_LENGTH 3

static const NtSdoState upload_segments;
static const NtSdoState download_segments;

/* Starts the next block, unless the last ones have all been in vain. */
static gboolean next_block(NtSdoClient *self, guint confirmed)
{
    self->block.fruitless = confirmed == 0 ? self->block.fruitless + 1 : 0;
    self->block.count = 0;
    self->block.seen = 0;
    self->block.last = FALSE;
    if (self->block.fruitless <= MAX_FRUITLESS_BLOCKS)
        return TRUE;

    nt_sdo_client_reject(self, NT_SDO_ABORT_SEQUENCE);
    return FALSE;
}

static NtFrame new_upload_request(const NtSdoClient *self, guint8 phase)
{
    return nt_sdo_client_new_request(self, NT_SDO_REQUEST_BLOCK_UPLOAD | phase);
}

static void take_upload_end(NtSdoClient *self, const NtFrame *reply)
{
    GByteArray *received = self->received;
    gsize padding = NT_SDO_SEGMENT_SIZE - NT_SDO_BLOCK_END_LENGTH(reply->data[0]);

    g_byte_array_set_size(received, received->len - padding);
    if (self->block.use_crc &&
        (reply->length < CONTROL_LENGTH ||
         nt_sdo_crc(received->data, received->len) != (reply->data[1] | reply->data[2] << 8)))
        nt_sdo_client_reject(self, NT_SDO_ABORT_CRC);
    else if (nt_sdo_client_end_read(self))
        nt_sdo_client_ask(self, new_upload_request(self, NT_SDO_BLOCK_END), NULL);
}

static const NtSdoState upload_end = {
    .mask = SENDER_MASK,
    .command = NT_SDO_REPLY_BLOCK_UPLOAD | NT_SDO_BLOCK_END,
    .receive = take_upload_end,
};

static void acknowledge(NtSdoClient *self)
{
    const NtSdoState *state = self->block.last ? &upload_end : &upload_segments;
    NtFrame ack = new_upload_request(self, NT_SDO_BLOCK_ACK);

    ack.data[1] = self->block.count;
    ack.data[2] = NT_SDO_BLOCK_MAX_SEGMENTS;
    if (next_block(self, self->block.count))
        nt_sdo_client_ask(self, ack, state);
}

static void take_upload_segment(NtSdoClient *self, const NtFrame *reply)
{
    guint8 sequence = reply->data[0] & NT_SDO_BLOCK_SEQUENCE_MASK;
    gboolean last = (reply->data[0] & NT_SDO_BLOCK_LAST_SEGMENT) != 0;

    if (sequence == self->block.count + 1 && (last || reply->length >= NT_FRAME_MAX_LENGTH)) {
        guint8 bytes[NT_SDO_SEGMENT_SIZE] = {0};

        memcpy(bytes, reply->data + 1, MIN(reply->length, NT_FRAME_MAX_LENGTH) - 1);
        if (!nt_sdo_client_append(self, bytes, sizeof bytes, last ? sizeof bytes : 0))
            return;
        self->block.count++;
        self->block.last = last;
    }

    self->deadline_us = reply->time_us + self->timeout_us;
    self->block.seen++;
    /* A repeated frame is harmless, but a node that repeats for ever must not hold us. */
    if (last || sequence == NT_SDO_BLOCK_MAX_SEGMENTS ||
        self->block.seen == 2 * NT_SDO_BLOCK_MAX_SEGMENTS)
        acknowledge(self);
}

static const NtSdoState upload_segments = {.receive = take_upload_segment};

gboolean nt_sdo_blocks_recover(NtSdoClient *self)
{
    if (self->state != &upload_segments || self->block.seen == 0)
        return FALSE;
    acknowledge(self);
    return TRUE;
}

static void take_upload_reply(NtSdoClient *self, const NtFrame *reply)
{
    self->block.is_asked = FALSE;
    if ((reply->data[0] & NT_SDO_COMMAND_MASK) == NT_SDO_REPLY_UPLOAD) {
        nt_sdo_segments_take_upload_reply(self, reply);
        return;
    }

    self->block.use_crc = (reply->data[0] & NT_SDO_BLOCK_CRC) != 0;
    if (nt_sdo_client_take_size(self, reply, NT_SDO_BLOCK_SIZE_GIVEN))
        nt_sdo_client_ask(self, new_upload_request(self, NT_SDO_BLOCK_START), &upload_segments);
}

/* The node may answer with a plain upload instead, so the mask leaves out the bit that differs. */
static const NtSdoState upload = {
    .mask = NT_SDO_COMMAND_MASK & ~(NT_SDO_REPLY_BLOCK_UPLOAD ^ NT_SDO_REPLY_UPLOAD),
    .command = NT_SDO_REPLY_UPLOAD,
    .is_first = TRUE,
    .receive = take_upload_reply,
};

static void take_download_end(NtSdoClient *self, const NtFrame *reply)
{
    self->state = NULL;
}

static const NtSdoState download_end = {
    .mask = RECEIVER_MASK,
    .command = NT_SDO_REPLY_BLOCK_DOWNLOAD | NT_SDO_BLOCK_END,
    .is_final = TRUE,
    .receive = take_download_end,
};

static void end_download(NtSdoClient *self)
{
    gsize total;
    const guint8 *data = g_bytes_get_data(self->job->input, &total);
    gsize last_size = total == 0 ? 0 : (total - 1) % NT_SDO_SEGMENT_SIZE + 1;
    guint16 crc = self->block.use_crc ? nt_sdo_crc(data, total) : 0;
    NtFrame end = nt_sdo_client_new_request(self, NT_SDO_REQUEST_BLOCK_DOWNLOAD | NT_SDO_BLOCK_END |
                                                      NT_SDO_BLOCK_END_BITS(last_size));

    end.data[1] = crc & 0xFF;
    end.data[2] = crc >> 8;
    nt_sdo_client_ask(self, end, &download_end);
}

static NtFrame next_segment(NtSdoClient *self)
{
    gsize total;
    const guint8 *data = g_bytes_get_data(self->job->input, &total);
    gsize offset = self->offset + (gsize)self->block.count * NT_SDO_SEGMENT_SIZE;
    gsize size = MIN(total - offset, NT_SDO_SEGMENT_SIZE);

    self->block.count++;
    self->block.last = offset + size == total;

    NtFrame segment = nt_sdo_client_new_request(
        self, self->block.count | (self->block.last ? NT_SDO_BLOCK_LAST_SEGMENT : 0));
    if (size > 0)
        memcpy(segment.data + 1, data + offset, size);
    return segment;
}

void nt_sdo_blocks_stream(NtSdoClient *self)
{
    while (self->unsent < WINDOW && !self->block.last && self->block.count < self->block.size) {
        NtFrame segment = next_segment(self);
        nt_sdo_client_send_now(self, &segment);
    }
}

static void start_block(NtSdoClient *self, guint8 size)
{
    if (size == 0 || size > NT_SDO_BLOCK_MAX_SEGMENTS) {
        nt_sdo_client_reject(self, NT_SDO_ABORT_BLOCK_SIZE);
        return;
    }
    self->block.size = size;
    nt_sdo_client_ask(self, next_segment(self), &download_segments);
}

static void take_download_ack(NtSdoClient *self, const NtFrame *reply)
{
    guint8 confirmed = reply->data[1];

    if (confirmed > self->block.count) {
        nt_sdo_client_reject(self, NT_SDO_ABORT_SEQUENCE);
    } else if (self->block.last && confirmed == self->block.count) {
        end_download(self);
    } else if (next_block(self, confirmed)) {
        self->offset += (gsize)confirmed * NT_SDO_SEGMENT_SIZE;
        start_block(self, reply->data[2]);
    }
}

static const NtSdoState download_segments = {
    .mask = RECEIVER_MASK,
    .command = NT_SDO_REPLY_BLOCK_DOWNLOAD | NT_SDO_BLOCK_ACK,
    .min_length = CONTROL_LENGTH,
    .is_streamed = TRUE,
    .receive = take_download_ack,
};

static void take_download_reply(NtSdoClient *self, const NtFrame *reply)
{
    self->block.is_asked = FALSE;
    self->block.use_crc = (reply->data[0] & NT_SDO_BLOCK_CRC) != 0;
    start_block(self, reply->data[NT_SDO_DATA_OFFSET]);
}

static const NtSdoState download = {
    .mask = RECEIVER_MASK,
    .command = NT_SDO_REPLY_BLOCK_DOWNLOAD | NT_SDO_BLOCK_INITIATE,
    .min_length = NT_SDO_DATA_OFFSET + 1,
    .is_first = TRUE,
    .receive = take_download_reply,
};

void nt_sdo_blocks_start(NtSdoClient *self)
{
    GBytes *input = self->job->input;

    self->block.is_asked = TRUE;
    if (input == NULL) {
        guint8 command = NT_SDO_REQUEST_BLOCK_UPLOAD | NT_SDO_BLOCK_CRC;
        nt_sdo_client_ask(self,
                          nt_sdo_client_new_first_request(self, command, NT_SDO_BLOCK_MAX_SEGMENTS),
                          &upload);
    } else {
        guint8 command = NT_SDO_REQUEST_BLOCK_DOWNLOAD | NT_SDO_BLOCK_CRC | NT_SDO_BLOCK_SIZE_GIVEN;
        nt_sdo_client_ask(self,
                          nt_sdo_client_new_first_request(self, command, g_bytes_get_size(input)),
                          &download);
    }
}
