/* What a set of values does to a configuration, by the device's side effects and limits. */
#pragma once

#include "core/config/schema.h"

typedef enum {
    /* A changed value must be one that the device would accept. */
    NT_EDIT_TYPED,
    /* It may also be one that a device can merely hold, as in a file that is legal with a warning.
     */
    NT_EDIT_COPIED,
} NtEditKind;

/* Returns the values afterwards, or NULL where the edit is refused. */
NtValueTable *nt_edit_perform(const NtSchema *schema, const NtValueTable *before,
                              const NtSetting *settings, guint n_settings, NtEditKind kind,
                              GError **error);

/* Fails, saying what the object is instead, unless it is a setting. */
gboolean nt_edit_check_setting(const NtSchema *schema, NtAddress address,
                               const NtValueTable *values, GError **error);
