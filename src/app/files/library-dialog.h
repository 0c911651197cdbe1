/* Shows the devices that Nodetune knows and the user's files that it cannot use, and adds more. */
#pragma once

#include <gtk/gtk.h>

void nt_library_dialog_present(GtkWindow *window);
/* Copies an EDS or a profile into the library, and then shows that. */
void nt_library_dialog_add(GtkWindow *window, const char *path);
/* Points out that some of the user's files cannot be used, if that is so. */
void nt_library_dialog_warn(GtkWindow *window);
