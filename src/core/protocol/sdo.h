/* What SDO clients, servers and observers share: requests, abort codes and the frame layout. */
#pragma once

#include "core/base/address.h"
#include "core/can/frame.h"

#define NT_SDO_DEFAULT_MAX_SIZE ((gsize)16 * 1024 * 1024)
#define NT_SDO_DEFAULT_TIMEOUT_MS 500
/* The least default for writing 1010h and 1011h, which make a device erase its flash. */
#define NT_SDO_STORE_TIMEOUT_MS 10000
/* Some devices drop a request that comes sooner than this after the last. */
#define NT_SDO_DEFAULT_GAP_MS 10

typedef enum {
    NT_SDO_BLOCK = 1 << 0, /* use block mode, or segments if the device refuses it */
    NT_SDO_PROBE = 1 << 1, /* there may be no such node: send no abort if nothing answers */
    NT_SDO_PACED = 1 << 2, /* nobody asked for it: leave most of the bus to others */
} NtSdoFlags;

/* Only `node_id` and `address` are needed; the rest may be 0. */
typedef struct {
    guint8 node_id;
    NtAddress address;
    gsize size;     /* bytes by the EDS, to which a longer reply is cut; 0 if unknown or varying */
    gsize max_size; /* the most bytes to read; 0 for NT_SDO_DEFAULT_MAX_SIZE */
    guint timeout_ms; /* for each reply, from when the request has left; 0 for the default */
    NtSdoFlags flags;
} NtSdoRequest;

/* A device's refusal. The error's code is the abort code, which need not be one of those named. */
#define NT_SDO_ABORT (nt_sdo_abort_quark())

typedef enum {
    NT_SDO_ABORT_TOGGLE = 0x05030000,
    NT_SDO_ABORT_TIMEOUT = 0x05040000,
    NT_SDO_ABORT_COMMAND = 0x05040001,
    NT_SDO_ABORT_BLOCK_SIZE = 0x05040002,
    NT_SDO_ABORT_SEQUENCE = 0x05040003,
    NT_SDO_ABORT_CRC = 0x05040004,
    NT_SDO_ABORT_OUT_OF_MEMORY = 0x05040005,
    NT_SDO_ABORT_UNSUPPORTED_ACCESS = 0x06010000,
    NT_SDO_ABORT_WRITE_ONLY = 0x06010001,
    NT_SDO_ABORT_READ_ONLY = 0x06010002,
    NT_SDO_ABORT_NO_OBJECT = 0x06020000,
    NT_SDO_ABORT_NOT_MAPPABLE = 0x06040041,
    NT_SDO_ABORT_PDO_LENGTH = 0x06040042,
    NT_SDO_ABORT_INCOMPATIBLE = 0x06040043,
    NT_SDO_ABORT_INTERNAL = 0x06040047,
    NT_SDO_ABORT_HARDWARE = 0x06060000,
    NT_SDO_ABORT_LENGTH = 0x06070010,
    NT_SDO_ABORT_TOO_LONG = 0x06070012,
    NT_SDO_ABORT_TOO_SHORT = 0x06070013,
    NT_SDO_ABORT_NO_SUB_INDEX = 0x06090011,
    NT_SDO_ABORT_INVALID_VALUE = 0x06090030,
    NT_SDO_ABORT_TOO_HIGH = 0x06090031,
    NT_SDO_ABORT_TOO_LOW = 0x06090032,
    NT_SDO_ABORT_MAX_BELOW_MIN = 0x06090036,
    NT_SDO_ABORT_NO_RESOURCE = 0x060A0023,
    NT_SDO_ABORT_GENERAL = 0x08000000,
    NT_SDO_ABORT_CANNOT_STORE = 0x08000020,
    NT_SDO_ABORT_LOCAL_CONTROL = 0x08000021,
    NT_SDO_ABORT_DEVICE_STATE = 0x08000022,
    NT_SDO_ABORT_NO_DICTIONARY = 0x08000023,
    NT_SDO_ABORT_NO_DATA = 0x08000024,
} NtSdoAbort;

GQuark nt_sdo_abort_quark(void);

/* The cause and the remedy of any code, each a translated sentence. */
const char *nt_sdo_abort_describe(guint32 code);
const char *nt_sdo_abort_remedy(guint32 code);

/* An error in NT_SDO_ABORT that names the node, the object, the cause and the remedy. */
GError *nt_sdo_abort_error_new(guint8 node_id, NtAddress address, gboolean is_write, guint32 code);

/* Identifiers of the default channel, to which the node ID is added. */
#define NT_SDO_REQUEST_ID 0x600
#define NT_SDO_REPLY_ID 0x580

/* The command specifier in a frame's first byte. */
#define NT_SDO_COMMAND_MASK 0xE0

enum {
    NT_SDO_REQUEST_DOWNLOAD_SEGMENT = 0x00,
    NT_SDO_REQUEST_DOWNLOAD = 0x20,
    NT_SDO_REQUEST_UPLOAD = 0x40,
    NT_SDO_REQUEST_UPLOAD_SEGMENT = 0x60,
    NT_SDO_REQUEST_BLOCK_UPLOAD = 0xA0,
    NT_SDO_REQUEST_BLOCK_DOWNLOAD = 0xC0,

    NT_SDO_REPLY_UPLOAD_SEGMENT = 0x00,
    NT_SDO_REPLY_DOWNLOAD_SEGMENT = 0x20,
    NT_SDO_REPLY_UPLOAD = 0x40,
    NT_SDO_REPLY_DOWNLOAD = 0x60,
    NT_SDO_REPLY_BLOCK_DOWNLOAD = 0xA0,
    NT_SDO_REPLY_BLOCK_UPLOAD = 0xC0,

    NT_SDO_COMMAND_ABORT = 0x80,
};

/* The rest of the first byte, in frames that start a transfer. */
#define NT_SDO_SIZE_GIVEN 0x01
#define NT_SDO_EXPEDITED 0x02
#define NT_SDO_EXPEDITED_SIZE 4
#define NT_SDO_EXPEDITED_BITS(size) ((NT_SDO_EXPEDITED_SIZE - (size)) << 2)
#define NT_SDO_EXPEDITED_LENGTH(byte) (NT_SDO_EXPEDITED_SIZE - (((byte) >> 2) & 3))
/* Where expedited data, a size, a block size or an abort code starts. */
#define NT_SDO_DATA_OFFSET 4

/* In segments. */
#define NT_SDO_LAST_SEGMENT 0x01
#define NT_SDO_TOGGLE 0x10
#define NT_SDO_SEGMENT_SIZE 7
#define NT_SDO_SEGMENT_BITS(size) ((NT_SDO_SEGMENT_SIZE - (size)) << 1)
#define NT_SDO_SEGMENT_LENGTH(byte) (NT_SDO_SEGMENT_SIZE - (((byte) >> 1) & 7))

/* In block mode. The side that sends the data has one bit for its phase, the receiver two. */
#define NT_SDO_BLOCK_SENDER_MASK 0x01
#define NT_SDO_BLOCK_RECEIVER_MASK 0x03
#define NT_SDO_BLOCK_INITIATE 0x00
#define NT_SDO_BLOCK_END 0x01
#define NT_SDO_BLOCK_ACK 0x02
#define NT_SDO_BLOCK_START 0x03
#define NT_SDO_BLOCK_SIZE_GIVEN 0x02
#define NT_SDO_BLOCK_CRC 0x04
/* How many bytes of the last segment are data. */
#define NT_SDO_BLOCK_END_BITS(size) ((NT_SDO_SEGMENT_SIZE - (size)) << 2)
#define NT_SDO_BLOCK_END_LENGTH(byte) (NT_SDO_SEGMENT_SIZE - (((byte) >> 2) & 7))
/* A block's segments start with a sequence number from 1, not with a command. */
#define NT_SDO_BLOCK_SEQUENCE_MASK 0x7F
#define NT_SDO_BLOCK_LAST_SEGMENT 0x80
#define NT_SDO_BLOCK_MAX_SEGMENTS 127

/* Eight bytes: the first, the address, and a little-endian number. */
NtFrame nt_sdo_frame_new(guint32 id, guint8 first_byte, NtAddress address, guint32 number);
/* Bytes 1 to 3, and 4 to 7. Bytes past the frame's length count as 0. */
NtAddress nt_sdo_frame_get_address(const NtFrame *frame);
guint32 nt_sdo_frame_get_number(const NtFrame *frame);

/* The checksum of block transfers. */
guint16 nt_sdo_crc(const guint8 *data, gsize size);
