/* The pointer and the keys of a curve plot (help/C/shape-curve.page lists them). */
#pragma once

#include "app/tables/curve-plot.h"

void nt_curve_input_attach(NtCurvePlot *plot);
