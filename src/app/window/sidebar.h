/* The list of what can be shown: the network's events and frames, its nodes, and the open files. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_SIDEBAR (nt_sidebar_get_type())
G_DECLARE_FINAL_TYPE(NtSidebar, nt_sidebar, NT, SIDEBAR, AdwBin)

/* Call once. */
void nt_sidebar_set_workbench(NtSidebar *self, NtWorkbench *workbench);
/* Shows what is listed after (1) or before (-1) that which is shown. */
void nt_sidebar_step(NtSidebar *self, int direction);
