/* Draws curves as lines.
 *
 * Cairo takes hundreds of milliseconds to stroke a screen of noise. A curve has only one run of ink
 * above each point of the time axis, so for the screen its pixels are written directly.
 */
#pragma once

#include "app/trend/trend-curve.h"

#include <gtk/gtk.h>

typedef struct {
    const GdkRGBA *color; /* opaque */
    double width;         /* in columns */
    gboolean dashed;
    gint64 first_column; /* on the grid of absolute time, to which dashes are fixed */
} NtTrendPen;

/* A transparent image with a pixel for each column. */
typedef struct NtTrendLayer NtTrendLayer;

NtTrendLayer *nt_trend_layer_new(int width, int height);
void nt_trend_layer_free(NtTrendLayer *layer);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtTrendLayer, nt_trend_layer_free)

/* Draws behind the curves drawn so far, so that what they hide costs nothing. `y` gives rows. */
void nt_trend_layer_stroke(NtTrendLayer *layer, const NtTrendCurve *curve, const NtAxis *y,
                           const NtTrendPen *pen);
/* Puts the layer at cr's origin. */
void nt_trend_layer_paint(NtTrendLayer *layer, cairo_t *cr);

/* Draws a curve as a path, for documents. */
void nt_trend_stroke_path(cairo_t *cr, const NtTrendCurve *curve, const NtAxis *y,
                          const NtTrendPen *pen);
