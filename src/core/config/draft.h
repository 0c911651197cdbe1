/* Edits that were neither saved nor written when their program ended. They are kept under
 * $XDG_STATE_HOME/nodetune/drafts (docs/configurations.md).
 */
#pragma once

#include "core/config/config.h"

typedef struct {
    char *id;
    char *title;    /* the file's or the device's name; safe to show */
    gint64 time;    /* of the last edit, in seconds since 1970 */
    guint n_edits;  /* settings that differ from the baseline */
    char *file;     /* the path or library name of a file; NULL for a node's draft */
    guint8 node_id; /* these two are for a node's draft */
    NtIdentity identity;
} NtDraft;

/* The drafts that nothing open is keeping, newest first. The array owns its NtDraft.
 * nt_config_file_restore() reopens a file's; an NtDeviceLink takes up its device's by itself. */
GPtrArray *nt_draft_list(void);
gboolean nt_draft_discard(const NtDraft *draft, GError **error);
