#include "cli/tally.h"

#include "cli/field.h"

#include <math.h>

typedef struct {
    NtAddress address;
    guint64 samples;
    NtSignal *signal; /* a reference to the latest, which has the best name */
    NtMonitorSample low;
    NtMonitorSample high;
} Count;

struct NtTally {
    GArray *counts[NT_NODE_ID_MAX + 1]; /* for each node, by address */
};

static void clear_count(gpointer entry)
{
    g_object_unref(((Count *)entry)->signal);
}

NtTally *nt_tally_new(void)
{
    NtTally *self = g_new0(NtTally, 1);

    for (gsize i = 0; i < G_N_ELEMENTS(self->counts); i++) {
        self->counts[i] = g_array_new(FALSE, FALSE, sizeof(Count));
        g_array_set_clear_func(self->counts[i], clear_count);
    }
    return self;
}

void nt_tally_free(NtTally *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(self->counts); i++)
        g_array_unref(self->counts[i]);
    g_free(self);
}

static Count *find_count(NtTally *self, const NtMonitorSample *sample)
{
    GArray *counts = self->counts[nt_signal_get_node_id(sample->signal)];
    NtAddress address = nt_signal_get_address(sample->signal);
    guint first = 0;

    for (guint end = counts->len; first < end;) {
        guint middle = (first + end) / 2;
        Count *entry = &g_array_index(counts, Count, middle);

        if (entry->address == address)
            return entry;
        if (entry->address < address)
            first = middle + 1;
        else
            end = middle;
    }

    Count fresh = {address, 0, g_object_ref(sample->signal), *sample, *sample};
    g_array_insert_val(counts, first, fresh);
    return &g_array_index(counts, Count, first);
}

/* Integers that are too large for a double to tell apart have the same sign. */
static gboolean is_below(const NtMonitorSample *a, const NtMonitorSample *b)
{
    return a->raw < b->raw || (a->raw == b->raw && a->bits < b->bits);
}

void nt_tally_add(const NtMonitorSample *sample, gpointer tally)
{
    if (!isfinite(sample->raw))
        return;

    Count *entry = find_count(tally, sample);
    entry->samples += sample->count;
    if (entry->signal != sample->signal)
        g_set_object(&entry->signal, sample->signal);
    if (is_below(sample, &entry->low))
        entry->low = *sample;
    else if (is_below(&entry->high, sample))
        entry->high = *sample;
}

static void append_extreme(GString *text, const Count *entry, gboolean highest, gboolean units)
{
    gboolean reversed = units && nt_signal_get_quantity(entry->signal)->factor < 0;
    NtMonitorSample sample = highest != reversed ? entry->high : entry->low;

    sample.signal = entry->signal;
    if (units)
        nt_field_append_scaled(text, &sample);
    else
        nt_field_append_raw(text, &sample);
}

static void append_line(GString *text, guint node_id, const Count *entry, gboolean units)
{
    const char *unit = nt_signal_get_quantity(entry->signal)->unit;

    g_string_append_printf(text, "%u\t" NT_ADDRESS_FORMAT "\t%" G_GUINT64_FORMAT, node_id,
                           NT_ADDRESS_ARGS(entry->address), entry->samples);
    for (gboolean highest = FALSE; highest <= TRUE; highest++) {
        g_string_append_c(text, '\t');
        append_extreme(text, entry, highest, units);
        if (units && *unit != '\0')
            g_string_append_printf(text, " %s", unit);
    }
    g_string_append_printf(text, "\t%s\n", nt_signal_get_label(entry->signal));
}

static void append_json(GString *text, guint node_id, const Count *entry, gboolean units)
{
    g_string_append_printf(
        text, "{\"node\":%u,\"object\":\"" NT_ADDRESS_FORMAT "\",\"samples\":%" G_GUINT64_FORMAT,
        node_id, NT_ADDRESS_ARGS(entry->address), entry->samples);
    append_extreme(g_string_append(text, ",\"minimum\":"), entry, FALSE, units);
    append_extreme(g_string_append(text, ",\"maximum\":"), entry, TRUE, units);
    if (units)
        nt_field_append_json(g_string_append(text, ",\"unit\":"),
                             nt_signal_get_quantity(entry->signal)->unit);
    nt_field_append_json(g_string_append(text, ",\"name\":"), nt_signal_get_label(entry->signal));
    g_string_append_c(text, '}');
}

void nt_tally_append(NtTally *self, GString *text, guint64 n_frames, gboolean json, gboolean units)
{
    const char *separator = "";

    nt_field_append_unsigned(g_string_append(text, json ? "{\"frames\":" : "frames\t"), n_frames);
    g_string_append(text, json ? ",\"signals\":[" : "\n");

    for (guint id = 0; id < G_N_ELEMENTS(self->counts); id++) {
        for (guint i = 0; i < self->counts[id]->len; i++) {
            const Count *entry = &g_array_index(self->counts[id], Count, i);

            if (json)
                append_json(g_string_append(text, separator), id, entry, units);
            else
                append_line(text, id, entry, units);
            separator = ",";
        }
    }
    if (json)
        g_string_append(text, "]}\n");
}
