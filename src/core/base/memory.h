/* For stores that fill hundreds of megabytes, where page faults would take most of the time. */
#pragma once

#include <glib.h>

/* Has the system provide fresh memory in one go, where it can, rather than a page at a time. */
void nt_memory_prefault(gpointer memory, gsize size);
