#include "core/dictionary/quantity.h"

#include "core/base/error.h"
#include "core/base/number.h"
#include "core/base/text.h"

#include <float.h>
#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define DECIMALS_MAX 17
#define QUOTE_SIZE 32

char *nt_quantity_format_bare(const NtQuantity *quantity, double raw)
{
    char text[DBL_MAX_10_EXP + DECIMALS_MAX + 4];
    char format[16];
    double shown = nt_quantity_from_raw(quantity, raw);

    if (!isfinite(shown))
        return nt_number_format_real(shown, FALSE);

    if (quantity->decimals >= 0)
        g_snprintf(format, sizeof format, "%%.%df", MIN(quantity->decimals, DECIMALS_MAX));
    else if (shown == floor(shown) && fabs(shown) <= 0x1p64)
        g_strlcpy(format, "%.0f", sizeof format);
    else if (raw != floor(raw) && raw == (float)raw)
        g_strlcpy(format, "%.7g", sizeof format); /* further digits are a REAL32's noise */
    else
        g_strlcpy(format, "%.12g", sizeof format);
    g_ascii_formatd(text, sizeof text, format, shown);

    gboolean negative_zero = text[0] == '-' && text[strspn(text, "-0.")] == '\0';
    return g_strdup(text + negative_zero);
}

char *nt_quantity_format(const NtQuantity *quantity, double raw)
{
    g_autofree char *number = nt_quantity_format_bare(quantity, raw);

    if (*quantity->unit == '\0')
        return g_steal_pointer(&number);
    return g_strconcat(number, " ", quantity->unit, NULL);
}

/* Splits a unit such as "mV" into its size, 0.001, and the unit that it is a multiple of. Returns
 * NULL for one that has no multiples. */
static const char *split_unit(const char *unit, double *size)
{
    static const struct {
        const char *symbol;
        double size;
    } prefixes[] = {{"", 1},     {"n", 1e-9}, {"µ", 1e-6}, {"μ", 1e-6}, {"u", 1e-6},
                    {"m", 1e-3}, {"c", 1e-2}, {"k", 1e3},  {"K", 1e3},  {"M", 1e6}};
    static const struct {
        const char *symbol;
        const char *base;
        double size;
    } units[] = {{"V", "V", 1},    {"A", "A", 1},        {"s", "s", 1},      {"sec", "s", 1},
                 {"min", "s", 60}, {"h", "s", 3600},     {"Hz", "Hz", 1},    {"Ω", "Ω", 1},
                 {"ohm", "Ω", 1},  {"W", "W", 1},        {"m", "m", 1},      {"g", "g", 1},
                 {"N", "N", 1},    {"Pa", "Pa", 1},      {"bar", "Pa", 1e5}, {"°C", "°C", 1},
                 {"C", "°C", 1},   {"bit/s", "bit/s", 1}};

    for (guint p = 0; p < G_N_ELEMENTS(prefixes); p++) {
        if (!g_str_has_prefix(unit, prefixes[p].symbol))
            continue;
        for (guint u = 0; u < G_N_ELEMENTS(units); u++) {
            if (g_ascii_strcasecmp(unit + strlen(prefixes[p].symbol), units[u].symbol) == 0) {
                *size = prefixes[p].size * units[u].size;
                return units[u].base;
            }
        }
    }
    return NULL;
}

/* Finds how many of the quantity's units make one of the typed. */
static gboolean convert_unit(const NtQuantity *quantity, const char *typed, double *ratio,
                             GError **error)
{
    double typed_size = 1;
    double own_size = 1;
    const char *typed_base = split_unit(typed, &typed_size);
    const char *own_base = split_unit(quantity->unit, &own_size);

    if (*typed == '\0' || g_ascii_strcasecmp(typed, quantity->unit) == 0) {
        *ratio = 1;
        return TRUE;
    }
    if (typed_base != NULL && g_strcmp0(typed_base, own_base) == 0) {
        *ratio = typed_size / own_size;
        return TRUE;
    }

    char quote[QUOTE_SIZE];
    nt_text_sanitize_into(quote, sizeof quote, typed, -1);
    if (*quantity->unit == '\0')
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("This value has no unit: leave out “%s”"),
                    quote);
    else
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX, _("This value is in %s, not in “%s”"),
                    quantity->unit, quote);
    return FALSE;
}

/* 10h is sixteen to a programmer and ten hours to everyone else. */
static gboolean may_be_hours(const NtQuantity *quantity, const char *text)
{
    double size = 1;

    return g_strcmp0(split_unit(quantity->unit, &size), "s") == 0 &&
           g_regex_match_simple("^\\s*[0-9]+h\\s*$", text, 0, 0);
}

gboolean nt_quantity_parse(const NtQuantity *quantity, const char *text, double *raw,
                           GError **error)
{
    NtNumber number;
    const char *rest = NULL;
    double ratio = 1;

    if (!nt_number_parse(text, &number, &rest, error))
        return FALSE;

    g_autofree char *unit = g_strchomp(g_strdup(rest));
    if (!convert_unit(quantity, unit, &ratio, error))
        return FALSE;
    if (may_be_hours(quantity, text)) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("A time that ends in h is ambiguous: put a space before the h for "
                              "hours, or start with 0x for hexadecimal"));
        return FALSE;
    }
    /* Three decimals where the value has none are more likely thousands. */
    if (number.may_be_grouped && quantity->decimals == 0 && ratio <= 1) {
        nt_number_refuse_ambiguous(text, error);
        return FALSE;
    }

    double result = nt_quantity_to_raw(quantity, number.value * ratio);
    if (!isfinite(result)) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_RANGE, _("The number is too large"));
        return FALSE;
    }

    /* 2.513 / 0.001 misses 2513 by a last bit, which must not decide a rounding or a comparison. */
    double nearest_half = round(result * 2) / 2;
    *raw = fabs(result - nearest_half) <= fabs(result) * 4 * DBL_EPSILON ? nearest_half : result;
    return TRUE;
}
