/* Writes a file bit by bit, so that the old or the new one is whole at every moment. It keeps the
 * file's permissions, follows a symbolic link, and writes straight into a device or a pipe. Errors
 * are in G_FILE_ERROR and name the file. */
#pragma once

#include <glib.h>
#include <stdio.h>

typedef struct NtReplacement NtReplacement;

NtReplacement *nt_replacement_new(const char *path, GError **error);
/* Without a commit, the old file stays. */
void nt_replacement_free(NtReplacement *self);

/* Borrowed: where the new contents go. */
FILE *nt_replacement_get_stream(NtReplacement *self);
gboolean nt_replacement_write(NtReplacement *self, gconstpointer data, gsize size, GError **error);

/* Waits for the disk, and puts the new file in the old one's place. Fails if any write has. */
gboolean nt_replacement_commit(NtReplacement *self, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtReplacement, nt_replacement_free)
