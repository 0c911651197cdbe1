/* Runs a device's blocks along recorded samples of their inputs. Passive, and in constant memory.
 * One thread at a time uses it.
 */
#pragma once

#include "core/tuning/preview.h"

/* Where outputs move by themselves, as those of time tables do, they are looked at this often. */
#define NT_TRIAL_TICK_MS 10

typedef struct NtTrial NtTrial;

/* `output` is a position in nt_preview_list_outputs(). Each output that is available is told after
 * every input sample, and in between when it changes. `raw` is NAN where one ceases to be. */
typedef void (*NtTrialFunc)(guint output, gint64 time_us, double raw, gpointer data);

/* Copies the preview, with its settings and origin, and starts it as at power-up. */
NtTrial *nt_trial_new(NtLayout *layout, const NtPreview *preview, NtTrialFunc func, gpointer data);
void nt_trial_free(NtTrial *self);
/* Tells only of these outputs (NtAddress) from now on. */
void nt_trial_keep_outputs(NtTrial *self, const GArray *addresses);

/* The objects (NtAddress) whose samples can matter, whatever the settings. */
GArray *nt_trial_list_inputs(NtLayout *layout);

/* Takes samples in order of time, with NAN for a gap. Those of other objects are ignored. */
void nt_trial_take(NtTrial *self, NtAddress address, gint64 time_us, double raw);
/* Tells the outputs for the last samples. */
void nt_trial_finish(NtTrial *self);

/* A sentence on the inputs that the settings read and that had no sample, or else on what the
 * samples cannot show; or NULL. */
char *nt_trial_dup_notice(const NtTrial *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtTrial, nt_trial_free)
