/* The buses to choose from: this machine's adapters, kept current while it is on screen, the demo,
 * and a field for any other. It emits "chosen" () once it has activated a window action. */
#pragma once

#include <adwaita.h>

#define NT_TYPE_BUS_LIST (nt_bus_list_get_type())
G_DECLARE_FINAL_TYPE(NtBusList, nt_bus_list, NT, BUS_LIST, AdwBin)
