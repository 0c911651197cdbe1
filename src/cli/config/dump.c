#include "cli/config/remote-access.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "core/base/error.h"
#include "core/config/config-file.h"
#include "core/config/identity.h"

#include <glib/gi18n-lib.h>

static char *eds;
static char *output;

static const GOptionEntry options[] = {
    {"eds", 0, 0, G_OPTION_ARG_FILENAME, &eds,
     N_("Take the objects from this file, not from the device's identity"), "FILE"},
    {"output", 'o', 0, G_OPTION_ARG_FILENAME, &output, N_("The DCF to write"), "PATH"},
    G_OPTION_ENTRY_NULL,
};

static NtDatasheet *choose_datasheet(NtRemoteAccess *access, GError **error)
{
    NtLibrary *library = nt_library_get_default();
    g_autoptr(NtDatasheet) datasheet = eds ? nt_library_load(library, eds, error) : NULL;
    g_autoptr(GError) doubt = NULL;
    NtIdentity identity;

    if ((eds && !datasheet) || !nt_remote_identify(&access->remote, &identity, error))
        return NULL;
    if (!datasheet)
        datasheet = nt_remote_find_datasheet(&access->remote, library, &identity, &doubt);
    else
        nt_identity_check_product(&identity, access->remote.node_id, datasheet, &doubt);

    nt_remote_access_end_progress(access);
    if (!doubt)
        return g_steal_pointer(&datasheet);
    if (datasheet)
        nt_warn("%s", doubt->message);
    else if (g_error_matches(doubt, NT_ERROR, NT_ERROR_NOT_FOUND))
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND, _("%s Give its EDS with --eds."),
                    doubt->message);
    else
        g_propagate_error(error, g_steal_pointer(&doubt));
    return g_steal_pointer(&datasheet);
}

static void warn_of_gaps(NtConfig *config)
{
    guint n_entries;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);
    NtAddress first = 0;
    guint count = 0;

    for (guint i = 0; i < n_entries; i++) {
        NtAddress address = entries[i].address;
        if (nt_config_is_setting(config, address) && !nt_config_get(config, address) &&
            count++ == 0)
            first = address;
    }
    if (count > 0)
        nt_warn(g_dngettext(
                    GETTEXT_PACKAGE, "The device refused to give %u setting of the EDS: %04X:%02X.",
                    "The device refused to give %u settings of the EDS, such as %04X:%02X.", count),
                count, NT_ADDRESS_ARGS(first));
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_auto(NtRemoteAccess) access = {0};

    if (!nt_node_id_parse(invocation->arguments[0], &access.remote.node_id, error))
        return nt_as_usage_error(error);
    if (!output)
        return nt_usage_error(error, _("Name the file to write with -o PATH"));
    if (!nt_remote_access_open(&access, invocation, error))
        return FALSE;

    g_autoptr(NtDatasheet) datasheet = choose_datasheet(&access, error);
    g_autoptr(NtConfig) config =
        datasheet ? nt_remote_read_config(&access.remote, datasheet, error) : NULL;
    if (!config)
        return FALSE;
    nt_remote_access_end_progress(&access);
    warn_of_gaps(config);
    return nt_config_dump(config, output, error);
}

const NtCommand nt_dump_command = {
    .name = "dump",
    .usage = "NODE -o PATH",
    .summary = N_("Save the settings of a node as a DCF"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON,
    .options = options,
    .run = run,
};
