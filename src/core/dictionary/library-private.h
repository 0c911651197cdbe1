/* What the parts of the library share. What takes the library needs its lock. */
#pragma once

#include "core/dictionary/library.h"

/* An EDS or a profile, and the result of reading it. */
typedef struct NtLibraryFile NtLibraryFile;
struct NtLibraryFile {
    char *name;
    char *location; /* a path if it is the user's, else a resource */
    gboolean is_users;
    gboolean is_profile;
    NtLibraryFile *hidden; /* the bundled file of the same name, or NULL */
    gboolean is_loading;
    NtProfile *profile;
    NtDatasheet *datasheet;
    GError *error;
};

struct NtLibrary {
    char *user_folder;
    GRecMutex lock;
    /* Names, in any letter case, to NtLibraryFile. NULL until first needed. */
    GTree *eds_files;
    GTree *profile_files;
    GError *folder_error;
    guint n_loading;
};

/* library-files.c */

/* Lists the bundled files and the user's, unless that is done. */
void nt_library_scan(NtLibrary *self);
void nt_library_forget(NtLibrary *self);
NtLibraryFile *nt_library_find_file(GTree *files, const char *name);
/* Whether it is a device's EDS, and not the generic one. */
gboolean nt_library_file_is_device(const NtLibraryFile *file);
GBytes *nt_library_file_read(const NtLibraryFile *file, GError **error);
/* A path without .eds, .dcf or .profile; and the last part of that, safe to show. */
char *nt_library_cut_extension(const char *path);
char *nt_library_name_from_path(const char *path);
gboolean nt_library_is_profile_path(const char *path);

/* library.c */

/* Takes the lock, and scans. */
GRecMutexLocker *nt_library_enter(NtLibrary *self);
/* Both return a borrowed result, from the bundled file where the user's is broken. */
NtProfile *nt_library_get_profile(NtLibrary *self, NtLibraryFile *file);
NtDatasheet *nt_library_get_datasheet(NtLibrary *self, NtLibraryFile *file);

/* library-match.c: both return a borrowed profile. */

/* The device profile that fits an identity best, or NULL. `product_name` may be NULL. */
NtProfile *nt_library_match_profile(NtLibrary *self, const NtIdentity *identity,
                                    const char *product_name);
/* That one, else the CiA profile of the device type, else CiA 301. */
NtProfile *nt_library_choose_profile(NtLibrary *self, const NtIdentity *identity,
                                     const char *product_name);
