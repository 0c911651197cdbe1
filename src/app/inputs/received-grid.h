/* The values that a device receives from the network: their decimals and scaling, and who reads
 * them. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_RECEIVED_GRID (nt_received_grid_get_type())
G_DECLARE_FINAL_TYPE(NtReceivedGrid, nt_received_grid, NT, RECEIVED_GRID, GtkGrid)

/* A NULL subject lets go of the last one. */
void nt_received_grid_show(NtReceivedGrid *self, NtSubject *subject);
void nt_received_grid_show_values(NtReceivedGrid *self, NtSubject *subject);
