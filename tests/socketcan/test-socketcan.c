/* Frames in and out of a healthy interface. */
#include "core/can/socketcand.h"
#include "socketcan/kernel.h"

#include <sys/time.h>

WIRE_TEST(a_burst_arrives_whole_and_in_order)
{
    g_autoptr(NtBus) sender = nt_test_bus_open(near);
    g_autoptr(NtBus) receiver = nt_test_bus_open(far);

    if (g_str_equal(near, "can0"))
        assert_link_shows(near, "qlen 10\n");
    for (guint i = 0; i < 500; i++)
        nt_test_bus_send(sender, 0x7FF - i, i);
    for (guint i = 0; i < 500; i++) {
        NtFrame echo = nt_test_bus_next(sender);
        NtFrame frame = nt_test_bus_next(receiver);

        ck_assert_uint_eq(echo.flags, NT_FRAME_SENT);
        ck_assert_uint_eq(nt_test_bus_frame_number(&echo), i);
        ck_assert_uint_eq(frame.flags, 0);
        ck_assert_uint_eq(frame.id, 0x7FF - i);
    }
}

VCAN_TEST(every_kind_of_frame_from_cansend_is_flagged)
{
    g_autoptr(NtBus) bus = nt_test_bus_open("vcan0");
    const struct {
        const char *text;
        NtFrame frame;
    } kinds[] = {
        {"181#D109", {0, 0x181, 0, 2, {0xD1, 0x09}}},
        {"00000181#01", {0, 0x181, NT_FRAME_EXTENDED, 1, {1}}},
        {"701#R1", {0, 0x701, NT_FRAME_REMOTE, 1, {0}}},
        {"181##10102030405060708090A0B0C", {0, 0x181, NT_FRAME_FD, 8, {1, 2, 3, 4, 5, 6, 7, 8}}},
        {"20000004#0020000000000000", {0, 0x004, NT_FRAME_ERROR, 8, {0, 0x20}}},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        must_run("cansend vcan0 %s", kinds[i].text);
        NtFrame frame = nt_test_bus_next(bus);

        ck_assert_uint_eq(frame.id, kinds[i].frame.id);
        ck_assert_uint_eq(frame.flags, kinds[i].frame.flags);
        ck_assert_uint_eq(frame.length, kinds[i].frame.length);
        ck_assert_mem_eq(frame.data, kinds[i].frame.data, sizeof frame.data);
    }
}

/* Not on the controllers: QEMU's garble all that follows a remote frame with a length. */
VCAN_TEST(remote_and_extended_frames_are_sent)
{
    g_autoptr(NtBus) sender = nt_test_bus_open("vcan0");
    g_autoptr(NtBus) receiver = nt_test_bus_open("vcan0");
    const NtFrame frames[] = {
        {.id = 0x701, .flags = NT_FRAME_REMOTE, .length = 1},
        {.id = 0x1FFFFFFF, .flags = NT_FRAME_EXTENDED, .length = 8},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(frames); i++) {
        ck_assert(nt_bus_send(sender, &frames[i], NULL));
        nt_test_bus_next(sender);
        NtFrame frame = nt_test_bus_next(receiver);
        ck_assert_uint_eq(frame.id, frames[i].id);
        ck_assert_uint_eq(frame.flags, frames[i].flags);
    }
}

static void assert_stamped_on_arrival(NtBus *bus)
{
    gint64 before_us = nt_bus_now(bus);
    must_run("cansend vcan0 181#");
    gint64 after_us = nt_bus_now(bus);

    must_run("ip link show vcan0");
    NtFrame frame = nt_test_bus_next(bus);
    ck_assert_int_gt(frame.time_us, before_us);
    ck_assert_int_lt(frame.time_us, after_us);
}

VCAN_TEST(a_frame_has_the_time_it_arrived_and_not_the_time_it_was_read)
{
    g_autoptr(NtBus) bus = nt_test_bus_open("vcan0");
    assert_stamped_on_arrival(bus);
}

static void step_wall_clock(time_t seconds)
{
    struct timeval now;

    gettimeofday(&now, NULL);
    now.tv_sec += seconds;
    ck_assert_int_eq(settimeofday(&now, NULL), 0);
}

VM_TEST(setting_the_wall_clock_does_not_move_the_frames)
{
    g_autoptr(NtBus) bus = nt_test_bus_open("vcan0");

    step_wall_clock(3600);
    assert_stamped_on_arrival(bus);
    step_wall_clock(-3600);
    assert_stamped_on_arrival(bus);
}

VM_TEST(frames_are_not_sent_faster_than_the_wire_carries_them)
{
    g_autoptr(NtBus) bus = nt_test_bus_open("can0");
    gint64 start_us = nt_bus_now(bus);

    for (guint i = 0; i < 200; i++)
        ck_assert(nt_bus_send(bus, &(NtFrame){.length = 8}, NULL));
    /* Each takes 1080 µs at 125 kbit/s, though none on the emulated wire. */
    for (int i = 0; i < 200; i++)
        ck_assert_int_ge(nt_test_bus_next(bus).time_us, start_us + (i - 2) * 1080);
}

VM_TEST(the_status_has_a_controllers_bit_rate)
{
    g_autoptr(NtBus) real = nt_test_bus_open("can0");
    g_autoptr(NtBus) virtual = nt_test_bus_open("vcan0");

    ck_assert_int_eq(nt_bus_get_status(real).state, NT_BUS_ACTIVE);
    ck_assert_uint_eq(nt_bus_get_status(real).bit_rate, 125000);
    ck_assert_int_eq(nt_bus_get_status(virtual).state, NT_BUS_ACTIVE);
    ck_assert_uint_eq(nt_bus_get_status(virtual).bit_rate, 0);
}

static gpointer greet(gpointer listener)
{
    GSocket *peer = g_socket_accept(listener, NULL, NULL);
    const char *answers = "< hi >< ok >< ok >";

    g_socket_send(peer, answers, strlen(answers), NULL, NULL);
    return peer;
}

/* It is here because only this private network can be given a second address. */
VCAN_TEST(frames_for_socketcand_on_another_machine_are_paced)
{
    g_autoptr(GSocketAddress) address =
        g_inet_socket_address_new_from_string("192.0.2.1", NT_SOCKETCAND_PORT);
    g_autoptr(GSocket) listener = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);

    must_run("ip address replace 192.0.2.1/32 dev lo");
    ck_assert(g_socket_bind(listener, address, TRUE, NULL) && g_socket_listen(listener, NULL));
    GThread *thread = g_thread_new("server", greet, listener);
    g_autoptr(NtBus) bus = nt_test_bus_open("socketcand://192.0.2.1/can0");
    g_autoptr(GSocket) peer = g_thread_join(thread);

    gint64 start_us = nt_bus_now(bus);
    for (guint i = 0; i < 127; i++)
        ck_assert(nt_bus_send(bus, &(NtFrame){.id = 0x601 + i, .length = 8}, NULL));
    /* Never ten frames ahead of a 125 kbit/s wire, on which each takes 1080 µs. */
    for (int i = 0; i < 127; i++)
        ck_assert_int_ge(nt_test_bus_next(bus).time_us, start_us + (i - 9) * 1080);
}
