/* What the rest of this folder needs of an NtConfig. */
#pragma once

#include "core/config/edit.h"

/* Takes `values`, which also become the baseline. */
NtConfig *nt_config_new_with_values(NtSchema *schema, guint8 node_id, NtValueTable *values);

/* All borrowed. */
NtSchema *nt_config_get_schema(NtConfig *self);
const NtValueTable *nt_config_get_table(NtConfig *self);
const NtValueTable *nt_config_get_baseline_table(NtConfig *self);

gboolean nt_config_edit(NtConfig *self, const NtSetting *settings, guint n_settings,
                        NtEditKind kind, const char *label, GError **error);
/* Puts back edits that were checked when they were made, as one undo step and with no side effect.
 * Those of objects that this dictionary lacks are left out. */
void nt_config_put_edits(NtConfig *self, const GArray *changes, const char *label);

/* Takes what a device holds as the baseline. A value moves along if it is as in `reference`: the
 * values that were just applied, or NULL for the former baseline. */
void nt_config_rebase(NtConfig *self, const NtValueTable *held, const NtValueTable *reference);
