/* The window while the kernel's interface fails in each way that it can. */
#include "gui/faults/watching.h"
#include "socketcan/kernel.h"

#include <unistd.h>

#define FLOOD_LENGTH 30000

static NtWindow *open_bus(const char *interface)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_activate(window, "connect", interface);
    nt_gui_wait_until(nt_workbench_get_session(nt_window_get_workbench(window)) != NULL);
    return window;
}

/* Plays an AX031701 that sends its factory TPDO. */
static void add_stretch(NtWindow *window, const char *interface)
{
    guint before = nt_watch_count_stretches(window);

    nt_gui_wait_until(nt_watch_banner(window) == NULL);
    must_run("cangen %s -I 1FF -L 8 -D E803000000000000 -g 20 -n 10", interface);
    nt_gui_wait_until(nt_watch_count_stretches(window) > before);
}

VCAN_TEST(the_window_keeps_its_data_while_the_link_is_down_and_the_adapter_is_out)
{
    must_run("ip link add vcan7 up type vcan");
    NtWindow *window = nt_gui_open_window();

    g_action_group_activate_action(G_ACTION_GROUP(window), "listen-only", NULL);
    nt_gui_activate(window, "connect", "vcan7");
    nt_gui_wait_text(window, "Listen only");
    must_run("cansend vcan7 77F#00");
    nt_gui_select_node(window, 127);
    nt_gui_activate(window, "use-eds", "ax031701");
    add_stretch(window, "vcan7");

    must_run("ip link set vcan7 down");
    nt_watch_await_banner(window, "The interface is down");
    nt_gui_screenshot("kernel-down");
    must_run("ip link set vcan7 up");
    add_stretch(window, "vcan7");

    must_run("ip link delete vcan7");
    nt_watch_await_banner(window, "Plug it in");
    must_run("ip link add vcan7 up type vcan");
    add_stretch(window, "vcan7");
    ck_assert_uint_ge(nt_watch_count_stretches(window), 3);

    /* Our own process is stopped meanwhile, as by a machine that is far too busy. */
    must_run("sh -c 'kill -STOP %d; cangen vcan7 -I 123 -g 0 -n %u; kill -CONT %d'", getpid(),
             FLOOD_LENGTH, getpid());
    nt_watch_await_banner(window, "frames were lost");
    nt_gui_screenshot("kernel-overflow");
    nt_gui_click(nt_gui_wait_name(nt_watch_banner(window), "dismiss_button"));
    add_stretch(window, "vcan7");
    nt_gui_close_window(window);
    must_run("ip link delete vcan7");
}

VM_TEST(the_window_tells_a_bus_that_takes_no_frame_from_an_adapter_that_only_listens)
{
    plug_can0();
    NtWindow *window = open_bus("can0");

    nt_watch_await_banner(window, "No other node acknowledges");
    nt_gui_screenshot("kernel-no-ack");

    must_run("ip link set can0 down");
    must_run("ip link set can0 up type can listen-only on");
    nt_watch_await_banner(window, "The interface is down");
    nt_gui_wait_until(nt_watch_banner(window) == NULL);
    nt_gui_activate(window, "send-sync", NULL);
    nt_watch_await_banner(window, "The adapter itself is set to listen only");
    nt_gui_close_window(window);

    must_run("tc qdisc delete dev can0 root");
    must_run("ip link set can0 down");
    must_run("ip link set can0 up type can listen-only off");
}

VM_TEST(the_window_follows_a_controller_into_bus_off_and_restarts_it)
{
    SerialAdapter adapter = plug_in_serial_adapter();
    NtWindow *window = open_bus("can2");

    report_from_adapter(&adapter, "sp000130\r");
    nt_watch_await_banner(window, "sees many errors");
    report_from_adapter(&adapter, "sb000256\r");
    nt_watch_await_banner(window, "has left the bus");
    nt_gui_screenshot("kernel-bus-off");

    nt_gui_click_text(nt_watch_banner(window), "Restart");
    nt_gui_wait_until(nt_watch_banner(window) == NULL);
    assert_link_shows("can2", "ERROR-ACTIVE");
    pull_out_serial_adapter(&adapter);
    nt_watch_await_banner(window, "Plug it in");
    nt_gui_close_window(window);
}
