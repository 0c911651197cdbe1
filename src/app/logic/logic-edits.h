/* The edits of a logic block that take more than one object. Each is one undo step. */
#pragma once

#include "app/model/edit.h"

/* Where a condition is. `block` counts from 1, the others from 0. */
typedef struct {
    guint block;
    guint function;
    guint condition;
} NtConditionPlace;

const NtConditionLayout *nt_condition_place_get_layout(NtConditionPlace place,
                                                       const NtLayout *layout);

/* Switching on a block that has never been edited empties its conditions, since the factory's are
 * real comparisons. */
gboolean nt_logic_set_enabled(NtConfig *config, const NtLayout *layout, guint block,
                              gboolean enabled, GError **error);

/* No source empties the whole condition. The first source of an empty one gets a constant that
 * nothing else uses, where there is one, to be compared with. */
gboolean nt_logic_set_left(NtConfig *config, const NtLayout *layout, NtConditionPlace place,
                           NtSource source, GError **error);

/* How many arguments of enabled blocks, and how many tables, read a source. */
guint nt_blocks_count_readers(const NtBlocksConfig *blocks, NtSource source);
