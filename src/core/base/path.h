/* A path is any bytes. g_filename_display_basename() would let its control codes through. */
#pragma once

#include <glib.h>

/* The last part of a path, safe to show. */
char *nt_path_dup_shown_name(const char *path);
