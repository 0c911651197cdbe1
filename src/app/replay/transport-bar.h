/* Shows a recording's progress while it loads, and then scrubs and plays it. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_TRANSPORT_BAR (nt_transport_bar_get_type())
G_DECLARE_FINAL_TYPE(NtTransportBar, nt_transport_bar, NT, TRANSPORT_BAR, AdwBin)

/* Call once. */
void nt_transport_bar_set_workbench(NtTransportBar *self, NtWorkbench *workbench);
