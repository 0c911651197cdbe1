#include "cli/config/assignment.h"
#include "cli/config/remote-access.h"
#include "cli/invocation.h"
#include "cli/rows.h"
#include "core/config/compare.h"
#include "core/config/identity.h"

#include <glib/gi18n-lib.h>

#define NODE_PREFIX "node:"

static const NtColumn columns[] = {
    {"object", N_("OBJECT")},
    {"a", N_("A")},
    {"b", N_("B")},
    {"name", N_("NAME")},
};

typedef struct {
    guint8 node_id; /* 0 for a file */
    NtConfig *config;
} Side;

static void clear_side(Side *side)
{
    g_clear_object(&side->config);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Side, clear_side)

static gboolean open_side(Side *side, const char *argument, GError **error)
{
    if (g_str_has_prefix(argument, NODE_PREFIX))
        return nt_node_id_parse(argument + strlen(NODE_PREFIX), &side->node_id, error) ||
               nt_as_usage_error(error);
    side->config = nt_open_config(argument, error);
    return side->config != NULL;
}

/* A file for the node's product says best what there is to compare, and needs no library. */
static gboolean read_side(Side *side, const Side *other, NtRemote *remote, GError **error)
{
    NtDatasheet *file = other->node_id == 0 ? nt_config_get_datasheet(other->config) : NULL;
    NtIdentity identity;

    if (side->node_id == 0)
        return TRUE;
    remote->node_id = side->node_id;
    if (!nt_remote_identify(remote, &identity, error))
        return FALSE;

    g_autoptr(NtDatasheet) datasheet =
        file && nt_identity_check_product(&identity, side->node_id, file, NULL)
            ? nt_datasheet_ref(file)
            : nt_remote_find_datasheet(remote, nt_library_get_default(), &identity, error);
    side->config = datasheet ? nt_remote_read_config(remote, datasheet, error) : NULL;
    return side->config != NULL;
}

static gboolean read_nodes(Side *a, Side *b, const NtInvocation *invocation, GError **error)
{
    g_auto(NtRemoteAccess) access = {0};

    return (a->config && b->config) ||
           (nt_remote_access_open(&access, invocation, error) &&
            read_side(a, b, &access.remote, error) && read_side(b, a, &access.remote, error));
}

static void add_value(NtRows *rows, const NtValue *value, const char *text, gboolean units)
{
    if (value && units)
        nt_rows_add_text(rows, text);
    else
        nt_rows_add_value(rows, value, NULL);
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_auto(Side) a = {0};
    g_auto(Side) b = {0};

    if (!open_side(&a, invocation->arguments[0], error) ||
        !open_side(&b, invocation->arguments[1], error) || !read_nodes(&a, &b, invocation, error))
        return FALSE;

    g_autoptr(GArray) differences = nt_config_compare(a.config, b.config);
    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    for (guint i = 0; i < differences->len; i++) {
        const NtDifference *difference = &g_array_index(differences, NtDifference, i);
        nt_rows_add_address(rows, difference->address);
        add_value(rows, difference->left, difference->left_text, invocation->units);
        add_value(rows, difference->right, difference->right_text, invocation->units);
        nt_rows_add_text(rows, difference->label);
    }
    nt_rows_print(rows, invocation->json);
    return differences->len == 0;
}

const NtCommand nt_diff_command = {
    .name = "diff",
    .usage = "FILE|node:N FILE|node:N",
    .summary = N_("List the settings that differ between files or nodes"),
    .min_arguments = 2,
    .max_arguments = 2,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON | NT_TAKES_UNITS,
    .run = run,
};
