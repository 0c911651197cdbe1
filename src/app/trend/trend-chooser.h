/* A popover that lists the signals of all nodes, with a search and a tick for each plotted one.
 * Emits "refused" when the plot has no room for another. */
#pragma once

#include "app/trend/trend-model.h"

#include <gtk/gtk.h>

#define NT_TYPE_TREND_CHOOSER (nt_trend_chooser_get_type())
G_DECLARE_FINAL_TYPE(NtTrendChooser, nt_trend_chooser, NT, TREND_CHOOSER, GtkPopover)

/* Call once, before it is shown. */
void nt_trend_chooser_set_model(NtTrendChooser *self, NtTrendModel *model);
