#include "core/log/capture.h"

#include "core/base/text.h"

#include <math.h>

#define PCAP_MICROSECONDS 0xA1B2C3D4
#define PCAP_NANOSECONDS 0xA1B23C4D
#define PCAP_MODIFIED 0xA1B2CD34 /* by old Linux distributions, with longer record headers */
#define PCAP_HEADER_SIZE 24
#define PCAP_LINK_TYPE_AT 20
#define PCAP_RECORD_SIZE 16
#define PCAP_MODIFIED_RECORD_SIZE 24
#define PCAP_CAPTURED_AT 8

#define BLOCK_SECTION 0x0A0D0D0A
#define BLOCK_INTERFACE 1
#define BLOCK_OLD_PACKET 2
#define BLOCK_SIMPLE_PACKET 3
#define BLOCK_PACKET 6
#define BYTE_ORDER_MAGIC 0x1A2B3C4D

/* A block has its type and size, a body, and its size again. */
#define WORD 4
#define BODY_AT 8
#define BLOCK_OVERHEAD 12
#define INTERFACE_OPTIONS_AT 8
#define PACKET_TIME_AT 4
#define PACKET_CAPTURED_AT 12
#define PACKET_DATA_AT 20

#define OPTION_NAME 2
#define OPTION_RESOLUTION 9
#define OPTION_OFFSET 14
#define RESOLUTION_BINARY 0x80
#define MICROSECONDS 6
#define NANOSECONDS 9
#define MAX_DECIMALS 19

/* Wireshark writes no larger one. */
#define MAX_BLOCK_SIZE (128 * NT_MIB)
#define MAX_PCAP_PACKET_SIZE (256 * NT_KIB)

static guint32 get_word(const NtCapture *self, const guint8 *data)
{
    return nt_capture_get_number(data, WORD, self->big_endian);
}

static guint16 get_half(const NtCapture *self, const guint8 *data)
{
    return nt_capture_get_number(data, WORD / 2, self->big_endian);
}

gboolean nt_capture_init(NtCapture *self, const guint8 *data, gsize size)
{
    for (self->big_endian = FALSE; size >= WORD && self->big_endian <= TRUE; self->big_endian++) {
        guint32 magic = get_word(self, data);

        self->is_next_generation = magic == BLOCK_SECTION && size >= NT_CAPTURE_SIZE_PREFIX &&
                                   get_word(self, data + BODY_AT) == BYTE_ORDER_MAGIC;
        if (self->is_next_generation || magic == PCAP_MICROSECONDS || magic == PCAP_NANOSECONDS ||
            magic == PCAP_MODIFIED)
            return TRUE;
    }
    return FALSE;
}

/* Each section has a byte order of its own. */
static gboolean is_big_endian_section(const guint8 *block)
{
    return nt_capture_get_number(block + BODY_AT, WORD, TRUE) == BYTE_ORDER_MAGIC;
}

gsize nt_capture_measure(const NtCapture *self, const guint8 *data)
{
    if (!self->is_next_generation && !self->has_header)
        return PCAP_HEADER_SIZE;
    if (!self->is_next_generation) {
        gsize captured = get_word(self, data + PCAP_CAPTURED_AT);
        return captured > 0 && captured <= MAX_PCAP_PACKET_SIZE
                   ? self->record_header_size + captured
                   : 0;
    }

    gboolean big_endian =
        get_word(self, data) == BLOCK_SECTION ? is_big_endian_section(data) : self->big_endian;
    gsize size = nt_capture_get_number(data + WORD, WORD, big_endian);
    return size >= BLOCK_OVERHEAD && size % WORD == 0 && size <= MAX_BLOCK_SIZE ? size : 0;
}

static guint64 power_of_ten(guint exponent)
{
    guint64 power = 1;

    while (exponent-- > 0)
        power *= 10;
    return power;
}

static gboolean convert_time(const NtCaptureInterface *interface, guint64 ticks, gint64 *time_us)
{
    guint exponent = interface->resolution & ~RESOLUTION_BINARY;
    guint64 since_us = 0;
    gint64 offset_us = 0;

    if (interface->resolution & RESOLUTION_BINARY)
        since_us = (guint64)MIN(ldexpl(ticks, -(int)exponent) * G_USEC_PER_SEC, G_MAXINT64 / 2);
    else if (exponent >= MICROSECONDS)
        since_us = ticks / power_of_ten(MIN(exponent - MICROSECONDS, MAX_DECIMALS));
    else if (__builtin_mul_overflow(ticks, power_of_ten(MICROSECONDS - exponent), &since_us))
        return FALSE;

    return !__builtin_mul_overflow(interface->offset_s, G_USEC_PER_SEC, &offset_us) &&
           !__builtin_add_overflow(since_us, offset_us, time_us) && *time_us >= 0 &&
           *time_us < NT_LOG_MAX_TIME_US;
}

static NtParsed parse_timed_packet(NtCapture *self, NtParser *parser, guint number, guint64 ticks,
                                   const guint8 *data, gsize size, NtLogRecord *record)
{
    if (number >= self->n_interfaces)
        return nt_parser_refuse(parser, number >= NT_LIMIT_LOG_CHANNELS ? NT_BAD_CHANNEL_LIMIT
                                                                        : NT_BAD_NO_FRAME);

    const NtCaptureInterface *interface = &self->interfaces[number];
    NtParsed parsed = nt_capture_parse_packet(self, interface, parser, data, size, record);
    if (parsed == NT_PARSED_FRAME && !convert_time(interface, ticks, &record->frame.time_us))
        return nt_parser_refuse(parser, NT_BAD_TIME);
    return parsed;
}

static NtParsed parse_pcap(NtCapture *self, NtParser *parser, const guint8 *data, gsize size,
                           NtLogRecord *record)
{
    NtCaptureInterface *interface = &self->interfaces[0];
    guint32 first = get_word(self, data);

    if (!self->has_header) {
        self->has_header = TRUE;
        self->n_interfaces = 1;
        self->record_header_size =
            first == PCAP_MODIFIED ? PCAP_MODIFIED_RECORD_SIZE : PCAP_RECORD_SIZE;
        interface->link_type = (guint16)get_word(self, data + PCAP_LINK_TYPE_AT);
        interface->resolution = first == PCAP_NANOSECONDS ? NANOSECONDS : MICROSECONDS;
        return NT_PARSED_HEADER;
    }

    guint64 ticks = first * power_of_ten(interface->resolution) + get_word(self, data + WORD);
    self->n_packets++;
    return parse_timed_packet(self, parser, 0, ticks, data + self->record_header_size,
                              size - self->record_header_size, record);
}

static void read_option(const NtCapture *self, NtCaptureInterface *interface, guint code,
                        const guint8 *value, gsize size)
{
    if (code == OPTION_NAME && size > 0) {
        nt_text_sanitize_into(interface->name, sizeof interface->name, value, (gssize)size);
        interface->is_named = TRUE;
    } else if (code == OPTION_RESOLUTION && size == 1) {
        interface->resolution = *value;
    } else if (code == OPTION_OFFSET && size == sizeof(gint64)) {
        guint64 first = get_word(self, value);
        guint64 second = get_word(self, value + WORD);
        interface->offset_s =
            (gint64)(self->big_endian ? first << 32 | second : second << 32 | first);
    }
}

static void add_interface(NtCapture *self, const guint8 *body, gsize size)
{
    if (self->n_interfaces == G_N_ELEMENTS(self->interfaces))
        return;

    NtCaptureInterface *interface = &self->interfaces[self->n_interfaces];
    *interface = (NtCaptureInterface){
        .link_type = size >= WORD ? get_half(self, body) : 0,
        .resolution = MICROSECONDS,
    };
    g_snprintf(interface->name, sizeof interface->name, "%u", self->n_interfaces++);

    for (gsize at = INTERFACE_OPTIONS_AT; at + WORD <= size;) {
        gsize length = get_half(self, body + at + WORD / 2);

        if (at + WORD + length <= size)
            read_option(self, interface, get_half(self, body + at), body + at + WORD, length);
        at += WORD + (length + WORD - 1) / WORD * WORD;
    }
}

static NtParsed parse_packet_block(NtCapture *self, NtParser *parser, guint32 type,
                                   const guint8 *body, gsize size, NtLogRecord *record)
{
    self->n_packets++;
    parser->untimed = type == BLOCK_SIMPLE_PACKET;
    if (size < (parser->untimed ? WORD : PACKET_DATA_AT))
        return nt_parser_refuse(parser, NT_BAD_TOO_SHORT);
    if (parser->untimed)
        return parse_timed_packet(self, parser, 0, 0, body + WORD,
                                  MIN(get_word(self, body), size - WORD), record);

    guint number = type == BLOCK_PACKET ? get_word(self, body) : get_half(self, body);
    guint64 ticks = (guint64)get_word(self, body + PACKET_TIME_AT) << 32 |
                    get_word(self, body + PACKET_TIME_AT + WORD);
    gsize captured = MIN(get_word(self, body + PACKET_CAPTURED_AT), size - PACKET_DATA_AT);
    return parse_timed_packet(self, parser, number, ticks, body + PACKET_DATA_AT, captured, record);
}

NtParsed nt_capture_parse(NtCapture *self, NtParser *parser, const guint8 *data, gsize size,
                          NtLogRecord *record)
{
    if (!self->is_next_generation)
        return parse_pcap(self, parser, data, size, record);

    guint32 type = get_word(self, data);
    switch (type) {
    case BLOCK_SECTION:
        self->big_endian = is_big_endian_section(data);
        self->n_interfaces = 0;
        return NT_PARSED_HEADER;
    case BLOCK_INTERFACE:
        add_interface(self, data + BODY_AT, size - BLOCK_OVERHEAD);
        return NT_PARSED_HEADER;
    case BLOCK_OLD_PACKET:
    case BLOCK_SIMPLE_PACKET:
    case BLOCK_PACKET:
        return parse_packet_block(self, parser, type, data + BODY_AT, size - BLOCK_OVERHEAD,
                                  record);
    default:
        return NT_PARSED_OTHER;
    }
}
