/* The Inputs page on the AX031701. Defaults and limits are those of its manual's tables 10 and 11.
 */
#include "gui/inputs/inputs-harness.h"

#define AX031701 "sim:ax031701@127"

static NtScalePlot *get_plot(GtkWidget *page)
{
    nt_gui_settle();
    return NT_SCALE_PLOT(nt_gui_wait_name(page, "plot"));
}

/* To a place in engineering units. */
static void drag_grip(GtkWidget *page, NtGrip grip, double field, double process)
{
    NtScalePlot *plot = get_plot(page);
    const NtScalePicture *picture = nt_scale_plot_get_picture(plot);
    double x;
    double y;

    ck_assert(nt_scale_picture_locate(picture, grip, &x, &y));
    nt_gui_drag(plot, x, y, nt_axis_to_pixel(&picture->x, field),
                nt_axis_to_pixel(&picture->y, process));
}

NT_TEST(the_live_reading_is_shown_and_an_edit_reaches_the_device_only_when_written)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    nt_gui_hold_input(window, 1, 0.5);
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "2.500 V");
    nt_gui_wait_until(nt_scale_plot_get_picture(get_plot(page))->reading == 2500);
    nt_gui_screenshot("inputs");

    nt_gui_enter_setting(page, "7123:01", "8,5");
    nt_gui_wait_text(nt_gui_wait_name(page, "7123:01"), "Edited here");
    nt_gui_wait_text(nt_gui_wait_name(page, "7123:01"), "7123:01 = 8500");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x7130, 1)), 2500);
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("inputs-edited-dark");

    nt_gui_click_text(window, "Write to Device");
    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "4.500");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x7130, 1)), 4500);
    nt_gui_close_window(window);
}

NT_TEST(a_change_of_type_says_what_it_resets_and_waits_for_an_answer)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_choose_setting(page, "6110:01", "Current");
    nt_gui_wait_text(NULL, "Span end: 4.800 V → 20.000 mA");
    nt_gui_screenshot("inputs-reset");
    nt_gui_answer_reset("Cancel");
    ck_assert(!nt_config_is_modified(nt_gui_get_config(window)));
    nt_gui_wait_text(nt_gui_wait_name(page, "6110:01"), "Voltage");

    nt_gui_choose_setting(page, "6110:01", "Current");
    nt_gui_answer_reset("Change");
    nt_gui_choose_setting(page, "2100:01", "4 to 20 mA");
    nt_gui_answer_reset("Change");
    nt_gui_wait_text(nt_gui_wait_name(page, "7120:01"), "4.000 mA");
    nt_gui_wait_text(nt_gui_wait_name(page, "7149:01"), "21.000 mA");
    nt_gui_close_window(window);
}

NT_TEST(only_the_settings_that_apply_are_shown)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_wait_name(page, "2103:01");
    ck_assert_ptr_null(nt_gui_find_name(page, "2101:01"));
    ck_assert_ptr_null(nt_gui_find_name(page, "61A1:01"));

    nt_gui_choose_setting(page, "61A0:01", "Moving average");
    nt_gui_wait_name(page, "61A1:01");
    nt_gui_choose_setting(page, "6110:01", "Frequency or RPM");
    nt_gui_answer_reset("Change");
    nt_gui_wait_name(page, "2101:01");
    nt_gui_wait_text(nt_gui_wait_name(page, "7149:01"), "3300.0 rpm");
    ck_assert_ptr_null(nt_gui_find_name(page, "2103:01"));
    nt_gui_screenshot("inputs-rpm");

    nt_gui_choose_setting(page, "6112:01", "Off");
    nt_gui_wait_text(page, "The input is off");
    ck_assert_ptr_null(nt_gui_find_name(page, "6110:01"));
    ck_assert_ptr_null(nt_gui_find_name(page, "calibrate"));
    nt_gui_close_window(window);
}

NT_TEST(a_digital_input_shows_its_state_in_place_of_the_plot)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_hold_input(window, 1, 1);
    nt_gui_choose_setting(page, "6112:01", "Digital");
    nt_gui_answer_reset("Change");
    nt_gui_wait_text(nt_gui_wait_name(page, "readout"), "On");
    ck_assert_ptr_null(nt_gui_find_name(page, "plot"));
    nt_gui_screenshot("inputs-digital");

    nt_gui_choose_setting(page, "6030:01", "Inverse");
    nt_gui_wait_text(nt_gui_wait_name(page, "readout"), "Off");
    nt_gui_close_window(window);
}

NT_TEST(a_refusal_appears_below_its_field_until_escape)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);
    GtkWidget *row = nt_gui_wait_name(page, "7148:01");

    nt_gui_enter_setting(page, "7148:01", "0.6");
    nt_gui_wait_text(nt_gui_wait_name(row, "problem"), "0.500 V");
    ck_assert(!nt_config_is_modified(nt_gui_get_config(window)));
    nt_gui_screenshot("inputs-refused");

    nt_gui_keys("Escape");
    nt_gui_wait_until(nt_gui_find_name(row, "problem") == NULL);
    nt_gui_wait_text(row, "0.200 V");
    nt_gui_close_window(window);
}

NT_TEST(a_drag_is_one_undo_step_and_stops_at_what_the_device_accepts)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    drag_grip(page, NT_GRIP_POINT_2, 3, 4);
    ck_assert_double_eq_tol(nt_gui_get_setting(window, "7122:01"), 3000, 41);
    ck_assert_double_eq_tol(nt_gui_get_setting(window, "7123:01"), 4000, 51);
    nt_gui_activate(window, "undo", NULL);
    ck_assert(!nt_config_is_modified(nt_gui_get_config(window)));

    drag_grip(page, NT_GRIP_SPAN_START, 2, 3);
    ck_assert_double_eq(nt_gui_get_setting(window, "7148:01"), 500);
    nt_gui_close_window(window);
}

NT_TEST(escape_gives_up_a_drag)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    NtScalePlot *plot = get_plot(nt_gui_show_inputs(window));
    double x;
    double y;

    nt_scale_picture_locate(nt_scale_plot_get_picture(plot), NT_GRIP_POINT_1, &x, &y);
    nt_gui_move_pointer(plot, x, y);
    nt_gui_press();
    nt_gui_move_pointer(plot, x + 40, y - 40);
    nt_gui_wait_until(nt_config_is_modified(nt_gui_get_config(window)));
    nt_gui_keys("Escape");
    nt_gui_release();

    ck_assert(!nt_config_is_modified(nt_gui_get_config(window)));
    ck_assert_ptr_null(nt_config_get_undo_label(nt_gui_get_config(window)));
    nt_gui_close_window(window);
}

NT_TEST(a_reading_outside_the_span_is_named_as_a_fault)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_hold_input(window, 1, 0.02);
    nt_gui_wait_text(nt_gui_wait_name(page, "fault"), "Below the span");
    nt_gui_screenshot("inputs-fault");
    nt_gui_hold_input(window, 1, 0.5);
    nt_gui_wait_until(nt_gui_find_name(page, "fault") == NULL);
    nt_gui_close_window(window);
}

NT_TEST(a_falling_sensor_outside_the_span_is_calibrated_in_one_undo_step)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_click(nt_gui_wait_name(page, "calibrate"));
    nt_gui_hold_input(window, 1, 0.98);
    nt_gui_calibrate_point(page, 1, "4.900 ± 0.000 V", "0");
    nt_gui_hold_input(window, 1, 0.18);
    nt_gui_calibrate_point(page, 2, "0.900 ± 0.000 V", "250");
    nt_gui_wait_text(page, "The value falls as the reading rises. The span grows");
    nt_gui_screenshot("inputs-calibration");
    nt_gui_click_text(page, "Use Scaling");

    nt_gui_wait_text(nt_gui_wait_name(page, "7121:01"), "250.00");
    ck_assert_double_eq(nt_gui_get_setting(window, "7120:01"), 900);
    ck_assert_double_eq(nt_gui_get_setting(window, "7122:01"), 4900);
    nt_gui_activate(window, "undo", NULL);
    ck_assert(!nt_config_is_modified(nt_gui_get_config(window)));
    nt_gui_activate(window, "redo", NULL);

    nt_gui_click_text(window, "Write to Device");
    nt_gui_hold_input(window, 1, 0.58);
    nt_gui_wait_text(nt_gui_wait_name(page, "strip"), "125.00");
    nt_gui_close_window(window);
}

NT_TEST(calibration_ignores_the_users_own_scale_of_the_signal)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *page = nt_gui_show_inputs(window);
    NtNode *node = nt_subject_get_node(nt_window_get_subject(window));

    nt_signal_set_custom(nt_node_find_signal(node, NT_ADDRESS(0x7100, 1)),
                         &(NtSignalCustom){.unit = "bar", .scale = 10});
    nt_gui_hold_input(window, 1, 0.4);
    nt_gui_click(nt_gui_wait_name(page, "calibrate"));
    nt_gui_wait_text(nt_gui_wait_name(page, "reading"), "2.000 ± 0.000 V");
    nt_gui_close_window(window);
}

NT_TEST(calibration_warns_of_a_moving_reading_and_refuses_two_equal_ones)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_click(nt_gui_wait_name(page, "calibrate"));
    nt_gui_wait_text(nt_gui_wait_name(page, "steadiness"), "Moving");
    nt_gui_hold_input(window, 1, 0.4);
    nt_gui_calibrate_point(page, 1, "2.000 ± 0.000 V", "0");
    nt_gui_calibrate_point(page, 2, "2.000 ± 0.000 V", "10");

    nt_gui_wait_text(nt_gui_wait_name(page, "outcome"), "The two readings are the same");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(page, "apply")));
    nt_gui_click_text(page, "Cancel");
    nt_gui_wait_name(page, "form");
    ck_assert(!nt_config_is_modified(nt_gui_get_config(window)));
    nt_gui_close_window(window);
}

NT_TEST(received_values_have_their_decimals_and_range)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_click_text(nt_gui_wait_name(page, "strip"), "Received");
    nt_gui_enter_setting(page, "2502:02", "2");
    nt_gui_enter_setting(page, "2522:02", "25.5");
    ck_assert_double_eq(nt_gui_get_setting(window, "2522:02"), 2550);

    nt_gui_enter_setting(page, "2520:02", "30");
    nt_gui_wait_name(nt_gui_wait_name(page, "2520:02"), "problem");
    nt_gui_screenshot("inputs-received");
    nt_gui_close_window(window);
}

NT_TEST(the_tuner_has_the_input_in_focus_only_while_the_page_is_shown)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    NtTuner *tuner = nt_subject_get_tuner(nt_window_get_subject(window));
    int least_height = 0;

    GtkWidget *page = nt_gui_show_inputs(window);
    ck_assert(nt_tuner_has_focus(tuner));
    gtk_widget_measure(page, GTK_ORIENTATION_VERTICAL, -1, &least_height, NULL, NULL, NULL);
    ck_assert_int_lt(least_height, 200);

    nt_gui_show_page(window, "Objects");
    ck_assert(!nt_tuner_has_focus(tuner));
    nt_gui_close_window(window);
}

NT_TEST(a_refused_value_holds_up_the_write_and_never_outlasts_its_decimals)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@127", 127);
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_enter_setting(page, "2112:01", "500");
    nt_gui_enter_setting(page, "7123:01", "250");
    nt_gui_wait_text(page, "must lie between");
    nt_gui_keys("ctrl+Return");
    nt_gui_wait_text(window, "Correct the marked value first");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x2112, 1)), 1000);

    nt_gui_enter_setting(page, "6132:01", "1");
    nt_gui_wait_text(nt_gui_wait_name(page, "7123:01"), "450.0");
    ck_assert_ptr_null(nt_gui_find_text(page, "must lie between"));
    nt_gui_close_window(window);
}

NT_TEST(a_click_into_a_field_selects_its_value)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *page = nt_gui_show_inputs(window);

    nt_gui_click_text(nt_gui_wait_name(page, "2112:01"), "1000 ms");
    nt_gui_type("33");
    nt_gui_keys("Return");
    ck_assert_int_eq(nt_gui_get_setting(window, "2112:01"), 33);
    nt_gui_close_window(window);
}
