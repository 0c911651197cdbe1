/* How a PDO was to be read at one time. Immutable and counted by reference, so that stored frames
 * keep their words when the mapping or a unit changes.
 */
#pragma once

#include "core/monitor/node-private.h"

typedef struct {
    NtPdoField field;
    gboolean is_number;
    NtDataKind kind;
    NtMeaning meaning;
} NtFieldView;

struct NtPdoView {
    gboolean is_stored;     /* the frame store's mark, and the only part that changes */
    NtDatasheet *datasheet; /* which the meanings point into */
    guint8 node_id;
    gboolean is_rpdo;
    guint16 number;
    gboolean assumed;
    guint n_fields;
    NtFieldView fields[];
};

NtPdoView *nt_pdo_view_ref(NtPdoView *self);
/* Accepts NULL. */
void nt_pdo_view_unref(NtPdoView *self);

static inline gsize nt_pdo_view_get_size(const NtPdoView *self)
{
    return sizeof *self + self->n_fields * sizeof(NtFieldView);
}

void nt_pdo_state_renew_view(NtPdoState *state);

/* Borrowed. It stays the same object for as long as nothing in it changes. */
static inline NtPdoView *nt_pdo_state_get_view(NtPdoState *state)
{
    if (G_UNLIKELY(state->view == NULL || state->view_age != state->node->n_dependencies))
        nt_pdo_state_renew_view(state);
    return state->view;
}
