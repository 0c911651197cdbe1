/* Lists what a node held before each write, to open or to put back. */
#pragma once

#include "app/model/workbench.h"

#include <gtk/gtk.h>

void nt_backups_dialog_present(GtkWindow *window, NtWorkbench *workbench, NtSubject *subject);
