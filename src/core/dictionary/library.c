#include "core/dictionary/library-private.h"

#include "core/base/companion.h"
#include "core/base/error.h"
#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/sandbox/portal.h"

#include <glib/gi18n-lib.h>
#include <string.h>

NtLibrary *nt_library_new(const char *user_folder)
{
    NtLibrary *self = g_atomic_rc_box_new0(NtLibrary);

    self->user_folder = g_strdup(user_folder);
    g_rec_mutex_init(&self->lock);
    return self;
}

NtLibrary *nt_library_get_default(void)
{
    static NtLibrary *library;

    if (g_once_init_enter(&library)) {
        g_autofree char *folder =
            g_build_filename(g_get_user_data_dir(), "nodetune", "devices", NULL);
        g_once_init_leave(&library, nt_library_new(folder));
    }
    return library;
}

NtLibrary *nt_library_ref(NtLibrary *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_library(gpointer data)
{
    NtLibrary *self = data;

    nt_library_forget(self);
    g_rec_mutex_clear(&self->lock);
    g_free(self->user_folder);
}

void nt_library_unref(NtLibrary *self)
{
    g_atomic_rc_box_release_full(self, clear_library);
}

const char *nt_library_get_user_folder(const NtLibrary *self)
{
    return self->user_folder;
}

GRecMutexLocker *nt_library_enter(NtLibrary *self)
{
    GRecMutexLocker *locker = g_rec_mutex_locker_new(&self->lock);

    nt_library_scan(self);
    return locker;
}

void nt_library_reload(NtLibrary *self)
{
    g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&self->lock);
    nt_library_forget(self);
}

typedef struct {
    NtLibrary *library;
    const NtLibraryFile *child; /* the file that extends another, or NULL */
} Lookup;

static NtProfile *look_up_profile(const char *name, gpointer data, GError **error)
{
    const Lookup *lookup = data;
    NtLibrary *self = lookup->library;
    NtLibraryFile *file = nt_library_find_file(self->profile_files, name);
    g_autofree char *shown = nt_text_sanitize(name, -1);

    /* A user's profile that extends its own name corrects the bundled one. */
    if (file != NULL && file->hidden != NULL && (file == lookup->child || file->is_loading))
        file = file->hidden;
    if (file == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND, _("There is no profile called “%s”"),
                    shown);
        return NULL;
    }
    if (file->is_loading) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("“%s” ends up extending itself"), shown);
        return NULL;
    }
    if (self->n_loading > NT_LIMIT_PROFILE_DEPTH) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The chain of profiles is longer than the limit of %d"),
                    NT_LIMIT_PROFILE_DEPTH);
        return NULL;
    }

    NtProfile *profile = nt_library_get_profile(self, file);
    if (profile == NULL) {
        g_propagate_error(error, g_error_copy(file->error));
        return NULL;
    }
    return nt_profile_ref(profile);
}

NtProfile *nt_library_get_profile(NtLibrary *self, NtLibraryFile *file)
{
    if (file->profile == NULL && file->error == NULL) {
        g_autoptr(GBytes) bytes = nt_library_file_read(file, &file->error);
        if (bytes != NULL) {
            file->is_loading = TRUE;
            self->n_loading++;
            file->profile = nt_profile_new(file->name, bytes, look_up_profile,
                                           &(Lookup){self, file}, &file->error);
            self->n_loading--;
            file->is_loading = FALSE;
            nt_file_prefix_error(&file->error, file->location);
        }
    }
    if (file->profile == NULL && file->hidden != NULL)
        return nt_library_get_profile(self, file->hidden);
    return file->profile;
}

NtProfile *nt_library_load_profile(NtLibrary *self, const char *name, GError **error)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    return look_up_profile(name, &(Lookup){self, NULL}, error);
}

NtProfile *nt_library_parse_profile(NtLibrary *self, const char *name, GBytes *bytes,
                                    GError **error)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    Lookup lookup = {self, nt_library_find_file(self->profile_files, name)};

    return nt_profile_new(name, bytes, look_up_profile, &lookup, error);
}

static gboolean has_variant(const NtProfile *profile, const char *name)
{
    g_auto(GStrv) keys = nt_profile_list_keys(profile, "Variants");

    for (guint i = 0; keys[i] != NULL; i++) {
        if (g_ascii_strcasecmp(nt_profile_get_string(profile, "Variants", keys[i]), name) == 0)
            return TRUE;
    }
    return FALSE;
}

static NtProfile *choose_profile_by_contents(NtLibrary *self, const NtEds *eds)
{
    const NtDeviceInfo *info = nt_dictionary_get_info(nt_eds_get_dictionary(eds));
    return nt_library_choose_profile(self, &info->identity, info->product_name);
}

/* Fails where the EDS has a profile of its own that is broken, since going on without it would
 * hide its hazards. */
static NtProfile *choose_profile_by_name(NtLibrary *self, const char *name, const NtEds *eds,
                                         GError **error)
{
    NtLibraryFile *own = nt_library_find_file(self->profile_files, name);

    if (own != NULL) {
        NtProfile *profile = nt_library_get_profile(self, own);
        if (profile == NULL)
            g_propagate_error(error, g_error_copy(own->error));
        return profile;
    }
    for (GTreeNode *node = g_tree_node_first(self->profile_files); node != NULL;
         node = g_tree_node_next(node)) {
        NtProfile *profile = nt_library_get_profile(self, g_tree_node_value(node));
        if (profile != NULL && has_variant(profile, name))
            return profile;
    }
    return choose_profile_by_contents(self, eds);
}

static NtDatasheet *read_datasheet(NtLibrary *self, const NtLibraryFile *file, GError **error)
{
    g_autoptr(GBytes) bytes = nt_library_file_read(file, error);
    if (bytes == NULL)
        return NULL;

    g_autoptr(NtEds) eds = nt_eds_new_from_bytes(bytes, error);
    if (eds == NULL) {
        nt_file_prefix_error(error, file->location);
        return NULL;
    }

    NtProfile *profile = choose_profile_by_name(self, file->name, eds, error);
    if (profile == NULL)
        return NULL;
    return nt_datasheet_new(file->name, file->is_users ? file->location : NULL, eds, profile);
}

NtDatasheet *nt_library_get_datasheet(NtLibrary *self, NtLibraryFile *file)
{
    if (file->datasheet == NULL && file->error == NULL)
        file->datasheet = read_datasheet(self, file, &file->error);
    if (file->datasheet == NULL && file->hidden != NULL)
        return nt_library_get_datasheet(self, file->hidden);
    return file->datasheet;
}

GStrv nt_library_list(NtLibrary *self)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (GTreeNode *node = g_tree_node_first(self->eds_files); node != NULL;
         node = g_tree_node_next(node)) {
        const NtLibraryFile *file = g_tree_node_value(node);
        if (nt_library_file_is_device(file))
            g_strv_builder_add(names, file->name);
    }
    return g_strv_builder_end(names);
}

GStrv nt_library_list_problems(NtLibrary *self)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    g_autoptr(GStrvBuilder) messages = g_strv_builder_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    GTree *trees[] = {self->profile_files, self->eds_files};

    if (self->folder_error != NULL)
        g_strv_builder_add(messages, self->folder_error->message);
    for (guint i = 0; i < G_N_ELEMENTS(trees); i++) {
        for (GTreeNode *node = g_tree_node_first(trees[i]); node != NULL;
             node = g_tree_node_next(node)) {
            NtLibraryFile *file = g_tree_node_value(node);
            if (!file->is_users)
                continue;
            if (file->is_profile)
                nt_library_get_profile(self, file);
            else
                nt_library_get_datasheet(self, file);
            /* An EDS repeats the error of its profile. */
            if (file->error != NULL && g_hash_table_add(seen, file->error->message))
                g_strv_builder_add(messages, file->error->message);
        }
    }
    return g_strv_builder_end(messages);
}

NtDatasheet *nt_library_adopt(NtLibrary *self, const char *name, NtEds *eds)
{
    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    return nt_datasheet_new(name, NULL, eds, choose_profile_by_contents(self, eds));
}

static NtProfile *load_profile_for_path(NtLibrary *self, const char *path, const char *name,
                                        const NtEds *eds, GError **error)
{
    g_autofree char *in_folder = nt_portal_find_in_folder(path);
    g_autofree char *stem = nt_library_cut_extension(in_folder);
    g_autofree char *beside = g_strconcat(stem, ".profile", NULL);

    if (!g_file_test(beside, G_FILE_TEST_IS_REGULAR)) {
        g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
        return nt_profile_ref(choose_profile_by_contents(self, eds));
    }

    g_autoptr(GBytes) bytes = nt_companion_load(beside, in_folder, NT_LIMIT_PROFILE_SIZE, error);
    if (bytes == NULL)
        return NULL;

    NtProfile *profile = nt_library_parse_profile(self, name, bytes, error);
    if (profile == NULL)
        nt_file_prefix_error(error, beside);
    return profile;
}

/* Reads the file without the lock, so that a large one holds up no other thread. */
static NtDatasheet *load_path(NtLibrary *self, const char *path, GError **error)
{
    g_autoptr(NtEds) eds = nt_eds_load(path, error);
    if (eds == NULL)
        return NULL;

    g_autofree char *name = nt_library_name_from_path(path);
    g_autoptr(NtProfile) profile = load_profile_for_path(self, path, name, eds, error);
    return profile != NULL ? nt_datasheet_new(name, path, eds, profile) : NULL;
}

static void refuse_name(NtLibrary *self, const char *name, GError **error)
{
    g_auto(GStrv) names = nt_library_list(self);
    g_autofree char *list = g_strjoinv(", ", names);
    g_autofree char *shown = nt_text_sanitize(name, -1);

    g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                _("“%s” is neither a file nor one of the known devices: %s"), shown, list);
}

NtDatasheet *nt_library_load(NtLibrary *self, const char *file, GError **error)
{
    if (g_file_test(file, G_FILE_TEST_EXISTS) && !g_file_test(file, G_FILE_TEST_IS_DIR))
        return load_path(self, file, error);

    g_autoptr(GRecMutexLocker) locker = nt_library_enter(self);
    NtLibraryFile *found = nt_library_find_file(self->eds_files, file);
    if (found == NULL && strpbrk(file, "/.") != NULL)
        return load_path(self, file, error);
    if (found == NULL) {
        refuse_name(self, file, error);
        return NULL;
    }

    NtDatasheet *datasheet = nt_library_get_datasheet(self, found);
    if (datasheet == NULL) {
        g_propagate_error(error, g_error_copy(found->error));
        return NULL;
    }
    return nt_datasheet_ref(datasheet);
}
