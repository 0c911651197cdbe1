/* Shows what a node that was left half-way holds, setting by setting.
 *
 * Signal:
 *   "resume" (gboolean undo)  the user chose to finish or to undo; the dialog then closes
 */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

/* As nt_report_describe(), with the outcome as a paragraph of its own. */
char *nt_report_dup_paragraphs(const NtReport *report);

#define NT_TYPE_REPORT_DIALOG (nt_report_dialog_get_type())
G_DECLARE_FINAL_TYPE(NtReportDialog, nt_report_dialog, NT, REPORT_DIALOG, AdwWindow)

/* The subject's link has an incomplete apply. Returns the dialog borrowed. */
NtReportDialog *nt_report_dialog_present(gpointer parent, NtSubject *subject);
NtSubject *nt_report_dialog_get_subject(NtReportDialog *self);
