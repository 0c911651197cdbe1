/* The icon beside a setting that tells whether it is edited here, written, or stored. */
#pragma once

#include "core/config/device-link.h"

#include <gtk/gtk.h>

GtkWidget *nt_place_mark_new(void);
/* For NT_PLACE_FOUND the mark is blank, and keeps its room. */
void nt_place_mark_set(gpointer mark, NtPlace place, gboolean in_file);

/* NULL for NT_PLACE_FOUND. */
const char *nt_place_describe(NtPlace place, gboolean in_file);
