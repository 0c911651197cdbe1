/* Chooses one side of a comparison among the nodes, the open files and the factory defaults. A node
 * is read when it is chosen.
 *
 * Signal:
 *   "changed" ()  the choice, its configuration, or a value in that
 */
#pragma once

#include "app/model/workbench.h"

#include <gtk/gtk.h>

#define NT_TYPE_COMPARE_SIDE (nt_compare_side_get_type())
G_DECLARE_FINAL_TYPE(NtCompareSide, nt_compare_side, NT, COMPARE_SIDE, GtkBox)

/* Call once. `position` is 0 for the left and 1 for the right. */
void nt_compare_side_set_up(NtCompareSide *self, NtWorkbench *workbench, guint position);

/* A subject of NULL stands for the factory defaults. */
void nt_compare_side_choose(NtCompareSide *self, NtSubject *subject);
NtSubject *nt_compare_side_get_subject(NtCompareSide *self);
/* Borrowed. NULL for the factory defaults, and until a node has been read. */
NtConfig *nt_compare_side_get_config(NtCompareSide *self);
