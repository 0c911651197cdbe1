/* A recording that has been read into a monitor, and the time at which that monitor stands. Pages
 * follow a seek through the monitor's and the nodes' own signals; see nt_monitor_show_time().
 *
 * Signal:
 *   "changed" ()  the position, the speed, or whether it plays
 */
#pragma once

#include "core/log/reader.h"
#include "core/monitor/monitor.h"

/* Room for about twelve million frames. Of more, the signals and events are whole, and the oldest
 * frames are not listed. */
#define NT_RECORDING_FRAMES_CAP ((gsize)176 * 1024 * 1024)

#define NT_TYPE_RECORDING (nt_recording_get_type())
G_DECLARE_FINAL_TYPE(NtRecording, nt_recording, NT, RECORDING, GObject)

/* All may be NULL. Loading takes its own copies and references. */
typedef struct {
    NtLibrary *library;                          /* as for nt_monitor_new() */
    const char *channel;                         /* the only one to read */
    NtDatasheet *datasheets[NT_NODE_ID_MAX + 1]; /* the user's choices, by node ID */
} NtRecordingOptions;

/* `fraction` is from 0 to 1. It is called on the caller's thread-default main context, with the
 * operation's `user_data`, and not once that has been cancelled. */
typedef void (*NtRecordingProgressFunc)(double fraction, gpointer user_data);

/* Reads on a worker thread. `options` and `progress` may be NULL. To decode again by another EDS or
 * channel, change a copy of nt_recording_get_options() and load the same path; dropping the old
 * recording as soon as this returns keeps the two from being in memory together. */
void nt_recording_load_async(const char *path, const NtRecordingOptions *options,
                             GCancellable *cancellable, NtRecordingProgressFunc progress,
                             GAsyncReadyCallback callback, gpointer user_data);
/* It stands at its end, and belongs to the calling thread from now on. */
NtRecording *nt_recording_load_finish(GAsyncResult *result, GError **error);

/* All borrowed. The monitor has kept its frames. A node's settings, as far as they were known or
 * seen, are its nt_node_get_value_source(). */
const char *nt_recording_get_path(NtRecording *self);
const NtRecordingOptions *nt_recording_get_options(NtRecording *self);
NtMonitor *nt_recording_get_monitor(NtRecording *self);
const NtLogInfo *nt_recording_get_info(NtRecording *self);
/* Translated sentences on skipped lines, mixed channels and the like; often none. */
const char *const *nt_recording_get_warnings(NtRecording *self);

/* On the file's clock, which counts from 1970 or from the start of the measurement. */
gint64 nt_recording_get_start_us(NtRecording *self);
gint64 nt_recording_get_end_us(NtRecording *self);
gint64 nt_recording_get_position_us(NtRecording *self);
/* A time outside the recording stands for its nearer end. */
void nt_recording_seek(NtRecording *self, gint64 time_us);

/* Playing starts over if the position is at the end, and stops on getting there. */
void nt_recording_set_playing(NtRecording *self, gboolean playing);
gboolean nt_recording_is_playing(NtRecording *self);
/* Above 0; 1 at first. */
void nt_recording_set_speed(NtRecording *self, double speed);
double nt_recording_get_speed(NtRecording *self);
/* It reads no clock: while it plays, call this with the time of any steady one, such as the frame
 * clock. The first call after it starts to play only takes note of the time. */
void nt_recording_tick(NtRecording *self, gint64 now_us);
