#include "core/can/frame-queue.h"

#define FIRST_CAPACITY 16

static void grow(NtFrameQueue *queue)
{
    gsize old_capacity = queue->capacity;

    queue->capacity = MAX(FIRST_CAPACITY, old_capacity * 2);
    queue->slots = g_renew(NtFrame, queue->slots, queue->capacity);
    /* The frames that had wrapped around now follow the others. */
    memcpy(queue->slots + old_capacity, queue->slots, queue->first * sizeof(NtFrame));
}

NtFrame *nt_frame_queue_push(NtFrameQueue *queue, const NtFrame *frame)
{
    if (queue->length == queue->capacity)
        grow(queue);

    NtFrame *slot = &queue->slots[(queue->first + queue->length++) & (queue->capacity - 1)];
    *slot = *frame;
    return slot;
}

NtFrame nt_frame_queue_pop(NtFrameQueue *queue)
{
    NtFrame frame = queue->slots[queue->first];

    queue->first = (queue->first + 1) & (queue->capacity - 1);
    queue->length--;
    return frame;
}

void nt_frame_queue_clear(NtFrameQueue *queue)
{
    g_free(queue->slots);
    *queue = (NtFrameQueue){0};
}
