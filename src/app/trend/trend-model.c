#include "app/trend/trend-model.h"

#include <glib/gi18n-lib.h>

/* A signal is plotted for as long as one of the last three members gives a reason. */
#define STYLE_KEY "nt-trend-style"

typedef struct {
    NtSignal *signal;
    guint style;
    gboolean automatic;
    gboolean pinned;
    NtSignal *companion;
} Entry;

struct _NtTrendModel {
    GObject parent_instance;
    NtTrendSource source;
    gboolean has_origin;
    gint64 origin_us;
    GPtrArray *entries;
    GPtrArray *dismissed; /* signals on offer that the user has removed */
    GArray *traces;       /* made from the entries */
};

G_DEFINE_FINAL_TYPE(NtTrendModel, nt_trend_model, G_TYPE_OBJECT)

enum {
    SIGNAL_CHANGED,
    SIGNAL_SELECTION_CHANGED,
    N_SIGNALS,
};

static guint model_signals[N_SIGNALS];

static void free_entry(gpointer data)
{
    Entry *entry = data;
    g_object_unref(entry->signal);
    g_clear_object(&entry->companion);
    g_free(entry);
}

static void clear_trace(gpointer data)
{
    NtTrendTrace *trace = data;
    g_object_unref(trace->signal);
    g_free(trace->name);
}

static Entry *find_entry(NtTrendModel *self, NtSignal *signal)
{
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = g_ptr_array_index(self->entries, i);
        if (entry->signal == signal)
            return entry;
    }
    return NULL;
}

/* NULL if the plot is full. */
static Entry *ensure_entry(NtTrendModel *self, NtSignal *signal)
{
    Entry *entry = find_entry(self, signal);
    if (entry != NULL || self->entries->len == NT_TREND_MAX_SIGNALS)
        return entry;

    guint64 taken = 0;
    for (guint i = 0; i < self->entries->len; i++)
        taken |= 1ULL << ((Entry *)g_ptr_array_index(self->entries, i))->style;
    entry = g_new0(Entry, 1);
    entry->signal = g_object_ref(signal);
    /* A signal that comes back looks as it did, if it can. */
    entry->style = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(signal), STYLE_KEY));
    if (taken & 1ULL << entry->style)
        entry->style = 0;
    while (taken & 1ULL << entry->style)
        entry->style++;
    g_object_set_data(G_OBJECT(signal), STYLE_KEY, GUINT_TO_POINTER(entry->style));
    g_ptr_array_add(self->entries, entry);
    return entry;
}

static void drop_entries_without_reason(NtTrendModel *self)
{
    for (guint i = self->entries->len; i-- > 0;) {
        const Entry *entry = g_ptr_array_index(self->entries, i);
        if (!entry->automatic && !entry->pinned && entry->companion == NULL)
            g_ptr_array_remove_index(self->entries, i);
    }
}

static void name_traces(NtTrendModel *self)
{
    NtTrendTrace *traces = (NtTrendTrace *)self->traces->data;
    gboolean several_nodes = FALSE;
    for (guint i = 1; i < self->traces->len; i++) {
        several_nodes |= !traces[i].is_companion && nt_signal_get_node_id(traces[i].signal) !=
                                                        nt_signal_get_node_id(traces[0].signal);
    }
    for (guint i = 0; i < self->traces->len; i++) {
        const char *own = nt_signal_get_label(traces[i].signal);
        gboolean is_twin =
            traces[i].is_companion && g_str_equal(own, nt_signal_get_label(traces[i - 1].signal));
        g_autofree char *label = is_twin ? g_strdup_printf(_("%s, preview"), own) : g_strdup(own);
        guint8 node_id = nt_signal_get_node_id(traces[i].signal);
        g_free(traces[i].name);
        if (!several_nodes)
            traces[i].name = g_steal_pointer(&label);
        else if (!traces[i].is_companion &&
                 nt_signal_get_origin(traces[i].signal) == NT_SIGNAL_ORIGIN_PREVIEW)
            traces[i].name = g_strdup_printf(_("%s, preview"), label);
        else
            traces[i].name = g_strdup_printf("%u · %s", node_id, label);
    }
}

static void on_description_changed(NtTrendModel *self)
{
    name_traces(self);
    g_signal_emit(self, model_signals[SIGNAL_CHANGED], 0);
}

static GArray *list_traces(NtTrendModel *self)
{
    GArray *traces = g_array_new(FALSE, FALSE, sizeof(NtTrendTrace));
    g_array_set_clear_func(traces, clear_trace);
    for (guint i = 0; i < self->entries->len; i++) {
        const Entry *entry = g_ptr_array_index(self->entries, i);
        NtTrendTrace trace = {g_object_ref(entry->signal), entry->style, .pinned = entry->pinned};
        g_array_append_val(traces, trace);
        if (entry->companion != NULL) {
            trace =
                (NtTrendTrace){g_object_ref(entry->companion), entry->style, .is_companion = TRUE};
            g_array_append_val(traces, trace);
        }
    }
    return traces;
}

static gboolean are_same_traces(const GArray *these, const GArray *those)
{
    if (these->len != those->len)
        return FALSE;
    for (guint i = 0; i < these->len; i++) {
        const NtTrendTrace *a = &g_array_index(these, NtTrendTrace, i);
        const NtTrendTrace *b = &g_array_index(those, NtTrendTrace, i);
        if (a->signal != b->signal || a->style != b->style || a->pinned != b->pinned ||
            a->is_companion != b->is_companion)
            return FALSE;
    }
    return TRUE;
}

static void publish(NtTrendModel *self)
{
    drop_entries_without_reason(self);
    g_autoptr(GArray) traces = list_traces(self);
    if (are_same_traces(traces, self->traces))
        return;

    g_autoptr(GArray) old = self->traces;
    self->traces = g_steal_pointer(&traces);
    for (guint i = 0; i < old->len; i++)
        g_signal_handlers_disconnect_by_data(g_array_index(old, NtTrendTrace, i).signal, self);
    for (guint i = 0; i < self->traces->len; i++)
        g_signal_connect_object(g_array_index(self->traces, NtTrendTrace, i).signal, "notify",
                                G_CALLBACK(on_description_changed), self, G_CONNECT_SWAPPED);
    on_description_changed(self);
    g_signal_emit(self, model_signals[SIGNAL_SELECTION_CHANGED], 0);
}

static void nt_trend_model_finalize(GObject *object)
{
    NtTrendModel *self = NT_TREND_MODEL(object);
    g_clear_object(&self->source.signals);
    g_ptr_array_unref(self->entries);
    g_ptr_array_unref(self->dismissed);
    g_array_unref(self->traces);
    G_OBJECT_CLASS(nt_trend_model_parent_class)->finalize(object);
}

static void nt_trend_model_class_init(NtTrendModelClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_trend_model_finalize;
    model_signals[SIGNAL_CHANGED] = g_signal_new("changed", NT_TYPE_TREND_MODEL, G_SIGNAL_RUN_LAST,
                                                 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    model_signals[SIGNAL_SELECTION_CHANGED] =
        g_signal_new("selection-changed", NT_TYPE_TREND_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                     NULL, G_TYPE_NONE, 0);
    g_signal_new("customize", NT_TYPE_TREND_MODEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                 G_TYPE_NONE, 1, NT_TYPE_SIGNAL);
}

static void nt_trend_model_init(NtTrendModel *self)
{
    self->entries = g_ptr_array_new_with_free_func(free_entry);
    self->dismissed = g_ptr_array_new_with_free_func(g_object_unref);
    self->traces = list_traces(self);
}

NtTrendModel *nt_trend_model_new(void)
{
    return g_object_new(NT_TYPE_TREND_MODEL, NULL);
}

void nt_trend_model_set_source(NtTrendModel *self, const NtTrendSource *source)
{
    GListModel *signals = source != NULL ? source->signals : NULL;
    g_set_object(&self->source.signals, signals);
    self->source = source != NULL ? *source : (NtTrendSource){0};
    self->has_origin = FALSE;
    g_ptr_array_set_size(self->entries, 0);
    g_ptr_array_set_size(self->dismissed, 0);
    publish(self);
}

const NtTrendSource *nt_trend_model_get_source(NtTrendModel *self)
{
    return &self->source;
}

char *nt_trend_model_describe_node(NtTrendModel *self, guint8 node_id)
{
    const NtTrendSource *source = &self->source;
    g_autofree char *name =
        source->dup_node_name != NULL ? source->dup_node_name(node_id, source->user_data) : NULL;
    if (name == NULL || *name == '\0')
        return g_strdup_printf(_("Node %u"), node_id);
    return g_strdup_printf(_("Node %u (%s)"), node_id, name);
}

static gboolean is_among(NtSignal *signal, NtSignal *const *signals, guint n_signals)
{
    for (guint i = 0; i < n_signals; i++) {
        if (signals[i] == signal)
            return TRUE;
    }
    return FALSE;
}

void nt_trend_model_show_signals(NtTrendModel *self, NtSignal *const *signals, guint n_signals)
{
    for (guint i = self->dismissed->len; i-- > 0;) {
        if (!is_among(g_ptr_array_index(self->dismissed, i), signals, n_signals))
            g_ptr_array_remove_index_fast(self->dismissed, i);
    }

    /* Those that leave give up their styles first; those that stay keep theirs. */
    n_signals = MIN(n_signals, NT_TREND_MAX_AUTOMATIC);
    for (guint i = 0; i < self->entries->len; i++) {
        Entry *entry = g_ptr_array_index(self->entries, i);
        entry->automatic = is_among(entry->signal, signals, n_signals);
    }
    drop_entries_without_reason(self);

    for (guint i = 0; i < n_signals; i++) {
        if (g_ptr_array_find(self->dismissed, signals[i], NULL))
            continue;
        Entry *entry = ensure_entry(self, signals[i]);
        guint position;
        if (!g_ptr_array_find(self->entries, entry, &position))
            continue;
        entry->automatic = TRUE;
        g_ptr_array_add(self->entries, g_ptr_array_steal_index(self->entries, position));
    }
    publish(self);
}

gboolean nt_trend_model_add_signal(NtTrendModel *self, NtSignal *signal)
{
    Entry *entry = ensure_entry(self, signal);
    if (entry == NULL)
        return FALSE;
    entry->pinned = TRUE;
    g_ptr_array_remove_fast(self->dismissed, signal);
    publish(self);
    return TRUE;
}

void nt_trend_model_unpin_signal(NtTrendModel *self, NtSignal *signal)
{
    Entry *entry = find_entry(self, signal);
    if (entry == NULL)
        return;
    entry->pinned = FALSE;
    entry->automatic = TRUE;
    publish(self);
}

void nt_trend_model_remove_signal(NtTrendModel *self, NtSignal *signal)
{
    for (guint i = self->entries->len; i-- > 0;) {
        Entry *entry = g_ptr_array_index(self->entries, i);
        if (entry->companion == signal)
            g_clear_object(&entry->companion);
        if (entry->signal != signal)
            continue;
        if (!g_ptr_array_find(self->dismissed, signal, NULL))
            g_ptr_array_add(self->dismissed, g_object_ref(signal));
        g_ptr_array_remove_index(self->entries, i);
    }
    publish(self);
}

gboolean nt_trend_model_has_signal(NtTrendModel *self, NtSignal *signal)
{
    for (guint i = 0; i < self->traces->len; i++) {
        if (g_array_index(self->traces, NtTrendTrace, i).signal == signal)
            return TRUE;
    }
    return FALSE;
}

void nt_trend_model_set_companion(NtTrendModel *self, NtSignal *signal, NtSignal *companion)
{
    Entry *entry = companion != NULL ? ensure_entry(self, signal) : find_entry(self, signal);
    if (entry != NULL && g_set_object(&entry->companion, companion))
        publish(self);
}

const NtTrendTrace *nt_trend_model_get_traces(NtTrendModel *self, guint *n_traces)
{
    *n_traces = self->traces->len;
    return (const NtTrendTrace *)self->traces->data;
}

gboolean nt_trend_model_is_thinned_after(NtTrendModel *self, gint64 time_us)
{
    for (guint i = 0; i < self->traces->len; i++) {
        NtSignal *signal = g_array_index(self->traces, NtTrendTrace, i).signal;
        gint64 until_us;
        if (nt_history_get_thinned_until(nt_signal_get_history(signal), &until_us) &&
            until_us > time_us)
            return TRUE;
    }
    return FALSE;
}

void nt_trend_model_set_origin(NtTrendModel *self, gint64 time_us)
{
    self->has_origin = TRUE;
    self->origin_us = time_us;
    g_signal_emit(self, model_signals[SIGNAL_CHANGED], 0);
}

static gint64 find_oldest_time(GListModel *signals, gint64 oldest_us)
{
    for (guint i = 0; signals != NULL && i < g_list_model_get_n_items(signals); i++) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(signals, i);
        NtSample first;
        if (nt_history_get_first(nt_signal_get_history(signal), &first))
            oldest_us = MIN(oldest_us, first.time_us);
    }
    return oldest_us;
}

gboolean nt_trend_model_get_extent(NtTrendModel *self, NtTrendExtent *extent)
{
    gint64 oldest_us = G_MAXINT64;
    gint64 now_us = G_MININT64;
    for (guint i = 0; i < self->traces->len; i++) {
        NtSignal *signal = g_array_index(self->traces, NtTrendTrace, i).signal;
        NtSample sample;
        if (nt_history_get_first(nt_signal_get_history(signal), &sample))
            oldest_us = MIN(oldest_us, sample.time_us);
        if (nt_history_get_last(nt_signal_get_history(signal), &sample))
            now_us = MAX(now_us, sample.time_us);
    }
    gboolean has_samples = oldest_us <= now_us;
    if (self->source.get_now_us != NULL) {
        gint64 clock_us = self->source.get_now_us(self->source.user_data);
        now_us = MAX(now_us, clock_us);
    } else if (!has_samples) {
        now_us = self->has_origin ? self->origin_us : 0;
    }

    if (has_samples && !self->has_origin) {
        self->has_origin = TRUE;
        self->origin_us = find_oldest_time(self->source.signals, oldest_us);
    }
    extent->origin_us = self->has_origin ? self->origin_us : now_us;
    extent->start_us = MIN(extent->origin_us, oldest_us);
    extent->now_us = MAX(now_us, extent->start_us);
    extent->has_playhead = self->source.get_playhead_us != NULL;
    extent->playhead_us =
        extent->has_playhead ? self->source.get_playhead_us(self->source.user_data) : G_MAXINT64;
    return has_samples;
}
