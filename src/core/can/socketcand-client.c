#include "core/can/socketcand.h"

#include "core/base/error.h"
#include "core/can/interface.h"
#include "core/can/socketcand-stream.h"

#include <fcntl.h>
#include <gio/gnetworking.h>
#include <glib/gi18n-lib.h>

#define CONNECT_TIMEOUT_S 5
#define RECONNECT_US (500 * G_TIME_SPAN_MILLISECOND)

/* A silent server is asked for an echo, and given up if that stays away too. The first echo gets
 * longer, since it may be one that the server does not know. */
#define SILENCE_US G_TIME_SPAN_SECOND
#define ECHO_TIMEOUT_US (3 * G_TIME_SPAN_SECOND)
#define FIRST_ECHO_TIMEOUT_US (8 * G_TIME_SPAN_SECOND)

/* What a stalled server has been sent, it may carry out whenever it goes on. So it is sent nothing
 * more once its echo is this late. */
#define ECHO_LATE_US (500 * G_TIME_SPAN_MILLISECOND)

/* socketcand hangs up when its interface's queue of ten frames overflows, and does not tell its
 * bit rate. So frames to another machine are paced as for a slow bus, after a short burst. A
 * server on loopback is mostly the simulator, but may be a tunnel's end: there, only frames that
 * change the identifier are paced, which spares a scan and costs a transfer nothing. */
#define PACED_BURST_US (5 * G_TIME_SPAN_MILLISECOND)

/* How fast the server's clock may run slow (one part in this many), and how far a frame may
 * seem to lag before that clock counts as set back. */
#define DRIFT_RATIO 1000
#define MAX_LAG_US G_TIME_SPAN_SECOND

typedef enum {
    AWAITING_HI,
    AWAITING_OPEN,
    AWAITING_RAW_MODE,
    CONNECTED,
} Phase;

typedef enum {
    ECHO_UNTRIED,
    ECHO_ANSWERED,
    ECHO_IGNORED, /* asked on each connection, but its silence tells nothing */
} EchoHabit;

typedef struct {
    NtBus bus;
    char *interface;
    GSocketAddress *address;

    NtSocketcandStream *stream; /* NULL between connections */
    Phase phase;
    gint64 deadline_us;   /* of reconnecting, the handshake, the silence or the echo */
    gint64 echo_asked_us; /* NT_NEVER unless one is awaited */
    EchoHabit echo_habit;

    gint64 wire_free_us; /* when the paced frames will have left the server */
    guint32 latest_id;
    gint64 stall_us;

    gint64 clock_offset_us; /* bus clock minus server clock */
    gint64 latest_server_us;
    gint64 latest_frame_us;
} Client;

static void start_connection(Client *self, GSocket *socket)
{
    self->stream = nt_socketcand_stream_new(socket);
    self->phase = AWAITING_HI;
    self->deadline_us = nt_bus_now(&self->bus) + CONNECT_TIMEOUT_S * G_TIME_SPAN_SECOND;
    self->echo_asked_us = NT_NEVER;
    self->stall_us = NT_NEVER;
    self->latest_server_us = NT_NEVER;
    g_socket_set_keepalive(socket, TRUE);
}

static void hang_up(Client *self)
{
    if (self->stream != NULL) {
        /* A reset, so that the kernel does not go on delivering old commands. */
        struct linger at_once = {.l_onoff = TRUE};
        setsockopt(g_socket_get_fd(self->stream->socket), SOL_SOCKET, SO_LINGER, &at_once,
                   sizeof at_once);
    }
    g_clear_pointer(&self->stream, nt_socketcand_stream_free);
    self->deadline_us = nt_bus_now(&self->bus) + RECONNECT_US;
    self->bus.status.unacknowledged = FALSE;
    nt_bus_set_state(&self->bus, NT_BUS_GONE);
}

static void reconnect(Client *self)
{
    g_autoptr(GSocket) socket = g_socket_new(g_socket_address_get_family(self->address),
                                             G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
    if (socket == NULL) {
        hang_up(self);
        return;
    }
    /* Whether it worked shows at the first read. */
    g_socket_set_blocking(socket, FALSE);
    g_socket_connect(socket, self->address, NULL, NULL);
    start_connection(self, socket);
}

/* Returns FALSE once the handshake has failed. */
static gboolean shake_hands(Client *self)
{
    NtSocketcandStream *stream = self->stream;
    NtSocketcandMessage message;

    nt_socketcand_stream_fill(stream);
    while (self->phase != CONNECTED && nt_socketcand_stream_next(stream, &message)) {
        /* On a busy bus, frames can overtake the last answer. */
        if (message.verb == NT_SOCKETCAND_FRAME && self->phase != AWAITING_HI)
            continue;
        if (message.verb != (self->phase == AWAITING_HI ? NT_SOCKETCAND_HI : NT_SOCKETCAND_OK))
            return FALSE;

        self->phase++;
        if (self->phase == AWAITING_OPEN)
            g_string_append_printf(stream->output, "< open %s >", self->interface);
        else if (self->phase == AWAITING_RAW_MODE)
            g_string_append(stream->output, "< rawmode >");
    }
    nt_socketcand_stream_flush(stream);

    gint64 now_us = nt_bus_now(&self->bus);
    if (self->phase != CONNECTED)
        return !stream->is_broken && now_us < self->deadline_us;

    self->deadline_us = now_us + SILENCE_US;
    self->latest_frame_us = now_us;
    nt_bus_set_state(&self->bus, NT_BUS_ACTIVE);
    return TRUE;
}

/* Keeps the spacing that the server measured. The frame that came quickest gives the best guess
 * of the difference between the clocks. */
static void convert_times(Client *self, NtFrame *frames, gsize count, gboolean caught_up)
{
    gint64 now_us = nt_bus_now(&self->bus);
    gint64 server_us = frames[count - 1].time_us;
    gint64 offset_us = now_us - server_us;
    gboolean set_back = server_us <= self->latest_server_us ||
                        (caught_up && offset_us - self->clock_offset_us > MAX_LAG_US);

    if (!set_back) {
        gint64 drift_us = (server_us - self->latest_server_us) / DRIFT_RATIO;
        offset_us = MIN(offset_us, self->clock_offset_us + drift_us);
    }
    self->clock_offset_us = offset_us;
    self->latest_server_us = server_us;

    for (gsize i = 0; i < count; i++) {
        self->latest_frame_us = CLAMP(frames[i].time_us + offset_us, self->latest_frame_us, now_us);
        frames[i].time_us = self->latest_frame_us;
    }
}

/* The first echo is asked for even on a busy bus, to know what a later silence means. */
static void note_life(Client *self)
{
    if (self->echo_habit == ECHO_ANSWERED) {
        self->echo_asked_us = NT_NEVER;
        self->deadline_us = nt_bus_now(&self->bus) + SILENCE_US;
    } else if (self->echo_habit == ECHO_UNTRIED && self->echo_asked_us != NT_NEVER) {
        self->deadline_us = nt_bus_now(&self->bus) + FIRST_ECHO_TIMEOUT_US;
    }
}

static gsize read_frames(Client *self, NtFrame *frames, gsize capacity)
{
    NtSocketcandMessage message;
    gboolean heard = nt_socketcand_stream_fill(self->stream);
    gsize count = 0;

    while (count < capacity && nt_socketcand_stream_next(self->stream, &message)) {
        heard = TRUE;
        if (message.verb == NT_SOCKETCAND_FRAME)
            frames[count++] = message.frame;
        else if (message.verb == NT_SOCKETCAND_ECHO || message.verb == NT_SOCKETCAND_REFUSAL)
            self->echo_habit = ECHO_ANSWERED;
        else if (message.verb == NT_SOCKETCAND_UNKNOWN)
            self->bus.status.dropped++;
    }
    if (count > 0)
        convert_times(self, frames, count, count < capacity && self->stream->is_drained);
    if (heard)
        note_life(self);
    return count;
}

static gint64 next_send_time(const Client *self)
{
    if (self->echo_habit == ECHO_ANSWERED &&
        nt_bus_now(&self->bus) - ECHO_LATE_US > self->echo_asked_us)
        return NT_NEVER;
    return self->wire_free_us - PACED_BURST_US;
}

/* The server confirms nothing, so a frame counts as sent when it is handed to the network. */
static gsize write_frames(Client *self, NtFrame *echoes, gsize capacity)
{
    gint64 now_us = nt_bus_now(&self->bus);
    gsize count = 0;

    nt_socketcand_stream_flush(self->stream);
    if (nt_socketcand_stream_backlog(self->stream) > 0) {
        self->stall_us = MIN(self->stall_us, now_us + NT_BUS_STALL_US);
        self->bus.status.unacknowledged = now_us >= self->stall_us;
        return 0;
    }
    self->stall_us = NT_NEVER;
    self->bus.status.unacknowledged = FALSE;

    while (count < capacity && nt_bus_peek_unsent(&self->bus) && now_us >= next_send_time(self)) {
        NtFrame *frame = &echoes[count++];

        *frame = nt_frame_queue_pop(&self->bus.unsent);
        frame->time_us = now_us;
        nt_socketcand_append_send(self->stream->output, frame);
        self->latest_frame_us = now_us;
        if (self->bus.real_bit_rate != 0 || frame->id != self->latest_id)
            self->wire_free_us = MAX(self->wire_free_us, now_us) +
                                 nt_bus_wire_time_us(frame, NT_BUS_ASSUMED_BIT_RATE);
        self->latest_id = frame->id;
    }
    nt_socketcand_stream_flush(self->stream);
    return count;
}

static gboolean check_pulse(Client *self, gint64 now_us)
{
    if (now_us < self->deadline_us)
        return TRUE;
    if (self->echo_asked_us != NT_NEVER) {
        if (self->echo_habit == ECHO_UNTRIED)
            self->echo_habit = ECHO_IGNORED;
        return FALSE;
    }

    g_string_append(self->stream->output, "< echo >");
    nt_socketcand_stream_flush(self->stream);
    self->echo_asked_us = now_us;
    if (self->echo_habit == ECHO_IGNORED)
        self->deadline_us = NT_NEVER;
    else
        self->deadline_us =
            now_us + (self->echo_habit == ECHO_ANSWERED ? ECHO_TIMEOUT_US : FIRST_ECHO_TIMEOUT_US);
    return TRUE;
}

static gsize exchange(NtBus *bus, NtFrame *frames, gsize capacity)
{
    Client *self = (Client *)bus;
    gint64 now_us = nt_bus_now(bus);

    if (self->stream == NULL) {
        if (now_us >= self->deadline_us)
            reconnect(self);
        return 0;
    }
    if (self->phase != CONNECTED) {
        if (!shake_hands(self))
            hang_up(self);
        return 0;
    }

    /* Half the room is kept for echoes, so that a flood cannot stop us from sending. */
    gsize room = capacity - MIN(bus->unsent.length, capacity / 2);
    gsize count = read_frames(self, frames, room);
    if (self->stream->is_broken ? count < room : !check_pulse(self, now_us))
        hang_up(self);
    else if (!self->stream->is_broken)
        count += write_frames(self, frames + count, capacity - count);
    return count;
}

static void prepare_wait(NtBus *bus, NtBusWait *wait)
{
    Client *self = (Client *)bus;

    nt_bus_wait_until(wait, self->deadline_us);
    if (self->stream == NULL)
        return;

    nt_socketcand_stream_prepare_wait(self->stream, TRUE, wait);
    if (!bus->status.unacknowledged)
        nt_bus_wait_until(wait, self->stall_us);
    if (nt_bus_peek_unsent(bus) != NULL && nt_socketcand_stream_backlog(self->stream) == 0)
        nt_bus_wait_until(wait, next_send_time(self));
}

static void finalize(NtBus *bus)
{
    Client *self = (Client *)bus;

    g_clear_pointer(&self->stream, nt_socketcand_stream_free);
    g_clear_object(&self->address);
    g_free(self->interface);
}

static const NtBusKind client_kind = {
    .exchange = exchange,
    .prepare_wait = prepare_wait,
    .finalize = finalize,
};

static gboolean is_interface_name(const char *name)
{
    for (const char *at = name; *at != '\0'; at++) {
        if (!g_ascii_isgraph(*at) || strchr("<>/", *at) != NULL)
            return FALSE;
    }
    return *name != '\0' && strlen(name) <= NT_INTERFACE_NAME_SIZE;
}

static GSocketConnectable *parse_url(const char *url, char **interface, GError **error)
{
    g_autoptr(GUri) uri = g_uri_parse(url, G_URI_FLAGS_NONE, NULL);
    const char *host = uri != NULL ? g_uri_get_host(uri) : NULL;

    if (host == NULL || *host == '\0' || !g_str_equal(g_uri_get_scheme(uri), "socketcand") ||
        g_uri_get_port(uri) == 0 || g_uri_get_userinfo(uri) != NULL ||
        g_uri_get_query(uri) != NULL || g_uri_get_fragment(uri) != NULL ||
        *g_uri_get_path(uri) != '/' || !is_interface_name(g_uri_get_path(uri) + 1)) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a bus: write an interface such as can0, or "
                      "socketcand://HOST[:PORT]/INTERFACE"),
                    url);
        return NULL;
    }

    int port = g_uri_get_port(uri);
    *interface = g_strdup(g_uri_get_path(uri) + 1);
    return g_network_address_new(host, port > 0 ? port : NT_SOCKETCAND_PORT);
}

static gboolean connect_first(Client *self, GSocketConnectable *server, GCancellable *cancellable,
                              GError **error)
{
    g_autoptr(GSocketClient) connector = g_socket_client_new();
    g_autoptr(GError) cause = NULL;

    g_socket_client_set_enable_proxy(connector, FALSE);
    g_socket_client_set_timeout(connector, CONNECT_TIMEOUT_S);
    g_autoptr(GSocketConnection) connection =
        g_socket_client_connect(connector, server, cancellable, &cause);
    if (connection != NULL)
        self->address = g_socket_connection_get_remote_address(connection, &cause);
    if (self->address == NULL) {
        if (!g_cancellable_set_error_if_cancelled(cancellable, error))
            g_set_error(error, NT_ERROR, NT_ERROR_LINK,
                        _("%s cannot be reached. Check that socketcand runs there. (%s)"),
                        self->bus.name, cause->message);
        return FALSE;
    }

    /* The connection closes its own socket when it goes. */
    int fd = g_socket_get_fd(g_socket_connection_get_socket(connection));
    g_autoptr(GSocket) socket = g_socket_new_from_fd(fcntl(fd, F_DUPFD_CLOEXEC, 0), error);
    if (socket == NULL)
        return FALSE;

    GInetAddress *host = g_inet_socket_address_get_address(G_INET_SOCKET_ADDRESS(self->address));
    self->bus.real_bit_rate = g_inet_address_get_is_loopback(host) ? 0 : NT_BUS_ASSUMED_BIT_RATE;
    start_connection(self, socket);
    return TRUE;
}

static gboolean finish_handshake(Client *self, GCancellable *cancellable, GError **error)
{
    while (shake_hands(self)) {
        if (self->phase == CONNECTED)
            return TRUE;

        gint64 left_us = MAX(self->deadline_us - nt_bus_now(&self->bus), 0);
        g_socket_condition_timed_wait(self->stream->socket, G_IO_IN, left_us, cancellable, NULL);
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
    }

    if (self->phase == AWAITING_HI)
        g_set_error(error, NT_ERROR, NT_ERROR_PROTOCOL,
                    _("%s does not answer as a socketcand server. Check the port."),
                    self->bus.name);
    else
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("The server at %s does not open “%s”. Check that socketcand was started "
                      "with that interface, and that it is up."),
                    self->bus.name, self->interface);
    return FALSE;
}

NtBus *nt_socketcand_client_open(const char *url, GCancellable *cancellable, GError **error)
{
    Client *self = g_new0(Client, 1);
    g_autoptr(NtBus) bus = &self->bus;

    nt_bus_init(bus, &client_kind, url);
    g_autoptr(GSocketConnectable) server = parse_url(url, &self->interface, error);
    if (server == NULL || !connect_first(self, server, cancellable, error) ||
        !finish_handshake(self, cancellable, error))
        return NULL;
    return g_steal_pointer(&bus);
}
