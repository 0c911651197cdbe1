/* What happened on the bus, newest first, beside the faults of the node concerned. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_EVENTS_PAGE (nt_events_page_get_type())
G_DECLARE_FINAL_TYPE(NtEventsPage, nt_events_page, NT, EVENTS_PAGE, AdwBin)

/* Call once. */
void nt_events_page_set_workbench(NtEventsPage *self, NtWorkbench *workbench);
