/* What the kinds of bus share. Each begins with an NtBus, never blocks, and leaves the waiting to
 * nt_bus_receive(). */
#pragma once

#include "core/can/bus.h"
#include "core/can/frame-queue.h"

#include <poll.h>
#include <stdatomic.h>

#define NT_BUS_MAX_WATCHES 65

/* How long frames may wait, with none leaving, before the bus counts as unacknowledged. */
#define NT_BUS_STALL_US (250 * G_TIME_SPAN_MILLISECOND)

/* For a wire whose bit rate cannot be found out: a slow one, in bit/s. */
#define NT_BUS_ASSUMED_BIT_RATE 125000

/* What a bus waits for. */
typedef struct {
    gint64 deadline_us;
    struct pollfd fds[NT_BUS_MAX_WATCHES + 1];
    guint n_fds;
} NtBusWait;

typedef struct {
    /* Sends from `unsent`, updates the status, and returns how many frames it stored. */
    gsize (*exchange)(NtBus *bus, NtFrame *frames, gsize capacity);
    /* Says when `exchange` will next have work. */
    void (*prepare_wait)(NtBus *bus, NtBusWait *wait);
    void (*finalize)(NtBus *bus);
    gboolean carries_remote_frames;
} NtBusKind;

struct NtBus {
    const NtBusKind *kind;
    char *name;
    NtFrameQueue unsent; /* each stamped with the time it was queued */

    NtBusStatus status;       /* except for its state, which is kept below */
    _Atomic NtBusState state; /* set through nt_bus_set_state() */
    atomic_bool unsent_is_stale;
    guint32 real_bit_rate;
    NtBusStatus announced; /* as of the last return from nt_bus_receive() */

    gboolean has_virtual_clock;
    _Atomic gint64 virtual_now_us;
    gint64 monotonic_offset_us;

    atomic_bool woken;
    int wakeup_fd;
};

void nt_bus_init(NtBus *bus, const NtBusKind *kind, const char *name);

/* Any thread may call it. Losing the link discards what waits to be sent. */
void nt_bus_set_state(NtBus *bus, NtBusState state);

/* The next frame to send, to be popped from `unsent` once it is on its way; or NULL. */
const NtFrame *nt_bus_peek_unsent(NtBus *bus);

/* How long a frame can take on the wire; no time at a bit rate of 0. */
static inline gint64 nt_bus_wire_time_us(const NtFrame *frame, guint32 bit_rate)
{
    gint64 bits = nt_frame_wire_bits(frame);
    return bit_rate != 0 ? (bits * G_USEC_PER_SEC + bit_rate - 1) / bit_rate : 0;
}

void nt_bus_wait_for_fd(NtBusWait *wait, int fd, short events);

static inline void nt_bus_wait_until(NtBusWait *wait, gint64 deadline_us)
{
    wait->deadline_us = MIN(wait->deadline_us, deadline_us);
}
