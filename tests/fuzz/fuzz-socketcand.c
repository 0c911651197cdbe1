/* A socketcand stream, over loopback: into the server if it starts with "< open", as a client's
 * does, and otherwise into the client. */
#include "core/can/socketcand-message.h"
#include "core/can/socketcand.h"
#include "fuzz/fuzz.h"

#include <gio/gnetworking.h>

#define CLIENT_START "< open"
#define BATCH 4

typedef struct {
    GSocket *socket;
    const guint8 *data;
    gsize size;
} Peer;

static GSocket *socket_new(void)
{
    return g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, NULL);
}

static void say_all(GSocket *socket, const guint8 *data, gsize size)
{
    send(g_socket_get_fd(socket), data, size, MSG_NOSIGNAL);
    g_socket_shutdown(socket, FALSE, TRUE, NULL);
}

/* Closing then resets the connection, so that ports are not used up. */
static void prepare_reset(GSocket *socket)
{
    struct linger at_once = {.l_onoff = TRUE};

    setsockopt(g_socket_get_fd(socket), SOL_SOCKET, SO_LINGER, &at_once, sizeof at_once);
}

static gsize receive(NtBus *bus)
{
    NtFrame frames[BATCH];
    gsize count = nt_bus_receive(bus, frames, BATCH, 0);

    for (gsize i = 0; i < count; i++)
        nt_fuzz_check_frame(&frames[i]);
    return count;
}

static gpointer answer(gpointer data)
{
    const Peer *peer = data;
    GSocket *socket = g_socket_accept(peer->socket, NULL, NULL);

    prepare_reset(socket);
    say_all(socket, peer->data, peer->size);
    return socket;
}

static void feed_client(const guint8 *data, gsize size)
{
    g_autoptr(GSocket) listener = socket_new();
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_assert_true(g_socket_bind(listener, any_port, TRUE, NULL) && g_socket_listen(listener, NULL));
    g_autoptr(GSocketAddress) address = g_socket_get_local_address(listener, NULL);
    g_autofree char *url =
        g_strdup_printf("socketcand://127.0.0.1:%u/can0",
                        g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(address)));

    Peer peer = {listener, data, size};
    GThread *thread = g_thread_new("peer", answer, &peer);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtBus) bus = nt_socketcand_client_open(url, NULL, &error);
    GSocket *socket = g_thread_join(thread);

    nt_fuzz_check_error(error);
    while (bus != NULL && nt_bus_get_status(bus).state != NT_BUS_GONE)
        receive(bus);
    g_object_unref(socket);
}

static void feed_server(const guint8 *data, gsize size)
{
    g_autoptr(NtBus) bus = nt_socketcand_server_open(0, NULL);
    g_autoptr(GSocket) socket = socket_new();
    g_autoptr(GSocketAddress) address =
        g_inet_socket_address_new_from_string("127.0.0.1", nt_socketcand_server_get_port(bus));

    g_assert_true(g_socket_connect(socket, address, NULL, NULL));
    prepare_reset(socket);
    say_all(socket, data, size);
    for (gsize n_idle = 0; n_idle < BATCH;)
        n_idle += receive(bus) == 0;
}

/* The buffer has the input's exact size here, so reading past its end is seen. */
static void read_messages(const char *cursor, const char *end)
{
    NtSocketcandMessage message;

    while (nt_socketcand_message_read(&cursor, end, &message)) {
        if (message.verb == NT_SOCKETCAND_FRAME || message.verb == NT_SOCKETCAND_SEND)
            nt_fuzz_check_frame(&message.frame);
    }
    g_assert_cmpint(end - cursor, <, NT_SOCKETCAND_MAX_MESSAGE);
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    read_messages((const char *)data, (const char *)data + size);
    if (size >= strlen(CLIENT_START) && memcmp(data, CLIENT_START, strlen(CLIENT_START)) == 0)
        feed_server(data, size);
    else
        feed_client(data, size);
    return 0;
}
