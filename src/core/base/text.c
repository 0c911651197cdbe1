#include "core/base/text.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* How much of a file is looked at to tell wide text, or text from binary. */
#define SAMPLE_SIZE 4096
#define BYTE_ORDER_MARK 0xFEFF
#define REPLACEMENT_CHARACTER 0xFFFD
#define FIRST_HIGH_BYTE 0x80
#define N_HIGH_BYTES 128
/* The last private characters of Unicode stand for stray bytes. */
#define FIRST_STRAY_CHARACTER 0x10FF00
#define FILE_NAME_MAX 100

typedef struct {
    const char *charset;
    const char *bom;
    guint bom_size;
    guint unit_size;
    guint low_byte; /* where in a unit an ASCII character is */
} EncodingInfo;

/* A code page has no mark, but a file that starts with UTF-8's may go on in one. */
static const EncodingInfo encodings[] = {
    [NT_ENCODING_UTF8] = {"UTF-8", "\xEF\xBB\xBF", 3, 1, 0},
    [NT_ENCODING_UTF16LE] = {"UTF-16LE", "\xFF\xFE", 2, 2, 0},
    [NT_ENCODING_UTF16BE] = {"UTF-16BE", "\xFE\xFF", 2, 2, 1},
    [NT_ENCODING_UTF32LE] = {"UTF-32LE", "\xFF\xFE\0\0", 4, 4, 0},
    [NT_ENCODING_UTF32BE] = {"UTF-32BE", "\0\0\xFE\xFF", 4, 4, 3},
    [NT_ENCODING_WINDOWS_1252] = {"WINDOWS-1252", "\xEF\xBB\xBF", 3, 1, 0},
    [NT_ENCODING_DOS_850] = {"CP850", "\xEF\xBB\xBF", 3, 1, 0},
    /* For those who stream it: a converter from UTF-8 would stop at the first stray byte. */
    [NT_ENCODING_MIXED] = {"WINDOWS-1252", "\xEF\xBB\xBF", 3, 1, 0},
};

/* The characters of a code page's upper half. A byte that the page leaves out stands for the
 * character of its own number, so that every file can be decoded and encoded again. */
static const gunichar *get_code_page(NtEncoding encoding)
{
    static gunichar *pages[G_N_ELEMENTS(encodings)];

    if (g_once_init_enter(&pages[encoding])) {
        gunichar *page = g_new(gunichar, N_HIGH_BYTES);
        for (guint i = 0; i < N_HIGH_BYTES; i++) {
            char byte = (char)(FIRST_HIGH_BYTE + i);
            g_autofree char *text =
                g_convert(&byte, 1, "UTF-8", encodings[encoding].charset, NULL, NULL, NULL);
            page[i] = text != NULL ? g_utf8_get_char(text) : FIRST_HIGH_BYTE + i;
        }
        g_once_init_leave(&pages[encoding], page);
    }
    return pages[encoding];
}

/* Returns where the bytes stop being UTF-8. NULs pass. */
static const char *skip_utf8(const char *text, const char *end)
{
    while (!g_utf8_validate_len(text, end - text, &text) && *text == '\0')
        text++;
    return text;
}

/* Whether a high byte makes more sense, where it stands, in a DOS code page than in Windows'. */
static gboolean reads_as_dos(guint8 before, guint8 byte, guint8 after)
{
    if (strchr("\x81\x8D\x8F\x90\x9D", byte) != NULL) /* not in Windows-1252 */
        return TRUE;
    if (strchr("\x82\x84\x8A\x94", byte) != NULL) /* é ä è ö, or quotes */
        return g_ascii_isalpha(before) && (byte != 0x94 || g_ascii_isalpha(after));
    if (strchr("\x8E\x99\x9A", byte) != NULL) /* Ä Ö Ü, or ™ */
        return !g_ascii_isalpha(before) && g_ascii_isalpha(after);
    if (byte == 0xF8) /* ° or ø */
        return !g_ascii_islower(after) && !g_ascii_isalpha(before);
    if (byte == 0xE6) /* µ or æ */
        return !g_ascii_isalpha(before) && g_ascii_isalpha(after);
    return FALSE;
}

static gboolean is_stray(gunichar character)
{
    return character >= FIRST_STRAY_CHARACTER && character < FIRST_STRAY_CHARACTER + N_HIGH_BYTES;
}

/* Returns the next character of UTF-8, or the one that stands for a stray byte. */
static gunichar take_mixed(const char **cursor, const char *end)
{
    guint8 byte = **cursor;
    gunichar character =
        byte < FIRST_HIGH_BYTE ? byte : g_utf8_get_char_validated(*cursor, end - *cursor);

    if (g_unichar_validate(character) && !is_stray(character)) {
        *cursor = g_utf8_next_char(*cursor);
        return character;
    }
    (*cursor)++;
    return FIRST_STRAY_CHARACTER + byte - FIRST_HIGH_BYTE;
}

/* Text in a code page hardly ever holds a valid sequence of UTF-8 by chance. */
static gboolean looks_mixed(const char *text, const char *end)
{
    gsize n_sequences = 0;
    gsize n_strays = 0;

    while (text < end) {
        if ((guint8)*text < FIRST_HIGH_BYTE)
            text++;
        else if (is_stray(take_mixed(&text, end)))
            n_strays++;
        else
            n_sequences++;
    }
    return n_sequences * 4 >= n_strays;
}

static NtEncoding guess_code_page(const guint8 *data, gsize size)
{
    gssize dos_lead = 0;

    if (looks_mixed((const char *)data, (const char *)data + size))
        return NT_ENCODING_MIXED;
    for (gsize i = 0; i < size; i++) {
        /* E1h is ß or á, and as likely in either. */
        if (data[i] < FIRST_HIGH_BYTE || data[i] == 0xE1)
            continue;
        guint8 before = i > 0 ? data[i - 1] : ' ';
        guint8 after = i + 1 < size ? data[i + 1] : ' ';
        dos_lead += reads_as_dos(before, data[i], after) ? 1 : -1;
    }
    return dos_lead > 0 ? NT_ENCODING_DOS_850 : NT_ENCODING_WINDOWS_1252;
}

/* Whether most of the start reads as ASCII in a wide encoding. */
static gboolean looks_wide(const guint8 *data, gsize size, const EncodingInfo *info)
{
    gsize n_units = MIN(size, SAMPLE_SIZE) / info->unit_size;
    gsize n_ascii = 0;

    for (gsize i = 0; i < n_units; i++) {
        const guint8 *unit = data + i * info->unit_size;
        gboolean ascii =
            g_ascii_isprint(unit[info->low_byte]) || g_ascii_isspace(unit[info->low_byte]);
        for (guint k = 0; k < info->unit_size; k++)
            ascii = ascii && (k == info->low_byte || unit[k] == 0);
        n_ascii += ascii;
    }
    return n_ascii * 3 > n_units * 2;
}

static gboolean starts_with_bom(const void *data, gsize size, const EncodingInfo *info)
{
    return size >= info->bom_size && memcmp(data, info->bom, info->bom_size) == 0;
}

static NtTextFormat detect(const char *data, gsize size, gboolean whole)
{
    /* UTF-32 comes first, since its little-endian mark starts with UTF-16's. */
    static const NtEncoding wide[] = {NT_ENCODING_UTF32LE, NT_ENCODING_UTF32BE, NT_ENCODING_UTF16LE,
                                      NT_ENCODING_UTF16BE};
    const EncodingInfo *utf8 = &encodings[NT_ENCODING_UTF8];
    NtTextFormat format = {NT_ENCODING_UTF8, 0};

    if (size == 0)
        return format;
    for (guint i = 0; i < G_N_ELEMENTS(wide); i++) {
        if (starts_with_bom(data, size, &encodings[wide[i]]))
            return (NtTextFormat){wide[i], encodings[wide[i]].bom_size};
    }
    for (guint i = 0; i < G_N_ELEMENTS(wide); i++) {
        if (looks_wide((const guint8 *)data, size, &encodings[wide[i]]))
            return (NtTextFormat){wide[i], 0};
    }

    format.bom_size = starts_with_bom(data, size, utf8) ? utf8->bom_size : 0;
    const char *stop = skip_utf8(data, data + size);
    gssize left = data + size - stop;
    gboolean cut_short = left > 0 && g_utf8_get_char_validated(stop, left) == (gunichar)-2 &&
                         left < g_utf8_skip[(guint8)*stop];
    if (left > 0 && (whole || !cut_short))
        format.encoding =
            guess_code_page((const guint8 *)data + format.bom_size, size - format.bom_size);
    return format;
}

NtTextFormat nt_text_detect(const void *data, gsize size)
{
    return detect(data, size, FALSE);
}

static gunichar read_unit(const guint8 *unit, const EncodingInfo *info)
{
    gunichar value = 0;

    for (guint i = 0; i < info->unit_size; i++)
        value = value << 8 | unit[info->low_byte == 0 ? info->unit_size - 1 - i : i];
    return value;
}

static const char *name_markup(const char *start)
{
    g_autofree char *lower = g_ascii_strdown(start, -1);

    if (g_str_has_prefix(lower, "<!doctype html") || g_str_has_prefix(lower, "<html"))
        return _("a web page");
    if (g_str_has_prefix(lower, "<?xml"))
        return _("an XML file");
    return NULL;
}

const char *nt_text_name_other_kind(const void *data, gsize size)
{
    static const struct {
        const char *magic;
        const char *name;
    } kinds[] = {
        {"%PDF-", N_("a PDF document")},
        {"PK\x03\x04", N_("a ZIP archive or an office document")},
        {"\xD0\xCF\x11\xE0", N_("an office document")},
        {"{\\rtf", N_("an RTF document")},
        {"\x1F\x8B", N_("a gzip archive")},
        {"7z\xBC\xAF", N_("a 7-Zip archive")},
        {"Rar!", N_("a RAR archive")},
        {"\x89PNG", N_("a PNG image")},
        {"\xFF\xD8\xFF", N_("a JPEG image")},
        {"\177ELF", N_("a program")},
    };

    size = MIN(size, SAMPLE_SIZE);
    for (guint i = 0; i < G_N_ELEMENTS(kinds); i++) {
        gsize length = strlen(kinds[i].magic);
        if (size >= length && memcmp(data, kinds[i].magic, length) == 0)
            return _(kinds[i].name);
    }

    NtTextFormat format = nt_text_detect(data, size);
    const EncodingInfo *info = &encodings[format.encoding];
    g_autoptr(GString) start = g_string_new(NULL);
    gsize n_controls = 0;
    gsize n_nuls = 0; /* which count only once something follows them: padding is harmless */
    for (gsize at = format.bom_size; at + info->unit_size <= size; at += info->unit_size) {
        gunichar unit = read_unit((const guint8 *)data + at, info);
        char ascii = unit < FIRST_HIGH_BYTE ? (char)unit : '?';
        if (unit == 0) {
            n_nuls++;
            continue;
        }
        n_controls += n_nuls + (g_ascii_iscntrl(ascii) && !g_ascii_isspace(ascii));
        n_nuls = 0;
        if (start->len > 0 || !g_ascii_isspace(ascii))
            g_string_append_c(start, ascii);
    }
    if (n_controls * 16 > start->len + 16 || (start->len == 0 && n_nuls > 0))
        return _("a binary file");
    return name_markup(start->str);
}

static char *decode_code_page(const guint8 *data, gsize size, NtEncoding encoding, gsize *length)
{
    const gunichar *page = get_code_page(encoding);
    GString *text = g_string_sized_new(size + 1);

    for (gsize i = 0; i < size; i++) {
        if (data[i] < FIRST_HIGH_BYTE)
            g_string_append_c(text, (char)data[i]);
        else
            g_string_append_unichar(text, page[data[i] - FIRST_HIGH_BYTE]);
    }
    *length = text->len;
    return g_string_free(text, FALSE);
}

static char *decode_mixed(const char *data, gsize size, gsize *length)
{
    GString *text = g_string_sized_new(size + 1);

    for (const char *at = data; at < data + size;)
        g_string_append_unichar(text, take_mixed(&at, data + size));
    *length = text->len;
    return g_string_free(text, FALSE);
}

char *nt_text_decode(const void *data, gsize size, NtTextFormat *format, gsize *length,
                     GError **error)
{
    NtTextFormat found = detect(data, size, TRUE);
    const EncodingInfo *info = &encodings[found.encoding];
    const char *body = size > 0 ? (const char *)data + found.bom_size : "";
    gsize body_size = size - found.bom_size;
    gsize text_length = body_size;
    char *text = NULL;

    if (found.encoding == NT_ENCODING_UTF8) {
        text = g_string_free(g_string_new_len(body, (gssize)body_size), FALSE);
    } else if (found.encoding == NT_ENCODING_MIXED) {
        text = decode_mixed(body, body_size, &text_length);
    } else if (info->unit_size == 1) {
        text = decode_code_page((const guint8 *)body, body_size, found.encoding, &text_length);
    } else {
        /* Tools that know only bytes append half a character, such as a last newline. */
        body_size -= body_size % info->unit_size;
        text = g_convert(body, (gssize)body_size, "UTF-8", info->charset, NULL, &text_length, NULL);
    }
    if (text == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("The text starts as %s but is damaged: save it again as UTF-8"),
                    info->charset);
        return NULL;
    }
    if (format != NULL)
        *format = found;
    if (length != NULL)
        *length = text_length;
    return text;
}

static void append_unit(GString *out, gunichar unit, const EncodingInfo *info)
{
    for (guint i = 0; i < info->unit_size; i++)
        g_string_append_c(out, (char)(unit >> 8 * (info->low_byte == 0 ? i : info->low_byte - i)));
}

static void append_encoded(GString *out, gunichar character, NtEncoding encoding)
{
    const EncodingInfo *info = &encodings[encoding];

    if (encoding == NT_ENCODING_MIXED) {
        if (is_stray(character))
            append_unit(out, FIRST_HIGH_BYTE + character - FIRST_STRAY_CHARACTER, info);
        else
            g_string_append_unichar(out, character);
    } else if (info->unit_size == 1 && character >= FIRST_HIGH_BYTE) {
        const gunichar *page = get_code_page(encoding);
        guint i = 0;
        while (i < N_HIGH_BYTES && page[i] != character)
            i++;
        append_unit(out, i < N_HIGH_BYTES ? FIRST_HIGH_BYTE + i : '?', info);
    } else if (info->unit_size == 2 && character > G_MAXUINT16) {
        gunichar2 *pair = g_ucs4_to_utf16(&character, 1, NULL, NULL, NULL);
        append_unit(out, pair[0], info);
        append_unit(out, pair[1], info);
        g_free(pair);
    } else {
        append_unit(out, character, info);
    }
}

GBytes *nt_text_encode(const char *text, gsize length, NtTextFormat format)
{
    GString *out = g_string_sized_new(length + format.bom_size);

    g_string_append_len(out, encodings[format.encoding].bom, format.bom_size);
    if (format.encoding == NT_ENCODING_UTF8) {
        g_string_append_len(out, text, (gssize)length);
    } else {
        for (const char *at = text; at < text + length; at = g_utf8_next_char(at))
            append_encoded(out, g_utf8_get_char(at), format.encoding);
    }
    return g_string_free_to_bytes(out);
}

gsize nt_text_take_line(const char **cursor, const char *end)
{
    const char *start = *cursor;
    const char *at = start;

    while (at < end && *at != '\n' && *at != '\r')
        at++;
    gsize length = at - start;

    /* CR CR LF is what a second conversion to Windows line ends makes of CRLF. */
    if (end - at >= 3 && memcmp(at, "\r\r\n", 3) == 0)
        at += 3;
    else if (end - at >= 2 && memcmp(at, "\r\n", 2) == 0)
        at += 2;
    else if (at < end)
        at++;
    *cursor = at;
    return length;
}

static gunichar make_safe(gunichar character)
{
    gboolean turns_direction = (character >= 0x202A && character <= 0x202E) ||
                               (character >= 0x2066 && character <= 0x2069);

    if (is_stray(character))
        character = get_code_page(NT_ENCODING_WINDOWS_1252)[character - FIRST_STRAY_CHARACTER];
    if (character == '\t' || character == '\n' || character == '\r' || character == 0x2028 ||
        character == 0x2029)
        return ' ';
    if (g_unichar_iscntrl(character) || turns_direction || character == BYTE_ORDER_MARK)
        return REPLACEMENT_CHARACTER;
    return character;
}

gboolean nt_text_is_safe(const char *text, gsize length)
{
    const char *end = text + length;

    while (text < end && g_ascii_isprint(*text))
        text++;
    if (!g_utf8_validate_len(text, end - text, NULL))
        return FALSE;
    for (; text < end; text = g_utf8_next_char(text)) {
        if (make_safe(g_utf8_get_char(text)) != g_utf8_get_char(text))
            return FALSE;
    }
    return TRUE;
}

/* Returns the next character, made safe. */
static gunichar take_safe(const char **cursor, const char *end)
{
    gunichar decoded = g_utf8_get_char_validated(*cursor, end - *cursor);

    if (!is_stray(decoded))
        return make_safe(take_mixed(cursor, end));
    *cursor = g_utf8_next_char(*cursor);
    return make_safe(decoded);
}

static const char *find_end(const char *text, gssize size)
{
    return size == 0 ? text : text + (size < 0 ? strlen(text) : strnlen(text, size));
}

char *nt_text_sanitize(const void *data, gssize size)
{
    const char *at = data;
    const char *end = find_end(at, size);
    GString *text = g_string_sized_new(end - at);

    while (at < end)
        g_string_append_unichar(text, take_safe(&at, end));
    return g_string_free(text, FALSE);
}

void nt_text_sanitize_into(char *buffer, gsize buffer_size, const void *data, gssize size)
{
    const char *at = data;
    const char *end = find_end(at, size);
    gsize used = 0;

    while (at < end && used + 1 < buffer_size) {
        if (g_ascii_isprint(*at)) {
            buffer[used++] = *at++;
            continue;
        }
        gunichar character = take_safe(&at, end);
        if (used + g_unichar_to_utf8(character, NULL) >= buffer_size)
            break;
        used += g_unichar_to_utf8(character, buffer + used);
    }
    buffer[used] = '\0';
}

char *nt_text_to_file_name(const char *text)
{
    char safe[FILE_NAME_MAX + 1];
    GString *name = g_string_new(NULL);

    nt_text_sanitize_into(safe, sizeof safe, text, -1);
    for (const char *at = safe; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);
        if (g_unichar_isalnum(character))
            g_string_append_unichar(name, character);
        else if (name->len > 0)
            g_string_append_c(name, strchr("._+", *at) != NULL ? *at : '-');
    }
    while (name->len > 0 && strchr(".-", name->str[name->len - 1]) != NULL)
        g_string_truncate(name, name->len - 1);
    if (name->len == 0)
        g_string_append(name, "unnamed");
    return g_string_free(name, FALSE);
}
