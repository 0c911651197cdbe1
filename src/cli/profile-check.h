/* Finds the mistakes in a profile, those too that would show only once a part of it is used. */
#pragma once

#include "core/dictionary/eds.h"

gboolean nt_is_profile_path(const char *path);

/* Returns NtProblem in the order of their lines, in an array that owns the messages. Fails only
 * where the file cannot be read. */
GArray *nt_profile_check(const char *path, GError **error);
