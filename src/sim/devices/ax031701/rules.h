/* What the AX031701 refuses, and what it changes by itself after a write. These are written from
 * the manual apart from the profile's rules, so that each can be tested against the other. */
#pragma once

#include "blocks/controller.h"
#include "sim/server.h"

/* Returns an abort code, or 0. The limits that the EDS states have been checked. */
guint32 nt_ax_check(const NtBlocksConfig *config, NtAddress address, gint64 value);

/* `config` has the new value already. The changes go into the server's memory. */
void nt_ax_follow_write(NtSimServer *server, const NtBlocksConfig *config, NtAddress address,
                        gint64 previous);
