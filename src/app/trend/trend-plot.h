/* The widget that shows the traces, and keeps the view.
 *
 * It has the panel's properties "paused", "overlay", "cursors" and "span", and emits:
 *   "view-changed" ()   after any change of the view
 *   "cursor-moved" (gint64 time_us)
 */
#pragma once

#include "app/trend/trend-layout.h"

#define NT_TYPE_TREND_PLOT (nt_trend_plot_get_type())
G_DECLARE_FINAL_TYPE(NtTrendPlot, nt_trend_plot, NT, TREND_PLOT, GtkDrawingArea)

/* Call once, before it is shown. */
void nt_trend_plot_set_model(NtTrendPlot *self, NtTrendModel *model);

/* What a frame drawn now would show. */
NtTrendScene nt_trend_plot_get_scene(NtTrendPlot *self);
void nt_trend_plot_set_view(NtTrendPlot *self, const NtTrendView *view);
/* That of the last frame, or NULL. */
const NtTrendLayout *nt_trend_plot_get_layout(NtTrendPlot *self);
void nt_trend_plot_set_hover(NtTrendPlot *self, gboolean hovering, double x, double y);

/* Asks for a frame if time or samples have changed what is in view since the last one. */
void nt_trend_plot_poll(NtTrendPlot *self);
/* Makes the next poll ask for one in any case. */
void nt_trend_plot_invalidate(NtTrendPlot *self);
guint64 nt_trend_plot_get_frame_count(NtTrendPlot *self);
