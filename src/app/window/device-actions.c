/* Reviewing, writing, storing and reading the settings of the node that is shown. */
#include "app/window/window.h"

#include "app/apply/backups-dialog.h"
#include "app/apply/device-work.h"
#include "app/apply/review-dialog.h"
#include "app/window/saving.h"

static NtDeviceLink *get_link(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    return subject != NULL ? nt_subject_get_link(subject) : NULL;
}

static void save_reviewed(NtWindow *self, NtSubject *subject)
{
    nt_window_save(self, subject, NULL);
}

static void review(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtSubject *subject = nt_window_get_subject(data);

    if (!nt_window_has_all_typing(data))
        return;
    if (get_link(data) != NULL)
        nt_work_review(data, subject, NULL, NULL);
    else
        g_signal_connect_object(nt_review_dialog_present(data, subject, NULL, NULL, 0), "accepted",
                                G_CALLBACK(save_reviewed), data, G_CONNECT_SWAPPED);
}

static void write_edits(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    /* In live mode, the end of the typing may have started the write already. */
    if (nt_window_has_all_typing(data) && g_action_get_enabled(G_ACTION(action)))
        nt_work_write(data, nt_window_get_subject(data));
}

static void change_live(GSimpleAction *action, GVariant *state, gpointer data)
{
    nt_work_set_live(data, nt_window_get_subject(data), g_variant_get_boolean(state));
}

static void cancel_work(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_device_link_cancel(get_link(data));
}

static void show_incomplete(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_work_show_incomplete(data, nt_window_get_subject(data));
}

static void resume(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_work_resume(data, nt_window_get_subject(data), g_variant_get_boolean(parameter));
}

static void store(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_work_store(data, nt_window_get_subject(data));
}

static void read_settings(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_work_read(data, nt_window_get_subject(data));
}

static void restore_defaults(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_work_restore_defaults(data, nt_window_get_subject(data));
}

static void show_backups(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_backups_dialog_present(data, nt_window_get_workbench(data), nt_window_get_subject(data));
}

static void update(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    NtConfig *config = subject != NULL ? nt_subject_get_config(subject) : NULL;
    NtDeviceLink *link = get_link(self);
    gboolean is_modified = config != NULL && nt_config_is_modified(config);
    /* Another bus that is being opened would cut the work short. */
    gboolean is_reachable = link != NULL && nt_subject_is_reachable(subject) &&
                            nt_workbench_get_connecting(nt_window_get_workbench(self)) == NULL;
    gboolean is_incomplete = link != NULL && nt_device_link_get_incomplete(link) != NULL;
    gboolean is_ready = is_reachable && config != NULL && !is_incomplete;
    gboolean is_live = link != NULL && nt_device_link_get_live(link);

    nt_window_enable_action(self, "review",
                            is_modified && !is_incomplete &&
                                (link != NULL || nt_subject_get_file(subject) != NULL));
    nt_window_enable_action(self, "write", is_ready && is_modified);
    nt_window_enable_action(self, "live", is_ready || is_live);
    nt_window_set_action_state(self, "live", g_variant_new_boolean(is_live));
    nt_window_enable_action(self, "cancel-work", nt_link_is_working(link));
    nt_window_enable_action(self, "show-incomplete", is_incomplete);
    nt_window_enable_action(self, "resume", is_incomplete && is_reachable);
    nt_window_enable_action(self, "store",
                            is_ready && nt_device_link_can_store(link) &&
                                nt_device_link_count_unstored(link) > 0);
    nt_window_enable_action(self, "read-settings", is_reachable);
    nt_window_enable_action(self, "restore-defaults",
                            is_reachable && nt_device_link_can_restore_defaults(link));
    nt_window_enable_action(self, "backups", link != NULL);
}

void nt_window_add_device_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "review", .activate = review},
        {.name = "write", .activate = write_edits},
        {.name = "live", .state = "false", .change_state = change_live},
        {.name = "cancel-work", .activate = cancel_work},
        {.name = "show-incomplete", .activate = show_incomplete},
        {.name = "resume", .activate = resume, .parameter_type = "b"}, /* TRUE undoes */
        {.name = "store", .activate = store},
        {.name = "read-settings", .activate = read_settings},
        {.name = "restore-defaults", .activate = restore_defaults},
        {.name = "backups", .activate = show_backups},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    nt_window_watch(self, update);
}
