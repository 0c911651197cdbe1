#include "cli/connection.h"

#include "cli/invocation.h"
#include "cli/output.h"
#include "core/base/error.h"
#include "core/can/bus-text.h"
#include "core/can/interface.h"
#include "sim/network.h"

#include <glib/gi18n-lib.h>

#define EXAMPLE_BIT_RATE 125000

static char *choose_interface(GError **error)
{
    g_autoptr(GArray) interfaces = nt_interface_list(error);
    if (interfaces == NULL)
        return NULL;

    g_autoptr(GString) choices = g_string_new(NULL);
    const char *chosen = NULL;
    guint n_up = 0;
    for (guint i = 0; i < interfaces->len; i++) {
        const NtInterface *interface = &g_array_index(interfaces, NtInterface, i);

        g_string_append_printf(choices, "%s (%s), ", interface->name,
                               nt_bus_state_token(interface->state));
        if (interface->state != NT_BUS_DOWN) {
            chosen = interface->name;
            n_up++;
        }
    }
    if (n_up == 1)
        return g_strdup(chosen);

    nt_usage_error(error,
                   n_up == 0 ? _("No CAN interface is up. Choose a bus with --bus: %ssim: for the "
                                 "demo network, or socketcand://HOST/IFACE.")
                             : _("Several CAN interfaces are up. Choose a bus with --bus: %ssim: "
                                 "for the demo network, or socketcand://HOST/IFACE."),
                   choices->str);
    return NULL;
}

static void explain_lost_link(const char *name, const NtBusStatus *status, GError **error)
{
    NtInterfaceChange change = {name, NT_INTERFACE_BRING_UP, EXAMPLE_BIT_RATE};
    NtInterface interface;

    if (status->state == NT_BUS_OFF)
        change.action = NT_INTERFACE_RESTART;
    else if (nt_interface_query(name, &interface, NULL) && !interface.is_virtual &&
             interface.bit_rate == 0)
        change.action = NT_INTERFACE_SET_BIT_RATE;

    g_autofree char *command = nt_interface_change_command(&change);
    g_set_error(error, NT_ERROR, NT_ERROR_LINK, _("%s: %s For example: %s"), name,
                nt_bus_status_advice(status), command);
}

NtBus *nt_connect_bus(const NtInvocation *invocation, GError **error)
{
    g_autofree char *name = invocation->bus ? g_strdup(invocation->bus) : choose_interface(error);
    if (name == NULL)
        return NULL;

    g_autoptr(NtBus) bus = nt_sim_open_any_bus(name, NULL, invocation->interrupted, error);
    if (bus == NULL) {
        if (g_error_matches(*error, NT_ERROR, NT_ERROR_SYNTAX))
            nt_as_usage_error(error);
        return NULL;
    }

    NtBusStatus status = nt_bus_get_status(bus);
    if (nt_bus_state_is_lost(status.state)) {
        explain_lost_link(name, &status, error);
        return NULL;
    }
    return g_steal_pointer(&bus);
}

NtClient *nt_connect_client(const NtInvocation *invocation, GError **error)
{
    NtBus *bus = nt_connect_bus(invocation, error);
    if (bus == NULL)
        return NULL;

    NtClient *client = nt_client_new(bus, FALSE, NULL, NULL);
    if (invocation->timeout_ms != 0)
        nt_client_set_timeout(client, invocation->timeout_ms);
    return client;
}

NtSession *nt_connect_session(const NtInvocation *invocation, gboolean listen_only, GError **error)
{
    NtBus *bus = nt_connect_bus(invocation, error);
    if (bus == NULL)
        return NULL;

    NtSession *session = nt_session_new(bus, listen_only, nt_library_get_default());
    nt_monitor_set_keep_history(nt_session_get_monitor(session), FALSE);
    if (invocation->timeout_ms != 0)
        nt_client_set_timeout(nt_session_get_client(session), invocation->timeout_ms);
    return session;
}

void nt_disconnect_client(NtClient *client)
{
    /* The abort of a transfer that timed out or was interrupted must still reach the device. */
    nt_client_flush(client, NULL);
    nt_client_close(client);
    g_object_unref(client);
}

void nt_disconnect_session(NtSession *session)
{
    nt_session_close(session);
    g_object_unref(session);
    /* What was under way ends in a callback. */
    while (g_main_context_iteration(NULL, FALSE))
        continue;
}

static void keep_result(GObject *source, GAsyncResult *result, gpointer kept)
{
    *(GAsyncResult **)kept = g_object_ref(result);
}

gboolean nt_connection_scan(NtSession *session, const NtInvocation *invocation, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    nt_session_scan_async(session, invocation->timeout_ms, invocation->interrupted, NULL,
                          keep_result, &result);
    while (result == NULL)
        g_main_context_iteration(NULL, TRUE);
    return nt_session_scan_finish(session, result, error);
}
