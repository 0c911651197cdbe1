/* Asks for the user's own name, scale, offset and unit of a signal. */
#pragma once

#include "core/signal/signal.h"

#include <gtk/gtk.h>

typedef void (*NtSignalDialogFunc)(NtSignal *signal, gpointer owner);

/* If the user agrees, it changes the signal and calls `changed`. It goes with the owner's window.
 */
void nt_signal_dialog_present(GtkWidget *owner, NtSignal *signal, NtSignalDialogFunc changed);
