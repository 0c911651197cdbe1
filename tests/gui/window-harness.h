/* The real application's window, for tests that use it as a person would. */
#pragma once

#include "app/window/window.h"
#include "gui/harness.h"

/* Starts the display and shows a window with no bus. */
NtWindow *nt_gui_open_window(void);
/* The same, connected to a bus, and showing a node whose settings have been read. */
NtWindow *nt_gui_open_node(const char *bus_name, guint8 node_id);
/* The same, showing a file or a bundled device. */
NtWindow *nt_gui_open_file(const char *file);
/* Destroys the window without asking, and checks that it is really freed. */
void nt_gui_close_window(NtWindow *window);

/* Waits for the node to appear, and clicks it in the sidebar. */
NtSubject *nt_gui_select_node(NtWindow *window, guint8 node_id);
void nt_gui_show_page(NtWindow *window, const char *title);
/* Activates a "win." action, which must be enabled. `text` is its parameter, or NULL. */
void nt_gui_activate(NtWindow *window, const char *action, const char *text);

/* A number that the shown node's simulated device holds. */
gint64 nt_gui_peek(NtWindow *window, NtAddress address);
