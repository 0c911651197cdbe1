/* The signals that the user has pinned on one bus or recording. It polls those that no PDO brings,
 * keeps them all in the workspace, and pins those from last time as they appear. */
#pragma once

#include "app/model/workbench.h"
#include "app/trend/trend-panel.h"

#define NT_TYPE_TREND_PINS (nt_trend_pins_get_type())
G_DECLARE_FINAL_TYPE(NtTrendPins, nt_trend_pins, NT, TREND_PINS, GObject)

/* The workbench must have a monitor. Drop this before the panel gets another source. */
NtTrendPins *nt_trend_pins_new(NtWorkbench *workbench, NtTrendPanel *panel);

gboolean nt_trend_pins_add(NtTrendPins *self, NtNode *node, NtAddress address, GError **error);
