/* Draws one lookup table of two configurations over each other, in engineering units. */
#pragma once

#include "app/plot/plot-draw.h"
#include "core/config/config.h"

typedef struct {
    NtTableConfig table;
    NtQuantity x;
    NtQuantity y;
} NtOverlayCurve;

/* Returns FALSE where the configuration has no such table. */
gboolean nt_overlay_curve_load(NtOverlayCurve *curve, NtConfig *config, guint number);

/* The left curve is solid with round points, the right one dashed with square ones. */
void nt_overlay_draw(cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme,
                     const NtOverlayCurve curves[2], int width, int height);
/* A sample of a side's line across the area, for a legend. */
void nt_overlay_draw_key(cairo_t *cr, const NtPlotTheme *theme, guint side, int width, int height);
