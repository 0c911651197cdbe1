/* Any two of node, file and factory defaults side by side. What is taken across becomes an edit of
 * that side, like any other. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_COMPARE_DIALOG (nt_compare_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtCompareDialog, nt_compare_dialog, NT, COMPARE_DIALOG, AdwWindow)

/* Starts with the workbench's subject, which must exist, on the left. */
void nt_compare_dialog_present(GtkWindow *window, NtWorkbench *workbench);
