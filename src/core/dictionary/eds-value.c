#include "core/dictionary/eds-value.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define NUMBER_SIZE 128
#define HEX_DIGITS "0123456789abcdef"
#define TIME_SIZE 6
#define TIME_DAYS_SHIFT 32

/* What a reading had to assume. */
typedef enum {
    GUESS_NONE,
    GUESS_OCTAL,
    GUESS_NOT_OCTAL,
    GUESS_HEX,
    GUESS_BITS,
    GUESS_DECIMAL_COMMA,
    GUESS_NOT_BITS,
} Guess;

typedef struct {
    gboolean negative;
    guint64 magnitude;
    gboolean hex;
    gboolean adds_node_id;
    Guess guess;
} Integer;

NtSpan nt_eds_cut_comment(NtSpan text)
{
    for (guint i = 0; i < text.length; i++) {
        const char *at = text.text + i;
        if (*at == ';' || *at == '#' || (*at == '/' && (at[1] == '/' || at[1] == '*')))
            return nt_span_trim((NtSpan){text.text, i});
    }
    return text;
}

NtSpan nt_eds_unquote(NtSpan text)
{
    const char *close = text.length >= 2 && text.text[0] == '"'
                            ? memchr(text.text + 1, '"', text.length - 1)
                            : NULL;
    if (close == NULL)
        return text;

    NtSpan rest = nt_span_trim((NtSpan){close + 1, text.text + text.length - close - 1});
    if (rest.length > 0 && rest.text[0] != ';')
        return text;
    return (NtSpan){text.text + 1, close - text.text - 1};
}

static NtSpan get_bare(NtSpan text)
{
    return nt_span_trim(nt_eds_unquote(nt_eds_cut_comment(text)));
}

static gboolean copy_lower(NtSpan text, char buffer[NUMBER_SIZE])
{
    if (text.length >= NUMBER_SIZE)
        return FALSE;
    for (guint i = 0; i < text.length; i++)
        buffer[i] = g_ascii_tolower(text.text[i]);
    buffer[text.length] = '\0';
    return strlen(buffer) == text.length;
}

static gboolean take(const char **cursor, const char *word)
{
    gsize length = strlen(word);

    if (strncmp(*cursor, word, length) != 0)
        return FALSE;
    *cursor += length;
    return TRUE;
}

static gboolean take_node_id(const char **cursor)
{
    const char *at = *cursor + strspn(*cursor, "$({");

    if (!take(&at, "node"))
        return FALSE;
    at += strspn(at, "_- ");
    if (!take(&at, "id"))
        return FALSE;
    *cursor = at + strspn(at, "}$");
    return TRUE;
}

static guint choose_base(const char *digits, gsize count, Integer *integer)
{
    gsize n_decimal = strspn(digits, "0123456789");
    gsize n_zeros = strspn(digits, "0");

    if (n_decimal < count) {
        integer->guess = GUESS_HEX;
        return 16;
    }
    if (n_zeros == 0)
        return 10;
    if (strspn(digits, "01234567") < count) {
        integer->guess = GUESS_NOT_OCTAL;
        return 10;
    }
    if (count - n_zeros > 1)
        integer->guess = GUESS_OCTAL;
    return 8;
}

static gboolean take_term(const char **cursor, guint64 *term, Integer *integer)
{
    gboolean prefixed = take(cursor, "0x");
    const char *digits = *cursor;
    gsize count = strspn(digits, HEX_DIGITS);

    *cursor += count;
    gboolean suffixed = take(cursor, "h");
    guint base = prefixed || suffixed ? 16 : choose_base(digits, count, integer);

    /* Without a prefix, 1e3 could be a thousand, and 0b1 binary. */
    const char *letter = digits + strspn(digits, "0123456789");
    gboolean other_notation = !prefixed && !suffixed && letter > digits &&
                              (*letter == 'e' || g_str_has_prefix(digits, "0b")) &&
                              g_ascii_isdigit(letter[1]);
    if (count == 0 || other_notation)
        return FALSE;

    *term = 0;
    for (gsize i = 0; i < count; i++) {
        if (!g_uint64_checked_mul(term, *term, base) ||
            !g_uint64_checked_add(term, *term, g_ascii_xdigit_value(digits[i])))
            return FALSE;
    }
    integer->hex = integer->hex || base == 16;
    *cursor += strspn(*cursor, "ul"); /* as C writes them */
    return TRUE;
}

static gboolean add_term(Integer *sum, gboolean negative, guint64 term)
{
    if (negative == sum->negative)
        return g_uint64_checked_add(&sum->magnitude, sum->magnitude, term);

    if (term > sum->magnitude) {
        sum->negative = negative;
        sum->magnitude = term - sum->magnitude;
    } else {
        sum->magnitude -= term;
        sum->negative = sum->negative && sum->magnitude > 0;
    }
    return TRUE;
}

/* Reads a sum of numbers and at most one $NODEID. */
static gboolean parse_integer(NtSpan text, Integer *integer)
{
    static const char padding[] = " \t()";
    char buffer[NUMBER_SIZE];
    const char *at = buffer;

    *integer = (Integer){0};
    if (!copy_lower(text, buffer))
        return FALSE;
    if (g_str_equal(buffer, "true") || g_str_equal(buffer, "yes")) {
        integer->magnitude = 1;
        return TRUE;
    }
    if (g_str_equal(buffer, "false") || g_str_equal(buffer, "no"))
        return TRUE;

    for (gboolean first = TRUE; first || *at != '\0'; first = FALSE) {
        guint64 term = 0;

        at += strspn(at, padding);
        gboolean negative = take(&at, "-");
        if (!negative && !take(&at, "+") && !first)
            return FALSE;
        at += strspn(at, padding);

        if (!negative && !integer->adds_node_id && take_node_id(&at))
            integer->adds_node_id = TRUE;
        else if (!take_term(&at, &term, integer) || !add_term(integer, negative, term))
            return FALSE;
        at += strspn(at, padding);
    }
    return TRUE;
}

static gboolean parse_count(NtSpan text, Integer *integer)
{
    return parse_integer(get_bare(text), integer) && !integer->negative && !integer->adds_node_id &&
           integer->magnitude <= G_MAXUINT32;
}

gboolean nt_eds_parse_count(NtSpan text, guint32 *number)
{
    Integer integer;

    if (!parse_count(text, &integer))
        return FALSE;
    *number = (guint32)integer.magnitude;
    return TRUE;
}

static void warn_of_guess(NtEdsDocument *document, const NtEdsKey *key, Guess guess,
                          const NtValue *value)
{
    if (guess == GUESS_NONE)
        return;

    g_autofree char *shown = nt_value_to_string(value);
    NtSpan text = get_bare(key->value);
    if (guess == GUESS_OCTAL)
        nt_eds_document_warn(document, key->line,
                             _("“%.*s” starts with 0, so it is octal and is read as %s"),
                             NT_SPAN_QUOTE(text), shown);
    else if (guess == GUESS_NOT_OCTAL)
        nt_eds_document_warn(document, key->line,
                             _("“%.*s” starts with 0 but cannot be octal, and is read as %s"),
                             NT_SPAN_QUOTE(text), shown);
    else if (guess == GUESS_HEX)
        nt_eds_document_warn(document, key->line, _("“%.*s” lacks its 0x, and is read as %s"),
                             NT_SPAN_QUOTE(text), shown);
    else if (guess == GUESS_NOT_BITS)
        nt_eds_document_warn(
            document, key->line,
            _("“%.*s” is too short for the bits of a real number, and is read as %s"),
            NT_SPAN_QUOTE(text), shown);
    else if (guess == GUESS_DECIMAL_COMMA)
        nt_eds_document_warn(document, key->line,
                             _("“%.*s” has a decimal comma, and is read as %s"),
                             NT_SPAN_QUOTE(text), shown);
    else
        nt_eds_document_warn(
            document, key->line, _("“%.*s” is out of range for %s; its bits are read as %s"),
            NT_SPAN_QUOTE(text), nt_data_type_name(nt_value_get_type(value)), shown);
}

gboolean nt_eds_read_count(NtEdsDocument *document, const NtEdsKey *key, guint32 *number)
{
    Integer integer;

    if (key == NULL || get_bare(key->value).length == 0)
        return FALSE;
    if (!parse_count(key->value, &integer)) {
        nt_eds_document_warn(document, key->line, _("%.*s is not a number, and is ignored: “%.*s”"),
                             NT_SPAN_QUOTE(key->name), NT_SPAN_QUOTE(key->value));
        return FALSE;
    }
    *number = (guint32)integer.magnitude;
    if (integer.guess != GUESS_NONE) {
        g_autoptr(NtValue) value = nt_value_new_int(NT_UNSIGNED32, *number);
        warn_of_guess(document, key, integer.guess, value);
    }
    return TRUE;
}

static NtValue *new_from_bits(NtDataType type, guint64 bits)
{
    guint64 wire = GUINT64_TO_LE(bits);
    return nt_value_new_from_bytes(type, &wire, sizeof wire);
}

static guint64 get_all_ones(NtDataType type)
{
    return G_MAXUINT64 >> (64 - 8 * nt_data_type_size(type));
}

/* Generators print a number's bits with the wrong signedness, or at the width of their own int. */
static NtValue *fit_integer(NtDataType type, Integer *integer, gboolean is_limit)
{
    gboolean is_signed = nt_data_type_kind(type) == NT_KIND_SIGNED;
    guint64 all_ones = get_all_ones(type);
    guint64 signed_max = all_ones / 2;
    guint64 bits = integer->negative ? -integer->magnitude : integer->magnitude;

    if (integer->negative) {
        if (integer->magnitude > signed_max + 1 || (!is_signed && is_limit))
            return NULL;
        if (!is_signed && !integer->adds_node_id)
            integer->guess = GUESS_BITS;
    } else if (bits > all_ones) {
        guint64 extended = bits | signed_max;
        if (!is_signed || !integer->hex || (extended != G_MAXUINT32 && extended != G_MAXUINT64))
            return NULL;
    } else if ((is_signed && bits > signed_max && !integer->hex) ||
               (type == NT_BOOLEAN && bits > 1)) {
        integer->guess = GUESS_BITS;
    }
    return new_from_bits(type, bits);
}

static NtValue *parse_real(NtDataType type, NtSpan text, Guess *guess)
{
    char buffer[NUMBER_SIZE];
    char *end = NULL;
    Integer integer;

    if (!copy_lower(text, buffer))
        return NULL;
    if (strchr(buffer, 'x') != NULL && parse_integer(text, &integer)) {
        gboolean fits =
            !integer.negative && !integer.adds_node_id && integer.magnitude <= get_all_ones(type);
        if (fits && integer.magnitude > 0 && integer.magnitude <= G_MAXUINT16 &&
            text.length <= strlen("0xFFFF")) {
            *guess = GUESS_NOT_BITS;
            return nt_value_new_int(type, (gint64)integer.magnitude);
        }
        return fits ? new_from_bits(type, integer.magnitude) : NULL;
    }

    char *comma = strchr(buffer, ',');
    if (comma != NULL) {
        *comma = '.';
        *guess = GUESS_DECIMAL_COMMA;
    }
    double number = g_ascii_strtod(buffer, &end);
    if (end == buffer || (*end != '\0' && !g_str_equal(end, "f")))
        return NULL;
    return nt_value_new_number(type, number, NULL);
}

/* TIME_OF_DAY and TIME_DIFFERENCE: "DAYS MILLISECONDS", or all 48 bits as one number. */
static NtValue *parse_time(NtDataType type, NtSpan text)
{
    const char *space = memchr(text.text, ' ', text.length);
    guint32 days = 0;
    guint32 ms = 0;
    Integer integer;

    if (space == NULL) {
        gboolean fits = parse_integer(text, &integer) && !integer.negative &&
                        integer.magnitude <= get_all_ones(type);
        return fits ? new_from_bits(type, integer.magnitude) : NULL;
    }
    if (!nt_eds_parse_count((NtSpan){text.text, space - text.text}, &days) || days > G_MAXUINT16 ||
        !nt_eds_parse_count((NtSpan){space, text.text + text.length - space}, &ms))
        return NULL;
    return new_from_bits(type, (guint64)days << TIME_DAYS_SHIFT | ms);
}

static NtValue *parse_as_typed(NtDataType type, NtSpan text)
{
    g_autofree char *copy = g_strndup(text.text, text.length);
    return nt_value_parse(type, copy, NULL);
}

static NtValue *parse_text(const NtEdsDocument *document, NtDataType type, NtSpan text)
{
    NtEncoding encoding = document->format.encoding;

    text = nt_eds_unquote(text);
    if (type == NT_UNICODE_STRING ||
        (encoding != NT_ENCODING_WINDOWS_1252 && encoding != NT_ENCODING_MIXED))
        return parse_as_typed(type, text);

    /* The tools that write such a file send its bytes to the device as they are. */
    g_autoptr(GBytes) bytes = nt_text_encode(text.text, text.length, (NtTextFormat){encoding, 0});
    return nt_value_new_from_bytes(type, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

NtSpan nt_eds_find_exact_bytes(const NtEdsDocument *document, const NtEdsKey *key)
{
    const char *end = document->text + document->length;
    const char *cursor = key->value.text + key->value.length;

    nt_text_take_line(&cursor, end);
    NtSpan line = {cursor, 0};
    if (strncmp(cursor, NT_EXACT_BYTES_MARK, strlen(NT_EXACT_BYTES_MARK)) == 0)
        line.length = nt_text_take_line(&cursor, end);
    return line;
}

/* What stays of a text in any encoding, however it is trimmed or quoted. */
static char *make_outline(const char *text, gsize length)
{
    GString *outline = g_string_new(NULL);

    for (gsize i = 0; i < length; i++) {
        if (g_ascii_isgraph(text[i]) && text[i] != '?' && text[i] != '"')
            g_string_append_c(outline, text[i]);
    }
    return g_string_free(outline, FALSE);
}

/* The exact bytes count only while they fit the line, which another tool may have edited. */
static NtValue *read_exact_bytes(const NtEdsDocument *document, const NtEdsKey *key,
                                 NtDataType type)
{
    NtSpan line = nt_span_trim(nt_eds_find_exact_bytes(document, key));
    guint skip = strlen(NT_EXACT_BYTES_MARK);
    if (line.length == 0)
        return NULL;

    g_autoptr(NtValue) bytes =
        parse_as_typed(NT_DOMAIN, (NtSpan){line.text + skip, line.length - skip});
    if (bytes == NULL)
        return NULL;

    gsize size = 0;
    const guint8 *data = nt_value_get_data(bytes, &size);
    g_autoptr(NtValue) value = nt_value_new_from_bytes(type, data, size);
    g_autofree char *shown = nt_value_to_string(value);
    g_autofree char *expected = make_outline(shown, strlen(shown));
    g_autofree char *found = make_outline(key->value.text, key->value.length);
    return g_str_equal(expected, found) ? g_steal_pointer(&value) : NULL;
}

static NtStated read_stated(NtEdsDocument *document, const NtEdsKey *key, NtDataType type,
                            gboolean is_limit)
{
    NtDataKind kind = nt_data_type_kind(type);
    NtStated stated = {0};
    Integer integer = {0};

    if (key == NULL)
        return stated;
    if (nt_data_type_size(type) == 0)
        stated.value = read_exact_bytes(document, key, type);
    if (stated.value == NULL && kind == NT_KIND_TEXT && key->value.length > 0)
        stated.value = parse_text(document, type, key->value);

    NtSpan text = get_bare(key->value);
    if (stated.value != NULL || text.length == 0)
        return stated;

    if (kind == NT_KIND_REAL) {
        stated.value = parse_real(type, text, &integer.guess);
    } else if (kind == NT_KIND_BYTES && nt_data_type_size(type) == TIME_SIZE) {
        stated.value = parse_time(type, text);
    } else if (kind == NT_KIND_BYTES) {
        /* Generators that must give every object a default write 0 for none. */
        if (nt_span_is(text, "0"))
            return stated;
        stated.value = parse_as_typed(type, text);
    } else if (parse_integer(text, &integer)) {
        stated.value = fit_integer(type, &integer, is_limit);
        stated.adds_node_id = stated.value != NULL && integer.adds_node_id;
    }

    stated.unreadable = stated.value == NULL;
    if (stated.unreadable)
        nt_eds_document_warn(
            document, key->line, _("“%.*s” is not a value of type %s, so %.*s is ignored"),
            NT_SPAN_QUOTE(text), nt_data_type_name(type), NT_SPAN_QUOTE(key->name));
    else
        warn_of_guess(document, key, integer.guess, stated.value);
    return stated;
}

NtStated nt_eds_read_value(NtEdsDocument *document, const NtEdsKey *key, NtDataType type)
{
    return read_stated(document, key, type, FALSE);
}

NtStated nt_eds_read_limit(NtEdsDocument *document, const NtEdsKey *key, NtDataType type)
{
    return read_stated(document, key, type, TRUE);
}

static void append_bits(GString *out, const NtValue *value)
{
    gsize size = 0;
    const guint8 *data = nt_value_get_data(value, &size);

    g_string_append(out, "0x");
    while (size > 0)
        g_string_append_printf(out, "%02X", data[--size]);
}

static gboolean reads_back(const NtEdsDocument *document, const NtValue *value, const char *shown)
{
    NtDataType type = nt_value_get_type(value);
    NtSpan text = nt_span_trim((NtSpan){shown, strlen(shown)});
    NtEncoding encoding = document->format.encoding;

    if (text.length == 0)
        return FALSE;
    if (nt_data_type_kind(type) == NT_KIND_BYTES)
        return TRUE;
    /* A code page may lack the character, or be taken for another next time. */
    if ((encoding == NT_ENCODING_WINDOWS_1252 || encoding == NT_ENCODING_DOS_850 ||
         encoding == NT_ENCODING_MIXED) &&
        !g_str_is_ascii(shown))
        return FALSE;

    g_autoptr(NtValue) read = parse_text(document, type, text);
    return nt_value_equal(read, value);
}

void nt_eds_append_value(GString *out, const NtEdsDocument *document, const NtStated *stated,
                         gboolean hex, const char *line_end)
{
    const NtValue *value = stated->value;
    NtDataType type = nt_value_get_type(value);
    NtDataKind kind = nt_data_type_kind(type);

    if (stated->adds_node_id)
        g_string_append(out, "$NODEID+");
    if ((hex && kind == NT_KIND_UNSIGNED) || stated->adds_node_id ||
        (kind == NT_KIND_BYTES && nt_data_type_size(type) == TIME_SIZE) ||
        !isfinite(nt_value_get_number(value))) {
        append_bits(out, value);
        return;
    }

    g_autofree char *shown = nt_value_to_string(value);
    NtSpan trimmed = nt_span_trim((NtSpan){shown, strlen(shown)});
    g_string_append_len(out, trimmed.text, trimmed.length);
    if (nt_data_type_size(type) == 0 && !reads_back(document, value, shown)) {
        gsize size = 0;
        const guint8 *data = nt_value_get_data(value, &size);
        g_autoptr(NtValue) bytes = nt_value_new_from_bytes(NT_DOMAIN, data, size);
        g_autofree char *digits = nt_value_to_string(bytes);
        g_string_append_printf(out, "%s" NT_EXACT_BYTES_MARK "%s", line_end, digits);
    }
}

const NtEdsSection *nt_eds_find_variable(const NtEdsDocument *document, guint16 index)
{
    const NtEdsSection *main = nt_eds_document_find(document, NT_SECTION_OBJECT, index, 0);
    const NtEdsSection *sub = nt_eds_document_find(document, NT_SECTION_SUB, index, 0);

    if (sub == NULL || (nt_eds_document_get(document, sub, "DataType") == NULL &&
                        nt_eds_document_get(document, main, "DataType") != NULL))
        return main;
    return sub;
}

void nt_eds_number_keys(const NtEdsDocument *document, const NtEdsSection *section,
                        const NtEdsKey *keys[NT_N_SUBS])
{
    guint n_keys = 0;
    const NtEdsKey *all = nt_eds_document_list_keys(document, section, &n_keys);

    memset((void *)keys, 0, NT_N_SUBS * sizeof *keys);
    for (guint i = 0; i < n_keys; i++) {
        /* These count in decimal, where a leading zero only lines them up. */
        NtSpan name = all[i].name;
        while (name.length > 1 && name.text[0] == '0' && g_ascii_isdigit(name.text[1]))
            name = (NtSpan){name.text + 1, name.length - 1};

        guint32 sub = 0;
        if (nt_eds_parse_count(name, &sub) && sub < NT_N_SUBS &&
            (keys[sub] == NULL || keys[sub]->line < all[i].line))
            keys[sub] = &all[i];
    }
}
