/* Simulates the wire event by event. With the real clock the simulation follows just behind it, so
 * frames and stations keep exact time however late the thread is scheduled. */
#include "core/can/local-bus.h"

#include "core/can/bus-private.h"

/* A station that offers more than the wire carries loses the excess, as a real controller does. */
#define STATION_MAX_UNSENT 1024

#define EXTENSION_BITS 18

typedef struct LocalBus LocalBus;

typedef struct {
    LocalBus *local;
    NtStation station;
    NtFrameSink sink;
    NtFrameQueue unsent;
    gint64 deadline_us;
} Member;

struct LocalBus {
    NtBus bus;
    GPtrArray *members;
    gint64 event_us; /* the time of the latest event */
    atomic_bool roused;
    _Atomic guint32 next_bit_rate;

    NtFrame on_wire; /* its time is when it ends: NT_NEVER while the wire is free */
    Member *sender;  /* NULL for the bus's user */
};

static void queue_from_station(const NtFrame *frame, gpointer data)
{
    Member *member = data;

    if (member->unsent.length >= STATION_MAX_UNSENT)
        return;

    NtFrame *queued = nt_frame_queue_push(&member->unsent, frame);
    queued->time_us = member->local->event_us;
    queued->flags &= ~NT_FRAME_SENT;
}

static void advance(Member *member)
{
    gint64 now_us = member->local->event_us;
    gint64 deadline_us = member->station.advance(member->station.data, now_us, &member->sink);

    /* Time has to pass even for a station that is always due. */
    member->deadline_us = MAX(deadline_us, now_us + 1);
}

/* The arbitration field in the order it is sent; the lowest wins. */
static guint32 priority(const NtFrame *frame)
{
    guint32 remote = frame->flags & NT_FRAME_REMOTE ? 1 : 0;

    if (!(frame->flags & NT_FRAME_EXTENDED))
        return (frame->id << 2 | remote << 1) << (EXTENSION_BITS + 1);

    guint32 base = frame->id >> EXTENSION_BITS;
    guint32 extension = frame->id & ((1U << EXTENSION_BITS) - 1);
    return (base << 2 | 3) << (EXTENSION_BITS + 1) | extension << 1 | remote;
}

static void arbitrate(LocalBus *local)
{
    const NtFrame *best = nt_bus_peek_unsent(&local->bus);
    Member *winner = NULL;

    if (best != NULL && best->time_us > local->event_us)
        best = NULL;
    for (guint i = 0; i < local->members->len; i++) {
        Member *member = local->members->pdata[i];
        const NtFrame *frame = nt_frame_queue_peek(&member->unsent);

        if (frame != NULL && (best == NULL || priority(frame) < priority(best))) {
            best = frame;
            winner = member;
        }
    }
    if (best == NULL)
        return;

    guint32 bit_rate = local->bus.status.bit_rate;
    local->sender = winner;
    local->on_wire = nt_frame_queue_pop(winner != NULL ? &winner->unsent : &local->bus.unsent);
    local->on_wire.time_us = local->event_us + nt_bus_wire_time_us(&local->on_wire, bit_rate);
}

/* Hands the frame that has just ended to everyone. Returns whether the bus's user heard it. */
static gboolean deliver(LocalBus *local, NtFrame *heard)
{
    NtFrame frame = local->on_wire;
    gboolean connected = !nt_bus_state_is_lost(local->bus.state);

    local->on_wire.time_us = NT_NEVER;
    if (!connected && local->sender == NULL)
        return FALSE;

    *heard = frame;
    frame.flags &= ~NT_FRAME_SENT;
    for (guint i = 0; i < local->members->len; i++) {
        Member *member = local->members->pdata[i];

        if (member != local->sender) {
            member->station.receive(member->station.data, &frame, &member->sink);
            advance(member);
        }
    }
    return connected;
}

static gint64 next_event(LocalBus *local)
{
    gboolean wire_is_free = local->on_wire.time_us == NT_NEVER;
    const NtFrame *own = nt_bus_peek_unsent(&local->bus);
    gint64 next_us = wire_is_free && own != NULL ? own->time_us : local->on_wire.time_us;

    for (guint i = 0; i < local->members->len; i++) {
        const Member *member = local->members->pdata[i];

        if (wire_is_free && member->unsent.length > 0)
            return local->event_us;
        next_us = MIN(next_us, member->deadline_us);
    }
    return MAX(next_us, local->event_us);
}

static gsize exchange(NtBus *bus, NtFrame *frames, gsize capacity)
{
    LocalBus *local = (LocalBus *)bus;
    gint64 now_us = nt_bus_now(bus);
    gsize count = 0;

    bus->status.bit_rate = local->next_bit_rate;
    if (local->roused && atomic_exchange(&local->roused, FALSE)) {
        for (guint i = 0; i < local->members->len; i++) {
            Member *member = local->members->pdata[i];
            member->deadline_us = MIN(member->deadline_us, now_us);
        }
    }

    while (count < capacity) {
        gint64 next_us = next_event(local);
        if (next_us > now_us)
            break;

        local->event_us = next_us;
        if (local->on_wire.time_us <= next_us && deliver(local, &frames[count]))
            count++;
        for (guint i = 0; i < local->members->len; i++) {
            Member *member = local->members->pdata[i];
            if (member->deadline_us <= next_us)
                advance(member);
        }
        if (local->on_wire.time_us == NT_NEVER)
            arbitrate(local);
    }
    return count;
}

static void prepare_wait(NtBus *bus, NtBusWait *wait)
{
    nt_bus_wait_until(wait, next_event((LocalBus *)bus));
}

static void free_member(gpointer data)
{
    Member *member = data;

    if (member->station.destroy != NULL)
        member->station.destroy(member->station.data);
    nt_frame_queue_clear(&member->unsent);
    g_free(member);
}

static void finalize(NtBus *bus)
{
    g_ptr_array_unref(((LocalBus *)bus)->members);
}

static const NtBusKind local_kind = {
    .exchange = exchange,
    .prepare_wait = prepare_wait,
    .finalize = finalize,
    .carries_remote_frames = TRUE,
};

NtBus *nt_local_bus_new(const char *name, guint32 bit_rate, NtClockKind clock)
{
    LocalBus *local = g_new0(LocalBus, 1);
    NtBus *bus = &local->bus;

    nt_bus_init(bus, &local_kind, name);
    bus->has_virtual_clock = clock == NT_CLOCK_VIRTUAL;
    bus->virtual_now_us = NT_VIRTUAL_CLOCK_START_US;
    bus->status.bit_rate = bit_rate;
    bus->announced = nt_bus_get_status(bus);

    local->members = g_ptr_array_new_with_free_func(free_member);
    local->event_us = nt_bus_now(bus);
    local->next_bit_rate = bit_rate;
    local->on_wire.time_us = NT_NEVER;
    return bus;
}

gboolean nt_bus_is_local(const NtBus *bus)
{
    return bus->kind == &local_kind;
}

void nt_local_bus_set_bit_rate(NtBus *bus, guint32 bit_rate)
{
    g_return_if_fail(bus->kind == &local_kind);

    ((LocalBus *)bus)->next_bit_rate = bit_rate;
    nt_bus_wake(bus);
}

void nt_local_bus_attach(NtBus *bus, const NtStation *station)
{
    g_return_if_fail(bus->kind == &local_kind);

    Member *member = g_new0(Member, 1);
    member->local = (LocalBus *)bus;
    member->station = *station;
    member->sink = (NtFrameSink){queue_from_station, member};
    member->deadline_us = nt_bus_now(bus);
    g_ptr_array_add(member->local->members, member);
}

void nt_local_bus_rouse(NtBus *bus)
{
    g_return_if_fail(bus->kind == &local_kind);

    ((LocalBus *)bus)->roused = TRUE;
    nt_bus_wake(bus);
}

void nt_local_bus_set_state(NtBus *bus, NtBusState state)
{
    g_return_if_fail(bus->kind == &local_kind);

    nt_bus_set_state(bus, state);
    nt_bus_wake(bus);
}
