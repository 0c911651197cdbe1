#include "app/preferences/preferences-dialog.h"

#include "app/dialogs/dialog.h"

struct _NtPreferencesDialog {
    AdwPreferencesWindow parent_instance;

    AdwComboRow *color_scheme;
    GtkSwitch *reopen;
    GtkSpinButton *sdo_timeout;
    GtkSpinButton *history_memory;
};

G_DEFINE_FINAL_TYPE(NtPreferencesDialog, nt_preferences_dialog, ADW_TYPE_PREFERENCES_WINDOW)

/* In the order of the row's choices. */
static const char *const color_schemes[] = {"system", "light", "dark"};

static gboolean scheme_to_position(GValue *position, GVariant *scheme, gpointer data)
{
    for (guint i = 0; i < G_N_ELEMENTS(color_schemes); i++) {
        if (g_str_equal(g_variant_get_string(scheme, NULL), color_schemes[i]))
            g_value_set_uint(position, i);
    }
    return TRUE;
}

static GVariant *position_to_scheme(const GValue *position, const GVariantType *type, gpointer data)
{
    guint chosen = g_value_get_uint(position);

    return chosen < G_N_ELEMENTS(color_schemes) ? g_variant_new_string(color_schemes[chosen])
                                                : NULL;
}

/* The limits are the schema's. */
static void bind_number(GSettings *settings, const char *name, GtkSpinButton *button)
{
    g_autoptr(GSettingsSchema) schema = NULL;
    guint low = 0;
    guint high = 0;

    g_object_get(settings, "settings-schema", &schema, NULL);
    g_autoptr(GSettingsSchemaKey) key = g_settings_schema_get_key(schema, name);
    g_autoptr(GVariant) range = g_settings_schema_key_get_range(key);
    g_autoptr(GVariant) limits = NULL;

    g_variant_get(range, "(&sv)", NULL, &limits);
    g_variant_get(limits, "(uu)", &low, &high);
    gtk_spin_button_set_range(button, low, high);
    g_settings_bind(settings, name, button, "value", G_SETTINGS_BIND_DEFAULT);
}

/* What is typed last counts, as it would on leaving the field. */
static gboolean nt_preferences_dialog_close_request(GtkWindow *window)
{
    gtk_spin_button_update(NT_PREFERENCES_DIALOG(window)->sdo_timeout);
    gtk_spin_button_update(NT_PREFERENCES_DIALOG(window)->history_memory);
    return GTK_WINDOW_CLASS(nt_preferences_dialog_parent_class)->close_request(window);
}

static void nt_preferences_dialog_class_init(NtPreferencesDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    GTK_WINDOW_CLASS(klass)->close_request = nt_preferences_dialog_close_request;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "preferences-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, NtPreferencesDialog, color_scheme);
    gtk_widget_class_bind_template_child(widget_class, NtPreferencesDialog, reopen);
    gtk_widget_class_bind_template_child(widget_class, NtPreferencesDialog, sdo_timeout);
    gtk_widget_class_bind_template_child(widget_class, NtPreferencesDialog, history_memory);
}

static void nt_preferences_dialog_init(NtPreferencesDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

void nt_preferences_dialog_present(GtkWindow *window, GSettings *settings)
{
    NtPreferencesDialog *self = g_object_new(NT_TYPE_PREFERENCES_DIALOG, NULL);

    g_settings_bind_with_mapping(settings, "color-scheme", self->color_scheme, "selected",
                                 G_SETTINGS_BIND_DEFAULT, scheme_to_position, position_to_scheme,
                                 NULL, NULL);
    g_settings_bind(settings, "reopen", self->reopen, "active", G_SETTINGS_BIND_DEFAULT);
    bind_number(settings, "sdo-timeout", self->sdo_timeout);
    bind_number(settings, "history-memory", self->history_memory);
    nt_dialog_present(self, window);
}
