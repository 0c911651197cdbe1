#include "app/preferences/schema.h"

#include <glib/gstdio.h>

#define FILE_NAME "gschemas.compiled"
#define RESOURCE_PATH "/app/nodetune/Nodetune/" FILE_NAME

GResource *nt_schema_file_get_resource(void);

/* GLib reads schemas only from a folder. It maps the file, so that may go at once. */
static GSettingsSchema *load_own(void)
{
    g_autoptr(GBytes) bytes =
        g_resource_lookup_data(nt_schema_file_get_resource(), RESOURCE_PATH, 0, NULL);
    g_autofree char *folder = g_dir_make_tmp("nodetune-XXXXXX", NULL);
    if (folder == NULL)
        return NULL;

    g_autofree char *path = g_build_filename(folder, FILE_NAME, NULL);
    GSettingsSchemaSource *source = NULL;
    if (g_file_set_contents_full(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes),
                                 G_FILE_SET_CONTENTS_NONE, S_IRUSR, NULL))
        source = g_settings_schema_source_new_from_directory(folder, NULL, TRUE, NULL);
    g_unlink(path);
    g_rmdir(folder);
    if (source == NULL)
        return NULL;

    GSettingsSchema *schema = g_settings_schema_source_lookup(source, NT_APP_ID, FALSE);
    g_settings_schema_source_unref(source);
    return schema;
}

/* Asking GSettings for a key that its schema lacks ends the program. */
static gboolean has_all_keys(GSettingsSchema *installed, GSettingsSchema *own)
{
    g_auto(GStrv) keys = g_settings_schema_list_keys(own);

    for (char **key = keys; *key != NULL; key++) {
        if (!g_settings_schema_has_key(installed, *key))
            return FALSE;
    }
    return TRUE;
}

GSettingsSchema *nt_settings_schema_find(void)
{
    GSettingsSchemaSource *source = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchema) installed =
        source != NULL ? g_settings_schema_source_lookup(source, NT_APP_ID, TRUE) : NULL;
    g_autoptr(GSettingsSchema) own = load_own();

    if (installed != NULL && (own == NULL || has_all_keys(installed, own)))
        return g_steal_pointer(&installed);
    return g_steal_pointer(&own);
}
