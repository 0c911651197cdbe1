#include "core/sandbox/portal.h"

#include <sys/stat.h>

#define SANDBOX_INFO "/.flatpak-info"
#define SANDBOX_PREFIX "/app/"

gboolean nt_portal_is_needed(void)
{
    return g_file_test(SANDBOX_INFO, G_FILE_TEST_EXISTS);
}

char *nt_portal_find_outside(const char *installed_path)
{
    g_autoptr(GKeyFile) info = g_key_file_new();

    if (!g_str_has_prefix(installed_path, SANDBOX_PREFIX) ||
        !g_key_file_load_from_file(info, SANDBOX_INFO, G_KEY_FILE_NONE, NULL))
        return NULL;

    g_autofree char *prefix = g_key_file_get_string(info, "Instance", "app-path", NULL);
    return prefix != NULL ? g_build_filename(prefix, installed_path + strlen(SANDBOX_PREFIX), NULL)
                          : NULL;
}

static char *build_mount_path(void)
{
    return g_build_filename(g_get_user_runtime_dir(), "doc", NULL);
}

/* Whether it is doc/ID. Names will not do, since Flatpak mounts the portal in one place and links
 * to it from another. */
static gboolean is_document_folder(const char *folder)
{
    g_autofree char *mount = build_mount_path();
    g_autofree char *parent = g_canonicalize_filename("..", folder);
    struct stat one;
    struct stat other;

    return stat(mount, &one) == 0 && stat(parent, &other) == 0 && one.st_dev == other.st_dev &&
           one.st_ino == other.st_ino;
}

gboolean nt_portal_is_lone(const char *path)
{
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    g_autofree char *folder = g_path_get_dirname(absolute);

    return is_document_folder(folder);
}

/* The portal gives each of its views of a file another inode. */
static gboolean is_same_file(const char *path, const struct stat *wanted)
{
    struct stat status;

    return stat(path, &status) == 0 && status.st_size == wanted->st_size &&
           status.st_mtim.tv_sec == wanted->st_mtim.tv_sec &&
           status.st_mtim.tv_nsec == wanted->st_mtim.tv_nsec;
}

static char *search_document(const char *document, const char *name, const struct stat *wanted)
{
    g_autoptr(GDir) dir = g_dir_open(document, 0, NULL);

    for (const char *folder; dir != NULL && (folder = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *candidate = g_build_filename(document, folder, name, NULL);
        if (is_same_file(candidate, wanted))
            return g_steal_pointer(&candidate);
    }
    return NULL;
}

char *nt_portal_find_in_folder(const char *path)
{
    struct stat wanted;

    if (!nt_portal_is_lone(path) || stat(path, &wanted) != 0)
        return g_strdup(path);

    g_autofree char *mount = build_mount_path();
    g_autofree char *name = g_path_get_basename(path);
    g_autoptr(GDir) dir = g_dir_open(mount, 0, NULL);

    for (const char *id; dir != NULL && (id = g_dir_read_name(dir)) != NULL;) {
        g_autofree char *document = g_build_filename(mount, id, NULL);
        char *found = search_document(document, name, &wanted);
        if (found != NULL)
            return found;
    }
    return g_strdup(path);
}

char *nt_portal_strip_folder(const char *folder)
{
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);

    for (gsize end = strlen(absolute); end > 0; end--) {
        if (absolute[end] != '\0' && absolute[end] != G_DIR_SEPARATOR)
            continue;

        g_autofree char *start = g_strndup(absolute, end);
        if (is_document_folder(start))
            return g_strdup(absolute + end);
    }
    return NULL;
}
