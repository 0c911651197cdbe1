/* Sends one frame at a steady rate: the SYNC producer, and the requester of node guarding. */
#pragma once

#include "core/can/frame.h"

NtFrame nt_sync_frame_new(void);
NtFrame nt_guard_request_new(guint8 node_id);

/* A zeroed producer is off. */
typedef struct {
    NtFrame frame;
    gint64 period_us;
    gint64 due_us;
} NtProducer;

/* The first frame is due at `start_us`. A period of 0 turns the producer off. */
void nt_producer_start(NtProducer *self, const NtFrame *frame, guint period_ms, gint64 start_us);

/* Sends the frame if it is due, and returns the next deadline or NT_NEVER. Lateness does not add
 * up, and the frames missed in a stall are left out. */
gint64 nt_producer_advance(NtProducer *self, gint64 now_us, const NtFrameSink *sink);
