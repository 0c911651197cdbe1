#pragma once

#include "core/workspace/workspace.h"

struct _NtWorkspace {
    GObject parent_instance;

    GKeyFile *keys;
    GHashTable *changed_groups;
    char *path; /* NULL where nothing may be written */
};

/* Replaces a group by that of `from`, which may lack it, and announces any difference. */
void nt_workspace_replace_group(NtWorkspace *self, const char *group, GKeyFile *from);

/* Paths need not be UTF-8, and a group's name cannot hold every character. */
char *nt_workspace_escape(const char *text);
/* NULL for a missing or empty key. */
char *nt_workspace_dup_unescaped(NtWorkspace *self, const char *group, const char *key);
void nt_workspace_put_escaped(GKeyFile *keys, const char *group, const char *key, const char *text);
