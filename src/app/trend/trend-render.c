#include "app/trend/trend-render.h"

#include "app/trend/trend-lane.h"
#include "app/trend/trend-markers.h"
#include "app/trend/trend-readout.h"

#include <glib/gi18n-lib.h>

#define MIN_TIME_TICK_SPACING 64
#define THINNED_ALPHA 0.06
#define PLAYHEAD_SIZE 5

struct NtTrendRenderer {
    NtPlotText *text;
    NtTrendLayout layout;
    gboolean has_layout;
};

NtTrendRenderer *nt_trend_renderer_new(PangoContext *context)
{
    NtTrendRenderer *self = g_new0(NtTrendRenderer, 1);
    self->text = nt_plot_text_new(context);
    return self;
}

void nt_trend_renderer_free(NtTrendRenderer *self)
{
    if (self == NULL)
        return;
    nt_plot_text_free(self->text);
    nt_trend_layout_clear(&self->layout);
    g_free(self);
}

void nt_trend_renderer_reset(NtTrendRenderer *self)
{
    nt_trend_layout_reset(&self->layout);
    self->has_layout = FALSE;
}

const NtTrendLayout *nt_trend_renderer_get_layout(NtTrendRenderer *self)
{
    return self->has_layout ? &self->layout : NULL;
}

static gint64 choose_time_step(NtTrendRenderer *self, const NtTrendScene *scene)
{
    const NtTrendLayout *layout = &self->layout;
    gint64 pixel_us = nt_trend_layout_get_pixel_us(layout);
    char longest[NT_TICK_LABEL_SIZE];
    gint64 step_us = nt_time_step(pixel_us * MIN_TIME_TICK_SPACING);
    gint64 last_us = nt_trend_layout_get_time(layout, layout->right) - scene->extent.origin_us;
    nt_time_format(last_us / step_us * step_us, step_us, longest);
    double spacing = nt_plot_text_get_width(self->text, longest) * 1.5;
    return MAX(step_us, nt_time_step(llround((double)pixel_us * spacing)));
}

static void draw_time_axis(NtTrendRenderer *self, cairo_t *cr, const NtTrendScene *scene)
{
    const NtTrendLayout *layout = &self->layout;
    gint64 step_us = choose_time_step(self, scene);
    gint64 origin_us = scene->extent.origin_us;
    for (gint64 tick_us = (layout->columns.from_us - origin_us) / step_us * step_us;;
         tick_us += step_us) {
        double x = nt_trend_layout_get_x(layout, origin_us + tick_us);
        if (x > layout->right)
            break;
        if (x < layout->left)
            continue;
        char label[NT_TICK_LABEL_SIZE];
        nt_time_format(tick_us, step_us, label);
        gdk_cairo_set_source_rgba(cr, &scene->theme->grid);
        nt_plot_draw_vertical(cr, x, layout->top, layout->bottom + 3);
        gdk_cairo_set_source_rgba(cr, &scene->theme->dim_text);
        x = fmin(x, scene->width - 2 - nt_plot_text_get_width(self->text, label) / 2);
        nt_plot_text_draw(self->text, cr, label, x, layout->bottom + 3, 0.5, 0);
    }
}

/* The scales of a shared lane are told apart by their units, and the first has the grid. */
static void draw_scale(NtTrendRenderer *self, cairo_t *cr, const NtPlotTheme *theme,
                       const NtTrendScale *scale, gboolean with_grid)
{
    const NtTrendLayout *layout = &self->layout;
    for (int i = 0; i < scale->ticks.count; i++) {
        double y = nt_axis_to_pixel(&scale->axis, nt_ticks_get_value(&scale->ticks, i));
        if (with_grid) {
            gdk_cairo_set_source_rgba(cr, &theme->grid);
            nt_plot_draw_horizontal(cr, layout->left - 3, layout->right, y);
        }
        if (scale->labelled) {
            char label[NT_TREND_LABEL_SIZE];
            nt_trend_layout_format_tick(layout, scale, i, label);
            gdk_cairo_set_source_rgba(cr, &theme->dim_text);
            nt_plot_text_draw(self->text, cr, label, scale->label_x, y, 1, 0.5);
        }
    }
}

static void draw_value_axes(NtTrendRenderer *self, cairo_t *cr, const NtPlotTheme *theme)
{
    const NtTrendLayout *layout = &self->layout;
    gboolean has_grid[NT_TREND_MAX_SIGNALS] = {FALSE};
    for (guint i = 0; i < layout->n_scales; i++) {
        const NtTrendScale *scale = &layout->scales[i];
        draw_scale(self, cr, theme, scale, !has_grid[scale->lane]);
        has_grid[scale->lane] = TRUE;
    }
    gdk_cairo_set_source_rgba(cr, &theme->frame);
    for (guint i = 0; i < layout->n_lanes; i++)
        nt_plot_draw_horizontal(cr, layout->left, layout->right, layout->lanes[i].bottom - 1);
}

static void shade_thinned(const NtTrendLayout *layout, cairo_t *cr, const NtPlotTheme *theme)
{
    double ends[NT_TREND_MAX_SIGNALS] = {0};
    for (guint i = 0; i < layout->n_traces; i++) {
        gint64 until_us;
        double *end = &ends[nt_trend_layout_get_scale(layout, i)->lane];
        if (nt_history_get_thinned_until(nt_signal_get_history(layout->traces[i].signal),
                                         &until_us))
            *end = fmax(*end, fmin(round(nt_trend_layout_get_x(layout, until_us)), layout->right));
    }

    cairo_set_source_rgba(cr, theme->text.red, theme->text.green, theme->text.blue, THINNED_ALPHA);
    for (guint i = 0; i < layout->n_lanes; i++) {
        const NtTrendLane *lane = &layout->lanes[i];
        if (ends[i] > layout->left)
            cairo_rectangle(cr, layout->left, lane->top, ends[i] - layout->left,
                            lane->bottom - lane->top);
    }
    cairo_fill(cr);
}

static void draw_thinned_note(NtTrendRenderer *self, cairo_t *cr, const NtTrendScene *scene)
{
    const NtTrendLayout *layout = &self->layout;
    double x = layout->left + NT_TREND_CAPTION_INDENT;
    double y = round(scene->height - 2 - nt_plot_text_get_height(self->text) / 2);
    gdk_cairo_set_source_rgba(cr, &scene->theme->frame);
    cairo_rectangle(cr, layout->left, y - 5, 10, 10);
    cairo_fill(cr);
    gdk_cairo_set_source_rgba(cr, &scene->theme->dim_text);
    nt_plot_text_draw_within(self->text, cr,
                             _("Older data, shaded, is thinned to its minima and maxima"), x, y,
                             0.5, layout->right - x);
}

static void draw_playhead(const NtTrendLayout *layout, cairo_t *cr, const NtTrendScene *scene)
{
    double x = floor(nt_trend_layout_get_x(layout, scene->extent.playhead_us));

    if (x < layout->left - 1 || x > layout->right + 1)
        return;
    x = CLAMP(x, layout->left, layout->right - 1);
    gdk_cairo_set_source_rgba(cr, &scene->theme->dim_text);
    nt_plot_draw_vertical(cr, x, layout->top, layout->bottom);
    cairo_move_to(cr, x + 0.5, layout->top);
    cairo_rel_line_to(cr, -PLAYHEAD_SIZE, -1.5 * PLAYHEAD_SIZE);
    cairo_rel_line_to(cr, 2 * PLAYHEAD_SIZE, 0);
    cairo_fill(cr);
}

void nt_trend_renderer_draw(NtTrendRenderer *self, cairo_t *cr, const NtTrendScene *scene)
{
    const NtTrendLayout *layout = &self->layout;
    gdk_cairo_set_source_rgba(cr, &scene->theme->background);
    cairo_paint(cr);
    self->has_layout = nt_trend_layout_update(&self->layout, scene, self->text);
    if (!self->has_layout)
        return;

    if (layout->thinned) {
        shade_thinned(layout, cr, scene->theme);
        draw_thinned_note(self, cr, scene);
    }
    draw_time_axis(self, cr, scene);
    draw_value_axes(self, cr, scene->theme);
    nt_trend_draw_markers(cr, layout, scene);
    for (guint i = 0; i < layout->n_lanes; i++)
        nt_trend_draw_lane(cr, self->text, layout, scene, i);
    if (scene->extent.has_playhead)
        draw_playhead(layout, cr, scene);
    if (scene->view.cursors)
        nt_trend_draw_cursors(cr, self->text, layout, scene);
    if (scene->hovering)
        nt_trend_draw_readout(cr, self->text, layout, scene);
}
