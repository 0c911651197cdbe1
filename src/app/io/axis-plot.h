/* How an input's neutral zone and offset turn its travel into its value; and for a pair of axes,
 * where the stick is. */
#pragma once

#include "app/io/desk.h"

#define NT_TYPE_AXIS_PLOT (nt_axis_plot_get_type())
G_DECLARE_FINAL_TYPE(NtAxisPlot, nt_axis_plot, NT, AXIS_PLOT, GtkDrawingArea)

/* After every change of settings. `pair` is two axes, of which `channel` is one; or NULL. All must
 * live until the next call. `low` and `high` get the least and greatest value, where known. */
void nt_axis_plot_show(NtAxisPlot *self, NtDesk *desk, const NtIoChannel *channel,
                       const NtIoChannel *pair, double *low, double *high);
