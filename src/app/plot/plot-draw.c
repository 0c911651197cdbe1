#include "app/plot/plot-draw.h"

#include <math.h>

#define LABEL_GAP 6

void nt_plot_draw_horizontal(cairo_t *cr, double x0, double x1, double y)
{
    cairo_rectangle(cr, round(MIN(x0, x1)), floor(y), round(fabs(x1 - x0)), 1);
    cairo_fill(cr);
}

void nt_plot_draw_vertical(cairo_t *cr, double x, double y0, double y1)
{
    cairo_rectangle(cr, floor(x), round(MIN(y0, y1)), 1, round(fabs(y1 - y0)));
    cairo_fill(cr);
}

void nt_plot_draw_y_grid(cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme, const NtAxis *x,
                         const NtAxis *y, const NtTicks *ticks)
{
    for (int i = 0; i < ticks->count; i++) {
        char label[NT_TICK_LABEL_SIZE];
        double pixel = nt_axis_to_pixel(y, nt_ticks_get_value(ticks, i));
        nt_ticks_format(ticks, i, label);
        gdk_cairo_set_source_rgba(cr, &theme->grid);
        nt_plot_draw_horizontal(cr, x->start, x->end, pixel);
        gdk_cairo_set_source_rgba(cr, &theme->dim_text);
        nt_plot_text_draw(text, cr, label, MIN(x->start, x->end) - LABEL_GAP, pixel, 1, 0.5);
    }
}

void nt_plot_draw_x_grid(cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme, const NtAxis *x,
                         const NtAxis *y, const NtTicks *ticks)
{
    for (int i = 0; i < ticks->count; i++) {
        char label[NT_TICK_LABEL_SIZE];
        double pixel = nt_axis_to_pixel(x, nt_ticks_get_value(ticks, i));
        nt_ticks_format(ticks, i, label);
        gdk_cairo_set_source_rgba(cr, &theme->grid);
        nt_plot_draw_vertical(cr, pixel, y->start, y->end);
        gdk_cairo_set_source_rgba(cr, &theme->dim_text);
        nt_plot_text_draw(text, cr, label, pixel, MAX(y->start, y->end) + LABEL_GAP / 2.0, 0.5, 0);
    }
}

/* A polygon whose corners lie on two circles in turn, sized so that all weigh about the same. */
typedef struct {
    int corners;
    double first_degrees; /* clockwise from the top */
    double outer;
    double inner;
} Symbol;

static const Symbol symbols[NT_PLOT_N_COLORS] = {
    {16, 0, 1, 1},        /* circle */
    {4, 45, 1.25, 1.25},  /* square */
    {3, 0, 1.35, 1.35},   /* triangle */
    {4, 0, 1.25, 1.25},   /* diamond */
    {3, 180, 1.35, 1.35}, /* triangle on its tip */
    {10, 0, 1.45, 0.65},  /* star */
    {8, 45, 1.5, 0.55},   /* cross */
    {3, 270, 1.35, 1.35}, /* arrowhead */
};

void nt_plot_add_symbol(cairo_t *cr, guint symbol, double x, double y, double radius)
{
    const Symbol *shape = &symbols[symbol % NT_PLOT_N_COLORS];
    cairo_new_sub_path(cr);
    for (int i = 0; i < shape->corners; i++) {
        double angle = (shape->first_degrees / 360 + (double)i / shape->corners) * 2 * G_PI;
        double distance = radius * (i % 2 == 0 ? shape->outer : shape->inner);
        cairo_line_to(cr, x + distance * sin(angle), y - distance * cos(angle));
    }
    cairo_close_path(cr);
}

void nt_plot_add_rounded_box(cairo_t *cr, double x, double y, double width, double height,
                             double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, x + width - radius, y + radius, radius, -G_PI_2, 0);
    cairo_arc(cr, x + width - radius, y + height - radius, radius, 0, G_PI_2);
    cairo_arc(cr, x + radius, y + height - radius, radius, G_PI_2, G_PI);
    cairo_arc(cr, x + radius, y + radius, radius, G_PI, G_PI + G_PI_2);
    cairo_close_path(cr);
}
