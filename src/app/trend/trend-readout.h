/* Draws what measures the traces: the two cursors, and the values under the pointer. */
#pragma once

#include "app/trend/trend-layout.h"

/* A cursor outside the view waits at its edge, where it can be picked up. */
double nt_trend_get_cursor_x(const NtTrendLayout *layout, const NtTrendView *view, guint cursor);

void nt_trend_draw_cursors(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                           const NtTrendScene *scene);
void nt_trend_draw_readout(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                           const NtTrendScene *scene);
