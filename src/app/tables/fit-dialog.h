/* Shows measured points with the table that fits them best, and applies that as one undo step. */
#pragma once

#include "app/tables/table-editor.h"

#include <adwaita.h>

#define NT_TYPE_FIT_DIALOG (nt_fit_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtFitDialog, nt_fit_dialog, NT, FIT_DIALOG, AdwWindow)

/* The points are in `text`, or where that is NULL in the file at `path`. */
GtkWindow *nt_fit_dialog_new(GtkWindow *parent, NtTableEditor *editor, const char *text,
                             const char *path);
