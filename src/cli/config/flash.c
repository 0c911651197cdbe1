/* The commands store and restore. */
#include "cli/config/remote-access.h"
#include "cli/invocation.h"
#include "cli/output.h"
#include "core/config/backup.h"

#include <glib/gi18n-lib.h>

static gboolean yes;

static const GOptionEntry restore_options[] = {
    {"yes", 0, 0, G_OPTION_ARG_NONE, &yes, N_("Do not ask first"), NULL},
    G_OPTION_ENTRY_NULL,
};

/* Any device can be told to store, also one without an EDS. */
static NtDatasheet *meet_node(NtRemoteAccess *access, const NtInvocation *invocation,
                              NtIdentity *identity, GError **error)
{
    NtLibrary *library = nt_library_get_default();

    if (!nt_node_id_parse(invocation->arguments[0], &access->remote.node_id, error)) {
        nt_as_usage_error(error);
        return NULL;
    }
    if (!nt_remote_access_open(access, invocation, error) ||
        !nt_remote_identify(&access->remote, identity, error))
        return NULL;

    NtDatasheet *datasheet = nt_remote_find_datasheet(&access->remote, library, identity, NULL);
    nt_remote_access_end_progress(access);
    return datasheet ? datasheet : nt_library_get_generic(library, identity);
}

static gboolean run_store(const NtInvocation *invocation, GError **error)
{
    g_auto(NtRemoteAccess) access = {0};
    NtIdentity identity;
    g_autoptr(NtDatasheet) datasheet = meet_node(&access, invocation, &identity, error);

    return datasheet && nt_remote_store(&access.remote, datasheet, error);
}

static gboolean back_up(NtRemoteAccess *access, NtDatasheet *datasheet, const NtIdentity *identity,
                        GError **error)
{
    if (g_str_equal(nt_datasheet_get_name(datasheet), NT_GENERIC_NAME)) {
        nt_warn("%s", _("No EDS is known for this device, so no backup can be saved."));
        return TRUE;
    }

    g_autoptr(NtConfig) held = nt_remote_read_config(&access->remote, datasheet, error);
    g_autofree char *path = held ? nt_backup_save(held, identity, error) : NULL;
    nt_remote_access_end_progress(access);
    if (path)
        nt_tell(_("Its present settings are in %s"), path);
    return path != NULL;
}

static gboolean run_restore(const NtInvocation *invocation, GError **error)
{
    g_auto(NtRemoteAccess) access = {0};
    NtIdentity identity;
    g_autoptr(NtDatasheet) datasheet = meet_node(&access, invocation, &identity, error);

    if (!datasheet || !back_up(&access, datasheet, &identity, error))
        return FALSE;

    /* In a script, the command itself is the confirmation. */
    g_autofree char *question =
        g_strdup_printf(_("Return node %u to its factory settings?"), access.remote.node_id);
    if ((!yes && nt_can_ask() && !nt_confirm(question, invocation->interrupted, error)) ||
        !nt_remote_restore_defaults(&access.remote, datasheet, error))
        return FALSE;

    nt_remote_access_end_progress(&access);
    if (!nt_profile_get_timing(nt_datasheet_get_profile(datasheet))->restore_resets)
        nt_tell(_("The factory settings take effect after “nodetune-cli nmt %u reset”."),
                access.remote.node_id);
    return TRUE;
}

const NtCommand nt_store_command = {
    .name = "store",
    .usage = "NODE",
    .summary = N_("Store the settings of a node in its flash"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON,
    .run = run_store,
};

const NtCommand nt_restore_command = {
    .name = "restore",
    .usage = "NODE",
    .summary = N_("Return a node to its factory settings"),
    .min_arguments = 1,
    .max_arguments = 1,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON,
    .options = restore_options,
    .run = run_restore,
};
