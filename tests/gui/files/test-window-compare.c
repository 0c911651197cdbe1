/* Comparing nodes, files and factory defaults in the real window. */
#include "gui/files/steps.h"

static GtkWidget *open_compare(NtWindow *window)
{
    nt_gui_activate(window, "compare", NULL);
    return nt_step_dialog("Take Everything to the Left");
}

static void choose(GtkWidget *dialog, const char *side, const char *name)
{
    nt_gui_choose(nt_gui_wait_name(nt_gui_wait_name(dialog, side), "choice"), name);
}

static GtkWidget *find_row(GtkWidget *dialog, const char *label)
{
    GtkWidget *title = nt_gui_wait_text(nt_gui_wait_name(dialog, "list"), label);
    return gtk_widget_get_parent(gtk_widget_get_parent(title));
}

NT_TEST(a_file_is_compared_with_the_factory_defaults_in_units)
{
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", nt_step_write_file("brake.dcf", SPAN_START, 300));
    GtkWidget *dialog = open_compare(window);
    GtkWidget *row = find_row(dialog, "Span start");
    nt_gui_wait_text(nt_gui_wait_name(row, "before"), "0.300 V");
    nt_gui_wait_text(nt_gui_wait_name(row, "after"), "0.200 V");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_wait_name(row, "to_right")));

    nt_gui_click(nt_gui_wait_name(row, "to_left"));
    nt_gui_wait_text(dialog, "No Differences");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 200);

    nt_gui_keys("ctrl+z");
    nt_gui_wait_text(dialog, "1 difference");
    ck_assert(!nt_config_is_modified(nt_step_config(window)));
    nt_gui_close_window(window);
}

NT_TEST(a_value_taken_to_a_node_is_an_edit_and_is_not_written)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtSubject *node = nt_window_get_subject(window);

    nt_step_open(window, "open-file", nt_step_write_file("brake.dcf", SPAN_START, 300));
    GtkWidget *dialog = open_compare(window);
    nt_gui_click(nt_gui_wait_name(find_row(dialog, "Span start"), "to_right"));

    nt_gui_wait_text(dialog, "With 1 change not on the device");
    ck_assert_int_eq(nt_step_get(nt_subject_get_config(node), SPAN_START), 300);
    ck_assert_int_eq(nt_step_peek(node, SPAN_START), 200);
    nt_gui_close_window(window);
}

NT_TEST(two_nodes_that_differ_only_by_their_ids_have_no_differences)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@5,ax031701@9", 5);
    GtkWidget *dialog = open_compare(window);

    choose(dialog, "right", "Node 5");
    nt_gui_wait_text(dialog, "Choose Two Sides");
    choose(dialog, "right", "Node 9");
    nt_gui_wait_text(dialog, "No Differences");
    nt_gui_close_window(window);
}

NT_TEST(a_point_that_would_break_the_order_comes_with_its_whole_table)
{
    NtWindow *window = nt_gui_open_window();
    NtConfig *curve = nt_subject_get_config(nt_step_open(window, "open-example", "sensor-curve"));
    NtConfig *stick =
        nt_subject_get_config(nt_step_open(window, "open-example", "joystick-dead-band"));
    gint64 other_table = nt_step_get(curve, NT_ADDRESS(0x3025, 2));
    GtkWidget *dialog = open_compare(window);

    nt_gui_wait_name(nt_gui_wait_name(dialog, "curves"), "plot");
    nt_gui_click_text(dialog, "Take Table 1 X2 to the right");
    nt_gui_wait_text(nt_gui_wait_name(dialog, "refusal"), "Table 1 X3");
    nt_step_screenshots("compare");
    ck_assert(!nt_config_is_modified(curve));

    nt_gui_click_text(dialog, "Take All of Table 1");
    nt_gui_wait_until(nt_gui_find_text(dialog, "Take all of Table 1 to the right") == NULL);
    for (guint n = 1; n <= NT_TABLE_POINTS; n++) {
        ck_assert_int_eq(nt_step_get(curve, TABLE_1_X(n)), nt_step_get(stick, TABLE_1_X(n)));
        ck_assert_int_eq(nt_step_get(curve, TABLE_1_Y(n)), nt_step_get(stick, TABLE_1_Y(n)));
    }
    ck_assert_int_eq(nt_step_get(curve, NT_ADDRESS(0x3025, 2)), other_table);

    nt_gui_click_text(dialog, "Take all of Table 2 to the left");
    ck_assert_int_eq(nt_step_get(stick, NT_ADDRESS(0x3025, 2)), other_table);
    nt_gui_close_window(window);
}

NT_TEST(a_file_opened_meanwhile_is_compared_and_everything_can_be_taken)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    NtConfig *factory = nt_step_config(window);
    GtkWidget *dialog = open_compare(window);

    nt_gui_wait_text(dialog, "No Differences");
    nt_step_open(window, "open-example", "timed-fill");
    nt_gui_wait_name(dialog, "plot");
    nt_gui_screenshot("compare-time");
    nt_gui_click_text(dialog, "Take Everything to the Left");

    nt_gui_wait_text(dialog, "No Differences");
    ck_assert(nt_config_is_modified(factory));
    nt_gui_close_window(window);
}
