/* Typed values in a key file: "7148:01=0003 5E01" is an address, a type and the bytes. */
#pragma once

#include "core/config/value-table.h"

/* `changes` are NtChange, of which `after` counts. */
void nt_keys_set_values(GKeyFile *keys, const char *group, const GArray *changes);
/* NULL where the group is damaged. */
GArray *nt_keys_get_values(GKeyFile *keys, const char *group);

/* Both replace a symbolic link, which would lead out of our own folder. */
gboolean nt_state_file_save(const char *path, GBytes *contents, GError **error);
gboolean nt_keys_save(GKeyFile *keys, const char *path, GError **error);
