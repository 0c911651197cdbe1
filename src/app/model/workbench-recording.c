/* Recording the bus, and opening recordings. */
#include "app/model/workbench-private.h"

#include "core/base/path.h"

#include <glib/gi18n.h>

static void fail(NtWorkbench *self, const char *heading, const char *body)
{
    g_signal_emit_by_name(self, "failed", heading, body);
}

/* Recording */

static void report_end(NtWorkbench *self, NtLogRecorder *recorder, const GError *error)
{
    g_autofree char *name = nt_path_dup_shown_name(nt_log_recorder_get_path(recorder));
    guint64 n_frames = nt_log_recorder_get_n_frames(recorder);
    g_autofree char *count = g_strdup_printf("%" G_GUINT64_FORMAT, n_frames);
    g_autofree char *text = NULL;

    if (error != NULL) {
        text = g_strdup_printf(_("%s\n\nWhat was written until then is kept, and can be opened."),
                               error->message);
        fail(self, _("Recording Has Stopped"), text);
    } else if (nt_log_recorder_get_warning(recorder) != NULL) {
        fail(self, _("Recorded Without Notes"), nt_log_recorder_get_warning(recorder));
    } else {
        text = g_strdup_printf(
            ngettext("Recorded %s frame to “%s”", "Recorded %s frames to “%s”", n_frames), count,
            name);
        g_signal_emit_by_name(self, "message", text);
    }
}

static void on_recorder_stopped(GObject *recorder, GAsyncResult *result, gpointer data)
{
    g_autoptr(NtWorkbench) self = data;
    g_autoptr(GApplication) application = g_object_steal_data(recorder, "nt-held");
    g_autoptr(GError) error = NULL;

    nt_log_recorder_stop_finish(NT_LOG_RECORDER(recorder), result, &error);
    report_end(self, NT_LOG_RECORDER(recorder), error);
    if (application != NULL)
        g_application_release(application);
}

void nt_workbench_stop_recorder(NtWorkbench *self)
{
    g_autoptr(NtLogRecorder) recorder = g_steal_pointer(&self->recorder);

    if (recorder == NULL)
        return;

    /* The process has to outlive its window until the last frame is on disk. */
    GApplication *application = g_application_get_default();
    if (application != NULL) {
        g_application_hold(application);
        g_object_set_data(G_OBJECT(recorder), "nt-held", g_object_ref(application));
    }
    g_signal_handlers_disconnect_by_data(recorder, self);
    nt_log_recorder_stop_async(recorder, on_recorder_stopped, g_object_ref(self));
    nt_workbench_announce(self);
}

gboolean nt_workbench_start_recorder(NtWorkbench *self, const char *path, GError **error)
{
    g_return_val_if_fail(self->session != NULL && self->recorder == NULL, FALSE);

    self->recorder = nt_log_recorder_new(self->session, path, error);
    if (self->recorder == NULL)
        return FALSE;
    /* Stopping reports the failure. */
    g_signal_connect_swapped(self->recorder, "failed", G_CALLBACK(nt_workbench_stop_recorder),
                             self);
    nt_workbench_announce(self);
    return TRUE;
}

NtLogRecorder *nt_workbench_get_recorder(NtWorkbench *self)
{
    return self->recorder;
}

/* Opening */

void nt_workbench_cancel_loading(NtWorkbench *self)
{
    g_clear_object(&self->waiting);
    if (self->load == NULL)
        return;
    g_cancellable_cancel(self->load);
    g_clear_object(&self->load);
    g_clear_pointer(&self->loading, g_free);
    nt_workbench_announce(self);
}

static void on_progress(double fraction, gpointer data)
{
    NT_WORKBENCH(data)->loaded_fraction = fraction;
    nt_workbench_announce(data);
}

/* Where the recording was only decoded again, the user stays in the same place. */
static void show_recording(NtWorkbench *self, NtRecording *recording)
{
    NtView view = self->recording != NULL ? self->view : NT_VIEW_START;
    g_autoptr(NtSubject) subject = NULL;

    if (self->recording != NULL) {
        g_set_object(&subject, self->subject);
        nt_recording_seek(recording, nt_recording_get_position_us(self->recording));
        nt_recording_set_speed(recording, nt_recording_get_speed(self->recording));
    }
    nt_workbench_close_source(self);
    nt_workbench_set_view(self, NT_VIEW_START, NULL);
    self->recording = g_object_ref(recording);
    self->origin_us = nt_recording_get_start_us(recording);
    self->flags &= ~NT_CONNECT_DEMO;
    nt_workbench_open_source(self);

    if (subject != NULL && nt_subject_get_node(subject) != NULL)
        g_set_object(&subject, nt_workbench_find_node(self, nt_subject_get_node_id(subject)));
    if (subject != NULL)
        nt_workbench_set_view(self, view, subject);
    else if (view == NT_VIEW_EVENTS)
        nt_workbench_show_events(self);
    else if (view == NT_VIEW_FRAMES || g_list_model_get_n_items(G_LIST_MODEL(self->nodes)) == 0)
        nt_workbench_show_frames(self);
}

static void on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtRecording) recording = nt_recording_load_finish(result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    NtWorkbench *self = data;
    g_clear_object(&self->load);
    g_clear_pointer(&self->loading, g_free);
    if (recording == NULL) {
        fail(self, _("Could Not Open the Recording"), error->message);
    } else if (self->session == NULL) {
        show_recording(self, recording);
    } else {
        self->waiting = g_steal_pointer(&recording);
        g_signal_emit_by_name(self, "recording-waits");
    }
    nt_workbench_announce(self);
}

void nt_workbench_show_waiting(NtWorkbench *self)
{
    g_autoptr(NtRecording) recording = g_steal_pointer(&self->waiting);

    if (recording == NULL)
        return;
    nt_workbench_disconnect(self);
    show_recording(self, recording);
    nt_workbench_announce(self);
}

static void load(NtWorkbench *self, const char *path, const char *channel)
{
    NtRecordingOptions options = {.library = nt_library_get_default(), .channel = channel};

    nt_workbench_cancel_loading(self);
    nt_workbench_recall_datasheets(self, path, options.datasheets);
    self->load = g_cancellable_new();
    self->loading = g_strdup(path);
    self->loaded_fraction = 0;
    nt_recording_load_async(path, &options, self->load, on_progress, on_loaded, self);
    for (gsize i = 0; i < G_N_ELEMENTS(options.datasheets); i++)
        g_clear_pointer(&options.datasheets[i], nt_datasheet_unref);
    nt_workbench_announce(self);
}

void nt_workbench_open_recording(NtWorkbench *self, const char *path, const char *channel)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);

    if (self->session == NULL || self->connecting != NULL)
        nt_workbench_disconnect(self);
    load(self, absolute, channel);
}

void nt_workbench_decode_again(NtWorkbench *self, const char *channel)
{
    g_return_if_fail(self->recording != NULL);

    nt_recording_set_playing(self->recording, FALSE);
    load(self, nt_recording_get_path(self->recording), channel);
}

const char *nt_workbench_get_loading(NtWorkbench *self, double *fraction)
{
    if (fraction != NULL)
        *fraction = self->loaded_fraction;
    return self->loading;
}

NtRecording *nt_workbench_get_recording(NtWorkbench *self)
{
    return self->recording;
}

/* Files on a recording */

static NtSubject *find_partner(NtWorkbench *self, NtSubject *file)
{
    const guint8 preferred[] = {self->last_node_id, nt_subject_get_node_id(file)};

    for (gsize i = 0; i < G_N_ELEMENTS(preferred); i++) {
        NtSubject *node = nt_workbench_find_node(self, preferred[i]);
        if (node != NULL && nt_subject_can_try_on(file, node))
            return node;
    }
    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->nodes)); i++) {
        g_autoptr(NtSubject) node = g_list_model_get_item(G_LIST_MODEL(self->nodes), i);
        if (nt_subject_can_try_on(file, node))
            return node;
    }
    return NULL;
}

void nt_workbench_pair_files(NtWorkbench *self)
{
    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->files)); i++) {
        g_autoptr(NtSubject) file = g_list_model_get_item(G_LIST_MODEL(self->files), i);
        nt_subject_try_on(file, self->recording != NULL ? find_partner(self, file) : NULL);
    }
}
