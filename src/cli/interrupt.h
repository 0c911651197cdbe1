/* Lets a command end in good order when it is told to stop. */
#pragma once

#include <gio/gio.h>

/* Returns, borrowed, what the first SIGINT, SIGTERM or SIGHUP cancels. That also wakes the default
 * main context. A later signal ends the process at once. Call it before any thread starts. */
GCancellable *nt_interrupt_catch(void);
