#include "app/window/sidebar.h"

#include "app/widgets/shorthand.h"
#include "app/window/subject-row.h"

#include <glib/gi18n.h>

/* The rows of the network come before those of nodes and files. */
#define N_NETWORK_ROWS 2

struct _NtSidebar {
    AdwBin parent_instance;

    NtWorkbench *workbench;
    GListModel *subjects;
    gboolean updating;

    GtkListBox *list;
    GtkListBoxRow *events_row;
    GtkListBoxRow *frames_row;
    GtkLabel *fault_count;
};

G_DEFINE_FINAL_TYPE(NtSidebar, nt_sidebar, ADW_TYPE_BIN)

static const char *section_of(GtkListBoxRow *row)
{
    if (!NT_IS_SUBJECT_ROW(row))
        return _("Network");
    return nt_subject_get_node(nt_subject_row_get_subject(NT_SUBJECT_ROW(row))) != NULL
               ? _("Nodes")
               : _("Files");
}

static void update_header(GtkListBoxRow *row, GtkListBoxRow *before, gpointer data)
{
    if (before != NULL && g_str_equal(section_of(row), section_of(before)))
        gtk_list_box_row_set_header(row, NULL);
    else if (gtk_list_box_row_get_header(row) == NULL)
        gtk_list_box_row_set_header(
            row, nt_label_new(section_of(row), "caption-heading dim-label sidebar-heading"));
}

static GtkListBoxRow *find_shown_row(NtSidebar *self)
{
    if (nt_workbench_get_view(self->workbench) == NT_VIEW_EVENTS)
        return self->events_row;
    if (nt_workbench_get_view(self->workbench) == NT_VIEW_FRAMES)
        return self->frames_row;

    GtkListBoxRow *row = NULL;
    for (int i = N_NETWORK_ROWS; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++)
        if (nt_subject_row_get_subject(NT_SUBJECT_ROW(row)) ==
            nt_workbench_get_subject(self->workbench))
            break;
    return row;
}

static void update_selection(NtSidebar *self)
{
    self->updating = TRUE;
    gtk_list_box_select_row(self->list, find_shown_row(self));
    self->updating = FALSE;
}

static void on_row_selected(NtSidebar *self, GtkListBoxRow *row)
{
    if (self->updating || row == NULL)
        return;
    if (row == self->events_row)
        nt_workbench_show_events(self->workbench);
    else if (row == self->frames_row)
        nt_workbench_show_frames(self->workbench);
    else
        nt_workbench_show_subject(self->workbench, nt_subject_row_get_subject(NT_SUBJECT_ROW(row)));
}

void nt_sidebar_step(NtSidebar *self, int direction)
{
    GtkListBoxRow *row = gtk_list_box_get_selected_row(self->list);
    int n_rows = N_NETWORK_ROWS + (int)g_list_model_get_n_items(self->subjects);

    if (row == NULL || !gtk_widget_get_visible(GTK_WIDGET(row)))
        return;
    do {
        row = gtk_list_box_get_row_at_index(
            self->list, (gtk_list_box_row_get_index(row) + n_rows + direction) % n_rows);
    } while (!gtk_widget_get_visible(GTK_WIDGET(row)));
    gtk_list_box_select_row(self->list, row);
    gtk_widget_grab_focus(GTK_WIDGET(row));
}

static void on_subjects_changed(NtSidebar *self, guint position, guint removed, guint added)
{
    int first = N_NETWORK_ROWS + position;

    self->updating = TRUE;
    for (guint i = 0; i < removed; i++)
        gtk_list_box_remove(self->list,
                            GTK_WIDGET(gtk_list_box_get_row_at_index(self->list, first)));
    for (guint i = 0; i < added; i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(self->subjects, position + i);
        gtk_list_box_insert(self->list, nt_subject_row_new(subject), first + i);
    }
    update_selection(self);
}

static void update_network(NtSidebar *self)
{
    NtMonitor *monitor = nt_workbench_get_monitor(self->workbench);
    guint n_faults = monitor != NULL ? nt_monitor_get_n_faults(monitor) : 0;
    g_autofree char *faults =
        g_strdup_printf(ngettext("%u active fault", "%u active faults", n_faults), n_faults);

    gtk_widget_set_visible(GTK_WIDGET(self->events_row), monitor != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->frames_row), monitor != NULL);
    gtk_widget_set_visible(GTK_WIDGET(self->fault_count), n_faults > 0);
    nt_label_printf(self->fault_count, "%u", n_faults);
    nt_widget_update_tooltip(self->fault_count, faults);
}

void nt_sidebar_set_workbench(NtSidebar *self, NtWorkbench *workbench)
{
    GListStore *lists = g_list_store_new(G_TYPE_LIST_MODEL);

    g_list_store_append(lists, nt_workbench_get_nodes(workbench));
    g_list_store_append(lists, nt_workbench_get_files(workbench));
    self->subjects = G_LIST_MODEL(gtk_flatten_list_model_new(G_LIST_MODEL(lists)));
    self->workbench = g_object_ref(workbench);

    g_signal_connect_object(self->subjects, "items-changed", G_CALLBACK(on_subjects_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(update_selection), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update_network), self,
                            G_CONNECT_SWAPPED);
    update_network(self);
}

static void nt_sidebar_dispose(GObject *object)
{
    NtSidebar *self = NT_SIDEBAR(object);

    self->updating = TRUE;
    g_clear_object(&self->subjects);
    g_clear_object(&self->workbench);
    G_OBJECT_CLASS(nt_sidebar_parent_class)->dispose(object);
}

static void nt_sidebar_class_init(NtSidebarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_sidebar_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "sidebar.ui");
    gtk_widget_class_bind_template_child(widget_class, NtSidebar, list);
    gtk_widget_class_bind_template_child(widget_class, NtSidebar, events_row);
    gtk_widget_class_bind_template_child(widget_class, NtSidebar, frames_row);
    gtk_widget_class_bind_template_child(widget_class, NtSidebar, fault_count);
    gtk_widget_class_bind_template_callback(widget_class, on_row_selected);
}

static void nt_sidebar_init(NtSidebar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_list_box_set_header_func(self->list, update_header, NULL, NULL);
}
