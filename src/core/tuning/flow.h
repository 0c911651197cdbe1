/* Which blocks read which, for given settings. */
#pragma once

#include "blocks/controller.h"

#include <glib.h>

/* A set of sources, one bit each. */
typedef guint64 NtSourceSet;

/* Empty for none, and for a source that no controller has. */
NtSourceSet nt_source_set_of(NtSource source);
/* Takes the first source out of a set; returns FALSE once it is empty. */
gboolean nt_source_set_next(NtSourceSet *set, NtSource *source);

/* What a block reads itself. A disabled logic block reads nothing, and an enabled one nothing after
 * its first default function. */
NtSourceSet nt_flow_get_sources(const NtBlocksConfig *config, NtSource block);
/* What it reads through any number of blocks. That includes itself if it is in a loop. */
NtSourceSet nt_flow_get_upstream(const NtBlocksConfig *config, NtSource block);
gboolean nt_flow_is_in_loop(const NtBlocksConfig *config, NtSource block);
/* Whether a source exists and is switched on: a table has a source, a logic block is enabled. */
gboolean nt_flow_is_active(const NtBlocksConfig *config, NtSource source);
/* How many of a logic block's functions are ever evaluated. */
guint nt_flow_count_functions(const NtLogicConfig *logic);
