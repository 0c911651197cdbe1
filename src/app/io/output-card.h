/* One analog or PWM output: its value, its pulses, and what it does on an error. */
#pragma once

#include "app/io/desk.h"

#define NT_TYPE_OUTPUT_CARD (nt_output_card_get_type())
G_DECLARE_FINAL_TYPE(NtOutputCard, nt_output_card, NT, OUTPUT_CARD, GtkBox)

/* The widget's name is the channel's label. */
GtkWidget *nt_output_card_new(NtDesk *desk, const NtIoChannel *channel);
