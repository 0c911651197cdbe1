#include "core/monitor/pdo-view.h"

NtPdoView *nt_pdo_view_ref(NtPdoView *self)
{
    return g_rc_box_acquire(self);
}

static void clear_view(gpointer data)
{
    nt_datasheet_unref(((NtPdoView *)data)->datasheet);
}

void nt_pdo_view_unref(NtPdoView *self)
{
    if (self != NULL)
        g_rc_box_release_full(self, clear_view);
}

static NtPdoView *view_new(const NtPdoState *state)
{
    const NtPdo *pdo = &state->pdo;
    NtPdoView *self = g_rc_box_alloc0(sizeof *self + pdo->layout.n_fields * sizeof(NtFieldView));

    self->datasheet = nt_datasheet_ref(state->node->datasheet);
    self->node_id = state->node->id;
    self->is_rpdo = pdo->is_rpdo;
    self->number = pdo->number;
    self->assumed = pdo->assumed;
    self->n_fields = pdo->layout.n_fields;
    for (guint i = 0; i < self->n_fields; i++) {
        const NtChannel *channel = state->channels[i];
        NtFieldView *view = &self->fields[i];

        view->field = pdo->layout.fields[i];
        view->is_number = channel != NULL;
        if (channel != NULL) {
            view->kind = channel->kind;
            view->meaning = channel->meaning;
        }
    }
    return self;
}

/* Padding may make equal views look different, which only costs memory. */
static gboolean is_same(const NtPdoView *a, const NtPdoView *b)
{
    gsize from = offsetof(NtPdoView, datasheet);

    return a != NULL && a->n_fields == b->n_fields &&
           memcmp((const char *)a + from, (const char *)b + from, nt_pdo_view_get_size(a) - from) ==
               0;
}

void nt_pdo_state_renew_view(NtPdoState *state)
{
    NtPdoView *view = view_new(state);
    gboolean keeps_old = is_same(state->view, view);

    nt_pdo_view_unref(keeps_old ? view : state->view);
    if (!keeps_old)
        state->view = view;
    state->view_age = state->node->n_dependencies;
}
