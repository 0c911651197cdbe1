/* The dialog's page for the new node ID and bit rate, with what speaks against them.
 *
 * Signals:
 *   "changed" ()
 *   "submitted" ()  Enter was pressed in the node ID
 */
#pragma once

#include "core/commission/plan.h"

#include <adwaita.h>

#define NT_TYPE_LSS_FORM (nt_lss_form_get_type())
G_DECLARE_FINAL_TYPE(NtLssForm, nt_lss_form, NT, LSS_FORM, GtkBox)

/* Starts afresh for a device. `datasheet` may be NULL. With `offer_global`, the global switch can
 * be chosen even where the device has an identity to be addressed by. */
void nt_lss_form_set_device(NtLssForm *self, NtMonitor *monitor, const NtLssDevice *device,
                            NtDatasheet *datasheet, gboolean offer_global);

/* How many written settings the restart would lose. Call it before setting the device. */
void nt_lss_form_set_unstored(NtLssForm *self, guint count);

/* Whether the plan changes something, passes its checks, and has the confirmation that it needs. */
gboolean nt_lss_form_is_complete(NtLssForm *self);
/* Takes in what is still being typed. Borrowed. */
const NtLssPlan *nt_lss_form_get_plan(NtLssForm *self);

/* Gives a row the device's name, node ID and identity. */
void nt_lss_describe_in_row(AdwActionRow *row, const NtLssDevice *device, NtDatasheet *datasheet);
