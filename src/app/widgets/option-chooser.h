/* A drop-down of a device's options, such as its control sources. Those whose number the manual
 * does not give are marked as assumed. It emits "chosen" () for the user's choices only. */
#pragma once

#include "core/tuning/layout.h"

#include <adwaita.h>

#define NT_TYPE_OPTION_CHOOSER (nt_option_chooser_get_type())
G_DECLARE_FINAL_TYPE(NtOptionChooser, nt_option_chooser, NT, OPTION_CHOOSER, AdwBin)

void nt_option_chooser_set_accessible_name(NtOptionChooser *self, const char *name);

/* Offers the options from 0 to `n_names` - 1 that the device has. The names are marked with N_().
 */
void nt_option_chooser_show(NtOptionChooser *self, const NtLayout *layout, NtCodeSet set,
                            const char *const *names, guint n_names, int selected);
int nt_option_chooser_get(NtOptionChooser *self);

/* Offers the sources of one kind; with NT_SOURCE_NONE, all of them and none. */
void nt_option_chooser_show_sources(NtOptionChooser *self, const NtLayout *layout,
                                    NtSourceKind kind, NtSource selected);
NtSource nt_option_chooser_get_source(NtOptionChooser *self);
