/* Connecting, scanning and what is sent to the whole bus. */
#include "app/window/window.h"

#include "app/bus/interface-dialog.h"
#include "app/widgets/feedback.h"
#include "app/window/closing.h"

static NtSession *get_session(NtWindow *self)
{
    return nt_workbench_get_session(nt_window_get_workbench(self));
}

static void connect_to(NtWindow *self, const char *bus_name, NtConnectFlags flags)
{
    g_autoptr(GVariant) state =
        g_action_group_get_action_state(G_ACTION_GROUP(self), "listen-only");

    if (g_variant_get_boolean(state))
        flags |= NT_CONNECT_LISTEN_ONLY;
    nt_workbench_connect(nt_window_get_workbench(self), bus_name, flags);
}

static void leave_for_bus(NtWindow *self, GVariant *bus_name)
{
    connect_to(self, g_variant_get_string(bus_name, NULL), 0);
}

static void leave_for_demo(NtWindow *self, GVariant *parameter)
{
    connect_to(self, NT_SIM_BUS_PREFIX, NT_CONNECT_DEMO);
}

static void leave_for_none(NtWindow *self, GVariant *parameter)
{
    nt_workbench_disconnect(nt_window_get_workbench(self));
}

static void leave_for_mode(NtWindow *self, GVariant *listen_only)
{
    nt_window_set_action_state(self, "listen-only", listen_only);
    nt_workbench_reconnect(nt_window_get_workbench(self), g_variant_get_boolean(listen_only));
}

static void connect_bus(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_window_leave_bus(data, leave_for_bus, parameter);
}

static void connect_demo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_window_leave_bus(data, leave_for_demo, NULL);
}

static void disconnect(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_window_leave_bus(data, leave_for_none, NULL);
}

static void change_listen_only(GSimpleAction *action, GVariant *state, gpointer data)
{
    nt_window_leave_bus(data, leave_for_mode, state);
}

static void set_up_interface(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_interface_dialog_present(data, g_variant_get_string(parameter, NULL));
}

static void restart_interface(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_interface_restart(data, g_variant_get_string(parameter, NULL));
}

static void scan(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_workbench_scan(nt_window_get_workbench(data));
}

static void send_sync(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    g_autoptr(GError) error = NULL;

    nt_session_send_sync(get_session(data), &error);
    nt_toast_error(data, error);
}

static void change_sync_period(GSimpleAction *action, GVariant *state, gpointer data)
{
    g_autoptr(GError) error = NULL;

    nt_session_set_sync_period(get_session(data), g_variant_get_int32(state), &error);
    nt_toast_error(data, error);
}

static void update(NtWindow *self)
{
    NtWorkbench *workbench = nt_window_get_workbench(self);
    NtSession *session = get_session(self);
    gboolean can_send = session != NULL && !nt_session_is_listen_only(session);
    guint sync_period = session != NULL ? nt_session_get_sync_period(session) : 0;

    nt_window_enable_action(self, "disconnect",
                            nt_workbench_get_monitor(workbench) != NULL ||
                                nt_workbench_get_connecting(workbench) != NULL);
    nt_window_enable_action(self, "scan", can_send && !nt_workbench_is_scanning(workbench));
    nt_window_enable_action(self, "send-sync", can_send);
    nt_window_enable_action(self, "sync-period", can_send);
    nt_window_set_action_state(self, "sync-period", g_variant_new_int32(sync_period));
}

void nt_window_add_bus_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "connect", .activate = connect_bus, .parameter_type = "s"},
        {.name = "demo", .activate = connect_demo},
        {.name = "disconnect", .activate = disconnect},
        {.name = "listen-only", .state = "false", .change_state = change_listen_only},
        {.name = "set-up-interface", .activate = set_up_interface, .parameter_type = "s"},
        {.name = "restart-interface", .activate = restart_interface, .parameter_type = "s"},
        {.name = "scan", .activate = scan},
        {.name = "send-sync", .activate = send_sync},
        {.name = "sync-period",
         .parameter_type = "i",
         .state = "0",
         .change_state = change_sync_period},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    nt_window_watch(self, update);
}
