/* Gathers several settings, to make them one step of a configuration. */
#pragma once

#include "core/config/config.h"
#include "core/tuning/layout.h"

typedef struct NtEdit NtEdit;

/* Borrows both until it is freed. */
NtEdit *nt_edit_new(NtConfig *config, const NtLayout *layout);
void nt_edit_free(NtEdit *self);

/* These pass over an address of 0. A number that does not fit fails the whole edit. */
void nt_edit_add_number(NtEdit *self, NtAddress address, double raw);
/* The device's code for an option of the blocks. */
void nt_edit_add_option(NtEdit *self, NtAddress address, NtCodeSet set, int option);
void nt_edit_add_source(NtEdit *self, NtSelector selector, NtSource source);

/* As nt_config_set_many(). */
gboolean nt_edit_commit(NtEdit *self, const char *label, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtEdit, nt_edit_free)
