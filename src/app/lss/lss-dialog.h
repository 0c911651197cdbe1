/* Guides the user through giving a device a node ID and a bit rate, and then shows it as a node. */
#pragma once

#include "app/model/workbench.h"

#include <adwaita.h>

#define NT_TYPE_LSS_DIALOG (nt_lss_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtLssDialog, nt_lss_dialog, NT, LSS_DIALOG, AdwWindow)

/* The workbench must have a bus. With NULL for `node`, it starts by looking for devices without a
 * node ID. */
void nt_lss_dialog_present(GtkWindow *parent, NtWorkbench *workbench, NtNode *node);
