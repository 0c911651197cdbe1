#include "app/trend/trend-csv.h"

#include "core/base/csv.h"

#include <string.h>

#define WRITE_SIZE ((gsize)64 * 1024)
#define SAMPLES_PER_FILL 200000

typedef struct {
    char *before; /* the fields between the time and the raw value, with their commas */
    char *after;  /* and those after the value */
    NtQuantity quantity;
    NtSignal *signal; /* until all of its samples have been copied */
    gint64 next_us;
    GArray *samples;
    guint written;
} Series;

struct NtTrendTable {
    gint64 origin_us;
    gint64 to_us;
    Series *series;
    guint n_series;
};

static char *quote(const char *untrusted)
{
    g_autofree char *text = g_strstrip(g_strdup(untrusted));
    GString *cell = g_string_new(NULL);
    nt_csv_append_text(cell, text);
    return g_string_free(cell, FALSE);
}

static Series begin_series(const NtTrendTrace *trace, NtTrendRange range)
{
    NtSignal *signal = trace->signal;
    g_autofree char *label = g_strconcat(nt_signal_get_plain_label(signal),
                                         trace->is_companion ? " (preview)" : "", NULL);
    g_autofree char *name = quote(label);
    g_autofree char *unit = quote(nt_signal_get_quantity(signal)->unit);
    Series series = {
        .before = g_strdup_printf(",%u," NT_ADDRESS_FORMAT ",%s,", nt_signal_get_node_id(signal),
                                  NT_ADDRESS_ARGS(nt_signal_get_address(signal)), name),
        .after = g_strdup_printf(",%s\n", unit),
        .quantity = *nt_signal_get_quantity(signal),
        .signal = g_object_ref(signal),
        .next_us = range.from_us,
        .samples = g_array_new(FALSE, FALSE, sizeof(NtSample)),
    };
    return series;
}

NtTrendTable *nt_trend_table_new(NtTrendModel *model, NtTrendRange range, gint64 origin_us)
{
    NtTrendTable *table = g_new0(NtTrendTable, 1);
    const NtTrendTrace *traces = nt_trend_model_get_traces(model, &table->n_series);
    table->origin_us = origin_us;
    table->to_us = range.to_us;
    table->series = g_new(Series, table->n_series);
    for (guint i = 0; i < table->n_series; i++)
        table->series[i] = begin_series(&traces[i], range);
    return table;
}

/* Stops only between two times, so that it can find its place again whatever the history does. */
static void fill_series(Series *series, gint64 to_us, gint64 *room)
{
    NtHistoryIter iter;
    NtSample sample;

    nt_history_iter_init(&iter, nt_signal_get_history(series->signal), series->next_us);
    while (nt_history_iter_next(&iter, &sample) && sample.time_us <= to_us) {
        gboolean is_later = sample.time_us > series->next_us;

        series->next_us = sample.time_us;
        if (--*room < 0 && is_later)
            return;
        g_array_append_val(series->samples, sample);
    }
    g_clear_object(&series->signal);
}

gboolean nt_trend_table_fill(NtTrendTable *table)
{
    gint64 room = SAMPLES_PER_FILL;

    for (guint i = 0; i < table->n_series; i++) {
        if (table->series[i].signal != NULL)
            fill_series(&table->series[i], table->to_us, &room);
        if (table->series[i].signal != NULL)
            return FALSE;
    }
    return TRUE;
}

void nt_trend_table_free(NtTrendTable *table)
{
    for (guint i = 0; i < table->n_series; i++) {
        g_clear_object(&table->series[i].signal);
        g_free(table->series[i].before);
        g_free(table->series[i].after);
        g_array_unref(table->series[i].samples);
    }
    g_free(table->series);
    g_free(table);
}

static const NtSample *peek(const Series *series)
{
    return &g_array_index(series->samples, NtSample, series->written);
}

static Series *find_earliest(NtTrendTable *table)
{
    Series *earliest = NULL;
    for (guint i = 0; i < table->n_series; i++) {
        Series *series = &table->series[i];
        if (series->written < series->samples->len &&
            (earliest == NULL || peek(series)->time_us < peek(earliest)->time_us))
            earliest = series;
    }
    return earliest;
}

static void append_row(GString *text, const Series *series, gint64 origin_us)
{
    const NtSample *sample = peek(series);
    gint64 time_us = sample->time_us - origin_us;
    g_string_append_printf(text, "%s%" G_GINT64_FORMAT ".%06d%s", time_us < 0 ? "-" : "",
                           ABS(time_us) / G_USEC_PER_SEC, (int)(ABS(time_us) % G_USEC_PER_SEC),
                           series->before);
    if (nt_sample_is_gap(sample)) {
        g_string_append_c(text, ',');
    } else {
        g_autofree char *raw = nt_quantity_format_bare(&NT_QUANTITY_RAW, sample->value);
        g_autofree char *value = nt_quantity_format_bare(&series->quantity, sample->value);
        g_string_append_printf(text, "%s,%s", raw, value);
    }
    g_string_append(text, series->after);
}

gboolean nt_trend_table_write(NtTrendTable *table, NtReplacement *file, GError **error)
{
    g_autoptr(GString) text = g_string_new("time,node,object,name,raw,value,unit\n");
    for (Series *series = find_earliest(table); series != NULL; series = find_earliest(table)) {
        append_row(text, series, table->origin_us);
        series->written++;
        if (text->len < WRITE_SIZE)
            continue;
        if (!nt_replacement_write(file, text->str, text->len, error))
            return FALSE;
        g_string_truncate(text, 0);
    }
    return nt_replacement_write(file, text->str, text->len, error);
}
