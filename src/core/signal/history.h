/* The past of one signal: samples and gaps in order of time, in bounded memory.
 *
 * Histories share a pool with a cap on their memory. At the cap, the older half of the largest
 * history is thinned to the minimum, maximum and last sample of equal slices of time, so that a
 * spike of one sample stays, with its own time. A pool and its histories belong to one thread at a
 * time.
 */
#pragma once

#include <glib.h>
#include <math.h>

#define NT_HISTORY_DEFAULT_CAP ((gsize)256 * 1024 * 1024)

typedef struct NtHistoryPool NtHistoryPool;
typedef struct NtHistory NtHistory;

typedef struct {
    gint64 time_us;
    double value; /* raw; NAN where a gap begins, which lasts until the next sample */
} NtSample;

static inline gboolean nt_sample_is_gap(const NtSample *sample)
{
    return isnan(sample->value);
}

/* A history is never thinned below about 20 KiB, so the cap must allow that much for each. */
NtHistoryPool *nt_history_pool_new(gsize cap_bytes);
NtHistoryPool *nt_history_pool_ref(NtHistoryPool *pool);
void nt_history_pool_unref(NtHistoryPool *pool);
gsize nt_history_pool_get_used_bytes(const NtHistoryPool *pool);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtHistoryPool, nt_history_pool_unref)

/* Keeps a reference to the pool. */
NtHistory *nt_history_new(NtHistoryPool *pool);
/* A copy in a pool of its own, so that it may go to another thread. It shares the older samples,
 * and so costs little time or memory. */
NtHistory *nt_history_copy(const NtHistory *history);
void nt_history_free(NtHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtHistory, nt_history_free)

/* A time before the latest one is taken as the latest. A value that is not finite is a gap. */
void nt_history_append(NtHistory *history, gint64 time_us, double value);
/* The value is unknown from now on. Does nothing to a history that is empty or ends in a gap. */
void nt_history_append_gap(NtHistory *history, gint64 time_us);
void nt_history_clear(NtHistory *history);
/* Exchanges all that two histories hold, and with it their pools. */
void nt_history_swap(NtHistory *a, NtHistory *b);

/* Samples ever appended since the last clearing, thinned or not, without gaps. */
guint64 nt_history_get_count(const NtHistory *history);
/* Grows with every change. */
guint64 nt_history_get_revision(const NtHistory *history);
/* Whether samples were thinned out, and the time of the last one that may have been. */
gboolean nt_history_get_thinned_until(const NtHistory *history, gint64 *time_us);

/* The oldest and the newest entry, which may be a gap. FALSE if the history is empty. */
gboolean nt_history_get_first(const NtHistory *history, NtSample *sample);
gboolean nt_history_get_last(const NtHistory *history, NtSample *sample);
/* The last sample at or before a time. FALSE before the first sample and inside a gap. */
gboolean nt_history_get_at(const NtHistory *history, gint64 time_us, NtSample *sample);

/* Walks forward through samples and gaps. Appending to any history of the pool invalidates it. */
typedef struct {
    const NtHistory *history;
    guint chunk;
    guint position;
} NtHistoryIter;

/* Starts at the first entry at or after a time. */
void nt_history_iter_init(NtHistoryIter *iter, const NtHistory *history, gint64 from_us);
gboolean nt_history_iter_next(NtHistoryIter *iter, NtSample *sample);
/* Steps back over one entry, which the next step forward gives again. */
gboolean nt_history_iter_previous(NtHistoryIter *iter, NtSample *sample);

/* The entries in a stretch of time. */
typedef struct {
    gint64 first_us; /* of the first and the last entry; first_us > last_us if there is none */
    gint64 last_us;
    double min; /* min > max if there are only gaps, or nothing */
    double max;
    double last; /* NAN if the stretch ends in a gap */
} NtSummary;

static inline gboolean nt_summary_is_empty(const NtSummary *summary)
{
    return summary->first_us > summary->last_us;
}

/* Summarises n_columns stretches of column_us each, in time proportional to n_columns. Every entry
 * of the whole range is counted once and no other is; where they are dense, one may be
 * counted in the column before its own. */
void nt_history_reduce(NtHistory *history, gint64 from_us, gint64 column_us, guint n_columns,
                       NtSummary *columns);
