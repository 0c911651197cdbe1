/* The dialog's page for a change under way: its steps, and the command where it has paused. */
#pragma once

#include "app/lss/lss-runner.h"

#include <gtk/gtk.h>

#define NT_TYPE_LSS_STEPS (nt_lss_steps_get_type())
G_DECLARE_FINAL_TYPE(NtLssSteps, nt_lss_steps, NT, LSS_STEPS, GtkBox)

void nt_lss_steps_clear(NtLssSteps *self);
/* Ticks off the step before, and ends a pause. */
void nt_lss_steps_add(NtLssSteps *self, const NtProgress *progress);
void nt_lss_steps_pause(NtLssSteps *self, const NtLssPause *pause);
