/* The settings of one analog input or axis. */
#pragma once

#include "app/io/desk.h"

/* Replaces what a vertical box holds. */
void nt_analog_form_fill(GtkBox *box, NtDesk *desk, const NtIoChannel *channel);
