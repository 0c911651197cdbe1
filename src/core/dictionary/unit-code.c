/* The unit codes of CiA 303-2: a power of ten, a numerator and a denominator, a byte each. */
#include "core/dictionary/quantity.h"

#define KILOGRAM 0x02
#define GRAM 0x4B
#define KILO 3

static const char *const symbols[G_MAXUINT8 + 1] = {
    [0x00] = "",    [0x01] = "m",   [KILOGRAM] = "kg", [0x03] = "s",  [0x04] = "A",  [0x05] = "K",
    [0x06] = "mol", [0x07] = "cd",  [0x10] = "rad",    [0x11] = "sr", [0x20] = "Hz", [0x21] = "N",
    [0x22] = "Pa",  [0x23] = "J",   [0x24] = "W",      [0x25] = "C",  [0x26] = "V",  [0x27] = "F",
    [0x28] = "Ω",   [0x29] = "S",   [0x2A] = "Wb",     [0x2B] = "T",  [0x2C] = "H",  [0x2D] = "°C",
    [0x2E] = "lm",  [0x2F] = "lx",  [0x30] = "Bq",     [0x31] = "Gy", [0x32] = "Sv", [0x33] = "kat",
    [0x41] = "°",   [0x44] = "l",   [0x47] = "min",    [0x48] = "h",  [0x49] = "d",  [GRAM] = "g",
    [0x4C] = "t",   [0x4E] = "bar", [0x55] = "m/s²",   [0x56] = "Nm", [0x57] = "s²", [0x58] = "m²",
    [0x59] = "m³",  [0xAC] = "°F",
};

static const char *find_prefix(int exponent)
{
    static const struct {
        int exponent;
        const char *symbol;
    } prefixes[] = {{-12, "p"}, {-9, "n"}, {-6, "µ"}, {-3, "m"}, {-2, "c"}, {-1, "d"},
                    {0, ""},    {2, "h"},  {3, "k"},  {6, "M"},  {9, "G"}};

    for (guint i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if (prefixes[i].exponent == exponent)
            return prefixes[i].symbol;
    }
    return NULL;
}

const char *nt_unit_from_code(guint32 code)
{
    int exponent = (int)(code >> 24) - (code >> 31 != 0 ? 256 : 0);
    guint8 numerator = code >> 16 & 0xFF;
    guint8 denominator = code >> 8 & 0xFF;

    if (numerator == KILOGRAM) {
        numerator = GRAM;
        exponent += KILO;
    }
    if (symbols[numerator] == NULL || symbols[denominator] == NULL)
        return g_intern_static_string("");

    /* Before a square or a cube, a prefix would be raised to that power too. */
    const char *top = symbols[numerator];
    const char *prefix = find_prefix(exponent);
    gboolean takes_prefix = numerator != 0 && (g_str_is_ascii(top) || numerator < GRAM);
    g_autoptr(GString) unit = g_string_new(NULL);

    if (exponent != 0 && (prefix == NULL || !takes_prefix))
        g_string_printf(unit, "×10^%d%s", exponent, numerator != 0 ? " " : "");
    else
        g_string_assign(unit, prefix);
    g_string_append(unit, numerator == 0 && denominator != 0 && exponent == 0 ? "1" : top);
    if (denominator != 0)
        g_string_append_printf(unit, "/%s", symbols[denominator]);
    return g_intern_string(unit->str);
}
