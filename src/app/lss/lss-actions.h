#pragma once

#include "app/window/window.h"

/* win.change-node-id for the node that is shown, and win.find-unconfigured. */
void nt_window_add_lss_actions(NtWindow *self);
