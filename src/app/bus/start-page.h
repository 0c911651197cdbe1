/* What is shown before there is a node or a file: why, and the next step. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_START_PAGE (nt_start_page_get_type())
G_DECLARE_FINAL_TYPE(NtStartPage, nt_start_page, NT, START_PAGE, AdwBin)

/* Call once. */
void nt_start_page_set_workbench(NtStartPage *self, NtWorkbench *workbench);
