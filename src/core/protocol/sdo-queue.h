/* Runs SDO jobs: one at a time for each node, in the order given, and all nodes in parallel.
 *
 * A job waits while another master's transfer with its node is under way, for at most
 * NT_SDO_MAX_YIELD_MS. It also waits while a late reply to an earlier job for the same object could
 * be mistaken for its own: until that reply has come, or one more timeout has passed.
 *
 * Jobs with NT_SDO_PACED take turns, and together use NT_SDO_PACED_PERCENT of the wire at most. One
 * goes at once when a job that is not paced waits behind it.
 */
#pragma once

#include "core/protocol/sdo-client.h"

#define NT_SDO_MAX_YIELD_MS 1000
#define NT_SDO_PACED_PERCENT 40

typedef struct NtSdoQueue NtSdoQueue;

/* Is told of each job that is over. It must not call the queue. */
typedef void (*NtSdoJobFunc)(NtSdoJob *job, gpointer data);

/* The sink is as for nt_sdo_client_new(). */
NtSdoQueue *nt_sdo_queue_new(const NtFrameSink *sink, NtSdoJobFunc on_over, gpointer data);
void nt_sdo_queue_free(NtSdoQueue *self);

/* The timeout of requests that name none; 0 for NT_SDO_DEFAULT_TIMEOUT_MS. */
void nt_sdo_queue_set_timeout(NtSdoQueue *self, guint timeout_ms);
void nt_sdo_queue_set_gap(NtSdoQueue *self, guint8 node_id, guint gap_ms);
/* In bit/s. With 0, as until it is set, no job is paced. */
void nt_sdo_queue_set_bit_rate(NtSdoQueue *self, guint32 bit_rate);

/* The job's node ID is from 1 to 127. */
void nt_sdo_queue_add(NtSdoQueue *self, NtSdoJob *job);
/* For a job that is not over. See nt_sdo_client_cancel(). */
void nt_sdo_queue_cancel(NtSdoQueue *self, NtSdoJob *job);
/* Ends every job at once, for when the frames in the sink have been discarded. */
void nt_sdo_queue_fail(NtSdoQueue *self, const GError *error);
/* Ends the writes to a node that have not begun. */
void nt_sdo_queue_drop_writes(NtSdoQueue *self, guint8 node_id, const GError *error);
gboolean nt_sdo_queue_is_empty(const NtSdoQueue *self);

/* Takes any frame, sent or received, and returns whether it was part of a job. */
gboolean nt_sdo_queue_receive(NtSdoQueue *self, const NtFrame *frame);

/* Whether the frame is the reply to a request whose echo has yet to come, and cannot be a late one.
 * Some adapters report in that order; the caller then supplies the echo first. */
gboolean nt_sdo_queue_is_overtaken(const NtSdoQueue *self, const NtFrame *frame);

/* Sends what is due, and returns the next deadline or NT_NEVER. Call it after all of the above. */
gint64 nt_sdo_queue_advance(NtSdoQueue *self, gint64 now_us);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSdoQueue, nt_sdo_queue_free)
