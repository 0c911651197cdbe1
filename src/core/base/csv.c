#include "core/base/csv.h"

#include "core/base/text.h"

#include <string.h>

#define FORMULA_STARTS "=+-@"

static gboolean starts_formula(const char *text)
{
    text += strspn(text, " \"");
    return *text != '\0' && strchr(FORMULA_STARTS, *text) != NULL;
}

void nt_csv_append_text(GString *line, const char *text)
{
    g_autofree char *sanitized =
        nt_text_is_safe(text, strlen(text)) ? NULL : nt_text_sanitize(text, -1);

    if (sanitized != NULL)
        text = sanitized;

    gboolean quoted = strpbrk(text, ",;\"") != NULL;
    if (quoted)
        g_string_append_c(line, '"');
    for (const char *at = text; *at != '\0'; at++) {
        /* A spreadsheet that splits at semicolons starts a cell there, quotes or not. */
        if ((at == text || at[-1] == ';') && starts_formula(at))
            g_string_append_c(line, '\'');
        if (*at == '"')
            g_string_append_c(line, '"');
        g_string_append_c(line, *at);
    }
    if (quoted)
        g_string_append_c(line, '"');
}
