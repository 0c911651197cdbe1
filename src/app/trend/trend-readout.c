#include "app/trend/trend-readout.h"

#include "app/trend/trend-style.h"

#define BETWEEN_ALPHA 0.07
#define BOX_ALPHA 0.96
#define PADDING 6
#define INDENT 14
#define POINTER_GAP 14
#define MAX_TEXT_WIDTH 200

/* The rows of the read-out, below the time. */
typedef struct {
    guint first_trace;
    GPtrArray *values;
    double name_width;
    double value_width;
} Rows;

double nt_trend_get_cursor_x(const NtTrendLayout *layout, const NtTrendView *view, guint cursor)
{
    double x = floor(nt_trend_layout_get_x(layout, view->cursor_us[cursor]));
    return CLAMP(x, layout->left, layout->right - 1);
}

/* Marks the samples that the values at a time come from. */
static void mark_samples(cairo_t *cr, const NtTrendLayout *layout, const NtPlotTheme *theme,
                         gint64 time_us)
{
    for (guint i = 0; i < layout->n_traces; i++) {
        NtSignal *signal = layout->traces[i].signal;
        NtSample sample;
        if (!nt_history_get_at(nt_signal_get_history(signal), time_us, &sample))
            continue;
        gboolean held = nt_signal_get_shape(signal) != NT_SIGNAL_SHAPE_LINE;
        double x = nt_trend_layout_get_x(layout, held ? time_us : sample.time_us);
        double y = nt_axis_to_pixel(&nt_trend_layout_get_scale(layout, i)->axis,
                                    nt_trend_plotted_value(signal, sample.value));
        if (x >= layout->left && y >= layout->top && y <= layout->bottom)
            nt_trend_trace_draw_symbol(&layout->traces[i], cr, theme, x, y);
    }
}

/* The active cursor's flag is filled. */
static void draw_cursor(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                        const NtTrendScene *scene, guint cursor)
{
    const NtPlotTheme *theme = scene->theme;
    gint64 time_us = scene->view.cursor_us[cursor];
    double x = nt_trend_get_cursor_x(layout, &scene->view, cursor);
    if (fabs(nt_trend_layout_get_x(layout, time_us) - x) <= 1) {
        gdk_cairo_set_source_rgba(cr, &theme->text);
        nt_plot_draw_vertical(cr, x, layout->top - 1, layout->bottom);
        mark_samples(cr, layout, theme, time_us);
    }

    gboolean active = cursor == scene->view.active_cursor;
    double size = layout->top - 3;
    nt_plot_add_rounded_box(cr, x + 0.5 - round(size / 2), 1.5, 2 * round(size / 2), size, 4);
    gdk_cairo_set_source_rgba(cr, active ? &theme->text : &theme->background);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, &theme->text);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
    gdk_cairo_set_source_rgba(cr, active ? &theme->background : &theme->text);
    nt_plot_text_draw(text, cr, cursor == 0 ? "A" : "B", x + 0.5, 1.5 + size / 2, 0.5, 0.5);
}

void nt_trend_draw_cursors(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                           const NtTrendScene *scene)
{
    const GdkRGBA *accent = &scene->theme->accent;
    double a = nt_trend_get_cursor_x(layout, &scene->view, 0);
    double b = nt_trend_get_cursor_x(layout, &scene->view, 1);
    cairo_set_source_rgba(cr, accent->red, accent->green, accent->blue, BETWEEN_ALPHA);
    cairo_rectangle(cr, MIN(a, b), layout->top, fabs(b - a), layout->bottom - layout->top);
    cairo_fill(cr);
    draw_cursor(cr, text, layout, scene, 1 - scene->view.active_cursor);
    draw_cursor(cr, text, layout, scene, scene->view.active_cursor);
}

/* If not all rows fit, they start with the lane under the pointer. */
static guint choose_first_row(const NtTrendLayout *layout, double y, guint n_rows)
{
    guint first = 0;
    while (first + n_rows < layout->n_traces) {
        const NtTrendLane *lane = &layout->lanes[nt_trend_layout_get_scale(layout, first)->lane];
        if (y >= lane->top && y < lane->bottom)
            break;
        first++;
    }
    return first;
}

static Rows list_rows(NtPlotText *text, const NtTrendLayout *layout, const NtTrendScene *scene,
                      gint64 time_us)
{
    double fitting = (scene->height - 2 * PADDING - 4) / nt_plot_text_get_height(text) - 1;
    guint n_rows = MIN(layout->n_traces, (guint)MAX(fitting, 1));
    Rows rows = {
        .first_trace = choose_first_row(layout, scene->hover_y, n_rows),
        .values = g_ptr_array_new_with_free_func(g_free),
    };
    for (guint i = 0; i < n_rows; i++) {
        const NtTrendTrace *trace = &layout->traces[rows.first_trace + i];
        char *value = nt_trend_format_value_at(trace->signal, time_us);
        g_ptr_array_add(rows.values, value);
        rows.name_width = fmax(rows.name_width, nt_plot_text_get_width(text, trace->name));
        rows.value_width = fmax(rows.value_width, nt_plot_text_get_width(text, value));
    }
    /* Coarse widths keep the box from trembling as values change. */
    rows.name_width = MIN(rows.name_width, MAX_TEXT_WIDTH);
    rows.value_width = fmin(ceil(rows.value_width / 24) * 24, MAX_TEXT_WIDTH);
    return rows;
}

static void draw_box(cairo_t *cr, const NtPlotTheme *theme, double x, double y, double width,
                     double height)
{
    nt_plot_add_rounded_box(cr, x + 0.5, y + 0.5, width, height, PADDING);
    cairo_set_source_rgba(cr, theme->background.red, theme->background.green,
                          theme->background.blue, BOX_ALPHA);
    cairo_fill_preserve(cr);
    gdk_cairo_set_source_rgba(cr, &theme->frame);
    cairo_set_line_width(cr, 1);
    cairo_stroke(cr);
}

void nt_trend_draw_readout(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                           const NtTrendScene *scene)
{
    const NtPlotTheme *theme = scene->theme;
    gint64 time_us = nt_trend_layout_get_time(layout, scene->hover_x);
    if (scene->hover_x < layout->left || scene->hover_x > layout->right ||
        scene->hover_y < layout->top || scene->hover_y >= layout->bottom ||
        time_us > scene->extent.now_us)
        return;

    gdk_cairo_set_source_rgba(cr, &theme->dim_text);
    nt_plot_draw_vertical(cr, scene->hover_x, layout->top, layout->bottom);
    mark_samples(cr, layout, theme, time_us);

    Rows rows = list_rows(text, layout, scene, time_us);
    double line = nt_plot_text_get_height(text);
    double width = 3 * PADDING + INDENT + rows.name_width + rows.value_width;
    double height = 2 * PADDING + line * (rows.values->len + 1);
    double x = round(scene->hover_x) + POINTER_GAP;
    if (x + width >= scene->width)
        x = MAX(x - width - 2 * POINTER_GAP, 0);
    double y = round(fmax(fmin(scene->hover_y - height / 2, scene->height - height - 2), 1));
    draw_box(cr, theme, x, y, width, height);

    char time[NT_TICK_LABEL_SIZE];
    nt_time_format(time_us - scene->extent.origin_us, nt_trend_layout_get_pixel_us(layout), time);
    gdk_cairo_set_source_rgba(cr, &theme->dim_text);
    nt_plot_text_draw(text, cr, time, x + PADDING, y + PADDING, 0, 0);
    for (guint i = 0; i < rows.values->len; i++) {
        const NtTrendTrace *trace = &layout->traces[rows.first_trace + i];
        const char *value = g_ptr_array_index(rows.values, i);
        double middle = y + PADDING + line * (i + 1.5);
        double value_width = fmin(nt_plot_text_get_width(text, value), rows.value_width);
        nt_trend_trace_draw_symbol(trace, cr, theme, x + PADDING + 4, middle);
        gdk_cairo_set_source_rgba(cr, &theme->text);
        nt_plot_text_draw_within(text, cr, trace->name, x + PADDING + INDENT, middle, 0.5,
                                 rows.name_width);
        nt_plot_text_draw_within(text, cr, value, x + width - PADDING - value_width, middle, 0.5,
                                 value_width);
    }
    g_ptr_array_unref(rows.values);
}
