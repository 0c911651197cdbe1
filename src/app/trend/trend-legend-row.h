/* One trace in the legend: its look, name and value, and buttons to pin and remove it. */
#pragma once

#include "app/trend/trend-layout.h"

#include <gtk/gtk.h>

#define NT_TYPE_TREND_LEGEND_ROW (nt_trend_legend_row_get_type())
G_DECLARE_FINAL_TYPE(NtTrendLegendRow, nt_trend_legend_row, NT, TREND_LEGEND_ROW, GtkBox)

GtkWidget *nt_trend_legend_row_new(NtTrendModel *model);
void nt_trend_legend_row_set_trace(NtTrendLegendRow *self, const NtTrendTrace *trace);
/* Shows the newest value, and those at the view's cursors. */
void nt_trend_legend_row_update(NtTrendLegendRow *self, const NtTrendScene *scene);
