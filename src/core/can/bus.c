/* The part of a bus that does not depend on its kind: clock, send queue, status and waiting. */
#include "core/can/bus-private.h"

#include "core/base/error.h"
#include "core/can/bus-text.h"

#include <glib/gi18n-lib.h>
#include <linux/can.h>
#include <sys/eventfd.h>
#include <unistd.h>

void nt_bus_init(NtBus *bus, const NtBusKind *kind, const char *name)
{
    bus->kind = kind;
    bus->name = g_strdup(name);
    bus->monotonic_offset_us = g_get_real_time() - g_get_monotonic_time();
    bus->wakeup_fd = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
}

void nt_bus_free(NtBus *bus)
{
    if (bus == NULL)
        return;

    bus->kind->finalize(bus);
    nt_frame_queue_clear(&bus->unsent);
    close(bus->wakeup_fd);
    g_free(bus->name);
    g_free(bus);
}

const char *nt_bus_get_name(const NtBus *bus)
{
    return bus->name;
}

NtBusStatus nt_bus_get_status(const NtBus *bus)
{
    NtBusStatus status = bus->status;

    status.state = bus->state;
    return status;
}

void nt_bus_set_state(NtBus *bus, NtBusState state)
{
    bus->state = state;
    if (nt_bus_state_is_lost(state))
        bus->unsent_is_stale = TRUE;
}

gint64 nt_bus_now(const NtBus *bus)
{
    if (bus->has_virtual_clock)
        return bus->virtual_now_us;
    return g_get_monotonic_time() + bus->monotonic_offset_us;
}

gboolean nt_bus_has_virtual_clock(const NtBus *bus)
{
    return bus->has_virtual_clock;
}

guint32 nt_bus_get_real_bit_rate(const NtBus *bus)
{
    return bus->real_bit_rate;
}

gboolean nt_bus_check_frame(const NtBus *bus, const NtFrame *frame, GError **error)
{
    guint32 max_id = frame->flags & NT_FRAME_EXTENDED ? CAN_EFF_MASK : CAN_SFF_MASK;

    if (frame->flags & (NT_FRAME_ERROR | NT_FRAME_FD)) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                            _("Error frames and CAN FD frames cannot be sent"));
        return FALSE;
    }
    if (frame->flags & NT_FRAME_REMOTE && !bus->kind->carries_remote_frames) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("%s cannot carry remote frames, which node guarding and PDO requests need"),
                    bus->name);
        return FALSE;
    }
    if (frame->id > max_id || frame->length > NT_FRAME_MAX_LENGTH) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("This kind of frame has an identifier up to %Xh and at most 8 bytes"),
                    max_id);
        return FALSE;
    }
    return TRUE;
}

static void discard_stale(NtBus *bus)
{
    if (bus->unsent_is_stale && atomic_exchange(&bus->unsent_is_stale, FALSE))
        nt_bus_discard_unsent(bus);
}

gboolean nt_bus_send(NtBus *bus, const NtFrame *frame, GError **error)
{
    if (!nt_bus_check_frame(bus, frame, error))
        return FALSE;

    discard_stale(bus);
    NtBusStatus status = nt_bus_get_status(bus);
    if (nt_bus_state_is_lost(status.state)) {
        g_set_error(error, NT_ERROR, NT_ERROR_LINK, _("Nothing can be sent on %s. %s"), bus->name,
                    nt_bus_status_advice(&status));
        return FALSE;
    }
    if (bus->unsent.length >= NT_BUS_MAX_UNSENT) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The queue of %s is full: no more than %d frames can wait to be sent"),
                    bus->name, NT_BUS_MAX_UNSENT);
        return FALSE;
    }

    NtFrame *queued = nt_frame_queue_push(&bus->unsent, frame);
    queued->time_us = nt_bus_now(bus);
    queued->flags |= NT_FRAME_SENT;
    return TRUE;
}

const NtFrame *nt_bus_peek_unsent(NtBus *bus)
{
    discard_stale(bus);
    return nt_frame_queue_peek(&bus->unsent);
}

void nt_bus_discard_unsent(NtBus *bus)
{
    nt_frame_queue_clear(&bus->unsent);
}

void nt_bus_wait_for_fd(NtBusWait *wait, int fd, short events)
{
    g_return_if_fail(wait->n_fds < G_N_ELEMENTS(wait->fds));
    wait->fds[wait->n_fds++] = (struct pollfd){.fd = fd, .events = events};
}

static void wait_for_work(NtBus *bus, gint64 deadline_us)
{
    NtBusWait wait;

    wait.deadline_us = deadline_us;
    wait.n_fds = 0;
    nt_bus_wait_for_fd(&wait, bus->wakeup_fd, POLLIN);
    bus->kind->prepare_wait(bus, &wait);

    gint64 now_us = nt_bus_now(bus);
    if (wait.deadline_us <= now_us)
        return;
    if (bus->has_virtual_clock && wait.deadline_us != NT_NEVER) {
        bus->virtual_now_us = wait.deadline_us;
        return;
    }

    gint64 left_us = MIN(wait.deadline_us - now_us, G_TIME_SPAN_HOUR);
    struct timespec timeout = {left_us / G_USEC_PER_SEC, left_us % G_USEC_PER_SEC * 1000};
    eventfd_t wakeups = 0;
    if (ppoll(wait.fds, wait.n_fds, &timeout, NULL) > 0 && wait.fds[0].revents != 0)
        eventfd_read(bus->wakeup_fd, &wakeups);
}

static gboolean take_status_change(NtBus *bus)
{
    NtBusStatus was = bus->announced;
    NtBusStatus is = nt_bus_get_status(bus);

    bus->announced = is;
    return is.state != was.state || is.bit_rate != was.bit_rate || is.tx_errors != was.tx_errors ||
           is.rx_errors != was.rx_errors || is.unacknowledged != was.unacknowledged ||
           is.dropped != was.dropped;
}

gsize nt_bus_receive(NtBus *bus, NtFrame *frames, gsize capacity, gint64 deadline_us)
{
    g_return_val_if_fail(capacity > 0, 0);

    for (;;) {
        gboolean is_due = nt_bus_now(bus) >= deadline_us;
        gsize count = bus->kind->exchange(bus, frames, capacity);

        if (take_status_change(bus) || count > 0 || is_due)
            return count;
        if (bus->woken && atomic_exchange(&bus->woken, FALSE))
            return 0;
        wait_for_work(bus, deadline_us);
    }
}

void nt_bus_wake(NtBus *bus)
{
    if (!atomic_exchange(&bus->woken, TRUE))
        eventfd_write(bus->wakeup_fd, 1);
}
