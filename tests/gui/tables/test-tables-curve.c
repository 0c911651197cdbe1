/* Shaping a curve in the real window, by pointer and by keyboard. */
#include "gui/tables/tables-harness.h"

#include <math.h>

#define X 0x3015
#define Y 0x3016
#define RESPONSE 0x3014
#define OUTPUT NT_ADDRESS(0x3017, 0)

static double last_sample(NtSignal *signal)
{
    NtSample sample;

    return signal != NULL && nt_history_get_last(nt_signal_get_history(signal), &sample)
               ? sample.value
               : NAN;
}

static NtSignal *find_output(NtWindow *window)
{
    return nt_node_find_signal(nt_subject_get_node(nt_window_get_subject(window)), OUTPUT);
}

/* The dashed line beside the table's output in the trend. */
static NtSignal *find_preview(NtWindow *window)
{
    g_autoptr(GArray) traces =
        nt_tuner_list_traces(nt_subject_get_tuner(nt_window_get_subject(window)));

    for (guint i = 0; i < traces->len; i++) {
        if (g_array_index(traces, NtTunerTrace, i).signal == find_output(window))
            return g_array_index(traces, NtTunerTrace, i).companion;
    }
    return NULL;
}

NT_TEST(a_dragged_point_moves_the_preview_and_once_written_the_devices_pdo)
{
    NtWindow *window = nt_tables_open_demo();
    NtCurvePlot *plot = nt_tables_get_plot(window);
    const NtOperatingPoint *live = nt_curve_plot_get_operating_point(plot);

    nt_tables_hold_input(window, 3750);
    nt_gui_wait_until(last_sample(find_output(window)) == 300);
    nt_gui_wait_until(g_str_equal(live->readout, "3.750 V → 30.0"));
    ck_assert_int_eq(nt_signal_get_origin(find_output(window)), NT_SIGNAL_ORIGIN_PDO);

    nt_tables_hold_and_move(window, 3, 3.75, 70);
    gint64 y = nt_tables_get(window, Y, 3);
    ck_assert_int_le(ABS(y - 700), 10);
    nt_gui_wait_until(last_sample(find_preview(window)) == y && live->y == y);
    nt_gui_screenshot("tables-dragging");
    nt_gui_release();
    ck_assert_int_eq(nt_tables_get(window, X, 3), 3750);
    ck_assert_int_eq(nt_table_editor_get_baseline(nt_curve_plot_get_editor(plot))->table.y[2], 300);
    ck_assert_int_eq(nt_gui_peek(window, OUTPUT), 300);
    ck_assert_double_eq(last_sample(find_output(window)), 300);

    nt_gui_click_text(window, "Write to Device");
    nt_gui_wait_until(last_sample(find_output(window)) == y);
    nt_gui_wait_until(nt_table_editor_get_baseline(nt_curve_plot_get_editor(plot)) == NULL);
    nt_gui_close_window(window);
}

NT_TEST(a_drag_is_one_undo_step_and_escape_cancels_it)
{
    NtWindow *window = nt_tables_open_demo();
    NtConfig *config = nt_tables_get_config(window);
    const NtCurveCanvas *canvas = nt_curve_plot_get_canvas(nt_tables_get_plot(window));
    NtCurveCanvas before = *canvas;

    nt_tables_hold_and_move(window, 4, 4.0, 10);
    ck_assert(nt_config_is_modified(config));
    ck_assert_mem_eq(&canvas->x, &before.x, sizeof before.x);
    ck_assert_mem_eq(&canvas->y, &before.y, sizeof before.y);
    nt_gui_keys("Escape");
    nt_gui_move_pointer(nt_tables_get_plot(window), 300, 100);
    nt_gui_release();
    ck_assert(!nt_config_is_modified(config));
    ck_assert_ptr_null(nt_config_get_undo_label(config));

    nt_tables_drag(window, 3, 3.3, 55);
    gint64 x = nt_tables_get(window, X, 3);
    ck_assert_int_le(ABS(x - 3300), 10);
    nt_gui_set_dark(TRUE);
    nt_gui_screenshot("tables-dark");
    nt_gui_keys("ctrl+z");
    ck_assert(!nt_config_is_modified(config));
    nt_gui_keys("ctrl+y");
    ck_assert_int_eq(nt_tables_get(window, X, 3), x);
    nt_gui_close_window(window);
}

NT_TEST(the_order_cannot_be_broken_by_pointer_key_or_typing)
{
    NtWindow *window = nt_tables_open_file();

    nt_tables_drag(window, 3, 3.0, 20);
    ck_assert_int_eq(nt_tables_get(window, X, 3), 1700);
    nt_gui_keys("shift+Right");
    ck_assert_int_eq(nt_tables_get(window, X, 3), 1700);

    nt_gui_enter(nt_gui_wait_name(window, "x2"), "2 V");
    nt_gui_wait_text(nt_gui_wait_name(window, "notice"), "must not be above");
    ck_assert_int_eq(nt_tables_get(window, X, 2), 900);
    nt_gui_screenshot("tables-refused");
    nt_gui_keys("Escape");
    nt_gui_wait_text(nt_gui_wait_name(window, "x2"), "0.900 V");
    ck_assert_ptr_null(nt_gui_find_name(window, "notice"));

    nt_gui_enter(nt_gui_wait_name(window, "x11"), "4.6");
    nt_gui_wait_text(nt_gui_wait_name(window, "notice"), "above the range of Input 1");
    nt_gui_close_window(window);
}

NT_TEST(points_are_chosen_moved_added_and_removed_by_keyboard)
{
    NtWindow *window = nt_tables_open_file();

    nt_gui_keys("Next Next Up Up ctrl+Right j");
    ck_assert_int_eq(nt_tables_get(window, Y, 3), 22);
    ck_assert_int_eq(nt_tables_get(window, X, 3), 1301);
    ck_assert_int_eq(nt_tables_get(window, RESPONSE, 3), 2);
    nt_gui_keys("ctrl+z ctrl+z");
    ck_assert_int_eq(nt_tables_get(window, X, 3), 1300);
    ck_assert_int_eq(nt_tables_get(window, Y, 3), 22);

    nt_gui_keys("Insert");
    nt_gui_wait_text(window, "All points are in use");
    nt_gui_keys("Delete");
    ck_assert_int_eq(nt_tables_get(window, X, 3), 1700);
    ck_assert_int_eq(nt_tables_get(window, RESPONSE, 11), 0);
    nt_gui_keys("Home Insert");
    ck_assert_int_eq(nt_tables_get(window, X, 2), 700);
    ck_assert_int_eq(nt_tables_get(window, Y, 2), 5);
    ck_assert_int_eq(nt_tables_get(window, RESPONSE, 11), 1);
    nt_gui_close_window(window);
}

NT_TEST(the_grid_takes_units_and_segments_and_a_double_click_adds_a_point)
{
    NtWindow *window = nt_tables_open_file();
    NtCurvePlot *plot = nt_tables_get_plot(window);
    const NtCurveCanvas *canvas = nt_curve_plot_get_canvas(plot);

    nt_gui_choose(nt_gui_wait_name(window, "segment4"), "Ignore");
    nt_gui_enter(nt_gui_wait_name(window, "x3"), "2500 mV");
    ck_assert_int_eq(nt_tables_get(window, X, 3), 2500);
    ck_assert_int_eq(nt_tables_get(window, X, 5), 2500);
    nt_gui_keys("Up");
    nt_gui_type("1,5\t");
    ck_assert_int_eq(nt_tables_get(window, X, 2), 1500);

    nt_gui_move_pointer(plot, nt_axis_to_pixel(&canvas->x, 4), nt_axis_to_pixel(&canvas->y, 15));
    g_auto(NtTestRun) run =
        nt_test_run_args("xdotool", "click", "--repeat", "2", "--delay", "1", "1");
    nt_gui_wait_until(nt_curve_count(nt_tables_get_curve(window)) == 4);
    ck_assert_int_le(ABS(nt_tables_get(window, X, 4) - 4000), 10);
    ck_assert_int_eq(nt_tables_get(window, Y, 4), 15);
    nt_gui_close_window(window);
}
