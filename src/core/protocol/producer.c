#include "core/protocol/producer.h"

#include "core/protocol/service.h"

NtFrame nt_sync_frame_new(void)
{
    return (NtFrame){.id = NT_SYNC_ID};
}

NtFrame nt_guard_request_new(guint8 node_id)
{
    return (NtFrame){.id = NT_HEARTBEAT_ID + node_id, .flags = NT_FRAME_REMOTE, .length = 1};
}

void nt_producer_start(NtProducer *self, const NtFrame *frame, guint period_ms, gint64 start_us)
{
    *self = (NtProducer){*frame, period_ms * G_TIME_SPAN_MILLISECOND, start_us};
}

gint64 nt_producer_advance(NtProducer *self, gint64 now_us, const NtFrameSink *sink)
{
    if (self->period_us == 0)
        return NT_NEVER;
    if (now_us < self->due_us)
        return self->due_us;

    sink->send(&self->frame, sink->data);

    /* Stay on the grid, but leave at least half a period after a frame that was late. */
    gint64 behind_us = now_us + self->period_us / 2 - self->due_us;
    self->due_us += (behind_us / self->period_us + 1) * self->period_us;
    return self->due_us;
}
