/* Configurations that choose another of their device's dictionaries. */
#pragma once

#include "core/config/config.h"

/* Where the variant object asks for another dictionary than the configuration's own, returns a new
 * configuration on that one; else NULL. It has the factory values, and on top of them what was
 * chosen: the edits alone, or all that differs from the former factory values. Adds the names of
 * chosen settings that it lacks to `left_out`. */
NtConfig *nt_config_follow_variant(NtConfig *self, gboolean edits_only, GPtrArray *left_out);
