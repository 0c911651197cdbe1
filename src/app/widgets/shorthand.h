/* Small steps that most widgets take. */
#pragma once

#include <gtk/gtk.h>

/* A left-aligned plain label. `css_classes` has spaces between them, and may be NULL. */
GtkWidget *nt_label_new(const char *text, const char *css_classes);
/* Leaves the label, and so its selection and the layout, alone if it says that already. */
void nt_label_update(gpointer label, const char *text);
void nt_label_printf(gpointer label, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* The same, but hides the label for NULL or "". */
void nt_label_show(gpointer label, const char *text);

/* Gives an ellipsizing label its whole text as a tooltip, whenever it is too narrow for it. */
void nt_label_tip_when_shortened(gpointer label);

void nt_widget_set_class(gpointer widget, const char *css_class, gboolean wanted);
void nt_widget_set_accessible_name(gpointer widget, const char *name);
/* Leaves a tooltip that is open alone if it says that already. */
void nt_widget_update_tooltip(gpointer widget, const char *text);
void nt_box_clear(gpointer box);

/* Leaves the list, and so a selection in it, alone if it has these strings already. */
void nt_string_list_update(GtkStringList *list, const char *const *strings);
/* Shortens the chosen item of a drop-down of strings, so that a long one cannot widen the page. */
void nt_drop_down_ellipsize(gpointer drop_down);
/* The opposite, for an AdwComboRow of strings, whose subtitle would squeeze the chosen item. */
void nt_combo_row_keep_whole(gpointer row);
