/* The trend under every page: toolbar, legend and plot.
 *
 * Properties, all read-write:
 *   "maximized"   the user asks for the whole window; the window makes the room
 *   "paused"      the view stands still, while recording goes on
 *   "overlay"     all analog signals share one lane
 *   "cursors"     the two cursors show
 *   "span"        gint64, the width of the view in microseconds; 0 for everything recorded
 *   "placeholder" GtkWidget, shown in place of the plot while no plotted signal has a sample
 * Signals:
 *   "plotted-changed" ()               a signal was added, removed, pinned or unpinned
 *   "cursor-moved" (gint64 time_us)    the user moved a cursor
 *   "customized" (NtSignal *signal)    the user gave a signal another name or scale
 *   "message" (const char *text)       plain text for a toast: how an export ended, or a refusal
 * Actions, on the widget: trend.paused, trend.overlay, trend.cursors, trend.maximized,
 * trend.choose, and trend.export with "csv", "png", "svg" or "pdf".
 */
#pragma once

#include "app/trend/trend-source.h"
#include "core/signal/signal.h"

#include <adwaita.h>

#define NT_TYPE_TREND_PANEL (nt_trend_panel_get_type())
G_DECLARE_FINAL_TYPE(NtTrendPanel, nt_trend_panel, NT, TREND_PANEL, AdwBin)

GtkWidget *nt_trend_panel_new(void);

/* Copies the source, empties the plot and goes back to live. NULL is no source. */
void nt_trend_panel_set_source(NtTrendPanel *self, const NtTrendSource *source);
/* The time that the axis and exports call zero, such as the moment of connecting. Until it is set
 * for a source, it is that of the source's oldest sample when something is first plotted. */
void nt_trend_panel_set_origin(NtTrendPanel *self, gint64 time_us);
/* Redraws after markers came or went while nothing else moved. */
void nt_trend_panel_markers_changed(NtTrendPanel *self);

/* Shows the first NT_TREND_MAX_AUTOMATIC of these, in place of those shown this way before. Pinned
 * signals stay. One that the user removed stays away for as long as each call offers it, so this
 * can be called whenever the selected node's signals change. */
void nt_trend_panel_show_signals(NtTrendPanel *self, NtSignal *const *signals, guint n_signals);
/* Plots and pins a signal. FALSE, with a "message", at NT_TREND_MAX_SIGNALS. */
gboolean nt_trend_panel_add_signal(NtTrendPanel *self, NtSignal *signal);
void nt_trend_panel_remove_signal(NtTrendPanel *self, NtSignal *signal);
gboolean nt_trend_panel_has_signal(NtTrendPanel *self, NtSignal *signal);
/* A new array of the plotted NtSignal, or only the pinned ones, without companions. */
GPtrArray *nt_trend_panel_list_signals(NtTrendPanel *self, gboolean only_pinned);

/* Draws `companion` dashed, in the lane, colour and axis of `signal`, which is plotted for as long
 * as it has one. NULL takes the companion away. */
void nt_trend_panel_set_companion(NtTrendPanel *self, NtSignal *signal, NtSignal *companion);

void nt_trend_panel_set_placeholder(NtTrendPanel *self, GtkWidget *placeholder);

/* Pauses with a moment in view, and puts the active cursor on it. */
void nt_trend_panel_reveal_time(NtTrendPanel *self, gint64 time_us);
void nt_trend_panel_get_visible_range(NtTrendPanel *self, gint64 *from_us, gint64 *to_us);
/* How many times the plot has been drawn with data in it. */
guint64 nt_trend_panel_get_frame_count(NtTrendPanel *self);
