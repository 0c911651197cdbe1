/* A row of buttons for the blocks of one kind, with those in use marked. It emits "chosen" () for
 * the user's choices only. */
#pragma once

#include "core/tuning/layout.h"

#include <gtk/gtk.h>

#define NT_TYPE_BLOCK_SWITCHER (nt_block_switcher_get_type())
G_DECLARE_FINAL_TYPE(NtBlockSwitcher, nt_block_switcher, NT, BLOCK_SWITCHER, GtkBox)

void nt_block_switcher_show(NtBlockSwitcher *self, const NtLayout *layout,
                            const NtBlocksConfig *blocks, NtSource selected);
/* From 1. */
guint nt_block_switcher_get_number(NtBlockSwitcher *self);
