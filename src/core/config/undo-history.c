#include "core/config/undo-history.h"

typedef struct {
    char *label;
    GArray *changes;
} Step;

struct NtUndoHistory {
    GPtrArray *steps;
    guint n_done; /* those after can be redone */
};

static void free_step(gpointer data)
{
    Step *step = data;
    g_free(step->label);
    g_array_unref(step->changes);
    g_free(step);
}

NtUndoHistory *nt_undo_history_new(void)
{
    NtUndoHistory *self = g_new0(NtUndoHistory, 1);
    self->steps = g_ptr_array_new_with_free_func(free_step);
    return self;
}

void nt_undo_history_free(NtUndoHistory *self)
{
    g_ptr_array_unref(self->steps);
    g_free(self);
}

void nt_undo_history_push(NtUndoHistory *self, const char *label, GArray *changes)
{
    if (changes->len == 0)
        return;

    Step *step = g_new(Step, 1);
    *step = (Step){g_strdup(label), g_array_ref(changes)};
    g_ptr_array_set_size(self->steps, (int)self->n_done);
    if (self->steps->len == NT_CONFIG_MAX_UNDO_STEPS)
        g_ptr_array_remove_index(self->steps, 0);
    g_ptr_array_add(self->steps, step);
    self->n_done = self->steps->len;
}

static const Step *get_step(const NtUndoHistory *self, guint position)
{
    return g_ptr_array_index(self->steps, position);
}

const char *nt_undo_history_get_undo_label(const NtUndoHistory *self)
{
    return self->n_done > 0 ? get_step(self, self->n_done - 1)->label : NULL;
}

const char *nt_undo_history_get_redo_label(const NtUndoHistory *self)
{
    return self->n_done < self->steps->len ? get_step(self, self->n_done)->label : NULL;
}

static void play(const Step *step, gboolean forwards, NtValueTable *values)
{
    for (guint i = 0; i < step->changes->len; i++) {
        const NtChange *change = &g_array_index(step->changes, NtChange, i);
        nt_value_table_set(values, change->address, forwards ? change->after : change->before);
    }
}

void nt_undo_history_undo(NtUndoHistory *self, NtValueTable *values)
{
    play(get_step(self, --self->n_done), FALSE, values);
}

void nt_undo_history_redo(NtUndoHistory *self, NtValueTable *values)
{
    play(get_step(self, self->n_done++), TRUE, values);
}
