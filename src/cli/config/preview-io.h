/* The part of `preview` for I/O modules. */
#pragma once

#include "cli/command.h"
#include "core/config/config.h"
#include "core/io/channels.h"

/* Prints a row for each object that holds inputs or digital outputs. `inputs` and `former` are
 * lists of OBJ=VALUE, or NULL; with `former`, the rows also say whether the device transmits. */
gboolean nt_preview_io(const NtIo *io, NtConfig *config, const char *const *inputs,
                       const char *const *former, const NtInvocation *invocation, GError **error);
