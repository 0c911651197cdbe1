/* The client's end of one node's SDO channel: one transfer at a time, in any of the three modes. */
#pragma once

#include "core/protocol/sdo.h"

/* A write of up to this many bytes is carried through once begun, even if it is cancelled. A longer
 * one is aborted, unless its end has already been sent. */
#define NT_SDO_UNBROKEN_WRITE_SIZE 1024

typedef struct NtSdoClient NtSdoClient;

/* A transfer and its outcome. The caller owns it, and keeps it until it is over. */
typedef struct {
    NtSdoRequest request;
    GBytes *input;       /* what to write; NULL for a read */
    GBytes *output;      /* what was read */
    GError *error;       /* NULL on success */
    gboolean unanswered; /* it ended while the node owed a reply, which may yet come */
} NtSdoJob;

void nt_sdo_job_clear(NtSdoJob *job);

/* Every frame put into the sink must come back with NT_FRAME_SENT: a timeout counts from then.
 * Whoever drives the bus bounds that wait, and ends it with nt_sdo_client_fail(). */
NtSdoClient *nt_sdo_client_new(const NtFrameSink *sink);
void nt_sdo_client_free(NtSdoClient *self);

/* The least time from one request's leaving to the sending of the next; segments of a block follow
 * each other without it. It is NT_SDO_DEFAULT_GAP_MS until set. */
void nt_sdo_client_set_gap(NtSdoClient *self, guint gap_ms);
/* When the gap allows the next request. */
gint64 nt_sdo_client_get_ready_time(const NtSdoClient *self);

/* A job is over once the client is no longer busy, and all of its frames have left by then. */
gboolean nt_sdo_client_is_busy(const NtSdoClient *self);
void nt_sdo_client_start(NtSdoClient *self, NtSdoJob *job, guint default_timeout_ms);

/* Ends a read with G_IO_ERROR_CANCELLED, and a write unless that would hide its outcome. */
void nt_sdo_client_cancel(NtSdoClient *self);
/* Ends the job at once, for when its frames have been discarded. */
void nt_sdo_client_fail(NtSdoClient *self, const GError *error);

/* Takes the node's SDO replies and all requests to it, ours included. Returns whether the frame was
 * part of our transfer. A reply counts only after the request has left. */
gboolean nt_sdo_client_receive(NtSdoClient *self, const NtFrame *frame);
/* Whether the reply would have counted, had the echo of our request come first. */
gboolean nt_sdo_client_is_overtaken(const NtSdoClient *self, const NtFrame *reply);

/* Sends what is due, and returns the next deadline or NT_NEVER. Call it after all of the above. */
gint64 nt_sdo_client_advance(NtSdoClient *self, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSdoClient, nt_sdo_client_free)
