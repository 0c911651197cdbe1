/* Where the library's files are: compiled in, or in the user's folder. */
#include "core/dictionary/library-private.h"

#include "core/base/file.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"

#include <errno.h>
#include <gio/gio.h>
#include <string.h>

#define RESOURCE_FOLDER "/app/nodetune/Nodetune/devices/"
#define USER_FOLDER_MODE 0755

GResource *nt_devices_get_resource(void);

static gboolean has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot != NULL && g_ascii_strcasecmp(dot, extension) == 0;
}

gboolean nt_library_is_profile_path(const char *path)
{
    return has_extension(path, ".profile");
}

static gboolean is_library_path(const char *path)
{
    return has_extension(path, ".eds") || has_extension(path, ".dcf") ||
           nt_library_is_profile_path(path);
}

char *nt_library_cut_extension(const char *path)
{
    return g_strndup(path,
                     is_library_path(path) ? (gsize)(strrchr(path, '.') - path) : strlen(path));
}

char *nt_library_name_from_path(const char *path)
{
    g_autofree char *file_name = g_path_get_basename(path);
    g_autofree char *name = nt_library_cut_extension(file_name);

    return nt_text_sanitize(name, -1);
}

static void free_file(gpointer data)
{
    NtLibraryFile *file = data;

    g_clear_pointer(&file->hidden, free_file);
    g_clear_pointer(&file->profile, nt_profile_unref);
    g_clear_pointer(&file->datasheet, nt_datasheet_unref);
    g_clear_error(&file->error);
    g_free(file->location);
    g_free(file->name);
    g_free(file);
}

NtLibraryFile *nt_library_find_file(GTree *files, const char *name)
{
    return g_tree_lookup(files, name);
}

static void add_file(NtLibrary *self, const char *name, const char *location, gboolean is_users)
{
    NtLibraryFile *file = g_new0(NtLibraryFile, 1);

    file->is_profile = nt_library_is_profile_path(location);
    GTree *files = file->is_profile ? self->profile_files : self->eds_files;
    NtLibraryFile *namesake = nt_library_find_file(files, name);

    file->name = g_strdup(name);
    file->location = g_strdup(location);
    file->is_users = is_users;
    if (namesake != NULL && namesake->is_users) {
        /* NAME.dcf beside NAME.eds, or the same name in other letters. */
        for (guint number = 2; nt_library_find_file(files, file->name) != NULL; number++) {
            g_free(file->name);
            file->name = g_strdup_printf("%s~%u", name, number);
        }
    } else if (namesake != NULL) {
        file->hidden = namesake;
        g_tree_steal(files, name);
    }
    g_tree_insert(files, file->name, file);
    /* cppcheck-suppress memleak ; the tree owns it */
}

/* `folder` is empty, or ends in a slash. */
static void scan_resources(NtLibrary *self, const char *folder)
{
    g_autofree char *path = g_strconcat(RESOURCE_FOLDER, folder, NULL);
    g_auto(GStrv) children =
        g_resource_enumerate_children(nt_devices_get_resource(), path, 0, NULL);

    for (guint i = 0; children != NULL && children[i] != NULL; i++) {
        g_autofree char *name = g_strconcat(folder, children[i], NULL);
        g_autofree char *location = g_strconcat(RESOURCE_FOLDER, name, NULL);

        if (g_str_has_suffix(name, "/")) {
            scan_resources(self, name);
        } else if (is_library_path(name)) {
            *strrchr(name, '.') = '\0';
            add_file(self, name, location, FALSE);
        }
    }
}

/* Backwards, so that NAME.eds comes before NAME.dcf. */
static int compare_backwards(const void *a, const void *b)
{
    return g_ascii_strcasecmp(*(const char *const *)b, *(const char *const *)a);
}

static void scan_user_folder(NtLibrary *self)
{
    g_autoptr(GDir) folder = g_dir_open(self->user_folder, 0, &self->folder_error);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);

    if (g_error_matches(self->folder_error, G_FILE_ERROR, G_FILE_ERROR_NOENT))
        g_clear_error(&self->folder_error);
    for (const char *child = NULL; folder != NULL && (child = g_dir_read_name(folder)) != NULL;) {
        if (*child != '.' && is_library_path(child))
            g_ptr_array_add(paths, g_build_filename(self->user_folder, child, NULL));
    }

    g_ptr_array_sort(paths, compare_backwards);
    for (guint i = 0; i < paths->len; i++) {
        g_autofree char *name = nt_library_name_from_path(paths->pdata[i]);
        /* Opening a pipe would wait for ever. */
        if (g_file_test(paths->pdata[i], G_FILE_TEST_IS_REGULAR))
            add_file(self, name, paths->pdata[i], TRUE);
    }
}

static int compare_names(const void *a, const void *b, gpointer unused)
{
    return g_ascii_strcasecmp(a, b);
}

void nt_library_scan(NtLibrary *self)
{
    if (self->eds_files != NULL)
        return;

    self->eds_files = g_tree_new_full(compare_names, NULL, NULL, free_file);
    self->profile_files = g_tree_new_full(compare_names, NULL, NULL, free_file);
    scan_resources(self, "");
    if (self->user_folder != NULL)
        scan_user_folder(self);
}

void nt_library_forget(NtLibrary *self)
{
    g_clear_pointer(&self->eds_files, g_tree_unref);
    g_clear_pointer(&self->profile_files, g_tree_unref);
    g_clear_error(&self->folder_error);
}

gboolean nt_library_file_is_device(const NtLibraryFile *file)
{
    return !g_str_equal(file->name, NT_GENERIC_NAME);
}

GBytes *nt_library_file_read(const NtLibraryFile *file, GError **error)
{
    if (!file->is_users)
        return g_resource_lookup_data(nt_devices_get_resource(), file->location, 0, error);
    return nt_file_load(file->location,
                        file->is_profile ? NT_LIMIT_PROFILE_SIZE : NT_LIMIT_EDS_SIZE, error);
}

static gboolean check_contents(NtLibrary *self, const char *name, gboolean is_profile,
                               GBytes *bytes, GError **error)
{
    g_autoptr(NtProfile) profile =
        is_profile ? nt_library_parse_profile(self, name, bytes, error) : NULL;
    g_autoptr(NtEds) eds = is_profile ? NULL : nt_eds_new_from_bytes(bytes, error);

    return profile != NULL || eds != NULL;
}

/* Finds a name for an EDS that is free, or whose file has these contents already. */
static char *choose_eds_name(NtLibrary *self, const char *wanted, GBytes *bytes)
{
    for (guint number = 1;; number++) {
        g_autofree char *name =
            number == 1 ? g_strdup(wanted) : g_strdup_printf("%s-%u", wanted, number);
        const NtLibraryFile *file = nt_library_find_file(self->eds_files, name);
        g_autoptr(GBytes) present =
            file != NULL && file->is_users ? nt_library_file_read(file, NULL) : NULL;

        if (file == NULL || !file->is_users || (present != NULL && g_bytes_equal(present, bytes)))
            return g_steal_pointer(&name);
    }
}

static gboolean store(NtLibrary *self, const char *name, gboolean is_profile, GBytes *bytes,
                      GError **error)
{
    const NtLibraryFile *old =
        nt_library_find_file(is_profile ? self->profile_files : self->eds_files, name);
    g_autofree char *path =
        old != NULL && old->is_users
            ? g_strdup(old->location)
            : g_strconcat(self->user_folder, "/", name, is_profile ? ".profile" : ".eds", NULL);

    if (g_mkdir_with_parents(self->user_folder, USER_FOLDER_MODE) != 0) {
        int code = errno;
        g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
        nt_file_prefix_error(error, self->user_folder);
        return FALSE;
    }
    return nt_file_save(path, bytes, error);
}

char *nt_library_add(NtLibrary *self, const char *path, GError **error)
{
    g_return_val_if_fail(self->user_folder != NULL, NULL);

    gboolean is_profile = nt_library_is_profile_path(path);
    g_autofree char *given = nt_library_name_from_path(path);
    g_autofree char *wanted = nt_text_to_file_name(given);
    g_autoptr(GBytes) bytes =
        nt_file_load(path, is_profile ? NT_LIMIT_PROFILE_SIZE : NT_LIMIT_EDS_SIZE, error);
    if (bytes == NULL)
        return NULL;

    g_autoptr(GRecMutexLocker) locker = g_rec_mutex_locker_new(&self->lock);
    nt_library_forget(self);
    nt_library_scan(self);
    if (!check_contents(self, wanted, is_profile, bytes, error)) {
        nt_file_prefix_error(error, path);
        return NULL;
    }

    g_autofree char *name = is_profile ? g_strdup(wanted) : choose_eds_name(self, wanted, bytes);
    gboolean stored = store(self, name, is_profile, bytes, error);
    nt_library_forget(self);
    return stored ? g_steal_pointer(&name) : NULL;
}
