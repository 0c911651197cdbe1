/* The window with a disk that is full or slow. */
#include "app/window/saving.h"
#include "faults/disk.h"
#include "gui/faults/watching.h"

#include <sys/stat.h>

NT_DISK_TEST(a_file_that_finds_the_disk_full_keeps_its_edits_and_its_old_contents)
{
    nt_disk_mount();
    const char *path = nt_step_write_file("valve.dcf", SPAN_START, 300);
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", path);
    /* GTK writes its list of recent files a moment later, and warns if it cannot. */
    nt_gui_wait_until(
        g_file_test(nt_test_scratch_path(".local/share/recently-used.xbel"), G_FILE_TEST_EXISTS));
    nt_disk_set_full(TRUE);
    nt_step_edit(window, SPAN_START, 350);
    nt_step_answer("no draft can be kept", "Close");
    nt_gui_activate(window, "save", NULL);
    nt_gui_wait_text(nt_step_dialog("Could Not Save the File"), "No space left on device");
    nt_gui_screenshot("save-full");
    nt_step_answer("Could Not Save the File", "Cancel");
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 300);

    nt_disk_set_full(FALSE);
    nt_gui_activate(window, "save", NULL);
    nt_gui_wait_until(!nt_config_is_modified(nt_step_config(window)));
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_DISK_TEST(leaving_the_bus_asks_first_where_no_draft_can_keep_the_edits)
{
    nt_disk_mount();
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_disk_set_full(TRUE);
    nt_step_edit(window, SPAN_START, 350);
    nt_gui_activate(window, "disconnect", NULL);
    nt_step_dialog("Lose the Changes?");
    nt_gui_screenshot("draft-full");
    nt_step_answer("Lose the Changes?", "Cancel");
    nt_gui_wait_text(window, "1 change not on the device");

    nt_disk_set_full(FALSE);
    nt_gui_activate(window, "disconnect", NULL);
    nt_gui_wait_text(window, "Connect to a Bus");
    nt_gui_activate(window, "connect", AX031701);
    nt_gui_wait_text(window, "1 change not on the device");
    nt_gui_close_window(window);
}

/* A pipe that nobody reads stands for a disk that does not answer. */
NT_TEST(the_window_goes_on_while_a_save_waits_for_the_disk)
{
    const char *slow = nt_test_scratch_path("slow.dcf");
    const char *path = nt_test_scratch_path("valve.dcf");
    NtWindow *window = nt_gui_open_node(AX031701, 127);
    g_autofree char *contents = NULL;

    ck_assert_int_eq(mkfifo(slow, 0600), 0);
    nt_gui_activate(window, "save-to", slow);
    nt_step_edit(window, SPAN_START, 350);
    nt_gui_activate(window, "save-to", path);
    nt_gui_click_text(window, "Start Node");
    nt_gui_wait_until(nt_watch_count_stretches(window) == 1);
    ck_assert(nt_window_is_saving(window));

    ck_assert(g_file_get_contents(slow, &contents, NULL, NULL));
    nt_gui_wait_until(!nt_window_is_saving(window));
    ck_assert_int_eq(nt_step_read_file(nt_test_write_file("first.dcf", contents), SPAN_START), 200);
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_TEST(closing_right_after_saving_waits_for_the_file_and_asks_nothing)
{
    const char *path = nt_step_write_file("valve.dcf", SPAN_START, 300);
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", path);
    nt_step_edit(window, SPAN_START, 350);
    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    g_action_group_activate_action(G_ACTION_GROUP(window), "save", NULL);
    gtk_window_close(GTK_WINDOW(window));

    nt_gui_wait_until(window == NULL);
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 350);
}
