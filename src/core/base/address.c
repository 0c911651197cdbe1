#include "core/base/address.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

/* Reads a hexadecimal number with an optional 0x or h, and moves the cursor past it. */
static gboolean take_hex(const char **cursor, guint max, guint *number)
{
    const char *at = *cursor;
    if (g_ascii_strncasecmp(at, "0x", 2) == 0)
        at += 2;
    if (!g_ascii_isxdigit(*at))
        return FALSE;

    for (*number = 0; g_ascii_isxdigit(*at); at++) {
        *number = *number * 16 + g_ascii_xdigit_value(*at);
        if (*number > max)
            return FALSE;
    }
    *cursor = g_ascii_tolower(*at) == 'h' ? at + 1 : at;
    return TRUE;
}

gboolean nt_address_parse(const char *text, NtAddress *address, GError **error)
{
    const char *cursor = text;
    guint index = 0;
    guint sub = 0;

    gboolean valid = take_hex(&cursor, G_MAXUINT16, &index);
    if (valid && (*cursor == ':' || g_ascii_strncasecmp(cursor, "sub", 3) == 0)) {
        cursor += *cursor == ':' ? 1 : 3;
        valid = take_hex(&cursor, G_MAXUINT8, &sub);
    }
    if (!valid || *cursor != '\0') {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not an object: write a hexadecimal index and sub-index, such as "
                      "1018:01"),
                    text);
        return FALSE;
    }
    *address = NT_ADDRESS(index, sub);
    return TRUE;
}

gboolean nt_node_id_parse(const char *text, guint8 *node_id, GError **error)
{
    gboolean hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 number = 0;

    if (!g_ascii_string_to_unsigned(hex ? text + 2 : text, hex ? 16 : 10, 1, NT_NODE_ID_MAX,
                                    &number, NULL)) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a node ID: write a number from 1 to 127"), text);
        return FALSE;
    }
    *node_id = (guint8)number;
    return TRUE;
}
