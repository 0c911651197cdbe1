#include "core/dictionary/meaning.h"

#include "core/base/error.h"
#include "core/base/locale.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define QUOTE_SIZE 64

/* The same bytes as another type. */
static NtValue *retype(const NtValue *value, NtDataType type)
{
    gsize size = 0;
    const guint8 *data = nt_value_get_data(value, &size);

    return nt_value_new_from_bytes(type, data, size);
}

static gboolean is_integer(NtDataType type)
{
    return nt_data_type_is_number(type) && nt_data_type_kind(type) != NT_KIND_REAL;
}

static guint64 get_all_ones(NtDataType type)
{
    return G_MAXUINT64 >> (64 - 8 * nt_data_type_size(type));
}

static gboolean is_unscaled(const NtQuantity *quantity)
{
    return quantity->factor == 1 && quantity->offset == 0 && quantity->decimals <= 0;
}

double nt_meaning_get_raw(const NtMeaning *self, const NtValue *value)
{
    if (value == NULL || self->read_as == self->type || nt_value_get_type(value) != self->type)
        return nt_value_get_number(value);

    g_autoptr(NtValue) twin = retype(value, self->read_as);
    return nt_value_get_number(twin);
}

static void refuse_range(const NtMeaning *self, GError **error)
{
    gboolean is_signed = nt_data_type_kind(self->read_as) == NT_KIND_SIGNED;
    guint64 greatest = self->read_as == NT_BOOLEAN ? 1 : get_all_ones(self->read_as) >> is_signed;
    gboolean falls = self->quantity.factor < 0;
    double ends[] = {is_signed ? -(double)greatest - 1 : 0, (double)greatest};
    g_autofree char *low = nt_quantity_format(&self->quantity, ends[falls]);
    g_autofree char *high = nt_quantity_format(&self->quantity, ends[!falls]);

    g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("The value must lie between %s and %s"), low,
                high);
}

NtValue *nt_meaning_new_value(const NtMeaning *self, double raw, GError **error)
{
    if (!nt_data_type_is_number(self->type)) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("%s holds no numbers"),
                    nt_data_type_name(self->type));
        return NULL;
    }
    if (!is_integer(self->type))
        return nt_value_new_number(self->type, raw, error);

    g_autoptr(NtValue) twin = nt_value_new_number(self->read_as, raw, NULL);
    if (twin == NULL) {
        refuse_range(self, error);
        return NULL;
    }
    return retype(twin, self->type);
}

gboolean nt_meaning_is_invalid(const NtMeaning *self, double raw)
{
    if (!self->has_invalid)
        return FALSE;
    if (raw == (double)self->invalid)
        return TRUE;

    /* Manuals give the mark as bits: 8888h is also the INTEGER16 −30584. */
    return is_integer(self->type) && raw < 0 &&
           raw + (double)get_all_ones(self->type) + 1 == (double)self->invalid;
}

static const NtChoice *find_by_value(const NtChoice *choices, guint count, gint64 value)
{
    for (guint i = 0; i < count; i++) {
        if (choices[i].value == value)
            return &choices[i];
    }
    return NULL;
}

const NtChoice *nt_meaning_find_choice(const NtMeaning *self, gint64 value)
{
    return find_by_value(self->choices, self->n_choices, value);
}

static char *format_hex(guint64 bits, NtDataType type)
{
    return g_strdup_printf("0x%0*" G_GINT64_MODIFIER "X", (int)nt_data_type_size(type) * 2, bits);
}

static const char *get_no_bits_name(void)
{
    return nt_locale_translate_name(N_("None"));
}

/* Bits without a name follow the others as one number. */
static char *format_bits(const NtMeaning *self, guint64 bits)
{
    GString *text = g_string_new(bits == 0 ? get_no_bits_name() : NULL);

    for (guint i = 0; i < self->n_bits; i++) {
        guint64 bit = G_GUINT64_CONSTANT(1) << self->bits[i].value;
        if ((bits & bit) != 0)
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", self->bits[i].name);
        bits &= ~bit;
    }
    if (bits != 0) {
        g_autofree char *rest = format_hex(bits, self->type);
        g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", rest);
    }
    return g_string_free(text, FALSE);
}

char *nt_meaning_format(const NtMeaning *self, const NtValue *value)
{
    if (value == NULL || !nt_data_type_is_number(self->type) ||
        nt_value_get_type(value) != self->type)
        return nt_value_to_string(value);

    g_autoptr(NtValue) twin = retype(value, self->read_as);
    double raw = nt_value_get_number(twin);
    const NtChoice *choice =
        raw == floor(raw) ? nt_meaning_find_choice(self, nt_value_get_int(twin)) : NULL;
    guint64 bits = (guint64)nt_value_get_int(value) & get_all_ones(self->type);

    if (nt_meaning_is_invalid(self, raw))
        return g_strdup(nt_locale_translate_name(N_("No reading")));
    if (choice != NULL)
        return g_strdup(choice->name);
    if (is_integer(self->type) && self->n_bits > 0)
        return format_bits(self, bits);
    if (is_integer(self->type) && self->hex)
        return format_hex(bits, self->type);
    if (!is_unscaled(&self->quantity) || (!is_integer(self->type) && self->quantity.decimals == 0))
        return nt_quantity_format(&self->quantity, raw);

    /* Exact, which a double is not at 64 bits. */
    g_autofree char *number = nt_value_to_string(twin);
    return g_strconcat(number, *self->quantity.unit != '\0' ? " " : "", self->quantity.unit, NULL);
}

static gboolean same_words(const char *a, const char *b)
{
    g_autofree char *folded_a = g_utf8_casefold(a, -1);
    g_autofree char *folded_b = g_utf8_casefold(b, -1);

    return g_str_equal(folded_a, folded_b);
}

static const NtChoice *find_by_name(const NtChoice *choices, guint count, const char *name)
{
    for (guint i = 0; i < count; i++) {
        if (same_words(choices[i].name, name))
            return &choices[i];
    }
    return NULL;
}

/* Returns NULL unless the text is a list of bit names, as format_bits() writes it. */
static NtValue *parse_bits(const NtMeaning *self, const char *text)
{
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    gboolean named = same_words(text, get_no_bits_name());
    guint64 bits = 0;

    if (named)
        return nt_value_new_int(self->type, 0);
    for (guint i = 0; items[i] != NULL; i++) {
        const NtChoice *bit = find_by_name(self->bits, self->n_bits, g_strstrip(items[i]));
        g_autoptr(NtValue) rest = named ? nt_value_parse(self->type, items[i], NULL) : NULL;
        if (bit == NULL && rest == NULL)
            return NULL;
        bits |= bit != NULL ? G_GUINT64_CONSTANT(1) << bit->value : (guint64)nt_value_get_int(rest);
        named = TRUE;
    }
    return named ? nt_value_new_int(self->type, (gint64)bits) : NULL;
}

static NtValue *parse_quantity(const NtMeaning *self, const char *text, GError **error)
{
    double raw = 0;

    if (!nt_quantity_parse(&self->quantity, text, &raw, error))
        return NULL;
    return nt_meaning_new_value(self, raw, error);
}

/* 2,513 V has one meaning after all where 2513 V is more than the entry can hold. */
static NtValue *parse_decimal_comma(const NtMeaning *self, const char *text)
{
    const char *comma = strchr(text, ',');
    if (comma == NULL || self->quantity.decimals <= 0)
        return NULL;

    g_autoptr(GString) other = g_string_new(text);
    g_string_erase(other, comma - text, 1);
    g_autoptr(NtValue) thousands = parse_quantity(self, other->str, NULL);
    g_string_insert_c(other, comma - text, '.');
    return thousands == NULL ? parse_quantity(self, other->str, NULL) : NULL;
}

static NtValue *parse_number(const NtMeaning *self, const char *text, GError **error)
{
    gboolean as_bits = is_integer(self->type) && (self->hex || self->n_bits > 0);

    if (as_bits || is_unscaled(&self->quantity)) {
        gboolean final = as_bits || *self->quantity.unit == '\0';
        /* With a unit, a last h may mean hours, which is for the quantity to judge. */
        g_autoptr(NtValue) twin = final || !g_str_has_suffix(text, "h")
                                      ? nt_value_parse(self->read_as, text, final ? error : NULL)
                                      : NULL;
        if (twin != NULL)
            return retype(twin, self->type);
        if (final)
            return NULL;
    }

    NtValue *value = parse_decimal_comma(self, text);
    return value != NULL ? value : parse_quantity(self, text, error);
}

static void refuse_choice(const NtMeaning *self, const char *text, GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    char quote[QUOTE_SIZE];

    for (guint i = 0; i < self->n_choices; i++)
        g_string_append_printf(list, "%s%s (%" G_GINT64_FORMAT ")", i > 0 ? ", " : "",
                               self->choices[i].name, self->choices[i].value);
    nt_text_sanitize_into(quote, sizeof quote, text, -1);
    g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("“%s” is not one of the choices: %s"), quote,
                list->str);
}

NtValue *nt_meaning_parse(const NtMeaning *self, const char *text, GError **error)
{
    if (!nt_data_type_is_number(self->type))
        return nt_value_parse(self->type, text, error);

    g_autofree char *typed = g_strstrip(nt_text_sanitize(text, -1));
    const NtChoice *choice = find_by_name(self->choices, self->n_choices, typed);
    if (choice != NULL)
        return nt_meaning_new_value(self, (double)choice->value, error);

    g_autoptr(NtValue) value =
        is_integer(self->type) && self->n_bits > 0 ? parse_bits(self, typed) : NULL;
    if (value != NULL)
        return g_steal_pointer(&value);
    if (self->n_choices == 0 || self->other_values)
        return parse_number(self, typed, error);

    value = parse_number(self, typed, NULL);
    g_autoptr(NtValue) twin = value != NULL ? retype(value, self->read_as) : NULL;
    if (twin == NULL || nt_meaning_find_choice(self, nt_value_get_int(twin)) == NULL) {
        refuse_choice(self, typed, error);
        return NULL;
    }
    return g_steal_pointer(&value);
}
