/* Starts a configuration from an example, a device of the library, or any EDS. */
#pragma once

#include <gtk/gtk.h>

/* The choice goes to the window's actions. */
void nt_new_dialog_present(GtkWindow *window);
