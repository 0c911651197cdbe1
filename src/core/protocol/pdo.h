/* Process data: COB-IDs, mapping entries, transmission types, and the bits of a frame. */
#pragma once

#include "core/base/address.h"
#include "core/can/frame.h"

#include <string.h>

#define NT_PDO_MAX_BITS 64
#define NT_PDO_MAX_COUNT 512

/* The index of the first PDO's parameters. */
#define NT_RPDO_COMMUNICATION_INDEX 0x1400
#define NT_RPDO_MAPPING_INDEX 0x1600
#define NT_TPDO_COMMUNICATION_INDEX 0x1800
#define NT_TPDO_MAPPING_INDEX 0x1A00

/* Sub-indexes of the communication parameter. */
enum {
    NT_PDO_SUB_COB_ID = 1,
    NT_PDO_SUB_TRANSMISSION = 2,
    NT_PDO_SUB_INHIBIT_TIME = 3, /* in 100 µs */
    NT_PDO_SUB_EVENT_TIMER = 5,  /* in ms */
    NT_PDO_SUB_SYNC_START = 6,
};

#define NT_COB_ID_DISABLED 0x80000000u
#define NT_COB_ID_NO_RTR 0x40000000u
#define NT_COB_ID_EXTENDED 0x20000000u

/* The identifier alone: 29 bits with NT_COB_ID_EXTENDED, else 11. */
guint32 nt_cob_id_get_identifier(guint32 cob_id);
/* Changes bit 31 only. */
guint32 nt_cob_id_set_enabled(guint32 cob_id, gboolean enabled);
/* Whether the COB-ID is enabled, and the frame is a classic one, with data or remote, that has its
 * identifier and format. */
gboolean nt_cob_id_matches(guint32 cob_id, const NtFrame *frame);

/* Types from 1 to NT_PDO_SYNC_MAX send on every nth SYNC. */
enum {
    NT_PDO_SYNC_ACYCLIC = 0,
    NT_PDO_SYNC_MAX = 240,
    NT_PDO_RTR_SYNC = 252,
    NT_PDO_RTR_EVENT = 253,
    NT_PDO_EVENT_MAKER = 254,
    NT_PDO_EVENT_PROFILE = 255,
};

/* Whether a TPDO of this type stays silent without SYNC. */
gboolean nt_pdo_transmission_needs_sync(guint8 type);
/* A translated phrase, such as "On every SYNC". */
char *nt_pdo_transmission_describe(guint8 type, gboolean is_rpdo);

/* A mapping entry as in the dictionary: 71000110h is 16 bits of 7100:01. */
#define NT_PDO_ENTRY(address, bits) (((guint32)(address) << 8) | (guint8)(bits))
#define NT_PDO_ENTRY_ADDRESS(entry) ((NtAddress)((entry) >> 8))
#define NT_PDO_ENTRY_BITS(entry) ((guint8)((entry)&0xFF))

/* Whether the entry names a data type rather than an object, and so only takes up room. */
gboolean nt_pdo_entry_is_dummy(guint32 entry);

typedef struct {
    NtAddress address;
    guint8 offset; /* in bits, from the lowest of the first byte */
    guint8 bits;   /* from 1 to 64 */
} NtPdoField;

typedef struct {
    NtPdoField fields[NT_PDO_MAX_BITS]; /* without dummies and empty entries */
    guint n_fields;
    guint8 length; /* bytes in a whole frame */
} NtPdoLayout;

/* Places the entries one after the other. Fails if they take more than NT_PDO_MAX_BITS; the layout
 * then holds those that fit. */
gboolean nt_pdo_layout_init(NtPdoLayout *self, const guint32 *entries, gsize n_entries,
                            GError **error);

/* A frame's data is one little-endian bit string. Bytes after the mapped ones are ignored. */

/* Whether all of the field is in the frame. One that is not has no value, rather than 0. */
static inline gboolean nt_pdo_has_field(const NtFrame *frame, const NtPdoField *field)
{
    return !(frame->flags & NT_FRAME_REMOTE) && field->offset + field->bits <= 8 * frame->length;
}

/* For BOOLEAN and the unsigned types, and the raw bits of any other. */
static inline guint64 nt_pdo_get_unsigned(const NtFrame *frame, const NtPdoField *field)
{
    guint64 word;
    memcpy(&word, frame->data, sizeof word);
    return (GUINT64_FROM_LE(word) >> field->offset) &
           (G_MAXUINT64 >> (NT_PDO_MAX_BITS - field->bits));
}

static inline gint64 nt_pdo_get_signed(const NtFrame *frame, const NtPdoField *field)
{
    guint64 sign = G_GUINT64_CONSTANT(1) << (field->bits - 1);
    return (gint64)((nt_pdo_get_unsigned(frame, field) ^ sign) - sign);
}

/* REAL32 or REAL64, by the field's width; NAN for any other width. */
double nt_pdo_get_real(const NtFrame *frame, const NtPdoField *field);

/* Turns a big-endian field into a little-endian one, and back. Leaves alone one that is not whole
 * bytes of the frame. */
void nt_pdo_reverse(NtFrame *frame, const NtPdoField *field);

/* Stores the low bits of a number of any type, and lengthens the frame to hold them. */
void nt_pdo_put(NtFrame *frame, const NtPdoField *field, guint64 bits);
