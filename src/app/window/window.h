/* The main window. It arranges the parts, which all follow its workbench. */
#pragma once

#include "app/model/workbench.h"
#include "app/trend/trend-panel.h"

#define NT_TYPE_WINDOW (nt_window_get_type())
G_DECLARE_FINAL_TYPE(NtWindow, nt_window, NT, WINDOW, AdwApplicationWindow)

NtWindow *nt_window_new(GtkApplication *application);

/* All borrowed. */
NtWorkbench *nt_window_get_workbench(NtWindow *self);
NtTrendPanel *nt_window_get_trend(NtWindow *self);
GtkPaned *nt_window_get_paned(NtWindow *self);
/* The subject whose pages are shown, or NULL. */
NtSubject *nt_window_get_subject(NtWindow *self);
/* The name of the page that is shown of it, as win.reveal takes it. */
const char *nt_window_get_page_name(NtWindow *self);

/* Calls `update` now, and whenever the workbench, the shown subject or its configuration changes.
 */
void nt_window_watch(NtWindow *self, void (*update)(NtWindow *));

/* Enters what is being typed, as leaving the field would, before an action that uses the values. */
void nt_window_finish_typing(NtWindow *self);
/* The same, before the values are written or saved. Where a field shows a value that it has
 * refused, this leads the user there and returns FALSE. */
gboolean nt_window_has_all_typing(NtWindow *self);

void nt_window_enable_action(NtWindow *self, const char *name, gboolean enabled);
void nt_window_set_action_state(NtWindow *self, const char *name, GVariant *state);

/* Each family of "win." actions is in a file of its own. */
void nt_window_add_bus_actions(NtWindow *self);
void nt_window_add_node_actions(NtWindow *self);
void nt_window_add_edit_actions(NtWindow *self);
void nt_window_add_file_actions(NtWindow *self);
void nt_window_add_device_actions(NtWindow *self);
void nt_window_add_recording_actions(NtWindow *self);
void nt_window_add_help_action(NtWindow *self);
