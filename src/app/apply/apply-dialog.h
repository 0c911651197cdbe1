/* Puts one of the open files on any number of nodes, one after the other, with a result for each.
 */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_APPLY_DIALOG (nt_apply_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtApplyDialog, nt_apply_dialog, NT, APPLY_DIALOG, AdwWindow)

/* Starts with the workbench's shown file or node. Files that are opened meanwhile join the
 * choice. */
void nt_apply_dialog_present(GtkWindow *window, NtWorkbench *workbench);
