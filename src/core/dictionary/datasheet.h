/* All that is known about a kind of device: an EDS or DCF, and the profile that explains it.
 * Immutable, counted by reference, and safe to share between threads.
 */
#pragma once

#include "core/dictionary/eds.h"
#include "core/dictionary/profile.h"

typedef struct NtDatasheet NtDatasheet;

/* Takes its own references. `path` may be NULL. Most callers want nt_library_load(). */
NtDatasheet *nt_datasheet_new(const char *name, const char *path, NtEds *eds, NtProfile *profile);
NtDatasheet *nt_datasheet_ref(NtDatasheet *self);
void nt_datasheet_unref(NtDatasheet *self);

/* The library name, such as "ax031701", or a file's name without folder and extension. */
const char *nt_datasheet_get_name(const NtDatasheet *self);
/* NULL unless it was read from a file on disk. */
const char *nt_datasheet_get_path(const NtDatasheet *self);
/* Borrowed, and never NULL. */
NtEds *nt_datasheet_get_eds(const NtDatasheet *self);
NtDictionary *nt_datasheet_get_dictionary(const NtDatasheet *self);
NtProfile *nt_datasheet_get_profile(const NtDatasheet *self);

/* The file's own values, configured or else default, with $NODEID as the file's own node ID or 0.
 * It lives as long as the datasheet. */
const NtValueSource *nt_datasheet_get_values(const NtDatasheet *self);

/* As nt_profile_describe(), but NULL `values` stands for the file's own, and an entry that the file
 * maps into a PDO is process data unless the profile says otherwise. */
void nt_datasheet_describe(const NtDatasheet *self, const NtEntry *entry,
                           const NtValueSource *values, NtMeaning *meaning);
/* As nt_profile_list_dependencies(), without the objects that the device lacks or hides. */
GArray *nt_datasheet_list_dependencies(const NtDatasheet *self, const NtEntry *entry,
                                       const NtValueSource *values);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtDatasheet, nt_datasheet_unref)
