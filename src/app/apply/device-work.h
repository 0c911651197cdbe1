/* What the user has a node do: each step with the questions before it and its result after it,
 * shown over `window`. The subject is a node whose settings have been read. */
#pragma once

#include "app/model/subject.h"

#include <gtk/gtk.h>

/* Whether the link is loading or busy. Accepts NULL. */
gboolean nt_link_is_working(NtDeviceLink *link);
/* Whether the node can be asked to do something now; it may still turn out to be gone. */
gboolean nt_subject_is_reachable(NtSubject *subject);

/* Writes the pending edits. Where that needs a confirmation, it shows the plan and asks. */
void nt_work_write(GtkWindow *window, NtSubject *subject);
/* Shows the plan first. `file` is NULL for the pending edits; `origin` says what it is. */
void nt_work_review(GtkWindow *window, NtSubject *subject, NtConfig *file, const char *origin);

/* These two are for an apply that was left half-way. */
void nt_work_show_incomplete(GtkWindow *window, NtSubject *subject);
void nt_work_resume(GtkWindow *window, NtSubject *subject, gboolean undo);

void nt_work_read(GtkWindow *window, NtSubject *subject);
void nt_work_set_live(GtkWindow *window, NtSubject *subject, gboolean live);
void nt_work_store(GtkWindow *window, NtSubject *subject);
void nt_work_restore_defaults(GtkWindow *window, NtSubject *subject);
