/* What some bytes were at each time, for many keys, in bounded memory. At the cap, the keys that
 * change most often lose every other change.
 */
#pragma once

#include <glib.h>

#define NT_JOURNAL_CAP ((gsize)16 * 1024 * 1024)

typedef struct NtJournal NtJournal;

typedef struct {
    gint64 time_us;
    GBytes *bytes; /* NULL where they were forgotten */
} NtJournalEntry;

NtJournal *nt_journal_new(gsize cap_bytes);
void nt_journal_free(NtJournal *self);

/* Takes a reference of its own. The time never goes back. */
void nt_journal_add(NtJournal *self, guint32 key, gint64 time_us, GBytes *bytes);

/* The last entry at or before a time: borrowed, or NULL. */
const NtJournalEntry *nt_journal_find(const NtJournal *self, guint32 key, gint64 time_us);
/* A GArray of guint32. */
GArray *nt_journal_list_keys(const NtJournal *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtJournal, nt_journal_free)
