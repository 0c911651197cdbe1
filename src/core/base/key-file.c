#include "core/base/key-file.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>

#define DOS_END_OF_FILE '\x1A'

/* Gives the lines with LF at their ends, and without the blanks that GKeyFile would keep. */
static GString *tidy(const char *cursor, const char *end, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint n_lines = 0; cursor < end; n_lines++) {
        const char *start = cursor;
        gsize length = nt_text_take_line(&cursor, end);

        if (n_lines == NT_LIMIT_KEY_FILE_LINES) {
            g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                        _("The file has more lines than the limit of %d"), NT_LIMIT_KEY_FILE_LINES);
            return NULL;
        }
        while (length > 0 &&
               (g_ascii_isspace(start[length - 1]) || start[length - 1] == DOS_END_OF_FILE))
            length--;
        g_string_append_c(g_string_append_len(text, start, (gssize)length), '\n');
    }
    return g_steal_pointer(&text);
}

GKeyFile *nt_key_file_new_from_bytes(GBytes *bytes, GError **error)
{
    gsize length = 0;
    g_autofree char *decoded = nt_text_decode(g_bytes_get_data(bytes, NULL),
                                              g_bytes_get_size(bytes), NULL, &length, error);
    g_autoptr(GString) text = decoded != NULL ? tidy(decoded, decoded + length, error) : NULL;
    g_autoptr(GKeyFile) keys = g_key_file_new();

    if (text == NULL)
        return NULL;
    if (strlen(text->str) < text->len ||
        !g_key_file_load_from_data(keys, text->str, text->len, G_KEY_FILE_NONE, NULL)) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("The file has a line that is neither a heading nor a key"));
        return NULL;
    }
    return g_steal_pointer(&keys);
}
