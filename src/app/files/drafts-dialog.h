/* Offers the edits that were neither saved nor written when their window went. Those that another
 * instance is working on are not among them. */
#pragma once

#include <gtk/gtk.h>

/* Restoring goes to the window's "win.restore-draft". */
void nt_drafts_dialog_present(GtkWindow *window);
/* The same, but only if a file has a draft: a device's edits come back with the device. */
void nt_drafts_dialog_offer(GtkWindow *window);
