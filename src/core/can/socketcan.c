#include "core/can/socketcan.h"

#include "core/base/error.h"
#include "core/can/bus-private.h"
#include "core/can/link.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <linux/can.h>
#include <linux/can/error.h>
#include <linux/can/raw.h>
#include <linux/sock_diag.h>
#include <sys/socket.h>
#include <unistd.h>

/* About a second of a full 1 Mbit/s bus. Without CAP_NET_ADMIN, net.core.rmem_max caps it. */
#define RECEIVE_BUFFER_BYTES (4 << 20)
#define BATCH_SIZE 64

/* A frame that the kernel has taken cannot be called back, and would go out whenever a dead bus
 * came to life. So it gets one frame at first, and a few only while frames are seen to leave. */
#define MAX_IN_FLIGHT 8
#define FLOWING_US (100 * G_TIME_SPAN_MILLISECOND)

/* A serial adapter's driver confirms a frame before it has left, and the adapter drops what it has
 * no room for. So we also stay no further than this ahead of the wire. */
#define MAX_LEAD_US (2 * G_TIME_SPAN_MILLISECOND)

/* poll() reports a socket as writable even while the interface's queue is full. */
#define RETRY_US G_TIME_SPAN_MILLISECOND

#define REFRESH_US (500 * G_TIME_SPAN_MILLISECOND)
#define REFRESH_SOON_US (50 * G_TIME_SPAN_MILLISECOND)

/* The wall clock counts as stepped once it is this far from where it was. */
#define CLOCK_STEP_US G_TIME_SPAN_MILLISECOND

typedef struct {
    struct canfd_frame frame;
    struct iovec vector;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(struct timeval)) +
                                          CMSG_SPACE(sizeof(guint32))];
} Slot;

typedef struct {
    NtBus bus;
    int fd;
    int index; /* of the interface that the socket is bound to */
    gint64 refresh_us;

    guint in_flight; /* frames that the kernel has taken and not confirmed */
    gint64 flowing_until_us;
    gint64 wire_free_us; /* when the wire can have carried all that the kernel has taken */
    gint64 send_us;      /* the earliest time for the next frame */
    gint64 stall_us;     /* when the waiting frames count as stuck; NT_NEVER while none waits */

    guint32 kernel_drops;
    gint64 wall_offset_us; /* bus clock minus wall clock */
    gint64 latest_frame_us;

    struct mmsghdr messages[BATCH_SIZE];
    Slot slots[BATCH_SIZE];
} SocketCan;

static void forget_in_flight(SocketCan *self)
{
    self->in_flight = 0;
    self->stall_us = NT_NEVER;
    self->bus.status.unacknowledged = FALSE;
}

static void set_state(SocketCan *self, NtBusState state)
{
    nt_bus_set_state(&self->bus, state);
    if (nt_bus_state_is_lost(state)) {
        forget_in_flight(self);
        self->flowing_until_us = 0;
    }
}

static void lose_link(SocketCan *self, int code)
{
    set_state(self, code == ENETDOWN ? NT_BUS_DOWN : NT_BUS_GONE);
    /* The kernel unbinds the socket from an interface that it removes. */
    self->index = 0;
    self->refresh_us = nt_bus_now(&self->bus) + REFRESH_SOON_US;
}

static void count_drops(SocketCan *self, guint32 total)
{
    gint32 fresh = (gint32)(total - self->kernel_drops);

    if (fresh > 0) {
        self->kernel_drops = total;
        self->bus.status.dropped += fresh;
        /* Their confirmations may be among the lost. */
        forget_in_flight(self);
    }
}

static guint32 read_socket_figure(const SocketCan *self, int which)
{
    guint32 figures[SK_MEMINFO_VARS] = {0};
    socklen_t size = sizeof figures;

    getsockopt(self->fd, SOL_SOCKET, SO_MEMINFO, figures, &size);
    return figures[which];
}

static gboolean bind_to(SocketCan *self, int index)
{
    struct sockaddr_can address = {.can_family = AF_CAN, .can_ifindex = index};
    struct can_filter everything = {0};

    if (index == self->index)
        return TRUE;
    /* A socket whose interface was removed has lost its filter, and would hear nothing. */
    if (setsockopt(self->fd, SOL_CAN_RAW, CAN_RAW_FILTER, &everything, sizeof everything) != 0 ||
        bind(self->fd, (struct sockaddr *)&address, sizeof address) != 0)
        return FALSE;
    self->index = index;
    return TRUE;
}

static void take_link(SocketCan *self, const NtLink *link)
{
    self->bus.status.bit_rate = link->interface.bit_rate;
    self->bus.status.is_muted = link->is_muted;
    self->bus.real_bit_rate = link->interface.bit_rate;
    if (link->interface.bit_rate == 0 && !link->interface.is_virtual)
        self->bus.real_bit_rate = NT_BUS_ASSUMED_BIT_RATE;
    self->bus.status.tx_errors = link->interface.tx_errors;
    self->bus.status.rx_errors = link->interface.rx_errors;
    set_state(self, link->interface.state);
    self->refresh_us = nt_bus_now(&self->bus) + REFRESH_US;
}

static void refresh(SocketCan *self)
{
    NtLink link;

    if (!nt_link_query(self->bus.name, &link, NULL) || !bind_to(self, link.index))
        link = (NtLink){.interface.state = NT_BUS_GONE};
    take_link(self, &link);

    /* SO_RXQ_OVFL tells of a loss only with the next frame, which may never come. */
    count_drops(self, read_socket_figure(self, SK_MEMINFO_DROPS));
}

/* Kernel timestamps are on the wall clock, which can be set at any moment. */
static gint64 follow_wall_clock(SocketCan *self)
{
    gint64 before_us = nt_bus_now(&self->bus);
    gint64 wall_us = g_get_real_time();
    gint64 after_us = nt_bus_now(&self->bus);
    gint64 expected_us = wall_us + self->wall_offset_us;

    if (expected_us < before_us - CLOCK_STEP_US || expected_us > after_us + CLOCK_STEP_US)
        self->wall_offset_us = before_us - wall_us;
    return after_us;
}

static void read_control_messages(SocketCan *self, struct msghdr *header, NtFrame *frame)
{
    for (struct cmsghdr *part = CMSG_FIRSTHDR(header); part; part = CMSG_NXTHDR(header, part)) {
        if (part->cmsg_level != SOL_SOCKET)
            continue;
        if (part->cmsg_type == SO_TIMESTAMP) {
            struct timeval stamp;
            memcpy(&stamp, CMSG_DATA(part), sizeof stamp);
            frame->time_us =
                (gint64)stamp.tv_sec * G_USEC_PER_SEC + stamp.tv_usec + self->wall_offset_us;
        } else if (part->cmsg_type == SO_RXQ_OVFL) {
            guint32 total;
            memcpy(&total, CMSG_DATA(part), sizeof total);
            count_drops(self, total);
        }
    }
}

static NtFrame frame_from_kernel(const struct canfd_frame *raw, const struct mmsghdr *message)
{
    NtFrame frame = {.id = raw->can_id & CAN_EFF_MASK};

    frame.length = MIN(raw->len, NT_FRAME_MAX_LENGTH);
    frame.flags = (raw->can_id & CAN_EFF_FLAG ? NT_FRAME_EXTENDED : 0) |
                  (raw->can_id & CAN_RTR_FLAG ? NT_FRAME_REMOTE : 0) |
                  (raw->can_id & CAN_ERR_FLAG ? NT_FRAME_ERROR : 0) |
                  (message->msg_len == CANFD_MTU ? NT_FRAME_FD : 0) |
                  (message->msg_hdr.msg_flags & MSG_CONFIRM ? NT_FRAME_SENT : 0);
    if (!(frame.flags & (NT_FRAME_EXTENDED | NT_FRAME_ERROR)))
        frame.id &= CAN_SFF_MASK;
    if (!(frame.flags & NT_FRAME_REMOTE))
        memcpy(frame.data, raw->data, frame.length);
    return frame;
}

static void confirm_frame(SocketCan *self, gint64 now_us)
{
    if (self->in_flight > 0)
        self->in_flight--;
    self->flowing_until_us = now_us + FLOWING_US;
    self->stall_us = NT_NEVER;
    self->bus.status.unacknowledged = FALSE;
}

static void take_report(SocketCan *self, const NtFrame *frame, gboolean is_from_driver)
{
    /* With restart-ms, the controller may be back before netlink is next asked. */
    if (frame->id & CAN_ERR_BUSOFF && is_from_driver)
        set_state(self, NT_BUS_OFF);
    /* A controller does not say how many frames it lost, so one is the least. */
    if (frame->id & CAN_ERR_CRTL && frame->data[1] & CAN_ERR_CRTL_RX_OVERFLOW)
        self->bus.status.dropped++;
    self->refresh_us = MIN(self->refresh_us, frame->time_us + REFRESH_SOON_US);
}

static gsize read_frames(SocketCan *self, NtFrame *frames, gsize capacity)
{
    int count = recvmmsg(self->fd, self->messages, MIN(capacity, BATCH_SIZE), MSG_DONTWAIT, NULL);
    if (count < 0) {
        if (errno != EAGAIN && errno != EINTR)
            lose_link(self, errno);
        return 0;
    }

    gint64 now_us = follow_wall_clock(self);
    for (int i = 0; i < count; i++) {
        struct msghdr *header = &self->messages[i].msg_hdr;
        NtFrame *frame = &frames[i];

        *frame = frame_from_kernel(&self->slots[i].frame, &self->messages[i]);
        frame->time_us = now_us;
        read_control_messages(self, header, frame);
        header->msg_controllen = sizeof self->slots[i].control;
        frame->time_us = CLAMP(frame->time_us, self->latest_frame_us, now_us);
        self->latest_frame_us = frame->time_us;

        if (frame->flags & NT_FRAME_SENT)
            confirm_frame(self, now_us);
        if (frame->flags & NT_FRAME_ERROR)
            take_report(self, frame, !(header->msg_flags & MSG_DONTROUTE));
    }
    return count;
}

static gboolean has_room(const SocketCan *self, gint64 now_us)
{
    return self->in_flight < (now_us < self->flowing_until_us ? MAX_IN_FLIGHT : 1);
}

static void write_frames(SocketCan *self, gint64 now_us)
{
    const NtFrame *frame = NULL;

    while ((frame = nt_bus_peek_unsent(&self->bus)) != NULL && now_us >= self->send_us &&
           has_room(self, now_us)) {
        struct can_frame raw = {.can_id = frame->id, .can_dlc = frame->length};

        raw.can_id |= (frame->flags & NT_FRAME_EXTENDED ? CAN_EFF_FLAG : 0) |
                      (frame->flags & NT_FRAME_REMOTE ? CAN_RTR_FLAG : 0);
        memcpy(raw.data, frame->data, frame->length);
        if (send(self->fd, &raw, sizeof raw, MSG_DONTWAIT) >= 0) {
            self->wire_free_us = MAX(self->wire_free_us, now_us) +
                                 nt_bus_wire_time_us(frame, self->bus.status.bit_rate);
            self->send_us = self->wire_free_us - MAX_LEAD_US;
            nt_frame_queue_pop(&self->bus.unsent);
            self->in_flight++;
        } else if (errno == ENOBUFS || errno == EAGAIN || errno == EINTR) {
            self->send_us = now_us + RETRY_US;
        } else {
            lose_link(self, errno);
        }
    }
}

/* Call only when everything has been read, or a confirmation may be waiting. */
static void watch_for_stall(SocketCan *self, gint64 now_us)
{
    if (self->in_flight == 0 && self->bus.unsent.length == 0) {
        self->stall_us = NT_NEVER;
    } else if (self->stall_us == NT_NEVER) {
        self->stall_us = nt_bus_now(&self->bus) + NT_BUS_STALL_US;
    } else if (now_us >= self->stall_us) {
        self->bus.status.unacknowledged = TRUE;
        self->stall_us = now_us + NT_BUS_STALL_US;
        /* A driver may drop a frame without a word. If the interface's queue holds nothing of
         * ours, the next frame gets its turn. */
        if (read_socket_figure(self, SK_MEMINFO_WMEM_ALLOC) == 0)
            self->in_flight = 0;
    }
}

static gsize exchange(NtBus *bus, NtFrame *frames, gsize capacity)
{
    SocketCan *self = (SocketCan *)bus;
    gint64 now_us = nt_bus_now(bus);

    if (now_us >= self->refresh_us)
        refresh(self);

    /* Reading comes first: it is how we learn that the link was away, and the queue is stale. */
    gsize count = read_frames(self, frames, capacity);
    write_frames(self, now_us);
    if (count < MIN(capacity, BATCH_SIZE))
        watch_for_stall(self, now_us);
    return count;
}

static void prepare_wait(NtBus *bus, NtBusWait *wait)
{
    SocketCan *self = (SocketCan *)bus;

    nt_bus_wait_for_fd(wait, self->fd, POLLIN);
    nt_bus_wait_until(wait, MIN(self->refresh_us, self->stall_us));
    if (bus->unsent.length > 0 && has_room(self, nt_bus_now(bus)))
        nt_bus_wait_until(wait, self->send_us);
}

static void finalize(NtBus *bus)
{
    close(((SocketCan *)bus)->fd);
}

static const NtBusKind socketcan_kind = {
    .exchange = exchange,
    .prepare_wait = prepare_wait,
    .finalize = finalize,
    .carries_remote_frames = TRUE,
};

static gboolean set_option(int fd, int level, int name, int value)
{
    return setsockopt(fd, level, name, &value, sizeof value) == 0;
}

static gboolean set_up_socket(SocketCan *self)
{
    for (gsize i = 0; i < BATCH_SIZE; i++) {
        Slot *slot = &self->slots[i];

        slot->vector = (struct iovec){&slot->frame, sizeof slot->frame};
        self->messages[i].msg_hdr = (struct msghdr){.msg_iov = &slot->vector,
                                                    .msg_iovlen = 1,
                                                    .msg_control = slot->control,
                                                    .msg_controllen = sizeof slot->control};
    }
    if (!set_option(self->fd, SOL_SOCKET, SO_RCVBUFFORCE, RECEIVE_BUFFER_BYTES))
        set_option(self->fd, SOL_SOCKET, SO_RCVBUF, RECEIVE_BUFFER_BYTES);
    /* A kernel without CAN FD refuses this, and classic frames are all that it has. */
    set_option(self->fd, SOL_CAN_RAW, CAN_RAW_FD_FRAMES, TRUE);

    return set_option(self->fd, SOL_SOCKET, SO_TIMESTAMP, TRUE) &&
           set_option(self->fd, SOL_SOCKET, SO_RXQ_OVFL, TRUE) &&
           set_option(self->fd, SOL_CAN_RAW, CAN_RAW_RECV_OWN_MSGS, TRUE) &&
           set_option(self->fd, SOL_CAN_RAW, CAN_RAW_ERR_FILTER, CAN_ERR_MASK);
}

static NtBus *fail_open(const char *name, int code, GError **error)
{
    if (code == EAFNOSUPPORT || code == EPROTONOSUPPORT)
        g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION,
                    _("%s cannot be opened: either the kernel lacks the can_raw module, or this "
                      "is a Flatpak without the --allow=canbus permission"),
                    name);
    else
        g_set_error(error, NT_ERROR, NT_ERROR_FAILED, _("%s cannot be opened: %s"), name,
                    g_strerror(code));
    return NULL;
}

NtBus *nt_socketcan_open(const char *name, GError **error)
{
    NtLink link;
    if (!nt_link_query(name, &link, error))
        return NULL;

    int fd = socket(PF_CAN, SOCK_RAW | SOCK_CLOEXEC, CAN_RAW);
    if (fd < 0)
        return fail_open(name, errno, error);

    SocketCan *self = g_new0(SocketCan, 1);
    g_autoptr(NtBus) bus = &self->bus;
    nt_bus_init(bus, &socketcan_kind, name);
    self->fd = fd;
    self->stall_us = NT_NEVER;
    self->latest_frame_us = nt_bus_now(bus);
    if (!set_up_socket(self) || !bind_to(self, link.index))
        return fail_open(name, errno, error);

    take_link(self, &link);
    bus->announced = nt_bus_get_status(bus);
    return g_steal_pointer(&bus);
}
