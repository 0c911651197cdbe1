#include "core/base/companion.h"

#include "core/base/error.h"
#include "core/base/file.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>
#include <sys/stat.h>

static gboolean is_in_folder_of(const char *real_path, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(real_path);
    g_autofree char *other = g_path_get_dirname(path);
    g_autofree char *real_other = realpath(other, NULL);

    return g_strcmp0(folder, real_other) == 0;
}

static gboolean links_nearby(const char *path, const char *main_path)
{
    g_autofree char *target = realpath(path, NULL);
    g_autofree char *main_target = main_path != NULL ? realpath(main_path, NULL) : NULL;

    return target != NULL && main_target != NULL && g_file_test(target, G_FILE_TEST_IS_REGULAR) &&
           (is_in_folder_of(target, main_path) || is_in_folder_of(target, main_target));
}

GBytes *nt_companion_load(const char *path, const char *main_path, gsize limit, GError **error)
{
    struct stat status;

    if (lstat(path, &status) != 0 || S_ISREG(status.st_mode) || links_nearby(path, main_path))
        return nt_file_load(path, limit, error);

    g_set_error_literal(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                        S_ISLNK(status.st_mode)
                            ? _("This is a link, which is not followed. Put the file itself here")
                            : _("This is not a plain file"));
    nt_file_prefix_error(error, path);
    return NULL;
}
