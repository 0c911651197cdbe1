/* Records a session: its frames as a candump log, and beside that the notes needed to decode them
 * (docs/recordings.md). A thread of its own writes the files. A session has one recorder
 * at a time, which belongs to the session's thread.
 *
 * Signal:
 *   "failed" (const GError *error)  recording has ended by itself, as on a full disk; what was
 *                                   written until then can be read
 */
#pragma once

#include "core/monitor/session.h"

#define NT_TYPE_LOG_RECORDER (nt_log_recorder_get_type())
G_DECLARE_FINAL_TYPE(NtLogRecorder, nt_log_recorder, NT, LOG_RECORDER, GObject)

/* Creates or empties the log, and records from the next batch on. Dropping the recorder stops it
 * too, and then waits for the disk. */
NtLogRecorder *nt_log_recorder_new(NtSession *session, const char *path, GError **error);

const char *nt_log_recorder_get_path(NtLogRecorder *self);
guint64 nt_log_recorder_get_n_frames(NtLogRecorder *self);
gint64 nt_log_recorder_get_duration_us(NtLogRecorder *self);
/* A sentence if the notes cannot be saved, while the log can; else NULL. */
const char *nt_log_recorder_get_warning(NtLogRecorder *self);

/* Both end the recording at once, and finish when all of it is written. They also report an earlier
 * failure. The first blocks until then. */
gboolean nt_log_recorder_stop(NtLogRecorder *self, GError **error);
void nt_log_recorder_stop_async(NtLogRecorder *self, GAsyncReadyCallback callback,
                                gpointer user_data);
gboolean nt_log_recorder_stop_finish(NtLogRecorder *self, GAsyncResult *result, GError **error);
