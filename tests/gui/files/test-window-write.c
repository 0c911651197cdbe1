/* The change bar: edits on their way to a node and into its flash. */
#include "gui/files/steps.h"
#include "gui/tables/tables-harness.h"

#define HAZARD "[Object 2112:01]\nHazard=A late fault can burn the valve.\n"

static NtWindow *open_with_edits(NtWriteWatch *watch)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_step_watch_writes(watch, nt_window_get_subject(window));
    nt_step_edit(window, FAULT_DELAY, 500);
    nt_step_edit(window, TABLE_1_Y(2), 7);
    nt_step_edit(window, TABLE_1_Y(3), 8);
    nt_step_edit(window, SPAN_START, 350);
    nt_gui_wait_text(window, "4 changes not on the device");
    return window;
}

static void assert_wholly_old(NtWindow *window)
{
    NtConfig *config = nt_step_config(window);
    g_autoptr(GArray) changes = nt_config_list_changes(config);

    ck_assert_uint_eq(changes->len, 4);
    ck_assert_int_eq(nt_gui_peek(window, FAULT_DELAY), 1000);
    ck_assert_int_eq(nt_gui_peek(window, SPAN_START), 200);
    ck_assert_int_ne(nt_gui_peek(window, TABLE_1_Y(2)), 7);
    ck_assert_int_ne(nt_gui_peek(window, TABLE_1_Y(3)), 8);
}

static void assert_wholly_new(NtWindow *window)
{
    ck_assert_int_eq(nt_gui_peek(window, FAULT_DELAY), 500);
    ck_assert_int_eq(nt_gui_peek(window, TABLE_1_Y(2)), 7);
    ck_assert_int_eq(nt_gui_peek(window, TABLE_1_Y(3)), 8);
    ck_assert_int_eq(nt_gui_peek(window, SPAN_START), 350);
}

static void write_edits(NtWindow *window)
{
    nt_gui_click(nt_gui_wait_name(window, "write_button"));
    nt_gui_wait_until(!nt_config_is_modified(nt_step_config(window)));
    nt_step_wait_ready(window);
}

static void start_writing(NtWindow *window, NtWriteWatch *watch)
{
    nt_gui_click(nt_gui_wait_name(window, "write_button"));
    nt_gui_wait_until(g_atomic_int_get(&watch->n_writes) >= watch->slow_from);
}

static void set_powered(NtWindow *window, gboolean powered)
{
    nt_sim_device_set_powered(nt_subject_get_sim_device(nt_window_get_subject(window)), powered);
}

static gboolean is_enabled(NtWindow *window, const char *action)
{
    return g_action_group_get_action_enabled(G_ACTION_GROUP(window), action);
}

static gboolean is_live(NtWindow *window)
{
    return nt_device_link_get_live(nt_subject_get_link(nt_window_get_subject(window)));
}

NT_TEST(edited_written_and_stored_are_three_steps)
{
    NtWriteWatch watch = {0};
    NtWindow *window = open_with_edits(&watch);

    ck_assert(!is_enabled(window, "store"));
    write_edits(window);
    nt_gui_wait_text(window, "4 written, not stored");
    nt_step_edit(window, SPAN_START, 300);
    nt_gui_wait_text(window, "1 change not on the device");
    nt_step_screenshots("bar");
    nt_gui_click_text(window, "Revert");

    nt_gui_click_text(window, "Store");
    nt_gui_wait_text(window, "Stored in flash");
    ck_assert(!is_enabled(window, "store"));
    set_powered(window, FALSE);
    set_powered(window, TRUE);
    nt_gui_wait_until(nt_gui_peek(window, SPAN_START) == 350);
    assert_wholly_new(window);
    nt_gui_close_window(window);
}

NT_TEST(a_restart_before_storing_is_pointed_out)
{
    NtWriteWatch watch = {0};
    NtWindow *window = open_with_edits(&watch);

    write_edits(window);
    set_powered(window, FALSE);
    set_powered(window, TRUE);
    nt_gui_wait_text(window, "lost 4 settings that were written but not stored");
    nt_gui_close_window(window);
}

NT_TEST(the_page_keeps_its_place_when_the_first_edit_is_made)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *pages = nt_gui_wait_name(window, "pages");
    graphene_rect_t before;
    graphene_rect_t after;

    ck_assert(gtk_widget_compute_bounds(pages, GTK_WIDGET(window), &before));
    nt_config_begin_group(nt_step_config(window), "Drag");
    nt_step_edit(window, SPAN_START, 350);
    nt_gui_wait_text(window, "1 change not on the device");

    ck_assert(gtk_widget_compute_bounds(pages, GTK_WIDGET(window), &after));
    ck_assert(graphene_rect_equal(&before, &after));
    nt_config_end_group(nt_step_config(window));
    nt_gui_wait_text(window, "Undo: Drag");
    nt_gui_click(nt_gui_wait_name(window, "undo_button"));
    nt_gui_wait_text(window, "Redo: Drag");
    nt_gui_close_window(window);
}

NT_TEST(the_undo_key_takes_back_typing_first_and_edits_then)
{
    NtWindow *window = nt_gui_open_file("ax031701");

    nt_gui_show_page(window, "Objects");
    nt_gui_enter(nt_gui_wait_name(window, "search"), "7148:1");
    GtkWidget *text = nt_gui_wait_text(nt_gui_wait_name(window, "field"), "0.200 V");
    nt_gui_enter(text, "0.350 V");
    nt_gui_keys("End 9 ctrl+z");
    ck_assert_str_eq(gtk_editable_get_text(GTK_EDITABLE(text)), "0.350 V");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 350);

    nt_gui_keys("ctrl+z");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 200);
    nt_gui_wait_text(text, "0.200 V");
    nt_gui_keys("ctrl+shift+z");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_TEST(the_review_shows_the_changes_and_the_plan_and_writes_nothing_until_told)
{
    NtWriteWatch watch = {0};

    nt_step_extend_profile("[Object 2112:01]\nSelfSaving=true\n");
    NtWindow *window = open_with_edits(&watch);
    nt_step_edit(window, NT_ADDRESS(0x1A00, 0), 1);
    nt_gui_click_text(window, "Review…");
    GtkWidget *dialog = nt_step_dialog("0.350 V");
    nt_gui_wait_text(dialog, "after a backup");
    nt_step_screenshots("review-changes");

    nt_gui_click_text(dialog, "Plan");
    GtkWidget *last = gtk_widget_get_parent(nt_gui_wait_text(dialog, "Saves itself"));
    nt_gui_wait_text(last, "Fault delay");
    ck_assert_ptr_null(gtk_widget_get_next_sibling(gtk_widget_get_parent(last)));
    nt_gui_wait_text(dialog, "For a moment");
    nt_step_screenshots("review-plan");
    ck_assert_int_eq(g_atomic_int_get(&watch.n_writes), 0);

    nt_gui_click_text(dialog, "Write to Device");
    nt_gui_wait_text(window, "node 127 and read back");
    assert_wholly_new(window);
    nt_gui_close_window(window);
}

NT_TEST(a_hazardous_write_waits_for_its_confirmation)
{
    NtWriteWatch watch = {0};

    nt_step_extend_profile(HAZARD);
    NtWindow *window = open_with_edits(&watch);
    nt_gui_click_text(window, "Write to Device");
    nt_step_dialog("burn the valve");
    nt_step_screenshots("hazard");
    nt_step_answer("burn the valve", "Cancel");
    ck_assert_int_eq(g_atomic_int_get(&watch.n_writes), 0);

    nt_gui_click_text(window, "Write to Device");
    nt_step_answer("burn the valve", "Confirm and Write");
    nt_gui_wait_text(window, "4 written, not stored");
    assert_wholly_new(window);
    nt_gui_close_window(window);
}

NT_TEST(a_refusal_names_the_object_and_the_device_is_as_it_was)
{
    NtWriteWatch watch = {.refused = SPAN_START};
    NtWindow *window = open_with_edits(&watch);

    nt_gui_click_text(window, "Write to Device");
    GtkWidget *dialog = nt_step_dialog("Span start");
    nt_gui_wait_text(dialog, nt_sdo_abort_describe(NT_SDO_ABORT_CANNOT_STORE));
    nt_gui_wait_text(dialog, "holds its former settings");
    nt_step_screenshots("refusal");

    ck_assert_int_gt(g_atomic_int_get(&watch.n_writes), 1);
    assert_wholly_old(window);
    ck_assert(!is_enabled(window, "store"));
    nt_gui_close_window(window);
}

NT_TEST(a_write_shows_its_progress_and_cancelling_undoes_it)
{
    NtWriteWatch watch = {.slow_from = 2};
    NtWindow *window = open_with_edits(&watch);

    start_writing(window, &watch);
    nt_gui_wait_name(nt_gui_wait_name(window, "change_bar"), "progress");
    nt_gui_screenshot("writing");
    nt_gui_click_text(nt_gui_wait_name(window, "change_bar"), "Cancel");
    nt_step_speed_up(&watch);

    nt_gui_wait_text(window, "It was cancelled");
    assert_wholly_old(window);
    nt_gui_close_window(window);
}

static const gboolean undoes[] = {FALSE, TRUE};

NT_TEST_EACH(after_a_lost_link_each_object_is_accounted_for_and_both_ways_are_open, undoes)
{
    NtWriteWatch watch = {.slow_from = 2};
    NtWindow *window = open_with_edits(&watch);

    start_writing(window, &watch);
    set_powered(window, FALSE);
    nt_step_speed_up(&watch);
    GtkWidget *dialog = nt_step_dialog("Node 127 Was Left Half-Way");
    GtkWidget *list = nt_gui_wait_name(dialog, "list");
    nt_gui_wait_text(gtk_widget_get_parent(nt_gui_wait_text(list, "New")), "Fault delay");
    nt_gui_wait_text(list, "Unknown");
    nt_step_screenshots("half-way");
    nt_gui_click_text(dialog, "Later");
    nt_step_screenshots("half-way-bar");
    ck_assert(!is_enabled(window, "write") && !is_enabled(window, "store"));

    nt_gui_activate(window, "disconnect", NULL);
    nt_step_answer("Leave the Device Half-Way?", "Cancel");
    set_powered(window, TRUE);
    nt_gui_wait_until(!is_enabled(window, "resume"));
    nt_step_wait_ready(window);
    nt_gui_click_text(nt_gui_wait_name(window, "link_notice"), undoes[_i] ? "Undo" : "Finish");
    nt_gui_wait_text(window, undoes[_i] ? "4 changes not on the device" : "4 written, not stored");
    if (undoes[_i])
        assert_wholly_old(window);
    else
        assert_wholly_new(window);
    nt_gui_close_window(window);
}

NT_TEST(live_mode_writes_at_the_end_of_a_drag_and_not_during_it)
{
    NtWriteWatch watch = {0};
    NtWindow *window = nt_tables_open_demo();

    nt_step_watch_writes(&watch, nt_window_get_subject(window));
    nt_gui_click(nt_gui_wait_name(nt_gui_wait_name(window, "change_bar"), "live"));
    nt_tables_hold_and_move(window, 3, 3.75, 70);
    nt_gui_wait_text(window, "1 change not on the device");
    ck_assert_int_eq(g_atomic_int_get(&watch.n_writes), 0);
    nt_gui_release();

    nt_gui_wait_text(window, "1 written, not stored");
    nt_gui_screenshot("live");
    ck_assert_int_le(ABS(nt_gui_peek(window, TABLE_1_Y(3)) - 700), 10);
    ck_assert_int_eq(g_atomic_int_get(&watch.n_writes), 1);
    nt_gui_close_window(window);
}

NT_TEST(the_keys_still_work_after_a_button_has_switched_itself_off)
{
    NtWriteWatch watch = {0};
    NtWindow *window = open_with_edits(&watch);

    write_edits(window);
    nt_gui_keys("ctrl+z");
    nt_gui_wait_text(window, "1 change not on the device");
    nt_gui_keys("ctrl+Return");
    nt_gui_wait_text(window, "3 written, not stored");
    ck_assert_int_eq(nt_gui_peek(window, SPAN_START), 200);
    nt_gui_close_window(window);
}

NT_TEST(live_mode_asks_about_pending_edits_and_stops_at_a_hazard)
{
    nt_step_extend_profile(HAZARD);
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_step_edit(window, SPAN_START, 350);
    nt_gui_activate(window, "live", NULL);
    ck_assert(!is_live(window));
    nt_step_answer("Turn Live Mode On?", "Write and Turn On");
    nt_gui_wait_text(window, "1 written, not stored");
    ck_assert(is_live(window));

    nt_step_edit(window, FAULT_DELAY, 500);
    nt_gui_wait_text(nt_step_dialog("Live Mode Has Been Turned Off"), "burn the valve");
    ck_assert(!is_live(window));
    ck_assert_int_eq(nt_gui_peek(window, FAULT_DELAY), 1000);
    nt_gui_close_window(window);
}

NT_TEST(closing_the_window_waits_for_a_write_to_end)
{
    NtWriteWatch watch = {.slow_from = 2};
    NtWindow *window = open_with_edits(&watch);
    g_autoptr(NtSubject) node = g_object_ref(nt_window_get_subject(window));

    start_writing(window, &watch);
    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    gtk_window_close(GTK_WINDOW(window));
    nt_step_dialog("A Device Is Being Written To");
    nt_gui_screenshot("waiting");
    nt_step_speed_up(&watch);

    nt_gui_wait_until(window == NULL);
    ck_assert_int_eq(nt_step_peek(node, SPAN_START), 350);
}

NT_TEST(leaving_the_bus_can_undo_a_write_first)
{
    NtWriteWatch watch = {.slow_from = 2};
    NtWindow *window = open_with_edits(&watch);
    g_autoptr(NtSubject) node = g_object_ref(nt_window_get_subject(window));

    start_writing(window, &watch);
    nt_gui_activate(window, "disconnect", NULL);
    nt_step_answer("A Device Is Being Written To", "Stop and Undo");
    nt_step_speed_up(&watch);

    nt_gui_wait_text(window, "Connect to a Bus");
    ck_assert_int_eq(nt_step_peek(node, FAULT_DELAY), 1000);
    nt_gui_close_window(window);
}

NT_TEST(a_backup_can_be_restored_and_opened)
{
    NtWriteWatch watch = {0};
    NtWindow *window = open_with_edits(&watch);

    nt_gui_activate(window, "backups", NULL);
    gtk_window_close(GTK_WINDOW(nt_step_dialog("No Backups Yet")));
    write_edits(window);

    nt_gui_activate(window, "backups", NULL);
    nt_step_dialog("Backups of Node 127");
    nt_step_screenshots("backups");
    nt_step_answer("Backups of Node 127", "Restore…");
    nt_step_answer("4 writes", "Write to Device");
    nt_gui_wait_until(nt_step_get(nt_step_config(window), SPAN_START) == 200);
    ck_assert_int_eq(nt_gui_peek(window, SPAN_START), 200);

    nt_gui_activate(window, "backups", NULL);
    nt_step_answer("Backups of Node 127", "Open");
    nt_gui_wait_text(window, "A starting point");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_TEST(the_factory_settings_are_restored_only_after_asking)
{
    NtWriteWatch watch = {0};
    NtWindow *window = open_with_edits(&watch);

    write_edits(window);
    nt_gui_click_text(window, "Store");
    nt_gui_wait_text(window, "Stored in flash");
    int n_writes = g_atomic_int_get(&watch.n_writes);

    nt_gui_click(nt_gui_wait_name(window, "more"));
    nt_gui_screenshot("node-menu");
    nt_gui_click_text(window, "Restore Factory Settings…");
    nt_step_dialog("forgets every setting");
    nt_gui_screenshot("factory");
    ck_assert_int_eq(g_atomic_int_get(&watch.n_writes), n_writes);
    nt_step_answer("forgets every setting", "Restore and Restart");

    nt_gui_wait_until(nt_step_get(nt_step_config(window), SPAN_START) == 200);
    ck_assert_int_eq(nt_gui_peek(window, SPAN_START), 200);
    nt_gui_close_window(window);
}

NT_TEST(reading_again_finds_what_changed_unseen_and_keeps_the_edits)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtSubject *node = nt_window_get_subject(window);
    g_autoptr(NtValue) value = nt_value_new_int(NT_UNSIGNED16, 700);

    nt_step_edit(window, SPAN_START, 350);
    nt_sim_device_poke(nt_subject_get_sim_device(node), FAULT_DELAY, value);
    nt_gui_activate(window, "read-settings", NULL);

    nt_gui_wait_until(nt_step_get(nt_step_config(window), FAULT_DELAY) == 700);
    nt_gui_wait_text(window, "1 change not on the device");
    nt_gui_close_window(window);
}
