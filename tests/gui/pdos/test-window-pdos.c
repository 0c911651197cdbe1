/* The PDO editor, on simulated nodes. */
#include "gui/window-harness.h"

static NtWindow *open_pdos(const char *bus)
{
    NtWindow *window = nt_gui_open_node(bus, 127);

    nt_gui_show_page(window, "PDOs");
    nt_gui_wait_text(window, "32 of 64 bits are used");
    return window;
}

static void add_object(NtWindow *window, const char *words)
{
    nt_gui_click_text(window, "Add Object");
    nt_gui_wait_name(window, "chooser");
    nt_gui_type(words);
    nt_gui_keys("Return");
}

NT_TEST(a_remapped_object_reaches_the_device_and_the_trend)
{
    NtWindow *window = open_pdos("sim:ax031701@127");
    NtNode *node = nt_subject_get_node(nt_window_get_subject(window));

    nt_gui_activate(window, "nmt", "start");
    add_object(window, "supply");
    nt_gui_wait_text(window, "Supply voltage: bits 32 to 63");

    GtkWidget *strip = nt_gui_wait_name(window, "strip");
    int width = gtk_widget_get_width(strip);
    nt_gui_drag(strip, width * 0.75, 40, width * 0.05, 40);
    nt_gui_wait_text(window, "Supply voltage: bits 0 to 31");
    nt_gui_screenshot("pdos");
    nt_gui_activate(window, "write", NULL);

    nt_gui_wait_until(nt_node_transmits(node, NT_ADDRESS(0x5020, 0)));
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x1A00, 1)), 0x50200020);
    nt_gui_wait_text(nt_gui_wait_name(window, "trend"), "Supply voltage");
    nt_gui_close_window(window);
}

NT_TEST(the_mapping_is_edited_by_keyboard_and_a_full_pdo_says_so)
{
    NtWindow *window = open_pdos("sim:ax031701@127");

    gtk_widget_grab_focus(nt_gui_wait_name(window, "strip"));
    nt_gui_keys("alt+Right");
    nt_gui_wait_text(window, "Input 1: bits 16 to 31");
    nt_gui_keys("Left Delete");
    nt_gui_wait_text(window, "Input 1: bits 0 to 15. In all, 16 of 64");

    nt_gui_click_text(nt_gui_wait_name(window, "pages"), "TPDO 4");
    add_object(window, "3017");
    nt_gui_wait_text(window, "would take 80 bits");
    nt_gui_close_window(window);
}

NT_TEST(timing_shows_its_bus_load_and_a_clash_is_warned_of)
{
    NtWindow *window = open_pdos("sim:ax031701@5,ax031701@127");

    /* 95 bits a hundred times a second, of 125,000. */
    nt_gui_enter(nt_gui_wait_name(window, "timer"), "10 ms");
    nt_gui_wait_text(window, "7.6 % for 100 frames/s");

    nt_gui_enter(nt_gui_wait_name(window, "identifier"), "185");
    nt_gui_wait_text(window, "Node 5 sends its TPDO 1 with the same identifier");
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("pdos-dark");

    nt_gui_enter(nt_gui_wait_name(window, "identifier"), "605");
    nt_gui_wait_text(window, "CANopen reserves 601h to 67Fh");
    nt_gui_close_window(window);
}
