/* Each step takes the client's frame, sends its reply, and returns an abort code or 0. */
#include "sim/sdo-server.h"

#include "sim/access.h"
#include "sim/server.h"

/* The time allowed for each segment of a block to leave, which is enough at 10 kbit/s. */
#define SEGMENT_ALLOWANCE_MS 15

/* Where the parameters of block mode are in their frames. */
enum {
    BYTE_ACKNOWLEDGED = 1,
    BYTE_NEXT_BLOCK_SIZE = 2,
    BYTE_CRC = 1,
    BYTE_SWITCH_THRESHOLD = 5,
};

void nt_sim_sdo_server_reset(NtSimServer *server)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;

    g_clear_pointer(&transfer->incoming, g_byte_array_unref);
    nt_value_unref(transfer->outgoing);
    *transfer = (NtSimSdoTransfer){.announced_size = -1};
}

static gboolean is_plain(const NtSimServer *server)
{
    return (server->behaviour->traits & NT_SIM_PLAIN_SDO) != 0;
}

static NtFrame reply_new(const NtSimServer *server, guint8 first_byte)
{
    return nt_sdo_frame_new(NT_SDO_REPLY_ID + server->node_id, first_byte, 0, 0);
}

static NtFrame addressed_reply_new(const NtSimServer *server, guint8 first_byte, guint32 number)
{
    return nt_sdo_frame_new(NT_SDO_REPLY_ID + server->node_id, first_byte,
                            server->sdo.transfer.address, number);
}

static guint32 reply(NtSimServer *server, NtFrame frame, NtSimSdoPhase next)
{
    nt_sim_server_send(server, &frame);
    if (next == NT_SIM_SDO_IDLE)
        nt_sim_sdo_server_reset(server);
    server->sdo.transfer.phase = next;
    return 0;
}

static void abort_transfer(NtSimServer *server, guint32 code)
{
    server->sdo.aborts++;
    reply(server, addressed_reply_new(server, NT_SDO_COMMAND_ABORT, code), NT_SIM_SDO_IDLE);
}

/* A new request ends whatever transfer the client has left unfinished. */
static NtSimSdoTransfer *begin(NtSimServer *server, const NtFrame *frame)
{
    nt_sim_sdo_server_reset(server);
    server->sdo.transfer.address = nt_sdo_frame_get_address(frame);
    return &server->sdo.transfer;
}

static guint32 check_size(const NtEntry *entry, gsize size, gboolean is_whole)
{
    gsize wanted = nt_data_type_size(entry->type);

    if (wanted == 0)
        return size > NT_SDO_DEFAULT_MAX_SIZE ? NT_SDO_ABORT_OUT_OF_MEMORY : 0;
    if (size > wanted)
        return NT_SDO_ABORT_TOO_LONG;
    return is_whole && size < wanted ? NT_SDO_ABORT_TOO_SHORT : 0;
}

static guint32 finish_download(NtSimServer *server, const guint8 *data, gsize size,
                               NtFrame confirmation)
{
    const NtEntry *entry = server->sdo.transfer.target;
    gint64 announced = server->sdo.transfer.announced_size;
    guint32 code = check_size(entry, size, TRUE);

    if (code != 0)
        return code;
    if (announced >= 0 && size != (gsize)announced)
        return size > (gsize)announced ? NT_SDO_ABORT_TOO_LONG : NT_SDO_ABORT_TOO_SHORT;

    g_autoptr(NtValue) value = nt_value_new_from_bytes(entry->type, data, size);
    if (value == NULL || (entry->type == NT_BOOLEAN && data[0] > 1))
        return NT_SDO_ABORT_INVALID_VALUE;

    NtSimWriteFate fate = server->write_hook != NULL
                              ? server->write_hook(entry->address, value, server->write_hook_data)
                              : NT_SIM_WRITE_NORMALLY;
    if (fate == NT_SIM_WRITE_REFUSE)
        return NT_SDO_ABORT_CANNOT_STORE;
    if (fate != NT_SIM_WRITE_DROP_REQUEST)
        code = nt_sim_access_write(server, entry, value);
    if (fate != NT_SIM_WRITE_NORMALLY) {
        nt_sim_sdo_server_reset(server);
        return 0;
    }
    return code != 0 ? code : reply(server, confirmation, NT_SIM_SDO_IDLE);
}

static guint32 prepare_download(NtSimServer *server, const NtFrame *frame, gboolean size_given)
{
    NtSimSdoTransfer *transfer = begin(server, frame);
    guint32 code = nt_sim_access_find_writable(server, transfer->address, &transfer->target);

    transfer->incoming = g_byte_array_new();
    if (code != 0 || !size_given)
        return code;

    transfer->announced_size = nt_sdo_frame_get_number(frame);
    return check_size(transfer->target, transfer->announced_size, TRUE);
}

static guint32 start_download(NtSimServer *server, const NtFrame *frame)
{
    gboolean expedited = frame->data[0] & NT_SDO_EXPEDITED;
    gboolean size_given = frame->data[0] & NT_SDO_SIZE_GIVEN;
    guint32 code = prepare_download(server, frame, size_given && !expedited);
    if (code != 0)
        return code;

    NtFrame confirmation = addressed_reply_new(server, NT_SDO_REPLY_DOWNLOAD, 0);
    if (!expedited)
        return reply(server, confirmation, NT_SIM_SDO_DOWNLOADING);

    gsize size = size_given ? (gsize)NT_SDO_EXPEDITED_LENGTH(frame->data[0])
                            : nt_data_type_size(server->sdo.transfer.target->type);
    if (size == 0 || size > NT_SDO_EXPEDITED_SIZE)
        size = NT_SDO_EXPEDITED_SIZE;
    if (is_plain(server) && size == 2 && frame->data[NT_SDO_DATA_OFFSET + 1] == 0 &&
        nt_data_type_size(server->sdo.transfer.target->type) == 1)
        size = 1;
    return finish_download(server, frame->data + NT_SDO_DATA_OFFSET, size, confirmation);
}

static guint32 take_toggle(NtSimSdoTransfer *transfer, const NtFrame *frame)
{
    if ((frame->data[0] & NT_SDO_TOGGLE) != transfer->toggle)
        return NT_SDO_ABORT_TOGGLE;
    transfer->toggle ^= NT_SDO_TOGGLE;
    return 0;
}

static guint32 download_segment(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;
    GByteArray *incoming = transfer->incoming;
    NtFrame confirmation = reply_new(server, NT_SDO_REPLY_DOWNLOAD_SEGMENT | transfer->toggle);
    guint32 code = take_toggle(transfer, frame);
    if (code != 0)
        return code;

    g_byte_array_append(incoming, frame->data + 1, NT_SDO_SEGMENT_LENGTH(frame->data[0]));
    if (frame->data[0] & NT_SDO_LAST_SEGMENT)
        return finish_download(server, incoming->data, incoming->len, confirmation);

    code = check_size(transfer->target, incoming->len, FALSE);
    return code != 0 ? code : reply(server, confirmation, NT_SIM_SDO_DOWNLOADING);
}

/* Returns the bit for the reply. */
static guint8 agree_on_crc(NtSimSdoTransfer *transfer, const NtFrame *frame)
{
    guint8 bit = frame->data[0] & NT_SDO_BLOCK_CRC;

    transfer->has_crc = bit != 0;
    return bit;
}

static guint32 start_block_download(NtSimServer *server, const NtFrame *frame)
{
    guint32 code = prepare_download(server, frame, frame->data[0] & NT_SDO_BLOCK_SIZE_GIVEN);
    if (code != 0)
        return code;

    guint8 command = NT_SDO_REPLY_BLOCK_DOWNLOAD | agree_on_crc(&server->sdo.transfer, frame);
    return reply(server, addressed_reply_new(server, command, NT_SDO_BLOCK_MAX_SEGMENTS),
                 NT_SIM_SDO_BLOCK_DOWNLOADING);
}

/* After a gap the rest of the block is ignored, and the acknowledgement asks for it again. */
static guint32 download_block_segment(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;
    guint8 sequence = frame->data[0] & NT_SDO_BLOCK_SEQUENCE_MASK;
    gboolean is_last = frame->data[0] & NT_SDO_BLOCK_LAST_SEGMENT;
    gboolean in_order = sequence == transfer->sequence + 1;

    if (sequence == 0)
        return NT_SDO_ABORT_SEQUENCE;
    if (in_order) {
        guint32 code = check_size(transfer->target, transfer->incoming->len, FALSE);
        if (code != 0)
            return code;
        g_byte_array_append(transfer->incoming, frame->data + 1, NT_SDO_SEGMENT_SIZE);
        transfer->sequence = sequence;
    }
    if (!is_last && sequence < NT_SDO_BLOCK_MAX_SEGMENTS)
        return 0;

    NtFrame acknowledgement = reply_new(server, NT_SDO_REPLY_BLOCK_DOWNLOAD | NT_SDO_BLOCK_ACK);
    acknowledgement.data[BYTE_ACKNOWLEDGED] = transfer->sequence;
    acknowledgement.data[BYTE_NEXT_BLOCK_SIZE] = NT_SDO_BLOCK_MAX_SEGMENTS;
    transfer->sequence = 0;
    return reply(server, acknowledgement,
                 is_last && in_order ? NT_SIM_SDO_BLOCK_DOWNLOADED : NT_SIM_SDO_BLOCK_DOWNLOADING);
}

static guint32 end_block_download(NtSimServer *server, const NtFrame *frame)
{
    const NtSimSdoTransfer *transfer = &server->sdo.transfer;
    const guint8 *data = transfer->incoming->data;
    gsize size =
        transfer->incoming->len - NT_SDO_SEGMENT_SIZE + NT_SDO_BLOCK_END_LENGTH(frame->data[0]);
    guint16 crc = frame->data[BYTE_CRC] | frame->data[BYTE_CRC + 1] << 8;

    if (transfer->has_crc && crc != nt_sdo_crc(data, size))
        return NT_SDO_ABORT_CRC;
    return finish_download(server, data, size,
                           reply_new(server, NT_SDO_REPLY_BLOCK_DOWNLOAD | NT_SDO_BLOCK_END));
}

static gsize outgoing_size(const NtSimSdoTransfer *transfer)
{
    gsize size = 0;

    nt_value_get_data(transfer->outgoing, &size);
    return size;
}

/* Copies up to `room` bytes from `offset` on, and returns how many. */
static gsize copy_outgoing(const NtSimSdoTransfer *transfer, gsize offset, guint8 *to, gsize room)
{
    gsize size = 0;
    const guint8 *data = nt_value_get_data(transfer->outgoing, &size);
    gsize count = MIN(size - offset, room);

    if (count > 0)
        memcpy(to, data + offset, count);
    return count;
}

static guint32 prepare_upload(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = begin(server, frame);
    NtValue *value = NULL;
    guint32 code = nt_sim_access_read(server, transfer->address, &value);

    if (code == 0)
        transfer->outgoing = nt_value_ref(value);
    return code;
}

static guint32 offer_upload(NtSimServer *server)
{
    gsize size = outgoing_size(&server->sdo.transfer);
    guint8 command = NT_SDO_REPLY_UPLOAD | NT_SDO_SIZE_GIVEN;

    if (size == 0 || size > NT_SDO_EXPEDITED_SIZE)
        return reply(server, addressed_reply_new(server, command, size), NT_SIM_SDO_UPLOADING);

    gsize stated = is_plain(server) ? MAX(size, 2) : size;
    NtFrame frame =
        addressed_reply_new(server, command | NT_SDO_EXPEDITED | NT_SDO_EXPEDITED_BITS(stated), 0);
    copy_outgoing(&server->sdo.transfer, 0, frame.data + NT_SDO_DATA_OFFSET, size);
    return reply(server, frame, NT_SIM_SDO_IDLE);
}

static guint32 start_upload(NtSimServer *server, const NtFrame *frame)
{
    guint32 code = prepare_upload(server, frame);

    return code != 0 ? code : offer_upload(server);
}

static guint32 upload_segment(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;
    NtFrame segment = reply_new(server, NT_SDO_REPLY_UPLOAD_SEGMENT | transfer->toggle);
    guint32 code = take_toggle(transfer, frame);
    if (code != 0)
        return code;

    gsize count = copy_outgoing(transfer, transfer->offset, segment.data + 1, NT_SDO_SEGMENT_SIZE);
    transfer->offset += count;
    gboolean is_last = transfer->offset == outgoing_size(transfer);
    segment.data[0] |= NT_SDO_SEGMENT_BITS(count) | (is_last ? NT_SDO_LAST_SEGMENT : 0);
    return reply(server, segment, is_last ? NT_SIM_SDO_IDLE : NT_SIM_SDO_UPLOADING);
}

static guint32 take_block_size(NtSimSdoTransfer *transfer, guint8 size)
{
    transfer->block_size = size;
    return size == 0 || size > NT_SDO_BLOCK_MAX_SEGMENTS ? NT_SDO_ABORT_BLOCK_SIZE : 0;
}

static guint32 start_block_upload(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;
    guint8 threshold = frame->data[BYTE_SWITCH_THRESHOLD];
    guint32 code = prepare_upload(server, frame);

    if (code == 0)
        code = take_block_size(transfer, frame->data[NT_SDO_DATA_OFFSET]);
    if (code != 0)
        return code;
    if (threshold != 0 && outgoing_size(transfer) <= threshold)
        return offer_upload(server);

    guint8 command =
        NT_SDO_REPLY_BLOCK_UPLOAD | NT_SDO_BLOCK_SIZE_GIVEN | agree_on_crc(transfer, frame);
    return reply(server, addressed_reply_new(server, command, outgoing_size(transfer)),
                 NT_SIM_SDO_BLOCK_UPLOAD_OFFERED);
}

static guint32 upload_block(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;
    gsize offset = transfer->offset;
    gboolean is_last = FALSE;

    for (transfer->sequence = 0; !is_last && transfer->sequence < transfer->block_size;) {
        NtFrame segment = reply_new(server, ++transfer->sequence);

        offset += copy_outgoing(transfer, offset, segment.data + 1, NT_SDO_SEGMENT_SIZE);
        is_last = offset == outgoing_size(transfer);
        segment.data[0] |= is_last ? NT_SDO_BLOCK_LAST_SEGMENT : 0;
        reply(server, segment, NT_SIM_SDO_BLOCK_UPLOADING);
    }
    return 0;
}

static guint32 take_acknowledgement(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;
    guint8 acknowledged = frame->data[BYTE_ACKNOWLEDGED];
    gsize size = 0;
    const guint8 *data = nt_value_get_data(transfer->outgoing, &size);

    if (acknowledged > transfer->sequence)
        return NT_SDO_ABORT_SEQUENCE;

    transfer->offset += acknowledged * NT_SDO_SEGMENT_SIZE;
    if (acknowledged == 0 || transfer->offset < size) {
        guint32 code = take_block_size(transfer, frame->data[BYTE_NEXT_BLOCK_SIZE]);
        return code != 0 ? code : upload_block(server, frame);
    }

    gsize last_size = size + NT_SDO_SEGMENT_SIZE - transfer->offset;
    guint16 crc = transfer->has_crc ? nt_sdo_crc(data, size) : 0;
    NtFrame end = reply_new(server, NT_SDO_REPLY_BLOCK_UPLOAD | NT_SDO_BLOCK_END |
                                        NT_SDO_BLOCK_END_BITS(last_size));
    end.data[BYTE_CRC] = (guint8)crc;
    end.data[BYTE_CRC + 1] = crc >> 8;
    return reply(server, end, NT_SIM_SDO_BLOCK_UPLOADED);
}

static guint32 end_quietly(NtSimServer *server, const NtFrame *frame)
{
    nt_sim_sdo_server_reset(server);
    return 0;
}

#define SENDER_MASK (NT_SDO_COMMAND_MASK | NT_SDO_BLOCK_SENDER_MASK)
#define RECEIVER_MASK (NT_SDO_COMMAND_MASK | NT_SDO_BLOCK_RECEIVER_MASK)

/* The first that fits is taken. A step of NT_SIM_SDO_IDLE fits every phase. */
static const struct {
    NtSimSdoPhase phase;
    guint8 mask;
    guint8 command;
    guint32 (*run)(NtSimServer *server, const NtFrame *frame);
} steps[] = {
    {NT_SIM_SDO_IDLE, G_MAXUINT8, NT_SDO_COMMAND_ABORT, end_quietly},
    {NT_SIM_SDO_BLOCK_DOWNLOADING, 0, 0, download_block_segment},
    {NT_SIM_SDO_IDLE, NT_SDO_COMMAND_MASK, NT_SDO_COMMAND_ABORT, end_quietly},
    {NT_SIM_SDO_IDLE, NT_SDO_COMMAND_MASK, NT_SDO_REQUEST_DOWNLOAD, start_download},
    {NT_SIM_SDO_IDLE, NT_SDO_COMMAND_MASK, NT_SDO_REQUEST_UPLOAD, start_upload},
    {NT_SIM_SDO_IDLE, SENDER_MASK, NT_SDO_REQUEST_BLOCK_DOWNLOAD, start_block_download},
    {NT_SIM_SDO_IDLE, RECEIVER_MASK, NT_SDO_REQUEST_BLOCK_UPLOAD, start_block_upload},
    {NT_SIM_SDO_DOWNLOADING, NT_SDO_COMMAND_MASK, NT_SDO_REQUEST_DOWNLOAD_SEGMENT,
     download_segment},
    {NT_SIM_SDO_UPLOADING, NT_SDO_COMMAND_MASK, NT_SDO_REQUEST_UPLOAD_SEGMENT, upload_segment},
    {NT_SIM_SDO_BLOCK_DOWNLOADED, SENDER_MASK, NT_SDO_REQUEST_BLOCK_DOWNLOAD | NT_SDO_BLOCK_END,
     end_block_download},
    {NT_SIM_SDO_BLOCK_UPLOAD_OFFERED, RECEIVER_MASK,
     NT_SDO_REQUEST_BLOCK_UPLOAD | NT_SDO_BLOCK_START, upload_block},
    {NT_SIM_SDO_BLOCK_UPLOADING, RECEIVER_MASK, NT_SDO_REQUEST_BLOCK_UPLOAD | NT_SDO_BLOCK_ACK,
     take_acknowledgement},
    {NT_SIM_SDO_BLOCK_UPLOADED, RECEIVER_MASK, NT_SDO_REQUEST_BLOCK_UPLOAD | NT_SDO_BLOCK_END,
     end_quietly},
};

static guint32 run_step(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoPhase phase = server->sdo.transfer.phase;

    for (guint i = 0; i < G_N_ELEMENTS(steps); i++) {
        if (is_plain(server) &&
            (steps[i].run == start_block_download || steps[i].run == start_block_upload))
            continue;
        if ((steps[i].phase == phase || steps[i].phase == NT_SIM_SDO_IDLE) &&
            (frame->data[0] & steps[i].mask) == steps[i].command)
            return steps[i].run(server, frame);
    }
    if (phase == NT_SIM_SDO_IDLE)
        begin(server, frame);
    return NT_SDO_ABORT_COMMAND;
}

void nt_sim_sdo_server_receive(NtSimServer *server, const NtFrame *frame)
{
    NtSimSdoTransfer *transfer = &server->sdo.transfer;

    if (frame->length != NT_FRAME_MAX_LENGTH || server->now_us < server->sdo.deaf_until_us)
        return;
    server->sdo.deaf_until_us =
        server->now_us + server->behaviour->request_gap_ms * G_TIME_SPAN_MILLISECOND;

    guint32 code = run_step(server, frame);
    if (code != 0)
        abort_transfer(server, code);

    gint64 wait_ms = NT_SIM_SDO_TIMEOUT_MS;
    if (transfer->phase == NT_SIM_SDO_BLOCK_UPLOADING)
        wait_ms += transfer->sequence * SEGMENT_ALLOWANCE_MS;
    transfer->due_us = server->now_us + wait_ms * G_TIME_SPAN_MILLISECOND;
}

gint64 nt_sim_sdo_server_advance(NtSimServer *server)
{
    const NtSimSdoTransfer *transfer = &server->sdo.transfer;

    if (transfer->phase != NT_SIM_SDO_IDLE && transfer->due_us <= server->now_us)
        abort_transfer(server, NT_SDO_ABORT_TIMEOUT);
    return transfer->phase == NT_SIM_SDO_IDLE ? NT_NEVER : transfer->due_us;
}
