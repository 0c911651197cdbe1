/* The key files that Nodetune keeps, read whatever an editor has made of their text. */
#pragma once

#include <glib.h>

/* Fails with NT_ERROR_TOO_LARGE past NT_LIMIT_KEY_FILE_LINES, and otherwise with NT_ERROR_SYNTAX.
 */
GKeyFile *nt_key_file_new_from_bytes(GBytes *bytes, GError **error);
