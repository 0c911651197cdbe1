/* An LED that blinks a CiA 303-3 pattern. All lamps keep the same phase. Its colour is that of its
 * style: the classes "run" and "fault" give green and red.
 *
 * After a few seconds a blinking lamp rests half filled, as a text cursor stops blinking, so that
 * it neither distracts nor keeps the window drawing. It blinks again under the pointer. */
#pragma once

#include "core/protocol/led.h"

#include <gtk/gtk.h>

#define NT_TYPE_LAMP (nt_lamp_get_type())
G_DECLARE_FINAL_TYPE(NtLamp, nt_lamp, NT, LAMP, GtkWidget)

/* For a lamp whose rhythm is the point. */
void nt_lamp_keep_blinking(NtLamp *self);

/* The description is the lamp's tooltip and accessible name. */
void nt_lamp_set_pattern(NtLamp *self, NtLedPattern pattern, const char *description);
