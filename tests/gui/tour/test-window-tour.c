/* Visits every page, dialog and menu in each language, and checks what holds for all of them.
 * With $NODETUNE_SCREENSHOTS it leaves a picture of each, to be looked at. */
#include "app/tables/fit-dialog.h"
#include "base/locales.h"
#include "gui/audit.h"
#include "gui/replay/replay-steps.h"
#include "gui/tables/tables-harness.h"

#include <glib/gi18n.h>

static const char *const languages[] = {"en", "de"};
static const char *const pages[] = {"overview", "inputs", "io",          "tables",
                                    "logic",    "pdos",   "supervision", "objects"};
static const char *language;

static void G_GNUC_PRINTF(1, 2) look(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *view = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *name = g_strdup_printf("%s-%s", language, view);
    nt_gui_settle();
    nt_gui_screenshot(name);
    nt_gui_check_fit(name);
}

static NtWindow *begin(int round)
{
    language = languages[round];
    if (g_str_equal(language, "de"))
        nt_test_use_locale("de_DE");
    return nt_gui_open_window();
}

static void list_menu_buttons(GtkWidget *widget, GPtrArray *found)
{
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget))
        return;
    if (GTK_IS_MENU_BUTTON(widget))
        g_ptr_array_add(found, g_object_ref(widget));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        list_menu_buttons(child, found);
}

static void look_at_menus(gpointer root, const char *view)
{
    g_autoptr(GPtrArray) buttons = g_ptr_array_new_with_free_func(g_object_unref);

    list_menu_buttons(root, buttons);
    for (guint i = 0; i < buttons->len; i++) {
        gtk_menu_button_popup(buttons->pdata[i]);
        look("%s-menu-%u", view, i + 1);
        gtk_menu_button_popdown(buttons->pdata[i]);
    }
}

static GtkWindow *find_dialog(NtWindow *window)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();

    for (GList *link = windows; link != NULL; link = link->next)
        if (link->data != window && gtk_widget_get_mapped(link->data))
            return link->data;
    return NULL;
}

static void look_at_dialog(NtWindow *window, const char *view)
{
    nt_gui_wait_until(find_dialog(window) != NULL);
    look("dialog-%s", view);
    gtk_window_close(find_dialog(window));
    nt_gui_wait_until(find_dialog(window) == NULL);
}

static void open_and_look(NtWindow *window, const char *action)
{
    nt_gui_activate(window, action, NULL);
    look_at_dialog(window, action);
}

static void click_and_look(NtWindow *window, const char *button)
{
    nt_gui_click(nt_gui_wait_name(window, button));
    look_at_dialog(window, button);
}

/* Returns NULL where the subject has no such page. */
static GtkWidget *show_page(NtWindow *window, const char *name)
{
    GtkStack *stack =
        gtk_stack_switcher_get_stack(GTK_STACK_SWITCHER(nt_gui_wait_name(window, "switcher")));
    GtkWidget *page = gtk_stack_get_child_by_name(stack, name);

    if (!gtk_stack_page_get_visible(gtk_stack_get_page(stack, page)))
        return NULL;
    gtk_stack_set_visible_child(stack, page);
    nt_gui_settle();
    return page;
}

static void look_at_sections(GtkWidget *sections, const char *subject)
{
    guint number = 1;

    for (GtkWidget *button = gtk_widget_get_first_child(sections); button != NULL;
         button = gtk_widget_get_next_sibling(button)) {
        if (!gtk_widget_get_visible(button))
            continue;
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
        look("%s-io-%u", subject, number++);
    }
}

static void look_at_pages(NtWindow *window, const char *subject)
{
    for (gsize i = 0; i < G_N_ELEMENTS(pages); i++) {
        GtkWidget *page = show_page(window, pages[i]);
        GtkWidget *sections = page != NULL ? nt_gui_find_name(page, "sections") : NULL;

        if (sections != NULL)
            look_at_sections(sections, subject);
        else if (page != NULL)
            look("%s-%s", subject, pages[i]);
    }
}

static void show_node(NtWindow *window, guint8 node_id)
{
    NtSubject *subject = nt_gui_select_node(window, node_id);

    nt_gui_wait_until(nt_device_link_get_state(nt_subject_get_link(subject)) == NT_LINK_READY);
}

NT_TEST_EACH(every_page_of_every_device_fits_and_has_names, languages)
{
    static const guint8 node_ids[] = {2, 3, 16, 64, NT_DEMO_NODE_ID};
    NtWindow *window = begin(_i);

    look("start");
    nt_gui_activate(window, "demo", NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(node_ids); i++) {
        g_autofree char *name = g_strdup_printf("node%u", node_ids[i]);

        show_node(window, node_ids[i]);
        look_at_pages(window, name);
    }
    nt_gui_activate(window, "show-events", NULL);
    look("events");
    nt_gui_activate(window, "show-frames", NULL);
    look("frames");
    nt_gui_close_window(window);
}

static void paste_points(NtWindow *window)
{
    gtk_window_present(nt_fit_dialog_new(GTK_WINDOW(window),
                                         nt_curve_plot_get_editor(nt_tables_get_plot(window)),
                                         "0.5\t0\n1.5\t10\n3\t45\n4.5\t100\n", NULL));
    nt_gui_wait_until(gtk_widget_get_sensitive(
        gtk_window_get_default_widget(GTK_WINDOW(nt_gui_find_type(NULL, NT_TYPE_FIT_DIALOG)))));
    look_at_dialog(window, "fit");
}

NT_TEST_EACH(every_dialog_and_menu_fits_and_has_names, languages)
{
    static const char *const dialogs[] = {
        "new",     "drafts",           "library",        "compare",           "review",
        "backups", "restore-defaults", "change-node-id", "find-unconfigured", "show-shortcuts",
    };
    NtWindow *window = begin(_i);

    nt_gui_activate(window, "demo", NULL);
    show_node(window, NT_DEMO_NODE_ID);
    click_and_look(window, "led_button");
    click_and_look(window, "edit_button");
    nt_gui_click(nt_gui_wait_name(show_page(window, "inputs"), "calibrate"));
    look("calibration");
    look_at_menus(show_page(window, "pdos"), "pdos");

    show_page(window, "tables");
    paste_points(window);
    nt_step_edit(window, TABLE_1_Y(3), 700);
    look("edited");
    look_at_menus(window, "window");
    for (gsize i = 0; i < G_N_ELEMENTS(dialogs); i++)
        open_and_look(window, dialogs[i]);
    gtk_widget_activate_action(GTK_WIDGET(window), "app.preferences", NULL);
    look_at_dialog(window, "preferences");

    nt_gui_activate(window, "write", NULL);
    nt_gui_wait_until(!nt_config_is_modified(nt_step_config(window)));
    nt_step_wait_ready(window);
    look("written");
    nt_gui_close_window(window);
}

NT_TEST_EACH(files_and_recordings_fit_and_have_names, languages)
{
    NtWindow *window = begin(_i);

    nt_gui_activate(window, "connect", AX031701);
    show_node(window, NT_DEMO_NODE_ID);
    nt_step_open(window, "open-example", "sensor-curve");
    look_at_pages(window, "file");
    open_and_look(window, "apply");

    nt_replay_open(window, nt_replay_write_log());
    look("recording-unknown");
    nt_replay_assign_eds(window);
    look_at_pages(window, "recording");
    nt_gui_activate(window, "show-frames", NULL);
    look("recording-frames");
    nt_gui_activate(window, "show-events", NULL);
    look("recording-events");
    nt_gui_close_window(window);
}
