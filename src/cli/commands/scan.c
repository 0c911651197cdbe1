#include "cli/connection.h"
#include "cli/output.h"
#include "cli/rows.h"

#include <glib/gi18n-lib.h>

/* The longest wait for a heartbeat to tell a node's state, and for the rest of its description. */
#define MAX_HEARTBEAT_MS 2000
#define MAX_SETTLING_US (3 * G_TIME_SPAN_SECOND)

static const NtColumn columns[] = {
    {"node", N_("NODE")},       {"state", N_("STATE")},   {"vendor", N_("VENDOR")},
    {"product", N_("PRODUCT")}, {"serial", N_("SERIAL")}, {"match", N_("MATCH")},
    {"name", N_("NAME")},
};

static gboolean may_tell_its_state(NtNode *node)
{
    guint heartbeat_ms = nt_node_get_heartbeat_ms(node);

    if (nt_node_get_state(node) != NT_NMT_UNKNOWN || nt_node_is_lost(node))
        return FALSE;
    return heartbeat_ms == 0 ? nt_node_is_identifying(node) : heartbeat_ms <= MAX_HEARTBEAT_MS;
}

static void wait_for_states(NtMonitor *monitor, GCancellable *interrupted)
{
    gint64 deadline_us = nt_monitor_get_now_us(monitor) + MAX_SETTLING_US;

    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        NtNode *node = nt_monitor_find_node(monitor, id);

        while (node != NULL && may_tell_its_state(node) &&
               nt_monitor_get_now_us(monitor) < deadline_us &&
               !g_cancellable_is_cancelled(interrupted))
            g_main_context_iteration(NULL, TRUE);
    }
}

static void add_node(NtRows *rows, NtNode *node)
{
    const NtIdentity *identity = nt_node_get_identity(node);
    NtDatasheet *datasheet = nt_node_get_datasheet(node);
    const char *name = nt_node_get_name(node);

    nt_rows_add_number(rows, nt_node_get_id(node), TRUE);
    nt_rows_add_text(rows, nt_nmt_state_token(nt_node_get_state(node)));
    nt_rows_add_number(rows, identity->vendor, identity->known & NT_IDENTITY_VENDOR);
    nt_rows_add_number(rows, identity->product, identity->known & NT_IDENTITY_PRODUCT);
    nt_rows_add_number(rows, identity->serial, identity->known & NT_IDENTITY_SERIAL);
    nt_rows_add_text(rows, datasheet != NULL ? nt_datasheet_get_name(datasheet) : NULL);
    nt_rows_add_text(rows, *name != '\0' ? name : NULL);
}

static gboolean run(const NtInvocation *invocation, GError **error)
{
    g_autoptr(NtOpenSession) session = nt_connect_session(invocation, FALSE, error);
    if (session == NULL || !nt_connection_scan(session, invocation, error))
        return FALSE;

    NtMonitor *monitor = nt_session_get_monitor(session);
    wait_for_states(monitor, invocation->interrupted);

    g_autoptr(NtRows) rows = nt_rows_new(columns, G_N_ELEMENTS(columns));
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        NtNode *node = nt_monitor_find_node(monitor, id);
        if (node != NULL)
            add_node(rows, node);
        if (node != NULL && nt_node_has_shared_id(node))
            nt_warn(_("Two devices answer as node %u. Unplug one, or give it another node ID."),
                    id);
    }
    nt_rows_print(rows, invocation->json);

    if (g_list_model_get_n_items(nt_monitor_get_nodes(monitor)) == 0)
        nt_tell(_("No node answers on %s. Check the power, the wiring and the bit rate."),
                nt_session_get_bus_name(session));
    return TRUE;
}

const NtCommand nt_scan_command = {
    .name = "scan",
    .usage = "",
    .summary = N_("Find the nodes on a bus, and say what they are"),
    .takes = NT_TAKES_BUS | NT_TAKES_TIMEOUT | NT_TAKES_JSON,
    .run = run,
};
