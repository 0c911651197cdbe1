/* A strip for what needs attention about a node's settings: an apply that was left half-way, why
 * the device cannot be worked on, or what happened unasked. */
#pragma once

#include "app/model/subject.h"

#include <gtk/gtk.h>

#define NT_TYPE_LINK_NOTICE (nt_link_notice_get_type())
G_DECLARE_FINAL_TYPE(NtLinkNotice, nt_link_notice, NT, LINK_NOTICE, GtkBox)

/* `subject` may be NULL. */
void nt_link_notice_update(NtLinkNotice *self, NtSubject *subject);
