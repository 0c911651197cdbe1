#include "core/signal/history-cap.h"
#include "core/signal/history-private.h"

#include <string.h>

#define FIRST_TAIL_CAPACITY 4

/* Room for the allocator, the slack in the array of chunks, and the tiers. */
#define CHUNK_OVERHEAD (4 * sizeof(NtChunk))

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

void nt_history_pool_set_cap(NtHistoryPool *pool, gsize cap_bytes)
{
    pool->cap_bytes = cap_bytes;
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
        if (history->chunks->len < MIN_CHUNKS_TO_THIN)
            return;
        nt_history_thin(history);
    }
}

static gsize get_block_size(const NtChunk *chunk)
{
    return sizeof(NtBlock) +
           CHUNK_SAMPLES * (chunk->is_narrow ? sizeof(NtNarrowSample) : sizeof(NtSample));
}

/* Returns whether nothing was lost. */
static gboolean make_narrow(const NtSample *samples, guint count, NtNarrowSample *narrow)
{
    gboolean is_exact = (guint64)samples[count - 1].time_us - samples[0].time_us <= G_MAXUINT32;

    for (guint i = 0; i < count; i++) {
        double value = samples[i].value;

        narrow[i] =
            (NtNarrowSample){(guint64)samples[i].time_us - samples[0].time_us, (float)value};
        is_exact &= !islessgreater(narrow[i].value, value);
    }
    return is_exact;
}

static NtSummary summarise_group(const NtSample *samples, guint count)
{
    NtSummary group = {samples[0].time_us, samples[count - 1].time_us, INFINITY, -INFINITY,
                       samples[count - 1].value};

    for (guint i = 0; i < count; i++) {
        group.min = samples[i].value < group.min ? samples[i].value : group.min;
        group.max = samples[i].value > group.max ? samples[i].value : group.max;
    }
    return group;
}

NtChunk nt_chunk_new(NtHistory *history, const NtSample *samples, guint count)
{
    NtNarrowSample narrow[CHUNK_SAMPLES];
    NtChunk chunk = {EMPTY_SUMMARY, NULL, count, make_narrow(samples, count, narrow)};

    chunk.block = g_atomic_rc_box_alloc(get_block_size(&chunk));
    history->pool->used_bytes += get_block_size(&chunk) + CHUNK_OVERHEAD;
    if (chunk.is_narrow)
        memcpy(chunk.block + 1, narrow, count * sizeof *narrow);
    else
        memcpy(chunk.block + 1, samples, count * sizeof *samples);

    for (guint first = 0; first < count; first += FAN_OUT) {
        NtSummary *group = &chunk.block->groups[first / FAN_OUT];

        *group = summarise_group(samples + first, MIN(FAN_OUT, count - first));
        nt_summary_merge(&chunk.summary, group);
    }
    return chunk;
}

void nt_chunk_clear(NtHistory *history, NtChunk *chunk)
{
    history->pool->used_bytes -= get_block_size(chunk) + CHUNK_OVERHEAD;
    g_clear_pointer(&chunk->block, g_atomic_rc_box_release);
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

NtHistory *nt_history_copy(const NtHistory *history)
{
    g_autoptr(NtHistoryPool) pool = nt_history_pool_new(history->pool->cap_bytes);
    NtHistory *copy = nt_history_new(pool);
    GArray *chunks = copy->chunks;

    *copy = *history;
    copy->pool = pool;
    copy->chunks = g_array_append_vals(chunks, history->chunks->data, history->chunks->len);
    memset(copy->tiers, 0, sizeof copy->tiers);
    copy->tail = g_memdup2(history->tail, history->tail_capacity * sizeof(NtSample));
    pool->used_bytes += history->tail_capacity * sizeof(NtSample);
    for (guint i = 0; i < chunks->len; i++) {
        NtChunk *chunk = nt_history_get_chunk(copy, i);

        chunk->block = g_atomic_rc_box_acquire(chunk->block);
        pool->used_bytes += get_block_size(chunk) + CHUNK_OVERHEAD;
    }
    return copy;
}

void nt_history_clear(NtHistory *history)
{
    history->pool->used_bytes -= history->tail_capacity * sizeof(NtSample);
    for (guint i = 0; i < history->chunks->len; i++)
        nt_chunk_clear(history, nt_history_get_chunk(history, i));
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

static void repoint(NtHistory *history, const NtHistory *former)
{
    GPtrArray *histories = history->pool->histories;
    guint position = 0;

    g_ptr_array_find(histories, former, &position);
    histories->pdata[position] = history;
}

void nt_history_swap(NtHistory *a, NtHistory *b)
{
    NtHistory old_a = *a;
    /* Those who look at a stretch of the past leave out the revisions that added samples. */
    guint64 revision = MAX(a->revision, b->revision) + a->count + b->count + 1;

    *a = *b;
    *b = old_a;
    a->revision = revision;
    b->revision = revision;
    if (a->pool != b->pool) {
        repoint(a, b);
        repoint(b, a);
    }
}

G_GNUC_NO_INLINE static void make_room_in_tail(NtHistory *history)
{
    if (history->tail_capacity < CHUNK_SAMPLES) {
        guint more = MAX(history->tail_capacity, FIRST_TAIL_CAPACITY);
        history->tail_capacity += more;
        history->tail = g_renew(NtSample, history->tail, history->tail_capacity);
        history->pool->used_bytes += more * sizeof(NtSample);
    } else {
        NtChunk chunk = nt_chunk_new(history, history->tail, history->tail_count);
        g_array_append_val(history->chunks, chunk);
        history->tail_count = 0;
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
static inline guint get_length(const NtHistory *history, guint chunk)
{
    return chunk == history->chunks->len ? history->tail_count
                                         : nt_history_get_chunk(history, chunk)->count;
}

static inline NtSample get_sample(const NtHistory *history, guint chunk, guint position)
{
    return chunk == history->chunks->len
               ? history->tail[position]
               : nt_chunk_get_sample(nt_history_get_chunk(history, chunk), position);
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

    high = get_length(history, iter->chunk);
    while (iter->position < high) {
        guint middle = iter->position + (high - iter->position) / 2;
        if (get_sample(history, iter->chunk, middle).time_us < from_us)
            iter->position = middle + 1;
        else
            high = middle;
    }
}

gboolean nt_history_iter_next(NtHistoryIter *iter, NtSample *sample)
{
    if (iter->position == get_length(iter->history, iter->chunk)) {
        if (iter->chunk == iter->history->chunks->len)
            return FALSE;
        iter->chunk++;
        iter->position = 0;
    }
    *sample = get_sample(iter->history, iter->chunk, iter->position++);
    return TRUE;
}

gboolean nt_history_iter_previous(NtHistoryIter *iter, NtSample *sample)
{
    if (iter->position == 0) {
        if (iter->chunk == 0)
            return FALSE;
        iter->position = nt_history_get_chunk(iter->history, --iter->chunk)->count;
    }
    *sample = get_sample(iter->history, iter->chunk, --iter->position);
    return TRUE;
}
