#include "app/trend/signal-dialog.h"

#include "app/dialogs/dialog.h"
#include "app/dialogs/help.h"
#include "app/widgets/shorthand.h"
#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/text.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define NT_TYPE_SIGNAL_DIALOG (nt_signal_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtSignalDialog, nt_signal_dialog, NT, SIGNAL_DIALOG, AdwWindow)

/* Beyond these, a plot's axis could not hold the values. */
#define MIN_SCALE 1e-15
#define MAX_MAGNITUDE 1e15

struct _NtSignalDialog {
    AdwWindow parent_instance;

    GtkWidget *owner;
    NtSignal *signal;
    NtSignalDialogFunc changed;

    AdwWindowTitle *heading;
    GtkEntry *name;
    GtkEntry *scale;
    GtkEntry *offset;
    GtkEntry *unit;
    GtkLabel *result;
    GtkCheckButton *for_all;
    GtkWidget *apply_button;
};

G_DEFINE_FINAL_TYPE(NtSignalDialog, nt_signal_dialog, ADW_TYPE_WINDOW)

static char *dup_text(GtkEntry *entry)
{
    return g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(entry))));
}

/* A number, or a fraction such as 3.3/32767. An empty field leaves `value` alone. */
static gboolean read_number(GtkEntry *entry, double *value, GError **error)
{
    g_autofree char *text = dup_text(entry);
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    NtNumber numbers[] = {{.value = *value}, {.value = 1}};

    for (gsize i = 0; parts[i] != NULL; i++)
        if (!nt_number_parse(g_strstrip(parts[i]), &numbers[i], NULL, error))
            return FALSE;

    *value = numbers[0].value / numbers[1].value;
    if (fabs(*value) <= MAX_MAGNITUDE)
        return TRUE;
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("Use a number up to %g."), MAX_MAGNITUDE);
    return FALSE;
}

/* Returns the field at fault, or NULL. */
static GtkEntry *read_fields(NtSignalDialog *self, NtSignalCustom *custom, GError **error)
{
    g_autofree char *name = dup_text(self->name);
    g_autofree char *unit = dup_text(self->unit);

    *custom = NT_SIGNAL_CUSTOM_NONE;
    nt_text_sanitize_into(custom->name, sizeof custom->name, name, -1);
    nt_text_sanitize_into(custom->unit, sizeof custom->unit, unit, -1);
    if (!read_number(self->scale, &custom->scale, error))
        return self->scale;
    if (fabs(custom->scale) < MIN_SCALE) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, _("The scale cannot be zero."));
        return self->scale;
    }
    return read_number(self->offset, &custom->offset, error) ? NULL : self->offset;
}

static char *give_example(NtSignal *signal, const NtSignalCustom *custom)
{
    const NtQuantity *native = nt_signal_get_native_quantity(signal);
    NtSample last;

    if (!nt_history_get_last(nt_signal_get_history(signal), &last) || nt_sample_is_gap(&last))
        return g_strdup(_("The reading is multiplied by the scale, and the offset is added."));

    NtQuantity shown = nt_signal_custom_apply(custom, native, last.value != floor(last.value));
    g_autofree char *before = nt_quantity_format(native, last.value);
    g_autofree char *after = nt_quantity_format(&shown, last.value);
    return g_strdup_printf(_("A reading of %s is shown as %s."), before, after);
}

static void on_typed(NtSignalDialog *self)
{
    g_autoptr(GError) error = NULL;
    NtSignalCustom custom;
    GtkEntry *wrong = read_fields(self, &custom, &error);
    g_autofree char *example = wrong == NULL ? give_example(self->signal, &custom) : NULL;

    nt_label_update(self->result, wrong != NULL ? error->message : example);
    nt_widget_set_class(self->result, "error", wrong != NULL);
    nt_widget_set_class(self->scale, "error", wrong == self->scale);
    nt_widget_set_class(self->offset, "error", wrong == self->offset);
    gtk_widget_set_sensitive(self->apply_button, wrong == NULL);
}

static void on_apply_clicked(NtSignalDialog *self)
{
    NtSignalCustom custom;

    if (read_fields(self, &custom, NULL) != NULL)
        return;
    nt_signal_set_custom(self->signal, &custom);
    self->changed(self->signal, gtk_check_button_get_active(self->for_all), self->owner);
    gtk_window_close(GTK_WINDOW(self));
}

static void show_number(GtkEntry *entry, double value, double neutral)
{
    g_autofree char *text = value != neutral ? nt_number_format_real(value, FALSE) : g_strdup("");
    gtk_editable_set_text(GTK_EDITABLE(entry), text);
}

static void show_custom(NtSignalDialog *self, const NtSignalCustom *custom)
{
    gtk_editable_set_text(GTK_EDITABLE(self->name), custom->name);
    gtk_editable_set_text(GTK_EDITABLE(self->unit), custom->unit);
    show_number(self->scale, custom->scale, 1);
    show_number(self->offset, custom->offset, 0);
    on_typed(self);
}

static void on_reset_clicked(NtSignalDialog *self)
{
    show_custom(self, &NT_SIGNAL_CUSTOM_NONE);
}

void nt_signal_dialog_present(GtkWidget *owner, NtSignal *signal, gboolean has_siblings,
                              NtSignalDialogFunc changed)
{
    NtSignalDialog *self = g_object_new(NT_TYPE_SIGNAL_DIALOG, NULL);
    g_autofree char *place =
        g_strdup_printf(_("Node %u · %04X:%02X"), nt_signal_get_node_id(signal),
                        NT_ADDRESS_ARGS(nt_signal_get_address(signal)));
    gboolean is_analog = nt_signal_get_shape(signal) != NT_SIGNAL_SHAPE_DIGITAL;

    self->owner = owner;
    self->signal = g_object_ref(signal);
    self->changed = changed;
    adw_window_title_set_subtitle(self->heading, place);
    gtk_entry_set_placeholder_text(self->name, nt_signal_get_native_label(signal));
    gtk_entry_set_placeholder_text(self->unit, nt_signal_get_native_quantity(signal)->unit);
    gtk_widget_set_sensitive(GTK_WIDGET(self->scale), is_analog);
    gtk_widget_set_sensitive(GTK_WIDGET(self->offset), is_analog);
    gtk_widget_set_sensitive(GTK_WIDGET(self->unit), is_analog);
    gtk_widget_set_visible(GTK_WIDGET(self->result), is_analog);
    gtk_widget_set_visible(GTK_WIDGET(self->for_all), has_siblings);
    show_custom(self, nt_signal_get_custom(signal));
    nt_dialog_present(self, owner);
}

static void nt_signal_dialog_finalize(GObject *object)
{
    g_clear_object(&NT_SIGNAL_DIALOG(object)->signal);
    G_OBJECT_CLASS(nt_signal_dialog_parent_class)->finalize(object);
}

static void nt_signal_dialog_class_init(NtSignalDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_signal_dialog_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "signal-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, heading);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, name);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, scale);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, offset);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, unit);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, result);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, for_all);
    gtk_widget_class_bind_template_child(widget_class, NtSignalDialog, apply_button);
    gtk_widget_class_bind_template_callback(widget_class, on_typed);
    gtk_widget_class_bind_template_callback(widget_class, on_apply_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_reset_clicked);
}

static void nt_signal_dialog_init(NtSignalDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_help_offer(self, NT_HELP_WATCH_SIGNALS);
}
