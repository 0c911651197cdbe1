/* Every window test relies on the harness's events really reaching widgets. */
#include "gui/harness.h"

NT_TEST(clicks_and_keys_reach_the_widgets)
{
    nt_gui_start();
    GtkWidget *window = gtk_window_new();
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *entry = gtk_entry_new();
    GtkWidget *button = gtk_toggle_button_new_with_label("Press me");
    gtk_box_append(GTK_BOX(box), button);
    gtk_box_append(GTK_BOX(box), entry);
    gtk_window_set_child(GTK_WINDOW(window), box);
    nt_gui_present(GTK_WINDOW(window));

    nt_gui_click_text(window, "Press");
    nt_gui_enter(entry, "2,5 V");

    ck_assert(gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)));
    ck_assert_str_eq(gtk_editable_get_text(GTK_EDITABLE(entry)), "2,5 V");
    gtk_window_destroy(GTK_WINDOW(window));
}
