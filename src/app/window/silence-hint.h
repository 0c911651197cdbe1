/* Stands in for an empty trend: says why nothing is drawn, and offers the next step. */
#pragma once

#include "app/model/subject.h"

#include <gtk/gtk.h>

#define NT_TYPE_SILENCE_HINT (nt_silence_hint_get_type())
G_DECLARE_FINAL_TYPE(NtSilenceHint, nt_silence_hint, NT, SILENCE_HINT, GtkBox)

/* `subject` may be NULL. */
void nt_silence_hint_update(NtSilenceHint *self, NtSubject *subject);
