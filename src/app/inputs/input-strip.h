/* A row of tabs, one for each input with its live value, and one for the received values.
 *
 * Signal:
 *   "chosen" (guint input)  by the user
 */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

/* Stands where an input's number would. */
#define NT_RECEIVED_TAB 0

#define NT_TYPE_INPUT_STRIP (nt_input_strip_get_type())
G_DECLARE_FINAL_TYPE(NtInputStrip, nt_input_strip, NT, INPUT_STRIP, AdwBin)

void nt_input_strip_fill(NtInputStrip *self, const NtLayout *layout);
void nt_input_strip_select(NtInputStrip *self, guint input);
/* The subject has the layout that the strip was filled for. */
void nt_input_strip_show_readings(NtInputStrip *self, NtSubject *subject);
