/* The test itself plays the server, word for word. */
#include "can/bus-helpers.h"
#include "core/base/error.h"

typedef struct {
    GSocket *listener;
    GSocket *peer;
    char *url;
    const char *greeting;
    const char *open_answer;
} Server;

static void say(Server *server, const char *text)
{
    ck_assert_int_eq(g_socket_send(server->peer, text, strlen(text), NULL, NULL), strlen(text));
}

static char *hear(Server *server)
{
    GString *text = g_string_new(NULL);
    char c = 0;

    while (c != '>' && g_socket_receive(server->peer, &c, 1, NULL, NULL) == 1)
        g_string_append_c(text, c);
    return g_string_free(text, FALSE);
}

/* The client may ask for an echo at any time, which this server ignores. */
static void expect(Server *server, const char *expected)
{
    g_autofree char *text = hear(server);

    if (g_str_equal(text, "< echo >") && !g_str_equal(text, expected))
        expect(server, expected);
    else
        ck_assert_str_eq(text, expected);
}

static gpointer greet(gpointer data)
{
    Server *server = data;

    server->peer = g_socket_accept(server->listener, NULL, NULL);
    say(server, server->greeting != NULL ? server->greeting : "< hi >");
    if (server->greeting != NULL)
        return NULL;
    expect(server, "< open can3 >");
    say(server, server->open_answer != NULL ? server->open_answer : "< ok >");
    if (server->open_answer != NULL)
        return NULL;
    expect(server, "< rawmode >");
    say(server, "< ok >");
    return NULL;
}

static void bind_server(Server *server)
{
    g_autoptr(GSocketAddress) any_port = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    server->listener = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    ck_assert(g_socket_bind(server->listener, any_port, TRUE, NULL));
    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(server->listener, NULL);
    server->url = g_strdup_printf("socketcand://127.0.0.1:%u/can3",
                                  g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
}

static NtBus *connect_to(Server *server, GError **error)
{
    bind_server(server);
    ck_assert(g_socket_listen(server->listener, NULL));

    GThread *thread = g_thread_new("server", greet, server);
    NtBus *bus = nt_bus_open(server->url, NULL, error);
    g_thread_join(thread);
    /* cppcheck-suppress memleak ; joining frees the thread */
    return bus;
}

static void server_clear(Server *server)
{
    g_clear_object(&server->listener);
    g_clear_object(&server->peer);
    g_free(server->url);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Server, server_clear)

NT_TEST(a_sent_frame_reaches_the_server_and_comes_back)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);

    ck_assert(nt_bus_send(bus, &(NtFrame){.id = 0x601, .length = 2, .data = {0x40, 1}}, NULL));
    ck_assert_uint_eq(nt_test_bus_next(bus).flags, NT_FRAME_SENT);
    expect(&server, "< send 601 2 40 01 >");
}

NT_TEST(a_message_ends_at_its_bracket_and_not_with_a_read)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);

    for (const char *at = "< frame 701 1.000000 05 "; *at != '\0'; at++) {
        say(&server, (char[]){*at, '\0'});
        nt_test_bus_idle(bus);
    }
    say(&server, ">< frame 702 1.000001 7F >< fra");
    ck_assert_uint_eq(nt_test_bus_next(bus).data[0], 0x05);
    ck_assert_uint_eq(nt_test_bus_next(bus).data[0], 0x7F);
}

NT_TEST(frames_keep_the_servers_spacing_on_our_clock)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);
    gint64 start_us = nt_bus_now(bus);
    NtFrame frames[4];

    while (nt_bus_now(bus) < start_us + 3000)
        nt_test_bus_idle(bus);
    say(&server, "< frame 181 23.000000  >< frame 181 23.000700  >< frame 181 23.002000  >");
    ck_assert_uint_eq(nt_bus_receive(bus, frames, 4, NT_NEVER), 3);
    ck_assert_int_ge(frames[0].time_us, start_us);
    ck_assert_int_eq(frames[1].time_us - frames[0].time_us, 700);
    ck_assert_int_eq(frames[2].time_us - frames[0].time_us, 2000);

    /* The server's clock is set back, then far ahead. */
    const char *const steps[] = {"< frame 181 1.000000  >", "< frame 181 999999999999.000000  >"};
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        gint64 before_us = nt_bus_now(bus);
        say(&server, steps[i]);
        NtFrame frame = nt_test_bus_next(bus);
        ck_assert(frame.time_us >= before_us && frame.time_us <= nt_bus_now(bus));
    }
}

NT_TEST(a_garbled_message_counts_as_a_lost_frame)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);

    say(&server, "< frame 1?1 1.0 00 >< error unknown command >< frame 182 1.0 00 >");
    ck_assert_uint_eq(nt_test_bus_next(bus).id, 0x182);
    ck_assert_uint_eq(nt_bus_get_status(bus).dropped, 1);
}

NT_TEST(remote_frames_are_refused)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);
    g_autoptr(GError) error = NULL;

    ck_assert(!nt_bus_send(bus, &(NtFrame){.id = 0x701, .flags = NT_FRAME_REMOTE}, &error));
    nt_assert_contains(error->message, "remote frames");
}

NT_TEST(a_server_that_returns_gets_no_old_commands)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);
    g_autoptr(GError) error = NULL;

    say(&server, "< frame 701 1.0 05 >");
    g_clear_object(&server.peer);
    ck_assert_uint_eq(nt_test_bus_next(bus).id, 0x701);
    nt_test_bus_send(bus, 0x111, 0);
    nt_test_bus_await_state(bus, NT_BUS_GONE);
    ck_assert(!nt_bus_send(bus, &(NtFrame){0}, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_LINK));

    GThread *thread = g_thread_new("server", greet, &server);
    nt_test_bus_await_state(bus, NT_BUS_ACTIVE);
    g_thread_join(thread);
    nt_test_bus_send(bus, 0x222, 0);
    ck_assert_uint_eq(nt_test_bus_next(bus).id, 0x222);
    expect(&server, "< send 222 4 00 00 00 00 >");
}

NT_TEST(a_server_that_stops_answering_is_given_up)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);

    while (g_socket_get_available_bytes(server.peer) == 0)
        nt_test_bus_idle(bus);
    expect(&server, "< echo >");
    say(&server, "< echo >");
    nt_test_bus_await_state(bus, NT_BUS_GONE);
    expect(&server, "< echo >");
}

NT_TEST(a_server_that_stalls_before_its_first_echo_is_given_up_too)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);

    nt_test_bus_await_state(bus, NT_BUS_GONE);
    expect(&server, "< echo >");
}

static void await_echo(Server *server, NtBus *bus)
{
    while (g_socket_get_available_bytes(server->peer) == 0)
        nt_test_bus_idle(bus);
    expect(server, "< echo >");
}

NT_TEST(a_server_whose_echo_is_late_is_sent_nothing_that_it_could_carry_out_later)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);

    await_echo(&server, bus);
    /* That is an answer too. */
    say(&server, "< error unknown command >");
    await_echo(&server, bus);
    g_usleep(600 * G_TIME_SPAN_MILLISECOND);
    nt_test_bus_send(bus, 0x111, 0);

    nt_test_bus_await_state(bus, NT_BUS_GONE);
    g_autofree char *rest = hear(&server);
    ck_assert_str_eq(rest, "");
}

NT_TEST(a_scan_through_a_tunnel_stays_within_the_servers_queue_of_ten_frames)
{
    /* 55 bits and 10 for each of four bytes, at 125 kbit/s. */
    const gint64 frame_us = 760;
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);
    gint64 start_us = nt_bus_now(bus);

    for (guint32 id = 0x601; id <= 0x67F; id++)
        nt_test_bus_send(bus, id, 0);
    for (gint64 n_sent = 1; n_sent <= 127; n_sent++)
        ck_assert_int_le(n_sent - (nt_test_bus_next(bus).time_us - start_us) / frame_us, 10);
}

NT_TEST(a_server_that_reads_nothing_leaves_frames_unacknowledged)
{
    g_auto(Server) server = {0};
    g_autoptr(NtBus) bus = connect_to(&server, NULL);
    NtFrame frames[512];

    while (!nt_bus_get_status(bus).unacknowledged) {
        while (nt_bus_send(bus, &(NtFrame){.length = 8}, NULL))
            continue;
        nt_bus_receive(bus, frames, G_N_ELEMENTS(frames), NT_NEVER);
    }
    ck_assert_int_eq(nt_bus_get_status(bus).state, NT_BUS_ACTIVE);
}

static const struct {
    Server server;
    const char *cause;
} refusals[] = {
    {{.greeting = "<html>"}, "does not answer as a socketcand server"},
    {{.greeting = "SSH-2.0-OpenSSH\r\n"}, "does not answer as a socketcand server"},
    {{.open_answer = "< error could not open bus >"}, "does not open “can3”"},
};

NT_TEST_EACH(a_failed_handshake_names_its_cause, refusals)
{
    g_auto(Server) server = refusals[_i].server;
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(connect_to(&server, &error));
    nt_assert_contains(error->message, refusals[_i].cause);
}

NT_TEST(opening_fails_where_nothing_listens_and_can_be_cancelled)
{
    g_auto(Server) server = {0};
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) refused = NULL;
    g_autoptr(GError) cancelled = NULL;

    bind_server(&server);
    ck_assert_ptr_null(nt_bus_open(server.url, cancellable, &refused));
    ck_assert(g_error_matches(refused, NT_ERROR, NT_ERROR_LINK));

    g_cancellable_cancel(cancellable);
    ck_assert_ptr_null(nt_bus_open(server.url, cancellable, &cancelled));
    ck_assert(g_error_matches(cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED));
}
