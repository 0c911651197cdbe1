/* Warnings about a block's settings. It hides itself where there are none. */
#pragma once

#include "core/tuning/advice.h"

#include <gtk/gtk.h>

#define NT_TYPE_ADVICE_VIEW (nt_advice_view_get_type())
G_DECLARE_FINAL_TYPE(NtAdviceView, nt_advice_view, NT, ADVICE_VIEW, GtkBox)

/* Shows those of an array of NtAdvice that are about this block and function; -1 stands for the
 * whole block. */
void nt_advice_view_show(NtAdviceView *self, const GArray *advice, NtSource block, int function);
