/* Joins the frames of the default SDO channels into transfers, whichever client made them. */
#pragma once

#include "core/protocol/sdo.h"

/* How much of a transfer's data is kept. */
#define NT_SDO_OBSERVER_MAX_SIZE ((gsize)64 * 1024)

typedef struct NtSdoObserver NtSdoObserver;

typedef enum {
    NT_SDO_MODE_EXPEDITED,
    NT_SDO_MODE_SEGMENTED,
    NT_SDO_MODE_BLOCK,
} NtSdoMode;

typedef enum {
    NT_SDO_DONE,
    NT_SDO_REFUSED,   /* the node sent an abort */
    NT_SDO_ABANDONED, /* the client sent an abort, which does not prove that the node exists */
} NtSdoOutcome;

typedef struct {
    guint8 node_id;
    NtAddress address;
    gboolean is_write;
    gboolean ours; /* its request had NT_FRAME_SENT */
    NtSdoMode mode;
    NtSdoOutcome outcome;
    guint32 abort_code;
    /* What was read or written, if done. A number may be followed by rubbish, as on the wire. */
    const guint8 *data;
    gsize size;
    gboolean truncated; /* past NT_SDO_OBSERVER_MAX_SIZE, or a frame shorter than it claims */
    gint64 start_us;
    gint64 end_us;
} NtSdoTransfer;

NtSdoObserver *nt_sdo_observer_new(void);
void nt_sdo_observer_free(NtSdoObserver *self);

/* Takes any frame, sent or received, in the order of the wire. Returns the transfer that it ends,
 * valid until the next call, or NULL. A reply that matches no request is never reported, nor is a
 * transfer that lacks a frame. */
const NtSdoTransfer *nt_sdo_observer_receive(NtSdoObserver *self, const NtFrame *frame);

/* Whether the frame last given was a segment of a block, whose first byte is not a command. */
gboolean nt_sdo_observer_took_block_segment(const NtSdoObserver *self);

/* Forgets the transfers under way, for when frames have been lost. */
void nt_sdo_observer_reset(NtSdoObserver *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSdoObserver, nt_sdo_observer_free)
