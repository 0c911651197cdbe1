#include "core/base/file.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/base/replacement.h"
#include "core/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <unistd.h>

#define READ_SIZE (64 * NT_KIB)

void nt_file_prefix_error(GError **error, const char *path)
{
    g_autofree char *shown = nt_text_sanitize(path, -1);
    g_prefix_error(error, "%s: ", shown);
}

static gboolean fail_with_errno(GError **error)
{
    int code = errno;
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
    return FALSE;
}

static gboolean fail_too_large(gsize limit, GError **error)
{
    gboolean whole_mib = limit % NT_MIB == 0;
    g_autofree char *shown = whole_mib ? g_strdup_printf("%zu MiB", limit / NT_MIB)
                                       : g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);

    g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE, _("The file is larger than the limit of %s"),
                shown);
    return FALSE;
}

static gboolean read_all(int fd, gsize limit, GString *contents, GError **error)
{
    struct stat status;

    if (fstat(fd, &status) == 0 && S_ISREG(status.st_mode) && (guint64)status.st_size > limit)
        return fail_too_large(limit, error);

    while (contents->len <= limit) {
        gsize used = contents->len;
        g_string_set_size(contents, used + READ_SIZE);
        ssize_t count = read(fd, contents->str + used, READ_SIZE);
        if (count < 0 && errno != EINTR)
            return fail_with_errno(error);
        g_string_truncate(contents, used + MAX(count, 0));
        if (count == 0)
            return TRUE;
    }
    return fail_too_large(limit, error);
}

GBytes *nt_file_load(const char *path, gsize limit, GError **error)
{
    g_autoptr(GString) contents = g_string_new(NULL);
    int fd = g_open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY, 0);
    gboolean loaded = fd >= 0 ? read_all(fd, limit, contents, error) : fail_with_errno(error);

    if (fd >= 0)
        close(fd);
    if (!loaded) {
        nt_file_prefix_error(error, path);
        return NULL;
    }
    return g_string_free_to_bytes(g_steal_pointer(&contents));
}

gboolean nt_file_save(const char *path, GBytes *contents, GError **error)
{
    g_autoptr(NtReplacement) file = nt_replacement_new(path, error);

    return file != NULL &&
           nt_replacement_write(file, g_bytes_get_data(contents, NULL), g_bytes_get_size(contents),
                                error) &&
           nt_replacement_commit(file, error);
}
