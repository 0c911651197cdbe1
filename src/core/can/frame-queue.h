/* A first-in, first-out queue of frames, which grows as needed. All zeros is an empty one. */
#pragma once

#include "core/can/frame.h"

typedef struct {
    NtFrame *slots;
    gsize capacity; /* a power of two */
    gsize first;
    gsize length;
} NtFrameQueue;

/* Returns the queued copy. */
NtFrame *nt_frame_queue_push(NtFrameQueue *queue, const NtFrame *frame);

/* Returns the oldest frame, or NULL. */
static inline const NtFrame *nt_frame_queue_peek(const NtFrameQueue *queue)
{
    return queue->length > 0 ? &queue->slots[queue->first] : NULL;
}

/* The queue must not be empty. */
NtFrame nt_frame_queue_pop(NtFrameQueue *queue);

/* Empties the queue and releases its memory. */
void nt_frame_queue_clear(NtFrameQueue *queue);
