/* Brings a window back as it was, and from then on keeps its workspace saved. */
#pragma once

#include "app/window/window.h"

/* Call once, before the window is shown. Returns the error that the user should be told of, or
 * NULL. What was open is left for nt_window_reopen(). */
GError *nt_window_keep_workspace(NtWindow *window);

/* Opens the bus or the recording, and the files. */
void nt_window_reopen(NtWindow *window, const NtWorkspaceOpen *open);
