/* Reduces a history to columns by walking its pyramid from the top, no deeper than needed. */
#include "core/signal/history-private.h"

#define CACHE_LINE 64
#define PREFETCH_DISTANCE 4

typedef struct {
    const NtHistory *history;
    gint64 from_us;
    gint64 to_us;
    gint64 column_us;
    NtSummary *column; /* the one being filled, which ends at column_end_us */
    gint64 column_end_us;
} Reduction;

/* Level 0 is the chunks, and the tiers follow. */
static guint get_level_length(const NtHistory *history, guint level)
{
    const GArray *array = level == 0 ? history->chunks : history->tiers[level - 1];
    return array != NULL ? array->len : 0;
}

static const NtSummary *get_summary(const NtHistory *history, guint level, guint position)
{
    if (level == 0)
        return &nt_history_get_chunk(history, position)->summary;
    return &g_array_index(history->tiers[level - 1], NtSummary, position);
}

void nt_history_invalidate_tiers(NtHistory *history, guint first_chunk)
{
    guint valid = first_chunk;
    for (guint tier = 0; tier < N_TIERS && history->tiers[tier] != NULL; tier++) {
        valid /= FAN_OUT;
        g_array_set_size(history->tiers[tier], MIN(valid, history->tiers[tier]->len));
    }
}

static void complete_tiers(NtHistory *history)
{
    for (guint tier = 0; tier < N_TIERS; tier++) {
        guint wanted = get_level_length(history, tier) / FAN_OUT;
        if (wanted == 0)
            return;
        if (history->tiers[tier] == NULL)
            history->tiers[tier] = g_array_new(FALSE, FALSE, sizeof(NtSummary));
        for (guint position = history->tiers[tier]->len; position < wanted; position++) {
            NtSummary summary = EMPTY_SUMMARY;
            for (guint i = 0; i < FAN_OUT; i++)
                nt_summary_merge(&summary, get_summary(history, tier, position * FAN_OUT + i));
            g_array_append_val(history->tiers[tier], summary);
        }
    }
}

static inline void advance_to(Reduction *reduction, gint64 time_us)
{
    while (time_us >= reduction->column_end_us) {
        reduction->column++;
        reduction->column_end_us += reduction->column_us;
    }
}

/* FALSE if the summary straddles an edge, so that its parts must be visited. Letting a short one
 * reach into the next column saves a descent to single samples at every column's edge. Groups
 * may reach less far than chunks: the fewer the samples, the more their shape shows. */
static inline gboolean take_whole(Reduction *reduction, const NtSummary *summary, gint64 overlap_us)
{
    if (summary->last_us < reduction->from_us || summary->first_us >= reduction->to_us)
        return TRUE;
    if (summary->first_us < reduction->from_us || summary->last_us >= reduction->to_us)
        return FALSE;
    advance_to(reduction, summary->first_us);
    if (summary->last_us - reduction->column_end_us >= overlap_us)
        return FALSE;
    nt_summary_merge(reduction->column, summary);
    return TRUE;
}

static inline void visit_sample(Reduction *reduction, NtSample sample)
{
    if (sample.time_us < reduction->from_us || sample.time_us >= reduction->to_us)
        return;
    advance_to(reduction, sample.time_us);
    nt_summary_add(reduction->column, &sample);
}

/* Blocks lie all over the heap, and waiting for them is most of the time that a wide view takes. */
static inline void prefetch_groups(const NtChunk *chunk)
{
    for (gsize offset = 0; offset < sizeof chunk->block->groups; offset += CACHE_LINE)
        __builtin_prefetch((const char *)chunk->block->groups + offset);
}

static void visit_groups(Reduction *reduction, guint position)
{
    const NtHistory *history = reduction->history;
    const NtChunk *chunk = nt_history_get_chunk(history, position);
    if (position + PREFETCH_DISTANCE < history->chunks->len)
        prefetch_groups(chunk + PREFETCH_DISTANCE);
    for (guint first = 0; first < chunk->count; first += FAN_OUT) {
        if (take_whole(reduction, &chunk->block->groups[first / FAN_OUT], reduction->column_us / 2))
            continue;
        for (guint i = first; i < MIN(first + FAN_OUT, chunk->count); i++)
            visit_sample(reduction, nt_chunk_get_sample(chunk, i));
    }
}

static void visit(Reduction *reduction, guint level, guint first, guint end)
{
    for (guint position = first; position < end; position++) {
        if (take_whole(reduction, get_summary(reduction->history, level, position),
                       reduction->column_us))
            continue;
        if (level == 0)
            visit_groups(reduction, position);
        else
            visit(reduction, level - 1, position * FAN_OUT, (position + 1) * FAN_OUT);
    }
}

void nt_history_reduce(NtHistory *history, gint64 from_us, gint64 column_us, guint n_columns,
                       NtSummary *columns)
{
    g_return_if_fail(column_us > 0);

    for (guint i = 0; i < n_columns; i++)
        columns[i] = EMPTY_SUMMARY;
    complete_tiers(history);

    Reduction reduction = {
        .history = history,
        .from_us = from_us,
        .to_us = from_us + column_us * n_columns,
        .column_us = column_us,
        .column = columns,
        .column_end_us = from_us + column_us,
    };
    /* Each level has a few newest summaries that the one above does not cover yet. */
    guint covered = 0;
    for (int level = N_TIERS; level >= 0; level--) {
        guint length = get_level_length(history, level);
        visit(&reduction, level, covered, length);
        covered = length * FAN_OUT;
    }
    for (guint i = 0; i < history->tail_count; i++)
        visit_sample(&reduction, history->tail[i]);
}
