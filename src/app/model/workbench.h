/* What one window works on: a bus or a recording with its nodes, the open files, and which of them
 * is shown.
 *
 * Signals:
 *   "changed" ()                  connecting, loading, recording, scanning, SYNC, or the bus's
 *                                 status, load or faults
 *   "session-changed" ()          another bus or recording, or none
 *   "selection-changed" ()
 *   "recording-waits" ()          one has been loaded while a bus is open
 *   "message" (const char *text)  plain text for the user
 *   "failed" (const char *heading, const char *body)  the same, for what must not be missed
 */
#pragma once

#include "app/model/bus-opener.h"
#include "app/model/subject.h"
#include "core/recording/recorder.h"
#include "core/recording/recording.h"
#include "core/workspace/workspace.h"

#define NT_TYPE_WORKBENCH (nt_workbench_get_type())
G_DECLARE_FINAL_TYPE(NtWorkbench, nt_workbench, NT, WORKBENCH, GObject)

typedef enum {
    NT_VIEW_START, /* nothing has been chosen */
    NT_VIEW_EVENTS,
    NT_VIEW_FRAMES,
    NT_VIEW_SUBJECT,
} NtView;

NtWorkbench *nt_workbench_new(void);

/* Opens a bus without blocking, and scans it unless it may only listen. The present bus stays if
 * the new one cannot be opened. */
void nt_workbench_connect(NtWorkbench *self, const char *bus_name, NtConnectFlags flags);
/* Also closes a recording. */
void nt_workbench_disconnect(NtWorkbench *self);
/* Closes the bus at once, if there is one, and opens it again in the other mode. */
void nt_workbench_reconnect(NtWorkbench *self, gboolean listen_only);
/* The name of the bus being opened, or NULL. */
const char *nt_workbench_get_connecting(NtWorkbench *self);
/* Why the last bus could not be opened, or NULL. */
const char *nt_workbench_get_failure(NtWorkbench *self);

/* Both borrowed, or NULL. A recording has a monitor, but no session. */
NtSession *nt_workbench_get_session(NtWorkbench *self);
NtMonitor *nt_workbench_get_monitor(NtWorkbench *self);

/* The bus's name or the recording's path, or NULL. */
const char *nt_workbench_get_source_name(NtWorkbench *self);
gboolean nt_workbench_is_demo(NtWorkbench *self);
/* The time that is called zero: that of connecting, or the start of the recording. */
gint64 nt_workbench_get_origin_us(NtWorkbench *self);

/* Needs a bus. Leaving that stops it too; either way, its end is reported. */
gboolean nt_workbench_start_recorder(NtWorkbench *self, const char *path, GError **error);
void nt_workbench_stop_recorder(NtWorkbench *self);
/* Borrowed, or NULL. */
NtLogRecorder *nt_workbench_get_recorder(NtWorkbench *self);

/* Loads a recording without blocking. `channel` is NULL for all. A bus stays meanwhile, and until
 * the handler of "recording-waits" has agreed to leave it. */
void nt_workbench_open_recording(NtWorkbench *self, const char *path, const char *channel);
/* Leaves the bus for the recording that waits, if one still does. */
void nt_workbench_show_waiting(NtWorkbench *self);
/* Loads the open recording once more. It stays as it is until that has succeeded. */
void nt_workbench_decode_again(NtWorkbench *self, const char *channel);
/* The path being loaded, or NULL. `fraction` may be NULL. */
const char *nt_workbench_get_loading(NtWorkbench *self, double *fraction);
void nt_workbench_cancel_loading(NtWorkbench *self);
/* Borrowed, or NULL. */
NtRecording *nt_workbench_get_recording(NtWorkbench *self);

/* Borrowed. It holds the user's choices, and has a file only if someone loads it. */
NtWorkspace *nt_workbench_get_workspace(NtWorkbench *self);
/* Decodes a node by a datasheet from now on, or a recording from its start. `file` is the path or
 * the library's name by which to find the datasheet again. */
void nt_workbench_assign_datasheet(NtWorkbench *self, guint8 node_id, NtDatasheet *datasheet,
                                   const char *file);
/* Gives a signal the user's name and scale, by its datasheet's name. Nodes' signals have them. */
void nt_workbench_customize(NtWorkbench *self, NtSignal *signal, const char *datasheet);

void nt_workbench_scan(NtWorkbench *self);
gboolean nt_workbench_is_scanning(NtWorkbench *self);

/* Lists of NtSubject: nodes by ID, files in the order of opening. */
GListModel *nt_workbench_get_nodes(NtWorkbench *self);
GListModel *nt_workbench_get_files(NtWorkbench *self);
/* Borrowed, or NULL. */
NtSubject *nt_workbench_find_node(NtWorkbench *self, guint8 node_id);

/* Takes a node off the list until a device boots or answers under its ID. */
void nt_workbench_forget_node(NtWorkbench *self, guint8 node_id);

/* Selects the file, and returns its subject borrowed. */
NtSubject *nt_workbench_add_file(NtWorkbench *self, NtConfigFile *file);
void nt_workbench_remove_file(NtWorkbench *self, NtSubject *subject);

NtView nt_workbench_get_view(NtWorkbench *self);
/* The subject that is shown, or was last shown before the events or frames. May be NULL. */
NtSubject *nt_workbench_get_subject(NtWorkbench *self);
void nt_workbench_show_subject(NtWorkbench *self, NtSubject *subject);
void nt_workbench_show_events(NtWorkbench *self);
void nt_workbench_show_frames(NtWorkbench *self);
