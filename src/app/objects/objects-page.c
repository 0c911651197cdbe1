#include "app/objects/objects-page.h"

#include "app/objects/entry-editor.h"
#include "app/objects/object-tree.h"
#include "app/widgets/feedback.h"

#include <glib/gi18n.h>

struct _NtObjectsPage {
    NtPage parent_instance;

    GCancellable *reading;
    char *query; /* what the tree shows */

    GtkSearchEntry *search;
    GtkProgressBar *progress;
    GtkButton *read_button;
    GtkStack *stack;
    NtObjectTree *tree;
    NtEntryEditor *editor;
};

G_DEFINE_FINAL_TYPE(NtObjectsPage, nt_objects_page, NT_TYPE_PAGE)

/* Reading everything */

static void show_reading(NtObjectsPage *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->progress), self->reading != NULL);
    gtk_button_set_label(self->read_button, self->reading != NULL ? _("_Cancel") : _("Read _All"));
}

static void stop_reading(NtObjectsPage *self)
{
    g_cancellable_cancel(self->reading);
    g_clear_object(&self->reading);
    show_reading(self);
}

static void on_progress(guint done, guint total, gpointer data)
{
    NtObjectsPage *self = data;
    g_autofree char *text = g_strdup_printf(_("%u of %u"), done, total);

    gtk_progress_bar_set_fraction(self->progress, total > 0 ? (double)done / total : 0);
    gtk_progress_bar_set_text(self->progress, text);
}

static void on_all_read(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtObjectsPage) self = data;
    g_autoptr(GError) error = NULL;
    guint n_refused = 0;

    nt_session_read_objects_finish(NT_SESSION(session), result, &n_refused, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    g_autofree char *refusals =
        g_strdup_printf(ngettext("Read all objects but %u, which the device refused",
                                 "Read all objects but %u, which the device refused", n_refused),
                        n_refused);
    stop_reading(self);
    if (!nt_toast_error(self, error))
        nt_toast(self, n_refused > 0 ? refusals : _("Read all objects"));
}

static void on_read_clicked(NtObjectsPage *self)
{
    NtSubject *subject = nt_page_get_subject(self);

    if (self->reading != NULL) {
        stop_reading(self);
        return;
    }
    self->reading = g_cancellable_new();
    on_progress(0, 0, self);
    show_reading(self);
    nt_session_read_objects_async(nt_subject_get_session(subject), nt_subject_get_node(subject),
                                  NULL, 0, self->reading, on_progress, on_all_read,
                                  g_object_ref(self));
}

/* The tree and the editor */

static void on_selection_changed(NtObjectsPage *self)
{
    nt_entry_editor_show(self->editor, nt_page_get_subject(self),
                         nt_object_tree_get_selected(self->tree));
}

static void focus_editor(NtObjectsPage *self)
{
    nt_entry_editor_focus(self->editor);
}

static void on_search_changed(NtObjectsPage *self)
{
    const char *query = gtk_editable_get_text(GTK_EDITABLE(self->search));
    if (nt_page_get_subject(self) == NULL || g_strcmp0(query, self->query) == 0)
        return;

    g_free(self->query);
    self->query = g_strdup(query);
    guint n_rows = nt_object_tree_show(self->tree, nt_page_get_subject(self), query);

    gtk_stack_set_visible_child_name(self->stack, n_rows > 0 ? "tree" : "empty");
    on_selection_changed(self);
}

/* Enter can come before the search field has announced what was typed. */
static void on_search_activated(NtObjectsPage *self)
{
    on_search_changed(self);
    focus_editor(self);
}

static void on_search_stopped(NtObjectsPage *self)
{
    gtk_editable_set_text(GTK_EDITABLE(self->search), "");
}

static void focus_search(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gtk_widget_grab_focus(GTK_WIDGET(NT_OBJECTS_PAGE(widget)->search));
}

static void update_values(NtPage *page)
{
    nt_object_tree_update_values(NT_OBJECTS_PAGE(page)->tree);
    nt_entry_editor_update(NT_OBJECTS_PAGE(page)->editor);
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtObjectsPage *self = NT_OBJECTS_PAGE(page);

    gtk_widget_set_visible(GTK_WIDGET(self->read_button), nt_subject_get_node(subject) != NULL);
    gtk_widget_set_sensitive(GTK_WIDGET(self->read_button), nt_subject_can_send(subject));
    on_search_changed(self);
}

static void unbind(NtPage *page)
{
    NtObjectsPage *self = NT_OBJECTS_PAGE(page);

    stop_reading(self);
    g_clear_pointer(&self->query, g_free);
    nt_object_tree_show(self->tree, NULL, "");
    nt_entry_editor_show(self->editor, NULL, NULL);
}

/* The item is an address, or 0 for the search field. */
static void reveal(NtPage *page, guint item)
{
    NtObjectsPage *self = NT_OBJECTS_PAGE(page);
    g_autofree char *query = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(item));

    if (item != 0)
        gtk_editable_set_text(GTK_EDITABLE(self->search), query);
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void add_find_shortcut(NtObjectsPage *self)
{
    GtkEventController *shortcuts = gtk_shortcut_controller_new();

    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(shortcuts),
                                      GTK_SHORTCUT_SCOPE_GLOBAL);
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(shortcuts),
        gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_f, GDK_CONTROL_MASK),
                         gtk_named_action_new("objects.find")));
    gtk_widget_add_controller(GTK_WIDGET(self), shortcuts);
}

static void nt_objects_page_class_init(NtObjectsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = update_values;
    NT_PAGE_CLASS(klass)->tick = update_values;
    NT_PAGE_CLASS(klass)->reveal = reveal;

    g_type_ensure(NT_TYPE_ENTRY_EDITOR);
    g_type_ensure(NT_TYPE_OBJECT_TREE);
    gtk_widget_class_install_action(widget_class, "objects.find", NULL, focus_search);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "objects-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtObjectsPage, search);
    gtk_widget_class_bind_template_child(widget_class, NtObjectsPage, progress);
    gtk_widget_class_bind_template_child(widget_class, NtObjectsPage, read_button);
    gtk_widget_class_bind_template_child(widget_class, NtObjectsPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtObjectsPage, tree);
    gtk_widget_class_bind_template_child(widget_class, NtObjectsPage, editor);
    gtk_widget_class_bind_template_callback(widget_class, focus_editor);
    gtk_widget_class_bind_template_callback(widget_class, on_read_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);
    gtk_widget_class_bind_template_callback(widget_class, on_selection_changed);
}

static void nt_objects_page_init(NtObjectsPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    add_find_shortcut(self);
}
