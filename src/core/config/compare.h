/* Differences between two configurations: a node's, a file's, or nt_config_new_defaults(). */
#pragma once

#include "core/config/config.h"

typedef struct {
    NtAddress address;
    NtValue *left; /* NULL where that side lacks the object */
    NtValue *right;
    char *label;     /* the object's name for people */
    char *left_text; /* each in its own side's words and units; "" without a value */
    char *right_text;
} NtDifference;

/* The settings that differ, as NtDifference in dictionary order; the array owns what they hold.
 * What only follows from another node ID is no difference, and nor is an object for which one side
 * states no value. */
GArray *nt_config_compare(NtConfig *left, NtConfig *right);

/* Takes values across as one edit, with default COB-IDs moved along. NULL `addresses` takes every
 * setting that both have. */
gboolean nt_config_take(NtConfig *self, NtConfig *from, const NtAddress *addresses,
                        guint n_addresses, GError **error);
