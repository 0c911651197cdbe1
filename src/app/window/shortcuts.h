/* The keyboard shortcuts of the main window, and the window that lists them. */
#pragma once

#include "app/window/window.h"

void nt_shortcuts_install(GtkApplication *application);

/* win.show-shortcuts */
void nt_window_add_shortcuts_action(NtWindow *self);
