/* Asks where to export what a plot shows, and does it. */
#pragma once

#include "app/trend/trend-plot.h"

typedef void (*NtTrendMessageFunc)(GtkWidget *owner, const char *text);

/* `extension` is "csv", "png", "svg" or "pdf". The stretch of time is the one in view now, however
 * long the user takes. The outcome goes to `report`, unless the owner has left its window. */
void nt_trend_export_dialog_run(GtkWidget *owner, NtTrendPlot *plot, const char *extension,
                                NtTrendMessageFunc report);
