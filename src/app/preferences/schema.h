/* Finds the GSettings schema, whether or not it is installed where GLib looks. */
#pragma once

#include <gio/gio.h>

/* The installed schema, so that a distribution's or administrator's defaults count. Where there is
 * none, or one of an older release, it is the copy that is compiled in. Returns a new reference;
 * NULL only if that copy is needed and no temporary file can be made for it. */
GSettingsSchema *nt_settings_schema_find(void);
