/* Arguments of the form OBJ=VALUE, and the file that they are for. */
#pragma once

#include "core/config/config.h"

/* Opens a FILE argument, and warns of settings in it that cannot be read. */
NtConfig *nt_open_config(const char *file, GError **error);

/* Reads the OBJ, and points `value_text` after the "=". Failure is wrong usage. */
gboolean nt_assignment_split(const char *text, NtAddress *address, const char **value_text,
                             GError **error);

/* Reads a value, raw or in units, by the meaning that the object has in this configuration. */
NtValue *nt_assignment_parse_value(NtConfig *config, NtAddress address, const char *text,
                                   gboolean units, GError **error);
