/* The window without a pointer. */
#include "gui/files/steps.h"

static gboolean lists_keys(GtkWidget *widget, const char *keys)
{
    if (GTK_IS_SHORTCUT_LABEL(widget)) {
        g_autofree char *text = NULL;

        g_object_get(widget, "accelerator", &text, NULL);
        g_auto(GStrv) alternatives = g_strsplit(text, " ", -1);
        for (char **each = alternatives; *each != NULL; each++) {
            guint key = 0;
            GdkModifierType modifiers = 0;

            ck_assert(gtk_accelerator_parse(*each, &key, &modifiers));
            g_autofree char *name = gtk_accelerator_name(key, modifiers);
            if (g_str_equal(name, keys))
                return TRUE;
        }
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        if (lists_keys(child, keys))
            return TRUE;
    return FALSE;
}

NT_TEST(the_shortcuts_window_lists_every_shortcut)
{
    NtWindow *window = nt_gui_open_window();
    GtkApplication *application = gtk_window_get_application(GTK_WINDOW(window));
    g_auto(GStrv) actions = gtk_application_list_action_descriptions(application);

    nt_gui_keys("ctrl+question");
    GtkWidget *dialog = nt_step_dialog("Scan for nodes");
    ck_assert_uint_gt(g_strv_length(actions), 20);
    for (char **action = actions; *action != NULL; action++) {
        g_auto(GStrv) keys = gtk_application_get_accels_for_action(application, *action);

        for (char **each = keys; *each != NULL; each++)
            ck_assert_msg(lists_keys(dialog, *each), "%s of %s is not listed", *each, *action);
    }
    nt_gui_close_window(window);
}

static gboolean holds_focus(NtWindow *window, const char *part)
{
    GtkWidget *focus = gtk_window_get_focus(GTK_WINDOW(window));

    return focus != NULL && gtk_widget_is_ancestor(focus, nt_gui_wait_name(window, part));
}

NT_TEST(keys_step_through_the_nodes_and_the_parts_of_the_window)
{
    NtWindow *window = nt_gui_open_node("sim:dat7016@16,ax031701@127", 16);

    nt_gui_keys("alt+Down");
    ck_assert_uint_eq(nt_subject_get_node_id(nt_window_get_subject(window)), 127);
    nt_gui_keys("alt+Up alt+Up");
    ck_assert_int_eq(nt_workbench_get_view(nt_window_get_workbench(window)), NT_VIEW_FRAMES);

    nt_gui_select_node(window, 16);
    nt_gui_keys("F6");
    ck_assert(holds_focus(window, "pages"));
    nt_gui_keys("F6");
    ck_assert(holds_focus(window, "trend"));
    nt_gui_keys("shift+F6 shift+F6");
    ck_assert(holds_focus(window, "sidebar"));
    nt_gui_close_window(window);
}

NT_TEST(a_curve_is_tuned_written_and_stored_by_keys_alone)
{
    NtWindow *window = nt_gui_open_window();

    nt_gui_activate(window, "demo", NULL);
    nt_gui_wait_until(nt_window_get_subject(window) != NULL &&
                      nt_subject_get_config(nt_window_get_subject(window)) != NULL);
    nt_step_wait_ready(window);
    gint64 before = nt_gui_peek(window, TABLE_1_Y(3));

    nt_gui_keys("ctrl+Next ctrl+Next");
    nt_gui_keys("Next Next Up Up Up");
    gint64 edited = nt_step_get(nt_step_config(window), TABLE_1_Y(3));
    ck_assert_int_gt(edited, before);

    nt_gui_keys("ctrl+Return");
    nt_gui_wait_until(nt_gui_peek(window, TABLE_1_Y(3)) == edited);
    nt_step_wait_ready(window);
    nt_gui_keys("ctrl+t");
    nt_gui_wait_name(window, "stored");
    nt_gui_close_window(window);
}

NT_TEST(the_keyboard_goes_along_to_a_page_and_stays_in_the_bar)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_gui_keys("ctrl+Next");
    nt_gui_wait_until(holds_focus(window, "pages"));

    nt_step_edit(window, FAULT_DELAY, 500);
    nt_gui_wait_until(gtk_widget_grab_focus(nt_gui_wait_name(window, "write_button")));
    nt_gui_keys("Return");
    nt_gui_wait_name(window, "written");
    nt_gui_wait_until(holds_focus(window, "change_bar"));
    nt_gui_close_window(window);
}

NT_TEST(arrows_move_among_the_faults_without_causing_one)
{
    NtWindow *window = nt_gui_open_node(AX031701, 127);

    nt_gui_click(nt_gui_wait_name(window, "faults_button"));
    GtkWidget *first = gtk_widget_get_first_child(nt_gui_wait_name(window, "faults"));
    gtk_widget_grab_focus(first);
    nt_gui_keys("Down space");
    ck_assert(!gtk_check_button_get_active(GTK_CHECK_BUTTON(first)));
    ck_assert(gtk_check_button_get_active(GTK_CHECK_BUTTON(gtk_widget_get_next_sibling(first))));
    nt_gui_keys("Escape");
    nt_gui_close_window(window);
}
