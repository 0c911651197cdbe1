/* A connection to a CAN bus. One thread at a time uses it; only nt_bus_wake() is for others. */
#pragma once

#include "core/can/frame.h"

#include <gio/gio.h>

/* Frames that may wait to be sent: enough for a block transfer to every node at once. */
#define NT_BUS_MAX_UNSENT 32768

typedef struct NtBus NtBus;

typedef enum {
    NT_BUS_ACTIVE,
    NT_BUS_WARNING, /* an error counter has reached 96 */
    NT_BUS_PASSIVE, /* an error counter has reached 128 */
    NT_BUS_OFF,     /* the controller has left the bus */
    NT_BUS_DOWN,    /* the interface exists but is not up */
    NT_BUS_GONE,    /* the adapter or server is not there */
} NtBusState;

/* Whether nothing can be sent or received in that state. */
static inline gboolean nt_bus_state_is_lost(NtBusState state)
{
    return state >= NT_BUS_OFF;
}

typedef struct {
    NtBusState state;
    guint32 bit_rate; /* bit/s; 0 where there is none to know */
    guint tx_errors;
    guint rx_errors;
    gboolean unacknowledged; /* frames wait to be sent and none leaves */
    gboolean is_muted;       /* the controller is in its own listen-only mode */
    guint64 dropped;         /* received frames that were lost before we read them */
} NtBusStatus;

/* Opens a SocketCAN interface or socketcand://HOST[:PORT]/IFACE. It may block. An interface that
 * is down opens as NT_BUS_DOWN. A bus that is lost discards what waited to be sent, and reconnects
 * by itself. */
NtBus *nt_bus_open(const char *name, GCancellable *cancellable, GError **error);
void nt_bus_free(NtBus *bus);

const char *nt_bus_get_name(const NtBus *bus);
NtBusStatus nt_bus_get_status(const NtBus *bus);

/* Microseconds since 1970 as of opening, counted on without steps. Frames carry this clock.
 * Any thread may ask. */
gint64 nt_bus_now(const NtBus *bus);

/* Whether time passes only inside nt_bus_receive(), which then jumps instead of waiting. */
gboolean nt_bus_has_virtual_clock(const NtBus *bus);

/* The bit rate of a wire that real equipment may be on, or a cautious guess at it. 0 for a bus that
 * is virtual or simulated. */
guint32 nt_bus_get_real_bit_rate(const NtBus *bus);

/* Whether the bus can carry a frame of this kind. Any thread may ask. */
gboolean nt_bus_check_frame(const NtBus *bus, const NtFrame *frame, GError **error);

/* Queues a frame, in order and without blocking. It comes back through nt_bus_receive() with
 * NT_FRAME_SENT once it has left. Fails while the link is lost or the queue is full, and for a
 * kind of frame that the bus cannot carry. */
gboolean nt_bus_send(NtBus *bus, const NtFrame *frame, GError **error);

/* Forgets the frames that have not left yet, so that none is sent long after it was asked for. */
void nt_bus_discard_unsent(NtBus *bus);

/* Sends what is queued, and waits for frames until the deadline, a change of status or a wake-up.
 * Returns how many it stored, oldest first. */
gsize nt_bus_receive(NtBus *bus, NtFrame *frames, gsize capacity, gint64 deadline_us);

/* Ends the current or next wait of nt_bus_receive(). */
void nt_bus_wake(NtBus *bus);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtBus, nt_bus_free)
