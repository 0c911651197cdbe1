#include "core/recording/recorder.h"

#include "core/recording/notes.h"
#include "core/recording/scribe.h"

struct _NtLogRecorder {
    GObject parent_instance;

    char *path;
    char *warning;
    NtScribe *scribe;
    NtSession *session; /* NULL once it has ended */
    NtNotesWriter *notes;

    guint64 n_fed; /* the monitor's count at the start */
    guint64 n_frames;
    gint64 start_us;
    gint64 now_us;
    gint64 last_frame_us;
};

G_DEFINE_FINAL_TYPE(NtLogRecorder, nt_log_recorder, G_TYPE_OBJECT)

static guint failed_signal;

static void end(NtLogRecorder *self)
{
    if (self->session == NULL)
        return;

    if (self->n_frames > 0)
        nt_notes_writer_add_bound(self->notes, self->last_frame_us);
    nt_scribe_add(self->scribe, NULL, 0, nt_notes_writer_take(self->notes), NULL);
    nt_monitor_set_note_func(nt_session_get_monitor(self->session), NULL, NULL);
    g_signal_handlers_disconnect_by_data(self->session, self);
    g_clear_pointer(&self->notes, nt_notes_writer_free);
    g_clear_object(&self->session);
}

static void nt_log_recorder_dispose(GObject *object)
{
    end(NT_LOG_RECORDER(object));
    G_OBJECT_CLASS(nt_log_recorder_parent_class)->dispose(object);
}

static void nt_log_recorder_finalize(GObject *object)
{
    NtLogRecorder *self = NT_LOG_RECORDER(object);

    g_clear_pointer(&self->scribe, nt_scribe_free);
    g_free(self->warning);
    g_free(self->path);
    G_OBJECT_CLASS(nt_log_recorder_parent_class)->finalize(object);
}

static void nt_log_recorder_class_init(NtLogRecorderClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = nt_log_recorder_dispose;
    G_OBJECT_CLASS(klass)->finalize = nt_log_recorder_finalize;

    failed_signal = g_signal_new("failed", NT_TYPE_LOG_RECORDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_ERROR);
}

static void nt_log_recorder_init(NtLogRecorder *self)
{
}

static void take_batch(NtSession *session, const NtBatch *batch, NtLogRecorder *self)
{
    /* A recorder that was started while a batch was being announced has that one in its notes. */
    gboolean is_new =
        nt_monitor_get_counters(nt_session_get_monitor(session))->frames > self->n_fed;
    gsize n_frames = is_new ? batch->n_frames : 0;
    g_autoptr(GError) error = NULL;

    if (n_frames > 0 && self->n_frames == 0)
        nt_notes_writer_add_bound(self->notes, batch->frames[0].time_us);
    if (!nt_scribe_add(self->scribe, batch->frames, n_frames, nt_notes_writer_take(self->notes),
                       &error)) {
        end(self);
        g_signal_emit(self, failed_signal, 0, error);
        return;
    }

    self->now_us = batch->now_us;
    self->n_frames += n_frames;
    if (n_frames > 0)
        self->last_frame_us = batch->frames[n_frames - 1].time_us;
}

NtLogRecorder *nt_log_recorder_new(NtSession *session, const char *path, GError **error)
{
    g_autoptr(NtLogRecorder) self = g_object_new(NT_TYPE_LOG_RECORDER, NULL);
    NtMonitor *monitor = nt_session_get_monitor(session);

    self->scribe = nt_scribe_new(path, nt_session_get_bus_name(session), &self->warning, error);
    if (self->scribe == NULL)
        return NULL;

    self->path = g_strdup(path);
    self->session = g_object_ref(session);
    self->notes = nt_notes_writer_new(monitor);
    self->n_fed = nt_monitor_get_counters(monitor)->frames;
    self->start_us = nt_monitor_get_now_us(monitor);
    self->now_us = self->start_us;
    nt_monitor_set_note_func(monitor, nt_notes_writer_add, self->notes);
    g_signal_connect(session, "batch", G_CALLBACK(take_batch), self);
    return g_steal_pointer(&self);
}

const char *nt_log_recorder_get_path(NtLogRecorder *self)
{
    return self->path;
}

guint64 nt_log_recorder_get_n_frames(NtLogRecorder *self)
{
    return self->n_frames;
}

gint64 nt_log_recorder_get_duration_us(NtLogRecorder *self)
{
    return MAX(self->now_us - self->start_us, 0);
}

const char *nt_log_recorder_get_warning(NtLogRecorder *self)
{
    return self->warning;
}

gboolean nt_log_recorder_stop(NtLogRecorder *self, GError **error)
{
    end(self);
    return nt_scribe_finish(self->scribe, error);
}

static void await_scribe(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    GError *error = NULL;

    if (nt_scribe_finish(NT_LOG_RECORDER(source)->scribe, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

void nt_log_recorder_stop_async(NtLogRecorder *self, GAsyncReadyCallback callback,
                                gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, user_data);

    end(self);
    g_task_run_in_thread(task, await_scribe);
}

gboolean nt_log_recorder_stop_finish(NtLogRecorder *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
