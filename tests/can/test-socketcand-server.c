#include "can/bus-helpers.h"
#include "core/can/socketcand.h"

static NtBus *open_server(void)
{
    g_autoptr(GError) error = NULL;
    NtBus *server = nt_socketcand_server_open(0, &error);

    nt_assert_no_error(error);
    return server;
}

static gpointer open_client(gpointer name)
{
    return nt_test_bus_open(name);
}

static NtBus *add_client(NtBus *server)
{
    guint before = nt_socketcand_server_count_clients(server);
    GThread *thread = g_thread_new("client", open_client, (gpointer)nt_bus_get_name(server));

    while (nt_socketcand_server_count_clients(server) == before)
        nt_test_bus_idle(server);
    return g_thread_join(thread);
}

/* The server has to run for the client to hear anything. */
static NtFrame next_from(NtBus *server, NtBus *client)
{
    NtFrame frame;

    while (nt_bus_receive(client, &frame, 1, 0) == 0)
        nt_test_bus_idle(server);
    return frame;
}

NT_TEST(clients_hear_the_server_and_each_other_but_not_themselves)
{
    g_autoptr(NtBus) server = open_server();
    g_autoptr(NtBus) first = add_client(server);
    g_autoptr(NtBus) second = add_client(server);

    nt_test_bus_send(first, 0x601, 7);
    ck_assert_uint_eq(nt_test_bus_next(first).flags, NT_FRAME_SENT);
    NtFrame heard = nt_test_bus_next(server);
    ck_assert_uint_eq(heard.flags, 0);
    ck_assert_uint_eq(nt_test_bus_frame_number(&heard), 7);

    nt_test_bus_send(server, 0x581, 8);
    ck_assert_uint_eq(nt_test_bus_next(server).flags, NT_FRAME_SENT);
    ck_assert_uint_eq(next_from(server, first).id, 0x581);
    ck_assert_uint_eq(next_from(server, second).id, 0x601);
    ck_assert_uint_eq(next_from(server, second).id, 0x581);
}

NT_TEST(what_a_client_sent_before_leaving_is_heard)
{
    g_autoptr(NtBus) server = open_server();
    NtBus *client = add_client(server);

    for (guint i = 0; i < 100; i++) {
        nt_test_bus_send(client, 0, i);
        nt_test_bus_next(client);
    }
    nt_bus_free(client);
    for (guint i = 0; i < 100; i++) {
        NtFrame frame = nt_test_bus_next(server);
        ck_assert_uint_eq(nt_test_bus_frame_number(&frame), i);
    }
    while (nt_socketcand_server_count_clients(server) > 0)
        nt_test_bus_idle(server);
}

NT_TEST(a_client_that_stops_reading_is_dropped_and_holds_nobody_up)
{
    g_autoptr(NtBus) server = open_server();
    g_autoptr(NtBus) stalled = add_client(server);
    g_autoptr(NtBus) reader = add_client(server);
    NtFrame frames[1000];
    guint sent = 0;
    guint heard = 0;

    while (nt_socketcand_server_count_clients(server) == 2) {
        for (gsize i = 0; i < G_N_ELEMENTS(frames); i++)
            nt_test_bus_send(server, 0x181, sent++);
        while (heard < sent) {
            nt_bus_receive(server, frames, G_N_ELEMENTS(frames), 0);
            gsize count = nt_bus_receive(reader, frames, G_N_ELEMENTS(frames), 0);
            for (gsize i = 0; i < count; i++) {
                if (nt_test_bus_frame_number(&frames[i]) != heard++)
                    ck_abort_msg("frame %u is missing", heard - 1);
            }
        }
    }
    /* Two seconds at 90,000 frames a second are not yet too much. */
    ck_assert_uint_gt(sent, 180000);
    while (nt_bus_get_status(stalled).state != NT_BUS_GONE)
        nt_bus_receive(stalled, frames, G_N_ELEMENTS(frames), NT_NEVER);
}

NT_TEST(the_server_listens_on_loopback_only)
{
    g_autoptr(NtBus) server = open_server();
    g_autofree char *table = NULL;
    g_autofree char *row = g_strdup_printf(": %08X:%04X 00000000:0000 0A", g_htonl(0x7F000001),
                                           nt_socketcand_server_get_port(server));

    ck_assert(g_file_get_contents("/proc/net/tcp", &table, NULL, NULL));
    nt_assert_contains(table, row);
}

NT_TEST(a_port_in_use_is_refused)
{
    g_autoptr(NtBus) server = open_server();
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_socketcand_server_open(nt_socketcand_server_get_port(server), &error));
    nt_assert_contains(error->message, "Choose another");
}

static const char *python_can_obstacle(void)
{
    int status = 0;
    gboolean ran =
        g_spawn_command_line_sync("/usr/bin/python3 -c 'import can'", NULL, NULL, &status, NULL);

    return ran && status == 0 ? NULL : "python3-can is not installed";
}

NT_TEST_FULL(python_can_joins_a_busy_bus_and_loses_no_frame, 1, python_can_obstacle)
{
    g_autoptr(NtBus) server = open_server();
    g_autofree char *port = g_strdup_printf("%u", nt_socketcand_server_get_port(server));
    g_autoptr(GSubprocess) python =
        g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, "/usr/bin/python3",
                         nt_test_source_path("tests/can/python-can-peer.py"), port, "3000", NULL);
    NtFrame frames[2];

    /* Frames are waiting at the very moment that the handshake ends. */
    do {
        nt_test_bus_send(server, 0x701, 0);
        nt_test_bus_next(server);
    } while (nt_bus_receive(server, &frames[0], 1, nt_bus_now(server) + 200) == 0);
    frames[1] = nt_test_bus_next(server);
    ck_assert(frames[0].id == 0x80 && frames[0].length == 0);
    ck_assert(frames[1].id == 0x1ABCDEF && frames[1].flags == NT_FRAME_EXTENDED);
    ck_assert_mem_eq(frames[1].data, "\x01\xF0", 2);

    for (guint i = 0; i < 3000; i++)
        nt_test_bus_send(server, 0x181, i);
    while (nt_socketcand_server_count_clients(server) > 0)
        nt_bus_receive(server, frames, 2, nt_bus_now(server) + 5 * G_TIME_SPAN_MILLISECOND);
    ck_assert(g_subprocess_wait_check(python, NULL, NULL));
}
