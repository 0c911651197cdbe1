/* The header bar's button that tells the bus, its state and load, and offers the others. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_BUS_PICKER (nt_bus_picker_get_type())
G_DECLARE_FINAL_TYPE(NtBusPicker, nt_bus_picker, NT, BUS_PICKER, AdwBin)

/* Call once. */
void nt_bus_picker_set_workbench(NtBusPicker *self, NtWorkbench *workbench);

void nt_bus_picker_popup(NtBusPicker *self);
