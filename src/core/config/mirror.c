#include "core/config/mirror.h"

#include "core/base/error.h"
#include "core/config/remote-private.h"

NtMirror *nt_mirror_new(void)
{
    NtMirror *self = g_new(NtMirror, 1);

    *self = (NtMirror){nt_value_table_new(), nt_address_set_new(), g_hash_table_new(NULL, NULL)};
    return self;
}

void nt_mirror_free(NtMirror *self)
{
    nt_value_table_free(self->values);
    g_hash_table_unref(self->unsure);
    g_hash_table_unref(self->widths);
    g_free(self);
}

static void learn(NtMirror *self, const NtEntry *entry, GBytes *bytes)
{
    gsize size = 0;
    gconstpointer data = bytes ? g_bytes_get_data(bytes, &size) : NULL;
    g_autoptr(NtValue) value = bytes ? nt_value_new_from_bytes(entry->type, data, size) : NULL;
    gpointer key = GUINT_TO_POINTER(entry->address);

    nt_value_table_set(self->values, entry->address, value);
    nt_address_set_remove(self->unsure, entry->address);
    if (value && size < nt_data_type_size(entry->type))
        g_hash_table_insert(self->widths, key, GSIZE_TO_POINTER(size));
    else
        g_hash_table_remove(self->widths, key);
}

/* A refusal is an answer. */
static gboolean read_entry(NtMirror *self, const NtRemote *remote, const NtEntry *entry,
                           GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GBytes) bytes =
        nt_remote_read(remote, entry->address, nt_data_type_size(entry->type), &failure);

    if (!bytes && failure->domain != NT_SDO_ABORT) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return FALSE;
    }
    learn(self, entry, bytes);
    return TRUE;
}

gboolean nt_mirror_read(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                        const GArray *addresses, const char *text, GError **error)
{
    for (guint i = 0; i < addresses->len; i++) {
        NtAddress address = g_array_index(addresses, NtAddress, i);
        const NtEntry *entry = nt_dictionary_find(schema->dictionary, address);

        nt_remote_tell_progress(remote, text, i, addresses->len);
        if (entry && !read_entry(self, remote, entry, error))
            return FALSE;
        if (!entry) {
            /* It belongs to another variant's dictionary. */
            nt_value_table_set(self->values, address, NULL);
            nt_address_set_remove(self->unsure, address);
        }
    }
    return TRUE;
}

gboolean nt_mirror_read_all(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                            NtTraits traits, const char *text, GError **error)
{
    g_autoptr(GArray) addresses = g_array_new(FALSE, FALSE, sizeof(NtAddress));

    for (guint i = 0; i < schema->n_entries; i++) {
        if (nt_schema_has(schema, schema->entries[i].address, traits))
            g_array_append_val(addresses, schema->entries[i].address);
    }
    return nt_mirror_read(self, remote, schema, addresses, text, error);
}

static gsize get_width(const NtMirror *self, NtAddress address)
{
    return GPOINTER_TO_SIZE(g_hash_table_lookup(self->widths, GUINT_TO_POINTER(address)));
}

gboolean nt_mirror_fits(const NtMirror *self, NtAddress address, const NtValue *value)
{
    gsize width = get_width(self, address);
    gsize size;
    const guint8 *data = nt_value_get_data(value, &size);

    if (width == 0 || width >= size)
        return TRUE;
    g_autoptr(NtValue) cut = nt_value_new_from_bytes(nt_value_get_type(value), data, width);
    return nt_value_equal(cut, value);
}

static gboolean send_value(const NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                           NtAddress address, const NtValue *value, GError **error)
{
    NtSdoRequest request = {.node_id = remote->node_id, .address = address};
    gsize width = get_width(self, address);
    gsize size;
    const guint8 *data = nt_value_get_data(value, &size);
    g_autoptr(GBytes) bytes = g_bytes_new(data, width > 0 ? MIN(width, size) : size);

    if (address == schema->variant || nt_schema_has(schema, address, NT_TRAIT_SELF_SAVING))
        request.timeout_ms =
            nt_profile_get_timing(nt_datasheet_get_profile(schema->datasheet))->store_timeout_ms;
    return nt_client_write(remote->client, &request, bytes, NULL, error);
}

static void expect(NtMirror *self, const NtSchema *schema, NtAddress address, NtValue *value)
{
    nt_schema_simulate(schema, self->values, address, value, self->unsure);
    for (guint i = 0; address == schema->variant && i < schema->n_entries; i++) {
        NtAddress other = schema->entries[i].address;
        if (other != address && nt_schema_has(schema, other, NT_TRAIT_SETTING | NT_TRAIT_FACT))
            nt_address_set_add(self->unsure, other);
    }
}

/* Takes `failure`, that of a write which may or may not have been made. */
static gboolean read_back(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                          NtAddress address, NtValue *value, GError *failure, GError **error)
{
    NtRemote patient = *remote;

    patient.cancellable = NULL;
    nt_address_set_add(self->unsure, address);
    if (g_error_matches(failure, NT_ERROR, NT_ERROR_TIMEOUT) &&
        read_entry(self, &patient, nt_dictionary_find(schema->dictionary, address), NULL) &&
        nt_values_agree(nt_value_table_get(self->values, address), value)) {
        g_error_free(failure);
        return TRUE;
    }
    g_propagate_error(error, failure);
    return FALSE;
}

gboolean nt_mirror_write(NtMirror *self, const NtRemote *remote, const NtSchema *schema,
                         NtAddress address, NtValue *value, GError **error)
{
    GError *failure = NULL;

    if (!send_value(self, remote, schema, address, value, &failure) &&
        (failure->domain == NT_SDO_ABORT || failure->domain == G_IO_ERROR ||
         g_error_matches(failure, NT_ERROR, NT_ERROR_LISTEN_ONLY))) {
        g_propagate_error(error, failure);
        return FALSE;
    }
    expect(self, schema, address, value);
    return !failure || read_back(self, remote, schema, address, value, failure, error);
}
