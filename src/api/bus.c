/* Opening a bus, and what concerns all of it. */
#include "api/api-private.h"
#include "core/base/error.h"
#include "core/monitor/objects.h"
#include "core/monitor/session.h"
#include "sim/network.h"

#include <glib/gi18n-lib.h>

const char *nodetune_get_version(void)
{
    return NT_VERSION;
}

NodetuneBus *nodetune_bus_open(const char *name, GError **error)
{
    g_return_val_if_fail(name != NULL, NULL);

    /* A GError holds UTF-8, whatever the program's locale. */
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");

    GError *cause = NULL;
    NtBus *opened = nt_sim_open_any_bus(name, NULL, NULL, &cause);
    if (opened == NULL) {
        nt_api_fail(cause, error);
        return NULL;
    }

    NodetuneBus *bus = g_new0(NodetuneBus, 1);
    bus->context = g_main_context_new();
    g_main_context_push_thread_default(bus->context);
    bus->client = nt_client_new(opened, FALSE, NULL, NULL);
    g_main_context_pop_thread_default(bus->context);
    return bus;
}

void nodetune_bus_close(NodetuneBus *bus)
{
    if (bus == NULL)
        return;

    /* The abort of a transfer that timed out must still reach the device. */
    nt_client_flush(bus->client, NULL);
    nt_client_close(bus->client);
    g_object_unref(bus->client);
    g_main_context_unref(bus->context);
    g_free(bus);
}

void nodetune_bus_set_timeout(NodetuneBus *bus, guint timeout_ms)
{
    g_return_if_fail(bus != NULL);

    bus->timeout_ms = timeout_ms;
    nt_client_set_timeout(bus->client, timeout_ms);
}

void nodetune_bus_set_request_gap(NodetuneBus *bus, guint gap_ms)
{
    g_return_if_fail(bus != NULL);

    nt_client_set_request_gap(bus->client, NT_NMT_ALL_NODES, gap_ms);
}

static void keep_result(GObject *client, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

/* All are asked at once, so that the silent ones cost one timeout together. */
static void probe_all(NodetuneBus *bus, GAsyncResult *results[NT_NODE_ID_MAX + 1])
{
    NtSdoRequest request = {
        .address = NT_DEVICE_TYPE_ADDRESS,
        .timeout_ms = bus->timeout_ms != 0 ? bus->timeout_ms : NT_SCAN_DEFAULT_TIMEOUT_MS,
        .flags = NT_SDO_PROBE,
    };

    g_main_context_push_thread_default(bus->context);
    for (request.node_id = 1; request.node_id <= NT_NODE_ID_MAX; request.node_id++)
        nt_client_read_async(bus->client, &request, NULL, keep_result, &results[request.node_id]);
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        while (results[id] == NULL)
            g_main_context_iteration(bus->context, TRUE);
    }
    g_main_context_pop_thread_default(bus->context);
}

GByteArray *nodetune_scan(NodetuneBus *bus, GError **error)
{
    g_return_val_if_fail(bus != NULL, NULL);

    GAsyncResult *results[NT_NODE_ID_MAX + 1] = {NULL};
    g_autoptr(GByteArray) ids = g_byte_array_new();
    GError *link_error = NULL;

    probe_all(bus, results);
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        g_autoptr(GAsyncResult) result = results[id];
        g_autoptr(GError) cause = NULL;

        /* A refusal, or a reply that makes no sense, is an answer too. */
        g_bytes_unref(nt_client_read_finish(bus->client, result, &cause));
        if (link_error == NULL && g_error_matches(cause, NT_ERROR, NT_ERROR_LINK))
            link_error = g_steal_pointer(&cause);
        else if (!g_error_matches(cause, NT_ERROR, NT_ERROR_TIMEOUT))
            g_byte_array_append(ids, &id, 1);
    }
    if (link_error != NULL) {
        nt_api_fail(link_error, error);
        return NULL;
    }
    return g_steal_pointer(&ids);
}

gboolean nodetune_send_nmt(NodetuneBus *bus, guint node_id, NodetuneNmtCommand command,
                           GError **error)
{
    g_return_val_if_fail(bus != NULL, FALSE);

    if (node_id != NODETUNE_ALL_NODES && !nt_api_check_node_id(node_id, error))
        return FALSE;
    if (command != NODETUNE_NMT_START && command != NODETUNE_NMT_STOP &&
        (command < NODETUNE_NMT_ENTER_PRE_OPERATIONAL ||
         command > NODETUNE_NMT_RESET_COMMUNICATION))
        return nt_api_refuse(error, NODETUNE_ERROR_INVALID, _("%02Xh is not an NMT command"),
                             command);

    GError *cause = NULL;
    if (nt_client_send_nmt(bus->client, node_id, (NtNmtCommand)command, &cause) &&
        nt_client_flush(bus->client, &cause))
        return TRUE;
    return nt_api_fail(cause, error);
}
