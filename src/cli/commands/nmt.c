#include "cli/connection.h"
#include "cli/invocation.h"

#include <glib/gi18n-lib.h>

static gboolean run(const NtInvocation *invocation, GError **error)
{
    const char *target = invocation->arguments[0];
    guint8 node_id = NT_NMT_ALL_NODES;
    NtNmtCommand command;

    if ((!g_str_equal(target, "all") && !nt_node_id_parse(target, &node_id, error)) ||
        !nt_nmt_command_parse(invocation->arguments[1], &command, error))
        return nt_as_usage_error(error);

    g_autoptr(NtOpenClient) client = nt_connect_client(invocation, error);
    return client != NULL && nt_client_send_nmt(client, node_id, command, error) &&
           nt_client_flush(client, error);
}

const NtCommand nt_nmt_command = {
    .name = "nmt",
    .usage = "NODE|all start|stop|pre-op|reset|reset-comm",
    .summary = N_("Start, stop or reset nodes"),
    .min_arguments = 2,
    .max_arguments = 2,
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON,
    .run = run,
};
