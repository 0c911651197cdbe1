/* Files that are read because of their place, and not because the user named them: a profile beside
 * an EDS, a recording's notes, the parts of a draft. None of them leads out of its folder.
 */
#pragma once

#include <glib.h>

/* As nt_file_load(), for a plain file. A symbolic link is refused with NT_ERROR_WRONG_KIND, unless
 * it ends in the folder of the file `main_path`, or in that of the file which `main_path` itself
 * links to. With NULL for that, every link is refused. */
GBytes *nt_companion_load(const char *path, const char *main_path, gsize limit, GError **error);
