/* A signal's course across the plot, reduced to at most one knot for each column of pixels. */
#pragma once

#include "app/plot/axis.h"
#include "core/signal/signal.h"

/* Columns lie on a grid of absolute time, so that a scrolling curve keeps its shape. */
typedef struct {
    gint64 from_us;
    gint64 column_us;
    guint n_columns;
} NtTrendColumns;

/* The curve comes in at x0, covers low to high, and leaves at x1. Positions are in columns, and
 * values in engineering units. */
typedef struct {
    double x0;
    double x1;
    double entry;
    double low;
    double high;
    double exit;
    gboolean joined;  /* to the knot before: there is no gap between */
    gboolean sampled; /* rather than a corner of a step, or where the curve meets an edge */
} NtTrendKnot;

/* Whether it goes straight from one of its extremes to the other. */
static inline gboolean nt_trend_knot_is_monotonic(const NtTrendKnot *knot)
{
    return fabs(knot->exit - knot->entry) == knot->high - knot->low;
}

typedef struct {
    NtTrendKnot *knots;
    guint n_knots;
    double low; /* of all knots; low > high without any */
    double high;
    double breadth;       /* the sum of the knots' heights */
    NtSummary *summaries; /* scratch space */
    guint capacity;       /* in columns */
} NtTrendCurve;

/* The value as it is plotted: in engineering units, or 0 and 1 for a digital signal. */
double nt_trend_plotted_value(NtSignal *signal, double raw);

/* Starts from a zeroed curve, or reuses an earlier one's memory. Steps are held up to now_us. */
void nt_trend_curve_update(NtTrendCurve *curve, NtSignal *signal, const NtTrendColumns *columns,
                           gint64 now_us);
void nt_trend_curve_clear(NtTrendCurve *curve);
