#include "app/trend/trend-layout.h"

#define MIN_LEFT_MARGIN 64
#define RIGHT_MARGIN 12
#define LABEL_GAP 8
#define MIN_PLOT_SIZE 16
#define MAX_LABELLED_SCALES 4
#define MAX_UNIT_CHARACTERS 8

/* In heights of a line of text. */
#define MIN_ANALOG_LANE 1.6
#define MIN_DIGITAL_LANE 1.1
#define MAX_DIGITAL_LANE 2.0
#define MIN_UNDER_CAPTIONS 4.0
#define MIN_TICK_SPACING 1.05
#define MAX_TICK_SPACING 2.8

/* An axis is fitted anew once the data has shrunk to this share of it. */
#define MIN_AXIS_USE 0.5

typedef enum {
    GROUP_BY_NODE_AND_UNIT,
    GROUP_BY_UNIT,
} Grouping;

static gboolean is_digital(NtSignal *signal)
{
    return nt_signal_get_shape(signal) == NT_SIGNAL_SHAPE_DIGITAL;
}

static gboolean can_share_scale(NtSignal *a, NtSignal *b, Grouping grouping)
{
    return !is_digital(a) && !is_digital(b) &&
           g_str_equal(nt_signal_get_quantity(a)->unit, nt_signal_get_quantity(b)->unit) &&
           (grouping == GROUP_BY_UNIT || nt_signal_get_node_id(a) == nt_signal_get_node_id(b));
}

static guint find_scale(const NtTrendLayout *layout, NtSignal *signal, Grouping grouping)
{
    guint i = 0;
    while (i < layout->n_scales &&
           !can_share_scale(layout->traces[layout->scales[i].first_trace].signal, signal, grouping))
        i++;
    return i;
}

static guint find_lane(NtTrendLayout *layout, NtSignal *signal, Grouping grouping)
{
    for (guint i = 0; grouping == GROUP_BY_UNIT && !is_digital(signal) && i < layout->n_lanes;
         i++) {
        if (!layout->lanes[i].digital)
            return i;
    }
    layout->lanes[layout->n_lanes] = (NtTrendLane){.digital = is_digital(signal)};
    return layout->n_lanes++;
}

/* Returns the number of analog lanes. Scales keep their axes from the frame before. */
static guint group_traces(NtTrendLayout *layout, Grouping grouping)
{
    layout->n_scales = 0;
    layout->n_lanes = 0;
    for (guint i = 0; i < layout->n_traces; i++) {
        if (layout->traces[i].is_companion) {
            layout->scale_of[i] = layout->scale_of[i - 1];
            continue;
        }
        NtSignal *signal = layout->traces[i].signal;
        layout->scale_of[i] = find_scale(layout, signal, grouping);
        NtTrendScale *scale = &layout->scales[layout->scale_of[i]];
        if (layout->scale_of[i] == layout->n_scales) {
            layout->n_scales++;
            scale->first_trace = i;
            scale->lane = find_lane(layout, signal, grouping);
        }
        layout->lanes[scale->lane].n_signals++;
    }

    guint n_analog = 0;
    for (guint i = 0; i < layout->n_lanes; i++)
        n_analog += !layout->lanes[i].digital;
    return n_analog;
}

static void arrange_lanes(NtTrendLayout *layout, gboolean overlay, double line)
{
    double room = layout->bottom - layout->top;
    guint n_analog = group_traces(layout, overlay ? GROUP_BY_UNIT : GROUP_BY_NODE_AND_UNIT);
    guint n_digital = layout->n_lanes - n_analog;
    /* Lanes too low to read are worse than none. */
    if (n_analog > 1 && (n_analog * MIN_ANALOG_LANE + n_digital * MIN_DIGITAL_LANE) * line > room)
        n_analog = group_traces(layout, GROUP_BY_UNIT);

    double digital = room / layout->n_lanes;
    if (n_analog > 0) {
        double fair = room / (n_digital + 4 * n_analog);
        double most = (room - n_analog * MIN_ANALOG_LANE * line) / MAX(n_digital, 1);
        digital = CLAMP(fair, MIN_DIGITAL_LANE * line, MAX_DIGITAL_LANE * line);
        digital = MIN(digital, MAX(most, fair));
    }
    double analog = (room - n_digital * digital) / MAX(n_analog, 1);
    double y = layout->top;
    for (guint i = 0; i < layout->n_lanes; i++) {
        NtTrendLane *lane = &layout->lanes[i];
        lane->top = round(y);
        y += lane->digital ? digital : analog;
        lane->bottom = round(y);
    }
}

static void update_curves(NtTrendLayout *layout, const NtTrendScene *scene)
{
    NtTrendRange range = nt_trend_view_get_range(&scene->view, &scene->extent);
    gint64 count = (gint64)(layout->right - layout->left) * scene->scale;
    /* With two columns to spare, the grid covers both ends of the range wherever they fall. */
    gint64 column_us = (range.to_us - range.from_us) / (count - 2) + 1;
    gint64 excess_us = (range.from_us % column_us + column_us) % column_us;
    layout->columns = (NtTrendColumns){range.from_us - excess_us, column_us, (guint)count};

    for (guint i = 0; i < layout->n_traces; i++)
        nt_trend_curve_update(&layout->curves[i], layout->traces[i].signal, &layout->columns,
                              scene->extent.now_us);
}

/* Keeps a flicker of the last digit from filling the lane. */
static double get_min_span(const NtQuantity *quantity, double low, double high)
{
    if (quantity->decimals >= 0)
        return 4 * pow(10, -MIN(quantity->decimals, 15));
    if (high - low > G_MINFLOAT)
        return high - low;
    return CLAMP(10 * fabs(quantity->factor), G_MINFLOAT, G_MAXFLOAT);
}

static void fit_axis(NtTrendLayout *layout, guint position)
{
    NtTrendScale *scale = &layout->scales[position];
    double low = INFINITY;
    double high = -INFINITY;
    for (guint i = 0; i < layout->n_traces; i++) {
        if (layout->scale_of[i] == position) {
            low = MIN(low, layout->curves[i].low);
            high = MAX(high, layout->curves[i].high);
        }
    }
    NtAxis *axis = &scale->axis;
    if (layout->lanes[scale->lane].digital) {
        axis->min = MIN(low, 0);
        axis->max = MAX(high, 1);
        return;
    }
    if (low > high && axis->min < axis->max)
        return;
    if (low > high) {
        low = 0;
        high = 1;
    }
    if (low < axis->min || high > axis->max ||
        high - low <= (axis->max - axis->min) * MIN_AXIS_USE) {
        NtSignal *signal = layout->traces[scale->first_trace].signal;
        nt_axis_fit(axis, low, high, get_min_span(nt_signal_get_quantity(signal), low, high));
    }
}

/* Names wrap above the traces while they leave them room. A digital lane has room between its
 * levels. */
static void place_captions(NtTrendLayout *layout, guint position, NtPlotText *text)
{
    NtTrendLane *lane = &layout->lanes[position];
    double line = nt_plot_text_get_height(text);
    double height = lane->bottom - lane->top;
    double room =
        lane->digital ? line * (height >= line * 1.4) : height - MIN_UNDER_CAPTIONS * line;
    double x = layout->left;
    double used = line;
    lane->captions_height = 0;
    for (guint i = 0; i < layout->n_traces; i++) {
        if (nt_trend_layout_get_scale(layout, i)->lane != position)
            continue;
        double width = fmin(nt_plot_text_get_width(text, layout->traces[i].name),
                            (layout->right - layout->left) / 2);
        if (x + NT_TREND_CAPTION_INDENT + width > layout->right) {
            x = layout->left;
            used += line;
        }
        x += NT_TREND_CAPTION_INDENT;
        double y = lane->top + (lane->digital ? height / 2 : used - line / 2 + 2);
        layout->captions[i] = (NtTrendCaption){x, y, used <= room ? width : 0};
        if (used <= room && !lane->digital)
            lane->captions_height = used - line / 4;
        x += width + LABEL_GAP;
    }
}

static void place_ticks(NtTrendScale *scale, const NtTrendLane *lane, double line)
{
    /* The padding keeps labels within their lane; the half puts levels in the middle of a row. */
    double height = lane->bottom - lane->top;
    double padding = floor(MIN(height * (lane->digital ? 0.18 : 0.25), line / 2 + height / 100));
    NtAxis *axis = &scale->axis;
    axis->start = lane->bottom - padding - 0.5;
    axis->end = lane->top + round(lane->captions_height) + padding + 0.5;

    double length = axis->start - axis->end;
    scale->ticks = (NtTicks){.step = 1};
    if (lane->digital || length < line * 0.7)
        return;
    scale->ticks = nt_axis_get_ticks(
        axis, CLAMP(length / 6, MIN_TICK_SPACING * line, MAX_TICK_SPACING * line));
    if (scale->ticks.count < 2)
        scale->ticks = (NtTicks){axis->min, axis->max - axis->min, 2};
}

void nt_trend_layout_format_tick(const NtTrendLayout *layout, const NtTrendScale *scale,
                                 int position, char label[NT_TREND_LABEL_SIZE])
{
    const char *unit = nt_signal_get_quantity(layout->traces[scale->first_trace].signal)->unit;
    nt_ticks_format(&scale->ticks, position, label);
    if (*unit != '\0' && g_utf8_strlen(unit, -1) <= MAX_UNIT_CHARACTERS) {
        g_strlcat(label, " ", NT_TREND_LABEL_SIZE);
        g_strlcat(label, unit, NT_TREND_LABEL_SIZE);
    }
}

/* Puts the labels of a lane's scales side by side, and returns the margin that they need. */
static double place_labels(NtTrendLayout *layout, NtPlotText *text, double max_margin)
{
    double used[NT_TREND_MAX_SIGNALS] = {0};
    guint labelled[NT_TREND_MAX_SIGNALS] = {0};
    double margin = 0;
    for (guint i = 0; i < layout->n_scales; i++) {
        NtTrendScale *scale = &layout->scales[i];
        double width = 0;
        for (int tick = 0; tick < scale->ticks.count; tick++) {
            char label[NT_TREND_LABEL_SIZE];
            nt_trend_layout_format_tick(layout, scale, tick, label);
            width = fmax(width, nt_plot_text_get_width(text, label));
        }
        double needed = used[scale->lane] + width + LABEL_GAP;
        scale->labelled = labelled[scale->lane] < MAX_LABELLED_SCALES && needed <= max_margin;
        if (!scale->labelled)
            continue;
        scale->label_x = layout->left - LABEL_GAP - used[scale->lane];
        used[scale->lane] = needed;
        labelled[scale->lane]++;
        margin = MAX(margin, needed);
    }
    return margin + NT_TREND_CAPTION_INDENT + LABEL_GAP / 2.0;
}

static double fill_lanes(NtTrendLayout *layout, const NtTrendScene *scene, NtPlotText *text)
{
    update_curves(layout, scene);
    for (guint i = 0; i < layout->n_lanes; i++)
        place_captions(layout, i, text);
    for (guint i = 0; i < layout->n_scales; i++) {
        NtTrendScale *scale = &layout->scales[i];
        fit_axis(layout, i);
        place_ticks(scale, &layout->lanes[scale->lane], nt_plot_text_get_height(text));
    }
    return place_labels(layout, text, floor(scene->width / 3.0));
}

gboolean nt_trend_layout_update(NtTrendLayout *layout, const NtTrendScene *scene, NtPlotText *text)
{
    double line = nt_plot_text_get_height(text);
    layout->traces = nt_trend_model_get_traces(scene->model, &layout->n_traces);
    layout->top = line + 2;
    layout->thinned = nt_trend_model_is_thinned_after(scene->model, G_MININT64);
    layout->bottom = scene->height - line * (layout->thinned ? 2 : 1) - 5;
    layout->right = scene->width - RIGHT_MARGIN;
    if (layout->n_traces == 0 || scene->width < 3 * MIN_LEFT_MARGIN ||
        layout->bottom - layout->top < MIN_PLOT_SIZE)
        return FALSE;

    guint n_lanes = layout->n_lanes;
    arrange_lanes(layout, scene->view.overlay, line);
    if (layout->n_lanes != n_lanes || layout->left > scene->width / 2.0)
        nt_trend_layout_reset(layout);
    layout->left = MAX(layout->left, MIN_LEFT_MARGIN);

    double margin = fill_lanes(layout, scene, text);
    if (margin > layout->left) {
        layout->left = margin;
        fill_lanes(layout, scene, text);
    }
    return TRUE;
}

void nt_trend_layout_reset(NtTrendLayout *layout)
{
    layout->left = MIN_LEFT_MARGIN;
    for (guint i = 0; i < NT_TREND_MAX_SIGNALS; i++)
        layout->scales[i].axis = (NtAxis){0};
}

void nt_trend_layout_clear(NtTrendLayout *layout)
{
    for (guint i = 0; i < NT_TREND_MAX_TRACES; i++)
        nt_trend_curve_clear(&layout->curves[i]);
}

static double get_us_per_pixel(const NtTrendLayout *layout)
{
    const NtTrendColumns *columns = &layout->columns;
    return (double)columns->column_us * columns->n_columns / (layout->right - layout->left);
}

double nt_trend_layout_get_x(const NtTrendLayout *layout, gint64 time_us)
{
    return layout->left + (double)(time_us - layout->columns.from_us) / get_us_per_pixel(layout);
}

gint64 nt_trend_layout_get_time(const NtTrendLayout *layout, double x)
{
    return layout->columns.from_us + llround((x - layout->left) * get_us_per_pixel(layout));
}

gint64 nt_trend_layout_get_pixel_us(const NtTrendLayout *layout)
{
    return llround(get_us_per_pixel(layout));
}
