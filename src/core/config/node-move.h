/* Values that follow from the node ID. */
#pragma once

#include "core/dictionary/dictionary.h"

/* What an entry's value on node `from` stands for on node `to`, as a new reference. A default
 * COB-ID moves along and keeps its flag bits; any other identifier was chosen, and stays. */
NtValue *nt_entry_move_value(const NtEntry *entry, NtValue *value, guint8 from, guint8 to);
