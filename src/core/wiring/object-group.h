/* Objects that belong together, from the [Group] sections of a profile (docs/io.md). */
#pragma once

#include "core/dictionary/datasheet.h"

#define NT_GROUP_MAX_ENTRIES 1024

/* The groups that have a place of their own; all others are supervision's. */
#define NT_GROUP_STATUS "status"
#define NT_GROUP_IO "io"

typedef struct {
    char *name; /* in lower case */
    char *label;
    GPtrArray *entries; /* const NtEntry *, which belong to the datasheet */
} NtObjectGroup;

/* The groups (NtObjectGroup *) of which the device has any object, in the profile's order. Fails
 * where the profile has a mistake. */
GPtrArray *nt_object_groups_list(NtDatasheet *datasheet, GError **error);
/* Borrowed, or NULL. `groups` may be NULL. */
NtObjectGroup *nt_object_groups_find(const GPtrArray *groups, const char *name);
