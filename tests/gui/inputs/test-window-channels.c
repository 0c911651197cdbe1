/* The Inputs page on devices with several CiA 404 channels. */
#include "gui/inputs/inputs-harness.h"

#define MCAN4SG "sim:mcan4sg@2"

static void apply_mv(NtWindow *window, guint input, double millivolts)
{
    nt_gui_hold_input(window, input, (millivolts + 62.5) / 125);
}

static NtSignal *find_preview(NtWindow *window, NtAddress address)
{
    g_autoptr(GArray) traces =
        nt_tuner_list_traces(nt_subject_get_tuner(nt_window_get_subject(window)));

    for (guint i = 0; i < traces->len; i++) {
        const NtTunerTrace *trace = &g_array_index(traces, NtTunerTrace, i);
        if (nt_signal_get_address(trace->signal) == address)
            return trace->companion;
    }
    return NULL;
}

static gboolean ends_at(NtSignal *signal, double raw)
{
    NtSample sample;

    return signal != NULL && nt_history_get_last(nt_signal_get_history(signal), &sample) &&
           sample.value == raw;
}

NT_TEST(every_channel_shows_its_value_and_status)
{
    NtWindow *window = nt_gui_open_node(MCAN4SG, 2);
    NtSimDevice *device = nt_subject_get_sim_device(nt_window_get_subject(window));
    GtkWidget *page = nt_gui_show_inputs(window);
    GtkWidget *strip = nt_gui_wait_name(page, "strip");

    apply_mv(window, 2, 12.5);
    apply_mv(window, 4, -3);
    nt_gui_wait_text(strip, "12.50000 mV");
    nt_gui_wait_text(strip, "-3.00000 mV");
    nt_gui_wait_text(nt_gui_wait_name(page, "6110:01"), "Strain gauge");
    nt_gui_screenshot("channels");

    nt_sim_device_set_fault(device, "open-wire", TRUE);
    nt_gui_wait_text(strip, "Not valid, Positive overload");
    nt_gui_click_text(strip, "Input 2");
    nt_gui_wait_text(nt_gui_wait_name(page, "fault"), "Not valid, Positive overload");
    nt_gui_wait_until(nt_gui_find_text(strip, "12.50000 mV") == NULL);
    ck_assert_ptr_null(nt_gui_find_text(strip, "0.34952"));
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("channels-fault-dark");
    nt_gui_close_window(window);
}

NT_TEST(unit_factor_and_offset_are_previewed_live_and_then_written)
{
    NtWindow *window = nt_gui_open_node(MCAN4SG, 2);
    GtkWidget *page = nt_gui_show_inputs(window);

    apply_mv(window, 3, 4.5);
    nt_gui_click_text(nt_gui_wait_name(page, "strip"), "Input 3");
    nt_gui_choose_setting(page, "6131:03", "kN");
    nt_gui_enter_setting(page, "6132:03", "1");
    nt_gui_enter_setting(page, "6126:03", "0.00125");
    nt_gui_enter_setting(page, "6127:03", "-62.5");
    ck_assert_double_eq(nt_gui_get_setting(window, "6131:03"), 0x03210000);

    nt_gui_wait_until(ends_at(find_preview(window, NT_ADDRESS(0x9130, 3)), 500));
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x9130, 3)), 450000);
    nt_gui_screenshot("channels-preview");

    nt_gui_click_text(window, "Write to Device");
    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "50.0 kN");
    nt_gui_close_window(window);
}

NT_TEST(the_strain_gauge_module_is_calibrated_through_its_commands)
{
    NtWindow *window = nt_gui_open_node(MCAN4SG, 2);
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_enter_setting(page, "6126:01", "3");
    nt_gui_click(nt_gui_wait_name(page, "calibrate"));
    nt_gui_choose_setting(page, "6131:01", "kN");
    nt_gui_enter_setting(page, "6132:01", "1");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(page, "capture_2")));

    apply_mv(window, 1, 0.5);
    nt_gui_calibrate_point(page, 1, "0.50000 ± 0.00000 mV", "0");
    nt_gui_wait_text(page, "The device has the first point");
    nt_gui_calibrate_point(page, 2, "0.50000 ± 0.00000 mV", "100 kN");
    nt_gui_wait_text(page, "The two readings are the same");
    apply_mv(window, 1, 8.5);
    nt_gui_calibrate_point(page, 2, "8.50000 ± 0.00000 mV", "100 kN");
    nt_gui_wait_text(page, "The device is calibrated");
    nt_gui_screenshot("channels-calibrated");

    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x9130, 1)), 1000);
    nt_gui_click_text(page, "Close");
    nt_gui_wait_text(nt_gui_wait_name(page, "6126:01"), "0.00125");
    ck_assert(!nt_config_is_edited(nt_gui_get_config(window), NT_ADDRESS(0x6126, 1)));
    nt_gui_click_text(window, "Write to Device");
    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "100.0 kN");
    nt_gui_close_window(window);
}

NT_TEST(a_file_is_calibrated_on_its_test_signal_by_an_edit)
{
    NtWindow *window = nt_gui_open_file("mcan4sg");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_click(nt_gui_wait_name(page, "calibrate"));
    nt_gui_hold_input(window, 1, 0.5);
    nt_gui_calibrate_point(page, 1, "0.00000 ± 0.00000 mV", "1");
    nt_gui_hold_input(window, 1, 0.6);
    nt_gui_calibrate_point(page, 2, "10.00000 ± 0.00000 mV", "21");
    nt_gui_click_text(page, "Use Scaling");

    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "21.00000 mV");
    ck_assert_double_eq(nt_gui_get_setting(window, "6126:01"), 2);
    ck_assert_double_eq(nt_gui_get_setting(window, "6127:01"), 100000);
    nt_gui_close_window(window);
}

static void assert_no_lookup_editor(NtWindow *window)
{
    GtkWidget *switcher = nt_gui_wait_name(window, "switcher");

    ck_assert_ptr_null(nt_gui_find_text(switcher, "Tables"));
    ck_assert_ptr_null(nt_gui_find_text(switcher, "Logic"));
}

NT_CORPUS_TEST(the_ax020421_gets_twelve_channels_scaled_by_points)
{
    NtWindow *window = nt_gui_open_file(
        nt_test_corpus_path("eds/calumroy__CANopen_socketCAN_Test__EDS-23123-1.01.eds"));
    GtkWidget *page = nt_gui_show_inputs(window);

    assert_no_lookup_editor(window);
    nt_gui_hold_input(window, 1, 0.5);
    nt_gui_click_text(nt_gui_wait_name(page, "strip"), "Input 12");
    nt_gui_enter_setting(page, "7123:0C", "8.5");
    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "4.500");
    nt_gui_screenshot("channels-ax020421");
    nt_gui_close_window(window);
}

NT_CORPUS_TEST(a_live_io_x4_gets_eight_channels_scaled_by_factor_and_offset)
{
    const char *eds = nt_test_corpus_path("eds/ngblume__python-canopen-tests__IoX4_8AI.eds");
    g_autofree char *bus = g_strdup_printf("sim:%s@5", eds);
    g_autoptr(GError) error = NULL;
    g_autofree char *added = nt_library_add(nt_library_get_default(), eds, &error);

    nt_assert_no_error(error);
    ck_assert_ptr_nonnull(added);
    NtWindow *window = nt_gui_open_node(bus, 5);
    GtkWidget *page = nt_gui_show_inputs(window);
    g_autoptr(NtValue) reading = nt_value_new_int(NT_INTEGER16, 425);

    assert_no_lookup_editor(window);
    nt_gui_click_text(nt_gui_wait_name(page, "strip"), "Input 8");
    nt_gui_wait_text(page, "The input is off");
    nt_gui_click(nt_gui_wait_name(nt_gui_wait_name(page, "6112:08"), "suggestions"));
    nt_gui_click_text(NULL, "Normal");
    nt_gui_wait_text(nt_gui_wait_name(page, "6131:08"), "V");
    nt_gui_click_text(window, "Write to Device");
    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x6112, 8)) == 1);

    nt_sim_device_poke(nt_subject_get_sim_device(nt_window_get_subject(window)),
                       NT_ADDRESS(0x7100, 8), reading);
    nt_sim_device_poke(nt_subject_get_sim_device(nt_window_get_subject(window)),
                       NT_ADDRESS(0x7130, 8), reading);
    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "4.25 V");
    nt_gui_enter_setting(page, "6126:08", "2");
    nt_gui_wait_until(ends_at(find_preview(window, NT_ADDRESS(0x7130, 8)), 850));
    nt_gui_screenshot("channels-io-x4");
    nt_gui_close_window(window);
}
