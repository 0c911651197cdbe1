#include "app/objects/entry-editor.h"

#include "app/objects/entry-facts.h"
#include "app/widgets/feedback.h"
#include "app/widgets/shorthand.h"
#include "app/widgets/value-field.h"

#include <glib/gi18n.h>

/* What an entry without a description can be taken as. */
static const NtDataType guessable_types[] = {
    NT_UNSIGNED8, NT_UNSIGNED16, NT_UNSIGNED32,     NT_INTEGER8,     NT_INTEGER16,
    NT_INTEGER32, NT_REAL32,     NT_VISIBLE_STRING, NT_OCTET_STRING,
};

struct _NtEntryEditor {
    AdwBin parent_instance;

    NtSubject *subject;
    NtObjectItem *item;
    NtEntry entry; /* a copy, since the user picks the type of an unlisted one */
    NtMeaning meaning;
    GCancellable *cancellable;
    NtValue *to_write;

    GtkStack *stack;
    GtkLabel *title;
    GtkLabel *subtitle;
    GtkDropDown *type;
    NtValueField *field;
    GtkLabel *reading;
    GtkLabel *problem;
    GtkWidget *read_button;
    GtkWidget *plot_button;
    GtkWidget *write_button;
    GtkLabel *note;
    NtFacts *facts;
};

G_DEFINE_FINAL_TYPE(NtEntryEditor, nt_entry_editor, ADW_TYPE_BIN)

static gboolean is_setting(NtEntryEditor *self)
{
    NtConfig *config = nt_subject_get_config(self->subject);
    return config != NULL && nt_config_is_setting(config, self->entry.address) &&
           (nt_config_get(config, self->entry.address) != NULL ||
            nt_subject_get_file(self->subject) != NULL);
}

/* A setting of a known device waits for the configuration, so that it cannot bypass the rules. */
static gboolean is_written_at_once(NtEntryEditor *self)
{
    if (is_setting(self) || !nt_entry_is_writable(&self->entry) ||
        !nt_subject_can_send(self->subject))
        return FALSE;
    return self->meaning.role != NT_ROLE_SETTING || nt_object_item_is_unlisted(self->item) ||
           nt_subject_get_config(self->subject) != NULL ||
           nt_node_get_datasheet(nt_subject_get_node(self->subject)) == NULL;
}

static NtValue *dup_value(NtEntryEditor *self)
{
    NtValue *value = nt_subject_get_value(self->subject, self->entry.address);
    gsize size = 0;

    if (value == NULL)
        return NULL;
    const guint8 *bytes = nt_value_get_data(value, &size);
    return nt_value_get_type(value) == self->entry.type
               ? nt_value_ref(value)
               : nt_value_new_from_bytes(self->entry.type, bytes, size);
}

void nt_entry_editor_update(NtEntryEditor *self)
{
    if (self->item == NULL)
        return;

    nt_subject_describe(self->subject, &self->entry, &self->meaning);
    g_autoptr(NtValue) value = dup_value(self);
    g_autofree char *text = nt_meaning_format(&self->meaning, value);
    gboolean at_once = is_written_at_once(self);
    gboolean editable = at_once || is_setting(self);
    gboolean readable =
        nt_subject_get_node(self->subject) != NULL && nt_entry_is_readable(&self->entry);

    nt_label_update(self->title, self->meaning.label);
    nt_label_printf(self->subtitle, NT_ADDRESS_FORMAT " · %s · %s",
                    NT_ADDRESS_ARGS(self->entry.address), nt_data_type_name(self->entry.type),
                    nt_entry_is_writable(&self->entry)
                        ? nt_entry_is_readable(&self->entry) ? _("read and write") : _("write only")
                        : _("read only"));

    nt_value_field_set_held(self->field, at_once);
    if (editable)
        nt_value_field_show(self->field, &self->meaning, value);
    gtk_widget_set_visible(GTK_WIDGET(self->field), editable);
    nt_label_show(self->reading, editable ? NULL : value != NULL ? text : "–");

    gtk_widget_set_visible(self->read_button, readable);
    gtk_widget_set_sensitive(self->read_button, nt_subject_can_send(self->subject));
    gtk_widget_set_visible(self->plot_button, readable && nt_data_type_is_number(self->entry.type));
    gtk_widget_set_visible(self->write_button, at_once);
    nt_label_show(self->note, self->meaning.note);
    nt_entry_facts_show(self->facts, self->subject, &self->entry, &self->meaning);
}

static void show_problem(NtEntryEditor *self, const char *message)
{
    nt_label_show(self->problem, message);
}

/* Reading */

static void guess_type(NtEntryEditor *self)
{
    NtValue *value = nt_subject_get_value(self->subject, self->entry.address);

    for (guint i = 0; value != NULL && i < G_N_ELEMENTS(guessable_types); i++)
        if (guessable_types[i] == nt_value_get_type(value))
            gtk_drop_down_set_selected(self->type, i);
}

static void on_read(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtEntryEditor) self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = nt_client_read_finish(NT_CLIENT(client), result, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) || self->item == NULL)
        return;
    if (bytes == NULL)
        show_problem(self, error->message);
    else if (nt_object_item_is_unlisted(self->item))
        guess_type(self);
    nt_entry_editor_update(self);
}

static void read_entry(NtEntryEditor *self)
{
    NtSdoRequest request =
        nt_node_make_request(nt_subject_get_node(self->subject), self->entry.address);

    show_problem(self, NULL);
    nt_value_field_reset(self->field);
    nt_client_read_async(nt_session_get_client(nt_subject_get_session(self->subject)), &request,
                         self->cancellable, on_read, g_object_ref(self));
}

static gboolean may_read_unasked(NtEntryEditor *self)
{
    NtNode *node = nt_subject_get_node(self->subject);
    return nt_subject_can_send(self->subject) && nt_entry_is_readable(&self->entry) &&
           self->entry.type != NT_DOMAIN && !nt_node_has_other_master(node) &&
           !nt_node_is_lost(node);
}

static void on_plot_clicked(NtEntryEditor *self)
{
    gtk_widget_activate_action(GTK_WIDGET(self), "win.plot", "u", self->entry.address);
}

/* Changing */

static void on_entered(NtEntryEditor *self, NtValue *value)
{
    g_autoptr(GError) error = NULL;

    show_problem(self, NULL);
    if (!nt_config_set(nt_subject_get_config(self->subject), self->entry.address, value, &error))
        nt_value_field_refuse(self->field, error->message);
    nt_entry_editor_update(self);
}

static void on_written(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtEntryEditor) self = data;
    g_autoptr(GError) error = NULL;
    gboolean is_shown = self->item != NULL && nt_subject_get_link(self->subject) == (gpointer)link;

    if (nt_device_link_finish(NT_DEVICE_LINK(link), result, &error)) {
        nt_toast(self, _("Written to the device"));
        if (is_shown && may_read_unasked(self))
            read_entry(self);
    } else if (is_shown) {
        show_problem(self, error->message);
    } else {
        nt_toast_error(self, error);
    }
}

static void write_entry(gpointer data)
{
    NtEntryEditor *self = data;
    g_autoptr(NtValue) value = g_steal_pointer(&self->to_write);

    /* There is none if the editor has moved on to another entry while the user was being asked. */
    if (value != NULL)
        nt_device_link_write_async(nt_subject_get_link(self->subject), self->entry.address, value,
                                   NT_APPLY_CONFIRMED, on_written, g_object_ref(self));
}

static void on_write_clicked(NtEntryEditor *self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtValue) value = nt_value_field_dup_value(self->field, &error);

    if (value == NULL ||
        !nt_entry_check(&self->entry, nt_subject_get_node_id(self->subject), value, &error)) {
        nt_value_field_refuse(self->field, error->message);
        return;
    }
    show_problem(self, NULL);
    nt_value_unref(self->to_write);
    self->to_write = g_steal_pointer(&value);

    g_autofree char *heading = g_strdup_printf(_("Write “%s”?"), self->meaning.label);
    if (self->meaning.hazard != NULL)
        nt_confirm(self, heading, self->meaning.hazard, _("_Write"), write_entry);
    else if (self->meaning.role == NT_ROLE_COMMAND)
        nt_confirm(self, heading, _("This is a command, which the device carries out at once."),
                   _("_Write"), write_entry);
    else
        write_entry(self);
}

static void on_type_chosen(NtEntryEditor *self)
{
    if (self->item != NULL && nt_object_item_is_unlisted(self->item)) {
        self->entry.type = guessable_types[gtk_drop_down_get_selected(self->type)];
        nt_value_field_reset(self->field);
        nt_entry_editor_update(self);
    }
}

/* The editor */

void nt_entry_editor_show(NtEntryEditor *self, NtSubject *subject, NtObjectItem *item)
{
    if (subject == NULL || (item != NULL && nt_object_item_get_entry(item) == NULL))
        item = NULL;
    self->subject = subject;
    if (!g_set_object(&self->item, item))
        return;

    g_cancellable_cancel(self->cancellable);
    g_clear_object(&self->cancellable);
    g_clear_pointer(&self->to_write, nt_value_unref);
    nt_value_field_reset(self->field);
    show_problem(self, NULL);
    gtk_stack_set_visible_child_name(self->stack, item != NULL ? "entry" : "none");
    if (item == NULL)
        return;

    self->entry = *nt_object_item_get_entry(item);
    self->cancellable = g_cancellable_new();
    gtk_widget_set_visible(GTK_WIDGET(self->type), nt_object_item_is_unlisted(item));
    on_type_chosen(self);
    nt_entry_editor_update(self);
    if (may_read_unasked(self))
        read_entry(self);
}

void nt_entry_editor_focus(NtEntryEditor *self)
{
    gtk_widget_grab_focus(gtk_widget_get_visible(GTK_WIDGET(self->field)) ? GTK_WIDGET(self->field)
                                                                          : self->read_button);
}

static void nt_entry_editor_class_init(NtEntryEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_FACTS);
    g_type_ensure(NT_TYPE_VALUE_FIELD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "entry-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, stack);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, title);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, subtitle);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, type);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, field);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, reading);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, problem);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, read_button);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, plot_button);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, write_button);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, note);
    gtk_widget_class_bind_template_child(widget_class, NtEntryEditor, facts);
    gtk_widget_class_bind_template_callback(widget_class, on_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_plot_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_type_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_write_clicked);
    gtk_widget_class_bind_template_callback(widget_class, read_entry);
    gtk_widget_class_bind_template_callback(widget_class, show_problem);
}

static void nt_entry_editor_init(NtEntryEditor *self)
{
    g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);

    gtk_widget_init_template(GTK_WIDGET(self));
    for (gsize i = 0; i < G_N_ELEMENTS(guessable_types); i++)
        gtk_string_list_append(names, nt_data_type_name(guessable_types[i]));
    gtk_drop_down_set_model(self->type, G_LIST_MODEL(names));
}
