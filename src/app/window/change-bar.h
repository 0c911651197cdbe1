/* The bar under every node and file. It tells what is edited, written and stored, and offers the
 * next step. Its height never changes, so that no page moves when an edit begins. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_CHANGE_BAR (nt_change_bar_get_type())
G_DECLARE_FINAL_TYPE(NtChangeBar, nt_change_bar, NT, CHANGE_BAR, AdwBin)

/* `subject` may be NULL. */
void nt_change_bar_update(NtChangeBar *self, NtSubject *subject);
