/* Which signals the trend plots and why, and the source that they come from.
 *
 * Emits "changed" when the traces or their descriptions change, never for a sample, and
 * "selection-changed" when a signal is added, removed, pinned or unpinned.
 * "customize" (NtSignal *signal) passes on the user's wish to name and scale one.
 */
#pragma once

#include "app/trend/trend-source.h"
#include "core/signal/signal.h"

/* A companion comes right after its signal, and has its style. */
typedef struct {
    NtSignal *signal;
    guint style; /* tells it from the other traces */
    gboolean is_companion;
    gboolean pinned;
    char *name; /* the label, led by the node ID if traces of several nodes are plotted */
} NtTrendTrace;

#define NT_TYPE_TREND_MODEL (nt_trend_model_get_type())
G_DECLARE_FINAL_TYPE(NtTrendModel, nt_trend_model, NT, TREND_MODEL, GObject)

NtTrendModel *nt_trend_model_new(void);

/* Also takes every trace away. */
void nt_trend_model_set_source(NtTrendModel *self, const NtTrendSource *source);
const NtTrendSource *nt_trend_model_get_source(NtTrendModel *self);
/* "Node 127 (AX031701)" */
char *nt_trend_model_describe_node(NtTrendModel *self, guint8 node_id);

/* As the panel's functions of the same names. */
void nt_trend_model_show_signals(NtTrendModel *self, NtSignal *const *signals, guint n_signals);
gboolean nt_trend_model_add_signal(NtTrendModel *self, NtSignal *signal);
void nt_trend_model_remove_signal(NtTrendModel *self, NtSignal *signal);
gboolean nt_trend_model_has_signal(NtTrendModel *self, NtSignal *signal);
void nt_trend_model_set_companion(NtTrendModel *self, NtSignal *signal, NtSignal *companion);
/* The signal stays until other signals are shown. */
void nt_trend_model_unpin_signal(NtTrendModel *self, NtSignal *signal);

/* Valid until the next "changed". */
const NtTrendTrace *nt_trend_model_get_traces(NtTrendModel *self, guint *n_traces);
/* Whether any trace has lost samples to thinning after a time. */
gboolean nt_trend_model_is_thinned_after(NtTrendModel *self, gint64 time_us);

/* The times that there is something to see between. */
typedef struct {
    gint64 origin_us; /* is called zero */
    gint64 start_us;  /* the origin, or an earlier sample */
    gint64 now_us;    /* the present, or a later sample */
    gboolean has_playhead;
    gint64 playhead_us;
} NtTrendExtent;

void nt_trend_model_set_origin(NtTrendModel *self, gint64 time_us);
/* Returns whether any trace has a sample. The extent is set in either case. */
gboolean nt_trend_model_get_extent(NtTrendModel *self, NtTrendExtent *extent);
