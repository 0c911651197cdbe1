/* The bundled example configurations. Each is a short list of values over a bundled EDS. */
#pragma once

#include "core/dictionary/library.h"

typedef struct {
    char *name;  /* such as "timed-fill" */
    char *title; /* both translated */
    char *description;
    char *device; /* its name in the library */
} NtExample;

/* NtExample, sorted by name. The array owns the strings. */
GArray *nt_examples_list(void);

/* Returns the example as a DCF for the demo network's node, with its values as the configured ones.
 */
NtDatasheet *nt_example_load(NtLibrary *library, const char *name, GError **error);
