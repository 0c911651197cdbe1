/* Faults, status registers and LEDs on the Overview, in each device's own words. */
#include "gui/io/io-harness.h"

static void set_fault(NtWindow *window, const char *id)
{
    ck_assert(nt_sim_device_set_fault(nt_subject_get_sim_device(nt_window_get_subject(window)), id,
                                      TRUE));
}

static GtkWidget *open_look_up(NtWindow *window)
{
    nt_gui_click_text(window, "Look Up LEDs…");
    return GTK_WIDGET(
        gtk_widget_get_root(nt_gui_wait_text(NULL, "Choose the pattern that you see")));
}

NT_TEST(a_joysticks_faults_and_registers_are_in_its_own_words)
{
    NtWindow *window = nt_gui_open_node("sim:mcb402@3", 3);
    GtkWidget *registers = nt_gui_wait_name(window, "registers");

    nt_gui_wait_text(registers, "No memory function");
    ck_assert_ptr_null(nt_gui_find_text(registers, "Operational"));
    nt_gui_click_text(window, "Start");
    nt_gui_wait_text(registers, "Operational");

    set_fault(window, "cable-break-y");
    nt_gui_wait_text(nt_gui_wait_name(window, "faults"), "Cable break, Y axis");
    set_fault(window, "cable-break-t");
    nt_gui_wait_text(nt_gui_wait_name(window, "faults"), "Cable break, Y and T axes");
    nt_gui_screenshot("overview-mcb402");
    nt_gui_close_window(window);
}

NT_TEST(the_switches_of_a_dat7016_are_read_and_read_again)
{
    NtWindow *window = nt_gui_open_node("sim:dat7016@16", 16);

    nt_gui_wait_text(nt_gui_wait_name(window, "registers"), "125 kbit/s");
    nt_gui_poke_number(window, 0x1002, 0, 0x1234);
    nt_gui_click_text(window, "Read Again");
    nt_gui_wait_text(nt_gui_wait_name(window, "registers"), "1234");
    nt_gui_close_window(window);
}

NT_TEST(each_lost_heartbeat_is_a_fault_of_its_own_and_lights_the_error_led)
{
    NtWindow *window = nt_gui_open_node("sim:chipf40@64", 64);
    NtSession *session = nt_subject_get_session(nt_window_get_subject(window));
    NtConfig *config = nt_subject_get_config(nt_window_get_subject(window));

    nt_config_set_number(config, NT_ADDRESS(0x1016, 1), 0x00070032, NULL);
    nt_config_set_number(config, NT_ADDRESS(0x1016, 2), 0x00080032, NULL);
    nt_gui_write_edits(window);
    for (guint id = 7; id <= 8; id++) {
        const NtFrame heartbeat = {.id = 0x700 + id, .length = 1, .data = {0x7F}};
        ck_assert(nt_client_send_frame(nt_session_get_client(session), &heartbeat, NULL));
    }

    nt_gui_wait_text(nt_gui_wait_name(window, "faults"), "Heartbeat of node 8 lost");
    nt_gui_wait_text(nt_gui_wait_name(window, "faults"), "Heartbeat of node 7 lost");
    nt_gui_wait_text(window, "Double flash: The device has missed a heartbeat");
    nt_gui_screenshot("overview-chipf40");
    nt_gui_close_window(window);
}

NT_TEST(a_files_leds_are_looked_up_by_the_patterns_seen)
{
    NtWindow *window = nt_gui_open_file("chipf40");
    GtkWidget *look_up = open_look_up(window);
    GtkWidget *lamp = nt_gui_wait_text(look_up, "Run LED: Blinking");

    nt_gui_wait_until(gtk_widget_has_css_class(lamp, "lit"));
    nt_gui_wait_until(!gtk_widget_has_css_class(lamp, "lit"));
    nt_gui_click(lamp);
    nt_gui_wait_text(look_up, "The device is pre-operational");
    nt_gui_click(nt_gui_wait_name(look_up, "Error LED: Single flash"));
    nt_gui_wait_text(look_up, "reached the warning limit");
    nt_gui_screenshot("led-look-up");

    nt_gui_click(nt_gui_wait_name(look_up, "Error LED: Blinking"));
    nt_gui_wait_text(look_up, "The module is being set up by LSS.");
    ck_assert_ptr_null(nt_gui_find_text(look_up, "pre-operational"));
    nt_gui_click(nt_gui_wait_name(look_up, "Error LED: Quadruple flash"));
    nt_gui_wait_text(look_up, "No meaning is known for this on this device.");
    nt_gui_keys("Escape");
    nt_gui_wait_until(nt_gui_find_text(NULL, "LED Look-up") == NULL);
    nt_gui_close_window(window);
}

NT_TEST(a_bicolour_led_has_a_row_for_each_colour_and_meanings_without_patterns_are_listed)
{
    nt_test_write_file("box.profile",
                       "[Profile]\nFormat=1\n[Leds]\nNames=net;module\nAssumed=true\n"
                       "[Led net]\nLabel=Network LED\nColours=green;red\n"
                       "[Led module]\nLabel=Module LED\nColours=yellow\n"
                       "[LedPattern net red on]\nText=The bus is off.\n"
                       "[LedMeaning module address]\nText=The address is wrong.\n");
    NtWindow *window =
        nt_gui_open_file(nt_test_write_file("box.eds", "[1000]\nDataType=7\nAccessType=ro\n"));
    GtkWidget *look_up = open_look_up(window);

    nt_gui_wait_text(look_up, "The address is wrong.");
    ck_assert_ptr_null(nt_gui_find_name(look_up, "Module LED: On"));
    nt_gui_click(nt_gui_wait_name(look_up, "Network LED, green: Off"));
    nt_gui_click(nt_gui_wait_name(look_up, "Network LED, red: On"));
    nt_gui_wait_text(look_up, "The bus is off.");
    nt_gui_wait_text(look_up, "assumed");
    ck_assert_ptr_null(nt_gui_find_text(look_up, "No meaning is known"));
    nt_gui_close_window(window);
}

static const guint8 demo_nodes[] = {2, 3, 16, 64, 127};

NT_TEST_EACH(each_demo_device_has_its_supervision_and_all_pages_fit_the_screen, demo_nodes)
{
    NtWindow *window = nt_gui_open_window();
    g_autofree char *overview = g_strdup_printf("demo-%u-overview", demo_nodes[_i]);
    g_autofree char *supervision = g_strdup_printf("demo-%u-supervision", demo_nodes[_i]);
    int least_width = 0;

    nt_workbench_connect(nt_window_get_workbench(window), "sim:", NT_CONNECT_DEMO);
    NtSubject *subject = nt_gui_select_node(window, demo_nodes[_i]);
    nt_gui_wait_until(nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_READY);
    nt_gui_show_page(window, "Overview");
    nt_gui_wait_text(window, "The device is operational");
    nt_gui_screenshot(overview);
    nt_gui_show_page(window, "Supervision");
    nt_gui_wait_text(window, "Heartbeat period");
    nt_gui_screenshot(supervision);

    if (nt_gui_find_text(nt_gui_wait_name(window, "switcher"), "I/O") != NULL)
        nt_gui_show_page(window, "I/O");
    GtkWidget *sections = nt_gui_find_name(window, "sections");
    for (GtkWidget *button = sections != NULL ? gtk_widget_get_first_child(sections) : NULL;
         button != NULL; button = gtk_widget_get_next_sibling(button)) {
        g_autofree char *name =
            g_strdup_printf("demo-%u-%s", demo_nodes[_i], gtk_button_get_label(GTK_BUTTON(button)));
        nt_gui_click(button);
        nt_gui_wait_until(nt_gui_find_text(window, "Not known") == NULL &&
                          nt_gui_find_text(window, "is not known") == NULL);
        nt_gui_screenshot(name);
    }
    gtk_widget_measure(GTK_WIDGET(window), GTK_ORIENTATION_HORIZONTAL, -1, &least_width, NULL, NULL,
                       NULL);
    ck_assert_int_le(least_width, 1280);
    nt_gui_close_window(window);
}
