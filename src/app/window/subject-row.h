/* A node or a file in the sidebar. */
#pragma once

#include "app/model/subject.h"

#include <gtk/gtk.h>

#define NT_TYPE_SUBJECT_ROW (nt_subject_row_get_type())
G_DECLARE_FINAL_TYPE(NtSubjectRow, nt_subject_row, NT, SUBJECT_ROW, GtkListBoxRow)

GtkWidget *nt_subject_row_new(NtSubject *subject);
NtSubject *nt_subject_row_get_subject(NtSubjectRow *self);
