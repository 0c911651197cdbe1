/* g_file_replace() would do, but it writes a new file in place, and its errors name the temporary
 * file. */
#include "core/base/replacement.h"

#include "core/base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

#define NEW_FILE_MODE 0666
#define PERMISSION_BITS 0777
#define OWN_DESCRIPTORS "/proc/self/fd"

struct NtReplacement {
    char *path;
    FILE *stream;
    char *target; /* past links; NULL for a device or a pipe */
    char *folder;
    char *temporary;
    gboolean is_named; /* the new file exists under the temporary name */
};

static gboolean fail(const NtReplacement *self, GError **error)
{
    int code = errno;

    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
    nt_file_prefix_error(error, self->path);
    return FALSE;
}

/* A file without a name leaves nothing behind when the process is killed. */
static int open_temporary(NtReplacement *self)
{
    int fd = g_access(OWN_DESCRIPTORS, X_OK) == 0
                 ? open(self->folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE)
                 : -1;
    if (fd >= 0)
        return fd;

    fd = open(self->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    self->is_named = fd >= 0;
    return fd;
}

/* `old` is NULL for a new file. */
static int open_beside(NtReplacement *self, const struct stat *old)
{
    char *target = realpath(self->path, NULL);
    g_autofree char *id = g_uuid_string_random();

    self->target = g_strdup(target != NULL ? target : self->path);
    free(target);
    self->folder = g_path_get_dirname(self->target);
    self->temporary = g_strconcat(self->folder, "/.nodetune-", id, NULL);
    if (old != NULL && g_access(self->target, W_OK) != 0)
        return -1;

    int fd = open_temporary(self);
    /* Some file systems have no permissions to set. */
    if (fd >= 0 && old != NULL)
        (void)fchmod(fd, old->st_mode & PERMISSION_BITS);
    return fd;
}

NtReplacement *nt_replacement_new(const char *path, GError **error)
{
    g_autoptr(NtReplacement) self = g_new0(NtReplacement, 1);
    struct stat status;
    gboolean exists = stat(path, &status) == 0;

    self->path = g_strdup(path);
    int fd = exists && !S_ISREG(status.st_mode) ? open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY)
                                                : open_beside(self, exists ? &status : NULL);
    if (fd < 0) {
        fail(self, error);
        return NULL;
    }
    self->stream = fdopen(fd, "w");
    return g_steal_pointer(&self);
}

void nt_replacement_free(NtReplacement *self)
{
    g_clear_pointer(&self->stream, fclose);
    if (self->is_named)
        g_unlink(self->temporary);
    g_free(self->temporary);
    g_free(self->folder);
    g_free(self->target);
    g_free(self->path);
    g_free(self);
}

FILE *nt_replacement_get_stream(NtReplacement *self)
{
    return self->stream;
}

gboolean nt_replacement_write(NtReplacement *self, gconstpointer data, gsize size, GError **error)
{
    return size == 0 || fwrite(data, size, 1, self->stream) == 1 || fail(self, error);
}

/* A link cannot take the place of a file, so the new one needs a name of its own first. */
static gboolean give_name(NtReplacement *self)
{
    g_autofree char *source = g_strdup_printf(OWN_DESCRIPTORS "/%d", fileno(self->stream));

    if (!self->is_named)
        self->is_named =
            linkat(AT_FDCWD, source, AT_FDCWD, self->temporary, AT_SYMLINK_FOLLOW) == 0;
    return self->is_named;
}

/* Makes the new name outlast a power cut, where the file system can. */
static void sync_folder(const char *folder)
{
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);

    if (fd >= 0) {
        g_fsync(fd);
        close(fd);
    }
}

gboolean nt_replacement_commit(NtReplacement *self, GError **error)
{
    if (fflush(self->stream) != 0)
        return fail(self, error);
    if (ferror(self->stream)) {
        errno = EIO;
        return fail(self, error);
    }
    if (self->target == NULL)
        return TRUE;

    if (g_fsync(fileno(self->stream)) != 0 || !give_name(self) ||
        g_rename(self->temporary, self->target) != 0)
        return fail(self, error);
    self->is_named = FALSE;
    sync_folder(self->folder);
    return TRUE;
}
