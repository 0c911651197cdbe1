/* Asks for the user's own name, scale, offset and unit of a signal. */
#pragma once

#include "core/signal/signal.h"

#include <gtk/gtk.h>

typedef void (*NtSignalDialogFunc)(NtSignal *signal, gboolean for_all, gpointer owner);

/* If the user agrees, it changes the signal and calls `changed`. It goes with the owner's window.
 * With `has_siblings`, the user can ask for the same scale on all channels. */
void nt_signal_dialog_present(GtkWidget *owner, NtSignal *signal, gboolean has_siblings,
                              NtSignalDialogFunc changed);
