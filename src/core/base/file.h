/* Reading and replacing whole files. Errors name the file. */
#pragma once

#include <glib.h>

/* Reads a file or a pipe, and fails with NT_ERROR_TOO_LARGE past `limit` bytes. Other failures are
 * in G_FILE_ERROR. */
GBytes *nt_file_load(const char *path, gsize limit, GError **error);

/* Replaces a file so that the old or the new one is whole at every moment. It keeps the file's
 * permissions, follows a symbolic link, and writes straight into a device or a pipe. */
gboolean nt_file_save(const char *path, GBytes *contents, GError **error);

/* Puts "PATH: " before an error's message, with the path made safe to show. */
void nt_file_prefix_error(GError **error, const char *path);
