/* Brings files onto a workbench without blocking. What goes wrong is told over `window`. */
#pragma once

#include "app/model/workbench.h"

#include <gtk/gtk.h>

typedef enum {
    NT_OPEN_FILE,    /* a path, a file: URI, or a name in the library */
    NT_OPEN_EXAMPLE, /* an example's name */
    NT_OPEN_DRAFT,   /* a draft's ID */
} NtOpenKind;

/* Asks for a file over the main window or one of its dialogs, and hands it to "win.open-file". */
void nt_files_choose(GtkWindow *over);
/* Opens them in order, and shows the last. `names` ends with NULL. */
void nt_files_open(GtkWindow *window, NtWorkbench *workbench, NtOpenKind kind,
                   const char *const *names);
/* Shows a file that has been read. Where it is open already, that one is shown instead, unless it
 * has no edits and this one is newer. */
void nt_files_show(GtkWindow *window, NtWorkbench *workbench, NtConfigFile *file);
/* After writing to a path: closes what showed its former contents and has no edits. `writer` stays.
 */
void nt_files_close_outdated(NtWorkbench *workbench, const char *path, NtSubject *writer);
