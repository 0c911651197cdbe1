/* The bar at the bottom that tells what is edited and not yet on the device or in the file. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_CHANGE_BAR (nt_change_bar_get_type())
G_DECLARE_FINAL_TYPE(NtChangeBar, nt_change_bar, NT, CHANGE_BAR, AdwBin)

/* `subject` may be NULL. */
void nt_change_bar_update(NtChangeBar *self, NtSubject *subject);
