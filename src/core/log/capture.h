/* The blocks of pcap and pcapng files, and the CAN frames in their packets. */
#pragma once

#include "core/base/input-limits.h"
#include "core/log/parser.h"

/* Enough to tell the size of any block. */
#define NT_CAPTURE_SIZE_PREFIX 12
/* More than a CAN interface has room to queue. */
#define NT_CAPTURE_MAX_UNECHOED 32

typedef struct {
    guint16 link_type;
    guint8 resolution; /* as pcapng's if_tsresol */
    gint64 offset_s;
    gboolean is_named; /* else the name is its number, or empty */
    char name[NT_LOG_CHANNEL_NAME_SIZE];
} NtCaptureInterface;

/* Starts as zeros. */
typedef struct {
    gboolean is_next_generation;
    gboolean has_header;
    gboolean big_endian;
    guint record_header_size;
    NtCaptureInterface interfaces[NT_LIMIT_LOG_CHANNELS];
    guint n_interfaces;

    /* Some writers got the byte order of the identifier wrong. The votes count the frames that are
     * valid only as they should be written, less those that are valid only in reverse. */
    gboolean swaps_ids;
    gint64 order_votes;

    NtFrame unechoed[NT_CAPTURE_MAX_UNECHOED]; /* outgoing frames, oldest first */
    guint n_unechoed;

    guint64 n_packets;
    char index_name[sizeof "4294967295"];
} NtCapture;

/* Whether a file starts as a capture; if so, prepares for it. */
gboolean nt_capture_init(NtCapture *self, const guint8 *data, gsize size);

/* The size of the block that starts with these NT_CAPTURE_SIZE_PREFIX bytes, or 0 if it is damaged.
 */
gsize nt_capture_measure(const NtCapture *self, const guint8 *data);
/* `size` may be less than the block's, if that is very large. */
NtParsed nt_capture_parse(NtCapture *self, NtParser *parser, const guint8 *data, gsize size,
                          NtLogRecord *record);

/* If no interface so far can carry CAN, the name of the first one's link type; else NULL. */
char *nt_capture_dup_other_link(const NtCapture *self);

/* capture-packet.c */
guint32 nt_capture_get_number(const guint8 *data, gsize size, gboolean big_endian);
NtParsed nt_capture_parse_packet(NtCapture *self, const NtCaptureInterface *interface,
                                 NtParser *parser, const guint8 *data, gsize size,
                                 NtLogRecord *record);
