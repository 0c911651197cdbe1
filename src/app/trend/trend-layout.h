/* Where everything goes in one frame: the time axis, the lanes, and the scales within them. */
#pragma once

#include "app/plot/plot-draw.h"
#include "app/trend/trend-curve.h"
#include "app/trend/trend-view.h"

/* Every signal may have a companion. */
#define NT_TREND_MAX_TRACES (2 * NT_TREND_MAX_SIGNALS)
#define NT_TREND_LABEL_SIZE 80
/* The room for a symbol before a text. */
#define NT_TREND_CAPTION_INDENT 16

/* What to draw. */
typedef struct {
    NtTrendModel *model;
    NtTrendView view;
    NtTrendExtent extent;
    const NtPlotTheme *theme;
    int width;
    int height;
    int scale;         /* device pixels to a unit */
    gboolean as_paths; /* for a document rather than an image */
    gboolean hovering;
    double hover_x;
    double hover_y;
} NtTrendScene;

/* An axis, shared by the traces of one unit. */
typedef struct {
    guint first_trace;
    guint lane;
    NtAxis axis;
    NtTicks ticks;
    gboolean labelled;
    double label_x; /* where its labels end */
} NtTrendScale;

typedef struct {
    double top;
    double bottom;
    gboolean digital;
    guint n_signals;
    double captions_height; /* kept free of traces, at the top */
} NtTrendLane;

/* Where a trace's name goes in its lane. */
typedef struct {
    double x;
    double y;     /* of its middle */
    double width; /* 0 if there is no room for it */
} NtTrendCaption;

typedef struct {
    const NtTrendTrace *traces;
    guint n_traces;
    NtTrendCurve curves[NT_TREND_MAX_TRACES];
    NtTrendCaption captions[NT_TREND_MAX_TRACES];
    guint scale_of[NT_TREND_MAX_TRACES];
    NtTrendScale scales[NT_TREND_MAX_SIGNALS];
    guint n_scales;
    NtTrendLane lanes[NT_TREND_MAX_SIGNALS];
    guint n_lanes;
    gboolean thinned; /* some history is, so there is a line for a note at the bottom */

    double left; /* the area of the lanes, in whole pixels */
    double right;
    double top;
    double bottom;
    NtTrendColumns columns;
} NtTrendLayout;

/* Starts from a zeroed layout, or from that of the frame before, whose axes and margin stay as
 * they are while the data fits them. FALSE if there is no trace or no room. */
gboolean nt_trend_layout_update(NtTrendLayout *layout, const NtTrendScene *scene, NtPlotText *text);
/* Makes the next update start afresh, as it should after the traces changed. */
void nt_trend_layout_reset(NtTrendLayout *layout);
void nt_trend_layout_clear(NtTrendLayout *layout);

double nt_trend_layout_get_x(const NtTrendLayout *layout, gint64 time_us);
gint64 nt_trend_layout_get_time(const NtTrendLayout *layout, double x);
/* The time that a pixel stands for. */
gint64 nt_trend_layout_get_pixel_us(const NtTrendLayout *layout);

static inline const NtTrendScale *nt_trend_layout_get_scale(const NtTrendLayout *layout,
                                                            guint trace)
{
    return &layout->scales[layout->scale_of[trace]];
}

/* A tick's label with its unit. */
void nt_trend_layout_format_tick(const NtTrendLayout *layout, const NtTrendScale *scale,
                                 int position, char label[NT_TREND_LABEL_SIZE]);
