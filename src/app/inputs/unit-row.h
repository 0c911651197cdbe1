#pragma once

#include "app/widgets/setting-row.h"

/* nt_setting_row_show() for an object that holds a unit code of CiA 303-2: it offers the common
 * units by their symbols. */
void nt_unit_row_show(NtSettingRow *row, NtSubject *subject, NtAddress address);
