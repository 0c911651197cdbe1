/* The Supervision page, for nodes and files. */
#include "gui/io/io-harness.h"

static NtWindow *show(NtWindow *window)
{
    nt_gui_show_page(window, "Supervision");
    nt_gui_wait_name(window, "heartbeat");
    return window;
}

static void enter(gpointer root, const char *name, const char *text)
{
    nt_gui_enter(nt_gui_wait_name(root, name), text);
}

NT_TEST(heartbeat_and_guarding_together_are_warned_of)
{
    NtWindow *window = show(nt_gui_open_node("sim:mcb402@3", 3));

    nt_gui_enter_setting(window, "100C:00", "100");
    nt_gui_enter_setting(window, "100D:00", "3");
    nt_gui_wait_text(window, "a fault after 300 ms without a request");
    ck_assert_ptr_null(nt_gui_find_text(window, "cannot work together"));

    nt_gui_enter_setting(window, "1017:00", "0.5 s");
    nt_gui_wait_text(window, "tells its state every 500 ms");
    nt_gui_wait_text(window, "Heartbeat and life guarding cannot work together");
    nt_gui_wait_text(window, "Restart after bus-off");
    nt_gui_screenshot("supervision-mcb402");

    nt_gui_enter_setting(window, "100C:00", "0");
    nt_gui_wait_text(window, "Life guarding is off.");
    nt_gui_write_edits(window);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x1017, 0)), 500);
    nt_gui_close_window(window);
}

NT_TEST(a_consumer_is_a_node_and_a_time_that_must_outlast_its_heartbeat)
{
    NtWindow *window = show(nt_gui_open_node("sim:dat7016@16,chipf40@64", 16));

    nt_gui_enter_setting(window, "1017:00", "1000");
    nt_gui_write_edits(window);
    nt_gui_select_node(window, 64);

    GtkWidget *row = nt_gui_wait_name(window, "1016:01");
    ck_assert_ptr_null(nt_gui_find_name(window, "1016:02"));
    enter(row, "node", "200");
    nt_gui_wait_text(row, "Node IDs run from 1 to 127.");
    enter(row, "node", "16");
    enter(row, "time", "800");
    nt_gui_wait_text(window, "Node 16 sends its heartbeat only every 1000 ms");
    nt_gui_wait_name(window, "1016:02");
    nt_gui_screenshot("supervision-chipf40");

    enter(row, "time", "1500");
    nt_gui_wait_until(nt_gui_find_text(window, "only every 1000 ms") == NULL);
    nt_gui_write_edits(window);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x1016, 1)), 0x001005DC);

    nt_gui_select_node(window, 16);
    nt_gui_enter_setting(window, "1017:00", "2000");
    nt_gui_wait_text(window, "Node 64 expects this device’s heartbeat within 1500 ms");
    nt_gui_close_window(window);
}

NT_TEST(a_consumer_is_cleared_by_its_button_and_comes_back_with_undo)
{
    NtWindow *window = show(nt_gui_open_file("dat7016"));
    GtkWidget *row = nt_gui_wait_name(window, "1016:01");

    enter(row, "node", "5");
    enter(row, "time", "300");
    nt_gui_click_text(row, "Stop Watching This Node");
    ck_assert_int_eq(nt_gui_get_setting(window, "1016:01"), 0);
    nt_gui_activate(window, "undo", NULL);
    nt_gui_wait_text(window, "after 300 ms without a heartbeat from node 5.");

    nt_gui_click_text(window, "The device sends the SYNC itself");
    nt_gui_wait_text(window, "sends none without a period");
    ck_assert_int_eq(nt_gui_get_setting(window, "1005:00"), 0x40000080);
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("supervision-dat7016");
    nt_gui_close_window(window);
}

static const struct {
    const char *device;
    const char *object;
    const char *choice;
    int value;
} own_settings[] = {
    {"chipf40", "1029:01", "Stop", 2},
    {"chipf40-v3", "67FE:01", "Keep the state", 1},
    {"chipf40", "2001:01", "Yes", 1},
    {"ax031701", "5555:00", "Yes", 1},
};

NT_TEST_EACH(error_behaviour_and_start_up_are_where_the_profile_says, own_settings)
{
    NtWindow *window = show(nt_gui_open_file(own_settings[_i].device));

    nt_gui_choose(nt_gui_wait_name(window, own_settings[_i].object), own_settings[_i].choice);
    ck_assert_int_eq(nt_gui_get_setting(window, own_settings[_i].object), own_settings[_i].value);
    nt_gui_close_window(window);
}

NT_TEST(the_standard_start_up_object_has_names_and_a_device_with_nothing_says_so)
{
    NtWindow *window = nt_gui_open_file(
        nt_test_write_file("starter.eds", "[1F80]\nDataType=7\nAccessType=rw\nDefaultValue=0\n"));

    nt_gui_show_page(window, "Supervision");
    nt_gui_click_text(nt_gui_wait_name(window, "1F80:00"), "Choose a Named Value");
    nt_gui_click_text(window, "Start by itself");
    nt_gui_wait_until(nt_gui_get_setting(window, "1F80:00") == 8);
    nt_gui_close_window(window);

    window =
        nt_gui_open_file(nt_test_write_file("bare.eds", "[1000]\nDataType=7\nAccessType=ro\n"));
    nt_gui_show_page(window, "Supervision");
    nt_gui_wait_text(window, "This device has no settings for heartbeat");
    nt_gui_close_window(window);
}
