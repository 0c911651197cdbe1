/* Inputs on the I/O page, for nodes and files. Expected numbers follow from the manuals' formulas.
 */
#include "gui/io/io-harness.h"

static void try_reading(gpointer page, const char *text)
{
    nt_gui_enter(nt_gui_wait_name(page, "level"), text);
}

static gboolean is_polled(NtWindow *window, NtAddress address)
{
    NtSignal *signal =
        nt_node_find_signal(nt_subject_get_node(nt_window_get_subject(window)), address);
    return signal != NULL && nt_signal_get_origin(signal) == NT_SIGNAL_ORIGIN_POLLED;
}

NT_TEST(a_buttons_lamp_is_live_and_its_polarity_is_previewed_before_it_is_written)
{
    NtWindow *window = nt_gui_open_node("sim:mcb402@3", 3);
    GtkWidget *page = nt_gui_show_io(window, "Digital inputs");

    nt_gui_poke_number(window, 0x6000, 3, 0x02);
    nt_gui_wait_text(page, "Button 2: On");
    nt_gui_wait_text(page, "Button 1: Off");
    nt_gui_wait_text(page, "Pin CN6 11");
    ck_assert_ptr_null(nt_gui_find_text(page, "As edited"));

    nt_gui_click(nt_gui_wait_name(page, "Button 3: Inverted"));
    nt_gui_wait_text(page, "As edited");
    nt_gui_wait_text(page, "Button 3: On");
    nt_gui_wait_text(page, "Button 3: Off");
    nt_gui_enter_setting(page, "5003:13", "25 ms");
    nt_gui_screenshot("io-buttons");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x6002, 3)), 0);

    nt_gui_write_edits(window);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x6002, 3)), 0x04);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x5003, 0x13)), 25);
    nt_gui_close_window(window);
}

NT_TEST(a_files_switches_stand_in_for_buttons_and_show_which_edges_are_sent)
{
    NtWindow *window = nt_gui_open_file("mcb402");
    GtkWidget *page = nt_gui_show_io(window, "Digital inputs");

    nt_gui_click(nt_gui_wait_name(page, "Button 1: Any edge"));
    nt_gui_click(nt_gui_wait_name(page, "Button 1: Rising edge"));
    ck_assert_int_eq((int)nt_gui_get_setting(window, "6006:03") & 0x7F, 0x7E);
    ck_assert_int_eq(nt_gui_get_setting(window, "6007:03"), 0x01);

    nt_gui_click(nt_gui_wait_name(page, "Button 1: Value"));
    nt_gui_wait_text(page, "Button 1 went on. Sent: a rising edge.");
    gtk_widget_grab_focus(nt_gui_wait_name(page, "Button 1: Value"));
    nt_gui_keys("space");
    nt_gui_wait_text(page, "Button 1 went off. No event: the falling edge is not selected.");

    nt_gui_keys("ctrl+z");
    nt_gui_wait_until(!gtk_check_button_get_active(
        GTK_CHECK_BUTTON(nt_gui_find_name(page, "Button 1: Rising edge"))));
    nt_gui_close_window(window);
}

NT_TEST(an_axis_rests_in_its_neutral_zone_and_takes_its_offset)
{
    NtWindow *window = nt_gui_open_file("mcb402");
    GtkWidget *page = nt_gui_show_io(window, "Axes");
    GtkWidget *list = nt_gui_wait_name(page, "list");

    nt_gui_click_text(list, "Y axis");
    nt_gui_enter_setting(page, "5401:02", "25 %");
    ck_assert_int_eq(nt_gui_get_setting(window, "5401:02"), 0x2000);
    try_reading(page, "20");
    ck_assert_ptr_null(nt_gui_find_text(list, "20.0 %"));
    try_reading(page, "-60");
    nt_gui_wait_text(list, "-35.0 %");
    nt_gui_enter_setting(page, "6431:02", "100");
    nt_gui_wait_text(list, "65.0 %");
    nt_gui_screenshot("io-axes-file");
    nt_gui_close_window(window);
}

NT_TEST(a_live_axis_is_previewed_with_the_edited_neutral_zone)
{
    NtWindow *window = nt_gui_open_node("sim:mcb402@3", 3);

    nt_gui_poke_number(window, 0x6401, 1, 0x2000);
    GtkWidget *page = nt_gui_show_io(window, "Axes");
    nt_gui_wait_text(nt_gui_wait_name(page, "list"), "25.0 %");
    nt_gui_click(nt_gui_wait_name(page, "Send on events"));
    nt_gui_enter_setting(page, "5401:01", "50");
    nt_gui_wait_text(page, "Last sent in this preview: 0.0 %");
    nt_gui_wait_text(nt_gui_wait_name(page, "list"), "25.0 %");
    nt_gui_close_window(window);
}

NT_TEST(a_thermocouple_channel_gets_its_sensor_type_limits_and_events)
{
    NtWindow *window = nt_gui_open_node("sim:dat7016@16", 16);

    nt_gui_poke_number(window, 0x6401, 2, 215);
    GtkWidget *page = nt_gui_show_io(window, "Analog inputs");
    nt_gui_click_text(nt_gui_wait_name(page, "list"), "215 counts");
    nt_gui_wait_text(page, "sending on events is switched off");

    nt_gui_choose(nt_gui_wait_name(page, "2107:02"), "Thermocouple T");
    nt_gui_enter_setting(page, "6424:02", "9000");
    nt_gui_enter_setting(page, "6425:02", "-4000");
    nt_gui_enter_setting(page, "6426:02", "2000");
    nt_gui_click(nt_gui_wait_name(page, "Send on events"));
    nt_gui_write_edits(window);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x2107, 2)), 26);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x6423, 0)), 255);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x6425, 2)), -4000);

    nt_gui_poke_number(window, 0x6401, 2, 8000);
    nt_gui_wait_text(page, "the value is not past a limit");
    nt_gui_poke_number(window, 0x6401, 2, 12000);
    nt_gui_wait_text(page, "Sent: past the upper limit, and changed by more than the delta.");
    nt_gui_wait_text(page, "But the node must be operational");
    nt_gui_screenshot("io-thermocouple");
    nt_gui_close_window(window);
}

NT_TEST(a_channels_values_limits_and_delta_follow_the_users_scale)
{
    NtWindow *window = nt_gui_open_node("sim:dat7016@16", 16);

    nt_gui_poke_number(window, 0x6401, 1, 215);
    nt_gui_poke_number(window, 0x6401, 2, 1000);
    GtkWidget *page = nt_gui_show_io(window, "Analog inputs");
    nt_gui_wait_text(page, "215 counts");
    nt_gui_click(nt_gui_wait_name(page, "scale_button"));
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(NULL, "scale")), "0.1");
    GtkRoot *dialog = gtk_widget_get_root(nt_gui_wait_name(NULL, "for_all"));
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "name")), "Oven");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "offset")), "273");
    gtk_editable_set_text(GTK_EDITABLE(nt_gui_wait_name(dialog, "unit")), "K");
    nt_gui_click(nt_gui_wait_name(dialog, "for_all"));
    nt_gui_click_text(dialog, "Apply");

    GtkWidget *list = nt_gui_wait_name(page, "list");
    nt_gui_wait_text(list, "Oven");
    nt_gui_wait_text(list, "294.5 K");
    nt_gui_wait_text(list, "Channel 2");
    nt_gui_wait_text(list, "373.0 K");
    nt_gui_enter_setting(page, "6424:01", "523 K");
    nt_gui_enter_setting(page, "6426:01", "2.5");
    ck_assert_int_eq(nt_gui_get_setting(window, "6424:01"), 2500);
    ck_assert_int_eq(nt_gui_get_setting(window, "6426:01"), 25);
    nt_gui_screenshot("io-own-scale");
    nt_gui_close_window(window);
}

NT_TEST(a_slider_shows_that_the_chipf40_needs_both_its_limit_and_its_delta)
{
    NtWindow *window = nt_gui_open_file("chipf40-1");
    GtkWidget *page = nt_gui_show_io(window, "Analog inputs");

    nt_gui_click(nt_gui_wait_name(page, "Send on events"));
    nt_gui_click(nt_gui_wait_name(page, "AI 0: Upper limit"));
    ck_assert_int_eq(nt_gui_get_setting(window, "6421:01"), 0x05);
    nt_gui_enter_setting(page, "6424:01", "4 V");
    nt_gui_enter_setting(page, "6426:01", "250 mV");

    GtkWidget *slider = nt_gui_wait_name(page, "slider");
    int width = gtk_widget_get_width(slider);
    nt_gui_drag(slider, width * 0.5, 2, width * 0.2, 2);
    nt_gui_wait_text(page, "the value is not past a limit");
    try_reading(page, "4.2 V");
    nt_gui_wait_text(page, "Sent: past the upper limit");
    try_reading(page, "4.4 V");
    nt_gui_wait_text(page, "has not changed by more than the delta");
    nt_gui_wait_text(page, "Last sent in this preview: 4.200 V");
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("io-analog-file");
    nt_gui_click_text(page, "Zoom");
    nt_gui_screenshot("io-analog-zoomed");
    nt_gui_close_window(window);
}

NT_TEST(only_what_is_on_screen_is_polled)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40@64", 64);
    NtNode *node = nt_subject_get_node(nt_window_get_subject(window));
    NtAddress duty = NT_ADDRESS(0x6500, 1);

    nt_gui_poke_number(window, 0x6500, 1, 0x4000);
    nt_gui_wait_text(nt_gui_show_io(window, "PWM outputs"), "25.0 %");
    ck_assert(is_polled(window, duty));

    /* Many polls of the inputs later, nobody has asked for the duty again. */
    nt_gui_show_page(window, "Supervision");
    nt_gui_poke_number(window, 0x6500, 1, 0x8000);
    guint poll = nt_session_start_poll(nt_subject_get_session(nt_window_get_subject(window)), node,
                                       NT_ADDRESS(0x6401, 1), 200, NULL);
    for (int i = 1; i <= 3; i++) {
        nt_gui_poke_number(window, 0x6401, 1, 32 * i);
        nt_gui_wait_until(nt_value_get_int(nt_node_get_value(node, NT_ADDRESS(0x6401, 1))) ==
                          32 * i);
    }
    ck_assert_uint_ne(poll, 0);
    ck_assert_int_eq(nt_value_get_int(nt_node_get_value(node, duty)), 0x4000);

    nt_gui_show_page(window, "I/O");
    nt_gui_wait_text(window, "50.0 %");
    nt_gui_close_window(window);
}

NT_TEST(another_io_configuration_is_chosen_beside_its_hazard)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40@64", 64);
    GtkWidget *page = nt_gui_show_io(window, "Configuration");

    nt_gui_wait_text(page, "disconnect the I/O pins first");
    nt_gui_screenshot("io-configuration");
    nt_gui_choose(nt_gui_wait_name(page, "2000:00"), "5: 24 inputs");
    nt_gui_wait_until(nt_gui_get_setting(window, "2000:00") == 5);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x2000, 0)), 0);
    nt_gui_close_window(window);
}

NT_TEST(a_mistake_in_the_profiles_channels_is_shown_on_the_page)
{
    nt_test_write_file("box.profile", "[Profile]\nFormat=1\nExtends=cia401\n"
                                      "[Channels digital-input]\nPolarty=6002:s\n");
    NtWindow *window = nt_gui_open_file(
        nt_test_write_file("box.eds", "[1000]\nDataType=7\nAccessType=ro\nDefaultValue=401\n"));

    nt_gui_show_page(window, "I/O");
    nt_gui_wait_text(window, "Polarty");
    nt_gui_close_window(window);
}

NT_TEST(a_device_without_channels_has_no_io_page)
{
    NtWindow *window = nt_gui_open_file("ax031701");

    nt_gui_wait_text(nt_gui_wait_name(window, "switcher"), "Supervision");
    ck_assert_ptr_null(nt_gui_find_text(nt_gui_wait_name(window, "switcher"), "I/O"));
    nt_gui_close_window(window);
}
