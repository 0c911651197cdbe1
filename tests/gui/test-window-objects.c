/* Reading and writing objects in the real window. */
#include "gui/window-harness.h"

#define AX031701 "sim:ax031701@127"

static GtkWidget *open_entry(NtWindow *window, const char *query, const char *address)
{
    nt_gui_show_page(window, "Objects");
    nt_gui_enter(nt_gui_wait_name(window, "search"), query);

    GtkWidget *editor = nt_gui_wait_name(window, "editor");
    nt_gui_wait_text(editor, address);
    return editor;
}

NT_TEST(a_setting_is_typed_in_units_and_reaches_the_device_only_when_written)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *editor = open_entry(window, "7148:1", "7148:01");

    nt_gui_enter(nt_gui_wait_name(editor, "field"), "0,35 V");
    nt_gui_wait_text(window, "1 change not on the device");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x7148, 1)), 200);
    nt_gui_screenshot("objects-edited");

    nt_gui_click_text(window, "Write to Device");
    nt_gui_wait_text(editor, "Written to the device, until it restarts");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x7148, 1)), 350);
    nt_gui_close_window(window);
}

NT_TEST(a_value_past_a_limit_is_refused_where_it_was_typed)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *editor = open_entry(window, "61A1:1", "61A1:01");

    nt_gui_enter(nt_gui_wait_name(editor, "field"), "1001");

    nt_gui_wait_text(nt_gui_wait_name(editor, "problem"), "1000");
    ck_assert_ptr_nonnull(nt_gui_find_text(nt_gui_find_name(editor, "field"), "1001"));
    ck_assert(!nt_config_is_modified(nt_subject_get_config(nt_window_get_subject(window))));
    nt_gui_screenshot("objects-refused");
    nt_gui_close_window(window);
}

NT_TEST(a_process_value_is_written_at_once)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *editor = open_entry(window, "2500:2", "2500:02");

    nt_gui_enter(nt_gui_wait_name(editor, "field"), "12.5");
    ck_assert_int_eq(nt_gui_peek(window, NT_ADDRESS(0x2500, 2)), 0);
    nt_gui_click_text(editor, "Write Now");

    nt_gui_wait_until(nt_gui_peek(window, NT_ADDRESS(0x2500, 2)) == 125);
    nt_gui_close_window(window);
}

NT_TEST(a_command_asks_first_and_its_refusal_is_given_in_words)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *editor = open_entry(window, "1010:1", "1010:01");

    nt_gui_enter(nt_gui_wait_name(editor, "field"), "5");
    nt_gui_click_text(editor, "Write Now");
    GtkWidget *question = nt_gui_wait_text(NULL, "This is a command");
    nt_gui_click_text(gtk_widget_get_root(question), "Write");

    nt_gui_wait_text(nt_gui_wait_name(editor, "problem"),
                     nt_sdo_abort_describe(NT_SDO_ABORT_CANNOT_STORE));
    nt_gui_close_window(window);
}

NT_TEST(an_object_that_the_eds_lacks_can_still_be_asked_for)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    GtkWidget *editor = open_entry(window, "2460:1", "2460:01");

    nt_gui_wait_text(nt_gui_wait_name(editor, "problem"),
                     nt_sdo_abort_describe(NT_SDO_ABORT_NO_OBJECT));
    nt_gui_close_window(window);
}

NT_TEST(objects_are_found_by_the_words_of_their_names)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    open_entry(window, "heartbeat PRODUCER", "1017:00");
    nt_gui_enter(nt_gui_wait_name(window, "search"), "flux capacitor");
    nt_gui_wait_text(window, "No Such Object");
    nt_gui_close_window(window);
}

NT_TEST(reading_all_objects_can_be_cancelled_and_finished)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    NtSubject *subject = nt_window_get_subject(window);
    NtClient *client = nt_session_get_client(nt_subject_get_session(subject));
    NtAddress late = NT_ADDRESS(0x5030, 0);

    nt_gui_show_page(window, "Objects");
    /* So slow that it cannot end before it is cancelled. */
    nt_client_set_request_gap(client, 127, 1000);
    nt_gui_click_text(window, "Read All");
    nt_gui_wait_name(window, "progress");
    nt_gui_click_text(window, "Cancel");
    nt_gui_wait_until(nt_gui_find_name(window, "progress") == NULL);
    ck_assert_ptr_null(nt_node_get_value(nt_subject_get_node(subject), late));

    nt_client_set_request_gap(client, 127, 0);
    nt_gui_click_text(window, "Read All");
    nt_gui_wait_text(window, "Read all objects");
    ck_assert_ptr_nonnull(nt_node_get_value(nt_subject_get_node(subject), late));
    nt_gui_screenshot("objects");
    nt_gui_close_window(window);
}
