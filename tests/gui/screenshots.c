/* Takes the pictures in the docs, from the demo. */
#include "gui/io/io-harness.h"
#include "gui/replay/replay-steps.h"

#define JOYSTICK_NODE_ID 3
#define TABLE_1_Y3 NT_ADDRESS(0x3016, 3)
#define TREND_SPAN_US (30 * (gint64)G_USEC_PER_SEC)

static void wait_for_a_full_trend(NtWindow *window)
{
    NtMonitor *monitor = nt_workbench_get_monitor(nt_window_get_workbench(window));
    gint64 full_us = nt_monitor_get_now_us(monitor) + TREND_SPAN_US;

    g_object_set(nt_window_get_trend(window), "span", TREND_SPAN_US, NULL);
    nt_gui_wait_until(nt_monitor_get_now_us(monitor) > full_us);
}

NT_TEST(demo)
{
    NtWindow *window = nt_gui_open_window();
    const char *log = nt_test_scratch_path("bench.log");

    nt_gui_activate(window, "demo", NULL);
    NtSubject *subject = nt_gui_select_node(window, NT_DEMO_NODE_ID);
    wait_for_a_full_trend(window);
    nt_gui_screenshot("overview");

    nt_gui_show_page(window, "Tables");
    nt_gui_wait_until(nt_subject_get_config(subject) != NULL);
    ck_assert(nt_config_set_number(nt_subject_get_config(subject), TABLE_1_Y3, 700, NULL));
    wait_for_a_full_trend(window);
    nt_gui_wait_until(ABS(nt_gui_peek(window, FIELD_VALUE) - 3300) < 100);
    nt_gui_screenshot("tables");

    nt_config_revert(nt_subject_get_config(subject));
    nt_gui_select_node(window, JOYSTICK_NODE_ID);
    nt_gui_show_io(window, "Axes");
    nt_gui_wait_text(window, "Neutral zone");
    nt_gui_screenshot("io");

    nt_gui_activate(window, "record-to", log);
    wait_for_a_full_trend(window);
    nt_workbench_stop_recorder(nt_window_get_workbench(window));
    nt_gui_wait_text(window, "Recorded");
    nt_gui_wait_until(nt_gui_find_text(window, "Recorded") == NULL);
    nt_replay_open(window, log);
    nt_gui_select_node(window, NT_DEMO_NODE_ID);
    nt_gui_activate(window, "show-frames", NULL);
    nt_gui_screenshot("replay");
    nt_gui_close_window(window);
}
