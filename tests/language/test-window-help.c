/* F1 in the real window, with a help viewer that only notes what it is asked to show. */
#include "app/dialogs/help.h"
#include "gui/window-harness.h"

#include <glib/gstdio.h>

static void install_viewer(void)
{
    const char *script = nt_test_write_file(
        "viewer",
        "#!/bin/sh\nbasename \"$1\" >\"$HOME/asked\" && mv \"$HOME/asked\" \"$HOME/shown\"\n");
    g_autofree char *entry = g_strdup_printf("[Desktop Entry]\nType=Application\nName=Viewer\n"
                                             "Exec=%s %%u\n",
                                             script);

    ck_assert_int_eq(g_chmod(script, 0700), 0);
    nt_test_write_file(".local/share/applications/viewer.desktop", entry);
    nt_test_write_file(".config/mimeapps.list",
                       "[Default Applications]\nx-scheme-handler/help=viewer.desktop\n");
}

static void check_shown(const char *page)
{
    const char *path = nt_test_scratch_path("shown");
    g_autofree char *shown = NULL;

    nt_gui_wait_until(g_file_get_contents(path, &shown, NULL, NULL));
    ck_assert_str_eq(g_strchomp(shown), page);
    g_remove(path);
}

static void check_f1(const char *page)
{
    nt_gui_keys("F1");
    check_shown(page);
}

NT_TEST(every_page_that_the_window_can_ask_for_exists)
{
    for (NtHelpPage page = 0; page < NT_HELP_N_PAGES; page++) {
        g_autofree char *path = nt_help_find_page(page);
        ck_assert_msg(path != NULL, "page %d is missing", page);
    }
}

NT_TEST(f1_shows_the_page_for_each_view)
{
    static const struct {
        guint8 node_id;
        const char *title;
        const char *page;
    } views[] = {
        {64, "I/O", "drive-io.page"},           {127, "Overview", "find-devices.page"},
        {127, "Inputs", "scale-sensor.page"},   {127, "Tables", "shape-curve.page"},
        {127, "Logic", "set-conditions.page"},  {127, "PDOs", "map-pdos.page"},
        {127, "Supervision", "supervise.page"}, {127, "Objects", "edit-object.page"},
    };

    install_viewer();
    NtWindow *window = nt_gui_open_window();
    check_f1("connect.page");

    nt_gui_activate(window, "connect", "sim:chipf40@64,ax031701@127");
    for (gsize i = 0; i < G_N_ELEMENTS(views); i++) {
        nt_gui_select_node(window, views[i].node_id);
        nt_gui_show_page(window, views[i].title);
        check_f1(views[i].page);
    }

    nt_gui_activate(window, "show-events", NULL);
    check_f1("read-fault.page");
    nt_gui_activate(window, "show-frames", NULL);
    check_f1("look-at-frames.page");
    nt_gui_activate(window, "maximize-trend", NULL);
    check_f1("watch-signals.page");
    nt_gui_close_window(window);
}

NT_TEST(f1_in_a_dialog_shows_the_page_for_its_task)
{
    install_viewer();
    NtWindow *window = nt_gui_open_file("ax031701");

    nt_gui_show_page(window, "Overview");
    check_f1("work-offline.page");

    nt_gui_activate(window, "compare", NULL);
    nt_gui_present(GTK_WINDOW(gtk_widget_get_root(nt_gui_wait_text(NULL, "Open a File…"))));
    check_f1("compare.page");
    nt_gui_close_window(window);
}

NT_TEST(without_a_viewer_it_says_what_to_install)
{
    nt_test_write_file(".local/share/applications/yelp.desktop", "[Desktop Entry]\nHidden=true\n");
    NtWindow *window = nt_gui_open_window();

    nt_gui_keys("F1");
    nt_gui_wait_text(NULL, "whose package is called “yelp”");
    nt_gui_screenshot("help-no-viewer");
    nt_gui_close_window(window);
}
