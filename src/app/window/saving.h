/* Saves a file, or a node's settings as a new file, with the questions that this takes. */
#pragma once

#include "app/window/window.h"

typedef void (*NtSavedFunc)(NtWindow *self, NtSubject *subject);

/* `saved` may be NULL, and is not called where the user gives up or saving fails. */
void nt_window_save(NtWindow *self, NtSubject *subject, NtSavedFunc saved);
void nt_window_save_as(NtWindow *self, NtSubject *subject);
/* Asks nothing. */
void nt_window_save_to(NtWindow *self, NtSubject *subject, const char *path);

/* Whether a file is being written, which none of the above waits for. */
gboolean nt_window_is_saving(NtWindow *self);
/* While one is, this puts something off until all are written, and drops it if one fails. It takes
 * the place of an earlier sequel. `subject` may be NULL. */
void nt_window_after_saving(NtWindow *self, NtSubject *subject, NtSavedFunc sequel);
