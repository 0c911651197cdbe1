#include "core/signal/history-private.h"

#include <string.h>

#define FIRST_TAIL_CAPACITY 4

/* With room for the allocator, the slack in the array of chunks, and the tiers. */
#define CHUNK_BYTES (sizeof(NtBlock) + 3 * sizeof(NtChunk))

struct NtHistoryPool {
    gsize cap_bytes;
    gsize used_bytes;
    GPtrArray *histories;
};

NtHistoryPool *nt_history_pool_new(gsize cap_bytes)
{
    NtHistoryPool *pool = g_atomic_rc_box_new0(NtHistoryPool);
    pool->cap_bytes = cap_bytes;
    pool->histories = g_ptr_array_new();
    return pool;
}

NtHistoryPool *nt_history_pool_ref(NtHistoryPool *pool)
{
    return g_atomic_rc_box_acquire(pool);
}

static void clear_pool(gpointer data)
{
    NtHistoryPool *pool = data;
    g_ptr_array_unref(pool->histories);
}

void nt_history_pool_unref(NtHistoryPool *pool)
{
    g_atomic_rc_box_release_full(pool, clear_pool);
}

gsize nt_history_pool_get_used_bytes(const NtHistoryPool *pool)
{
    return pool->used_bytes;
}

static NtHistory *find_largest(const NtHistoryPool *pool)
{
    NtHistory *largest = g_ptr_array_index(pool->histories, 0);
    for (guint i = 1; i < pool->histories->len; i++) {
        NtHistory *history = g_ptr_array_index(pool->histories, i);
        if (history->chunks->len > largest->chunks->len)
            largest = history;
    }
    return largest;
}

static void enforce_cap(NtHistoryPool *pool)
{
    while (pool->used_bytes > pool->cap_bytes) {
        NtHistory *history = find_largest(pool);
        guint before = history->chunks->len;
        if (before < MIN_CHUNKS_TO_THIN)
            return;
        nt_history_thin(history);
        pool->used_bytes -= (before - history->chunks->len) * CHUNK_BYTES;
    }
}

NtHistory *nt_history_new(NtHistoryPool *pool)
{
    NtHistory *history = g_new0(NtHistory, 1);
    history->pool = nt_history_pool_ref(pool);
    history->chunks = g_array_new(FALSE, FALSE, sizeof(NtChunk));
    g_ptr_array_add(pool->histories, history);
    pool->used_bytes += sizeof(NtHistory);
    return history;
}

void nt_history_clear(NtHistory *history)
{
    history->pool->used_bytes -=
        history->chunks->len * CHUNK_BYTES + history->tail_capacity * sizeof(NtSample);
    for (guint i = 0; i < history->chunks->len; i++)
        g_free(nt_history_get_chunk(history, i)->block);
    g_array_set_size(history->chunks, 0);
    for (guint i = 0; i < N_TIERS; i++)
        g_clear_pointer(&history->tiers[i], g_array_unref);
    g_free(history->tail);
    *history = (NtHistory){
        .pool = history->pool,
        .chunks = history->chunks,
        .revision = history->revision + 1,
    };
}

void nt_history_free(NtHistory *history)
{
    if (history == NULL)
        return;
    nt_history_clear(history);
    history->pool->used_bytes -= sizeof(NtHistory);
    g_ptr_array_remove_fast(history->pool->histories, history);
    nt_history_pool_unref(history->pool);
    g_array_unref(history->chunks);
    g_free(history);
}

NtChunk nt_chunk_new(const NtSample *samples, guint count)
{
    NtChunk chunk = {EMPTY_SUMMARY, g_new(NtBlock, 1), count};
    memcpy(chunk.block->samples, samples, count * sizeof(NtSample));
    for (guint first = 0; first < count; first += FAN_OUT) {
        NtSummary group = EMPTY_SUMMARY;
        for (guint i = first; i < MIN(first + FAN_OUT, count); i++)
            nt_summary_add(&group, &samples[i]);
        chunk.block->groups[first / FAN_OUT] = group;
        nt_summary_merge(&chunk.summary, &group);
    }
    return chunk;
}

G_GNUC_NO_INLINE static void make_room_in_tail(NtHistory *history)
{
    if (history->tail_capacity < CHUNK_SAMPLES) {
        guint more = MAX(history->tail_capacity, FIRST_TAIL_CAPACITY);
        history->tail_capacity += more;
        history->tail = g_renew(NtSample, history->tail, history->tail_capacity);
        history->pool->used_bytes += more * sizeof(NtSample);
    } else {
        NtChunk chunk = nt_chunk_new(history->tail, history->tail_count);
        g_array_append_val(history->chunks, chunk);
        history->tail_count = 0;
        history->pool->used_bytes += CHUNK_BYTES;
    }
    enforce_cap(history->pool);
}

static inline void push(NtHistory *history, gint64 time_us, double value)
{
    if (history->tail_count > 0)
        time_us = MAX(time_us, history->tail[history->tail_count - 1].time_us);
    if (G_UNLIKELY(history->tail_count == history->tail_capacity))
        make_room_in_tail(history);
    history->tail[history->tail_count++] = (NtSample){time_us, value};
    history->revision++;
}

void nt_history_append(NtHistory *history, gint64 time_us, double value)
{
    if (G_UNLIKELY(!isfinite(value))) {
        nt_history_append_gap(history, time_us);
        return;
    }
    push(history, time_us, value);
    history->count++;
}

void nt_history_append_gap(NtHistory *history, gint64 time_us)
{
    NtSample last;
    if (nt_history_get_last(history, &last) && !nt_sample_is_gap(&last))
        push(history, time_us, NAN);
}

guint64 nt_history_get_count(const NtHistory *history)
{
    return history->count;
}

guint64 nt_history_get_revision(const NtHistory *history)
{
    return history->revision;
}

gboolean nt_history_get_thinned_until(const NtHistory *history, gint64 *time_us)
{
    *time_us = history->thinned_until_us;
    return history->thinned;
}

gboolean nt_history_get_first(const NtHistory *history, NtSample *sample)
{
    NtHistoryIter iter = {.history = history};
    return nt_history_iter_next(&iter, sample);
}

gboolean nt_history_get_last(const NtHistory *history, NtSample *sample)
{
    if (history->tail_count == 0)
        return FALSE;
    *sample = history->tail[history->tail_count - 1];
    return TRUE;
}

gboolean nt_history_get_at(const NtHistory *history, gint64 time_us, NtSample *sample)
{
    NtHistoryIter iter;
    nt_history_iter_init(&iter, history, MIN(time_us, G_MAXINT64 - 1) + 1);
    return nt_history_iter_previous(&iter, sample) && !nt_sample_is_gap(sample);
}

/* To an iterator, the tail is the chunk after the last. */
static const NtSample *get_samples(const NtHistory *history, guint position, guint *count)
{
    if (position == history->chunks->len) {
        *count = history->tail_count;
        return history->tail;
    }
    const NtChunk *chunk = nt_history_get_chunk(history, position);
    *count = chunk->count;
    return chunk->block->samples;
}

void nt_history_iter_init(NtHistoryIter *iter, const NtHistory *history, gint64 from_us)
{
    guint low = 0;
    guint high = history->chunks->len;
    while (low < high) {
        guint middle = low + (high - low) / 2;
        if (nt_history_get_chunk(history, middle)->summary.last_us < from_us)
            low = middle + 1;
        else
            high = middle;
    }
    *iter = (NtHistoryIter){.history = history, .chunk = low};

    const NtSample *samples = get_samples(history, iter->chunk, &high);
    while (iter->position < high) {
        guint middle = iter->position + (high - iter->position) / 2;
        if (samples[middle].time_us < from_us)
            iter->position = middle + 1;
        else
            high = middle;
    }
}

gboolean nt_history_iter_next(NtHistoryIter *iter, NtSample *sample)
{
    guint count;
    const NtSample *samples = get_samples(iter->history, iter->chunk, &count);
    if (iter->position == count) {
        if (iter->chunk == iter->history->chunks->len)
            return FALSE;
        samples = get_samples(iter->history, ++iter->chunk, &count);
        iter->position = 0;
    }
    *sample = samples[iter->position++];
    return TRUE;
}

gboolean nt_history_iter_previous(NtHistoryIter *iter, NtSample *sample)
{
    if (iter->position == 0) {
        if (iter->chunk == 0)
            return FALSE;
        iter->position = nt_history_get_chunk(iter->history, --iter->chunk)->count;
    }
    guint count;
    *sample = get_samples(iter->history, iter->chunk, &count)[--iter->position];
    return TRUE;
}
