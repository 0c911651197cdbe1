/* The dialog's page for picking a device that is not among the nodes.
 *
 * Signal:
 *   "chosen" (const NtLssDevice *device)
 */
#pragma once

#include "app/lss/lss-runner.h"

#include <gtk/gtk.h>

#define NT_TYPE_LSS_FINDER (nt_lss_finder_get_type())
G_DECLARE_FINAL_TYPE(NtLssFinder, nt_lss_finder, NT, LSS_FINDER, GtkBox)

/* Starts looking for devices without a node ID. Call it once. */
void nt_lss_finder_start(NtLssFinder *self, NtLssRunner *runner);
