/* The pages of a subject: those that fit it, or why one cannot be shown yet. */
#pragma once

#include "app/model/subject.h"

#include <adwaita.h>

#define NT_TYPE_PAGE_STACK (nt_page_stack_get_type())
G_DECLARE_FINAL_TYPE(NtPageStack, nt_page_stack, NT, PAGE_STACK, AdwBin)

/* For a switcher. */
GtkStack *nt_page_stack_get_stack(NtPageStack *self);

/* Call it whenever the subject, which may be NULL, is another or has changed. */
void nt_page_stack_update(NtPageStack *self, NtSubject *subject);

/* Goes to the next page for 1, and to the previous for -1. */
void nt_page_stack_step(NtPageStack *self, int direction);
/* Shows a page by its name, and one of its items. */
void nt_page_stack_reveal(NtPageStack *self, const char *name, guint item);
