/* What it takes to finish or undo an apply after its connection or its program has ended. It is
 * kept under $XDG_STATE_HOME/nodetune/unfinished from before the first write until the device is
 * wholly old or wholly new. */
#pragma once

#include "core/config/apply-private.h"

gboolean nt_unfinished_save(const NtApply *apply, GError **error);
void nt_unfinished_delete(const NtIdentity *identity, guint8 node_id);

/* The apply that left this device half-way, or NULL. `held` is fresh from the device; if that is
 * wholly old or wholly new, what was kept is deleted. */
NtApply *nt_unfinished_load(const NtIdentity *identity, NtConfig *held);
