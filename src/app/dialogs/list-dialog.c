#include "app/dialogs/list-dialog.h"

#include <glib/gi18n.h>

struct _NtListDialog {
    AdwWindow parent_instance;

    GtkStack *stack;
    AdwPreferencesPage *groups;
    AdwStatusPage *empty;
};

G_DEFINE_FINAL_TYPE(NtListDialog, nt_list_dialog, ADW_TYPE_WINDOW)

static char *escape(const char *text)
{
    return g_markup_escape_text(text != NULL ? text : "", -1);
}

NtListDialog *nt_list_dialog_new(const char *title)
{
    return g_object_new(NT_TYPE_LIST_DIALOG, "title", title, NULL);
}

AdwPreferencesGroup *nt_list_dialog_add_group(NtListDialog *self, const char *title,
                                              const char *description)
{
    g_autofree char *title_markup = escape(title);
    g_autofree char *description_markup = escape(description);
    AdwPreferencesGroup *group = g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", title_markup,
                                              "description", description_markup, NULL);

    adw_preferences_page_add(self->groups, group);
    return group;
}

void nt_list_dialog_show_empty(NtListDialog *self, const char *icon_name, const char *title,
                               const char *description)
{
    g_autofree char *markup = escape(description);

    g_object_set(self->empty, "icon-name", icon_name, "title", title, "description", markup, NULL);
    gtk_stack_set_visible_child(self->stack, GTK_WIDGET(self->empty));
}

GtkWidget *nt_choice_row_new(const char *title, const char *subtitle)
{
    g_autofree char *title_markup = escape(title);
    g_autofree char *subtitle_markup = escape(subtitle);

    return g_object_new(ADW_TYPE_ACTION_ROW, "title", title_markup, "subtitle", subtitle_markup,
                        NULL);
}

GtkWidget *nt_choice_row_add_button(gpointer row, const char *label, void (*clicked)(GtkWidget *))
{
    GtkWidget *button = gtk_button_new_with_label(label);

    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    gtk_accessible_update_relation(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_RELATION_DESCRIBED_BY,
                                   row, NULL, -1);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), row);
    adw_action_row_add_suffix(row, button);
    return button;
}

char *nt_date_format(gint64 time)
{
    g_autoptr(GDateTime) date = g_date_time_new_from_unix_local(time);
    return date != NULL ? g_date_time_format(date, "%F %T") : g_strdup(_("Unknown time"));
}

static void nt_list_dialog_class_init(NtListDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "list-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtListDialog, stack);
    gtk_widget_class_bind_template_child(widget_class, NtListDialog, groups);
    gtk_widget_class_bind_template_child(widget_class, NtListDialog, empty);
}

static void nt_list_dialog_init(NtListDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
