#include "core/tuning/examples.h"

#include "core/base/error.h"

#include <gio/gio.h>
#include <glib/gi18n-lib.h>

#define FOLDER "/app/nodetune/Nodetune/devices/examples/"
#define SUFFIX ".example"
#define HEADER "Example"
#define VALUES "Values"

GResource *nt_devices_get_resource(void);

static GKeyFile *open_example(const char *name, GError **error)
{
    g_autofree char *path = g_strconcat(FOLDER, name, SUFFIX, NULL);
    g_autoptr(GBytes) bytes = g_resource_lookup_data(nt_devices_get_resource(), path, 0, NULL);
    g_autoptr(GKeyFile) file = g_key_file_new();

    if (bytes == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND, _("There is no example called “%s”."),
                    name);
        return NULL;
    }
    if (!g_key_file_load_from_bytes(file, bytes, G_KEY_FILE_NONE, error))
        return NULL;
    return g_steal_pointer(&file);
}

static char *get_translated(GKeyFile *file, const char *key)
{
    g_autofree char *text = g_key_file_get_string(file, HEADER, key, NULL);

    return g_strdup(g_dgettext(GETTEXT_PACKAGE, text));
}

static void example_clear(gpointer data)
{
    NtExample *example = data;

    g_free(example->name);
    g_free(example->title);
    g_free(example->description);
    g_free(example->device);
}

static int compare_examples(gconstpointer a, gconstpointer b)
{
    return strcmp(((const NtExample *)a)->name, ((const NtExample *)b)->name);
}

GArray *nt_examples_list(void)
{
    GArray *examples = g_array_new(FALSE, FALSE, sizeof(NtExample));
    g_auto(GStrv) files = g_resource_enumerate_children(nt_devices_get_resource(), FOLDER, 0, NULL);

    g_array_set_clear_func(examples, example_clear);
    for (guint i = 0; files != NULL && files[i] != NULL; i++) {
        g_autofree char *name = g_strndup(files[i], strcspn(files[i], "."));
        g_autoptr(GKeyFile) file = open_example(name, NULL);

        if (file == NULL)
            continue;

        NtExample example = {
            .name = g_steal_pointer(&name),
            .title = get_translated(file, "Title"),
            .description = get_translated(file, "Note"),
            .device = g_key_file_get_string(file, HEADER, "Device", NULL),
        };

        g_array_append_val(examples, example);
    }
    g_array_sort(examples, compare_examples);
    return examples;
}

/* A list of values fills the sub-indexes from the key's own on. */
static gboolean read_values(GKeyFile *file, const char *key, const NtDictionary *dictionary,
                            GHashTable *values, GError **error)
{
    g_auto(GStrv) texts = g_key_file_get_string_list(file, VALUES, key, NULL, error);
    NtAddress address;

    if (texts == NULL || !nt_address_parse(key, &address, error))
        return FALSE;

    for (guint i = 0; texts[i] != NULL; i++, address++) {
        const NtEntry *entry = nt_dictionary_find(dictionary, address);

        if (entry == NULL) {
            g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                        _("The device has no object %04X:%02X."), NT_ADDRESS_ARGS(address));
            return FALSE;
        }

        NtValue *value = nt_value_parse(entry->type, texts[i], error);

        if (value == NULL)
            return FALSE;
        g_hash_table_insert(values, GUINT_TO_POINTER(address), value);
    }
    return TRUE;
}

static NtValue *look_up(gpointer values, NtAddress address)
{
    return g_hash_table_lookup(values, GUINT_TO_POINTER(address));
}

NtDatasheet *nt_example_load(NtLibrary *library, const char *name, GError **error)
{
    g_autoptr(GKeyFile) file = open_example(name, error);

    if (file == NULL)
        return NULL;

    g_autofree char *device = g_key_file_get_string(file, HEADER, "Device", error);
    g_autoptr(NtDatasheet) base = device != NULL ? nt_library_load(library, device, error) : NULL;
    g_auto(GStrv) keys = base != NULL ? g_key_file_get_keys(file, VALUES, NULL, error) : NULL;
    g_autoptr(GHashTable) values =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)nt_value_unref);

    if (keys == NULL)
        return NULL;
    for (guint i = 0; keys[i] != NULL; i++) {
        if (!read_values(file, keys[i], nt_datasheet_get_dictionary(base), values, error))
            return NULL;
    }

    guint8 node_id = g_key_file_get_integer(file, HEADER, "Node", NULL);
    g_autoptr(GBytes) dcf =
        nt_eds_write(nt_datasheet_get_eds(base), &(NtValueSource){look_up, values}, node_id, 0,
                     NT_EDS_WRITE_CHANGES);
    g_autoptr(NtEds) eds = nt_eds_new_from_bytes(dcf, error);

    return eds != NULL ? nt_datasheet_new(name, NULL, eds, nt_datasheet_get_profile(base)) : NULL;
}
