#include "cli/object-access.h"
#include "cli/output.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"

#include <glib/gi18n-lib.h>

static NtObjectOptions object_options;
static gboolean yes;

static const GOptionEntry options[] = {
    NT_OBJECT_OPTION_ENTRIES(object_options),
    {"yes", 0, 0, G_OPTION_ARG_NONE, &yes, N_("Confirm a hazardous write"), NULL},
    G_OPTION_ENTRY_NULL,
};

static GBytes *parse_value(NtObjectAccess *access, const char *text, gboolean units, GError **error)
{
    if (access->type == 0) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("The type of %04X:%02X is not known. Give it with --type, or the device's "
                      "EDS with --eds."),
                    NT_ADDRESS_ARGS(access->request.address));
        return NULL;
    }
    if (units && !nt_object_access_learn_meaning(access, error))
        return NULL;

    g_autoptr(NtValue) value = units ? nt_meaning_parse(&access->meaning, text, error)
                                     : nt_value_parse(access->type, text, error);
    if (value == NULL) {
        g_prefix_error(error, NT_ADDRESS_FORMAT ": ", NT_ADDRESS_ARGS(access->request.address));
        return NULL;
    }
    return nt_value_to_bytes(value);
}

/* A hazard may depend on the device's present values, and may be of an object that the EDS lacks.
 */
static gboolean find_hazard(NtObjectAccess *access, const char **hazard, GError **error)
{
    NtEntry unlisted = {.address = access->request.address, .name = "", .access = NT_ACCESS_RW};
    NtMeaning meaning;

    if (access->entry == NULL)
        nt_profile_describe(nt_datasheet_get_profile(access->datasheet), &unlisted, NULL, &meaning);
    else if (access->has_meaning || nt_object_access_learn_meaning(access, error))
        meaning = access->meaning;
    else
        return FALSE;
    *hazard = meaning.hazard;
    return TRUE;
}

static gboolean confirm_hazard(NtObjectAccess *access, GError **error)
{
    const char *hazard = NULL;

    if (access->datasheet != NULL && !find_hazard(access, &hazard, error))
        return FALSE;
    if (hazard == NULL)
        return TRUE;

    nt_warn("%s", hazard);
    if (yes)
        return TRUE;
    if (nt_can_ask())
        return nt_confirm(_("Write it anyway?"), access->remote.cancellable, error);
    g_set_error(error, NT_ERROR, NT_ERROR_PERMISSION,
                _("Nothing was written to node %u. Confirm with --yes."), access->request.node_id);
    return FALSE;
}

/* A write that timed out may have been carried out, and is never repeated. */
static void read_back(const NtObjectAccess *access, GBytes *written)
{
    NtSdoRequest request = access->request;

    request.size = nt_data_type_size(access->type);
    g_autoptr(GBytes) held =
        nt_client_read(access->remote.client, &request, access->remote.cancellable, NULL);
    if (held != NULL)
        nt_tell("%s", g_bytes_equal(held, written)
                          ? _("Read back, the object holds the new value.")
                          : _("Read back, the object does not hold the new value."));
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *text = invocation->arguments[2];
    g_auto(NtObjectAccess) access = {0};
    g_autoptr(GBytes) bytes = NULL;

    if (text[0] == '@') {
        bytes = nt_file_load(text + 1, NT_LIMIT_SDO_FILE_SIZE, error);
        if (bytes == NULL)
            return FALSE;
    }
    if (!nt_object_access_open(&access, invocation, &object_options, error))
        return FALSE;
    /* Only the device's identity tells which objects are hazardous. */
    if ((object_options.type == NULL || !yes) && !nt_object_access_identify(&access, error))
        return FALSE;
    if (bytes == NULL)
        bytes = parse_value(&access, text, invocation->units, error);
    if (bytes == NULL || !confirm_hazard(&access, error))
        return FALSE;

    if (nt_client_write(access.remote.client, &access.request, bytes, invocation->interrupted,
                        error))
        return TRUE;
    if (g_error_matches(*error, NT_ERROR, NT_ERROR_TIMEOUT)) {
        nt_tell("%s", (*error)->message);
        g_clear_error(error);
        read_back(&access, bytes);
    }
    return FALSE;
}

const NtCommand nt_write_command = {
    .name = "write",
    .usage = "NODE OBJ VALUE|@PATH",
    .summary = N_("Write an object of a node"),
    .min_arguments = 3,
    .max_arguments = 3,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON | NT_TAKES_UNITS,
    .options = options,
    .run = run,
};
