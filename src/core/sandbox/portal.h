/* Paths of the document portal, through which a sandbox gets what the user has chosen.
 *
 * A chosen file appears as $XDG_RUNTIME_DIR/doc/ID/NAME, alone: the files that lie beside it cannot
 * be seen, and one that is made beside it never gets its name outside. A chosen folder appears as
 * $XDG_RUNTIME_DIR/doc/ID/FOLDER, and works like any other.
 */
#pragma once

#include <glib.h>

/* Whether this process runs in a Flatpak. */
gboolean nt_portal_is_needed(void);

/* Where programs outside the sandbox find one of the Flatpak's own files. NULL for any other. */
char *nt_portal_find_outside(const char *installed_path);

/* Whether the path is that of a file or folder which was chosen by itself. */
gboolean nt_portal_is_lone(const char *path);

/* A path for the same file from which its neighbours can be reached. For a lone file that is its
 * path in a folder that was chosen too, if there is one. Otherwise it is a copy of `path`. */
char *nt_portal_find_in_folder(const char *path);

/* What follows the portal's ID in a folder's path, which may be ""; NULL for any other folder. */
char *nt_portal_strip_folder(const char *folder);
