/* Network management, guarding and the choice of EDS, for the node that is shown. */
#include "app/window/window.h"

#include "app/widgets/feedback.h"
#include "core/config/objects.h"

#include <glib/gi18n.h>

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
    guint period_ms = nt_value_get_int(nt_node_get_value(node, NT_GUARD_TIME_ADDRESS));
    g_autoptr(GError) error = NULL;

    if (!g_variant_get_boolean(state))
        period_ms = 0;
    else if (period_ms == 0)
        period_ms = DEFAULT_GUARD_PERIOD_MS;
    nt_session_set_guard_period(nt_subject_get_session(nt_window_get_subject(data)),
                                nt_node_get_id(node), period_ms, &error);
    nt_toast_error(data, error);
}

typedef struct {
    NtMonitor *monitor;
    guint8 node_id;
    char *file;
} EdsChoice;

#define CHOICE_KEY "nt-eds-choice"

static void free_choice(gpointer data)
{
    EdsChoice *choice = data;

    g_clear_weak_pointer(&choice->monitor);
    g_free(choice->file);
    g_free(choice);
}

static void load_eds_in_thread(GTask *task, gpointer source, gpointer data,
                               GCancellable *cancellable)
{
    NtLibrary *library = nt_library_get_default();
    EdsChoice *choice = data;
    GError *error = NULL;
    NtDatasheet *datasheet = nt_library_load(library, choice->file, &error);

    if (datasheet == NULL) {
        g_task_return_error(task, error);
        return;
    }
    /* Kept for next time, when the file may have moved. It serves now either way. */
    char *name = nt_library_add(library, choice->file, NULL);
    if (name != NULL) {
        g_free(choice->file);
        choice->file = name;
    }
    g_task_return_pointer(task, datasheet, (GDestroyNotify)nt_datasheet_unref);
}

static void on_eds_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtWindow) self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(NtDatasheet) datasheet = g_task_propagate_pointer(G_TASK(result), &error);
    EdsChoice *choice = g_task_get_task_data(G_TASK(result));

    if (gtk_widget_get_mapped(GTK_WIDGET(self)) && !nt_toast_error(self, error) &&
        choice->monitor != NULL &&
        choice->monitor == nt_workbench_get_monitor(nt_window_get_workbench(self)))
        nt_workbench_assign_datasheet(nt_window_get_workbench(self), choice->node_id, datasheet,
                                      choice->file);
    free_choice(choice);
}

/* Notes which node the next EDS is for. */
static void aim_at(NtWindow *self, guint8 node_id)
{
    EdsChoice *choice = g_new0(EdsChoice, 1);

    g_set_weak_pointer(&choice->monitor, nt_workbench_get_monitor(nt_window_get_workbench(self)));
    choice->node_id = node_id;
    g_object_set_data_full(G_OBJECT(self), CHOICE_KEY, choice, free_choice);
}

static void load_eds(gpointer self, const char *path)
{
    EdsChoice *choice = g_object_steal_data(self, CHOICE_KEY);
    if (choice == NULL)
        return;

    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_eds_loaded, g_object_ref(self));
    choice->file = g_strdup(path);
    g_task_set_task_data(task, choice, NULL);
    g_task_run_in_thread(task, load_eds_in_thread);
}

static void choose_eds(GSimpleAction *action, GVariant *node_id, gpointer data)
{
    aim_at(data, node_id != NULL ? g_variant_get_int32(node_id) : nt_node_get_id(get_node(data)));
    nt_choose_file(data, _("Choose an EDS File"), nt_eds_file_filter_new(), NULL, load_eds);
}

static void use_eds(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (get_node(data) != NULL)
        aim_at(data, nt_node_get_id(get_node(data)));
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
        {.name = "choose-eds-for", .activate = choose_eds, .parameter_type = "i"},
        {.name = "use-eds", .activate = use_eds, .parameter_type = "s"},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    nt_window_watch(self, update);
}
