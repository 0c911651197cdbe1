#include "core/config/variant.h"

#include "core/config/config-private.h"
#include "core/dictionary/library.h"

/* A variant's EDS has its own number as the default of the variant object. */
static NtDatasheet *find_other_variant(NtConfig *self)
{
    const NtSchema *schema = nt_config_get_schema(self);
    const NtEntry *entry = nt_dictionary_find(schema->dictionary, schema->variant);
    NtValue *value = nt_config_get(self, schema->variant);

    if (!entry || !value || !entry->default_value.value ||
        nt_values_agree(value, entry->default_value.value))
        return NULL;
    return nt_library_match_variant(nt_library_get_default(), schema->datasheet,
                                    nt_value_get_int(value));
}

static GArray *list_chosen(NtConfig *self)
{
    g_autoptr(NtConfig) factory =
        nt_config_new_defaults(nt_config_get_datasheet(self), nt_config_get_node_id(self));
    GArray *changes = nt_value_table_diff(nt_config_get_table(factory), nt_config_get_table(self));

    for (guint i = changes->len; i > 0; i--) {
        if (!nt_config_is_setting(self, g_array_index(changes, NtChange, i - 1).address))
            g_array_remove_index(changes, i - 1);
    }
    return changes;
}

NtConfig *nt_config_follow_variant(NtConfig *self, gboolean edits_only, GPtrArray *left_out)
{
    const NtSchema *schema = nt_config_get_schema(self);
    g_autoptr(NtDatasheet) datasheet =
        !edits_only || nt_config_is_edited(self, schema->variant) ? find_other_variant(self) : NULL;

    if (!datasheet)
        return NULL;

    NtConfig *followed = nt_config_new_defaults(datasheet, nt_config_get_node_id(self));
    g_autoptr(GArray) chosen = edits_only ? nt_config_list_changes(self) : list_chosen(self);
    NtSetting former = {schema->variant, nt_config_get_baseline(self, schema->variant)};

    /* So that the variant stays an edit. */
    if (edits_only && former.value)
        nt_config_update_baseline(followed, &former, 1);
    nt_config_put_edits(followed, chosen, "");
    for (guint i = 0; i < chosen->len; i++) {
        NtAddress address = g_array_index(chosen, NtChange, i).address;
        if (!nt_config_is_setting(followed, address))
            g_ptr_array_add(left_out, nt_schema_name(schema, address, nt_config_get_table(self)));
    }
    return followed;
}
