#include "app/trend/trend-stroke.h"

/* Each column is cut into this many strips, whose ink is averaged. */
#define STRIPS 2
/* The most strips that a pen reaches to either side. */
#define MAX_REACH 8
/* Heights are counted in this many parts of a pixel. */
#define SUBROWS 128
#define FULL_INK (STRIPS * SUBROWS)

/* In line widths. */
#define DASH_ON 4
#define DASH_PERIOD 7

/* The heights that the curve's centre line covers in one strip; top > bottom for none. */
typedef struct {
    int top;
    int bottom;
} Run;

#define NO_RUN ((Run){G_MAXINT / 2, G_MININT / 2})

typedef struct {
    Run *runs; /* with MAX_REACH more before and after */
    int n_strips;
    double min;   /* the value at the height `start` */
    double start; /* in subrows, as is the slope */
    double slope;
} Outline;

/* From the first row up to, but without, the end. */
typedef struct {
    int first;
    int end;
} Rows;

struct NtTrendLayer {
    cairo_surface_t *image;
    Rows *opaque; /* for each column, the longest stretch known to be so */
};

typedef struct {
    guint32 *pixels;
    Rows *opaque;
    int stride; /* in pixels */
    int height;
    guint32 color;
    int reach;
    int lift[MAX_REACH + 1]; /* half the round pen's height, by distance from its centre */
    int *changes;            /* of ink from one row to the next; all zero between columns */
    int dash_on;
    int dash_period;
    int steep; /* ink taller than this in a column is more upright than level */
} Canvas;

static inline double get_height(const Outline *outline, double value)
{
    return outline->start + (value - outline->min) * outline->slope;
}

static inline int get_strip(const Outline *outline, double x)
{
    return MIN((int)(x * STRIPS), outline->n_strips - 1);
}

static inline void cover(Run *run, double a, double b)
{
    int top = (int)MIN(a, b);
    int bottom = (int)MAX(a, b);
    run->top = MIN(run->top, top);
    run->bottom = MAX(run->bottom, bottom);
}

static inline void trace_line(Outline *outline, double x0, double y0, double x1, double y1)
{
    int strip = get_strip(outline, x0);
    int last = get_strip(outline, x1);
    double y = y0;
    if (strip < last) {
        double slope = (y1 - y0) / ((x1 - x0) * STRIPS);
        for (; strip < last; strip++) {
            double next = y0 + slope * (strip + 1 - x0 * STRIPS);
            cover(&outline->runs[strip], y, next);
            y = next;
        }
    }
    cover(&outline->runs[last], y, y1);
}

static void trace_curve(Outline *outline, const NtTrendCurve *curve)
{
    double x = 0;
    double y = 0;
    for (guint i = 0; i < curve->n_knots; i++) {
        const NtTrendKnot *knot = &curve->knots[i];
        double entry = get_height(outline, knot->entry);
        if (knot->joined)
            trace_line(outline, x, y, knot->x0, entry);
        x = knot->x1;
        y = get_height(outline, knot->exit);
        if (nt_trend_knot_is_monotonic(knot)) {
            trace_line(outline, knot->x0, entry, x, y);
            continue;
        }
        for (int strip = get_strip(outline, knot->x0); strip <= get_strip(outline, x); strip++)
            cover(&outline->runs[strip], get_height(outline, knot->low),
                  get_height(outline, knot->high));
    }
}

/* Widens the centre line to the pen. */
static inline Run get_ink(const Canvas *canvas, const Run *run)
{
    Run ink = {run->top - canvas->lift[0], run->bottom + canvas->lift[0]};
    for (int i = 1; i <= canvas->reach; i++) {
        int top = MIN(run[-i].top, run[i].top) - canvas->lift[i];
        int bottom = MAX(run[-i].bottom, run[i].bottom) + canvas->lift[i];
        ink.top = MIN(ink.top, top);
        ink.bottom = MAX(ink.bottom, bottom);
    }
    return (Run){MAX(ink.top, 0), MIN(ink.bottom, canvas->height * SUBROWS - 1)};
}

/* Puts ink behind a premultiplied pixel, two channels in each multiplication. */
static inline guint32 blend(guint32 front, guint32 color, guint32 ink)
{
    guint32 share = ink * (256 - (front >> 24)) >> 8;
    guint32 even = (color & 0xFF00FF) * share;
    guint32 odd = (color >> 8 & 0xFF00FF) * share;
    return front + ((even >> 8 & 0xFF00FF) | (odd & 0xFF00FF00));
}

G_STATIC_ASSERT(FULL_INK == 256);

static inline void note_change(int *changes, guint height, int sign)
{
    int part = (int)(height % SUBROWS);
    changes[height / SUBROWS] += sign * (SUBROWS - part);
    changes[height / SUBROWS + 1] += sign * part;
}

/* Returns the ink of the last row. */
static inline int blend_rows(const Canvas *canvas, guint32 *column, int row, int end, int ink)
{
    int *changes = canvas->changes;
    guint32 color = canvas->color;
    gsize stride = canvas->stride;
    for (guint32 *pixel = column + row * stride; row < end; row++, pixel += stride) {
        ink += changes[row];
        changes[row] = 0;
        *pixel = blend(*pixel, color, ink);
    }
    return ink;
}

static inline void fill_rows(const Canvas *canvas, guint32 *column, int row, int end)
{
    guint32 color = canvas->color;
    gsize stride = canvas->stride;
    for (guint32 *pixel = column + row * stride; row < end; row++, pixel += stride)
        *pixel = *pixel == 0 ? color : blend(*pixel, color, FULL_INK);
}

static inline void fill_behind(const Canvas *canvas, int x, Rows rows)
{
    Rows *opaque = &canvas->opaque[x];
    fill_rows(canvas, canvas->pixels + x, rows.first, MIN(rows.end, opaque->first));
    fill_rows(canvas, canvas->pixels + x, MAX(rows.first, opaque->end), rows.end);
    if (rows.first <= opaque->end && rows.end >= opaque->first)
        *opaque = (Rows){MIN(rows.first, opaque->first), MAX(rows.end, opaque->end)};
    else if (rows.end - rows.first > opaque->end - opaque->first)
        *opaque = rows;
}

/* Where the curve is steep, dashes run down the column, so that no edge or spike falls between. */
static void blend_dashes(const Canvas *canvas, guint32 *column, Run run, gint64 position)
{
    gboolean steep = run.bottom - run.top > canvas->steep;
    int phase = (int)((guint64)position % canvas->dash_period);
    int ink = 0;
    for (int row = run.top / SUBROWS; row <= run.bottom / SUBROWS; row++) {
        ink += canvas->changes[row];
        canvas->changes[row] = 0;
        guint32 *pixel = column + (gsize)row * canvas->stride;
        if ((steep ? row % canvas->dash_period : phase) < canvas->dash_on)
            *pixel = blend(*pixel, canvas->color, ink);
    }
}

static inline void paint_column(const Canvas *canvas, const Run *runs, int x, const NtTrendPen *pen)
{
    Run any = NO_RUN;
    Run all = {0, G_MAXINT};
    for (int i = 0; i < STRIPS; i++) {
        Run ink = get_ink(canvas, &runs[x * STRIPS + i]);
        all = (Run){MAX(all.top, ink.top), MIN(all.bottom, ink.bottom)};
        if (ink.top >= ink.bottom)
            continue;
        any = (Run){MIN(any.top, ink.top), MAX(any.bottom, ink.bottom)};
        note_change(canvas->changes, ink.top, 1);
        note_change(canvas->changes, ink.bottom, -1);
    }
    if (any.top > any.bottom)
        return;

    guint32 *column = canvas->pixels + x;
    int first = any.top / SUBROWS;
    int end = any.bottom / SUBROWS + 1;
    int solid_first = all.top / SUBROWS + 2;
    int solid_end = all.bottom / SUBROWS;
    if (pen->dashed) {
        blend_dashes(canvas, column, any, pen->first_column + x);
    } else if (solid_first < solid_end) {
        blend_rows(canvas, column, first, solid_first, 0);
        fill_behind(canvas, x, (Rows){solid_first, solid_end});
        blend_rows(canvas, column, solid_end, end, FULL_INK);
    } else {
        blend_rows(canvas, column, first, end, 0);
    }
    canvas->changes[end] = 0;
}

static void take_pen(Canvas *canvas, const NtTrendPen *pen)
{
    const GdkRGBA *color = pen->color;
    canvas->color = 0xFF000000 | (guint32)lroundf(color->red * 255) << 16 |
                    (guint32)lroundf(color->green * 255) << 8 | (guint32)lroundf(color->blue * 255);
    canvas->reach = CLAMP((int)((pen->width * STRIPS - 1) / 2), 1, MAX_REACH);
    for (int i = 0; i <= canvas->reach; i++) {
        double share = i == 0 ? 0 : (i + 0.4) / (canvas->reach + 0.5);
        canvas->lift[i] = (int)(pen->width / 2 * sqrt(1 - share * share) * SUBROWS);
    }
    canvas->dash_on = (int)(DASH_ON * pen->width);
    canvas->dash_period = (int)(DASH_PERIOD * pen->width);
    canvas->steep = (int)((pen->width + 1.5) * SUBROWS);
}

NtTrendLayer *nt_trend_layer_new(int width, int height)
{
    NtTrendLayer *layer = g_new(NtTrendLayer, 1);
    layer->image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    layer->opaque = g_new0(Rows, width);
    return layer;
}

void nt_trend_layer_free(NtTrendLayer *layer)
{
    cairo_surface_destroy(layer->image);
    g_free(layer->opaque);
    g_free(layer);
}

void nt_trend_layer_paint(NtTrendLayer *layer, cairo_t *cr)
{
    if (cairo_surface_status(layer->image) != CAIRO_STATUS_SUCCESS)
        return;
    cairo_set_source_surface(cr, layer->image, 0, 0);
    cairo_paint(cr);
}

void nt_trend_layer_stroke(NtTrendLayer *layer, const NtTrendCurve *curve, const NtAxis *y,
                           const NtTrendPen *pen)
{
    cairo_surface_t *image = layer->image;
    int width = cairo_image_surface_get_width(image);
    int height = cairo_image_surface_get_height(image);
    if (curve->n_knots == 0 || width == 0 || height == 0)
        return;

    g_autofree Run *runs = g_new(Run, width * STRIPS + 2 * MAX_REACH);
    for (int i = 0; i < width * STRIPS + 2 * MAX_REACH; i++)
        runs[i] = NO_RUN;
    Outline outline = {
        .runs = runs + MAX_REACH,
        .n_strips = width * STRIPS,
        .min = y->min,
        .start = y->start * SUBROWS,
        .slope = (y->end - y->start) / (y->max - y->min) * SUBROWS,
    };
    trace_curve(&outline, curve);

    cairo_surface_flush(image);
    g_autofree int *changes = g_new0(int, height + 1);
    Canvas canvas = {
        .pixels = (guint32 *)cairo_image_surface_get_data(image),
        .stride = cairo_image_surface_get_stride(image) / (int)sizeof(guint32),
        .opaque = layer->opaque,
        .height = height,
        .changes = changes,
    };
    take_pen(&canvas, pen);
    for (int x = 0; x < width; x++)
        paint_column(&canvas, outline.runs, x, pen);
    cairo_surface_mark_dirty(image);
}

void nt_trend_stroke_path(cairo_t *cr, const NtTrendCurve *curve, const NtAxis *y,
                          const NtTrendPen *pen)
{
    for (guint i = 0; i < curve->n_knots; i++) {
        const NtTrendKnot *knot = &curve->knots[i];
        if (!knot->joined)
            cairo_new_sub_path(cr);
        cairo_line_to(cr, knot->x0, nt_axis_to_pixel(y, knot->entry));
        if (!nt_trend_knot_is_monotonic(knot)) {
            cairo_line_to(cr, knot->x0, nt_axis_to_pixel(y, knot->low));
            cairo_line_to(cr, knot->x1, nt_axis_to_pixel(y, knot->high));
        }
        /* A line of no length shows a lone sample as a dot. */
        if (!knot->joined || knot->x1 > knot->x0 || knot->high > knot->low)
            cairo_line_to(cr, knot->x1, nt_axis_to_pixel(y, knot->exit));
    }

    /* Round caps lengthen each dash by the line's width. */
    double dashes[] = {(DASH_ON - 1) * pen->width, (DASH_PERIOD - DASH_ON + 1) * pen->width};
    cairo_save(cr);
    gdk_cairo_set_source_rgba(cr, pen->color);
    cairo_set_line_width(cr, pen->width);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_dash(cr, dashes, pen->dashed ? G_N_ELEMENTS(dashes) : 0, 0);
    cairo_stroke(cr);
    cairo_restore(cr);
}
