/* Network management, guarding and the choice of EDS, for the node that is shown. */
#include "app/window/window.h"

#include "app/widgets/feedback.h"

#include <glib/gi18n.h>

#define GUARD_TIME_ADDRESS NT_ADDRESS(0x100C, 0)
#define DEFAULT_GUARD_PERIOD_MS 500

static NtNode *get_node(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    return subject != NULL ? nt_subject_get_node(subject) : NULL;
}

static void send_nmt(NtWindow *self, guint8 node_id, NtNmtCommand command)
{
    NtSession *session = nt_workbench_get_session(nt_window_get_workbench(self));
    g_autoptr(GError) error = NULL;

    if (session != NULL)
        nt_session_send_nmt(session, node_id, command, &error);
    nt_toast_error(self, error);
}

static void send_to_node(NtWindow *self, NtNmtCommand command)
{
    if (get_node(self) != NULL)
        send_nmt(self, nt_node_get_id(get_node(self)), command);
}

static void reset_node(gpointer self)
{
    send_to_node(self, NT_NMT_RESET_NODE);
}

static void reset_communication(gpointer self)
{
    send_to_node(self, NT_NMT_RESET_COMMUNICATION);
}

static NtNmtCommand get_command(GVariant *parameter)
{
    NtNmtCommand command = NT_NMT_ENTER_PRE_OPERATIONAL;
    nt_nmt_command_parse(g_variant_get_string(parameter, NULL), &command, NULL);
    return command;
}

static void nmt(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtNmtCommand command = get_command(parameter);
    g_autofree char *heading = g_strdup_printf(_("Reset Node %u?"), nt_node_get_id(get_node(data)));

    if (command == NT_NMT_RESET_NODE)
        nt_confirm(data, heading,
                   _("The device restarts, and loses every setting that is not stored in its "
                     "flash."),
                   _("_Reset"), reset_node);
    else if (command == NT_NMT_RESET_COMMUNICATION)
        nt_confirm(data, heading,
                   _("The device stops its PDOs, and loses the communication settings that are not "
                     "stored in its flash."),
                   _("_Reset Communication"), reset_communication);
    else
        send_to_node(data, command);
}

static void nmt_all(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    send_nmt(data, NT_NMT_ALL_NODES, get_command(parameter));
}

static void change_guarding(GSimpleAction *action, GVariant *state, gpointer data)
{
    NtNode *node = get_node(data);
    guint period_ms = nt_value_get_int(nt_node_get_value(node, GUARD_TIME_ADDRESS));
    g_autoptr(GError) error = NULL;

    if (!g_variant_get_boolean(state))
        period_ms = 0;
    else if (period_ms == 0)
        period_ms = DEFAULT_GUARD_PERIOD_MS;
    nt_session_set_guard_period(nt_subject_get_session(nt_window_get_subject(data)),
                                nt_node_get_id(node), period_ms, &error);
    nt_toast_error(data, error);
}

static void load_eds_in_thread(GTask *task, gpointer node, gpointer path, GCancellable *cancellable)
{
    NtLibrary *library = nt_library_get_default();
    GError *error = NULL;
    NtDatasheet *datasheet = nt_library_load(library, path, &error);

    if (datasheet == NULL) {
        g_task_return_error(task, error);
        return;
    }
    /* Kept for next time, when the device is matched by its identity. It serves now either way. */
    g_free(nt_library_add(library, path, NULL));
    g_task_return_pointer(task, datasheet, (GDestroyNotify)nt_datasheet_unref);
}

static void on_eds_loaded(GObject *subject, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtWindow) self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) datasheet = g_task_propagate_pointer(G_TASK(result), &error);

    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && !nt_toast_error(self, error))
        nt_monitor_assign_datasheet(
            nt_session_get_monitor(nt_subject_get_session(NT_SUBJECT(subject))),
            nt_subject_get_node_id(NT_SUBJECT(subject)), datasheet);
}

static void load_eds(gpointer self, const char *path)
{
    if (get_node(self) == NULL)
        return;

    g_autoptr(GTask) task =
        g_task_new(nt_window_get_subject(self), NULL, on_eds_loaded, g_object_ref(self));
    g_task_set_task_data(task, g_strdup(path), g_free);
    g_task_run_in_thread(task, load_eds_in_thread);
}

static void choose_eds(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_choose_file(data, _("Choose an EDS File"), nt_eds_file_filter_new(), NULL, load_eds);
}

static void use_eds(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    load_eds(data, g_variant_get_string(parameter, NULL));
}

static void update(NtWindow *self)
{
    NtSession *session = nt_workbench_get_session(nt_window_get_workbench(self));
    NtNode *node = get_node(self);
    gboolean can_send = session != NULL && !nt_session_is_listen_only(session);
    gboolean guarded = session != NULL && node != NULL &&
                       nt_session_get_guard_period(session, nt_node_get_id(node)) > 0;

    nt_window_enable_action(self, "nmt", can_send && node != NULL);
    nt_window_enable_action(self, "nmt-all", can_send);
    nt_window_enable_action(self, "guard", can_send && node != NULL);
    nt_window_enable_action(self, "choose-eds", node != NULL);
    nt_window_set_action_state(self, "guard", g_variant_new_boolean(guarded));
}

void nt_window_add_node_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "nmt", .activate = nmt, .parameter_type = "s"},
        {.name = "nmt-all", .activate = nmt_all, .parameter_type = "s"},
        {.name = "guard", .state = "false", .change_state = change_guarding},
        {.name = "choose-eds", .activate = choose_eds},
        {.name = "use-eds", .activate = use_eds, .parameter_type = "s"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    nt_window_watch(self, update);
}
