/* Setting up a CAN interface, and explaining how where we lack the right. */
#pragma once

#include <gtk/gtk.h>

/* Asks for a bit rate, sets it and brings the interface up. */
void nt_interface_dialog_present(GtkWindow *parent, const char *name);
/* Takes the interface down and up, which ends bus-off. */
void nt_interface_restart(GtkWindow *parent, const char *name);
