#include "core/monitor/journal.h"

/* About what an entry costs besides its data. */
#define ENTRY_OVERHEAD 112
/* The first and the last entry of a key always stay. */
#define MIN_ENTRIES 2

struct NtJournal {
    GHashTable *tracks; /* a GArray of NtJournalEntry for each key */
    gsize size;
    gsize cap_bytes;
    gboolean is_full; /* thinning no longer helps */
};

static NtJournalEntry *entry_at(const GArray *track, guint position)
{
    return &g_array_index(track, NtJournalEntry, position);
}

static void free_track(gpointer data)
{
    GArray *track = data;

    for (guint i = 0; i < track->len; i++)
        g_bytes_unref(entry_at(track, i)->bytes);
    g_array_unref(track);
}

NtJournal *nt_journal_new(gsize cap_bytes)
{
    NtJournal *self = g_new0(NtJournal, 1);

    self->tracks = g_hash_table_new_full(NULL, NULL, NULL, free_track);
    self->cap_bytes = cap_bytes;
    return self;
}

void nt_journal_free(NtJournal *self)
{
    g_hash_table_unref(self->tracks);
    g_free(self);
}

static gsize get_cost(GBytes *bytes)
{
    return ENTRY_OVERHEAD + (bytes != NULL ? g_bytes_get_size(bytes) : 0);
}

static void release(NtJournal *self, const NtJournalEntry *entry)
{
    self->size -= get_cost(entry->bytes);
    g_bytes_unref(entry->bytes);
}

/* Returns the thinned track, in an array no larger than it needs. */
static GArray *thin_track(NtJournal *self, GArray *track)
{
    GArray *kept = g_array_new(FALSE, FALSE, sizeof(NtJournalEntry));

    for (guint i = 0; i < track->len; i++) {
        if (i % 2 == 0 || i == track->len - 1)
            g_array_append_vals(kept, entry_at(track, i), 1);
        else
            release(self, entry_at(track, i));
    }
    g_array_set_size(track, 0);
    return kept;
}

/* Thins the tracks that are at least half as long as the longest. FALSE if none can be. */
static gboolean thin(NtJournal *self)
{
    GHashTableIter iter;
    gpointer value;
    guint longest = 0;

    g_hash_table_iter_init(&iter, self->tracks);
    while (g_hash_table_iter_next(&iter, NULL, &value))
        longest = MAX(longest, ((GArray *)value)->len);

    g_hash_table_iter_init(&iter, self->tracks);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        GArray *track = value;
        if (track->len > MAX(longest / 2, MIN_ENTRIES))
            g_hash_table_iter_replace(&iter, thin_track(self, track));
    }
    return longest > MIN_ENTRIES;
}

void nt_journal_add(NtJournal *self, guint32 key, gint64 time_us, GBytes *bytes)
{
    GArray *track = g_hash_table_lookup(self->tracks, GUINT_TO_POINTER(key));

    if (track == NULL && self->is_full)
        return;
    if (track == NULL) {
        track = g_array_new(FALSE, FALSE, sizeof(NtJournalEntry));
        g_hash_table_insert(self->tracks, GUINT_TO_POINTER(key), track);
    }

    const NtJournalEntry *last = track->len > 0 ? entry_at(track, track->len - 1) : NULL;
    if (last != NULL && last->bytes != NULL && bytes != NULL && g_bytes_equal(last->bytes, bytes))
        return;
    if (last != NULL && (last->time_us == time_us || self->is_full)) {
        release(self, last);
        g_array_set_size(track, track->len - 1);
    }

    NtJournalEntry entry = {time_us, bytes != NULL ? g_bytes_ref(bytes) : NULL};
    g_array_append_val(track, entry);
    self->size += get_cost(bytes);
    if (self->size <= self->cap_bytes)
        return;
    while (!self->is_full && self->size > self->cap_bytes / 4 * 3)
        self->is_full = !thin(self);
}

const NtJournalEntry *nt_journal_find(const NtJournal *self, guint32 key, gint64 time_us)
{
    const GArray *track = g_hash_table_lookup(self->tracks, GUINT_TO_POINTER(key));
    guint n_before = 0;

    for (guint high = track != NULL ? track->len : 0; n_before < high;) {
        guint middle = (n_before + high) / 2;
        if (entry_at(track, middle)->time_us <= time_us)
            n_before = middle + 1;
        else
            high = middle;
    }
    return n_before > 0 ? entry_at(track, n_before - 1) : NULL;
}

GArray *nt_journal_list_keys(const NtJournal *self)
{
    GArray *keys = g_array_new(FALSE, FALSE, sizeof(guint32));
    GHashTableIter iter;
    gpointer key;

    g_hash_table_iter_init(&iter, self->tracks);
    while (g_hash_table_iter_next(&iter, &key, NULL))
        g_array_append_vals(keys, &(guint32){GPOINTER_TO_UINT(key)}, 1);
    return keys;
}
