/* The parts of remote.c that applying shares. */
#pragma once

#include "core/config/remote.h"

void nt_remote_tell_progress(const NtRemote *self, const char *text, guint done, guint total);

/* Reads at most `size` bytes, or any number with 0. Reading is harmless, so silence gets a second
 * chance. */
GBytes *nt_remote_read(const NtRemote *self, NtAddress address, gsize size, GError **error);

/* As nt_remote_identify(), for comparing with `expected`, which may be NULL. A name counts only
 * where both have one, so a device that had none is not made to refuse that read again. */
gboolean nt_remote_identify_against(const NtRemote *self, const NtIdentity *expected,
                                    NtIdentity *identity, GError **error);

/* Goes as fast as the device's profile allows from now on. */
void nt_remote_set_pace(const NtRemote *self, NtDatasheet *datasheet);

NtNmtState nt_remote_find_state(const NtRemote *self);
/* Both give notice. `state` is the one that the node is in. */
gboolean nt_remote_enter_pre_operational(const NtRemote *self, NtNmtState state, GError **error);
gboolean nt_remote_start(const NtRemote *self, GError **error);
