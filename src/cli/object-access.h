/* What read and write share: their options, and finding out what an object of a live node is. */
#pragma once

#include "cli/connection.h"
#include "core/config/remote.h"

typedef struct {
    char *eds;
    char *type;
    gboolean block;
} NtObjectOptions;

/* clang-format off */
#define NT_OBJECT_OPTION_ENTRIES(options)                                                    \
    {"eds", 0, 0, G_OPTION_ARG_FILENAME, &(options).eds,                                     \
     N_("Take the type from this file, not from the device's identity"), "FILE"},            \
    {"type", 0, 0, G_OPTION_ARG_FILENAME, &(options).type,                                   \
     N_("The data type: bool, i8…i64, u8…u64, r32, r64, vs, os, us or domain"), "TYPE"},     \
    {"block", 0, 0, G_OPTION_ARG_NONE, &(options).block,                                     \
     N_("Use block transfer if the device has it"), NULL}
/* clang-format on */

typedef struct {
    NtRemote remote; /* owns its client */
    NtSdoRequest request;
    NtDatasheet *datasheet; /* NULL until known */
    const NtEntry *entry;   /* NULL where the datasheet lacks it */
    NtDataType type;        /* 0 where it is not known */
    gboolean has_meaning;
    NtMeaning meaning;
} NtObjectAccess;

/* Reads NODE and OBJ from the first two arguments, and the options; then connects. */
gboolean nt_object_access_open(NtObjectAccess *self, const NtInvocation *invocation,
                               const NtObjectOptions *options, GError **error);
void nt_object_access_clear(NtObjectAccess *self);

/* Finds the datasheet by the node's identity, unless one was given. */
gboolean nt_object_access_identify(NtObjectAccess *self, GError **error);

/* Sets the meaning, reading the objects that give it its unit and decimals. Fails without an
 * entry. */
gboolean nt_object_access_learn_meaning(NtObjectAccess *self, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtObjectAccess, nt_object_access_clear)
