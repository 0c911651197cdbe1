/* Recording the bus, and opening and playing recordings. */
#include "app/window/window.h"

#include "app/dialogs/dialog.h"
#include "app/files/recent.h"
#include "app/widgets/feedback.h"
#include "app/window/closing.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n.h>

static void start_recorder(gpointer self, const char *path)
{
    NtWorkbench *workbench = nt_window_get_workbench(self);
    g_autoptr(GError) error = NULL;

    if (nt_workbench_get_session(workbench) == NULL || nt_workbench_get_recorder(workbench) != NULL)
        return;
    if (nt_workbench_start_recorder(workbench, path, &error))
        nt_recent_add(path);
    else
        nt_tell(self, _("Could Not Record"), error->message);
}

static char *make_log_name(void)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();

    return g_date_time_format(now, "can-%Y-%m-%d-%H%M%S.log");
}

static void start_recorder_in(gpointer self, const char *folder)
{
    g_autofree char *name = make_log_name();
    g_autofree char *path = g_build_filename(folder, name, NULL);

    /* No chooser has asked about replacing it. */
    for (guint number = 2; g_file_test(path, G_FILE_TEST_EXISTS); number++) {
        g_free(path);
        path = g_strdup_printf("%s/%u-%s", folder, number, name);
    }
    start_recorder(self, path);
}

static void record(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    if (nt_workbench_get_recorder(nt_window_get_workbench(data)) != NULL) {
        nt_workbench_stop_recorder(nt_window_get_workbench(data));
        return;
    }
    /* The notes go beside the log, which a sandbox can do only in a folder that was chosen. */
    if (nt_portal_is_needed()) {
        nt_choose_folder(data, _("Record Into a Folder"), start_recorder_in);
        return;
    }

    g_autofree char *name = make_log_name();
    GtkFileFilter *filter = gtk_file_filter_new();

    gtk_file_filter_set_name(filter, _("candump logs"));
    gtk_file_filter_add_suffix(filter, "log");
    nt_choose_file(data, _("Record To"), filter, name, start_recorder);
}

static void record_to(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    start_recorder(data, g_variant_get_string(parameter, NULL));
}

static void leave_for_recording(NtWindow *self, GVariant *parameter)
{
    nt_workbench_show_waiting(nt_window_get_workbench(self));
}

static void on_recording_waits(NtWindow *self)
{
    nt_window_leave_bus(self, leave_for_recording, NULL);
}

static void open_recording(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    const char *path = g_variant_get_bytestring(parameter);

    nt_recent_add(path);
    nt_workbench_open_recording(nt_window_get_workbench(data), path, NULL);
}

static void play(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    NtRecording *recording = nt_workbench_get_recording(nt_window_get_workbench(data));
    gboolean starts = !nt_recording_is_playing(recording);

    if (starts)
        g_object_set(nt_window_get_trend(data), "paused", FALSE, NULL);
    nt_recording_set_playing(recording, starts);
}

static void on_failed(NtWindow *self, const char *heading, const char *body)
{
    g_autofree char *text = g_utf8_make_valid(body, -1);

    if (nt_dialog_is_open(self))
        nt_tell(self, heading, text);
}

static void update(NtWindow *self)
{
    NtWorkbench *workbench = nt_window_get_workbench(self);

    nt_window_enable_action(self, "record", nt_workbench_get_session(workbench) != NULL);
    nt_window_enable_action(self, "play", nt_workbench_get_recording(workbench) != NULL);
}

void nt_window_add_recording_actions(NtWindow *self)
{
    static const GActionEntry actions[] = {
        {.name = "record", .activate = record},
        {.name = "record-to", .activate = record_to, .parameter_type = "s"},
        {.name = "open-recording", .activate = open_recording, .parameter_type = "ay"},
        {.name = "play", .activate = play},
    };

    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    g_signal_connect_swapped(nt_window_get_workbench(self), "failed", G_CALLBACK(on_failed), self);
    g_signal_connect_object(nt_window_get_workbench(self), "recording-waits",
                            G_CALLBACK(on_recording_waits), self, G_CONNECT_SWAPPED);
    nt_window_watch(self, update);
}
