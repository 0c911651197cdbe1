/* Guides through a two-point calibration. Mostly its result is one edit of the configuration. A
 * device that has commands for it calibrates itself, and is written to at once.
 *
 * Signals:
 *   "changed" ()   the proposal
 *   "finished" ()  applied, or given up
 */
#pragma once

#include "app/model/subject.h"
#include "core/tuning/calibration.h"

#include <adwaita.h>

#define NT_TYPE_CALIBRATION_PANEL (nt_calibration_panel_get_type())
G_DECLARE_FINAL_TYPE(NtCalibrationPanel, nt_calibration_panel, NT, CALIBRATION_PANEL, AdwBin)

/* Starts afresh. A NULL subject lets go of the last one. */
void nt_calibration_panel_start(NtCalibrationPanel *self, NtSubject *subject, guint input);
/* For the page's `refresh` and `tick`. */
void nt_calibration_panel_refresh(NtCalibrationPanel *self);
void nt_calibration_panel_tick(NtCalibrationPanel *self);

/* What applying would give, or NULL. */
const NtCalibration *nt_calibration_panel_get_proposal(NtCalibrationPanel *self);
