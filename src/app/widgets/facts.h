/* A two-column list of names and values. It is written anew for each update, and changes only the
 * labels that differ. */
#pragma once

#include <gtk/gtk.h>

#define NT_TYPE_FACTS (nt_facts_get_type())
G_DECLARE_FINAL_TYPE(NtFacts, nt_facts, NT, FACTS, GtkWidget)

void nt_facts_begin(NtFacts *self);
/* Plain text. A fact whose value is NULL or "" is left out. */
void nt_facts_add(NtFacts *self, const char *name, const char *value);
void nt_facts_addf(NtFacts *self, const char *name, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Hides the widget if nothing was added. */
void nt_facts_end(NtFacts *self);
