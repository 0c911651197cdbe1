/* Thins the older half of a history, a run of chunks at a time.
 *
 * A sweep from the oldest chunk onward keeps a few samples of each slice of time. When it reaches
 * the middle, the slices double and it starts again. So all old data has about the same resolution,
 * the newer half stays exact, and no single append pays for more than a few runs.
 */
#include "core/signal/history-private.h"

#define RUN_CHUNKS 64U
#define FIRST_SLICE_SAMPLES 16
#define MAX_SLICE_SHIFT 62U

typedef struct {
    NtHistory *history;
    GArray *chunks;
    NtSample pending[CHUNK_SAMPLES];
    guint n_pending;
} Output;

/* What is kept of a slice. The last sample is the level that a stepped signal goes on with. */
enum {
    KEEP_MIN,
    KEEP_MAX,
    KEEP_GAP,
    KEEP_LAST,
    N_KEPT,
};

static void flush(Output *output)
{
    if (output->n_pending == 0)
        return;
    NtChunk chunk = nt_chunk_new(output->history, output->pending, output->n_pending);
    g_array_append_val(output->chunks, chunk);
    output->n_pending = 0;
}

/* Writes the samples at those positions, once each and in order. */
static void keep(Output *output, const NtSample *samples, const guint kept[N_KEPT])
{
    for (guint from = 0; from <= kept[KEEP_LAST];) {
        guint next = kept[KEEP_LAST];
        for (guint i = 0; i < KEEP_LAST; i++) {
            if (kept[i] >= from && kept[i] < next)
                next = kept[i];
        }
        output->pending[output->n_pending++] = samples[next];
        if (output->n_pending == CHUNK_SAMPLES)
            flush(output);
        from = next + 1;
    }
}

/* Thins the slice that the samples begin with, and returns its length. */
static guint thin_slice(Output *output, const NtSample *samples, guint count, guint shift)
{
    gint64 slice = samples[0].time_us >> shift;
    guint kept[N_KEPT] = {G_MAXUINT, G_MAXUINT, G_MAXUINT, 0};
    double min = INFINITY;
    double max = -INFINITY;
    for (guint i = 0; i < count && samples[i].time_us >> shift == slice; i++) {
        double value = samples[i].value;
        kept[KEEP_MIN] = value < min ? i : kept[KEEP_MIN];
        kept[KEEP_MAX] = value > max ? i : kept[KEEP_MAX];
        kept[KEEP_GAP] = isnan(value) ? i : kept[KEEP_GAP];
        kept[KEEP_LAST] = i;
        min = value < min ? value : min;
        max = value > max ? value : max;
    }
    keep(output, samples, kept);
    return kept[KEEP_LAST] + 1;
}

/* Takes the samples out of some chunks, whose blocks are gone afterwards. */
static GArray *drain_chunks(NtHistory *history, guint first, guint end)
{
    GArray *samples =
        g_array_sized_new(FALSE, FALSE, sizeof(NtSample), (end - first) * CHUNK_SAMPLES);
    for (guint i = first; i < end; i++) {
        NtChunk *chunk = nt_history_get_chunk(history, i);
        guint n_before = samples->len;

        g_array_set_size(samples, n_before + chunk->count);
        for (guint k = 0; k < chunk->count; k++)
            g_array_index(samples, NtSample, n_before + k) = nt_chunk_get_sample(chunk, k);
        nt_chunk_clear(history, chunk);
    }
    return samples;
}

static void thin_run(NtHistory *history, guint first, guint end)
{
    g_autoptr(GArray) input = drain_chunks(history, first, end);
    g_autoptr(GArray) chunks = g_array_new(FALSE, FALSE, sizeof(NtChunk));
    const NtSample *samples = &g_array_index(input, NtSample, 0);

    Output output = {.history = history, .chunks = chunks};
    for (guint done = 0; done < input->len;)
        done += thin_slice(&output, samples + done, input->len - done, history->slice_shift);
    if (chunks->len * CHUNK_SAMPLES + output.n_pending < input->len) {
        gint64 last_us = samples[input->len - 1].time_us;
        history->thinned_until_us =
            history->thinned ? MAX(history->thinned_until_us, last_us) : last_us;
        history->thinned = TRUE;
    }
    flush(&output);

    for (guint i = 0; i < chunks->len; i++)
        *nt_history_get_chunk(history, first + i) = g_array_index(chunks, NtChunk, i);
    history->thinned_chunks = first + chunks->len;
    g_array_remove_range(history->chunks, history->thinned_chunks, end - history->thinned_chunks);
    nt_history_invalidate_tiers(history, first);
    history->revision++;
}

/* From the briefest of the older chunks, so that a long pause in the data does not make it coarse.
 */
static guint choose_first_shift(const NtHistory *history)
{
    guint64 briefest_us = G_MAXUINT64;
    for (guint i = 0; i < history->chunks->len / 2; i++) {
        const NtSummary *summary = &nt_history_get_chunk(history, i)->summary;
        briefest_us = MIN(briefest_us, (guint64)summary->last_us - (guint64)summary->first_us);
    }
    return g_bit_storage(briefest_us / (CHUNK_SAMPLES / FIRST_SLICE_SAMPLES));
}

void nt_history_thin(NtHistory *history)
{
    guint before = history->chunks->len;
    if (history->slice_shift == 0)
        history->slice_shift = choose_first_shift(history);

    while (history->chunks->len == before) {
        guint middle = before / 2;
        if (history->thinned_chunks >= middle) {
            history->slice_shift = MIN(history->slice_shift + 1, MAX_SLICE_SHIFT);
            history->thinned_chunks = 0;
        }
        /* The last chunk of the run before is seldom full, so it is filled up now. */
        guint first = MAX(history->thinned_chunks, 1) - 1;
        thin_run(history, first, MIN(middle, first + RUN_CHUNKS));
    }
}
