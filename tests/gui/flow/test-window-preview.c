/* The signal flow, the test bench, the offline preview and the cross-check. */
#include "gui/window-harness.h"

#include "core/tuning/examples.h"

static NtWindow *open_demo(void)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_activate(window, "demo", NULL);
    nt_gui_select_node(window, NT_DEMO_NODE_ID);
    nt_gui_wait_text(nt_gui_wait_name(window, "flow_card"), "Table 2");
    return window;
}

/* The slider's range ends at 110 % of the input's 5 V. */
static void hold_input(NtWindow *window, double volts)
{
    GtkWidget *bench = nt_gui_wait_name(window, "test_bench");

    nt_gui_choose(nt_gui_wait_name(bench, "waveform"), nt_waveform_label(NT_WAVEFORM_CONSTANT));
    gtk_range_set_value(GTK_RANGE(nt_gui_wait_name(bench, "level")), volts / 5);
}

NT_TEST(the_flow_shows_live_values_as_the_simulated_input_is_driven)
{
    NtWindow *window = open_demo();
    GtkWidget *flow = nt_gui_wait_name(window, "flow_card");

    /* The joystick example has a point at 3.75 V and 30.0. */
    hold_input(window, 3.75);
    nt_gui_wait_text(flow, "3.750 V");
    nt_gui_wait_text(flow, "30.0");
    nt_gui_wait_text(flow, "TPDO 2");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x3017, 0)), 300);
    nt_gui_screenshot("flow");
    nt_gui_close_window(window);
}

NT_TEST(a_click_on_a_block_opens_its_editor)
{
    NtWindow *window = open_demo();
    NtConfig *config = nt_subject_get_config(nt_window_get_subject(window));

    ck_assert(nt_config_set_number(config, NT_ADDRESS(0x4000, 3), 1, NULL));
    nt_gui_click_text(nt_gui_wait_name(window, "flow_card"), "Logic 3");

    nt_gui_wait_name(window, "function_A");
    nt_gui_click(nt_gui_wait_name(window, "enabled"));
    ck_assert(!nt_config_is_modified(config));
    nt_gui_close_window(window);
}

NT_TEST(a_fault_and_a_power_cut_can_be_caused_from_the_window)
{
    NtWindow *window = open_demo();
    NtSimDevice *device = nt_subject_get_sim_device(nt_window_get_subject(window));
    NtSimFault fault;

    ck_assert(nt_sim_device_get_fault(device, 0, &fault));
    nt_gui_click_text(window, "Cause a Fault");
    nt_gui_click_text(nt_gui_wait_name(nt_gui_find_name(window, "test_bench"), "faults"),
                      fault.label);
    nt_gui_wait_text(nt_gui_wait_name(window, "fault_card"), "F001h");
    nt_gui_keys("Escape");

    nt_gui_click(nt_gui_wait_name(window, "power"));
    nt_gui_wait_text(nt_gui_wait_name(window, "sidebar"), "Heartbeat lost");
    nt_gui_close_window(window);
}

NT_TEST(a_file_is_previewed_on_a_test_signal_without_a_bus)
{
    g_autoptr(NtDatasheet) example =
        nt_example_load(nt_library_get_default(), "sensor-curve", NULL);
    g_autofree char *text =
        g_strndup(g_bytes_get_data(nt_eds_get_bytes(nt_datasheet_get_eds(example)), NULL),
                  g_bytes_get_size(nt_eds_get_bytes(nt_datasheet_get_eds(example))));
    NtWindow *window = nt_gui_open_file(nt_test_write_file("sensor.dcf", text));

    nt_gui_wait_until(nt_trend_panel_get_frame_count(nt_window_get_trend(window)) > 20);
    nt_gui_screenshot("flow-file");

    /* The example's table 3 has a point at 3.9 V and 90.6. */
    hold_input(window, 3.9);
    nt_gui_wait_text(nt_gui_wait_name(window, "flow_card"), "90.6 %");
    nt_gui_wait_text(nt_gui_wait_name(window, "trend"), "90.6 %");
    nt_gui_close_window(window);
}

NT_TEST(a_device_that_computes_otherwise_than_the_preview_is_pointed_out)
{
    NtWindow *window = open_demo();
    NtSimDevice *device = nt_subject_get_sim_device(nt_window_get_subject(window));
    g_autoptr(NtValue) other = nt_value_new_int(NT_INTEGER16, 450);

    hold_input(window, 3.75);
    nt_gui_wait_text(nt_gui_wait_name(window, "flow_card"), "3.750 V");
    ck_assert_ptr_null(nt_gui_find_name(window, "tuner_notice"));

    /* Behind the window's back, so that the same settings seem to give another result. */
    nt_sim_device_poke(device, NT_ADDRESS(0x3016, 3), other);
    GtkWidget *notice = nt_gui_wait_name(window, "tuner_notice");
    nt_gui_wait_text(notice, "the device gives 45.0");
    nt_gui_wait_text(notice, "computes 30.0");
    nt_gui_screenshot("cross-check");
    nt_gui_close_window(window);
}

NT_TEST(the_trend_follows_each_editor_in_turn)
{
    const char *const pages[] = {"Inputs", "Tables", "Logic", "Inputs", "Logic", "Tables"};
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    NtTuner *tuner = nt_subject_get_tuner(nt_window_get_subject(window));

    for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
        nt_gui_show_page(window, pages[i]);
        nt_gui_settle();
        ck_assert_msg(nt_tuner_has_focus(tuner), "no focus on %s", pages[i]);
    }
    nt_gui_show_page(window, "PDOs");
    nt_gui_wait_until(!nt_tuner_has_focus(tuner));
    nt_gui_close_window(window);
}

NT_TEST(the_preview_has_no_value_once_its_node_is_lost)
{
    const NtSource input = {NT_SOURCE_INPUT, 1};
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    NtTuner *tuner = nt_subject_get_tuner(nt_window_get_subject(window));

    nt_gui_activate(window, "nmt", "start");
    nt_gui_wait_until(nt_tuner_is_live(tuner, input));
    nt_gui_click(nt_gui_wait_name(window, "power"));
    nt_gui_wait_until(!nt_tuner_is_live(tuner, input));
    nt_gui_close_window(window);
}
