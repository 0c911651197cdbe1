/* Draws the source's markers above the lanes, and tells what they stand for. */
#pragma once

#include "app/trend/trend-layout.h"

/* Markers too close to tell apart are drawn as the most severe of them. */
void nt_trend_draw_markers(cairo_t *cr, const NtTrendLayout *layout, const NtTrendScene *scene);

/* A line for each marker near x, or NULL if there is none. */
char *nt_trend_describe_markers(const NtTrendLayout *layout, const NtTrendScene *scene, double x);
