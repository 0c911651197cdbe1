/* The frames of the layer setting services (CiA 305), which set a device's node ID and bit rate. */
#pragma once

#include "core/protocol/service.h"

/* The node ID of a device that has none, and so takes part in nothing but LSS. */
#define NT_LSS_UNCONFIGURED 0xFF

/* The command specifier in a frame's first byte. A name that ends in _FIRST starts a row of
 * commands, one for each NtLssPart. */
enum {
    NT_LSS_CS_SWITCH_GLOBAL = 0x04,
    NT_LSS_CS_NODE_ID = 0x11,
    NT_LSS_CS_BIT_TIMING = 0x13,
    NT_LSS_CS_ACTIVATE = 0x15,
    NT_LSS_CS_STORE = 0x17,
    NT_LSS_CS_SELECT_FIRST = 0x40,
    NT_LSS_CS_SELECTED = 0x44,
    NT_LSS_CS_IDENTIFY = 0x46, /* the first of NT_LSS_IDENTIFY_FRAMES */
    NT_LSS_CS_IDENTIFY_UNCONFIGURED = 0x4C,
    NT_LSS_CS_IDENTIFIED = 0x4F,
    NT_LSS_CS_IDENTIFIED_UNCONFIGURED = 0x50,
    NT_LSS_CS_FASTSCAN = 0x51,
    NT_LSS_CS_INQUIRE_FIRST = 0x5A,
    NT_LSS_CS_INQUIRE_NODE_ID = 0x5E,
};

/* Vendor, product, and the lowest and highest revision and serial number. */
#define NT_LSS_IDENTIFY_FRAMES 6

typedef enum {
    NT_LSS_WAITING,
    NT_LSS_CONFIGURATION,
} NtLssState;

/* The second byte of the replies to configuring and storing. */
enum {
    NT_LSS_DONE = 0,
    NT_LSS_UNSUPPORTED = 1, /* that node ID, that bit rate, or storing at all */
    NT_LSS_STORAGE_FAILED = 2,
    NT_LSS_MAKER_ERROR = 0xFF, /* the third byte tells which */
};

/* A fastscan request holds a number, and then these. */
enum {
    NT_LSS_FASTSCAN_BIT_OFFSET = 5, /* the lowest bit to compare, or NT_LSS_FASTSCAN_RESTART */
    NT_LSS_FASTSCAN_PART_OFFSET,    /* the part to compare */
    NT_LSS_FASTSCAN_NEXT_OFFSET,    /* the part that a device which matches expects next */
};

#define NT_LSS_FASTSCAN_RESTART 0x80
#define NT_LSS_PART_BITS 32

typedef enum {
    NT_LSS_VENDOR,
    NT_LSS_PRODUCT,
    NT_LSS_REVISION,
    NT_LSS_SERIAL,
    NT_LSS_N_PARTS
} NtLssPart;

/* What a device is called in LSS: the four numbers of its object 1018h. */
typedef struct {
    guint32 parts[NT_LSS_N_PARTS];
} NtLssAddress;

/* Eight bytes: the command, and a little-endian number. */
NtFrame nt_lss_frame_new(guint32 id, guint8 command, guint32 number);
/* Bytes 1 to 4. Bytes past the frame's length count as 0. */
guint32 nt_lss_frame_get_number(const NtFrame *frame);
/* How many of a request's bytes have a meaning; the rest are reserved. */
guint8 nt_lss_request_length(guint8 command);

/* The table of bit timings that all devices share, fastest first. */
#define NT_LSS_STANDARD_TABLE 0
#define NT_LSS_N_BIT_RATES 9
/* CiA 305 reserves this index; some devices take it for 100 kbit/s, as we do. */
#define NT_LSS_RESERVED_BIT_RATE 5

/* In bit/s, or 0 past the end of the table. */
guint32 nt_lss_bit_rate_at(guint index);
gboolean nt_lss_bit_rate_find(guint32 bit_rate, guint8 *index);
