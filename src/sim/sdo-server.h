/* The server's end of the default SDO channel: expedited, segmented and block transfers. */
#pragma once

#include "core/dictionary/dictionary.h"
#include "core/protocol/sdo.h"

typedef struct NtSimServer NtSimServer;

/* How long the server waits for the client's next frame. */
#define NT_SIM_SDO_TIMEOUT_MS 1000

typedef enum {
    NT_SIM_SDO_IDLE,
    NT_SIM_SDO_DOWNLOADING,
    NT_SIM_SDO_UPLOADING,
    NT_SIM_SDO_BLOCK_DOWNLOADING,
    NT_SIM_SDO_BLOCK_DOWNLOADED,
    NT_SIM_SDO_BLOCK_UPLOAD_OFFERED,
    NT_SIM_SDO_BLOCK_UPLOADING,
    NT_SIM_SDO_BLOCK_UPLOADED,
} NtSimSdoPhase;

typedef struct {
    NtSimSdoPhase phase;
    NtAddress address;
    gint64 due_us;
    guint8 toggle;
    gboolean has_crc;
    guint8 sequence; /* segments of this block that were sent, or that arrived in order */

    const NtEntry *target;
    GByteArray *incoming;
    gint64 announced_size; /* -1 if the client gave none */

    NtValue *outgoing;
    gsize offset; /* of the first byte that is not yet sent or, in block mode, acknowledged */
    guint8 block_size;
} NtSimSdoTransfer;

typedef struct {
    NtSimSdoTransfer transfer;
    guint aborts;
    gint64 deaf_until_us;
} NtSimSdoServer;

/* Drops the transfer under way, without a frame. */
void nt_sim_sdo_server_reset(NtSimServer *server);
void nt_sim_sdo_server_receive(NtSimServer *server, const NtFrame *frame);
gint64 nt_sim_sdo_server_advance(NtSimServer *server);
