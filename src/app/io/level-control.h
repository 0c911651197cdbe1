/* A slider and a field for an analog or PWM output, or for the reading of a file's input. */
#pragma once

#include "app/io/desk.h"

#define NT_TYPE_LEVEL_CONTROL (nt_level_control_get_type())
G_DECLARE_FINAL_TYPE(NtLevelControl, nt_level_control, NT, LEVEL_CONTROL, GtkBox)

/* It takes one line; or two with `titles`, by which it lines up with setting rows. */
GtkWidget *nt_level_control_new(NtDesk *desk, const NtIoChannel *channel, GtkSizeGroup *titles);
