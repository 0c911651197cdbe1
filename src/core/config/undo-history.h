/* Labelled steps that can be undone and redone. */
#pragma once

#include "core/config/value-table.h"

typedef struct NtUndoHistory NtUndoHistory;

NtUndoHistory *nt_undo_history_new(void);
void nt_undo_history_free(NtUndoHistory *self);

/* Adds a step of NtChange, unless it is empty, and forgets what could be redone. */
void nt_undo_history_push(NtUndoHistory *self, const char *label, GArray *changes);

/* NULL where there is no such step. */
const char *nt_undo_history_get_undo_label(const NtUndoHistory *self);
const char *nt_undo_history_get_redo_label(const NtUndoHistory *self);
/* There must be such a step. */
void nt_undo_history_undo(NtUndoHistory *self, NtValueTable *values);
void nt_undo_history_redo(NtUndoHistory *self, NtValueTable *values);
