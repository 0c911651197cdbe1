/* A filtered list that only counts the frames of each chunk, and looks for one when asked. */
#include "core/monitor/frame-store-private.h"
#include "core/protocol/nmt.h"

struct NtFrameSelection {
    NtFrameStore *store;
    NtFrameFilter filter;
    /* The store's range as of the last update. */
    guint64 first;
    guint64 end;
    GArray *starts; /* of guint: the position at which each chunk starts, and then the count */
};

static inline gboolean passes_service(const NtFrameFilter *filter, NtService service,
                                      guint8 node_id)
{
    if (filter->services != 0 && !(filter->services & NT_SERVICE_BIT(service)))
        return FALSE;
    return filter->node_id == 0 || filter->node_id == node_id ||
           (service == NT_SERVICE_NMT && node_id == NT_NMT_ALL_NODES);
}

gboolean nt_frame_filter_passes(const NtFrameFilter *filter, const NtStoredFrame *stored)
{
    return passes_service(filter, stored->service, stored->node_id);
}

static inline gboolean passes(const NtFrameSelection *self, const NtFrameKind *kind)
{
    const NtFrameSense *sense = &kind->sense;
    gboolean is_step = sense->part == NT_PART_STEP || sense->part == NT_PART_BLOCK_SEGMENT;

    return !(self->filter.join_sdo && is_step) &&
           passes_service(&self->filter, sense->service, sense->node_id);
}

static guint count_chunk(const NtFrameSelection *self, const NtFrameChunk *chunk)
{
    guint count = 0;

    for (guint i = 0; i < chunk->kinds->len; i++) {
        const NtFrameKind *kind = &g_array_index(chunk->kinds, NtFrameKind, i);
        count += passes(self, kind) ? kind->count : 0;
    }
    return count;
}

static guint start_of(const NtFrameSelection *self, guint chunk)
{
    return g_array_index(self->starts, guint, chunk);
}

guint nt_frame_selection_get_count(const NtFrameSelection *self)
{
    return start_of(self, self->starts->len - 1);
}

static guint remove_dropped(NtFrameSelection *self)
{
    guint n_chunks =
        MIN((self->store->first - self->first) / NT_CHUNK_FRAMES, self->starts->len - 1);
    guint n_removed = start_of(self, n_chunks);

    g_array_remove_range(self->starts, 0, n_chunks);
    for (guint i = 0; n_removed > 0 && i < self->starts->len; i++)
        g_array_index(self->starts, guint, i) -= n_removed;
    self->first = self->store->first;
    self->end = MAX(self->end, self->first);
    return n_removed;
}

void nt_frame_selection_update(NtFrameSelection *self, guint *n_removed, guint *n_added)
{
    *n_removed = remove_dropped(self);

    guint n_before = nt_frame_selection_get_count(self);
    guint n_whole = (self->end - self->first) / NT_CHUNK_FRAMES;
    g_array_set_size(self->starts, n_whole + 1);
    for (guint i = n_whole; i < self->store->chunks->len; i++) {
        guint next =
            start_of(self, i) + count_chunk(self, g_ptr_array_index(self->store->chunks, i));
        g_array_append_val(self->starts, next);
    }
    self->end = self->store->end;
    *n_added = nt_frame_selection_get_count(self) - n_before;
}

NtFrameSelection *nt_frame_selection_new(NtFrameStore *store, const NtFrameFilter *filter)
{
    NtFrameSelection *self = g_new0(NtFrameSelection, 1);
    guint n_removed;
    guint n_added;

    self->store = nt_frame_store_ref(store);
    self->filter = *filter;
    self->starts = g_array_new(FALSE, TRUE, sizeof(guint));
    g_array_set_size(self->starts, 1);
    nt_frame_selection_update(self, &n_removed, &n_added);
    return self;
}

void nt_frame_selection_free(NtFrameSelection *self)
{
    g_array_unref(self->starts);
    nt_frame_store_unref(self->store);
    g_free(self);
}

gboolean nt_frame_selection_get(const NtFrameSelection *self, guint position, NtStoredFrame *stored)
{
    guint low = 0;

    if (position >= nt_frame_selection_get_count(self))
        return FALSE;
    for (guint high = self->starts->len - 1; low + 1 < high;) {
        guint middle = (low + high) / 2;
        if (start_of(self, middle) <= position)
            low = middle;
        else
            high = middle;
    }

    guint64 serial = self->first + (guint64)low * NT_CHUNK_FRAMES;
    const NtFrameChunk *chunk = nt_frame_store_find_chunk(self->store, serial);
    guint n_before = position - start_of(self, low);
    for (guint i = 0; chunk != NULL && i < chunk->count; i++) {
        if (passes(self, nt_frame_chunk_get_kind(chunk, i)) && n_before-- == 0)
            return nt_frame_store_get(self->store, serial + i, stored);
    }
    return FALSE;
}

guint nt_frame_selection_find(const NtFrameSelection *self, guint64 serial)
{
    if (serial >= self->end)
        return nt_frame_selection_get_count(self);
    if (serial < self->first)
        return 0;

    const NtFrameChunk *chunk = nt_frame_store_find_chunk(self->store, serial);
    guint position = start_of(self, (serial - self->first) / NT_CHUNK_FRAMES);
    for (guint i = 0; chunk != NULL && i < serial % NT_CHUNK_FRAMES; i++)
        position += passes(self, nt_frame_chunk_get_kind(chunk, i));
    return position;
}
