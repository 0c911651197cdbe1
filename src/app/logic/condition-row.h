/* One comparison, with its live result. It emits "refused" (const char *message). */
#pragma once

#include "app/logic/logic-edits.h"
#include "app/model/subject.h"

#include <gtk/gtk.h>

#define NT_TYPE_CONDITION_ROW (nt_condition_row_get_type())
G_DECLARE_FINAL_TYPE(NtConditionRow, nt_condition_row, NT, CONDITION_ROW, GtkBox)

/* The subject has a tuner, and is borrowed until the next call. NULL lets go of it. */
void nt_condition_row_show(NtConditionRow *self, NtSubject *subject, NtConditionPlace place);
void nt_condition_row_show_result(NtConditionRow *self);
