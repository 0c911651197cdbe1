/* What goes wrong with an interface, and how the bus comes through it. */
#include "core/base/error.h"
#include "core/can/bus-text.h"
#include "core/can/interface.h"
#include "socketcan/kernel.h"

static void assert_cannot_send(NtBus *bus)
{
    g_autoptr(GError) error = NULL;

    ck_assert(!nt_bus_send(bus, &(NtFrame){0}, &error));
    ck_assert(g_error_matches(error, NT_ERROR, NT_ERROR_LINK));
}

/* Also shows that nothing older was still waiting. */
static void assert_carries_frames(NtBus *sender, NtBus *receiver)
{
    nt_test_bus_await_state(sender, NT_BUS_ACTIVE);
    nt_test_bus_await_state(receiver, NT_BUS_ACTIVE);
    nt_test_bus_send(sender, 0x222, 0);
    ck_assert_uint_eq(nt_test_bus_next(sender).id, 0x222);
    ck_assert_uint_eq(nt_test_bus_next(receiver).id, 0x222);
}

WIRE_TEST(a_link_that_goes_down_returns_without_old_commands)
{
    g_autoptr(NtBus) sender = nt_test_bus_open(near);
    g_autoptr(NtBus) receiver = nt_test_bus_open(far);

    nt_test_bus_send(sender, 0x111, 0);
    must_run("ip link set %s down", near);
    nt_test_bus_await_state(sender, NT_BUS_DOWN);
    assert_cannot_send(sender);

    must_run("ip link set %s up", near);
    assert_carries_frames(sender, receiver);
}

WIRE_TEST(a_loss_that_is_over_before_we_look_is_still_told)
{
    g_autoptr(NtBus) sender = nt_test_bus_open(near);
    g_autoptr(NtBus) receiver = nt_test_bus_open(far);

    nt_test_bus_send(sender, 0x111, 0);
    ck_assert(nt_interface_change(&(NtInterfaceChange){near, NT_INTERFACE_RESTART, 0}, NULL));
    nt_test_bus_await_state(sender, NT_BUS_DOWN);
    assert_carries_frames(sender, receiver);
}

VCAN_TEST(an_interface_that_is_down_opens_and_comes_up_later)
{
    must_run("ip link add vcan1 type vcan");
    g_autoptr(NtBus) sender = nt_test_bus_open("vcan1");
    g_autoptr(NtBus) receiver = nt_test_bus_open("vcan1");

    ck_assert_int_eq(nt_bus_get_status(sender).state, NT_BUS_DOWN);
    must_run("ip link set vcan1 up");
    assert_carries_frames(sender, receiver);
    must_run("ip link delete vcan1");
}

VCAN_TEST(an_adapter_that_is_pulled_out_is_found_again)
{
    must_run("ip link add vcan2 up type vcan");
    g_autoptr(NtBus) sender = nt_test_bus_open("vcan2");
    g_autoptr(NtBus) receiver = nt_test_bus_open("vcan2");

    nt_test_bus_send(sender, 0x111, 0);
    must_run("ip link delete vcan2");
    nt_test_bus_await_state(sender, NT_BUS_GONE);
    assert_cannot_send(sender);

    /* The receiver has not looked in between. */
    must_run("ip link add vcan2 up type vcan");
    nt_test_bus_await_state(receiver, NT_BUS_GONE);
    assert_carries_frames(sender, receiver);
    must_run("ip link delete vcan2");
}

static void await_unacknowledged(NtBus *bus)
{
    while (!nt_bus_get_status(bus).unacknowledged)
        nt_test_bus_idle(bus);
}

VM_TEST(a_queue_that_never_drains_is_unacknowledged_and_keeps_one_frame)
{
    g_autoptr(NtBus) sender = nt_test_bus_open("can0");
    g_autoptr(NtBus) receiver = nt_test_bus_open("can1");

    plug_can0();
    for (guint i = 0; i < 50; i++)
        nt_test_bus_send(sender, 0x111, i);
    await_unacknowledged(sender);
    nt_bus_discard_unsent(sender);

    unplug_can0();
    ck_assert_uint_eq(nt_test_bus_next(sender).id, 0x111);
    ck_assert_uint_eq(nt_test_bus_next(receiver).id, 0x111);
    ck_assert(!nt_bus_get_status(sender).unacknowledged);
    assert_carries_frames(sender, receiver);
    must_run("tc qdisc delete dev can0 root");
}

VM_TEST(a_queue_that_another_program_has_filled_is_tried_again)
{
    g_autoptr(NtBus) sender = nt_test_bus_open("can0");

    plug_can0();
    g_auto(NtTestRun) flood = nt_test_run_args("cangen", "can0", "-g", "0", "-I", "7FF");
    nt_assert_contains(flood.err, "No buffer space available");
    for (guint i = 0; i < 50; i++)
        nt_test_bus_send(sender, 0x111, i);
    await_unacknowledged(sender);

    unplug_can0();
    for (guint i = 0; i < 50;) {
        NtFrame frame = nt_test_bus_next(sender);
        if (frame.flags & NT_FRAME_SENT)
            ck_assert_uint_eq(nt_test_bus_frame_number(&frame), i++);
    }
    must_run("tc qdisc delete dev can0 root");
}

VM_TEST(a_frame_that_is_dropped_without_a_word_does_not_block_the_rest)
{
    g_autoptr(NtBus) sender = nt_test_bus_open("can0");
    g_autoptr(NtBus) receiver = nt_test_bus_open("can1");

    plug_can0();
    nt_test_bus_send(sender, 0x111, 0);
    await_unacknowledged(sender);
    must_run("tc qdisc delete dev can0 root");
    assert_carries_frames(sender, receiver);
}

VCAN_TEST(frames_that_overflow_the_receive_buffer_are_counted)
{
    const guint total = 20000;
    g_autoptr(NtBus) bus = nt_test_bus_open("vcan0");
    NtFrame frames[256];
    guint heard = 0;

    must_run("cangen vcan0 -g 0 -n %u", total);
    while (heard + nt_bus_get_status(bus).dropped < total)
        heard += nt_bus_receive(bus, frames, G_N_ELEMENTS(frames), NT_NEVER);

    ck_assert_uint_lt(heard, total);
    ck_assert_uint_eq(heard + nt_bus_get_status(bus).dropped, total);
    /* Only root can have the large buffer: a second of a full 1 Mbit/s bus. */
    if (vm_obstacle() == NULL)
        ck_assert_uint_gt(heard, 9000);
}

VCAN_TEST(an_overrun_of_the_controller_counts_as_a_lost_frame)
{
    g_autoptr(NtBus) bus = nt_test_bus_open("vcan0");

    must_run("cansend vcan0 20000004#0001000000000000");
    nt_test_bus_next(bus);
    ck_assert_uint_eq(nt_bus_get_status(bus).dropped, 1);
}

VM_TEST(the_state_follows_the_controller_into_bus_off_and_a_restart)
{
    /* slcan's reports: a state, then the receive and transmit error counters. */
    const struct {
        const char *report;
        NtBusState state;
        const char *words;
    } steps[] = {
        {"sw000100\r", NT_BUS_WARNING, "Error warning; Error counters: transmit 100, receive 0"},
        {"sp000130\r", NT_BUS_PASSIVE, "Error passive; Error counters: transmit 130, receive 0"},
        {"sb000256\r", NT_BUS_OFF, "Bus off"},
    };
    SerialAdapter adapter = plug_in_serial_adapter();
    g_autoptr(NtBus) bus = nt_test_bus_open("can2");

    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        report_from_adapter(&adapter, steps[i].report);
        NtFrame frame = nt_test_bus_next(bus);
        g_autofree char *words = nt_error_frame_describe(&frame);

        ck_assert_uint_eq(frame.flags, NT_FRAME_ERROR);
        ck_assert_str_eq(words, steps[i].words);
        nt_test_bus_await_state(bus, steps[i].state);
    }
    assert_cannot_send(bus);

    ck_assert(nt_interface_change(&(NtInterfaceChange){"can2", NT_INTERFACE_RESTART, 0}, NULL));
    nt_test_bus_await_state(bus, NT_BUS_ACTIVE);
    ck_assert_uint_eq(nt_bus_get_status(bus).bit_rate, 500000);

    pull_out_serial_adapter(&adapter);
    nt_test_bus_await_state(bus, NT_BUS_GONE);
}

VM_TEST(the_drivers_report_of_bus_off_counts_before_netlink_is_asked)
{
    SerialAdapter adapter = plug_in_serial_adapter();
    g_autoptr(NtBus) bus = nt_test_bus_open("can2");

    report_from_adapter(&adapter, "sb000256\r");
    ck_assert_uint_eq(nt_test_bus_next(bus).flags, NT_FRAME_ERROR);
    ck_assert_int_eq(nt_bus_get_status(bus).state, NT_BUS_OFF);
    assert_cannot_send(bus);
    pull_out_serial_adapter(&adapter);
}

VM_TEST(only_a_controllers_wire_is_one_to_pace_reads_for)
{
    g_autoptr(NtBus) real = nt_test_bus_open("can0");
    g_autoptr(NtBus) virtual = nt_test_bus_open("vcan0");

    ck_assert_uint_eq(nt_bus_get_real_bit_rate(real), 125000);
    ck_assert_uint_eq(nt_bus_get_real_bit_rate(virtual), 0);
}
