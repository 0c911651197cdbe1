#include "core/dictionary/dictionary-private.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>

struct NtDictionary {
    NtDeviceInfo info;
    GArray *objects;
    GArray *entries;
    GStringChunk *names;
};

NtDictionary *nt_dictionary_new(GArray *objects, GArray *entries, GStringChunk *names)
{
    NtDictionary *self = g_atomic_rc_box_new0(NtDictionary);
    NtEntry *entry = (NtEntry *)entries->data;

    self->objects = objects;
    self->entries = entries;
    self->names = names;
    for (guint i = 0; i < objects->len; i++) {
        NtObject *object = &g_array_index(objects, NtObject, i);
        object->entries = entry;
        for (guint k = 0; k < object->n_entries; k++)
            (entry++)->object = object;
    }
    return self;
}

NtDeviceInfo *nt_dictionary_edit_info(NtDictionary *self)
{
    return &self->info;
}

NtDictionary *nt_dictionary_ref(NtDictionary *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_dictionary(gpointer data)
{
    NtDictionary *self = data;

    for (guint i = 0; i < self->entries->len; i++) {
        const NtEntry *entry = &g_array_index(self->entries, NtEntry, i);
        nt_value_unref(entry->default_value.value);
        nt_value_unref(entry->configured.value);
        nt_value_unref(entry->low_limit.value);
        nt_value_unref(entry->high_limit.value);
    }
    g_array_unref(self->entries);
    g_array_unref(self->objects);
    g_string_chunk_free(self->names);
}

void nt_dictionary_unref(NtDictionary *self)
{
    g_atomic_rc_box_release_full(self, clear_dictionary);
}

const NtDeviceInfo *nt_dictionary_get_info(const NtDictionary *self)
{
    return &self->info;
}

const NtObject *nt_dictionary_get_objects(const NtDictionary *self, guint *n_objects)
{
    if (n_objects != NULL)
        *n_objects = self->objects->len;
    return (const NtObject *)self->objects->data;
}

const NtEntry *nt_dictionary_get_entries(const NtDictionary *self, guint *n_entries)
{
    if (n_entries != NULL)
        *n_entries = self->entries->len;
    return (const NtEntry *)self->entries->data;
}

static int compare_index(const void *index, const void *object)
{
    return *(const guint16 *)index - ((const NtObject *)object)->index;
}

const NtObject *nt_dictionary_find_object(const NtDictionary *self, guint16 index)
{
    return bsearch(&index, self->objects->data, self->objects->len, sizeof(NtObject),
                   compare_index);
}

static int compare_address(const void *address, const void *entry)
{
    NtAddress wanted = *(const NtAddress *)address;
    NtAddress found = ((const NtEntry *)entry)->address;

    return (wanted > found) - (wanted < found);
}

const NtEntry *nt_dictionary_find(const NtDictionary *self, NtAddress address)
{
    return bsearch(&address, self->entries->data, self->entries->len, sizeof(NtEntry),
                   compare_address);
}

NtValue *nt_stated_resolve(const NtStated *stated, guint8 node_id)
{
    if (stated->value == NULL || !stated->adds_node_id)
        return nt_value_ref(stated->value);

    guint64 sum = (guint64)nt_value_get_int(stated->value) + node_id;
    return nt_value_new_int(nt_value_get_type(stated->value), (gint64)sum);
}

NtValue *nt_entry_resolve(const NtEntry *entry, guint8 node_id)
{
    gboolean configured = entry->configured.value != NULL;
    return nt_stated_resolve(configured ? &entry->configured : &entry->default_value, node_id);
}

gboolean nt_entry_is_readable(const NtEntry *entry)
{
    return entry->access != NT_ACCESS_WO;
}

gboolean nt_entry_is_writable(const NtEntry *entry)
{
    return entry->access != NT_ACCESS_RO && entry->access != NT_ACCESS_CONST;
}

gboolean nt_entry_check(const NtEntry *entry, guint8 node_id, const NtValue *value, GError **error)
{
    /* Until a node is known, a limit that moves with it is as wide as any node would have it. */
    g_autoptr(NtValue) low = nt_stated_resolve(&entry->low_limit, node_id);
    g_autoptr(NtValue) high =
        nt_stated_resolve(&entry->high_limit, node_id != 0 ? node_id : NT_NODE_ID_MAX);
    gboolean unordered = isnan(nt_value_get_number(value));
    gboolean too_low = low != NULL && (unordered || nt_value_compare(value, low) < 0);
    gboolean too_high = high != NULL && (unordered || nt_value_compare(value, high) > 0);

    if (!too_low && !too_high)
        return TRUE;

    g_autofree char *shown = nt_value_to_string(value);
    g_autofree char *limit = nt_value_to_string(too_low ? low : high);
    g_autofree char *object = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(entry->address));
    if (too_low)
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("%s is too low for %s, whose lower limit is %s"), shown, object, limit);
    else
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("%s is too high for %s, whose upper limit is %s"), shown, object, limit);
    return FALSE;
}

const char *nt_access_name(NtAccess access)
{
    static const char *const names[] = {
        [NT_ACCESS_RO] = "ro",   [NT_ACCESS_WO] = "wo",   [NT_ACCESS_RW] = "rw",
        [NT_ACCESS_RWR] = "rwr", [NT_ACCESS_RWW] = "rww", [NT_ACCESS_CONST] = "const",
    };
    return names[access];
}
