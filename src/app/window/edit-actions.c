/* Undo, redo and revert, and sending the edits to the device. */
#include "app/window/window.h"

#include "app/widgets/feedback.h"

#include <glib/gi18n.h>

static NtConfig *get_config(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    return subject != NULL ? nt_subject_get_config(subject) : NULL;
}

static NtDeviceLink *get_link(NtWindow *self)
{
    NtSubject *subject = nt_window_get_subject(self);
    return subject != NULL ? nt_subject_get_link(subject) : NULL;
}

static void undo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_config_undo(get_config(data));
}

static void redo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_config_redo(get_config(data));
}

static void revert(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_config_revert(get_config(data));
}

static void read_settings(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_device_link_load(get_link(data));
}

static void on_written(GObject *link, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtWindow) self = data;
    g_autoptr(NtReport) report = nt_device_link_apply_finish(NT_DEVICE_LINK(link), result);
    g_autofree char *text = nt_report_describe(report);

    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        nt_toast(self, text);
}

static void write_edits(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    nt_device_link_apply_async(get_link(data), NULL, 0, on_written, g_object_ref(data));
}

static void update(NtWindow *self)
{
    NtConfig *config = get_config(self);
    NtDeviceLink *link = get_link(self);
    gboolean modified = config != NULL && nt_config_is_modified(config);
    gboolean can_send = link != NULL && nt_subject_can_send(nt_window_get_subject(self));

    nt_window_enable_action(self, "undo", config != NULL && nt_config_get_undo_label(config));
    nt_window_enable_action(self, "redo", config != NULL && nt_config_get_redo_label(config));
    nt_window_enable_action(self, "revert", modified);
    nt_window_enable_action(self, "read-settings", can_send);
    nt_window_enable_action(
        self, "write", modified && can_send && nt_device_link_get_state(link) == NT_LINK_READY);
}

void nt_window_add_edit_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "undo", .activate = undo},
        {.name = "redo", .activate = redo},
        {.name = "revert", .activate = revert},
        {.name = "read-settings", .activate = read_settings},
        {.name = "write", .activate = write_edits},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    nt_window_watch(self, update);
}
