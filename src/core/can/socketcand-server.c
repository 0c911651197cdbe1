#include "core/can/socketcand.h"

#include "core/base/error.h"
#include "core/can/socketcand-stream.h"

#include <glib/gi18n-lib.h>

/* About four seconds at 90,000 frames a second. A client that falls further behind is dropped,
 * which it notices, where it would not notice missing frames. */
#define MAX_BACKLOG_BYTES (16 << 20)

/* python-can wants the last "< ok >" alone in its read. Frames are kept back this long, or until
 * the client speaks. */
#define HOLD_US (100 * G_TIME_SPAN_MILLISECOND)

/* A connection that never reaches raw mode must not keep its place for good. */
#define HANDSHAKE_US (30 * G_TIME_SPAN_SECOND)

G_STATIC_ASSERT(NT_SOCKETCAND_MAX_CLIENTS + 1 <= NT_BUS_MAX_WATCHES);

typedef struct {
    NtSocketcandStream *stream;
    gboolean is_open;
    gboolean is_raw;
    gboolean has_left;
    gint64 deadline_us; /* the end of the handshake's time, then of the hold */
} Peer;

typedef struct {
    NtBus bus;
    GSocket *listener;
    guint16 port;
    GPtrArray *peers;
    guint turn; /* who is read first, so that no client starves the others */
    GString *message;
} Server;

static void free_peer(gpointer data)
{
    Peer *peer = data;

    nt_socketcand_stream_free(peer->stream);
    g_free(peer);
}

static void say(Peer *peer, const char *message)
{
    g_string_append(peer->stream->output, message);
    nt_socketcand_stream_flush(peer->stream);
}

static void accept_peer(Server *self, gint64 now_us)
{
    if (g_socket_condition_check(self->listener, G_IO_IN) == 0)
        return;

    g_autoptr(GSocket) socket = g_socket_accept(self->listener, NULL, NULL);
    if (socket == NULL || self->peers->len == NT_SOCKETCAND_MAX_CLIENTS)
        return;

    Peer *peer = g_new0(Peer, 1);
    peer->stream = nt_socketcand_stream_new(socket);
    peer->deadline_us = now_us + HANDSHAKE_US;
    g_ptr_array_add(self->peers, peer);
    say(peer, "< hi >");
}

static void broadcast(Server *self, const NtFrame *frame, const Peer *sender)
{
    /* python-can 4.1 loses the character after the last whole message of a read, and with it the
     * next frame. A space between the messages gives it one to lose. */
    g_string_assign(self->message, " ");
    nt_socketcand_append_frame(self->message, frame);

    for (guint i = 0; i < self->peers->len; i++) {
        Peer *peer = self->peers->pdata[i];

        if (peer != sender && peer->is_raw)
            g_string_append_len(peer->stream->output, self->message->str, self->message->len);
    }
}

static void answer(Peer *peer, NtSocketcandVerb verb, gint64 now_us)
{
    if (verb == NT_SOCKETCAND_ECHO) {
        say(peer, "< echo >");
    } else if (verb == NT_SOCKETCAND_OPEN && !peer->is_open) {
        peer->is_open = TRUE;
        say(peer, "< ok >");
    } else if (verb == NT_SOCKETCAND_RAWMODE && peer->is_open) {
        peer->is_raw = TRUE;
        peer->deadline_us = now_us + HOLD_US;
        say(peer, "< ok >");
    } else {
        say(peer, "< error unknown command >");
    }
}

static gsize read_peer(Server *self, Peer *peer, NtFrame *frames, gsize capacity, gint64 now_us)
{
    NtSocketcandMessage message;
    gsize count = 0;

    nt_socketcand_stream_fill(peer->stream);
    while (count < capacity && nt_socketcand_stream_next(peer->stream, &message)) {
        if (peer->is_raw)
            peer->deadline_us = 0;
        if (message.verb == NT_SOCKETCAND_SEND && peer->is_open) {
            message.frame.time_us = now_us;
            frames[count++] = message.frame;
            broadcast(self, &message.frame, peer);
        } else {
            answer(peer, message.verb, now_us);
        }
    }
    /* What a client said before it left is still heard. */
    peer->has_left = count < capacity && peer->stream->is_broken;
    return count;
}

static gboolean is_held(const Peer *peer, gint64 now_us)
{
    return peer->is_raw && now_us < peer->deadline_us;
}

static void flush_peers(Server *self, gint64 now_us)
{
    for (guint i = self->peers->len; i-- > 0;) {
        Peer *peer = self->peers->pdata[i];

        if (!is_held(peer, now_us))
            nt_socketcand_stream_flush(peer->stream);
        if (peer->has_left || (!peer->is_raw && now_us >= peer->deadline_us) ||
            nt_socketcand_stream_backlog(peer->stream) > MAX_BACKLOG_BYTES)
            g_ptr_array_remove_index(self->peers, i);
    }
}

static gsize exchange(NtBus *bus, NtFrame *frames, gsize capacity)
{
    Server *self = (Server *)bus;
    gint64 now_us = nt_bus_now(bus);
    gsize count = 0;

    for (; count < capacity && nt_bus_peek_unsent(bus) != NULL; count++) {
        frames[count] = nt_frame_queue_pop(&bus->unsent);
        frames[count].time_us = now_us;
        broadcast(self, &frames[count], NULL);
    }

    accept_peer(self, now_us);
    self->turn++;
    for (guint i = 0; i < self->peers->len && count < capacity; i++) {
        Peer *peer = self->peers->pdata[(self->turn + i) % self->peers->len];
        count += read_peer(self, peer, frames + count, capacity - count, now_us);
    }
    flush_peers(self, now_us);
    return count;
}

static void prepare_wait(NtBus *bus, NtBusWait *wait)
{
    Server *self = (Server *)bus;
    gint64 now_us = nt_bus_now(bus);

    nt_bus_wait_for_fd(wait, g_socket_get_fd(self->listener), POLLIN);
    for (guint i = 0; i < self->peers->len; i++) {
        const Peer *peer = self->peers->pdata[i];
        gboolean held = is_held(peer, now_us);

        nt_socketcand_stream_prepare_wait(peer->stream, !held, wait);
        if (held || !peer->is_raw)
            nt_bus_wait_until(wait, peer->deadline_us);
    }
}

static void finalize(NtBus *bus)
{
    Server *self = (Server *)bus;

    g_ptr_array_unref(self->peers);
    g_object_unref(self->listener);
    g_string_free(self->message, TRUE);
}

static const NtBusKind server_kind = {
    .exchange = exchange,
    .prepare_wait = prepare_wait,
    .finalize = finalize,
};

static GSocket *listen_on_loopback(guint16 *port, GError **error)
{
    g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new_from_string("127.0.0.1", *port);
    g_autoptr(GSocket) socket =
        g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, error);
    if (socket == NULL)
        return NULL;

    g_socket_set_blocking(socket, FALSE);
    g_socket_set_listen_backlog(socket, NT_SOCKETCAND_MAX_CLIENTS);
    if (!g_socket_bind(socket, wanted, TRUE, error) || !g_socket_listen(socket, error))
        return NULL;

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(socket, error);
    if (bound == NULL)
        return NULL;
    *port = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return g_steal_pointer(&socket);
}

NtBus *nt_socketcand_server_open(guint16 port, GError **error)
{
    g_autoptr(GError) cause = NULL;
    GSocket *listener = listen_on_loopback(&port, &cause);
    if (listener == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_FAILED,
                    _("Port %u cannot be used. Choose another, or 0 for any free one. (%s)"), port,
                    cause->message);
        return NULL;
    }

    Server *self = g_new0(Server, 1);
    g_autofree char *url = g_strdup_printf(NT_SOCKETCAND_SCHEME "127.0.0.1:%u/can0", port);
    nt_bus_init(&self->bus, &server_kind, url);
    self->listener = listener;
    self->port = port;
    self->peers = g_ptr_array_new_with_free_func(free_peer);
    self->message = g_string_new(NULL);
    return &self->bus;
}

guint16 nt_socketcand_server_get_port(const NtBus *bus)
{
    g_return_val_if_fail(bus->kind == &server_kind, 0);
    return ((const Server *)bus)->port;
}

guint nt_socketcand_server_count_clients(const NtBus *bus)
{
    g_return_val_if_fail(bus->kind == &server_kind, 0);

    const GPtrArray *peers = ((const Server *)bus)->peers;
    guint count = 0;
    for (guint i = 0; i < peers->len; i++)
        count += ((const Peer *)peers->pdata[i])->is_raw ? 1 : 0;
    return count;
}
