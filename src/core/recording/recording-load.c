/* Reads a recording on a worker thread, which has the object to itself until it is done. */
#include "core/recording/decoder.h"
#include "core/recording/recording-private.h"

#define PROGRESS_PERIOD_MS 50
#define PROGRESS_STEPS 10000

typedef struct {
    NtRecording *recording;
    int steps_done; /* atomic */
    NtRecordingProgressFunc progress;
    gpointer user_data;
    GSource *timer;
} Load;

static void load_free(gpointer data)
{
    Load *load = data;

    g_clear_object(&load->recording);
    g_clear_pointer(&load->timer, g_source_unref);
    g_free(load);
}

static NtRecording *recording_new(const char *path, const NtRecordingOptions *options)
{
    NtRecording *self = g_object_new(NT_TYPE_RECORDING, NULL);

    self->path = g_strdup(path);
    if (options == NULL)
        return self;

    self->channel = g_strdup(options->channel);
    self->options.channel = self->channel;
    if (options->library != NULL)
        self->options.library = nt_library_ref(options->library);
    for (gsize i = 0; i < G_N_ELEMENTS(options->datasheets); i++) {
        if (options->datasheets[i] != NULL)
            self->options.datasheets[i] = nt_datasheet_ref(options->datasheets[i]);
    }
    return self;
}

static void keep_results(NtRecording *self, const NtDecoder *decoder)
{
    self->info = *nt_decoder_get_info(decoder);
    self->channels = g_memdup2(self->info.channels, self->info.n_channels * sizeof(NtLogChannel));
    self->info.channels = self->channels;
    self->warnings = nt_decoder_list_warnings(decoder);
    self->start_us = nt_monitor_get_start_us(self->monitor);
    self->end_us = nt_monitor_get_now_us(self->monitor);
    self->position_us = self->end_us;
}

static gboolean read_recording(Load *load, GCancellable *cancellable, GError **error)
{
    NtRecording *self = load->recording;
    g_autoptr(NtDecoder) decoder = nt_decoder_open(self->path, self->channel, error);

    if (decoder == NULL)
        return FALSE;
    self->monitor = nt_monitor_new(self->options.library);
    nt_monitor_keep_frames(self->monitor, NT_RECORDING_FRAMES_CAP);
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (self->options.datasheets[id] != NULL)
            nt_monitor_assign_datasheet(self->monitor, id, self->options.datasheets[id]);
    }

    for (gssize count = 1; count > 0;) {
        if (g_cancellable_set_error_if_cancelled(cancellable, error))
            return FALSE;
        count = nt_decoder_step(decoder, self->monitor, error);
        if (count < 0)
            return FALSE;

        double fraction = nt_decoder_get_progress(decoder);
        g_atomic_int_set(&load->steps_done, (int)(fraction * PROGRESS_STEPS));
    }
    keep_results(self, decoder);
    return TRUE;
}

static void run(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    Load *load = data;
    GError *error = NULL;
    gboolean is_read = read_recording(load, cancellable, &error);

    g_source_destroy(load->timer);
    if (is_read) {
        g_task_return_pointer(task, g_steal_pointer(&load->recording), g_object_unref);
    } else {
        g_clear_object(&load->recording);
        g_task_return_error(task, error);
    }
}

static gboolean report_progress(gpointer task)
{
    Load *load = g_task_get_task_data(task);

    if (!g_cancellable_is_cancelled(g_task_get_cancellable(task)))
        load->progress((double)g_atomic_int_get(&load->steps_done) / PROGRESS_STEPS,
                       load->user_data);
    return G_SOURCE_CONTINUE;
}

void nt_recording_load_async(const char *path, const NtRecordingOptions *options,
                             GCancellable *cancellable, NtRecordingProgressFunc progress,
                             GAsyncReadyCallback callback, gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, user_data);
    Load *load = g_new0(Load, 1);

    load->recording = recording_new(path, options);
    load->progress = progress;
    load->user_data = user_data;
    load->timer = g_timeout_source_new(PROGRESS_PERIOD_MS);
    g_task_set_task_data(task, load, load_free);
    if (progress != NULL)
        g_task_attach_source(task, load->timer, report_progress);
    g_task_run_in_thread(task, run);
}

NtRecording *nt_recording_load_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}
