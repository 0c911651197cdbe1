/* What the SDO client's core shares with the states of its transfer modes. */
#pragma once

#include "core/protocol/sdo-client.h"

/* The reply that a transfer waits for. Any other is ignored. */
typedef struct {
    guint8 mask; /* of the first byte */
    guint8 command;
    guint8 min_length;
    gboolean is_first;    /* the reply names the object */
    gboolean is_final;    /* a write may have taken effect by now */
    gboolean is_streamed; /* frames are still being sent while it is awaited */
    void (*receive)(NtSdoClient *self, const NtFrame *reply);
} NtSdoState;

typedef struct {
    gboolean use_crc;
    guint8 size;       /* segments in a block */
    guint8 count;      /* sent, or received in order, in this block */
    guint seen;        /* received in this block, in order or not */
    guint fruitless;   /* blocks in a row that brought no data */
    gboolean last;     /* the data's last segment is among `count` */
    gboolean is_asked; /* block mode has been asked for, and not yet granted */
} NtSdoBlock;

struct NtSdoClient {
    NtFrameSink sink;
    gint64 gap_us;
    gint64 requested_us; /* when our last request left */
    guint unsent;        /* frames in the sink that have not come back */

    NtSdoJob *job;
    const NtSdoState *state; /* NULL once the outcome is known */
    NtFrame next;            /* the request that waits for the gap */
    gboolean has_next;
    gboolean begun;     /* a frame of this job has gone into the sink */
    gboolean disturbed; /* another master has sent a request meanwhile */
    gint64 timeout_us;
    gint64 deadline_us;

    GByteArray *received;
    gboolean size_given;
    guint32 given_size;
    gsize offset; /* how much of a write the node has confirmed */
    guint8 toggle;
    NtSdoBlock block;
};

/* A request with its first byte set; the first of a transfer also has the address and a number. */
NtFrame nt_sdo_client_new_request(const NtSdoClient *self, guint8 first_byte);
NtFrame nt_sdo_client_new_first_request(const NtSdoClient *self, guint8 first_byte, guint32 number);

/* Sends the request after the gap, and waits in that state. NULL ends the job once it has left. */
void nt_sdo_client_ask(NtSdoClient *self, NtFrame request, const NtSdoState *state);
void nt_sdo_client_send_now(NtSdoClient *self, const NtFrame *frame);

/* Aborts the transfer because of what the node sent. */
void nt_sdo_client_reject(NtSdoClient *self, NtSdoAbort code);

/* The steps of a read. Each aborts the transfer and returns FALSE if the size is wrong or too
 * large. Up to `padding` of the appended bytes may yet turn out not to be data. */
gboolean nt_sdo_client_take_size(NtSdoClient *self, const NtFrame *reply, guint8 size_bit);
gboolean nt_sdo_client_append(NtSdoClient *self, const guint8 *data, gsize size, gsize padding);
gboolean nt_sdo_client_end_read(NtSdoClient *self);

/* sdo-segments.c: expedited and segmented transfers. */
void nt_sdo_segments_start(NtSdoClient *self);
void nt_sdo_segments_take_upload_reply(NtSdoClient *self, const NtFrame *reply);

/* sdo-blocks.c: block transfers. */
void nt_sdo_blocks_start(NtSdoClient *self);
/* Sends as many segments of a block as may wait for the wire. */
void nt_sdo_blocks_stream(NtSdoClient *self);
/* Asks again for the rest of a block whose end was lost, if that is what has timed out. */
gboolean nt_sdo_blocks_recover(NtSdoClient *self);
