/* Pasting and importing measured points in the real window. */
#include "app/tables/fit-dialog.h"
#include "gui/tables/tables-harness.h"

#include <math.h>

static GtkWidget *wait_for_dialog(void)
{
    nt_gui_wait_until(nt_gui_find_type(NULL, NT_TYPE_FIT_DIALOG) != NULL);
    return nt_gui_find_type(NULL, NT_TYPE_FIT_DIALOG);
}

static void copy(NtWindow *window, const char *text)
{
    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(window)), text);
}

static void close_dialog(GtkWidget *dialog, const char *button)
{
    nt_gui_click_text(dialog, button);
    nt_gui_wait_until(nt_gui_find_type(NULL, NT_TYPE_FIT_DIALOG) == NULL);
}

static double sensor(double millivolts)
{
    return 125 - 60 * log(millivolts / 400);
}

NT_TEST(pasted_points_are_fitted_shown_and_applied_as_one_undo_step)
{
    NtWindow *window = nt_tables_open_file();
    g_autoptr(GString) text = g_string_new("Bench run 7\n\nU (mV)\tLot\tT (°C)\n");

    for (int mv = 4500; mv >= 500; mv -= 50)
        g_string_append_printf(text, "%d\t17\t%.2f\n", mv, sensor(mv));
    copy(window, g_strdelimit(text->str, ".", ','));
    nt_gui_keys("ctrl+v");

    GtkWidget *dialog = wait_for_dialog();
    nt_gui_wait_text(dialog, "meets every point exactly");
    nt_gui_choose(nt_gui_wait_name(dialog, "y_series"), "T (°C)");
    nt_gui_wait_text(dialog, "Worst error 0.");
    nt_gui_wait_text(dialog, "81 measured points, fitted with 11");
    nt_gui_wait_text(dialog, "Y decimals change from 0 to 2");
    nt_gui_screenshot("tables-fit");
    ck_assert_int_eq(nt_tables_get(window, 0x3013, 0), 0);
    close_dialog(dialog, "Apply");

    /* Eleven points, evenly spaced in the logarithm, miss by 60·ln²(9)/1600 = 0.18. */
    for (int mv = 500; mv <= 4500; mv += 50)
        ck_assert_double_eq_tol(nt_curve_get_value(nt_tables_get_curve(window), mv) / 100.0,
                                sensor(mv), 0.19);
    nt_gui_screenshot("tables-fitted");
    nt_gui_activate(window, "undo", NULL);
    ck_assert_int_eq(nt_tables_get(window, 0x3013, 0), 0);
    ck_assert_int_eq(nt_tables_get(window, 0x3015, 2), 900);
    ck_assert_int_eq(nt_tables_get(window, 0x3016, 2), 10);
    nt_gui_close_window(window);
}

NT_TEST(an_ambiguous_number_is_refused_until_the_decimal_mark_is_chosen)
{
    NtWindow *window = nt_tables_open_file();

    copy(window, "1\t500\n2\t1,250\n");
    nt_gui_click_text(window, "Paste Points");

    GtkWidget *dialog = wait_for_dialog();
    nt_gui_wait_text(dialog, "Line 2: “1,250” may be a fraction or thousands");
    ck_assert(!gtk_widget_is_sensitive(nt_gui_find_name(dialog, "apply")));
    nt_gui_screenshot("tables-fit-refused");
    nt_gui_choose(nt_gui_wait_name(dialog, "mark"), "Point");
    close_dialog(dialog, "Apply");

    ck_assert_int_eq(nt_tables_get(window, 0x3016, 2), 1250);
    nt_gui_close_window(window);
}

NT_TEST(one_number_is_pasted_into_a_field_and_copied_points_into_another_table)
{
    NtWindow *window = nt_tables_open_file();

    copy(window, "33");
    nt_gui_click(nt_gui_wait_name(window, "y2"));
    nt_gui_keys("ctrl+a ctrl+v");
    nt_gui_wait_text(nt_gui_wait_name(window, "y2"), "33");
    nt_gui_keys("Return");
    nt_gui_click(nt_tables_get_plot(window));
    nt_gui_keys("ctrl+c");

    nt_gui_click_text(window, "Table 2, not in use");
    nt_gui_click_text(window, "Use Input 1");
    nt_gui_click(nt_gui_wait_name(window, "x1"));
    nt_gui_keys("ctrl+v");
    close_dialog(wait_for_dialog(), "Apply");

    for (guint8 point = 1; point <= NT_TABLE_POINTS; point++)
        ck_assert_int_eq(nt_tables_get(window, 0x3026, point), point == 2 ? 33 : 10 * (point - 1));
    nt_gui_close_window(window);
}

static GtkWidget *open_dialog(NtWindow *window, const char *path)
{
    GtkWindow *dialog = nt_fit_dialog_new(
        GTK_WINDOW(window), nt_curve_plot_get_editor(nt_tables_get_plot(window)), NULL, path);

    gtk_window_present(dialog);
    return GTK_WIDGET(dialog);
}

NT_TEST(a_large_file_is_fitted_in_the_background_and_may_be_abandoned)
{
    NtWindow *window = nt_tables_open_file();
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) text = g_string_new("U (mV);T\n");

    for (int i = 0; i < 100000; i++) {
        int mv = g_rand_int_range(random, 500, 4500);

        g_string_append_printf(text, "%d;%.2f\n", mv,
                               sensor(mv) + g_rand_double_range(random, -3, 3));
    }

    const char *path = nt_test_write_file("bench.csv", text->str);
    GtkWidget *dialog = open_dialog(window, path);

    ck_assert_ptr_nonnull(nt_gui_find_text(dialog, "Fitting…"));
    gtk_window_destroy(GTK_WINDOW(dialog));

    nt_gui_set_dark(TRUE);
    dialog = open_dialog(window, path);
    nt_gui_wait_text(dialog, "100000 measured points");
    nt_gui_wait_text(dialog, "Worst error 3.");
    nt_gui_screenshot("tables-fit-many");
    close_dialog(dialog, "Cancel");
    ck_assert_int_eq(nt_tables_get(window, 0x3016, 2), 10);

    dialog = open_dialog(window, nt_test_scratch_path("missing.csv"));
    nt_gui_wait_text(nt_gui_wait_name(dialog, "problem"), "missing.csv");
    close_dialog(dialog, "Cancel");
    nt_gui_close_window(window);
}
