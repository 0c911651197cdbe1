/* Steps that the tests of the I/O, Supervision and Overview pages share. */
#pragma once

#include "gui/inputs/inputs-harness.h"

/* Shows the I/O page and one of its sections, and returns the page. */
GtkWidget *nt_gui_show_io(NtWindow *window, const char *section);
/* Writes the edits, and waits until the device has them. */
void nt_gui_write_edits(NtWindow *window);
/* Sets a number in the shown node's simulated device, where it stays. */
void nt_gui_poke_number(NtWindow *window, guint16 index, guint8 sub, gint64 number);
