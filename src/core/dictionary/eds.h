/* An EDS or DCF file (CiA 306): its dictionary, its problems, and its text, which is kept so that
 * it can be written back with nothing changed but the values. Immutable, counted by reference, and
 * safe to share between threads.
 */
#pragma once

#include "core/dictionary/dictionary.h"

typedef struct NtEds NtEds;

typedef enum {
    NT_SEVERITY_WARNING, /* the file breaks a rule, and the message says how it was read */
    NT_SEVERITY_ERROR,   /* the file is damaged, and part of it is left out */
} NtSeverity;

typedef struct {
    guint line; /* from 1 */
    NtSeverity severity;
    const char *message; /* safe to show */
} NtProblem;

/* Both fail only for what is no EDS at all (NT_ERROR_WRONG_KIND) or is past a limit
 * (NT_ERROR_TOO_LARGE). Anything else opens, with problems. */
NtEds *nt_eds_load(const char *path, GError **error);
NtEds *nt_eds_new_from_bytes(GBytes *bytes, GError **error);

NtEds *nt_eds_ref(NtEds *self);
void nt_eds_unref(NtEds *self);

/* All borrowed. Problems are in the order of their lines. */
NtDictionary *nt_eds_get_dictionary(const NtEds *self);
GBytes *nt_eds_get_bytes(const NtEds *self);
const NtProblem *nt_eds_get_problems(const NtEds *self, guint *n_problems);

/* Any key of a named section, such as Description in FileInfo: safe to show, or NULL. */
char *nt_eds_dup_key(const NtEds *self, const char *section, const char *key);

typedef enum {
    /* States only the values that differ from what the file gives already. */
    NT_EDS_WRITE_CHANGES,
    /* For a dump: states every value given, defaults too, and no other. */
    NT_EDS_WRITE_ALL,
} NtEdsWriteMode;

/* Returns the file as a DCF with these values, each of its entry's type. Only the lines of what
 * differs are touched, so with no difference the result is the file, byte for byte. A `node_id` or
 * `bit_rate` (bit/s) of 0 leaves the file's own. `values` may be NULL. */
GBytes *nt_eds_write(const NtEds *self, const NtValueSource *values, guint8 node_id,
                     guint32 bit_rate, NtEdsWriteMode mode);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtEds, nt_eds_unref)
