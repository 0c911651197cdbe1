/* Does LSS work on a thread, one piece at a time, and tells of it on the main thread.
 *
 * Signals:
 *   "progress" (const NtProgress *progress)
 *   "paused" (const NtLssPause *pause)
 *   "found" (GArray *devices, const GError *error)             the end of a search
 *   "ended" (const NtLssOutcome *outcome, const GError *error) the end of a change
 */
#pragma once

#include "core/commission/procedure.h"

#define NT_TYPE_LSS_RUNNER (nt_lss_runner_get_type())
G_DECLARE_FINAL_TYPE(NtLssRunner, nt_lss_runner, NT, LSS_RUNNER, GObject)

NtLssRunner *nt_lss_runner_new(NtClient *client);

/* For the devices of a product, or with NULL for those without a node ID. */
void nt_lss_runner_search(NtLssRunner *self, const NtLssAddress *product);
void nt_lss_runner_commission(NtLssRunner *self, const NtLssPlan *plan);

gboolean nt_lss_runner_is_busy(NtLssRunner *self);
/* The work still ends in its signal. */
void nt_lss_runner_cancel(NtLssRunner *self);
