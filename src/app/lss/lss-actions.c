#include "app/lss/lss-actions.h"

#include "app/lss/lss-dialog.h"

static void change_node_id(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_lss_dialog_present(data, nt_window_get_workbench(data),
                          nt_subject_get_node(nt_window_get_subject(data)));
}

static void find_unconfigured(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_lss_dialog_present(data, nt_window_get_workbench(data), NULL);
}

static void update(NtWindow *self)
{
    NtSession *session = nt_workbench_get_session(nt_window_get_workbench(self));
    NtSubject *subject = nt_window_get_subject(self);
    gboolean can_send = session != NULL && !nt_session_is_listen_only(session);

    nt_window_enable_action(self, "change-node-id",
                            can_send && subject != NULL && nt_subject_can_send(subject));
    nt_window_enable_action(self, "find-unconfigured", can_send);
}

void nt_window_add_lss_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "change-node-id", .activate = change_node_id},
        {.name = "find-unconfigured", .activate = find_unconfigured},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    nt_window_watch(self, update);
}
