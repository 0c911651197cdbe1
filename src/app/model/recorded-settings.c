#include "app/model/recorded-settings.h"

#include <glib/gi18n.h>

struct _NtRecordedSettings {
    GObject parent_instance;

    NtNode *node;
    NtConfig *config;
    GHashTable *assumed; /* the addresses that still have the datasheet's value */
    gboolean is_stale;
    char *notice;
};

G_DEFINE_FINAL_TYPE(NtRecordedSettings, nt_recorded_settings, G_TYPE_OBJECT)

static void take_values(NtRecordedSettings *self)
{
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(NtSetting));
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(self->config), &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        NtSetting seen = {entries[i].address, nt_node_get_value(self->node, entries[i].address)};
        NtValue *held = nt_config_get_baseline(self->config, seen.address);

        if (seen.value == NULL || nt_value_get_type(seen.value) != entries[i].type)
            continue;
        g_hash_table_remove(self->assumed, GUINT_TO_POINTER(seen.address));
        if (held == NULL || !nt_value_equal(held, seen.value))
            g_array_append_val(values, seen);
    }

    guint count = g_hash_table_size(self->assumed);
    g_clear_pointer(&self->notice, g_free);
    if (count > 0)
        self->notice = g_strdup_printf(
            ngettext("%u setting is not in the recording, and shows the value from the EDS.",
                     "%u settings are not in the recording, and show the values from the EDS.",
                     count),
            count);
    self->is_stale = FALSE;
    if (values->len > 0)
        nt_config_update_baseline(self->config, (const NtSetting *)values->data, values->len);
}

static void on_value_changed(NtRecordedSettings *self, guint address)
{
    self->is_stale |= nt_config_is_setting(self->config, address);
}

static void on_advanced(NtRecordedSettings *self)
{
    if (self->is_stale)
        take_values(self);
}

NtRecordedSettings *nt_recorded_settings_new(NtMonitor *monitor, NtNode *node)
{
    NtRecordedSettings *self = g_object_new(NT_TYPE_RECORDED_SETTINGS, NULL);
    guint n_entries = 0;

    self->node = g_object_ref(node);
    self->config = nt_config_new(nt_node_get_datasheet_or_generic(node), nt_node_get_id(node));
    self->assumed = g_hash_table_new(NULL, NULL);

    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(self->config), &n_entries);
    for (guint i = 0; i < n_entries; i++)
        if (nt_config_is_setting(self->config, entries[i].address) &&
            nt_config_get(self->config, entries[i].address) != NULL)
            g_hash_table_add(self->assumed, GUINT_TO_POINTER(entries[i].address));
    take_values(self);

    g_signal_connect_object(node, "value-changed", G_CALLBACK(on_value_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(monitor, "advanced", G_CALLBACK(on_advanced), self, G_CONNECT_SWAPPED);
    return self;
}

NtConfig *nt_recorded_settings_get_config(NtRecordedSettings *self)
{
    return self->config;
}

const char *nt_recorded_settings_get_notice(NtRecordedSettings *self)
{
    return self->notice;
}

static void nt_recorded_settings_finalize(GObject *object)
{
    NtRecordedSettings *self = NT_RECORDED_SETTINGS(object);

    g_object_unref(self->config);
    g_object_unref(self->node);
    g_hash_table_unref(self->assumed);
    g_free(self->notice);
    G_OBJECT_CLASS(nt_recorded_settings_parent_class)->finalize(object);
}

static void nt_recorded_settings_class_init(NtRecordedSettingsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_recorded_settings_finalize;
}

static void nt_recorded_settings_init(NtRecordedSettings *self)
{
}
