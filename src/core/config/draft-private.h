/* A draft on disk: a folder, locked by whoever keeps it, with the edits and the file they are of.
 */
#pragma once

#include "core/config/draft.h"

/* Takes the draft's lock, making its folder first with `create`. Returns a descriptor to close,
 * or -1. */
int nt_draft_lock(const char *id, gboolean create, GError **error);

/* `edits` are NtChange, of which `after` counts. `saved` is NULL to leave that part as it is. */
gboolean nt_draft_write(const NtDraft *draft, const GArray *edits, GBytes *saved, GError **error);
GArray *nt_draft_read_edits(const NtDraft *draft, GError **error);
GBytes *nt_draft_read_saved(const NtDraft *draft, GError **error);
/* For the holder of the lock. */
gboolean nt_draft_delete(const char *id, GError **error);

/* Frees what the draft holds. */
void nt_draft_clear(NtDraft *draft);
