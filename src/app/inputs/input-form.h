/* The settings of an input that apply to its present type and mode, in two columns. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_INPUT_FORM (nt_input_form_get_type())
G_DECLARE_FINAL_TYPE(NtInputForm, nt_input_form, NT, INPUT_FORM, GtkBox)

/* A NULL subject lets go of the last one. */
void nt_input_form_show(NtInputForm *self, NtSubject *subject, guint input);
