/* One function of a logic block: its sentence, its table and its conditions. */
#pragma once

#include "app/model/subject.h"

#include <gtk/gtk.h>

#define NT_TYPE_FUNCTION_CARD (nt_function_card_get_type())
G_DECLARE_FINAL_TYPE(NtFunctionCard, nt_function_card, NT, FUNCTION_CARD, GtkBox)

/* The subject has a tuner, and is borrowed until it is cleared. `block` counts
 * from 1 and `function` from 0. `advice` is an array of NtAdvice. */
void nt_function_card_show(NtFunctionCard *self, NtSubject *subject, guint block, guint function,
                           const GArray *advice);
void nt_function_card_clear(NtFunctionCard *self);
void nt_function_card_show_results(NtFunctionCard *self);
