/* The link types that carry CAN: Linux's struct can_frame, bare or after a cooked header. */
#include "core/log/capture.h"

#include <glib/gi18n-lib.h>

#define LINK_COOKED 113
#define LINK_SOCKETCAN 227
#define LINK_COOKED_2 276

#define COOKED_SIZE 16
#define COOKED_TYPE_AT 1
#define COOKED_PROTOCOL_AT 14
#define COOKED_2_SIZE 20
#define COOKED_2_INDEX_AT 4
#define COOKED_2_TYPE_AT 10
#define TYPE_OUTGOING 4
#define PROTOCOL_CAN 0x000C
#define PROTOCOL_CAN_FD 0x000D
#define PROTOCOL_CAN_XL 0x000E

#define LENGTH_AT 4
#define FLAGS_AT 5
#define DATA_AT 8
#define LENGTH_XL 0x80
#define FLAG_FD 0x04
#define KNOWN_FLAGS (CANFD_BRS | CANFD_ESI | FLAG_FD)

guint32 nt_capture_get_number(const guint8 *data, gsize size, gboolean big_endian)
{
    guint32 number = 0;

    for (gsize i = 0; i < size; i++)
        number = number << 8 | data[big_endian ? i : size - 1 - i];
    return number;
}

static gboolean is_valid_id(guint32 id)
{
    return (id & (CAN_EFF_FLAG | CAN_ERR_FLAG)) != 0 || (id & CAN_EFF_MASK) <= CAN_SFF_MASK;
}

static gboolean read_id(NtCapture *self, guint32 id, NtLogRecord *record, gboolean *is_remote)
{
    self->order_votes += is_valid_id(id) - is_valid_id(GUINT32_SWAP_LE_BE(id));
    if (self->swaps_ids)
        id = GUINT32_SWAP_LE_BE(id);

    *is_remote = (id & (CAN_RTR_FLAG | CAN_ERR_FLAG)) == CAN_RTR_FLAG;
    record->frame.id = id & CAN_EFF_MASK;
    if (id & CAN_ERR_FLAG)
        record->frame.flags = NT_FRAME_ERROR;
    else if (id & CAN_EFF_FLAG)
        record->frame.flags = NT_FRAME_EXTENDED;
    return is_valid_id(id);
}

/* Before there was a flag for CAN FD, the size told, and the flags' byte could hold rubbish. */
static gboolean is_fd(const guint8 *data, gsize size)
{
    gboolean has_flags = !(data[FLAGS_AT] & ~KNOWN_FLAGS) && data[FLAGS_AT + 1] == 0;

    return size == CANFD_MTU || data[LENGTH_AT] > NT_FRAME_MAX_LENGTH ||
           (has_flags && (data[FLAGS_AT] & FLAG_FD));
}

/* `protocol` is 0 without a cooked header. Only then is the identifier in network byte order. */
static NtParsed parse_frame(NtCapture *self, NtParser *parser, guint protocol, const guint8 *data,
                            gsize size, NtLogRecord *record)
{
    gboolean is_remote;

    if (size < DATA_AT)
        return nt_parser_refuse(parser, NT_BAD_TOO_SHORT);
    if (protocol == PROTOCOL_CAN_XL || (data[LENGTH_AT] & LENGTH_XL))
        return nt_parser_refuse(parser, NT_BAD_XL);

    guint length = data[LENGTH_AT];
    guint32 id = nt_capture_get_number(data, sizeof id, protocol == 0 || self->big_endian);
    if (!read_id(self, id, record, &is_remote))
        return nt_parser_refuse(parser, NT_BAD_IDENTIFIER);
    if (is_remote)
        return nt_record_set_remote(record, length);
    if (length > NT_LOG_MAX_FD_LENGTH)
        return nt_parser_refuse(parser, NT_BAD_LENGTH);
    if (size < DATA_AT + length)
        return nt_parser_refuse(parser, NT_BAD_TOO_SHORT);

    if (protocol == PROTOCOL_CAN_FD || (protocol == 0 && is_fd(data, size))) {
        record->frame.flags |= NT_FRAME_FD;
        record->fd_flags = data[FLAGS_AT] & (CANFD_BRS | CANFD_ESI);
    }
    memcpy(record->fd_data, data + DATA_AT, length);
    return nt_parser_end_data(parser, record, length);
}

static void remove_unechoed(NtCapture *self, guint count)
{
    self->n_unechoed -= count;
    memmove(self->unechoed, self->unechoed + count, self->n_unechoed * sizeof(NtFrame));
}

/* A capture on the sending computer may hold a frame twice: going out, and looped back. */
static void mark_echo(NtCapture *self, NtFrame *frame, gboolean is_outgoing)
{
    if (is_outgoing) {
        remove_unechoed(self, self->n_unechoed == NT_CAPTURE_MAX_UNECHOED);
        self->unechoed[self->n_unechoed++] = *frame;
        return;
    }
    for (guint i = 0; i < self->n_unechoed; i++) {
        const NtFrame *sent = &self->unechoed[i];

        if (sent->id == frame->id && sent->flags == frame->flags && sent->length == frame->length &&
            memcmp(sent->data, frame->data, frame->length) == 0) {
            frame->flags |= NT_FRAME_ECHO;
            remove_unechoed(self, i + 1);
            return;
        }
    }
}

static gboolean can_carry_can(guint link_type)
{
    return link_type == LINK_SOCKETCAN || link_type == LINK_COOKED || link_type == LINK_COOKED_2;
}

NtParsed nt_capture_parse_packet(NtCapture *self, const NtCaptureInterface *interface,
                                 NtParser *parser, const guint8 *data, gsize size,
                                 NtLogRecord *record)
{
    const char *name = interface->name;

    parser->channel = (NtSpan){name, name + strlen(name)};
    if (!can_carry_can(interface->link_type))
        return NT_PARSED_OTHER;
    if (interface->link_type == LINK_SOCKETCAN)
        return parse_frame(self, parser, 0, data, size, record);

    gboolean is_second = interface->link_type == LINK_COOKED_2;
    gsize header_size = is_second ? COOKED_2_SIZE : COOKED_SIZE;
    if (size < header_size)
        return nt_parser_refuse(parser, NT_BAD_TOO_SHORT);

    guint protocol = nt_capture_get_number(data + (is_second ? 0 : COOKED_PROTOCOL_AT), 2, TRUE);
    if (protocol < PROTOCOL_CAN || protocol > PROTOCOL_CAN_XL)
        return NT_PARSED_OTHER;

    /* Where all interfaces were captured as one, only their numbers tell them apart. */
    if (is_second && (!interface->is_named || g_str_equal(name, "any"))) {
        guint32 index = nt_capture_get_number(data + COOKED_2_INDEX_AT, sizeof index, TRUE);
        int length = g_snprintf(self->index_name, sizeof self->index_name, "%u", index);
        parser->channel = (NtSpan){self->index_name, self->index_name + length};
    }

    NtParsed parsed =
        parse_frame(self, parser, protocol, data + header_size, size - header_size, record);
    if (parsed == NT_PARSED_FRAME)
        mark_echo(self, &record->frame,
                  data[is_second ? COOKED_2_TYPE_AT : COOKED_TYPE_AT] == TYPE_OUTGOING);
    return parsed;
}

char *nt_capture_dup_other_link(const NtCapture *self)
{
    static const struct {
        guint16 link_type;
        const char *name;
    } links[] = {
        {0, "IP"},    {1, "Ethernet"}, {101, "IP"},  {105, "Wi-Fi"},     {127, "Wi-Fi"},
        {189, "USB"}, {220, "USB"},    {249, "USB"}, {201, "Bluetooth"},
    };

    for (guint i = 0; i < self->n_interfaces; i++) {
        if (can_carry_can(self->interfaces[i].link_type))
            return NULL;
    }
    if (self->n_interfaces == 0)
        return NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(links); i++) {
        if (links[i].link_type == self->interfaces[0].link_type)
            return g_strdup(links[i].name);
    }
    return g_strdup_printf(_("link type %u"), self->interfaces[0].link_type);
}
