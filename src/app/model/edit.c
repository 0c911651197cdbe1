#include "app/model/edit.h"

struct NtEdit {
    NtConfig *config;
    const NtLayout *layout;
    GArray *settings;
    GError *error;
};

static void clear_setting(gpointer data)
{
    nt_value_unref(((NtSetting *)data)->value);
}

NtEdit *nt_edit_new(NtConfig *config, const NtLayout *layout)
{
    NtEdit *self = g_new0(NtEdit, 1);

    self->config = config;
    self->layout = layout;
    self->settings = g_array_new(FALSE, FALSE, sizeof(NtSetting));
    g_array_set_clear_func(self->settings, clear_setting);
    return self;
}

void nt_edit_free(NtEdit *self)
{
    g_array_unref(self->settings);
    g_clear_error(&self->error);
    g_free(self);
}

void nt_edit_add_number(NtEdit *self, NtAddress address, double raw)
{
    const NtEntry *entry = nt_dictionary_find(nt_config_get_dictionary(self->config), address);
    if (address == 0 || entry == NULL || self->error != NULL)
        return;

    NtValueSource values = nt_config_get_source(self->config);
    NtMeaning meaning;
    nt_datasheet_describe(nt_config_get_datasheet(self->config), entry, &values, &meaning);

    NtSetting setting = {address, nt_meaning_new_value(&meaning, raw, &self->error)};
    if (setting.value != NULL)
        g_array_append_val(self->settings, setting);
    else
        g_prefix_error(&self->error, "%s: ", meaning.label);
}

void nt_edit_add_option(NtEdit *self, NtAddress address, NtCodeSet set, int option)
{
    nt_edit_add_number(self, address, (double)nt_layout_encode(self->layout, set, option));
}

void nt_edit_add_source(NtEdit *self, NtSelector selector, NtSource source)
{
    nt_edit_add_option(self, selector.kind, NT_CODES_SOURCE, source.kind);
    nt_edit_add_number(self, selector.number, source.kind != NT_SOURCE_NONE ? source.number : 0);
}

gboolean nt_edit_commit(NtEdit *self, const char *label, GError **error)
{
    if (self->error != NULL) {
        g_propagate_error(error, g_steal_pointer(&self->error));
        return FALSE;
    }
    return nt_config_set_many(self->config, (const NtSetting *)(gpointer)self->settings->data,
                              self->settings->len, label, error);
}
