/* A table's source, response and decimals in the real window, on two different devices. */
#include "gui/tables/tables-harness.h"
#include "tuning/settings.h"

static char last_report[256];

static gboolean on_reported(GSignalInvocationHint *hint, guint n_values, const GValue *values,
                            gpointer data)
{
    g_strlcpy(last_report, g_value_get_string(&values[1]), sizeof last_report);
    return TRUE;
}

/* The toast that shows a report may be gone before a busy machine gets to look at it. */
static void record_reports(void)
{
    g_signal_add_emission_hook(g_signal_lookup("reported", NT_TYPE_TABLE_EDITOR), 0, on_reported,
                               NULL, NULL);
}

static void assert_legal(NtWindow *window)
{
    NtConfig *config = nt_tables_get_config(window);
    NtValueSource values = nt_config_get_source(config);
    g_autoptr(GArray) violations = nt_rules_validate(nt_config_get_rules(config, NULL), &values);

    if (violations->len > 0)
        ck_abort_msg("%s", g_array_index(violations, NtViolation, 0).message);
}

/* One refused write would undo them all, and leave the edits pending. */
static void write_to_device(NtWindow *window)
{
    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_until(!nt_config_is_modified(nt_tables_get_config(window)));
}

NT_TEST(a_table_without_a_source_offers_the_input_as_one_undo_step)
{
    NtWindow *window = nt_gui_open_file("ax031701");

    nt_gui_show_page(window, "Tables");
    nt_gui_wait_text(window, "Table 1 Has No Source");
    nt_gui_screenshot("tables-unused");
    record_reports();
    nt_gui_click_text(window, "Use Input 1");

    nt_gui_wait_until(strstr(last_report, "the points now run from 0.500 V to 4.500 V"));
    nt_gui_wait_text(window, "Assumed: the manual does not give");
    nt_gui_wait_text(window, "Table 1, in use");
    ck_assert_int_eq(nt_tables_get(window, 0x3010, 0), 2);
    ck_assert_int_eq(nt_tables_get(window, 0x3011, 0), 1);
    ck_assert_int_eq(nt_tables_get(window, 0x3012, 0), 3);
    ck_assert_int_eq(nt_tables_get(window, 0x3015, 6), 2500);

    nt_gui_keys("ctrl+z");
    nt_gui_wait_text(window, "Table 1 Has No Source");
    ck_assert(!nt_config_is_modified(nt_tables_get_config(window)));
    nt_gui_close_window(window);
}

NT_TEST(every_source_leaves_a_legal_table_by_data_and_by_time)
{
    NtWindow *window = nt_tables_open_file();
    NtTableEditor *editor = nt_curve_plot_get_editor(nt_tables_get_plot(window));
    g_autoptr(GArray) sources = nt_layout_list_sources(nt_table_editor_get_layout(editor));
    const NtCurve *curve = nt_table_editor_get_curve(editor);

    for (guint i = 1; i < sources->len; i++) {
        NtSource source = g_array_index(sources, NtSource, i);

        nt_table_editor_set_source(editor, source);
        for (guint round = 0; round < 3; round++) {
            nt_table_editor_set_axis(editor, round == 1 ? NT_AXIS_TIME : NT_AXIS_DATA);
            ck_assert_pstr_eq(nt_table_editor_get_problem(editor), NULL);
            ck_assert(nt_source_equal(curve->table.source, source));
            ck_assert_int_lt(nt_curve_get_point(curve, 0).position,
                             nt_curve_get_point(curve, 10).position);
            assert_legal(window);
        }
    }
    nt_gui_close_window(window);
}

NT_TEST(a_time_table_plays_on_the_spot_and_when_its_source_comes_on)
{
    NtWindow *window = nt_tables_open_demo();
    const NtOperatingPoint *live = nt_curve_plot_get_operating_point(nt_tables_get_plot(window));

    record_reports();
    nt_tables_hold_input(window, 400);
    nt_gui_click_text(window, "Table 2, in use");
    nt_gui_click(nt_gui_wait_name(window, "by_time"));
    nt_gui_wait_until(strstr(last_report, "0 ms to 1000 ms, and the first Y was reset to 0.0"));
    nt_gui_enter(nt_gui_wait_name(window, "y4"), "80");
    nt_gui_enter(nt_gui_wait_name(window, "x4"), "1 min");
    nt_gui_wait_until(g_str_equal(live->readout, "Waiting for Input 1 to come on"));

    nt_gui_click(nt_gui_wait_name(window, "play"));
    nt_gui_wait_until(live->is_on_curve && live->y > 0 && live->position > 1000);
    nt_gui_click(nt_gui_wait_name(window, "play"));
    nt_gui_wait_until(!live->is_on_curve);

    nt_gui_enter(nt_gui_wait_name(window, "x4"), "500");
    nt_gui_choose(nt_gui_wait_name(window, "segment2"), "Jump");
    write_to_device(window);
    nt_tables_hold_input(window, 4600);
    nt_gui_wait_until(live->is_on_curve && live->y == 800);
    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x3027, 0)) == 800);
    nt_gui_screenshot("tables-timed");

    nt_gui_click(nt_gui_wait_name(window, "by_data"));
    write_to_device(window);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x3022, 0)), 3);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x3025, 1)), 500);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x3025, 4)), 4500);
    nt_gui_close_window(window);
}

NT_TEST(y_decimals_keep_the_values_or_are_refused)
{
    NtWindow *window = nt_tables_open_file();
    GtkWidget *decimals = nt_gui_wait_name(window, "decimals");

    nt_gui_choose(decimals, "2");
    ck_assert_int_eq(nt_tables_get(window, 0x3016, 11), 10000);
    nt_gui_wait_text(nt_gui_wait_name(window, "y11"), "100.00");

    nt_gui_choose(decimals, "3");
    nt_gui_wait_text(nt_gui_wait_name(window, "notice"), "Y ends at 32.767");
    ck_assert_uint_eq(gtk_drop_down_get_selected(GTK_DROP_DOWN(decimals)), 2);
    nt_gui_close_window(window);
}

NT_TEST(advice_and_warnings_show_with_their_own_table)
{
    NtWindow *window = nt_tables_open_file();
    NtTuner *tuner = nt_subject_get_tuner(nt_window_get_subject(window));

    ck_assert(
        nt_config_set_number(nt_tables_get_config(window), NT_ADDRESS(0x7122, 1), 4000, NULL));
    nt_gui_wait_text(nt_gui_wait_name(window, "notice"), "lies above the range of Input 1");
    nt_gui_screenshot("tables-warning");

    nt_gui_show_page(window, "Objects");
    ck_assert(!nt_tuner_has_focus(tuner));
    gtk_widget_activate_action(GTK_WIDGET(window), "win.reveal", "(su)", "tables", 4);
    nt_gui_wait_text(window, "Table 4 Has No Source");
    ck_assert(nt_tuner_has_focus(tuner));
    ck_assert_ptr_null(nt_gui_find_name(window, "notice"));
    nt_gui_choose(nt_gui_find_type(nt_gui_wait_name(window, "source"), GTK_TYPE_DROP_DOWN),
                  "Table 5");
    nt_gui_wait_text(window, "Table 4 reads Table 5, which has no source.");
    nt_gui_close_window(window);
}

/* Its third table is at 5300h, has five points, and knows the input as source 9. */
static void edit_third_table(NtWindow *window)
{
    nt_gui_show_page(window, "Tables");
    nt_gui_click_text(window, "Table 3, not in use");
    ck_assert_ptr_null(nt_gui_find_text(window, "Table 4, not in use"));
    nt_gui_click_text(window, "Use Input 1");
    nt_gui_wait_text(nt_gui_wait_name(window, "x5"), " bar");
    ck_assert_ptr_null(nt_gui_find_name(window, "x6"));

    nt_gui_keys("End shift+Up shift+Up");
    nt_gui_choose(nt_gui_wait_name(window, "segment3"), "Jump");
    nt_gui_enter(nt_gui_wait_name(window, "x2"), "1,25 bar");
    nt_gui_enter(nt_gui_wait_name(window, "y2"), "42");

    ck_assert_int_eq(nt_tables_get(window, 0x5300, 0), 9);
    ck_assert_int_eq(nt_tables_get(window, 0x5305, 3), 1);
    ck_assert_int_eq(nt_tables_get(window, 0x5306, 2), 125);
    ck_assert_int_eq(nt_tables_get(window, 0x5307, 2), 42);
    ck_assert_int_gt(nt_tables_get(window, 0x5307, 5), 0);
    assert_legal(window);
}

NT_TEST(another_profile_binds_the_page_for_a_file)
{
    NtWindow *window = nt_gui_open_file(nt_test_three_tables_path());

    edit_third_table(window);
    nt_gui_screenshot("tables-three");
    nt_gui_click(nt_gui_wait_name(window, "by_time"));
    ck_assert_int_eq(nt_tables_get(window, 0x5302, 0), 2);
    ck_assert_int_eq(nt_tables_get(window, 0x5306, 5), 1000);
    assert_legal(window);
    nt_gui_close_window(window);
}

NT_TEST(another_profile_binds_the_page_for_a_node)
{
    const char *profile = nt_test_source_path("tests/tuning/data/three-tables.profile");
    NtLibrary *library = nt_library_get_default();
    g_autofree char *profile_name = nt_library_add(library, profile, NULL);
    g_autofree char *name = nt_library_add(library, nt_test_three_tables_path(), NULL);
    g_autofree char *bus = g_strdup_printf("sim:%s@5", name);
    NtWindow *window = nt_gui_open_node(bus, 5);

    edit_third_table(window);
    nt_tables_drag(window, 4, 8, 5);
    write_to_device(window);

    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x5300, 0)), 9);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x5306, 2)), 125);
    ck_assert_int_le(ABS(nt_gui_peek(window, NT_ADDRESS(0x5306, 4)) - 800), 2);
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x5307, 2)), 42);
    nt_gui_close_window(window);
}
