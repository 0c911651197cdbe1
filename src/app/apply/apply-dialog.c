#include "app/apply/apply-dialog.h"

#include "app/apply/apply-row.h"
#include "app/bus/bus-list.h"
#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/files/file-opener.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtApplyDialog {
    AdwWindow parent_instance;

    NtWorkbench *workbench;
    GPtrArray *rows; /* borrowed from the list, by node ID */
    gboolean is_busy;
    gboolean is_cancelling;

    GtkStack *stack;
    AdwStatusPage *no_bus;
    GtkWidget *file_box;
    GtkDropDown *file_choice;
    GtkStringList *file_names;
    GtkLabel *file_note;
    GtkListBox *list;
    GtkLabel *summary;
    GtkWidget *cancel_button;
    GtkWidget *store_button;
    GtkButton *apply_button;
};

G_DEFINE_FINAL_TYPE(NtApplyDialog, nt_apply_dialog, ADW_TYPE_WINDOW)

static NtApplyRow *get_row(NtApplyDialog *self, guint position)
{
    return g_ptr_array_index(self->rows, position);
}

static guint count_in_state(NtApplyDialog *self, NtRowState state)
{
    guint count = 0;

    for (guint i = 0; i < self->rows->len; i++)
        count += nt_apply_row_get_state(get_row(self, i)) == state;
    return count;
}

static guint count_where(NtApplyDialog *self, gboolean (*holds)(NtApplyRow *))
{
    guint count = 0;

    for (guint i = 0; i < self->rows->len; i++)
        count += holds(get_row(self, i));
    return count;
}

static NtSubject *dup_file(NtApplyDialog *self)
{
    return g_list_model_get_item(nt_workbench_get_files(self->workbench),
                                 gtk_drop_down_get_selected(self->file_choice));
}

static void show_summary(NtApplyDialog *self, guint n_storable)
{
    guint n_done = count_in_state(self, NT_ROW_SUCCEEDED);
    guint n_failed = count_in_state(self, NT_ROW_FAILED);

    if (n_done + n_failed == 0)
        nt_label_update(self->summary, _("Each node takes the file whole or not at all."));
    else if (n_storable > 0)
        nt_label_printf(self->summary, _("Done: %u, failed: %u, not stored: %u"), n_done, n_failed,
                        n_storable);
    else
        nt_label_printf(self->summary, _("Done: %u, failed: %u"), n_done, n_failed);
}

static void show_state(NtApplyDialog *self)
{
    g_autoptr(NtSubject) file = dup_file(self);
    gboolean was_busy = self->is_busy;
    guint n_chosen = count_where(self, nt_apply_row_is_chosen);
    guint n_storable = count_where(self, nt_apply_row_can_store);
    g_autofree char *label =
        g_strdup_printf(ngettext("_Apply to %u Node", "_Apply to %u Nodes", n_chosen), n_chosen);

    self->is_busy = count_in_state(self, NT_ROW_WORKING) + count_in_state(self, NT_ROW_QUEUED) > 0;
    for (guint i = 0; i < self->rows->len; i++)
        nt_apply_row_set_locked(get_row(self, i), self->is_busy);
    show_summary(self, n_storable);

    gtk_widget_set_sensitive(self->file_box, !self->is_busy);
    gtk_widget_set_visible(self->cancel_button, self->is_busy);
    gtk_widget_set_sensitive(self->store_button, !self->is_busy && n_storable > 0);
    nt_widget_set_class(self->store_button, "suggested-action", !self->is_busy && n_storable > 0);
    gtk_button_set_label(self->apply_button, n_chosen > 0 ? label : _("_Apply"));
    gtk_widget_set_sensitive(GTK_WIDGET(self->apply_button),
                             !self->is_busy && n_chosen > 0 && file != NULL);
    nt_widget_set_class(self->apply_button, "suggested-action", n_storable == 0);

    /* The keyboard would be left on a button that has just been switched off. */
    if (self->is_busy && !was_busy)
        gtk_widget_grab_focus(self->cancel_button);
    else if (was_busy && !self->is_busy && n_storable > 0)
        gtk_widget_grab_focus(self->store_button);
    else if (was_busy && !self->is_busy && self->rows->len > 0)
        gtk_widget_grab_focus(GTK_WIDGET(get_row(self, 0)));
}

static void start_next(NtApplyDialog *self)
{
    gboolean may_start = !self->is_cancelling && count_in_state(self, NT_ROW_WORKING) == 0;

    for (guint i = 0; may_start && i < self->rows->len; i++) {
        if (nt_apply_row_get_state(get_row(self, i)) == NT_ROW_QUEUED) {
            nt_apply_row_start(get_row(self, i));
            break;
        }
    }
    show_state(self);
}

static void queue_where(NtApplyDialog *self, gboolean (*holds)(NtApplyRow *), NtRowJob job)
{
    for (guint i = 0; i < self->rows->len; i++)
        if (holds(get_row(self, i)))
            nt_apply_row_queue(get_row(self, i), job);
    start_next(self);
}

static void on_apply_clicked(NtApplyDialog *self)
{
    queue_where(self, nt_apply_row_is_chosen, NT_ROW_APPLY);
}

static void on_store_clicked(NtApplyDialog *self)
{
    queue_where(self, nt_apply_row_can_store, NT_ROW_STORE);
}

static void on_cancel_clicked(NtApplyDialog *self)
{
    self->is_cancelling = TRUE;
    for (guint i = 0; i < self->rows->len; i++)
        nt_apply_row_cancel(get_row(self, i));
    self->is_cancelling = FALSE;
}

static void on_row_activated(NtApplyDialog *self, NtApplyRow *row)
{
    nt_apply_row_toggle(row);
}

/* Files and nodes */

static void on_file_chosen(NtApplyDialog *self)
{
    g_autoptr(NtSubject) file = dup_file(self);
    const char *note = NULL;

    if (file == NULL)
        note = _("Open the file to apply.");
    else if (nt_config_is_modified(nt_subject_get_config(file)))
        note = _("It is applied as edited here, with its unsaved changes.");
    nt_label_show(self->file_note, note);
    for (guint i = 0; i < self->rows->len; i++)
        nt_apply_row_set_file(get_row(self, i), file);
    show_state(self);
}

/* Opening a file shows it, which makes it the one to apply. */
static void show_files(NtApplyDialog *self)
{
    GListModel *files = nt_workbench_get_files(self->workbench);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint n_files = g_list_model_get_n_items(files);
    guint chosen = n_files - 1;

    for (guint i = 0; i < n_files; i++) {
        g_autoptr(NtSubject) file = g_list_model_get_item(files, i);
        g_strv_builder_add(builder, nt_subject_get_title(file));
        if (file == nt_workbench_get_subject(self->workbench))
            chosen = i;
    }
    g_auto(GStrv) names = g_strv_builder_end(builder);
    nt_string_list_update(self->file_names, (const char *const *)names);
    gtk_drop_down_set_selected(self->file_choice, chosen);
    gtk_widget_set_sensitive(GTK_WIDGET(self->file_choice), n_files > 0);
    on_file_chosen(self);
}

static void on_files_changed(NtApplyDialog *self)
{
    if (!self->is_busy)
        show_files(self);
}

static void on_open_clicked(NtApplyDialog *self)
{
    nt_files_choose(GTK_WINDOW(self));
}

static void show_nodes(NtApplyDialog *self, guint position, guint removed, guint added)
{
    GListModel *nodes = nt_workbench_get_nodes(self->workbench);
    g_autoptr(NtSubject) file = dup_file(self);

    for (guint i = 0; i < removed; i++)
        gtk_list_box_remove(self->list, g_ptr_array_steal_index(self->rows, position));
    for (guint i = position; i < position + added; i++) {
        g_autoptr(NtSubject) node = g_list_model_get_item(nodes, i);
        NtApplyRow *row = nt_apply_row_new(node, node == nt_workbench_get_subject(self->workbench));

        nt_apply_row_set_file(row, file);
        g_signal_connect_object(row, "changed", G_CALLBACK(start_next), self, G_CONNECT_SWAPPED);
        g_ptr_array_insert(self->rows, (int)i, row);
        gtk_list_box_insert(self->list, GTK_WIDGET(row), (int)i);
    }
    start_next(self);
}

static void show_bus(NtApplyDialog *self)
{
    NtSession *session = nt_workbench_get_session(self->workbench);
    gboolean only_listens = session != NULL && nt_session_is_listen_only(session);

    if (only_listens)
        g_object_set(self->no_bus, "title", _("Only Listening"), "description",
                     _("Turn listen-only mode off to write to nodes."), NULL);
    gtk_stack_set_visible_child_name(self->stack,
                                     session == NULL || only_listens ? "no-bus" : "nodes");
}

/* For the list of buses. Holding the window itself as their group would keep it alive. */
static void share_bus_actions(NtApplyDialog *self, GtkWindow *window)
{
    static const char *const names[] = {"connect", "demo", "listen-only", "set-up-interface"};
    g_autoptr(GSimpleActionGroup) group = g_simple_action_group_new();

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++)
        g_action_map_add_action(G_ACTION_MAP(group),
                                g_action_map_lookup_action(G_ACTION_MAP(window), names[i]));
    gtk_widget_insert_action_group(GTK_WIDGET(self), "win", G_ACTION_GROUP(group));
}

void nt_apply_dialog_present(GtkWindow *window, NtWorkbench *workbench)
{
    NtApplyDialog *self = g_object_new(NT_TYPE_APPLY_DIALOG, NULL);
    GListModel *nodes = nt_workbench_get_nodes(workbench);

    self->workbench = g_object_ref(workbench);
    share_bus_actions(self, window);
    g_signal_connect_object(self->file_choice, "notify::selected", G_CALLBACK(on_file_chosen), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(nodes, "items-changed", G_CALLBACK(show_nodes), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(nt_workbench_get_files(workbench), "items-changed",
                            G_CALLBACK(on_files_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(on_files_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "session-changed", G_CALLBACK(show_bus), self,
                            G_CONNECT_SWAPPED);
    show_files(self);
    show_nodes(self, 0, 0, g_list_model_get_n_items(nodes));
    if (self->rows->len == 1 && !nt_apply_row_is_chosen(get_row(self, 0)))
        nt_apply_row_toggle(get_row(self, 0));
    show_bus(self);
    nt_dialog_present(self, window);
}

/* The results must not go unseen, so closing only cancels the work. */
static gboolean nt_apply_dialog_close_request(GtkWindow *window)
{
    if (!NT_APPLY_DIALOG(window)->is_busy)
        return GTK_WINDOW_CLASS(nt_apply_dialog_parent_class)->close_request(window);
    on_cancel_clicked(NT_APPLY_DIALOG(window));
    return TRUE;
}

static void nt_apply_dialog_finalize(GObject *object)
{
    g_clear_object(&NT_APPLY_DIALOG(object)->workbench);
    g_ptr_array_unref(NT_APPLY_DIALOG(object)->rows);
    G_OBJECT_CLASS(nt_apply_dialog_parent_class)->finalize(object);
}

static void nt_apply_dialog_class_init(NtApplyDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_apply_dialog_finalize;
    GTK_WINDOW_CLASS(klass)->close_request = nt_apply_dialog_close_request;

    g_type_ensure(NT_TYPE_BUS_LIST);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "apply-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, stack);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, no_bus);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, file_box);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, file_choice);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, file_names);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, file_note);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, list);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, cancel_button);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, store_button);
    gtk_widget_class_bind_template_child(widget_class, NtApplyDialog, apply_button);
    gtk_widget_class_bind_template_callback(widget_class, on_apply_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_store_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_open_clicked);
}

static void nt_apply_dialog_init(NtApplyDialog *self)
{
    self->rows = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_COPY_SETTINGS);
    nt_drop_down_ellipsize(self->file_choice);
}
