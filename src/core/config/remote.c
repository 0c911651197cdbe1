#include "core/config/remote-private.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/config/config-private.h"
#include "core/config/mirror.h"
#include "core/config/objects.h"

#include <glib/gi18n-lib.h>

#define SIGNATURE_SIZE 4

void nt_remote_tell_progress(const NtRemote *self, const char *text, guint done, guint total)
{
    if (self->progress)
        self->progress(&(NtProgress){text, done, total}, self->data);
}

G_GNUC_PRINTF(2, 3) static void give_notice(const NtRemote *self, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (self->notice)
        self->notice(text, self->data);
}

GBytes *nt_remote_read(const NtRemote *self, NtAddress address, gsize size, GError **error)
{
    NtSdoRequest request = {
        .node_id = self->node_id, .address = address, .size = size, .flags = self->read_flags};
    g_autoptr(GError) first = NULL;
    GBytes *bytes = nt_client_read(self->client, &request, self->cancellable, &first);

    if (g_error_matches(first, NT_ERROR, NT_ERROR_TIMEOUT))
        return nt_client_read(self->client, &request, self->cancellable, error);
    if (!bytes)
        g_propagate_error(error, g_steal_pointer(&first));
    return bytes;
}

/* A refusal is an answer: it succeeds with NULL. */
static gboolean read_optional(const NtRemote *self, NtAddress address, NtDataType type,
                              NtValue **value, GError **error)
{
    g_autoptr(GError) failure = NULL;
    g_autoptr(GBytes) bytes = nt_remote_read(self, address, nt_data_type_size(type), &failure);

    *value = bytes ? nt_value_new_from_bytes(type, g_bytes_get_data(bytes, NULL),
                                             g_bytes_get_size(bytes))
                   : NULL;
    if (bytes || failure->domain == NT_SDO_ABORT)
        return TRUE;
    g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean read_identity(const NtRemote *self, gboolean with_name, NtIdentity *identity,
                              GError **error)
{
    const struct {
        NtAddress address;
        NtIdentityField field;
        guint32 *number;
    } parts[] = {
        {NT_DEVICE_TYPE_ADDRESS, NT_IDENTITY_DEVICE_TYPE, &identity->device_type},
        {NT_VENDOR_ADDRESS, NT_IDENTITY_VENDOR, &identity->vendor},
        {NT_PRODUCT_ADDRESS, NT_IDENTITY_PRODUCT, &identity->product},
        {NT_REVISION_ADDRESS, NT_IDENTITY_REVISION, &identity->revision},
        {NT_SERIAL_ADDRESS, NT_IDENTITY_SERIAL, &identity->serial},
    };

    *identity = (NtIdentity){0};
    nt_remote_tell_progress(self, _("Checking the device's identity"), 0, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        g_autoptr(NtValue) value = NULL;
        if (!read_optional(self, parts[i].address, NT_UNSIGNED32, &value, error))
            return FALSE;
        *parts[i].number = nt_value_get_int(value);
        identity->known |= value ? parts[i].field : 0;
    }

    g_autoptr(NtValue) name = NULL;
    if (with_name && !read_optional(self, NT_DEVICE_NAME_ADDRESS, NT_VISIBLE_STRING, &name, error))
        return FALSE;
    if (name) {
        g_autofree char *text = nt_value_to_string(name);
        nt_text_sanitize_into(identity->name, sizeof identity->name, g_strstrip(text), -1);
    }
    return TRUE;
}

gboolean nt_remote_identify_against(const NtRemote *self, const NtIdentity *expected,
                                    NtIdentity *identity, GError **error)
{
    g_autoptr(GError) failure = NULL;
    gboolean was_read = read_identity(self, !expected || expected->name[0], identity, &failure);

    /* Two devices also garble each other's replies. */
    if (!nt_client_check_node_id(self->client, self->node_id, error))
        return FALSE;
    if (!was_read)
        g_propagate_error(error, g_steal_pointer(&failure));
    return was_read;
}

gboolean nt_remote_identify(const NtRemote *self, NtIdentity *identity, GError **error)
{
    return nt_remote_identify_against(self, NULL, identity, error);
}

NtDatasheet *nt_remote_find_datasheet(const NtRemote *self, NtLibrary *library,
                                      const NtIdentity *identity, GError **error)
{
    g_autoptr(NtDatasheet) datasheet = nt_library_match(library, identity);
    if (!datasheet) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("No EDS is known for node %u (vendor 0x%X, product 0x%X)."), self->node_id,
                    identity->vendor, identity->product);
        return NULL;
    }

    NtAddress address = nt_profile_get_variant_object(nt_datasheet_get_profile(datasheet));
    const NtEntry *entry = nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), address);
    g_autoptr(NtValue) value = NULL;
    if (entry && !read_optional(self, address, entry->type, &value, error))
        return NULL;
    NtDatasheet *variant =
        value ? nt_library_match_variant(library, datasheet, nt_value_get_int(value)) : NULL;
    return variant ? variant : g_steal_pointer(&datasheet);
}

void nt_remote_set_pace(const NtRemote *self, NtDatasheet *datasheet)
{
    const NtTiming *timing = nt_profile_get_timing(nt_datasheet_get_profile(datasheet));

    /* Nothing is known of how fast a device without an EDS can be asked. */
    if (strcmp(nt_datasheet_get_name(datasheet), NT_GENERIC_NAME) != 0)
        nt_client_set_request_gap(self->client, self->node_id, timing->request_gap_ms);
}

NtConfig *nt_remote_read_config(const NtRemote *self, NtDatasheet *datasheet, GError **error)
{
    g_autoptr(NtSchema) schema = nt_schema_new(datasheet);
    g_autoptr(NtMirror) mirror = nt_mirror_new();

    nt_remote_set_pace(self, datasheet);
    if (!nt_mirror_read_all(mirror, self, schema, NT_TRAIT_SETTING | NT_TRAIT_FACT,
                            _("Reading the settings"), error))
        return NULL;
    return nt_config_new_with_values(schema, self->node_id, nt_value_table_copy(mirror->values));
}

NtNmtState nt_remote_find_state(const NtRemote *self)
{
    return self->find_state ? self->find_state(self) : NT_NMT_UNKNOWN;
}

static gboolean send_nmt(const NtRemote *self, NtNmtCommand command, GError **error)
{
    return nt_client_send_nmt(self->client, self->node_id, command, error) &&
           nt_client_flush(self->client, error);
}

gboolean nt_remote_enter_pre_operational(const NtRemote *self, NtNmtState state, GError **error)
{
    if (state == NT_NMT_OPERATIONAL)
        give_notice(self,
                    _("Node %u has to be pre-operational for this, and sends no PDOs meanwhile."),
                    self->node_id);
    else if (state == NT_NMT_UNKNOWN)
        give_notice(self,
                    _("Node %u has to be pre-operational for this. Its former state is not known, "
                      "so it stays that way; start it if it was running."),
                    self->node_id);
    return send_nmt(self, NT_NMT_ENTER_PRE_OPERATIONAL, error);
}

gboolean nt_remote_start(const NtRemote *self, GError **error)
{
    if (!send_nmt(self, NT_NMT_START, error))
        return FALSE;
    give_notice(self, _("Node %u has been started again."), self->node_id);
    return TRUE;
}

typedef struct {
    NtAddress address;
    const char *signature;
    const char *progress;
    gboolean restarts; /* the device resets by itself afterwards */
} FlashCommand;

static gboolean write_signature(const NtRemote *self, const FlashCommand *command,
                                const NtTiming *timing, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new_static(command->signature, SIGNATURE_SIZE);
    NtSdoRequest request = {
        .node_id = self->node_id,
        .address = command->address,
        .timeout_ms = timing->store_timeout_ms,
    };
    g_autoptr(GError) failure = NULL;

    nt_remote_tell_progress(self, command->progress, 0, 0);
    if (nt_client_write(self->client, &request, bytes, self->cancellable, &failure))
        return TRUE;
    if (g_error_matches(failure, NT_ERROR, NT_ERROR_TIMEOUT))
        g_set_error(error, NT_ERROR, NT_ERROR_TIMEOUT,
                    _("Node %u did not confirm the write to %04Xh within %u ms, so "
                      "what its flash holds is not known. Keep it powered for a while, then "
                      "restart it and compare its settings."),
                    self->node_id, NT_ADDRESS_INDEX(command->address), request.timeout_ms);
    else
        g_propagate_error(error, g_steal_pointer(&failure));
    return FALSE;
}

static gboolean command_flash(const NtRemote *self, NtDatasheet *datasheet,
                              const FlashCommand *command, GError **error)
{
    const NtTiming *timing = nt_profile_get_timing(nt_datasheet_get_profile(datasheet));

    if (!timing->store_needs_pre_operational)
        return write_signature(self, command, timing, error);

    NtNmtState state = nt_remote_find_state(self);
    if (g_cancellable_set_error_if_cancelled(self->cancellable, error) ||
        !nt_remote_enter_pre_operational(self, state, error))
        return FALSE;
    gboolean written = write_signature(self, command, timing, error);
    if (state != NT_NMT_OPERATIONAL || (written && command->restarts))
        return written;
    return nt_remote_start(self, written ? error : NULL) && written;
}

gboolean nt_remote_store(const NtRemote *self, NtDatasheet *datasheet, GError **error)
{
    FlashCommand command = {NT_STORE_ALL_ADDRESS, "save", _("Storing the settings"), FALSE};
    return command_flash(self, datasheet, &command, error);
}

gboolean nt_remote_restore_defaults(const NtRemote *self, NtDatasheet *datasheet, GError **error)
{
    FlashCommand command = {
        NT_RESTORE_ALL_ADDRESS,
        "load",
        _("Restoring the factory settings"),
        nt_profile_get_timing(nt_datasheet_get_profile(datasheet))->restore_resets,
    };
    return command_flash(self, datasheet, &command, error);
}
