/* A strip that shows while the bus is in trouble: what happened, and what to do. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_BUS_BANNER (nt_bus_banner_get_type())
G_DECLARE_FINAL_TYPE(NtBusBanner, nt_bus_banner, NT, BUS_BANNER, AdwBin)

/* Call once. */
void nt_bus_banner_set_workbench(NtBusBanner *self, NtWorkbench *workbench);
