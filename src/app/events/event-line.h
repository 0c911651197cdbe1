/* One event in the list. */
#pragma once

#include <gtk/gtk.h>

#define NT_TYPE_EVENT_LINE (nt_event_line_get_type())
G_DECLARE_FINAL_TYPE(NtEventLine, nt_event_line, NT, EVENT_LINE, GtkBox)

/* For a list of NtEventRow. */
GtkListItemFactory *nt_event_line_factory_new(void);
