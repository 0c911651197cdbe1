/* Opening, saving and closing files in the real window. */
#include "gui/files/steps.h"

#include "app/files/drafts-dialog.h"
#include "app/files/library-dialog.h"
#include "app/files/recent.h"

#include <glib/gstdio.h>
#include <unistd.h>

static NtWindow *open_edited(const char *path)
{
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", path);
    nt_step_edit(window, SPAN_START, 350);
    nt_gui_wait_text(window, "1 unsaved change");
    return window;
}

static guint count_drafts(void)
{
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    return drafts->len;
}

/* Another instance, on the same display. */
static GSubprocess *launch(const char *first, const char *second)
{
    g_autoptr(GError) error = NULL;
    GSubprocess *process = g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, &error,
                                            nt_test_build_path("nodetune"), first, second, NULL);

    nt_assert_no_error(error);
    return process;
}

static gboolean has_window_titled(const char *pattern)
{
    g_auto(NtTestRun) run = nt_test_run_args("xdotool", "search", "--name", pattern);
    return run.status == 0;
}

static void kill_instance(GSubprocess *process)
{
    g_subprocess_force_exit(process);
    g_subprocess_wait(process, NULL, NULL);
}

NT_TEST(the_start_page_leads_to_an_example_and_to_a_device_of_the_library)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_click_text(window, "New Configuration…");
    nt_step_dialog("Joystick dead band");
    nt_step_screenshots("new");
    nt_step_answer("Examples", "Joystick dead band");
    nt_gui_wait_text(window, "A starting point");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), TABLE_1_X(2)), 2750);

    nt_gui_activate(window, "new", NULL);
    nt_step_answer("Examples", "AX031701");
    nt_gui_wait_until(nt_step_count_files(window) == 2);
    ck_assert_str_eq(nt_subject_get_title(nt_window_get_subject(window)), "ax031701");
    nt_gui_close_window(window);
}

NT_TEST(the_file_chooser_opens_a_file_and_saves_it_under_a_new_name)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);
    NtWindow *window = nt_gui_open_window();

    /* The chooser names the program in its list of recent files. */
    g_set_prgname("nodetune");
    nt_gui_keys("ctrl+o");
    nt_gui_click_text(nt_step_dialog("Configurations and recordings"), "Home");
    nt_gui_keys("ctrl+l");
    nt_gui_type(path);
    nt_gui_keys("Return");
    nt_gui_wait_until(nt_step_count_files(window) == 1);
    nt_step_edit(window, SPAN_START, 350);

    nt_gui_activate(window, "save-as", NULL);
    nt_gui_enter(nt_gui_wait_text(nt_step_dialog("DCF files"), "brake.dcf"),
                 nt_test_scratch_path("brake-v2.dcf"));
    nt_gui_wait_text(nt_gui_wait_name(window, "sidebar"), "brake-v2.dcf");
    ck_assert_int_eq(nt_step_read_file(nt_test_scratch_path("brake-v2.dcf"), SPAN_START), 350);
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 300);
    nt_gui_close_window(window);
}

NT_TEST(the_command_line_takes_bundled_names_and_uris)
{
    g_autofree char *uri =
        g_filename_to_uri(nt_step_write_file("my brake.dcf", SPAN_START, 300), NULL, NULL);

    nt_gui_start();
    g_autoptr(GSubprocess) first = launch("ax031701", NULL);
    nt_gui_wait_until(has_window_titled("^ax031701$"));
    kill_instance(first);

    g_autoptr(GSubprocess) second = launch("ax031701", uri);
    nt_gui_wait_until(has_window_titled("^my brake.dcf$"));
    kill_instance(second);
}

NT_TEST(a_file_that_is_dragged_onto_the_window_opens)
{
    g_autoptr(GFile) file = g_file_new_for_path(nt_step_write_file("brake.dcf", SPAN_START, 300));
    NtWindow *window = nt_gui_open_window();
    GtkWidget *icon = gtk_label_new("brake.dcf");
    GtkWindow *folder = g_object_new(GTK_TYPE_WINDOW, "child", icon, "decorated", FALSE, NULL);
    GtkDragSource *source = gtk_drag_source_new();
    g_autoptr(GdkContentProvider) content =
        gdk_content_provider_new_typed(GDK_TYPE_FILE_LIST, &(GSList){file, NULL});

    gtk_drag_source_set_content(source, content);
    gtk_widget_add_controller(icon, GTK_EVENT_CONTROLLER(source));
    gtk_window_set_default_size(folder, 200, 200);
    gtk_window_present(folder);
    nt_gui_settle();

    nt_gui_move_pointer(icon, 20, 20);
    nt_gui_press();
    for (int x = 60; x < 700; x += 80)
        nt_gui_move_pointer(icon, x, 100);
    nt_gui_release();

    nt_gui_wait_text(nt_gui_wait_name(window, "sidebar"), "brake.dcf");
    gtk_window_destroy(folder);
    nt_gui_close_window(window);
}

NT_TEST(a_file_that_is_open_is_shown_with_its_edits_even_through_a_link)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);
    NtWindow *window = open_edited(path);
    NtSubject *first = nt_window_get_subject(window);

    ck_assert_int_eq(symlink(path, nt_test_scratch_path("link.dcf")), 0);
    nt_step_open(window, "open-file", "ax031701");

    ck_assert_ptr_eq(nt_step_open(window, "open-file", nt_test_scratch_path("link.dcf")), first);
    ck_assert_uint_eq(nt_step_count_files(window), 2);
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_TEST(opening_an_unedited_file_again_takes_up_what_changed_on_disk)
{
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", nt_step_write_file("brake.dcf", SPAN_START, 300));
    nt_step_open(window, "open-file", nt_step_write_file("brake.dcf", SPAN_START, 400));

    ck_assert_uint_eq(nt_step_count_files(window), 1);
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 400);
    nt_gui_close_window(window);
}

NT_TEST(recent_files_are_on_the_start_page_until_they_are_found_gone)
{
    const char *path = nt_step_write_file("brake <&> v2.dcf", SPAN_START, 300);
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", path);
    nt_gui_keys("ctrl+w");
    nt_gui_wait_text(nt_gui_wait_name(window, "start_page"), "brake <&> v2.dcf");
    nt_step_screenshots("start");
    nt_gui_click_text(window, "brake <&> v2.dcf");
    nt_gui_wait_until(nt_step_count_files(window) == 1);

    nt_gui_click(nt_gui_wait_name(window, "close_button"));
    g_remove(path);
    nt_gui_click_text(nt_gui_wait_name(window, "start_page"), "brake <&> v2.dcf");
    nt_step_answer("Could Not Open the File", "Close");
    nt_gui_wait_until(nt_gui_find_text(window, "brake <&> v2.dcf") == NULL);
    nt_gui_close_window(window);
}

NT_TEST(a_file_of_another_kind_is_refused_by_name)
{
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", nt_test_write_file("manual.eds", "%PDF-1.4\n"));
    nt_gui_wait_text(nt_step_dialog("Could Not Open the File"), "PDF");
    ck_assert_uint_eq(nt_step_count_files(window), 0);
    nt_gui_close_window(window);
}

NT_TEST(the_problems_of_a_file_are_listed_with_their_lines)
{
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file",
                 nt_test_write_file("odd.eds", "[DeviceInfo]\nProductName=Odd\n"
                                               "[2000]\nParameterName=Gain\nDataType=5\n"
                                               "AccessType=rw\nDefaultValue=3.141593\n"));
    nt_gui_click(nt_gui_wait_name(window, "problems"));

    GtkWidget *row =
        gtk_widget_get_parent(nt_gui_wait_text(nt_step_dialog("Problems in"), "Line 7"));
    nt_gui_wait_text(row, "3.141593");
    nt_step_screenshots("problems");
    nt_gui_close_window(window);
}

NT_TEST(saving_takes_what_is_still_being_typed)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "open-file", path);
    nt_gui_show_page(window, "Objects");
    nt_gui_enter(nt_gui_wait_name(window, "search"), "7148:1");
    nt_gui_click(nt_gui_wait_text(nt_gui_wait_name(window, "field"), "0.300 V"));
    nt_gui_keys("ctrl+a");
    nt_gui_type("0.4");
    nt_gui_keys("ctrl+s");

    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 400);
    nt_gui_close_window(window);
}

NT_TEST(the_review_of_a_file_shows_its_changes_in_units_and_saves_them)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);
    NtWindow *window = open_edited(path);

    nt_step_screenshots("file-edited");
    nt_gui_click_text(window, "Review…");
    nt_gui_wait_text(nt_step_dialog("0.300 V"), "0.350 V");
    nt_step_answer("Span start", "Save");

    nt_gui_wait_text(nt_gui_wait_name(window, "change_bar"), "Saved");
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_TEST(a_file_that_changed_on_disk_is_overwritten_only_on_request)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);
    NtWindow *window = open_edited(path);

    nt_step_write_file("brake.dcf", SPAN_START, 400);
    nt_gui_activate(window, "save", NULL);
    nt_step_answer("has changed on disk", "Cancel");
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 400);

    nt_gui_activate(window, "save", NULL);
    nt_step_answer("has changed on disk", "Overwrite");
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 350);
    nt_gui_close_window(window);
}

NT_TEST(a_failed_save_keeps_the_edits_and_offers_another_place)
{
    NtWindow *window = open_edited("ax031701");

    nt_gui_activate(window, "save-to", nt_test_scratch_path("no-folder/brake.dcf"));
    nt_gui_wait_text(nt_step_dialog("Could Not Save the File"), "Save As…");
    ck_assert(nt_config_is_modified(nt_step_config(window)));
    nt_gui_close_window(window);
}

NT_TEST(the_settings_of_a_node_are_saved_as_a_file)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_gui_activate(window, "save-to", nt_test_scratch_path("dump.dcf"));

    ck_assert_int_eq(nt_step_read_file(nt_test_scratch_path("dump.dcf"), SPAN_START), 200);
    g_autoptr(GArray) recent = nt_recent_list(1);
    ck_assert_str_eq(g_array_index(recent, NtRecent, 0).name, "dump.dcf");
    nt_gui_close_window(window);
}

NT_TEST(closing_a_file_asks_and_discarding_leaves_no_draft)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);
    NtWindow *window = open_edited(path);

    nt_gui_activate(window, "close-file", NULL);
    nt_step_answer("Save the Changes?", "Cancel");
    ck_assert_uint_eq(nt_step_count_files(window), 1);

    nt_gui_activate(window, "close-file", NULL);
    nt_step_answer("Save the Changes?", "Discard");
    ck_assert_uint_eq(nt_step_count_files(window), 0);
    nt_gui_close_window(window);
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 300);
    ck_assert_uint_eq(count_drafts(), 0);
}

NT_TEST(closing_the_window_asks_about_each_file_and_then_about_the_nodes)
{
    const char *kept = nt_step_write_file("kept.dcf", SPAN_START, 300);
    const char *dropped = nt_step_write_file("dropped.dcf", SPAN_START, 300);
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_step_edit(window, SPAN_START, 250);
    nt_step_open(window, "open-file", kept);
    nt_step_edit(window, SPAN_START, 350);
    nt_step_open(window, "open-file", dropped);
    nt_step_edit(window, SPAN_START, 350);

    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    nt_gui_keys("ctrl+q");
    nt_step_answer("kept.dcf has 1 change", "Save");
    nt_step_answer("dropped.dcf has 1 change", "Discard");
    nt_step_answer("Node 127 has changes", "Keep for Later");
    nt_gui_wait_until(window == NULL);
    ck_assert_int_eq(nt_step_read_file(kept, SPAN_START), 350);
    ck_assert_int_eq(nt_step_read_file(dropped, SPAN_START), 300);

    window = nt_gui_open_node(AX031701, 127);
    nt_gui_wait_text(window, "have been restored");
    nt_step_screenshots("notice");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 250);
    nt_gui_click_text(window, "Dismiss");
    ck_assert_ptr_null(nt_gui_find_text(window, "have been restored"));

    g_object_add_weak_pointer(G_OBJECT(window), (gpointer *)&window);
    gtk_window_close(GTK_WINDOW(window));
    nt_step_answer("Node 127 has changes", "Discard");
    nt_gui_wait_until(window == NULL);
    ck_assert_uint_eq(count_drafts(), 0);
}

NT_TEST(edits_that_were_never_saved_are_offered_at_the_next_start)
{
    const char *path = nt_step_write_file("brake.dcf", SPAN_START, 300);

    nt_gui_close_window(open_edited(path));
    g_autoptr(GSubprocess) next = launch(NULL, NULL);
    nt_gui_wait_until(has_window_titled("^Unsaved Work$"));
    kill_instance(next);

    NtWindow *window = nt_gui_open_window();
    nt_step_open(window, "open-file", path);
    nt_drafts_dialog_offer(GTK_WINDOW(window));
    nt_step_dialog("brake.dcf");
    nt_step_screenshots("drafts");
    nt_step_answer("brake.dcf", "Restore");

    nt_gui_wait_text(window, "1 unsaved change");
    ck_assert_uint_eq(nt_step_count_files(window), 1);
    ck_assert_int_eq(nt_step_get(nt_step_config(window), SPAN_START), 350);
    ck_assert_int_eq(nt_step_read_file(path, SPAN_START), 300);
    nt_gui_close_window(window);
}

NT_TEST(a_draft_of_an_example_comes_back_and_another_can_be_discarded)
{
    NtWindow *window = open_edited("ax031701");

    nt_step_open(window, "open-example", "joystick-dead-band");
    nt_step_edit(window, TABLE_1_Y(3), 400);
    nt_gui_close_window(window);

    window = nt_gui_open_window();
    nt_gui_activate(window, "drafts", NULL);
    GtkWidget *dialog = nt_step_dialog("joystick-dead-band");
    nt_gui_click_text(gtk_widget_get_ancestor(nt_gui_wait_text(dialog, "joystick-dead-band"),
                                              ADW_TYPE_ACTION_ROW),
                      "Restore");
    nt_gui_wait_text(window, "1 unsaved change");
    ck_assert_int_eq(nt_step_get(nt_step_config(window), TABLE_1_X(2)), 2750);
    ck_assert_int_eq(nt_step_get(nt_step_config(window), TABLE_1_Y(3)), 400);

    nt_gui_click_text(dialog, "Discard…");
    nt_step_answer("Discard the Draft?", "Discard");
    ck_assert_uint_eq(count_drafts(), 0);
    nt_gui_close_window(window);
}

NT_TEST(a_draft_that_another_window_took_first_is_neither_offered_nor_opened_twice)
{
    nt_gui_close_window(open_edited("ax031701"));
    g_autoptr(GPtrArray) drafts = nt_draft_list();
    const NtDraft *draft = g_ptr_array_index(drafts, 0);
    g_autoptr(NtConfigFile) elsewhere =
        nt_config_file_restore(nt_library_get_default(), draft, NULL);
    NtWindow *window = nt_gui_open_window();

    nt_step_open(window, "restore-draft", draft->id);
    nt_step_answer("in another window", "Close");
    nt_gui_activate(window, "drafts", NULL);
    nt_step_dialog("Nothing to Recover");
    ck_assert_uint_eq(nt_step_count_files(window), 0);
    nt_gui_close_window(window);
}

NT_TEST(a_device_is_added_to_the_library_and_its_broken_files_are_named)
{
    const char *eds = nt_test_write_file("odd.eds", "[DeviceInfo]\nProductName=Odd Sensor\n"
                                                    "[2000]\nParameterName=Gain\nDataType=5\n"
                                                    "AccessType=rw\nDefaultValue=3\n");
    nt_test_write_file(".local/share/nodetune/devices/manual.eds", "%PDF-1.4\n");
    NtWindow *window = nt_gui_open_window();

    nt_library_dialog_warn(GTK_WINDOW(window));
    nt_gui_wait_text(window, "1 file in your device library cannot be used");
    nt_gui_activate(window, "add-to-library", eds);
    GtkWidget *dialog = nt_step_dialog("Odd Sensor");
    nt_gui_wait_text(dialog, "manual.eds");
    nt_step_screenshots("library");
    gtk_window_close(GTK_WINDOW(dialog));

    nt_gui_activate(window, "add-to-library", nt_test_write_file("notes.eds", "%PDF-1.4\n"));
    nt_step_answer("Could Not Add the File", "Close");
    nt_gui_close_window(window);
}

NT_TEST(a_fault_in_a_profile_is_shown_above_the_pages)
{
    nt_step_extend_profile("[Codes source]\ninput=many\n");
    NtWindow *window = nt_gui_open_file("ax031701");

    nt_gui_wait_text(nt_gui_wait_name(window, "tuner_notice"), "many");
    nt_gui_close_window(window);
}
