/* The devices that Nodetune knows: the bundled EDS files and profiles, and those in the user's
 * folder, which win. Files are read when first needed. Counted by reference; any thread may call
 * it.
 */
#pragma once

#include "core/dictionary/datasheet.h"

typedef struct NtLibrary NtLibrary;

/* Borrowed. Its user folder is $XDG_DATA_HOME/nodetune/devices. */
NtLibrary *nt_library_get_default(void);
/* `user_folder` need not exist, and is NULL for the bundled files alone. */
NtLibrary *nt_library_new(const char *user_folder);
NtLibrary *nt_library_ref(NtLibrary *self);
void nt_library_unref(NtLibrary *self);

const char *nt_library_get_user_folder(const NtLibrary *self);

/* The names of the devices, sorted. */
GStrv nt_library_list(NtLibrary *self);
/* A message for each of the user's files that cannot be used. Reads them all. */
GStrv nt_library_list_problems(NtLibrary *self);

/* Whatever follows returns a new reference. */

/* `file` is a path or a name in the library. A path is read anew each time, and gets the profile of
 * the same name beside it if there is one. */
NtDatasheet *nt_library_load(NtLibrary *self, const char *file, GError **error);
/* Gives a document its profile: by identity, else by object 1000h, else CiA 301. */
NtDatasheet *nt_library_adopt(NtLibrary *self, const char *name, NtEds *eds);

/* The best EDS for a device, or NULL. Where its profile has a variant object, read that from the
 * device and ask nt_library_match_variant(), which gives NULL for a value without an EDS. */
NtDatasheet *nt_library_match(NtLibrary *self, const NtIdentity *identity);
NtDatasheet *nt_library_match_variant(NtLibrary *self, const NtDatasheet *datasheet, gint64 value);
/* For a device without an EDS: the objects of CiA 301, any of which it may lack, with the best
 * profile for `identity`, which may be NULL. Its name is NT_GENERIC_NAME. */
NtDatasheet *nt_library_get_generic(NtLibrary *self, const NtIdentity *identity);
#define NT_GENERIC_NAME "generic/cia301"

NtProfile *nt_library_load_profile(NtLibrary *self, const char *name, GError **error);
/* Reads a profile from elsewhere, which may extend those of the library. */
NtProfile *nt_library_parse_profile(NtLibrary *self, const char *name, GBytes *bytes,
                                    GError **error);

/* Checks an EDS, DCF or profile, copies it into the user's folder, and returns its name there. An
 * EDS never replaces another file, but gets a number; a profile replaces the one of its name. */
char *nt_library_add(NtLibrary *self, const char *path, GError **error);
/* Forgets what was read, so that changes in the user's folder are seen. */
void nt_library_reload(NtLibrary *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtLibrary, nt_library_unref)
