#include "core/dictionary/value.h"

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define QUOTE_SIZE 64
#define SIGN_BIT 0x80

struct NtValue {
    NtDataType type;
    gsize size;
    guint8 data[];
};

NtValue *nt_value_ref(NtValue *value)
{
    return value != NULL ? g_atomic_rc_box_acquire(value) : NULL;
}

void nt_value_unref(NtValue *value)
{
    if (value != NULL)
        g_atomic_rc_box_release(value);
}

static NtValue *allocate(NtDataType type, gsize size)
{
    NtValue *value = g_atomic_rc_box_alloc(sizeof(NtValue) + size);

    value->type = type;
    value->size = size;
    return value;
}

NtValue *nt_value_new_from_bytes(NtDataType type, const void *data, gsize size)
{
    NtDataKind kind = nt_data_type_kind(type);
    gsize width = nt_data_type_size(type);
    gboolean extends = size > 0 && (kind == NT_KIND_SIGNED || kind == NT_KIND_UNSIGNED);

    if (size < width && !extends)
        return NULL;

    NtValue *value = allocate(type, width > 0 ? width : size);
    if (size > 0)
        memcpy(value->data, data, MIN(size, value->size));
    if (size < width) {
        gboolean negative = kind == NT_KIND_SIGNED && (value->data[size - 1] & SIGN_BIT) != 0;
        memset(value->data + size, negative ? 0xFF : 0, width - size);
    }
    return value;
}

static NtValue *new_from_bits(NtDataType type, guint64 bits)
{
    guint64 wire = GUINT64_TO_LE(bits);
    return nt_value_new_from_bytes(type, &wire, sizeof wire);
}

guint64 nt_value_get_bits(const NtValue *value)
{
    guint64 wire = 0;

    memcpy(&wire, value->data, MIN(value->size, sizeof wire));
    return GUINT64_FROM_LE(wire);
}

typedef union {
    float real32;
    guint32 bits32;
    double real64;
    guint64 bits64;
} RealBits;

static NtValue *new_real(NtDataType type, double number)
{
    if (type == NT_REAL32)
        return new_from_bits(type, (RealBits){.real32 = (float)number}.bits32);
    return new_from_bits(type, (RealBits){.real64 = number}.bits64);
}

NtValue *nt_value_new_int(NtDataType type, gint64 number)
{
    g_return_val_if_fail(nt_data_type_is_number(type), NULL);

    if (nt_data_type_kind(type) == NT_KIND_REAL)
        return new_real(type, (double)number);
    return new_from_bits(type, (guint64)number);
}

/* The greatest magnitude of an integer type, on one side of zero. */
static guint64 get_bound(NtDataType type, gboolean negative)
{
    guint64 all_ones = G_MAXUINT64 >> (64 - 8 * nt_data_type_size(type));

    if (nt_data_type_kind(type) == NT_KIND_SIGNED)
        return all_ones / 2 + negative;
    return negative ? 0 : type == NT_BOOLEAN ? 1 : all_ones;
}

static NtValue *refuse_range(NtDataType type, GError **error)
{
    if (nt_data_type_kind(type) == NT_KIND_REAL) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("The value is out of range for %s"),
                    nt_data_type_name(type));
        return NULL;
    }

    g_autoptr(NtValue) least = new_from_bits(type, -get_bound(type, TRUE));
    g_autoptr(NtValue) greatest = new_from_bits(type, get_bound(type, FALSE));
    g_autofree char *low = nt_value_to_string(least);
    g_autofree char *high = nt_value_to_string(greatest);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                _("The value is out of range: %s holds numbers from %s to %s"),
                nt_data_type_name(type), low, high);
    return NULL;
}

static NtValue *new_integer(NtDataType type, gboolean negative, guint64 magnitude, GError **error)
{
    if (magnitude > get_bound(type, negative))
        return refuse_range(type, error);
    return new_from_bits(type, negative ? -magnitude : magnitude);
}

NtValue *nt_value_new_number(NtDataType type, double number, GError **error)
{
    g_return_val_if_fail(nt_data_type_is_number(type), NULL);

    if (nt_data_type_kind(type) == NT_KIND_REAL) {
        if (!isfinite(type == NT_REAL32 ? (float)number : number))
            return refuse_range(type, error);
        return new_real(type, number);
    }

    double magnitude = round(fabs(number));
    if (!(magnitude < 0x1p64))
        return refuse_range(type, error);
    return new_integer(type, number < 0, (guint64)magnitude, error);
}

static NtValue *parse_boolean_word(const char *text)
{
    static const char *const words[] = {"false", "true", "off", "on", "no", "yes"};
    g_autofree char *word = g_strstrip(g_strdup(text));

    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(word, words[i]) == 0)
            return new_from_bits(NT_BOOLEAN, i % 2);
    }
    return NULL;
}

static NtValue *parse_number(NtDataType type, const char *text, GError **error)
{
    NtValue *flag = type == NT_BOOLEAN ? parse_boolean_word(text) : NULL;
    NtNumber number;

    if (flag != NULL)
        return flag;
    if (!nt_number_parse(text, &number, NULL, error))
        return NULL;

    if (nt_data_type_kind(type) == NT_KIND_REAL) {
        if (!number.is_hex)
            return nt_value_new_number(type, number.value, error);
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("A hexadecimal %s is ambiguous, since it could be a number or its bits: "
                      "write it in decimal"),
                    nt_data_type_name(type));
        return NULL;
    }
    if (number.may_be_grouped && number.is_whole) {
        nt_number_refuse_ambiguous(text, error);
        return NULL;
    }
    if (number.value != floor(number.value)) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("%s holds whole numbers only"),
                    nt_data_type_name(type));
        return NULL;
    }
    if (!number.is_whole)
        return refuse_range(type, error);

    /* As in manuals and EDS files, 0xFFFF is the INTEGER16 −1. */
    if (number.is_hex && !number.negative && nt_data_type_kind(type) == NT_KIND_SIGNED &&
        number.magnitude / 2 <= get_bound(type, FALSE))
        return new_from_bits(type, number.magnitude);
    return new_integer(type, number.negative, number.magnitude, error);
}

/* Reads groups of digit pairs. A lone digit is a byte only where it is clearly set apart. */
static gboolean take_bytes(const char *at, GByteArray *bytes)
{
    static const char separators[] = " \t\r\n,:-";
    gboolean has_groups = strpbrk(at + strspn(at, separators), separators) != NULL;

    while (*(at += strspn(at, separators)) != '\0') {
        gboolean prefixed = g_ascii_strncasecmp(at, "0x", 2) == 0;
        at += prefixed ? 2 : 0;

        gsize n_digits = strspn(at, "0123456789abcdefABCDEF");
        if (n_digits == 1 && (prefixed || has_groups)) {
            g_byte_array_append(bytes, &(guint8){g_ascii_xdigit_value(*at++)}, 1);
            continue;
        }
        if (n_digits == 0 || n_digits % 2 != 0)
            return FALSE;
        for (; n_digits > 0; n_digits -= 2, at += 2) {
            guint8 byte = g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1]);
            g_byte_array_append(bytes, &byte, 1);
        }
    }
    return TRUE;
}

static NtValue *parse_bytes(NtDataType type, const char *text, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    guint width = nt_data_type_size(type);

    if (!take_bytes(text, bytes)) {
        char quote[QUOTE_SIZE];
        nt_text_sanitize_into(quote, sizeof quote, text, -1);
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a row of bytes: write two hexadecimal digits for each, such as "
                      "01 A1 05"),
                    quote);
        return NULL;
    }
    if (width > 0 && bytes->len != width) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    g_dngettext(GETTEXT_PACKAGE, "%s takes %u byte", "%s takes %u bytes", width),
                    nt_data_type_name(type), width);
        return NULL;
    }
    return nt_value_new_from_bytes(type, bytes->data, bytes->len);
}

static NtValue *parse_unicode(const char *text, GError **error)
{
    if (!g_utf8_validate(text, -1, NULL)) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX, _("The text is not valid UTF-8"));
        return NULL;
    }

    g_autoptr(GBytes) wide =
        nt_text_encode(text, strlen(text), (NtTextFormat){NT_ENCODING_UTF16LE, 0});
    return nt_value_new_from_bytes(NT_UNICODE_STRING, g_bytes_get_data(wide, NULL),
                                   g_bytes_get_size(wide));
}

NtValue *nt_value_parse(NtDataType type, const char *text, GError **error)
{
    if (nt_data_type_is_number(type))
        return parse_number(type, text, error);
    if (type == NT_VISIBLE_STRING)
        return nt_value_new_from_bytes(type, text, strlen(text));
    if (type == NT_UNICODE_STRING)
        return parse_unicode(text, error);
    return parse_bytes(type, text, error);
}

NtDataType nt_value_get_type(const NtValue *value)
{
    return value->type;
}

const guint8 *nt_value_get_data(const NtValue *value, gsize *size)
{
    if (size != NULL)
        *size = value->size;
    return value->data;
}

GBytes *nt_value_to_bytes(const NtValue *value)
{
    return g_bytes_new(value->data, value->size);
}

static double get_real(const NtValue *value)
{
    if (value->type == NT_REAL32)
        return (RealBits){.bits32 = (guint32)nt_value_get_bits(value)}.real32;
    return (RealBits){.bits64 = nt_value_get_bits(value)}.real64;
}

gint64 nt_value_get_int(const NtValue *value)
{
    if (value == NULL || !nt_data_type_is_number(value->type))
        return 0;

    NtDataKind kind = nt_data_type_kind(value->type);
    if (kind == NT_KIND_REAL) {
        double number = round(get_real(value));
        if (fabs(number) < 0x1p63)
            return (gint64)number;
        return isnan(number) ? 0 : number < 0 ? G_MININT64 : G_MAXINT64;
    }

    guint64 sign = kind == NT_KIND_SIGNED ? get_bound(value->type, TRUE) : 0;
    return (gint64)((nt_value_get_bits(value) ^ sign) - sign);
}

double nt_value_get_number(const NtValue *value)
{
    if (value != NULL && nt_data_type_kind(value->type) == NT_KIND_REAL)
        return get_real(value);
    if (value != NULL && value->type == NT_UNSIGNED64)
        return (double)nt_value_get_bits(value);
    return (double)nt_value_get_int(value);
}

/* The bytes that count: for text, those before its NUL. */
static gsize get_used_size(const NtValue *value)
{
    if (value->type == NT_VISIBLE_STRING)
        return strnlen((const char *)value->data, value->size);
    if (value->type != NT_UNICODE_STRING)
        return value->size;

    gsize size = 0;
    while (size + 1 < value->size && (value->data[size] != 0 || value->data[size + 1] != 0))
        size += 2;
    return size;
}

gboolean nt_value_equal(const NtValue *a, const NtValue *b)
{
    if (a == NULL || b == NULL)
        return a == b;

    gsize size = get_used_size(a);
    return a->type == b->type && size == get_used_size(b) && memcmp(a->data, b->data, size) == 0;
}

#define ORDER(a, b) (((a) > (b)) - ((a) < (b)))

int nt_value_compare(const NtValue *a, const NtValue *b)
{
    if (a->type == b->type && nt_data_type_kind(a->type) == NT_KIND_UNSIGNED)
        return ORDER(nt_value_get_bits(a), nt_value_get_bits(b));
    if (a->type == b->type && nt_data_type_kind(a->type) == NT_KIND_SIGNED)
        return ORDER(nt_value_get_int(a), nt_value_get_int(b));
    return ORDER(nt_value_get_number(a), nt_value_get_number(b));
}

static char *format_unicode(const NtValue *value)
{
    g_autoptr(GString) text = g_string_new(NULL);
    gsize size = get_used_size(value);

    for (gsize at = 0; at < size; at += 2) {
        gunichar2 units[2] = {value->data[at] | value->data[at + 1] << 8, 0};
        g_autofree char *pair = NULL;

        if (!g_unichar_validate(units[0]) && at + 2 < size) {
            units[1] = value->data[at + 2] | value->data[at + 3] << 8;
            pair = g_utf16_to_utf8(units, 2, NULL, NULL, NULL);
        }
        if (pair != NULL) {
            g_string_append(text, pair);
            at += 2;
        } else {
            g_string_append_unichar(text, g_unichar_validate(units[0]) ? units[0] : 0xFFFD);
        }
    }
    return nt_text_sanitize(text->str, (gssize)text->len);
}

static char *format_bytes(const NtValue *value)
{
    static const char digits[] = "0123456789abcdef";
    char *text = g_malloc0(value->size * 2 + 1);

    for (gsize i = 0; i < value->size; i++) {
        text[2 * i] = digits[value->data[i] >> 4];
        text[2 * i + 1] = digits[value->data[i] & 0xF];
    }
    return text;
}

char *nt_value_to_string(const NtValue *value)
{
    if (value == NULL)
        return g_strdup("");

    switch (nt_data_type_kind(value->type)) {
    case NT_KIND_BOOLEAN:
    case NT_KIND_UNSIGNED:
        return g_strdup_printf("%" G_GUINT64_FORMAT, nt_value_get_bits(value));
    case NT_KIND_SIGNED:
        return g_strdup_printf("%" G_GINT64_FORMAT, nt_value_get_int(value));
    case NT_KIND_REAL:
        return nt_number_format_real(get_real(value), value->type == NT_REAL32);
    case NT_KIND_TEXT:
        if (value->type == NT_UNICODE_STRING)
            return format_unicode(value);
        return nt_text_sanitize(value->data, (gssize)value->size);
    default:
        return format_bytes(value);
    }
}
