/* Draws a table's curve and what goes with it, for the editor's plot and for the fit's. */
#pragma once

#include "app/plot/plot-draw.h"
#include "core/curve/fit.h"

typedef struct {
    NtAxis x; /* in engineering units */
    NtAxis y;
    NtPlotText *text;
    int width;
    int height;
} NtCurveCanvas;

typedef struct {
    double x;
    double y;
} NtPixel;

/* What the axes must take in, in engineering units. */
typedef struct {
    double x_low;
    double x_high;
    double y_low;
    double y_high;
} NtExtent;

/* Of the points in use, and of all that the source's range allows. */
NtExtent nt_extent_of_curve(const NtCurve *curve);
void nt_extent_include(NtExtent *self, double x, double y);

/* Gives the axes their pixels. They have their values already. */
void nt_curve_canvas_arrange(NtCurveCanvas *self, int width, int height);
/* Where a raw position and Y of that curve lie. */
NtPixel nt_curve_canvas_locate(const NtCurveCanvas *self, const NtCurve *curve, double position,
                               double y);
NtPixel nt_curve_canvas_locate_point(const NtCurveCanvas *self, const NtCurve *curve, guint point);

/* The background, the grid, and the axes' titles. */
void nt_curve_canvas_draw_frame(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve,
                                guint number);

typedef enum {
    NT_MARK_CURVE,
    NT_MARK_BASELINE,
    NT_MARK_LIVE,
    NT_MARK_MEASURED,
    NT_MARK_WORST,
} NtCurveMark;

/* `mark` is NT_MARK_CURVE or NT_MARK_BASELINE. */
void nt_curve_canvas_draw_curve(const NtCurveCanvas *self, cairo_t *cr, const NtCurve *curve,
                                NtCurveMark mark);
/* The measured points, the fitted curve, and the worst error. */
void nt_curve_canvas_draw_fit(const NtCurveCanvas *self, cairo_t *cr, const NtFit *fit);
/* The operating point, which stays at the plot's edge if it lies beyond. */
void nt_curve_canvas_draw_live(const NtCurveCanvas *self, cairo_t *cr, NtPixel at,
                               gboolean is_playhead);

typedef enum {
    NT_HANDLE_HOVERED = 1 << 0,
    NT_HANDLE_SELECTED = 1 << 1,
    NT_HANDLE_FOCUSED = 1 << 2,
} NtHandleState;

void nt_curve_canvas_draw_handle(cairo_t *cr, NtPixel at, NtHandleState state);
/* A label beside a point, kept within the canvas. */
void nt_curve_canvas_draw_tag(const NtCurveCanvas *self, cairo_t *cr, NtPixel at, const char *text);
/* One entry of the legend above the plot, which is written from `*right` leftwards. */
void nt_curve_canvas_draw_key(const NtCurveCanvas *self, cairo_t *cr, double *right,
                              NtCurveMark mark, const char *text);
