#include "core/config/backup.h"

#include "core/base/file.h"
#include "core/config/config-file.h"

#include <errno.h>
#include <glib/gstdio.h>

/* A name is the time in UTC, which sorts, and the node: 20260131T154502.123456Z-node5.dcf. */
#define TIME_FORMAT "%Y%m%dT%H%M%S.%fZ"
#define PRIVATE_FOLDER 0700

/* Only numbers go into names, so nothing that a device says can lead elsewhere. */
static char *build_folder(const NtIdentity *identity, guint8 node_id)
{
    gboolean has_serial = identity->known & NT_IDENTITY_SERIAL && identity->serial != 0;
    g_autofree char *unit =
        has_serial ? g_strdup_printf("%08X", identity->serial) : g_strdup_printf("node%u", node_id);
    g_autofree char *name =
        g_strdup_printf("%08X-%08X-%s", identity->vendor, identity->product, unit);

    return g_build_filename(g_get_user_data_dir(), "nodetune", "backups", name, NULL);
}

static void free_backup(gpointer data)
{
    NtBackup *backup = data;

    g_free(backup->path);
    g_free(backup);
}

/* NULL for a file that is no backup of ours. */
static NtBackup *new_backup(const char *folder, const char *name)
{
    const char *end = strstr(name, "Z-node");
    if (!end || !g_str_has_suffix(name, ".dcf"))
        return NULL;

    g_autofree char *stamp = g_strndup(name, end + 1 - name);
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(stamp, NULL);
    if (!time)
        return NULL;

    NtBackup *backup = g_new(NtBackup, 1);
    *backup = (NtBackup){g_build_filename(folder, name, NULL), g_date_time_to_unix(time)};
    return backup;
}

static int compare_newest_first(gconstpointer a, gconstpointer b)
{
    return strcmp((*(const NtBackup *const *)b)->path, (*(const NtBackup *const *)a)->path);
}

GPtrArray *nt_backup_list(const NtIdentity *identity, guint8 node_id)
{
    GPtrArray *backups = g_ptr_array_new_with_free_func(free_backup);
    g_autofree char *folder = build_folder(identity, node_id);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);

    for (const char *name; dir && (name = g_dir_read_name(dir));) {
        NtBackup *backup = new_backup(folder, name);
        if (backup)
            g_ptr_array_add(backups, backup);
    }
    g_ptr_array_sort(backups, compare_newest_first);
    return backups;
}

/* The new one stays even where a wrong clock makes it look old. */
static void prune(const NtIdentity *identity, guint8 node_id, const char *newest)
{
    g_autoptr(GPtrArray) backups = nt_backup_list(identity, node_id);
    guint n_kept = 1;

    for (guint i = 0; i < backups->len; i++) {
        const NtBackup *backup = g_ptr_array_index(backups, i);
        if (strcmp(backup->path, newest) != 0 && ++n_kept > NT_BACKUP_MAX_COUNT)
            g_unlink(backup->path);
    }
}

char *nt_backup_save(NtConfig *held, const NtIdentity *identity, GError **error)
{
    guint8 node_id = nt_config_get_node_id(held);
    g_autofree char *folder = build_folder(identity, node_id);

    if (g_mkdir_with_parents(folder, PRIVATE_FOLDER) != 0) {
        int code = errno;
        g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
        nt_file_prefix_error(error, folder);
        return NULL;
    }

    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *stamp = g_date_time_format(now, TIME_FORMAT);
    g_autofree char *path = g_strdup_printf("%s/%s-node%u.dcf", folder, stamp, node_id);
    if (!nt_config_dump(held, path, error))
        return NULL;
    prune(identity, node_id, path);
    return g_steal_pointer(&path);
}
