#include "core/config/value-table.h"

#include <string.h>

struct NtValueTable {
    GHashTable *values;
};

NtValueTable *nt_value_table_new(void)
{
    NtValueTable *self = g_new(NtValueTable, 1);
    self->values = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
    return self;
}

NtValueTable *nt_value_table_copy(const NtValueTable *self)
{
    NtValueTable *copy = nt_value_table_new();
    nt_value_table_set_all(copy, self);
    return copy;
}

void nt_value_table_free(NtValueTable *self)
{
    if (!self)
        return;
    g_hash_table_unref(self->values);
    g_free(self);
}

NtValue *nt_value_table_get(const NtValueTable *self, NtAddress address)
{
    return g_hash_table_lookup(self->values, GUINT_TO_POINTER(address));
}

void nt_value_table_set(NtValueTable *self, NtAddress address, NtValue *value)
{
    if (value)
        g_hash_table_insert(self->values, GUINT_TO_POINTER(address), nt_value_ref(value));
    else
        g_hash_table_remove(self->values, GUINT_TO_POINTER(address));
}

void nt_value_table_set_all(NtValueTable *self, const NtValueTable *from)
{
    GHashTableIter iter;
    gpointer key;
    gpointer value;

    g_hash_table_iter_init(&iter, from->values);
    while (g_hash_table_iter_next(&iter, &key, &value))
        nt_value_table_set(self, GPOINTER_TO_UINT(key), value);
}

static NtValue *get_from_table(gpointer data, NtAddress address)
{
    return nt_value_table_get(data, address);
}

NtValueSource nt_value_table_get_source(const NtValueTable *self)
{
    return (NtValueSource){get_from_table, (gpointer)self};
}

/* For NtAddress, and for any struct that starts with one. */
static int compare_addresses(gconstpointer a, gconstpointer b)
{
    NtAddress left = *(const NtAddress *)a;
    NtAddress right = *(const NtAddress *)b;
    return (left > right) - (left < right);
}

GArray *nt_value_table_diff(const NtValueTable *before, const NtValueTable *after)
{
    GArray *changes = nt_changes_new();
    GHashTableIter iter;
    gpointer key;
    gpointer value;

    g_hash_table_iter_init(&iter, after->values);
    while (g_hash_table_iter_next(&iter, &key, &value)) {
        NtValue *former = g_hash_table_lookup(before->values, key);
        if (!nt_values_agree(former, value))
            nt_changes_add(changes, GPOINTER_TO_UINT(key), former, value);
    }
    g_hash_table_iter_init(&iter, before->values);
    while (g_hash_table_iter_next(&iter, &key, &value)) {
        if (!g_hash_table_contains(after->values, key))
            nt_changes_add(changes, GPOINTER_TO_UINT(key), value, NULL);
    }
    g_array_sort(changes, compare_addresses);
    return changes;
}

static void clear_change(gpointer data)
{
    NtChange *change = data;
    nt_value_unref(change->before);
    nt_value_unref(change->after);
}

GArray *nt_changes_new(void)
{
    GArray *changes = g_array_new(FALSE, FALSE, sizeof(NtChange));
    g_array_set_clear_func(changes, clear_change);
    return changes;
}

void nt_changes_add(GArray *changes, NtAddress address, NtValue *before, NtValue *after)
{
    NtChange change = {
        .address = address,
        .before = before ? nt_value_ref(before) : NULL,
        .after = after ? nt_value_ref(after) : NULL,
    };
    g_array_append_val(changes, change);
}

static const char *get_text(const NtValue *value, gsize *length)
{
    const char *text = (const char *)nt_value_get_data(value, length);
    *length = *length > 0 ? strnlen(text, *length) : 0;
    return *length > 0 ? text : "";
}

gboolean nt_values_agree(const NtValue *a, const NtValue *b)
{
    if (a == b || nt_value_equal(a, b))
        return TRUE;
    if (!a || !b || nt_value_get_type(a) != NT_VISIBLE_STRING ||
        nt_value_get_type(b) != NT_VISIBLE_STRING)
        return FALSE;

    gsize length_a;
    gsize length_b;
    const char *text_a = get_text(a, &length_a);
    const char *text_b = get_text(b, &length_b);
    return length_a == length_b && memcmp(text_a, text_b, length_a) == 0;
}

NtValue *nt_value_convert(NtValue *value, NtDataType type)
{
    NtDataType own = nt_value_get_type(value);
    if (own == type)
        return nt_value_ref(value);
    if (nt_data_type_is_number(own) != nt_data_type_is_number(type))
        return NULL;

    /* Two files for one device often disagree on signedness alone; the device sees only bytes. */
    gboolean is_real =
        nt_data_type_kind(own) == NT_KIND_REAL || nt_data_type_kind(type) == NT_KIND_REAL;
    if (!is_real && nt_data_type_size(own) == nt_data_type_size(type)) {
        gsize size;
        const guint8 *data = nt_value_get_data(value, &size);
        return nt_value_new_from_bytes(type, data, size);
    }
    return nt_data_type_is_number(type)
               ? nt_value_new_number(type, nt_value_get_number(value), NULL)
               : NULL;
}

GArray *nt_address_set_list(GHashTable *set)
{
    GArray *addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));
    GHashTableIter iter;
    gpointer key;

    g_hash_table_iter_init(&iter, set);
    while (g_hash_table_iter_next(&iter, &key, NULL)) {
        NtAddress address = GPOINTER_TO_UINT(key);
        g_array_append_val(addresses, address);
    }
    g_array_sort(addresses, compare_addresses);
    return addresses;
}
