/* Applying files to simulated nodes in the real window. */
#include "gui/files/steps.h"

#include "app/apply/apply-row.h"

#define TPDO_1_COB_ID NT_ADDRESS(0x1800, 1)

static const char other_product[] = "[DeviceInfo]\nProductName=Thermometer\nVendorNumber=0x77\n"
                                    "ProductNumber=0x1234\n"
                                    "[1000]\nParameterName=Type\nDataType=7\nAccessType=ro\n"
                                    "DefaultValue=0\n"
                                    "[1017]\nParameterName=Heartbeat\nDataType=6\nAccessType=rw\n"
                                    "DefaultValue=0\n";

static NtSubject *get_node(NtWindow *window, guint8 node_id)
{
    return nt_workbench_find_node(nt_window_get_workbench(window), node_id);
}

static GtkWidget *open_apply(NtWindow *window)
{
    nt_gui_click_text(window, "Apply to Nodes…");
    return nt_step_dialog("Apply a File to Nodes");
}

static GtkWidget *find_row(GtkWidget *dialog, const char *node)
{
    return gtk_widget_get_ancestor(nt_gui_wait_text(dialog, node), NT_TYPE_APPLY_ROW);
}

NT_TEST(a_table_edited_with_no_bus_is_saved_reopened_and_applied)
{
    const char *path = nt_test_scratch_path("stick.dcf");
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-example", "joystick-dead-band");
    nt_gui_activate(window, "save-to", path);
    nt_gui_wait_text(nt_gui_wait_name(window, "change_bar"), "Saved");
    nt_gui_show_page(window, "Tables");
    nt_gui_enter(nt_gui_wait_name(window, "y3"), "42,5");
    nt_gui_wait_text(window, "1 unsaved change");
    nt_gui_click(nt_gui_wait_name(window, "save_button"));
    nt_gui_close_window(window);

    window = nt_gui_open_window();
    NtSubject *file = nt_step_open(window, "open-file", path);
    gtk_window_close(
        GTK_WINDOW(gtk_widget_get_root(nt_gui_wait_text(open_apply(window), "No Bus"))));
    nt_gui_activate(window, "connect", "sim:ax031701@9");
    NtSubject *node = nt_gui_select_node(window, 9);
    nt_workbench_show_subject(nt_window_get_workbench(window), file);
    GtkWidget *dialog = open_apply(window);
    nt_gui_click_text(dialog, "Apply to 1 Node");

    nt_gui_wait_text(dialog, "node 9 and read back");
    ck_assert_int_eq(nt_step_peek(node, TABLE_1_Y(3)), 425);
    ck_assert_int_eq(nt_step_peek(node, TABLE_1_X(2)), 2750);
    ck_assert_int_eq(nt_step_peek(node, TPDO_1_COB_ID) & 0x7FF, 0x180 + 9);
    nt_gui_close_window(window);
}

NT_TEST(several_nodes_each_get_a_result_and_only_the_verified_ones_store)
{
    NtWriteWatch refusing = {.refused = SPAN_START};
    NtWriteWatch bystander = {0};
    NtWindow *window = nt_gui_open_node("sim:ax031701@5,ax031701@6,ax031701@7,ax031701@8", 5);

    nt_step_watch_writes(&refusing, get_node(window, 6));
    nt_step_watch_writes(&bystander, get_node(window, 8));
    nt_step_open(window, "open-file", nt_step_write_file("brake.dcf", SPAN_START, 300));
    GtkWidget *dialog = open_apply(window);
    nt_gui_click_text(dialog, "Node 5 ·");
    nt_gui_click_text(dialog, "Node 6 ·");
    nt_gui_click_text(dialog, "Node 7 ·");
    nt_gui_click_text(dialog, "Apply to 3 Nodes");

    nt_gui_wait_text(dialog, "Done: 2, failed: 1, not stored: 2");
    nt_gui_wait_text(find_row(dialog, "Node 6 ·"), "Span start");
    nt_step_screenshots("apply");
    ck_assert_int_eq(nt_step_peek(get_node(window, 5), SPAN_START), 300);
    ck_assert_int_eq(nt_step_peek(get_node(window, 6), SPAN_START), 200);
    ck_assert_int_eq(nt_step_peek(get_node(window, 7), SPAN_START), 300);

    int n_writes = g_atomic_int_get(&refusing.n_writes);
    nt_gui_click_text(dialog, "Store");
    nt_gui_wait_text(find_row(dialog, "Node 5 ·"), "stored in flash");
    nt_gui_wait_text(find_row(dialog, "Node 7 ·"), "stored in flash");
    ck_assert_int_eq(g_atomic_int_get(&refusing.n_writes), n_writes);
    ck_assert_int_eq(g_atomic_int_get(&bystander.n_writes), 0);
    nt_gui_close_window(window);
}

NT_TEST(the_plan_is_shown_on_request_and_can_be_carried_out_from_there)
{
    NtWindow *window = nt_gui_open_node("sim:ax031701@5,ax031701@9", 5);

    nt_step_open(window, "open-example", "joystick-dead-band");
    GtkWidget *dialog = open_apply(window);
    nt_gui_click_text(find_row(dialog, "Node 9 ·"), "Plan…");
    nt_gui_wait_text(nt_step_dialog("Plan for Node 9"), "Table 1 source");
    nt_step_screenshots("file-plan");
    ck_assert_int_ne(nt_step_peek(get_node(window, 9), TABLE_1_X(2)), 2750);

    nt_step_answer("Plan for Node 9", "Write to Device");
    nt_gui_wait_text(dialog, "node 9 and read back");
    ck_assert_int_eq(nt_step_peek(get_node(window, 9), TABLE_1_X(2)), 2750);
    nt_gui_close_window(window);
}

NT_TEST(another_product_takes_the_file_only_after_an_explicit_override)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtSubject *node = nt_window_get_subject(window);

    nt_step_open(window, "open-file", nt_test_write_file("thermometer.eds", other_product));
    nt_step_edit(window, NT_ADDRESS(0x1017, 0), 500);
    GtkWidget *dialog = open_apply(window);
    nt_gui_click_text(dialog, "Apply to 1 Node");
    nt_gui_wait_text(dialog, "is another product");
    ck_assert_int_eq(nt_step_peek(node, NT_ADDRESS(0x1017, 0)), 0);

    nt_gui_click_text(dialog, "Apply Anyway…");
    nt_step_answer("not meant for this device", "Confirm and Write");
    nt_gui_wait_text(dialog, "node 127 and read back");
    ck_assert_int_eq(nt_step_peek(node, NT_ADDRESS(0x1017, 0)), 500);
    nt_gui_close_window(window);
}

NT_TEST(cancelling_undoes_the_present_node_and_leaves_out_the_rest)
{
    NtWriteWatch first = {.slow_from = 2};
    NtWriteWatch second = {0};
    NtWindow *window = nt_gui_open_node("sim:ax031701@5,ax031701@9", 5);

    nt_step_watch_writes(&first, get_node(window, 5));
    nt_step_watch_writes(&second, get_node(window, 9));
    nt_step_open(window, "open-example", "joystick-dead-band");
    GtkWidget *dialog = open_apply(window);
    nt_gui_click_text(dialog, "Node 5 ·");
    nt_gui_click_text(dialog, "Node 9 ·");
    nt_gui_click_text(dialog, "Apply to 2 Nodes");
    nt_gui_wait_until(g_atomic_int_get(&first.n_writes) >= 2);
    nt_gui_screenshot("applying");
    nt_gui_keys("Escape");
    nt_step_speed_up(&first);

    nt_gui_wait_text(dialog, "node 5 holds its former settings");
    nt_gui_wait_text(find_row(dialog, "Node 9 ·"), "Cancelled before its turn");
    ck_assert_int_eq(g_atomic_int_get(&second.n_writes), 0);
    nt_gui_close_window(window);
}

NT_TEST(a_node_that_went_half_way_is_finished_from_its_row)
{
    NtWriteWatch watch = {.slow_from = 2};
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtSubject *node = nt_window_get_subject(window);

    nt_step_watch_writes(&watch, node);
    nt_step_open(window, "open-example", "joystick-dead-band");
    GtkWidget *dialog = open_apply(window);
    nt_gui_click_text(dialog, "Apply to 1 Node");
    nt_gui_wait_until(g_atomic_int_get(&watch.n_writes) >= 2);
    nt_sim_device_set_powered(nt_subject_get_sim_device(node), FALSE);
    nt_step_speed_up(&watch);
    nt_gui_click_text(dialog, "Finish or Undo…");

    nt_sim_device_set_powered(nt_subject_get_sim_device(node), TRUE);
    nt_gui_wait_until(nt_device_link_get_state(nt_subject_get_link(node)) == NT_LINK_LOADING);
    nt_step_answer("Node 127 Was Left Half-Way", "Finish");
    nt_gui_wait_text(dialog, "node 127 and read back");
    ck_assert_int_eq(nt_step_peek(node, TABLE_1_X(2)), 2750);
    nt_gui_close_window(window);
}

NT_TEST(a_bus_is_chosen_within_the_dialog_and_other_products_are_marked)
{
    NtWindow *window = nt_gui_open_file("ax031701");
    GtkWidget *dialog = open_apply(window);

    nt_gui_screenshot("apply-no-bus");
    nt_gui_click_text(dialog, "Try the Demo");
    nt_gui_wait_text(dialog, "Node 127 · AX031701");
    nt_gui_wait_text(dialog, "Another product than the file is for");
    nt_gui_close_window(window);
}
