/* How a trace looks and reads, the same in the plot, the read-out and the legend. */
#pragma once

#include "app/plot/plot-draw.h"
#include "app/trend/trend-model.h"

#define NT_TREND_SYMBOL_RADIUS 3.5

const GdkRGBA *nt_trend_trace_get_color(const NtTrendTrace *trace, const NtPlotTheme *theme);
/* A companion's symbol is hollow. */
void nt_trend_trace_draw_symbol(const NtTrendTrace *trace, cairo_t *cr, const NtPlotTheme *theme,
                                double x, double y);

/* The value at a time: "2.513 V", led by "≈" where samples were thinned out, or "—". */
char *nt_trend_format_value_at(NtSignal *signal, gint64 time_us);
/* "+0.087 V", or "—" unless both times have a value. */
char *nt_trend_format_difference(NtSignal *signal, gint64 from_us, gint64 to_us);
