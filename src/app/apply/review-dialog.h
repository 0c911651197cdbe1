/* Shows what writing would do, and writes nothing: the changes, and for a node the plan in order.
 * It is also where hazardous writes, and a file for another product, are confirmed.
 *
 * Signal:
 *   "accepted" (NtSubject *subject, NtConfig *file, guint flags)
 *       the user wants it written with these NtApplyFlags, or saved; the dialog has closed
 */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_REVIEW_DIALOG (nt_review_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtReviewDialog, nt_review_dialog, NT, REVIEW_DIALOG, AdwWindow)

/* Reviews the subject's edits, or with a `file` what applying that to a node would do; `origin`
 * then names it. `flags` is 0 or NT_APPLY_FORCE. Returns the dialog borrowed. */
NtReviewDialog *nt_review_dialog_present(gpointer parent, NtSubject *subject, NtConfig *file,
                                         const char *origin, NtApplyFlags flags);
