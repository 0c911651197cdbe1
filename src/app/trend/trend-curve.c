#include "app/trend/trend-curve.h"

/* Keeps the difference of any two values finite. */
#define MAX_VALUE 1e300

typedef struct {
    NtTrendCurve *curve;
    NtQuantity quantity;
    NtSignalShape shape;
    gint64 from_us;
    double columns_per_us;
    gboolean drawing; /* the last knot is not followed by a gap */
} Builder;

static inline double convert(const NtQuantity *quantity, NtSignalShape shape, double raw)
{
    if (shape == NT_SIGNAL_SHAPE_DIGITAL)
        return raw != 0;
    double value = nt_quantity_from_raw(quantity, raw);
    return CLAMP(value, -MAX_VALUE, MAX_VALUE);
}

double nt_trend_plotted_value(NtSignal *signal, double raw)
{
    return convert(nt_signal_get_quantity(signal), nt_signal_get_shape(signal), raw);
}

static inline double get_value(const Builder *builder, double raw)
{
    return convert(&builder->quantity, builder->shape, raw);
}

static inline double get_x(const Builder *builder, gint64 time_us)
{
    return (double)(time_us - builder->from_us) * builder->columns_per_us;
}

static inline double get_level(const Builder *builder)
{
    return builder->curve->knots[builder->curve->n_knots - 1].exit;
}

static inline void add_knot(Builder *builder, NtTrendKnot knot)
{
    NtTrendCurve *curve = builder->curve;
    knot.joined = builder->drawing;
    curve->knots[curve->n_knots++] = knot;
    curve->low = MIN(curve->low, knot.low);
    curve->high = MAX(curve->high, knot.high);
    curve->breadth += knot.high - knot.low;
    builder->drawing = TRUE;
}

static void add_point(Builder *builder, gint64 time_us, double value)
{
    double x = get_x(builder, time_us);
    add_knot(builder, (NtTrendKnot){x, x, value, value, value, value, .sampled = FALSE});
}

static void add_column(Builder *builder, const NtSummary *summary)
{
    gboolean holding = builder->drawing && builder->shape != NT_SIGNAL_SHAPE_LINE;
    if (summary->min > summary->max) {
        if (holding)
            add_point(builder, summary->first_us, get_level(builder));
        builder->drawing = FALSE;
        return;
    }

    double a = get_value(builder, summary->min);
    double b = get_value(builder, summary->max);
    NtTrendKnot knot = {
        .x0 = get_x(builder, summary->first_us),
        .x1 = get_x(builder, summary->last_us),
        .low = MIN(a, b),
        .high = MAX(a, b),
        .sampled = TRUE,
    };
    /* A summary lacks its first value; the nearest to the level before is a good guess. */
    double level = builder->drawing ? get_level(builder) : knot.low;
    if (holding) {
        knot.low = MIN(knot.low, level);
        knot.high = MAX(knot.high, level);
    }
    knot.entry = CLAMP(level, knot.low, knot.high);
    knot.exit = isnan(summary->last) ? knot.entry : get_value(builder, summary->last);
    /* A step is upright, however many samples its column has. */
    if (holding && nt_trend_knot_is_monotonic(&knot))
        knot.x0 = knot.x1 = (knot.x0 + knot.x1) / 2;
    add_knot(builder, knot);
    builder->drawing = !isnan(summary->last);
}

/* Adds the point where the curve crosses an edge of the view, if it does. */
static void add_edge(Builder *builder, const NtHistory *history, gint64 edge_us, gint64 now_us)
{
    NtHistoryIter iter;
    NtSample before;
    NtSample after;
    nt_history_iter_init(&iter, history, edge_us);
    NtHistoryIter backward = iter;
    if (!nt_history_iter_previous(&backward, &before) || nt_sample_is_gap(&before))
        return;

    double value = get_value(builder, before.value);
    if (builder->shape != NT_SIGNAL_SHAPE_LINE) {
        add_point(builder, MIN(edge_us, now_us), value);
    } else if (nt_history_iter_next(&iter, &after) && !nt_sample_is_gap(&after)) {
        double share =
            (double)(edge_us - before.time_us) / (double)(after.time_us - before.time_us);
        add_point(builder, edge_us, value + (get_value(builder, after.value) - value) * share);
    }
}

void nt_trend_curve_update(NtTrendCurve *curve, NtSignal *signal, const NtTrendColumns *columns,
                           gint64 now_us)
{
    if (curve->capacity < columns->n_columns) {
        curve->capacity = columns->n_columns;
        curve->summaries = g_renew(NtSummary, curve->summaries, curve->capacity);
        curve->knots = g_renew(NtTrendKnot, curve->knots, curve->capacity + 2);
    }
    curve->n_knots = 0;
    curve->breadth = 0;
    curve->low = INFINITY;
    curve->high = -INFINITY;

    NtHistory *history = nt_signal_get_history(signal);
    nt_history_reduce(history, columns->from_us, columns->column_us, columns->n_columns,
                      curve->summaries);
    Builder builder = {
        .curve = curve,
        .quantity = *nt_signal_get_quantity(signal),
        .shape = nt_signal_get_shape(signal),
        .from_us = columns->from_us,
        .columns_per_us = 1.0 / (double)columns->column_us,
    };
    add_edge(&builder, history, columns->from_us, G_MAXINT64);
    for (guint i = 0; i < columns->n_columns; i++) {
        if (!nt_summary_is_empty(&curve->summaries[i]))
            add_column(&builder, &curve->summaries[i]);
    }
    add_edge(&builder, history, columns->from_us + columns->column_us * columns->n_columns,
             MAX(now_us, columns->from_us));
}

void nt_trend_curve_clear(NtTrendCurve *curve)
{
    g_clear_pointer(&curve->knots, g_free);
    g_clear_pointer(&curve->summaries, g_free);
    *curve = (NtTrendCurve){0};
}
