#include "core/config/edit.h"

#include "core/base/error.h"
#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

gboolean nt_edit_check_setting(const NtSchema *schema, NtAddress address,
                               const NtValueTable *values, GError **error)
{
    if (nt_schema_has(schema, address, NT_TRAIT_SETTING))
        return TRUE;

    const NtEntry *entry = nt_dictionary_find(schema->dictionary, address);
    g_autofree char *name = nt_schema_name(schema, address, values);
    if (!entry)
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("This device has no object %s. Check the index and the sub-index."), name);
    else if (!nt_entry_is_writable(entry))
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("%s is read-only, so a configuration cannot change it."), name);
    else
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("%s is a command or process data, not a setting. Write it to a device "
                      "directly."),
                    name);
    return FALSE;
}

/* The given values by address, each in its entry's type. */
static NtValueTable *gather(const NtSchema *schema, const NtValueTable *before,
                            const NtSetting *settings, guint n_settings, GError **error)
{
    g_autoptr(NtValueTable) given = nt_value_table_new();

    for (guint i = 0; i < n_settings; i++) {
        NtAddress address = settings[i].address;
        if (!nt_edit_check_setting(schema, address, before, error))
            return NULL;

        NtDataType type = nt_dictionary_find(schema->dictionary, address)->type;
        g_autoptr(NtValue) value = nt_value_convert(settings[i].value, type);
        if (!value) {
            g_autofree char *name = nt_schema_name(schema, address, before);
            g_autofree char *text = nt_value_to_string(settings[i].value);
            g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                        _("%s cannot be %s. Choose a value of type %s."), name, text,
                        nt_data_type_name(type));
            return NULL;
        }
        nt_value_table_set(given, address, value);
    }
    return g_steal_pointer(&given);
}

/* The other given values go in before each resetter, since what it resets may depend on them. */
static NtValueTable *overlay(const NtSchema *schema, const NtValueTable *before,
                             const NtValueTable *given)
{
    NtValueTable *after = nt_value_table_copy(before);
    g_autoptr(NtValueTable) plain = nt_value_table_copy(given);

    for (guint i = 0; i < schema->resetters->len; i++)
        nt_value_table_set(plain, g_array_index(schema->resetters, NtAddress, i), NULL);
    for (guint i = 0; i < schema->resetters->len; i++) {
        NtAddress address = g_array_index(schema->resetters, NtAddress, i);
        NtValue *value = nt_value_table_get(given, address);
        if (value && !nt_values_agree(value, nt_value_table_get(after, address))) {
            nt_value_table_set_all(after, plain);
            nt_schema_simulate(schema, after, address, value, NULL);
        }
    }
    nt_value_table_set_all(after, given);
    return after;
}

static gboolean check_mapping_entry(const NtSchema *schema, const NtValueTable *values,
                                    NtAddress address, GError **error)
{
    guint32 mapped = nt_value_get_int(nt_value_table_get(values, address));
    if (mapped == 0 || nt_pdo_entry_is_dummy(mapped))
        return TRUE;

    const NtEntry *entry = nt_dictionary_find(schema->dictionary, NT_PDO_ENTRY_ADDRESS(mapped));
    gboolean is_rpdo = NT_ADDRESS_INDEX(address) < NT_TPDO_COMMUNICATION_INDEX;
    guint bits = NT_PDO_ENTRY_BITS(mapped);
    guint whole = entry ? 8 * nt_data_type_size(entry->type) : 0;
    if (entry && entry->mappable && bits > 0 && (whole == 0 || bits <= whole) &&
        (is_rpdo ? nt_entry_is_writable(entry) : nt_entry_is_readable(entry)))
        return TRUE;

    g_autofree char *name = nt_schema_name(schema, address, values);
    g_autofree char *other = nt_schema_name(schema, NT_PDO_ENTRY_ADDRESS(mapped), values);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                _("%s cannot map %u bits of %s. Choose an object that this PDO can carry, and "
                  "its own length."),
                name, bits, other);
    return FALSE;
}

static gboolean check_mapping_length(const NtSchema *schema, const NtValueTable *values,
                                     guint16 index, GError **error)
{
    NtAddress count_address = NT_ADDRESS(index, 0);
    gint64 count = nt_value_get_int(nt_value_table_get(values, count_address));
    g_autofree char *name = nt_schema_name(schema, count_address, values);
    guint bits = 0;

    /* Larger counts choose a multiplexed PDO. */
    for (guint sub = 1; sub <= count && count <= NT_PDO_MAX_BITS; sub++) {
        NtValue *mapped = nt_value_table_get(values, NT_ADDRESS(index, sub));
        if (!nt_dictionary_find(schema->dictionary, NT_ADDRESS(index, sub)) ||
            (mapped && nt_value_get_int(mapped) == 0)) {
            g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                        _("%s would count an entry that maps nothing. Choose %u or less."), name,
                        sub - 1);
            return FALSE;
        }
        bits += NT_PDO_ENTRY_BITS(nt_value_get_int(mapped));
    }
    if (bits > NT_PDO_MAX_BITS) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("The mapping at %04Xh would take %u bits, and a PDO holds %d. Map fewer "
                      "objects."),
                    index, bits, NT_PDO_MAX_BITS);
        return FALSE;
    }
    return TRUE;
}

static gboolean check_given(const NtSchema *schema, const NtValueTable *after, NtAddress address,
                            NtEditKind kind, GError **error)
{
    NtValueSource source = nt_value_table_get_source(after);
    NtValue *value = nt_value_table_get(after, address);

    if (kind == NT_EDIT_TYPED &&
        !nt_rules_check_write(schema->rules, address, value, &source, error))
        return FALSE;
    if (!nt_index_is_pdo_mapping(NT_ADDRESS_INDEX(address)))
        return TRUE;
    return (NT_ADDRESS_SUB(address) == 0 || check_mapping_entry(schema, after, address, error)) &&
           check_mapping_length(schema, after, NT_ADDRESS_INDEX(address), error);
}

static gboolean has_violation(const GArray *violations, const NtViolation *wanted)
{
    for (guint i = 0; i < violations->len; i++) {
        const NtViolation *violation = &g_array_index(violations, NtViolation, i);
        if (violation->address == wanted->address && violation->other == wanted->other &&
            violation->severity == wanted->severity)
            return TRUE;
    }
    return FALSE;
}

/* What was wrong before must not stand in the way of other edits. Nor must what a device's own side
 * effects leave behind, so a fault counts only where a given value has a part in it. */
static gboolean check_together(const NtSchema *schema, const NtValueTable *before,
                               const NtValueTable *after, const NtValueTable *given, GError **error)
{
    NtValueSource new_source = nt_value_table_get_source(after);
    NtValueSource old_source = nt_value_table_get_source(before);
    g_autoptr(GArray) violations = nt_rules_validate(schema->rules, &new_source);
    g_autoptr(GArray) former = NULL;

    for (guint i = 0; i < violations->len; i++) {
        const NtViolation *violation = &g_array_index(violations, NtViolation, i);
        if (violation->severity != NT_SEVERITY_ERROR ||
            (!nt_value_table_get(given, violation->address) &&
             !nt_value_table_get(given, violation->other)))
            continue;
        if (!former)
            former = nt_rules_validate(schema->rules, &old_source);
        if (!has_violation(former, violation)) {
            g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, violation->message);
            return FALSE;
        }
    }
    return TRUE;
}

NtValueTable *nt_edit_perform(const NtSchema *schema, const NtValueTable *before,
                              const NtSetting *settings, guint n_settings, NtEditKind kind,
                              GError **error)
{
    if (!nt_schema_check(schema, error))
        return NULL;
    g_autoptr(NtValueTable) given = gather(schema, before, settings, n_settings, error);
    if (!given)
        return NULL;

    g_autoptr(NtValueTable) after = overlay(schema, before, given);
    for (guint i = 0; i < n_settings; i++) {
        NtAddress address = settings[i].address;
        if (!nt_values_agree(nt_value_table_get(before, address),
                             nt_value_table_get(after, address)) &&
            !check_given(schema, after, address, kind, error))
            return NULL;
    }
    /* A single write that the device would accept needs no further check. */
    if ((n_settings > 1 || kind != NT_EDIT_TYPED) &&
        !check_together(schema, before, after, given, error))
        return NULL;
    return g_steal_pointer(&after);
}
