#include "cli/object-access.h"

#include "cli/invocation.h"
#include "core/base/error.h"

#include <glib/gi18n-lib.h>

static void take_datasheet(NtObjectAccess *self, NtDatasheet *datasheet)
{
    self->datasheet = datasheet;
    self->entry = nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), self->request.address);
    if (self->type == 0 && self->entry != NULL)
        self->type = self->entry->type;

    const NtTiming *timing = nt_profile_get_timing(nt_datasheet_get_profile(datasheet));
    nt_client_set_request_gap(self->remote.client, self->remote.node_id, timing->request_gap_ms);
}

gboolean nt_object_access_open(NtObjectAccess *self, const NtInvocation *invocation,
                               const NtObjectOptions *options, GError **error)
{
    if (!nt_node_id_parse(invocation->arguments[0], &self->request.node_id, error) ||
        !nt_address_parse(invocation->arguments[1], &self->request.address, error) ||
        (options->type != NULL && !nt_data_type_parse(options->type, &self->type, error)))
        return nt_as_usage_error(error);
    if (options->type != NULL && invocation->units)
        return nt_usage_error(error, _("--units takes the type from the device's description, so "
                                       "it does not go with --type"));

    g_autoptr(NtDatasheet) datasheet = NULL;
    if (options->eds != NULL) {
        datasheet = nt_library_load(nt_library_get_default(), options->eds, error);
        if (datasheet == NULL)
            return FALSE;
    }

    self->request.flags = options->block ? NT_SDO_BLOCK : 0;
    self->request.timeout_ms = invocation->timeout_ms;
    self->remote.client = nt_connect_client(invocation, error);
    self->remote.node_id = self->request.node_id;
    self->remote.cancellable = invocation->interrupted;
    if (self->remote.client == NULL)
        return FALSE;

    if (datasheet != NULL)
        take_datasheet(self, g_steal_pointer(&datasheet));
    return TRUE;
}

void nt_object_access_clear(NtObjectAccess *self)
{
    g_clear_pointer(&self->remote.client, nt_disconnect_client);
    g_clear_pointer(&self->datasheet, nt_datasheet_unref);
}

gboolean nt_object_access_identify(NtObjectAccess *self, GError **error)
{
    NtLibrary *library = nt_library_get_default();
    g_autoptr(GError) cause = NULL;
    NtIdentity identity;

    if (self->datasheet != NULL)
        return TRUE;
    if (!nt_remote_identify(&self->remote, &identity, error))
        return FALSE;

    NtDatasheet *datasheet = nt_remote_find_datasheet(&self->remote, library, &identity, &cause);
    if (datasheet == NULL && !g_error_matches(cause, NT_ERROR, NT_ERROR_NOT_FOUND)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    take_datasheet(self, datasheet ? datasheet : nt_library_get_generic(library, &identity));
    return TRUE;
}

static NtValue *look_up(gpointer values, NtAddress address)
{
    return g_hash_table_lookup(values, GUINT_TO_POINTER(address));
}

/* An object that the device refuses is kept as NULL, so that it is asked for once. */
static gboolean fetch(NtObjectAccess *self, NtAddress address, GHashTable *values, GError **error)
{
    const NtEntry *entry =
        nt_dictionary_find(nt_datasheet_get_dictionary(self->datasheet), address);
    NtSdoRequest request = {.node_id = self->request.node_id, .address = address};
    g_autoptr(GError) cause = NULL;
    g_autoptr(GBytes) bytes =
        nt_client_read(self->remote.client, &request, self->remote.cancellable, &cause);
    NtValue *value = NULL;

    if (bytes == NULL && cause->domain != NT_SDO_ABORT) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return FALSE;
    }
    if (bytes != NULL && entry != NULL)
        value = nt_value_new_from_bytes(entry->type, g_bytes_get_data(bytes, NULL),
                                        g_bytes_get_size(bytes));
    g_hash_table_insert(values, GUINT_TO_POINTER(address), value);
    return TRUE;
}

gboolean nt_object_access_learn_meaning(NtObjectAccess *self, GError **error)
{
    if (self->entry == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("The unit of %04X:%02X is not known. Give the device's EDS with --eds, or "
                      "leave out --units."),
                    NT_ADDRESS_ARGS(self->request.address));
        return FALSE;
    }

    g_autoptr(GHashTable) values =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);
    NtValueSource source = {look_up, values};
    guint n_known = 0;

    /* One value may lead to more. */
    do {
        g_autoptr(GArray) needed =
            nt_datasheet_list_dependencies(self->datasheet, self->entry, &source);

        n_known = g_hash_table_size(values);
        for (guint i = 0; i < needed->len; i++) {
            NtAddress address = g_array_index(needed, NtAddress, i);
            if (!g_hash_table_contains(values, GUINT_TO_POINTER(address)) &&
                !fetch(self, address, values, error))
                return FALSE;
        }
    } while (g_hash_table_size(values) > n_known);

    nt_datasheet_describe(self->datasheet, self->entry, &source, &self->meaning);
    self->has_meaning = TRUE;
    return TRUE;
}
