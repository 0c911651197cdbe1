/* Runs a device's blocks on given settings, driven by a test signal or by samples from a bus or a
 * recording. It reads no clock. One thread at a time uses it.
 */
#pragma once

#include "core/tuning/layout.h"
#include "core/tuning/stimulus.h"

typedef struct NtPreview NtPreview;

/* Starts with the settings of the layout's file, and with every input at 0. */
NtPreview *nt_preview_new(NtLayout *layout);
/* With settings, inputs and run state, for instance to hand to another thread. */
NtPreview *nt_preview_copy(const NtPreview *self);
void nt_preview_free(NtPreview *self);

/* Takes new settings, which show from the next step. Filters, latches, faults and time tables go on
 * from where they are. */
void nt_preview_load(NtPreview *self, const NtValueSource *values);
/* Forgets the run state, as at power-up. Settings and inputs stay. */
void nt_preview_restart(NtPreview *self);

/* Drives a universal input's pin, so that all of its settings take effect, and the field value of
 * every other input. NULL, or a field value given to nt_preview_set_input(), returns to samples. */
void nt_preview_set_stimulus(NtPreview *self, const NtStimulus *stimulus);

/* The objects (NtAddress) that samples can be given for: field values, received values, supply and
 * temperature. With `used_only`, just those that the present settings read. */
GArray *nt_preview_list_inputs(const NtPreview *self, gboolean used_only);
/* A raw sample, which holds until the next. Fails for any other object or outside its range. */
gboolean nt_preview_set_input(NtPreview *self, NtAddress address, double raw, GError **error);
/* An input that is not universal then has no outputs until its next sample. */
void nt_preview_clear_input(NtPreview *self, NtAddress address);

/* A sampled field value has been through the device's own measuring and filter already. These are
 * the settings under which that happened; NULL, as at first, stands for the previewed ones. */
void nt_preview_set_origin(NtPreview *self, const NtValueSource *values);

/* How far samples can show an edit of the input. */
typedef enum {
    NT_FIDELITY_EXACT,
    NT_FIDELITY_FILTERED,    /* the device has no filter, so the edited one runs on its samples */
    NT_FIDELITY_AS_MEASURED, /* an edit of filter, debounce, polarity or counting does not show */
    NT_FIDELITY_NO_INPUT,    /* the device measures something else, so the input is not available */
} NtFidelity;

NtFidelity nt_preview_get_fidelity(const NtPreview *self);
/* A sentence for people; NULL for NT_FIDELITY_EXACT. */
const char *nt_fidelity_describe(NtFidelity fidelity);

/* Advances by so many steps of 1 ms. */
void nt_preview_run(NtPreview *self, guint32 ms);
/* Restarts, and goes to `ms` after the first step: a time table that is on shows that time. */
void nt_preview_hold(NtPreview *self, guint32 ms);

/* Every block output (NtAddress), in dictionary order. */
GArray *nt_preview_list_outputs(const NtPreview *self);
/* Returns FALSE where the output is not available, or the object is no block output. */
gboolean nt_preview_get_output(const NtPreview *self, NtAddress address, double *raw);

/* Borrowed: the settings as loaded, and all that editors draw. `state.tables[i]` has a table's
 * operating point (`x`, `output`) and `elapsed_ms`, `state.logic[i]` the winning function and
 * table, and `state.input` the fault; nt_blocks_read() gives any source's value. */
const NtBlocks *nt_preview_get_blocks(const NtPreview *self);
/* `logic` counts from 1, `function` and `condition` from 0. */
NtConditionResult nt_preview_get_condition(const NtPreview *self, guint logic, guint function,
                                           guint condition);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtPreview, nt_preview_free)
