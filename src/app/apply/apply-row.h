/* One node in the dialog that applies a file: whether it is chosen, its work, and its result.
 *
 * Signal:
 *   "changed" ()  it was chosen or left out, or its work began or ended
 */
#pragma once

#include "app/model/subject.h"

#include <gtk/gtk.h>

#define NT_TYPE_APPLY_ROW (nt_apply_row_get_type())
G_DECLARE_FINAL_TYPE(NtApplyRow, nt_apply_row, NT, APPLY_ROW, GtkListBoxRow)

NtApplyRow *nt_apply_row_new(NtSubject *node, gboolean chosen);
/* `file` is the subject to apply, or NULL. Another file clears the result. */
void nt_apply_row_set_file(NtApplyRow *self, NtSubject *file);
/* While any node is being worked on, no other work can be started from a row. */
void nt_apply_row_set_locked(NtApplyRow *self, gboolean locked);

gboolean nt_apply_row_is_chosen(NtApplyRow *self);
void nt_apply_row_toggle(NtApplyRow *self);

typedef enum {
    NT_ROW_IDLE,
    NT_ROW_QUEUED,
    NT_ROW_WORKING,
    NT_ROW_SUCCEEDED,
    NT_ROW_FAILED,
} NtRowState;

typedef enum {
    NT_ROW_APPLY,
    NT_ROW_STORE,
} NtRowJob;

NtRowState nt_apply_row_get_state(NtApplyRow *self);
/* Whether the file was applied and verified, and is not in the node's flash yet. */
gboolean nt_apply_row_can_store(NtApplyRow *self);

/* A queued job waits for nt_apply_row_start(). */
void nt_apply_row_queue(NtApplyRow *self, NtRowJob job);
void nt_apply_row_start(NtApplyRow *self);
/* Takes back a queued job, and undoes a running one. */
void nt_apply_row_cancel(NtApplyRow *self);
