/* Follows each frame from being asked for until its echo shows that it has left. Not locked. */
#pragma once

#include "core/can/frame.h"

/* How long the oldest frame may wait. Even at 10 kbit/s that is the time of 74 others. */
#define NT_OUTBOX_STALL_US G_TIME_SPAN_SECOND

/* All zeros is an empty one. */
typedef struct {
    GQueue waiting;    /* not yet given to the bus */
    GQueue flying;     /* given, and not echoed */
    GQueue presumed;   /* known to have left before their echo came */
    gint64 oldest_us;  /* since when the first of `flying` has been the first */
    gboolean passed;   /* a later frame has left before that one */
    guint64 n_added;   /* ever */
    guint64 n_settled; /* that have left or been dropped */
} NtOutbox;

typedef enum {
    NT_ECHO_AWAITED,
    NT_ECHO_PRESUMED, /* nt_outbox_presume() has stood in for it */
    NT_ECHO_UNKNOWN,  /* of a frame that had been given up */
} NtEcho;

void nt_outbox_add(NtOutbox *self, const NtFrame *frame);
/* Whether such a frame has yet to leave. */
gboolean nt_outbox_holds(NtOutbox *self, const NtFrame *frame);

static inline guint64 nt_outbox_get_length(const NtOutbox *self)
{
    return self->n_added - self->n_settled;
}

/* The next frame to give to the bus, or NULL; pop it once the bus has taken it. */
const NtFrame *nt_outbox_peek(NtOutbox *self);
void nt_outbox_pop(NtOutbox *self, gint64 now_us);

NtEcho nt_outbox_take_echo(NtOutbox *self, const NtFrame *echo);

/* Counts the oldest frame with that identifier as having left, and makes its echo. The real one is
 * still expected. */
gboolean nt_outbox_presume(NtOutbox *self, guint32 id, gint64 now_us, NtFrame *echo);
/* The same for the oldest of all frames, when its echo may have been lost. */
gboolean nt_outbox_write_off(NtOutbox *self, gint64 now_us, NtFrame *echo);

/* Counts the oldest frame's wait from now, for when replies that we asked for take up the wire. */
void nt_outbox_excuse(NtOutbox *self, gint64 now_us);

/* When the oldest frame will have waited too long, or NT_NEVER. */
gint64 nt_outbox_get_deadline(const NtOutbox *self);

/* Drops every frame. */
void nt_outbox_clear(NtOutbox *self);
