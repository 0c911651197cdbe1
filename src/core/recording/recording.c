#include "core/recording/recording-private.h"

G_DEFINE_FINAL_TYPE(NtRecording, nt_recording, G_TYPE_OBJECT)

static guint changed_signal;

static void nt_recording_finalize(GObject *object)
{
    NtRecording *self = NT_RECORDING(object);

    for (gsize i = 0; i < G_N_ELEMENTS(self->options.datasheets); i++)
        g_clear_pointer(&self->options.datasheets[i], nt_datasheet_unref);
    g_clear_pointer(&self->options.library, nt_library_unref);
    g_clear_object(&self->monitor);
    g_strfreev(self->warnings);
    g_free(self->channels);
    g_free(self->channel);
    g_free(self->path);
    G_OBJECT_CLASS(nt_recording_parent_class)->finalize(object);
}

static void nt_recording_class_init(NtRecordingClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_recording_finalize;

    changed_signal = g_signal_new("changed", NT_TYPE_RECORDING, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void nt_recording_init(NtRecording *self)
{
    self->speed = 1;
}

const char *nt_recording_get_path(NtRecording *self)
{
    return self->path;
}

const NtRecordingOptions *nt_recording_get_options(NtRecording *self)
{
    return &self->options;
}

NtMonitor *nt_recording_get_monitor(NtRecording *self)
{
    return self->monitor;
}

const NtLogInfo *nt_recording_get_info(NtRecording *self)
{
    return &self->info;
}

const char *const *nt_recording_get_warnings(NtRecording *self)
{
    return (const char *const *)self->warnings;
}

gint64 nt_recording_get_start_us(NtRecording *self)
{
    return self->start_us;
}

gint64 nt_recording_get_end_us(NtRecording *self)
{
    return self->end_us;
}

gint64 nt_recording_get_position_us(NtRecording *self)
{
    return self->position_us;
}

void nt_recording_seek(NtRecording *self, gint64 time_us)
{
    time_us = CLAMP(time_us, self->start_us, self->end_us);
    if (time_us == self->position_us)
        return;

    g_object_ref(self);
    self->position_us = time_us;
    self->playing &= time_us < self->end_us;
    nt_monitor_show_time(self->monitor, time_us);
    g_signal_emit(self, changed_signal, 0);
    g_object_unref(self);
}

void nt_recording_set_playing(NtRecording *self, gboolean playing)
{
    playing = playing && self->start_us < self->end_us;
    if (playing == self->playing)
        return;

    self->playing = playing;
    self->has_tick = FALSE;
    if (playing && self->position_us == self->end_us)
        nt_recording_seek(self, self->start_us);
    else
        g_signal_emit(self, changed_signal, 0);
}

gboolean nt_recording_is_playing(NtRecording *self)
{
    return self->playing;
}

void nt_recording_set_speed(NtRecording *self, double speed)
{
    g_return_if_fail(speed > 0 && isfinite(speed));

    if (speed == self->speed)
        return;
    self->speed = speed;
    g_signal_emit(self, changed_signal, 0);
}

double nt_recording_get_speed(NtRecording *self)
{
    return self->speed;
}

void nt_recording_tick(NtRecording *self, gint64 now_us)
{
    gint64 elapsed_us = self->has_tick ? MAX(now_us - self->tick_us, 0) : 0;

    if (!self->playing)
        return;
    self->has_tick = TRUE;
    self->tick_us = now_us;

    double played_us = self->fraction_us + (double)elapsed_us * self->speed;
    double step_us = floor(played_us);
    gint64 left_us = self->end_us - self->position_us;
    self->fraction_us = played_us - step_us;
    nt_recording_seek(self, step_us < (double)left_us ? self->position_us + (gint64)step_us
                                                      : self->end_us);
}
