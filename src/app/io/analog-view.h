/* Analog inputs or axes: a list with their values, and one of them drawn beside its settings. */
#pragma once

#include "app/io/desk.h"

#define NT_TYPE_ANALOG_VIEW (nt_analog_view_get_type())
G_DECLARE_FINAL_TYPE(NtAnalogView, nt_analog_view, NT, ANALOG_VIEW, GtkBox)

/* Takes at least one channel. Axes pair up from the first. */
GtkWidget *nt_analog_view_new(NtDesk *desk, const NtIoChannel *channels, guint n_channels);
