#include "core/config/compare.h"

#include "core/config/config-private.h"
#include "core/config/node-move.h"

#include <glib/gi18n-lib.h>

/* What a value of `from` stands for on the node of `to`: a new reference, or NULL. */
static NtValue *carry(NtConfig *from, NtAddress address, NtConfig *to)
{
    const NtEntry *entry = nt_dictionary_find(nt_config_get_dictionary(from), address);
    NtValue *value = nt_config_get(from, address);

    if (!entry || !value)
        return NULL;
    return nt_entry_move_value(entry, value, nt_config_get_node_id(from),
                               nt_config_get_node_id(to));
}

static gboolean stands_for(NtConfig *from, NtAddress address, NtConfig *to)
{
    NtValue *there = nt_config_get(to, address);
    g_autoptr(NtValue) carried = carry(from, address, to);
    g_autoptr(NtValue) typed = carried ? nt_value_convert(carried, nt_value_get_type(there)) : NULL;

    return nt_values_agree(typed, there);
}

static gboolean differs(NtConfig *left, NtConfig *right, NtAddress address)
{
    gboolean on_left = nt_config_get(left, address) != NULL;
    gboolean on_right = nt_config_get(right, address) != NULL;

    /* Both ways, since an identifier chosen on one node may be the default of the other. */
    if (on_left && on_right)
        return !stands_for(left, address, right) && !stands_for(right, address, left);
    return (on_left && !nt_dictionary_find(nt_config_get_dictionary(right), address)) ||
           (on_right && !nt_dictionary_find(nt_config_get_dictionary(left), address));
}

static void add_settings(GHashTable *addresses, NtConfig *config)
{
    const NtSchema *schema = nt_config_get_schema(config);

    for (guint i = 0; i < schema->n_entries; i++) {
        if (nt_config_is_setting(config, schema->entries[i].address))
            nt_address_set_add(addresses, schema->entries[i].address);
    }
}

/* An object that one side has as something else than a setting is none. */
static gboolean is_comparable(NtConfig *config, NtAddress address)
{
    return nt_config_is_setting(config, address) ||
           !nt_dictionary_find(nt_config_get_dictionary(config), address);
}

static NtValue *describe_side(NtConfig *config, NtAddress address, char **label, char **text)
{
    NtValue *value = nt_config_get(config, address);
    NtMeaning meaning;

    nt_config_describe(config, address, &meaning);
    *text = nt_meaning_format(&meaning, value);
    if (value && !*label)
        *label = g_strdup(meaning.label);
    return value ? nt_value_ref(value) : NULL;
}

static void clear_difference(gpointer data)
{
    NtDifference *difference = data;

    nt_value_unref(difference->left);
    nt_value_unref(difference->right);
    g_free(difference->label);
    g_free(difference->left_text);
    g_free(difference->right_text);
}

GArray *nt_config_compare(NtConfig *left, NtConfig *right)
{
    GArray *differences = g_array_new(FALSE, FALSE, sizeof(NtDifference));
    g_autoptr(GHashTable) set = nt_address_set_new();

    g_array_set_clear_func(differences, clear_difference);
    add_settings(set, left);
    add_settings(set, right);
    g_autoptr(GArray) addresses = nt_address_set_list(set);
    for (guint i = 0; i < addresses->len; i++) {
        NtAddress address = g_array_index(addresses, NtAddress, i);
        if (!is_comparable(left, address) || !is_comparable(right, address) ||
            !differs(left, right, address))
            continue;

        NtDifference found = {.address = address};
        found.left = describe_side(left, address, &found.label, &found.left_text);
        found.right = describe_side(right, address, &found.label, &found.right_text);
        g_array_append_val(differences, found);
    }
    return differences;
}

static void clear_setting(gpointer data)
{
    nt_value_unref(((NtSetting *)data)->value);
}

static void add_carried(GArray *settings, NtConfig *from, NtAddress address, NtConfig *to)
{
    NtSetting setting = {address, carry(from, address, to)};

    if (setting.value)
        g_array_append_val(settings, setting);
}

gboolean nt_config_take(NtConfig *self, NtConfig *from, const NtAddress *addresses,
                        guint n_addresses, GError **error)
{
    const NtSchema *schema = nt_config_get_schema(self);
    g_autoptr(GArray) settings = g_array_new(FALSE, FALSE, sizeof(NtSetting));

    g_array_set_clear_func(settings, clear_setting);
    for (guint i = 0; addresses && i < n_addresses; i++)
        add_carried(settings, from, addresses[i], self);
    for (guint i = 0; !addresses && i < schema->n_entries; i++) {
        NtAddress address = schema->entries[i].address;
        if (nt_config_is_setting(self, address) && nt_config_is_setting(from, address))
            add_carried(settings, from, address, self);
    }
    return nt_config_edit(self, (const NtSetting *)settings->data, settings->len,
                          addresses ? NT_EDIT_TYPED : NT_EDIT_COPIED,
                          addresses ? NULL : _("Take all settings across"), error);
}
