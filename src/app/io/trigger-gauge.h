/* An analog value on its scale, with the stretches in which it is past a limit, has changed by more
 * than a delta, and is sent. */
#pragma once

#include "blocks/trigger.h"
#include "core/dictionary/quantity.h"

#include <gtk/gtk.h>

#define NT_TYPE_TRIGGER_GAUGE (nt_trigger_gauge_get_type())
G_DECLARE_FINAL_TYPE(NtTriggerGauge, nt_trigger_gauge, NT, TRIGGER_GAUGE, GtkDrawingArea)

/* Numbers are raw. */
typedef struct {
    NtQuantity quantity;
    double low;
    double high;
    gboolean zoomed; /* to the surroundings of `sent` */

    gboolean has_triggers;
    NtTriggerConfig triggers;
    gboolean sends_events; /* a TPDO heeds them */

    gboolean has_value;
    double value;
    double sent;
} NtGaugePicture;

void nt_trigger_gauge_show(NtTriggerGauge *self, const NtGaugePicture *picture);
