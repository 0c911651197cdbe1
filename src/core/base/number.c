#include "core/base/number.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define HEX_DIGITS DIGITS "abcdefABCDEF"
#define MINUS_SIGN "\xE2\x88\x92"
#define GROUP_SIZE 3
#define QUOTE_SIZE 64
/* Above this, a double no longer holds every whole number. */
#define EXACT_MAX 9007199254740992.0
/* Numbers between these powers of ten are written without an exponent. */
#define PLAIN_EXPONENT_MIN (-5)
#define PLAIN_EXPONENT_MAX 15

static const char *skip_blanks(const char *at)
{
    while (g_unichar_isspace(g_utf8_get_char(at)))
        at = g_utf8_next_char(at);
    return at;
}

static gboolean refuse(const char *text, GError **error)
{
    char quote[QUOTE_SIZE];

    nt_text_sanitize_into(quote, sizeof quote, text, -1);
    g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                _("“%s” is not a number: write it like 31, 0x1F or 2.5"), quote);
    return FALSE;
}

void nt_number_refuse_ambiguous(const char *text, GError **error)
{
    const char *digits = text + strcspn(text, DIGITS);
    int length = (int)MIN(strspn(digits, DIGITS), GROUP_SIZE);
    const char *group = digits + length + 1;

    g_set_error(
        error, NT_ERROR, NT_ERROR_SYNTAX,
        _("“%.*s” is ambiguous: write %.*s%.3s for thousands, or %.*s.%.3s0 for a fraction"),
        length + 1 + GROUP_SIZE, digits, length, digits, group, length, digits, group);
}

static gboolean take_hex(const char **cursor, NtNumber *number)
{
    gboolean prefixed = g_ascii_strncasecmp(*cursor, "0x", 2) == 0;
    const char *digits = *cursor + (prefixed ? 2 : 0);
    const char *end = digits + strspn(digits, HEX_DIGITS);
    gboolean suffixed = g_ascii_tolower(*end) == 'h' && !g_ascii_isalnum(end[1]);

    if (end == digits || !(prefixed || suffixed))
        return FALSE;

    number->is_hex = TRUE;
    number->is_whole = TRUE;
    for (const char *at = digits; at < end; at++) {
        number->is_whole = number->is_whole && number->magnitude <= G_MAXUINT64 >> 4;
        number->magnitude = number->magnitude << 4 | g_ascii_xdigit_value(*at);
        number->value = number->value * 16 + g_ascii_xdigit_value(*at);
    }
    *cursor = suffixed ? end + 1 : end;
    return TRUE;
}

/* Copies the groups of three digits that follow, each after the same mark, and counts them. */
static guint take_groups(const char **cursor, GString *plain)
{
    gunichar mark = g_utf8_get_char(*cursor);
    guint count = 0;

    if (mark != '.' && mark != ',' && mark != '\'' && mark != '_' &&
        g_unichar_type(mark) != G_UNICODE_SPACE_SEPARATOR)
        return 0;
    while (g_utf8_get_char(*cursor) == mark &&
           strspn(g_utf8_next_char(*cursor), DIGITS) == GROUP_SIZE) {
        g_string_append_len(plain, g_utf8_next_char(*cursor), GROUP_SIZE);
        *cursor = g_utf8_next_char(*cursor) + GROUP_SIZE;
        count++;
    }
    return count;
}

static gsize take_digits(const char **cursor, GString *plain)
{
    gsize count = strspn(*cursor, DIGITS);

    g_string_append_len(plain, *cursor, (gssize)count);
    *cursor += count;
    return count;
}

static gboolean is_point(char character)
{
    return character == '.' || character == ',';
}

static void take_exponent(const char **cursor, GString *plain)
{
    if (g_ascii_tolower(**cursor) != 'e')
        return;

    gsize lead = (*cursor)[1] == '+' || (*cursor)[1] == '-' ? 2 : 1;
    if (g_ascii_isdigit((*cursor)[lead])) {
        g_string_append_len(plain, *cursor, (gssize)lead);
        *cursor += lead;
        take_digits(cursor, plain);
    }
}

/* Copies a decimal number as C writes it. `doubtful_mark` gets the point or comma of a number that
 * could as well be a count of thousands. */
static gboolean take_decimal(const char **cursor, GString *plain, char *doubtful_mark)
{
    gsize n_digits = take_digits(cursor, plain);
    const char *after_digits = *cursor;
    gboolean may_group = n_digits >= 1 && n_digits <= GROUP_SIZE && plain->str[0] != '0';
    guint n_groups = may_group ? take_groups(cursor, plain) : 0;

    if (n_groups == 1 && is_point(*after_digits) && !is_point(**cursor)) {
        *doubtful_mark = *after_digits;
        g_string_insert_c(plain, (gssize)n_digits, '.');
    } else if (is_point(**cursor) && (n_groups == 0 || **cursor != *after_digits)) {
        (*cursor)++;
        g_string_append_c(plain, '.');
        n_digits += take_digits(cursor, plain);
    }

    const char *before_exponent = *cursor;
    take_exponent(cursor, plain);
    if (*cursor != before_exponent)
        *doubtful_mark = '\0';
    return n_digits > 0 && !is_point(**cursor);
}

static void evaluate(const char *plain, NtNumber *number)
{
    number->value = g_ascii_strtod(plain, NULL);
    number->is_whole =
        g_ascii_string_to_unsigned(plain, 10, 0, G_MAXUINT64, &number->magnitude, NULL);
    if (!number->is_whole && number->value == floor(number->value) && number->value <= EXACT_MAX) {
        number->is_whole = TRUE;
        number->magnitude = (guint64)number->value;
    }
}

gboolean nt_number_parse(const char *text, NtNumber *number, const char **rest, GError **error)
{
    *number = (NtNumber){0};
    if (!g_utf8_validate(text, -1, NULL))
        return refuse(text, error);

    const char *at = skip_blanks(text);
    number->negative = *at == '-' || g_str_has_prefix(at, MINUS_SIGN);
    if (number->negative || *at == '+')
        at = skip_blanks(g_utf8_next_char(at));

    char doubtful_mark = '\0';
    if (!take_hex(&at, number)) {
        g_autoptr(GString) plain = g_string_new(NULL);
        if (!take_decimal(&at, plain, &doubtful_mark))
            return refuse(text, error);
        evaluate(plain->str, number);
    }

    at = skip_blanks(at);
    if (rest == NULL ? *at != '\0' : g_ascii_isdigit(*at))
        return refuse(text, error);
    if (doubtful_mark == ',') {
        nt_number_refuse_ambiguous(text, error);
        return FALSE;
    }
    number->may_be_grouped = doubtful_mark == '.';
    if (number->negative)
        number->value = -number->value;
    if (rest != NULL)
        *rest = at;
    return TRUE;
}

char *nt_number_format_real(double value, gboolean single_precision)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    char format[16];
    int decimals = 0;

    if (!isfinite(value))
        return g_strdup(isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");

    for (;; decimals++) {
        g_snprintf(format, sizeof format, "%%.%de", decimals);
        double read = g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, value), NULL);
        if ((single_precision ? (float)read == (float)value : read == value) ||
            decimals == DBL_DECIMAL_DIG)
            break;
    }

    int exponent = (int)g_ascii_strtoll(strchr(text, 'e') + 1, NULL, 10);
    if (exponent >= PLAIN_EXPONENT_MIN && exponent <= PLAIN_EXPONENT_MAX) {
        g_snprintf(format, sizeof format, "%%.%df", MAX(decimals - exponent, 1));
        g_ascii_formatd(text, sizeof text, format, g_ascii_strtod(text, NULL));
    }
    return g_strdup(text);
}
