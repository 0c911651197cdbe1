/* What devices held before they were written to: DCFs under $XDG_DATA_HOME/nodetune/backups, in a
 * folder for each device. To restore one, open it and apply it.
 */
#pragma once

#include "core/config/config.h"

/* For each device; the oldest are deleted. */
#define NT_BACKUP_MAX_COUNT 50

typedef struct {
    char *path;
    gint64 time; /* seconds since 1970 */
} NtBackup;

/* Returns the new file's path. */
char *nt_backup_save(NtConfig *held, const NtIdentity *identity, GError **error);
/* Newest first. The array owns its NtBackup. The node ID counts only without a serial number. */
GPtrArray *nt_backup_list(const NtIdentity *identity, guint8 node_id);
