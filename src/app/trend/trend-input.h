/* Pointer, touch and keys on the plot.
 *
 *   drag, Shift+wheel, Page Up, Page Down   pan, which pauses
 *   wheel, pinch, + and -, Up and Down      zoom
 *   Home; End or double click               the start; live
 *   Space                                   pause or go live
 *   C; A, B; Escape                         cursors on or off; choose one; off
 *   Left and Right                          move that cursor (Shift: by a pixel), or else pan
 */
#pragma once

#include "app/trend/trend-plot.h"

void nt_trend_input_attach(NtTrendPlot *plot);
