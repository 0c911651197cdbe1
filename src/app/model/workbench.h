/* What one window works on: a bus with its nodes, the open files, and which of them is shown.
 *
 * Signals:
 *   "changed" ()                  connecting, scanning, SYNC, or the bus's status, load or faults
 *   "session-changed" ()          another bus, or none
 *   "selection-changed" ()
 *   "message" (const char *text)  plain text for the user
 */
#pragma once

#include "app/model/bus-opener.h"
#include "app/model/subject.h"

#define NT_TYPE_WORKBENCH (nt_workbench_get_type())
G_DECLARE_FINAL_TYPE(NtWorkbench, nt_workbench, NT, WORKBENCH, GObject)

typedef enum {
    NT_VIEW_START, /* nothing has been chosen */
    NT_VIEW_EVENTS,
    NT_VIEW_SUBJECT,
} NtView;

NtWorkbench *nt_workbench_new(void);

/* Opens a bus without blocking, and scans it unless it may only listen. The present bus stays if
 * the new one cannot be opened. */
void nt_workbench_connect(NtWorkbench *self, const char *bus_name, NtConnectFlags flags);
void nt_workbench_disconnect(NtWorkbench *self);
/* Closes the bus at once, if there is one, and opens it again in the other mode. */
void nt_workbench_reconnect(NtWorkbench *self, gboolean listen_only);
/* The name of the bus being opened, or NULL. */
const char *nt_workbench_get_connecting(NtWorkbench *self);
/* Why the last bus could not be opened, or NULL. */
const char *nt_workbench_get_failure(NtWorkbench *self);

/* Both borrowed, and NULL without a bus. */
NtSession *nt_workbench_get_session(NtWorkbench *self);
NtMonitor *nt_workbench_get_monitor(NtWorkbench *self);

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
/* The subject that is shown, or was last shown before the events. May be NULL. */
NtSubject *nt_workbench_get_subject(NtWorkbench *self);
void nt_workbench_show_subject(NtWorkbench *self, NtSubject *subject);
void nt_workbench_show_events(NtWorkbench *self);
