#include "app/trend/trend-lane.h"

#include "app/trend/trend-stroke.h"
#include "app/trend/trend-style.h"

#define ON_ALPHA 0.18
#define SYMBOL_SPACING 240
#define SYMBOL_PITCH 11

/* A trace up to this many pixels broad counts as a line. */
#define THIN_BREADTH 6
#define BREADTH_STEP 1.15

/* Samples of a paused view get a dot each if they are this far apart. */
#define MIN_DOT_SPACING 12

typedef struct {
    cairo_t *cr;
    const NtTrendLayout *layout;
    const NtTrendScene *scene;
    const NtTrendLane *lane;
    guint traces[NT_TREND_MAX_TRACES];
    guint n_traces;
} Painter;

static double get_x(const Painter *painter, double column)
{
    return painter->layout->left + column / painter->scene->scale;
}

static double get_y(const Painter *painter, guint trace, double value)
{
    return nt_axis_to_pixel(&nt_trend_layout_get_scale(painter->layout, trace)->axis, value);
}

static void set_trace_color(const Painter *painter, guint trace, double alpha)
{
    const GdkRGBA *color =
        nt_trend_trace_get_color(&painter->layout->traces[trace], painter->scene->theme);
    cairo_set_source_rgba(painter->cr, color->red, color->green, color->blue, alpha);
}

static void shade_where_on(const Painter *painter, guint trace)
{
    const NtTrendCurve *curve = &painter->layout->curves[trace];
    const NtTrendKnot *knots = curve->knots;
    double top = round(get_y(painter, trace, 1));
    double bottom = round(get_y(painter, trace, 0));
    for (guint i = 0; i < curve->n_knots; i++) {
        if (knots[i].exit == 0)
            continue;
        double start = round(get_x(painter, knots[i].x1));
        while (i + 1 < curve->n_knots && knots[i + 1].joined && knots[i].exit != 0)
            i++;
        cairo_rectangle(painter->cr, start, top, round(get_x(painter, knots[i].x1)) - start,
                        bottom - top);
    }
    set_trace_color(painter, trace, ON_ALPHA);
    cairo_fill(painter->cr);
}

/* Dense data is drawn as a band. Bands of about the same breadth get the same rank, so that they
 * do not change places from frame to frame. */
static int rank_breadth(const Painter *painter, guint trace)
{
    const NtAxis *axis = &nt_trend_layout_get_scale(painter->layout, trace)->axis;
    double mean = painter->layout->curves[trace].breadth / painter->layout->columns.n_columns;
    double pixels = mean / (axis->max - axis->min) * (axis->start - axis->end);
    return pixels > THIN_BREADTH ? 1 + (int)(log(pixels / THIN_BREADTH) / log(BREADTH_STEP)) : 0;
}

static int compare_breadths(gconstpointer a, gconstpointer b, gpointer painter)
{
    return rank_breadth(painter, *(const guint *)a) - rank_breadth(painter, *(const guint *)b);
}

/* Into the layer, or without one as a path. */
static void stroke_trace(const Painter *painter, guint trace, NtTrendLayer *layer)
{
    const NtTrendLayout *layout = painter->layout;
    const NtTrendScene *scene = painter->scene;
    NtAxis y = nt_trend_layout_get_scale(layout, trace)->axis;
    y.start = (y.start - painter->lane->top) * scene->scale;
    y.end = (y.end - painter->lane->top) * scene->scale;
    NtTrendPen pen = {
        .color = nt_trend_trace_get_color(&layout->traces[trace], scene->theme),
        .width = scene->theme->line_width * scene->scale,
        .dashed = layout->traces[trace].is_companion,
        .first_column = layout->columns.from_us / layout->columns.column_us,
    };
    if (layer != NULL)
        nt_trend_layer_stroke(layer, &layout->curves[trace], &y, &pen);
    else
        nt_trend_stroke_path(painter->cr, &layout->curves[trace], &y, &pen);
}

/* Works in device pixels from the lane's top left corner. Broad bands go behind narrow ones. */
static void stroke_traces(Painter *painter)
{
    const NtTrendLane *lane = painter->lane;
    int scale = painter->scene->scale;
    guint count = painter->n_traces;
    g_autofree guint *front_first = g_memdup2(painter->traces, count * sizeof(guint));
    g_qsort_with_data(front_first, (int)count, sizeof(guint), compare_breadths, painter);

    cairo_save(painter->cr);
    cairo_translate(painter->cr, painter->layout->left, lane->top);
    cairo_scale(painter->cr, 1.0 / scale, 1.0 / scale);
    if (painter->scene->as_paths) {
        for (guint i = count; i-- > 0;)
            stroke_trace(painter, front_first[i], NULL);
    } else {
        g_autoptr(NtTrendLayer) layer = nt_trend_layer_new((int)painter->layout->columns.n_columns,
                                                           (int)(lane->bottom - lane->top) * scale);
        for (guint i = 0; i < count; i++)
            stroke_trace(painter, front_first[i], layer);
        nt_trend_layer_paint(layer, painter->cr);
    }
    cairo_restore(painter->cr);
}

static void draw_dots(const Painter *painter, guint trace)
{
    const NtTrendCurve *curve = &painter->layout->curves[trace];
    if (curve->n_knots < 2 || curve->knots[curve->n_knots - 1].x1 - curve->knots[0].x0 <
                                  (curve->n_knots - 1) * MIN_DOT_SPACING * painter->scene->scale)
        return;

    set_trace_color(painter, trace, 1);
    for (guint i = 0; i < curve->n_knots; i++) {
        const NtTrendKnot *knot = &curve->knots[i];
        if (!knot->sampled)
            continue;
        cairo_arc(painter->cr, get_x(painter, knot->x1), get_y(painter, trace, knot->exit),
                  painter->scene->theme->line_width + 0.7, 0, 2 * G_PI);
        cairo_fill(painter->cr);
    }
}

static void draw_symbol_at(const Painter *painter, guint trace, double column, double value)
{
    nt_trend_trace_draw_symbol(&painter->layout->traces[trace], painter->cr, painter->scene->theme,
                               get_x(painter, column), get_y(painter, trace, value));
}

/* Symbols travel with the curve, and those of a lane's traces take turns. */
static void draw_symbols_along(const Painter *painter, guint turn)
{
    guint trace = painter->traces[turn];
    const NtTrendColumns *columns = &painter->layout->columns;
    const NtTrendCurve *curve = &painter->layout->curves[trace];
    gint64 period = (gint64)MAX(SYMBOL_SPACING, 40 * painter->n_traces) * painter->scene->scale;
    gint64 phase = period * turn / painter->n_traces - columns->from_us / columns->column_us;
    gint64 column = (phase % period + period) % period;
    for (guint i = 1; i < curve->n_knots; i++) {
        const NtTrendKnot *from = &curve->knots[i - 1];
        const NtTrendKnot *to = &curve->knots[i];
        for (; (double)column < to->x0; column += period) {
            if (!to->joined || (double)column < from->x0)
                continue;
            double share = fmax(((double)column - from->x1) / (to->x0 - from->x1), 0);
            draw_symbol_at(painter, trace, (double)column,
                           from->exit + (to->entry - from->exit) * fmin(share, 1));
        }
    }
}

static void draw_symbols(const Painter *painter, guint turn)
{
    guint trace = painter->traces[turn];
    const NtTrendCurve *curve = &painter->layout->curves[trace];
    if (painter->scene->view.paused && !painter->lane->digital)
        draw_dots(painter, trace);
    /* Cursors bring symbols of their own. */
    if (painter->lane->n_signals > 1 && !painter->layout->traces[trace].is_companion &&
        !painter->scene->view.cursors)
        draw_symbols_along(painter, turn);
    if (curve->n_knots > 0) {
        const NtTrendKnot *head = &curve->knots[curve->n_knots - 1];
        draw_symbol_at(painter, trace, head->x1, head->exit);
    }
}

static void draw_captions(const Painter *painter, NtPlotText *text)
{
    const NtPlotTheme *theme = painter->scene->theme;
    for (guint i = 0; i < painter->n_traces; i++) {
        const NtTrendTrace *trace = &painter->layout->traces[painter->traces[i]];
        const NtTrendCaption *caption = &painter->layout->captions[painter->traces[i]];
        if (caption->width == 0)
            continue;
        nt_trend_trace_draw_symbol(trace, painter->cr, theme,
                                   caption->x - NT_TREND_CAPTION_INDENT / 2.0, caption->y);
        gdk_cairo_set_source_rgba(painter->cr, &theme->text);
        nt_plot_text_draw_within(text, painter->cr, trace->name, caption->x, caption->y, 0.5,
                                 caption->width);
    }
}

/* A lane too low for captions shows in the margin whose it is, as far as there is room. */
static void draw_margin_symbols(const Painter *painter)
{
    const NtTrendLane *lane = painter->lane;
    guint count = MIN(lane->n_signals, (guint)((lane->bottom - lane->top) / SYMBOL_PITCH));
    double y = round((lane->top + lane->bottom - SYMBOL_PITCH * (count - 1.0)) / 2);
    for (guint i = 0; count > 0; i++) {
        const NtTrendTrace *trace = &painter->layout->traces[painter->traces[i]];
        if (trace->is_companion)
            continue;
        nt_trend_trace_draw_symbol(trace, painter->cr, painter->scene->theme,
                                   NT_TREND_CAPTION_INDENT * 0.7, y);
        y += SYMBOL_PITCH;
        count--;
    }
}

void nt_trend_draw_lane(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                        const NtTrendScene *scene, guint lane)
{
    Painter painter = {.cr = cr, .layout = layout, .scene = scene, .lane = &layout->lanes[lane]};
    for (guint i = 0; i < layout->n_traces; i++) {
        if (nt_trend_layout_get_scale(layout, i)->lane == lane)
            painter.traces[painter.n_traces++] = i;
    }

    if (painter.lane->digital)
        shade_where_on(&painter, painter.traces[0]);
    if (layout->captions[painter.traces[0]].width > 0)
        draw_captions(&painter, text);
    else
        draw_margin_symbols(&painter);
    stroke_traces(&painter);
    for (guint i = 0; i < painter.n_traces; i++)
        draw_symbols(&painter, i);
}
