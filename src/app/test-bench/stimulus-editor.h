/* A waveform with its level, swing and period. It emits "changed" () when the user changes one. */
#pragma once

#include "core/dictionary/quantity.h"
#include "core/tuning/stimulus.h"

#include <adwaita.h>

#define NT_TYPE_STIMULUS_EDITOR (nt_stimulus_editor_get_type())
G_DECLARE_FINAL_TYPE(NtStimulusEditor, nt_stimulus_editor, NT, STIMULUS_EDITOR, AdwBin)

typedef struct {
    NtStimulus stimulus;
    double low; /* the raw readings for the signals 0 and 1 */
    double high;
    NtQuantity quantity;
    gboolean level_only; /* for a value that takes no waveform */
} NtDrivenInput;

void nt_stimulus_editor_show(NtStimulusEditor *self, const NtDrivenInput *input);
const NtDrivenInput *nt_stimulus_editor_get(NtStimulusEditor *self);
