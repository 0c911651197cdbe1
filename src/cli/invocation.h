/* Reads a command's options and arguments. Every error here is wrong usage. */
#pragma once

#include "cli/command.h"

/* Runs the command with the words that follow its name, or prints its help. */
gboolean nt_invoke(const NtCommand *command, char **words, GError **error);

/* Both return FALSE. The second makes wrong usage of the error that is already set. */
gboolean nt_usage_error(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
gboolean nt_as_usage_error(GError **error);

/* Reads the decimal value of an option. Leaves `number` alone where `text` is NULL. */
gboolean nt_option_parse_number(const char *option, const char *text, guint min, guint max,
                                guint *number, GError **error);
