/* Draws what is in one lane: its traces, their symbols and their names. */
#pragma once

#include "app/trend/trend-layout.h"

void nt_trend_draw_lane(cairo_t *cr, NtPlotText *text, const NtTrendLayout *layout,
                        const NtTrendScene *scene, guint lane);
