/* How a history is stored: sealed chunks of equal size, then a tail that takes new samples.
 *
 * Summaries form a pyramid. Each covers FAN_OUT of the level below: samples, groups, chunks, and
 * N_TIERS further levels, which are brought up to date only when they are read.
 */
#pragma once

#include "core/signal/history.h"

#define FAN_OUT 16U
#define CHUNK_SAMPLES (FAN_OUT * FAN_OUT)
#define N_TIERS 3

#define EMPTY_SUMMARY ((NtSummary){G_MAXINT64, G_MININT64, INFINITY, -INFINITY, NAN})

/* Most samples fit into half the room without loss. The time counts from the chunk's first. */
typedef struct {
    guint32 offset_us;
    float value;
} NtNarrowSample;

/* Its samples follow it. Immutable, and counted by reference. */
typedef struct {
    NtSummary groups[FAN_OUT];
} NtBlock;

typedef struct {
    NtSummary summary;
    NtBlock *block;
    guint count; /* never 0; below CHUNK_SAMPLES only after thinning */
    gboolean is_narrow;
} NtChunk;

struct NtHistory {
    NtSample *tail; /* holds at least the newest entry, unless the history is empty */
    guint tail_count;
    guint tail_capacity;
    guint64 count;
    guint64 revision;

    NtHistoryPool *pool;
    GArray *chunks;         /* of NtChunk */
    GArray *tiers[N_TIERS]; /* of NtSummary, complete ones only; NULL until needed */

    guint slice_shift;    /* thinning keeps the extremes of every 2^slice_shift µs; 0 at first */
    guint thinned_chunks; /* how many of the oldest chunks are thinned that far */
    gboolean thinned;
    gint64 thinned_until_us;
};

static inline NtChunk *nt_history_get_chunk(const NtHistory *history, guint position)
{
    return &g_array_index(history->chunks, NtChunk, position);
}

static inline NtSample nt_chunk_get_sample(const NtChunk *chunk, guint position)
{
    const void *samples = chunk->block + 1;

    if (!chunk->is_narrow)
        return ((const NtSample *)samples)[position];

    NtNarrowSample narrow = ((const NtNarrowSample *)samples)[position];
    return (NtSample){chunk->summary.first_us + narrow.offset_us, narrow.value};
}

/* `next` must be later than what `summary` holds, and not empty. */
static inline void nt_summary_merge(NtSummary *summary, const NtSummary *next)
{
    summary->first_us = MIN(summary->first_us, next->first_us);
    summary->last_us = next->last_us;
    summary->min = next->min < summary->min ? next->min : summary->min;
    summary->max = next->max > summary->max ? next->max : summary->max;
    summary->last = next->last;
}

/* A gap leaves the extremes alone, since NAN fails both comparisons. */
static inline void nt_summary_add(NtSummary *summary, const NtSample *sample)
{
    NtSummary one = {sample->time_us, sample->time_us, sample->value, sample->value, sample->value};
    nt_summary_merge(summary, &one);
}

/* Copies 1 to CHUNK_SAMPLES samples into a new block, and summarises them. */
NtChunk nt_chunk_new(NtHistory *history, const NtSample *samples, guint count);
void nt_chunk_clear(NtHistory *history, NtChunk *chunk);

/* Forgets the summaries above the chunks, from one chunk on. */
void nt_history_invalidate_tiers(NtHistory *history, guint first_chunk);

/* Fewer chunks than this cannot be thinned. */
#define MIN_CHUNKS_TO_THIN 4

/* Frees at least one chunk, with a bounded amount of work for each. */
void nt_history_thin(NtHistory *history);
