/* An LED that blinks a CiA 303-3 pattern. All lamps keep the same phase. Its colour is that of its
 * style: the classes "run" and "fault" give green and red. */
#pragma once

#include "core/protocol/led.h"

#include <gtk/gtk.h>

#define NT_TYPE_LAMP (nt_lamp_get_type())
G_DECLARE_FINAL_TYPE(NtLamp, nt_lamp, NT, LAMP, GtkWidget)

/* The description is the lamp's tooltip and accessible name. */
void nt_lamp_set_pattern(NtLamp *self, NtLedPattern pattern, const char *description);
