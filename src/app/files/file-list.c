#include "app/files/file-list.h"

#include "app/dialogs/list-dialog.h"
#include "app/files/recent.h"

#define N_FIXED_ROWS 2
#define N_RECENT_ROWS 3

struct _NtFileList {
    AdwBin parent_instance;

    GtkListBox *list;
};

G_DEFINE_FINAL_TYPE(NtFileList, nt_file_list, ADW_TYPE_BIN)

static void show_recent(gpointer data)
{
    NtFileList *self = data;
    g_autoptr(GArray) list = nt_recent_list(N_RECENT_ROWS);

    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, N_FIXED_ROWS));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));

    for (guint i = 0; i < list->len; i++) {
        const NtRecent *recent = &g_array_index(list, NtRecent, i);
        GtkWidget *row = nt_choice_row_new(recent->name, recent->folder);

        g_object_set(row, "icon-name", "document-open-recent-symbolic", "activatable", TRUE, NULL);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "s", recent->uri);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(row), "win.open-file");
        gtk_list_box_append(self->list, row);
    }
}

static void nt_file_list_class_init(NtFileListClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "file-list.ui");
    gtk_widget_class_bind_template_child(widget_class, NtFileList, list);
}

static void nt_file_list_init(NtFileList *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_recent_watch(self, show_recent);
}
