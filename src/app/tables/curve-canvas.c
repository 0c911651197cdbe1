#include "app/tables/curve-canvas.h"

#include <glib/gi18n.h>
#include <math.h>

#define MARGIN 10
#define RIGHT_MARGIN 26
#define X_TICK_SPACING 64
#define Y_TICK_SPACING 30
#define KEY_WIDTH 18
#define KEY_GAP 6
#define KEY_SPACING 18
/* The legend leaves this much for the title of Y, and a button beside it. */
#define TITLE_WIDTH 180

#define HANDLE_RADIUS 4.5
#define HALO_RADIUS 11
#define LIVE_RADIUS 5.5
#define WORST_RADIUS 8
#define DOT_RADIUS 2.6
/* More measured points than this are drawn as the squares that they fall into. */
#define MAX_DOTS 300
#define SQUARE_SIZE 2
#define TAG_PADDING 4
#define TAG_DISTANCE 14

#define DIAMOND 3

static const GdkRGBA *mark_color(NtCurveMark mark)
{
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    const GdkRGBA *const colors[] = {
        [NT_MARK_CURVE] = &theme->traces[0], [NT_MARK_BASELINE] = &theme->dim_text,
        [NT_MARK_LIVE] = &theme->traces[1],  [NT_MARK_MEASURED] = &theme->traces[1],
        [NT_MARK_WORST] = &theme->text,
    };

    return colors[mark];
}

static void set_color(cairo_t *cr, const GdkRGBA *color, double alpha)
{
    cairo_set_source_rgba(cr, color->red, color->green, color->blue, alpha);
}

static void add_circle(cairo_t *cr, NtPixel at, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, at.x, at.y, radius, 0, 2 * G_PI);
}

/* Geometry */

void nt_extent_include(NtExtent *self, double x, double y)
{
    *self = (NtExtent){MIN(self->x_low, x), MAX(self->x_high, x), MIN(self->y_low, y),
                       MAX(self->y_high, y)};
}

NtExtent nt_extent_of_curve(const NtCurve *curve)
{
    NtExtent extent = {INFINITY, -INFINITY, INFINITY, -INFINITY};

    for (guint i = 0; i < nt_curve_count(curve); i++) {
        NtCurvePoint point = nt_curve_get_point(curve, i);

        nt_extent_include(&extent, nt_quantity_from_raw(&curve->x_quantity, (double)point.position),
                          nt_quantity_from_raw(&curve->y_quantity, (double)point.y));
    }
    if (curve->has_range) {
        nt_extent_include(&extent,
                          nt_quantity_from_raw(&curve->x_quantity, MIN(curve->range.low, 0)),
                          extent.y_low);
        nt_extent_include(&extent, nt_quantity_from_raw(&curve->x_quantity, curve->range.high),
                          extent.y_low);
    }
    return extent;
}

void nt_curve_canvas_arrange(NtCurveCanvas *self, int width, int height)
{
    double line = nt_plot_text_get_height(self->text);
    double widest = nt_plot_text_get_width(self->text, "0000");

    self->width = width;
    self->height = height;
    self->y.end = 2 * MARGIN + line;
    self->y.start = MAX(height - 2 * line - MARGIN, self->y.end + 1);

    NtTicks ticks = nt_axis_get_ticks(&self->y, Y_TICK_SPACING);

    for (int i = 0; i < ticks.count; i++) {
        char label[NT_TICK_LABEL_SIZE];

        nt_ticks_format(&ticks, i, label);
        widest = MAX(widest, nt_plot_text_get_width(self->text, label));
    }
    self->x.start = ceil(widest) + 2 * MARGIN;
    self->x.end = MAX(width - RIGHT_MARGIN, self->x.start + 1);
}

NtPixel nt_curve_canvas_locate(const NtCurveCanvas *self, const NtCurve *curve, double position,
                               double y)
{
    return (NtPixel){nt_axis_to_pixel(&self->x, nt_quantity_from_raw(&curve->x_quantity, position)),
                     nt_axis_to_pixel(&self->y, nt_quantity_from_raw(&curve->y_quantity, y))};
}

NtPixel nt_curve_canvas_locate_point(const NtCurveCanvas *self, const NtCurve *curve, guint point)
{
    NtCurvePoint at = nt_curve_get_point(curve, point);

    return nt_curve_canvas_locate(self, curve, (double)at.position, (double)at.y);
}

/* The frame */

static char *make_title(const char *name, const NtQuantity *quantity)
{
    return *quantity->unit != '\0' ? g_strdup_printf("%s (%s)", name, quantity->unit)
                                   : g_strdup(name);
}

static void draw_titles(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve, guint number)
{
    g_autofree char *source = nt_source_name(curve->table.source);
    g_autofree char *since = g_strdup_printf(_("Time since %s came on"), source);
    g_autofree char *table = nt_source_name((NtSource){NT_SOURCE_TABLE, number});
    g_autofree char *x = make_title(nt_curve_is_timed(curve) ? since : source, &curve->x_quantity);
    g_autofree char *y = make_title(table, &curve->y_quantity);

    set_color(cr, &nt_plot_theme_get_current()->text, 1);
    nt_plot_text_draw(self->text, cr, y, MARGIN + 2, MARGIN - 2, 0, 0);
    nt_plot_text_draw(self->text, cr, x, (self->x.start + self->x.end) / 2, self->height - 5, 0.5,
                      1);
}

/* Shades what lies outside the source's scaling values. */
static void draw_range(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve)
{
    double low = nt_curve_canvas_locate(self, curve, curve->range.low, 0).x;
    double high = nt_curve_canvas_locate(self, curve, curve->range.high, 0).x;
    double height = self->y.start - self->y.end;

    low = round(CLAMP(low, self->x.start, self->x.end));
    high = round(CLAMP(high, self->x.start, self->x.end));
    set_color(cr, &nt_plot_theme_get_current()->text, 0.035);
    cairo_rectangle(cr, self->x.start, self->y.end, low - self->x.start, height);
    cairo_rectangle(cr, high, self->y.end, self->x.end - high, height);
    cairo_fill(cr);
}

void nt_curve_canvas_draw_frame(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve,
                                guint number)
{
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    NtTicks x_ticks = nt_axis_get_ticks(&self->x, X_TICK_SPACING);
    NtTicks y_ticks = nt_axis_get_ticks(&self->y, Y_TICK_SPACING);
    /* The labels keep clear of the handles of points on the axes. */
    NtAxis x_to_labels = {.start = self->x.start - 3, .end = self->x.end};
    NtAxis y_to_labels = {.start = self->y.start + 3, .end = self->y.end};

    set_color(cr, &theme->background, 1);
    cairo_paint(cr);
    nt_plot_draw_x_grid(cr, self->text, theme, &self->x, &y_to_labels, &x_ticks);
    nt_plot_draw_y_grid(cr, self->text, theme, &x_to_labels, &self->y, &y_ticks);
    if (curve->has_range)
        draw_range(self, cr, curve);
    set_color(cr, &theme->frame, 1);
    nt_plot_draw_horizontal(cr, self->x.start, self->x.end, self->y.start);
    nt_plot_draw_vertical(cr, self->x.start, self->y.start, self->y.end);
    draw_titles(self, cr, curve, number);
}

/* Curves */

static void stroke_as(cairo_t *cr, NtCurveMark mark, double alpha)
{
    static const double dots[] = {0.1, 4.5};
    double width = nt_plot_theme_get_current()->line_width;

    cairo_save(cr);
    set_color(cr, mark_color(mark), alpha);
    cairo_set_line_width(cr, mark == NT_MARK_CURVE ? width + 1 : width + 0.5);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    if (mark == NT_MARK_BASELINE)
        cairo_set_dash(cr, dots, G_N_ELEMENTS(dots), 0);
    cairo_stroke(cr);
    cairo_restore(cr);
}

static void add_segments(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve)
{
    NtPixel from = nt_curve_canvas_locate_point(self, curve, 0);

    cairo_line_to(cr, from.x, from.y);
    for (guint i = 1; i < nt_curve_count(curve); i++) {
        NtPixel to = nt_curve_canvas_locate_point(self, curve, i);

        if (curve->table.response[i] == NT_RESPONSE_JUMP)
            cairo_line_to(cr, from.x, to.y);
        cairo_line_to(cr, to.x, to.y);
        from = to;
    }
}

static void fill_below(const NtCurveCanvas *self, cairo_t *cr)
{
    const GdkRGBA *color = mark_color(NT_MARK_CURVE);
    cairo_pattern_t *wash = cairo_pattern_create_linear(0, self->y.end, 0, self->y.start);

    cairo_pattern_add_color_stop_rgba(wash, 0, color->red, color->green, color->blue, 0.16);
    cairo_pattern_add_color_stop_rgba(wash, 1, color->red, color->green, color->blue, 0.03);
    cairo_line_to(cr, self->x.end, self->y.start);
    cairo_line_to(cr, self->x.start, self->y.start);
    cairo_set_source(cr, wash);
    cairo_fill(cr);
    cairo_pattern_destroy(wash);
}

void nt_curve_canvas_draw_curve(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve,
                                NtCurveMark mark)
{
    NtPixel first = nt_curve_canvas_locate_point(self, curve, 0);
    NtPixel last = nt_curve_canvas_locate_point(self, curve, nt_curve_count(curve) - 1);

    if (mark == NT_MARK_CURVE) {
        cairo_move_to(cr, self->x.start, first.y);
        add_segments(self, cr, curve);
        cairo_line_to(cr, self->x.end, last.y);
        fill_below(self, cr);
    }

    /* The output holds beyond both ends. */
    cairo_move_to(cr, self->x.start, first.y);
    cairo_line_to(cr, first.x, first.y);
    cairo_move_to(cr, last.x, last.y);
    cairo_line_to(cr, self->x.end, last.y);
    stroke_as(cr, mark, mark == NT_MARK_CURVE ? 0.4 : 1);
    add_segments(self, cr, curve);
    stroke_as(cr, mark, 1);
}

/* Marks */

static NtPixel locate_measured(const NtCurveCanvas *self, NtMeasured point)
{
    return (NtPixel){nt_axis_to_pixel(&self->x, point.x), nt_axis_to_pixel(&self->y, point.y)};
}

static void add_squares(const NtCurveCanvas *self, cairo_t *cr, const GArray *measured)
{
    int columns = self->width / SQUARE_SIZE + 1;
    int rows = self->height / SQUARE_SIZE + 1;
    g_autofree guint8 *taken = g_new0(guint8, (gsize)columns * rows);

    for (guint i = 0; i < measured->len; i++) {
        NtPixel at = locate_measured(self, g_array_index(measured, NtMeasured, i));
        int column = (int)CLAMP(at.x / SQUARE_SIZE, 0, columns - 1);
        int row = (int)CLAMP(at.y / SQUARE_SIZE, 0, rows - 1);

        if (!taken[row * columns + column])
            cairo_rectangle(cr, column * SQUARE_SIZE, row * SQUARE_SIZE, SQUARE_SIZE, SQUARE_SIZE);
        taken[row * columns + column] = TRUE;
    }
}

static void draw_worst(cairo_t *cr, NtPixel at, double radius)
{
    set_color(cr, mark_color(NT_MARK_WORST), 1);
    cairo_set_line_width(cr, nt_plot_theme_get_current()->line_width);
    add_circle(cr, at, radius);
    cairo_stroke(cr);
}

/* A few points would vanish under the curve, and the curve under many. */
void nt_curve_canvas_draw_fit(const NtCurveCanvas *self, cairo_t *cr, const NtFit *fit)
{
    const GArray *measured = fit->measured;

    if (measured->len > MAX_DOTS) {
        add_squares(self, cr, measured);
        set_color(cr, mark_color(NT_MARK_MEASURED), 0.5);
        cairo_fill(cr);
    }
    nt_curve_canvas_draw_curve(self, cr, &fit->curve, NT_MARK_CURVE);
    for (guint i = 0; i < measured->len && measured->len <= MAX_DOTS; i++)
        add_circle(cr, locate_measured(self, g_array_index(measured, NtMeasured, i)), DOT_RADIUS);
    set_color(cr, mark_color(NT_MARK_MEASURED), 0.9);
    cairo_fill(cr);
    for (guint i = 0; i < nt_curve_count(&fit->curve); i++)
        nt_curve_canvas_draw_handle(cr, nt_curve_canvas_locate_point(self, &fit->curve, i), 0);
    if (fit->worst_error > 0)
        draw_worst(cr, locate_measured(self, fit->worst), WORST_RADIUS);
}

static void draw_diamond(cairo_t *cr, NtPixel at, double radius)
{
    nt_plot_add_symbol(cr, DIAMOND, at.x, at.y, radius);
    set_color(cr, &nt_plot_theme_get_current()->background, 1);
    cairo_set_line_width(cr, 3);
    cairo_stroke_preserve(cr);
    set_color(cr, mark_color(NT_MARK_LIVE), 1);
    cairo_fill(cr);
}

void nt_curve_canvas_draw_live(const NtCurveCanvas *self, cairo_t *cr, NtPixel at,
                               gboolean is_playhead)
{
    at.x = CLAMP(at.x, self->x.start, self->x.end);
    at.y = CLAMP(at.y, self->y.end, self->y.start);
    set_color(cr, mark_color(NT_MARK_LIVE), 0.6);
    nt_plot_draw_vertical(cr, at.x, is_playhead ? self->y.end : at.y, self->y.start);
    set_color(cr, mark_color(NT_MARK_LIVE), 0.3);
    nt_plot_draw_horizontal(cr, self->x.start, at.x, at.y);
    draw_diamond(cr, at, LIVE_RADIUS);
}

void nt_curve_canvas_draw_handle(cairo_t *cr, NtPixel at, NtHandleState state)
{
    const GdkRGBA *color = mark_color(NT_MARK_CURVE);
    gboolean selected = (state & NT_HANDLE_SELECTED) != 0;

    if (state & (NT_HANDLE_HOVERED | NT_HANDLE_FOCUSED)) {
        add_circle(cr, at, HALO_RADIUS);
        set_color(cr, color, 0.22);
        cairo_fill(cr);
    }
    add_circle(cr, at, selected ? HANDLE_RADIUS + 0.5 : HANDLE_RADIUS);
    set_color(cr, selected ? color : &nt_plot_theme_get_current()->background, 1);
    cairo_fill_preserve(cr);
    set_color(cr, color, 1);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}

void nt_curve_canvas_draw_tag(const NtCurveCanvas *self, cairo_t *cr, NtPixel at, const char *text)
{
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    double width = nt_plot_text_get_width(self->text, text) + 4 * TAG_PADDING;
    double height = nt_plot_text_get_height(self->text) + 2 * TAG_PADDING;
    double left = round(MAX(MIN(at.x - width / 2, self->width - width - TAG_PADDING), TAG_PADDING));
    double top = round(at.y - TAG_DISTANCE - height);

    if (top < self->y.end - MARGIN)
        top = round(at.y + TAG_DISTANCE);
    nt_plot_add_rounded_box(cr, left, top, width, height, 6);
    set_color(cr, &theme->text, 0.92);
    cairo_fill(cr);
    set_color(cr, &theme->background, 1);
    nt_plot_text_draw(self->text, cr, text, left + width / 2, top + height / 2, 0.5, 0.5);
}

void nt_curve_canvas_draw_key(const NtCurveCanvas *self, cairo_t *cr, double *right,
                              NtCurveMark mark, const char *text)
{
    gboolean is_line = mark == NT_MARK_CURVE || mark == NT_MARK_BASELINE;
    double width = is_line ? KEY_WIDTH : KEY_WIDTH / 2.0;
    double left = *right - nt_plot_text_get_width(self->text, text) - KEY_GAP - width;
    NtPixel middle = {left + width / 2, MARGIN - 2 + nt_plot_text_get_height(self->text) / 2};

    if (left < TITLE_WIDTH)
        return;
    set_color(cr, &nt_plot_theme_get_current()->text, 1);
    nt_plot_text_draw(self->text, cr, text, *right, middle.y, 1, 0.5);
    *right = left - KEY_SPACING;

    if (is_line) {
        cairo_move_to(cr, left, middle.y);
        cairo_line_to(cr, left + width, middle.y);
        stroke_as(cr, mark, 1);
    } else if (mark == NT_MARK_LIVE) {
        draw_diamond(cr, middle, HANDLE_RADIUS);
    } else if (mark == NT_MARK_WORST) {
        draw_worst(cr, middle, HANDLE_RADIUS);
    } else {
        add_circle(cr, middle, DOT_RADIUS + 0.5);
        set_color(cr, mark_color(mark), 1);
        cairo_fill(cr);
    }
}
