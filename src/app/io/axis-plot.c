#include "app/io/axis-plot.h"

#include "app/plot/plot-draw.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_POINTS 129
#define MARGIN 8
#define SCALE_WIDTH 44
#define DOT_RADIUS 5

struct _NtAxisPlot {
    GtkDrawingArea parent_instance;

    NtDesk *desk;
    const NtIoChannel *channel;
    const NtIoChannel *pair;
    NtQuantity quantity;
    NtPlotText *text;

    gboolean has_curve;
    double values[N_POINTS]; /* for readings evenly spread over the channel's range */
    double low;
    double high;
};

G_DEFINE_FINAL_TYPE(NtAxisPlot, nt_axis_plot, GTK_TYPE_DRAWING_AREA)

static double get_reading(const NtIoChannel *channel, int point)
{
    return channel->low + (channel->high - channel->low) * point / (N_POINTS - 1);
}

void nt_axis_plot_show(NtAxisPlot *self, NtDesk *desk, const NtIoChannel *channel,
                       const NtIoChannel *pair, double *low, double *high)
{
    NtMeaning meaning;

    nt_desk_describe(desk, channel, NT_IO_VALUE, &meaning);
    self->desk = desk;
    self->channel = channel;
    self->pair = pair;
    self->quantity = meaning.quantity;
    self->low = INFINITY;
    self->high = -INFINITY;
    self->has_curve = channel->low < channel->high;
    for (int i = 0; i < N_POINTS && self->has_curve; i++) {
        self->has_curve = nt_io_preview_value(channel, nt_desk_get_settings(desk),
                                              get_reading(channel, i), &self->values[i]);
        self->low = MIN(self->low, self->values[i]);
        self->high = MAX(self->high, self->values[i]);
    }
    if (self->has_curve && self->low < self->high) {
        *low = self->low;
        *high = self->high;
    }
}

/* Drawing. Axes are raw, and ticks get axes of their own in the channel's unit. */

static void draw_dot(cairo_t *cr, const NtPlotTheme *theme, double x, double y)
{
    cairo_new_path(cr);
    cairo_arc(cr, x, y, DOT_RADIUS, 0, 2 * G_PI);
    gdk_cairo_set_source_rgba(cr, &theme->text);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, &theme->background);
    cairo_set_line_width(cr, 1.5);
    cairo_stroke(cr);
}

/* A band along `across`, for the neutral zone of the channel that `along` belongs to. */
static void shade_zone(NtAxisPlot *self, cairo_t *cr, const NtIoChannel *channel,
                       const NtAxis *along, const NtAxis *across)
{
    GdkRGBA colour = nt_plot_theme_get_current()->warning;
    double zone = 0;

    nt_io_channel_get(channel, NT_IO_NEUTRAL_ZONE, nt_desk_get_settings(self->desk), &zone);

    double from = nt_axis_to_pixel(along, CLAMP(-zone, along->min, along->max));
    double to = nt_axis_to_pixel(along, CLAMP(zone, along->min, along->max));
    if (along->start < along->end)
        cairo_rectangle(cr, from, across->start, to - from, across->end - across->start);
    else
        cairo_rectangle(cr, across->start, from, across->end - across->start, to - from);
    colour.alpha = 0.25F;
    gdk_cairo_set_source_rgba(cr, &colour);
    cairo_fill(cr);
}

static void draw_stick(NtAxisPlot *self, cairo_t *cr, double side)
{
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    double left = nt_plot_text_get_height(self->text) + MARGIN / 2.0;
    NtAxis x = {self->pair[0].low, self->pair[0].high, left, left + side};
    NtAxis y = {self->pair[1].low, self->pair[1].high, MARGIN + side, MARGIN};
    double readings[2];
    double value = 0;

    shade_zone(self, cr, &self->pair[0], &x, &y);
    shade_zone(self, cr, &self->pair[1], &y, &x);
    gdk_cairo_set_source_rgba(cr, &theme->frame);
    nt_plot_draw_horizontal(cr, x.start, x.end, (y.start + y.end) / 2);
    nt_plot_draw_vertical(cr, (x.start + x.end) / 2, y.end, y.start);
    nt_plot_add_rounded_box(cr, round(x.start) + 0.5, y.end + 0.5, side, side, 6);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);

    gdk_cairo_set_source_rgba(cr, &theme->dim_text);
    nt_plot_text_draw_within(self->text, cr, self->pair[0].label, x.start, y.start + 4, 0, side);
    cairo_save(cr);
    cairo_translate(cr, 0, y.start);
    cairo_rotate(cr, -G_PI / 2);
    nt_plot_text_draw_within(self->text, cr, self->pair[1].label, 0, 0, 0, side);
    cairo_restore(cr);

    if (nt_desk_preview(self->desk, &self->pair[0], &readings[0], &value) &&
        nt_desk_preview(self->desk, &self->pair[1], &readings[1], &value))
        draw_dot(cr, theme, nt_axis_to_pixel(&x, CLAMP(readings[0], x.min, x.max)),
                 nt_axis_to_pixel(&y, CLAMP(readings[1], y.min, y.max)));
}

static NtAxis in_unit(const NtAxis *raw, const NtQuantity *quantity)
{
    double min = nt_quantity_from_raw(quantity, raw->min);
    double max = nt_quantity_from_raw(quantity, raw->max);

    return min < max ? (NtAxis){min, max, raw->start, raw->end}
                     : (NtAxis){max, min, raw->end, raw->start};
}

static void draw_grid(NtAxisPlot *self, cairo_t *cr, const NtAxis *raw_x, const NtAxis *raw_y)
{
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    NtAxis x = in_unit(raw_x, &self->quantity);
    NtAxis y = in_unit(raw_y, &self->quantity);
    NtTicks x_ticks = nt_axis_get_ticks(&x, 56);
    NtTicks y_ticks = nt_axis_get_ticks(&y, 20);

    nt_plot_draw_x_grid(cr, self->text, theme, &x, &y, &x_ticks);
    nt_plot_draw_y_grid(cr, self->text, theme, &x, &y, &y_ticks);
    gdk_cairo_set_source_rgba(cr, &theme->dim_text);
    nt_plot_text_draw(self->text, cr, _("Value"), raw_x->start + 4, raw_y->end, 0, 0);
    nt_plot_text_draw(self->text, cr,
                      self->channel->kind == NT_IO_AXIS ? _("Travel") : _("Reading"),
                      raw_x->end - 4, raw_y->start - 2, 1, 1);
}

static void draw_curve(NtAxisPlot *self, cairo_t *cr, double left, double right, double height)
{
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    const NtIoChannel *channel = self->channel;
    double slack = (channel->high - channel->low) / N_POINTS;
    NtAxis x = {channel->low, channel->high + slack, left, right};
    NtAxis y = {MIN(self->low, channel->low), MAX(self->high, channel->high) + slack,
                MARGIN + height, MARGIN};
    double reading = 0;
    double value = 0;

    draw_grid(self, cr, &x, &y);
    shade_zone(self, cr, channel, &x, &y);
    for (int i = 0; i < N_POINTS; i++)
        cairo_line_to(cr, nt_axis_to_pixel(&x, get_reading(channel, i)),
                      nt_axis_to_pixel(&y, self->values[i]));
    gdk_cairo_set_source_rgba(cr, &theme->traces[0]);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
    if (nt_desk_preview(self->desk, channel, &reading, &value))
        draw_dot(cr, theme, nt_axis_to_pixel(&x, CLAMP(reading, x.min, x.max)),
                 nt_axis_to_pixel(&y, CLAMP(value, y.min, y.max)));
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtAxisPlot *self = NT_AXIS_PLOT(area);

    if (self->text == NULL)
        self->text = nt_plot_text_new(gtk_widget_get_pango_context(GTK_WIDGET(area)));
    if (self->channel == NULL)
        return;

    double line_height = nt_plot_text_get_height(self->text);
    double side = floor(MIN(height - line_height - 2 * MARGIN, width / 2.5));
    double left = SCALE_WIDTH;

    if (self->pair != NULL && self->pair[0].low < self->pair[0].high &&
        self->pair[1].low < self->pair[1].high) {
        draw_stick(self, cr, side);
        left += side + line_height + MARGIN;
    }
    if (self->has_curve)
        draw_curve(self, cr, left, width - SCALE_WIDTH / 2.0, side);
}

static void nt_axis_plot_finalize(GObject *object)
{
    g_clear_pointer(&NT_AXIS_PLOT(object)->text, nt_plot_text_free);
    G_OBJECT_CLASS(nt_axis_plot_parent_class)->finalize(object);
}

static void nt_axis_plot_class_init(NtAxisPlotClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_axis_plot_finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void nt_axis_plot_init(NtAxisPlot *self)
{
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self));
}
