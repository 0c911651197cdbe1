/* The 64 bits of a PDO, with what is mapped where. One field is selected, by pointer or arrow keys.
 *
 * Signals:
 *   "selected" ()                 by the user
 *   "move" (guint from, guint to) a field was dragged, or moved with Alt and an arrow key
 *   "remove" ()                   Delete was pressed
 */
#pragma once

#include "app/model/subject.h"
#include "core/wiring/pdo-setup.h"

#include <gtk/gtk.h>

#define NT_TYPE_BIT_STRIP (nt_bit_strip_get_type())
G_DECLARE_FINAL_TYPE(NtBitStrip, nt_bit_strip, NT, BIT_STRIP, GtkDrawingArea)

void nt_bit_strip_show(NtBitStrip *self, NtSubject *subject, const NtPdoSetup *setup);

/* A position in the mapping. Past its end there is no selection; showing moves it to the last. */
guint nt_bit_strip_get_selected(NtBitStrip *self);
void nt_bit_strip_set_selected(NtBitStrip *self, guint position);
