/* The real window on a real CAN controller, with the simulator on the other end of the wire. */
#include "gui/window-harness.h"
#include "socketcan/kernel.h"

#include <linux/capability.h>
#include <sys/syscall.h>
#include <unistd.h>

static void choose_bit_rate(NtWindow *window, const char *interface, const char *rate)
{
    nt_gui_activate(window, "set-up-interface", interface);
    nt_gui_choose(nt_gui_wait_name(NULL, "bit_rate"), rate);
    nt_gui_click_text(NULL, "Set Bit Rate");
}

VM_TEST(the_window_watches_a_node_on_can0_and_changes_the_bit_rate)
{
    NtWindow *window = nt_gui_open_window();
    g_autoptr(GSubprocess) simulator =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, nt_test_build_path("nodetune-cli"),
                         "sim", "ax031701@127", "--bus", "can1", NULL);
    char first_word = 0;

    g_input_stream_read(g_subprocess_get_stdout_pipe(simulator), &first_word, 1, NULL, NULL);
    nt_gui_wait_text(window, "vcan0");
    nt_gui_screenshot("socketcan-start");
    nt_gui_click_text(window, "can0");

    /* An emulated machine can be slower than a scan's timeout, but not slower than a boot-up. */
    nt_gui_wait_text(nt_gui_wait_name(window, "bus_picker"), "125 kbit/s");
    must_run("cansend can0 000#827F");
    nt_gui_select_node(window, 127);
    nt_gui_wait_text(window, "AA031701h");
    nt_gui_click_text(nt_gui_wait_name(window, "controls"), "Start");
    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > 3);
    nt_gui_screenshot("socketcan-trend");
    g_subprocess_force_exit(simulator);
    g_subprocess_wait(simulator, NULL, NULL);

    choose_bit_rate(window, "can0", "250 kbit/s");
    nt_gui_wait_text(nt_gui_wait_name(window, "bus_picker"), "250 kbit/s");
    assert_link_shows("can0", "bitrate 250000");
    nt_gui_close_window(window);
    must_run("ip link set can0 down");
    must_run("ip link set can0 up type can bitrate 125000");
}

/* Threads that are started afterwards lack the right too. */
static void give_up_net_admin(void)
{
    struct __user_cap_header_struct header = {.version = _LINUX_CAPABILITY_VERSION_3};
    struct __user_cap_data_struct data[_LINUX_CAPABILITY_U32S_3];

    ck_assert_int_eq(syscall(SYS_capget, &header, data), 0);
    data[CAP_TO_INDEX(CAP_NET_ADMIN)].effective &= ~CAP_TO_MASK(CAP_NET_ADMIN);
    ck_assert_int_eq(syscall(SYS_capset, &header, data), 0);
}

VM_TEST(without_the_right_the_window_gives_the_command_for_a_bit_rate)
{
    give_up_net_admin();
    NtWindow *window = nt_gui_open_window();

    choose_bit_rate(window, "can0", "500 kbit/s");

    nt_gui_wait_text(NULL, "bitrate 500000");
    nt_gui_screenshot("socketcan-permission");
    nt_gui_click_text(NULL, "Copy Command");
    assert_link_shows("can0", "bitrate 125000");
    nt_gui_close_window(window);
}
