/* Keeps the trend supplied: the shown node's signals, polled objects, EMCY markers, and the next
 * step where there is nothing to draw. */
#pragma once

#include "app/model/workbench.h"
#include "app/trend/trend-panel.h"

#define NT_TYPE_TREND_FEED (nt_trend_feed_get_type())
G_DECLARE_FINAL_TYPE(NtTrendFeed, nt_trend_feed, NT, TREND_FEED, GObject)

NtTrendFeed *nt_trend_feed_new(NtWorkbench *workbench, NtTrendPanel *panel);

/* Plots an object of a node, and polls it for as long as it is plotted and no PDO brings it. */
gboolean nt_trend_feed_plot(NtTrendFeed *self, NtSubject *subject, NtAddress address,
                            GError **error);
