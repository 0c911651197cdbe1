/* One setting of a subject: its name, a field, and its place mark. The row edits the configuration
 * itself, asks first where that would reset other settings, and shows a refusal below the field.
 * Its tooltip has the index and the raw value. A read-only object is shown as text.
 */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_SETTING_ROW (nt_setting_row_get_type())
G_DECLARE_FINAL_TYPE(NtSettingRow, nt_setting_row, NT, SETTING_ROW, AdwBin)

/* A `title` of NULL stands for the profile's label, and "" for none. Rows that share `titles`,
 * which may be NULL, line up. The widget's name is the address, such as "6110:01". */
NtSettingRow *nt_setting_row_new(const char *title, GtkSizeGroup *titles);

/* Call it from the page's `refresh`, and with a NULL subject from its `unbind`. The row hides
 * itself where the subject has no such object, as with address 0. */
void nt_setting_row_show(NtSettingRow *self, NtSubject *subject, NtAddress address);

/* Offers these, and not the profile's named values, from the next call above. It copies the array
 * but not the names. */
void nt_setting_row_set_choices(NtSettingRow *self, const NtChoice *choices, guint n_choices);
/* Shows and takes the value in the user's own scale, likewise from the next call. */
void nt_setting_row_set_custom(NtSettingRow *self, const NtSignalCustom *custom);
