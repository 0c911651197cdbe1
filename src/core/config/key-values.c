#include "core/config/key-values.h"

#include "core/base/file.h"

#include <glib/gstdio.h>

static void write_value(GKeyFile *keys, const char *group, const NtChange *change)
{
    gsize size;
    const guint8 *data = nt_value_get_data(change->after, &size);
    g_autofree char *key = g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(change->address));
    g_autoptr(GString) text = g_string_new(NULL);

    g_string_printf(text, "%04X ", nt_value_get_type(change->after));
    for (gsize i = 0; i < size; i++)
        g_string_append_printf(text, "%02X", data[i]);
    g_key_file_set_value(keys, group, key, text->str);
}

static NtValue *parse_value(const char *text)
{
    char *rest;
    guint64 type = g_ascii_strtoull(text, &rest, 16);
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    if (rest == text || type > G_MAXUINT16)
        return NULL;
    for (const char *p = *rest == ' ' ? rest + 1 : rest; *p; p += 2) {
        if (!g_ascii_isxdigit(p[0]) || !g_ascii_isxdigit(p[1]))
            return NULL;
        guint8 byte = g_ascii_xdigit_value(p[0]) << 4 | g_ascii_xdigit_value(p[1]);
        g_byte_array_append(bytes, &byte, 1);
    }
    if (bytes->len < nt_data_type_size(type))
        return NULL;
    return nt_value_new_from_bytes(type, bytes->data, bytes->len);
}

void nt_keys_set_values(GKeyFile *keys, const char *group, const GArray *changes)
{
    for (guint i = 0; i < changes->len; i++) {
        if (g_array_index(changes, NtChange, i).after)
            write_value(keys, group, &g_array_index(changes, NtChange, i));
    }
}

GArray *nt_keys_get_values(GKeyFile *keys, const char *group)
{
    g_autoptr(GArray) changes = nt_changes_new();
    g_auto(GStrv) names = g_key_file_get_keys(keys, group, NULL, NULL);

    for (char **name = names; name && *name; name++) {
        g_autofree char *text = g_key_file_get_value(keys, group, *name, NULL);
        g_autoptr(NtValue) value = text ? parse_value(text) : NULL;
        NtAddress address;
        if (!value || !nt_address_parse(*name, &address, NULL))
            return NULL;
        nt_changes_add(changes, address, NULL, value);
    }
    return g_steal_pointer(&changes);
}

gboolean nt_state_file_save(const char *path, GBytes *contents, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_SYMLINK))
        g_unlink(path);
    return nt_file_save(path, contents, error);
}

gboolean nt_keys_save(GKeyFile *keys, const char *path, GError **error)
{
    gsize size;
    char *text = g_key_file_to_data(keys, &size, NULL);
    g_autoptr(GBytes) bytes = g_bytes_new_take(text, size);

    return nt_state_file_save(path, bytes, error);
}
