/* Text from files and devices is never markup. Theirs does not parse here, so wherever it was taken
 * for markup, GTK's warning would fail the test. */
#include "gui/files/steps.h"
#include "limits/hostile.h"

#include "app/widgets/feedback.h"

static const char *const devices[] = {"ax031701", "mcan4sg", "mcb402"};

/* Hidden ones too. */
static void assert_labels_are_plain(GtkWidget *widget)
{
    const char *texts[] = {GTK_IS_LABEL(widget) ? gtk_label_get_text(GTK_LABEL(widget)) : NULL,
                           gtk_widget_get_tooltip_text(widget)};

    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++) {
        const char *text = texts[i] != NULL ? texts[i] : "";

        ck_assert_msg(g_utf8_validate(text, -1, NULL) && strpbrk(text, "\033\a") == NULL &&
                          strstr(text, "\u202E") == NULL,
                      "a control code in “%s”", text);
        ck_assert_msg(strstr(text, "&amp;") == NULL, "escaped twice: “%s”", text);
        ck_assert_msg(strstr(text, "R&D%") == NULL && strstr(text, "a&b%") == NULL,
                      "a mnemonic: “%s”", text);
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        assert_labels_are_plain(child);
}

static void check_windows(void)
{
    GListModel *windows = gtk_window_get_toplevels();

    nt_gui_settle();
    for (guint i = 0; i < g_list_model_get_n_items(windows); i++) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i);

        assert_labels_are_plain(window);
    }
}

static void check_pages(NtWindow *window)
{
    static const char *const pages[] = {"overview", "inputs", "io",          "tables",
                                        "logic",    "pdos",   "supervision", "objects"};

    for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
        gtk_widget_activate_action(GTK_WIDGET(window), "win.reveal", "(su)", pages[i], 1);
        check_windows();
    }
    nt_gui_wait_text(window, NT_TEST_HOSTILE_START);
}

static void check_dialog(NtWindow *window, const char *action, const char *text)
{
    nt_gui_activate(window, action, NULL);

    GtkWidget *dialog = nt_step_dialog(text);
    check_windows();
    gtk_window_destroy(GTK_WINDOW(dialog));
}

static void open_by_uri(NtWindow *window, const char *action, const char *path)
{
    g_autofree char *uri = g_filename_to_uri(path, NULL, NULL);

    nt_step_open(window, action, uri);
}

/* In the place of the bundled files, so that the simulated device has these names too. */
static void install_hostile_device(const char *device)
{
    static const char *const extensions[] = {".eds", ".profile"};
    const char *folder = nt_library_get_user_folder(nt_library_get_default());

    nt_test_write_hostile_device(device);
    g_mkdir_with_parents(folder, 0700);
    for (gsize i = 0; i < G_N_ELEMENTS(extensions); i++) {
        g_autofree char *from = g_strconcat(NT_TEST_HOSTILE_NAME, extensions[i], NULL);
        g_autofree char *to = g_strconcat(folder, "/", device, extensions[i], NULL);

        ck_assert_int_eq(rename(nt_test_scratch_path(from), to), 0);
    }
}

static NtWindow *open_hostile_node(const char *device)
{
    g_autofree char *bus = g_strdup_printf("sim:%s@5", device);

    install_hostile_device(device);
    return nt_gui_open_node(bus, 5);
}

NT_TEST_EACH(every_page_of_a_node_shows_its_names_as_they_are, devices)
{
    NtWindow *window = open_hostile_node(devices[_i]);

    nt_gui_activate(window, "nmt", "start");
    check_pages(window);
    nt_gui_activate(window, "show-frames", NULL);
    check_windows();
    nt_gui_activate(window, "show-events", NULL);
    check_windows();
    nt_gui_close_window(window);
}

NT_TEST(the_dialogs_of_a_node_show_its_names_as_they_are)
{
    NtWindow *window = open_hostile_node("ax031701");

    nt_step_edit(window, SPAN_START, 350);
    check_dialog(window, "review", NT_TEST_HOSTILE_START);
    check_dialog(window, "compare", NT_TEST_HOSTILE_START);
    check_dialog(window, "library", NT_TEST_HOSTILE_START);
    check_dialog(window, "new", NT_TEST_HOSTILE_START);
    nt_gui_activate(window, "revert", NULL);
    check_dialog(window, "change-node-id", NT_TEST_HOSTILE_START);
    nt_gui_close_window(window);
}

NT_TEST(a_file_s_name_is_shown_as_it_is)
{
    const char *eds = nt_test_write_hostile_device("ax031701");
    NtWindow *window = nt_gui_open_window();

    open_by_uri(window, "open-file", eds);
    nt_gui_wait_text(window, "<i>a&b_%s");
    check_pages(window);
    check_dialog(window, "compare", "<i>a&b_%s");
    nt_step_edit(window, SPAN_START, 350);
    check_dialog(window, "close-file", "<i>a&b_%s");
    nt_gui_close_window(window);
}

NT_TEST(a_recording_s_name_is_shown_as_it_is)
{
    const char *log =
        nt_test_write_file(NT_TEST_HOSTILE_NAME ".log", "(1.0) can0 705#05\nno frame\n");
    NtWindow *window = nt_gui_open_window();

    open_by_uri(window, "open-file", log);
    nt_gui_wait_until(nt_workbench_get_recording(nt_window_get_workbench(window)) != NULL);
    nt_gui_wait_text(NULL, "<i>a&b_%s");
    check_windows();
    nt_gui_close_window(window);
}

NT_TEST(toasts_and_refusals_show_names_as_they_are)
{
    NtWindow *window = nt_gui_open_window();

    nt_toast(window, NT_TEST_HOSTILE_START);
    nt_gui_wait_text(window, NT_TEST_HOSTILE_START);
    open_by_uri(window, "open-file", nt_test_write_file(NT_TEST_HOSTILE_NAME ".dcf", "no DCF"));
    nt_gui_wait_text(NULL, "<i>a&b_%s");
    check_windows();
    nt_gui_activate(window, "connect", "<u>&\033");
    nt_gui_wait_text(NULL, "<u>&");
    check_windows();
    nt_gui_close_window(window);
}
