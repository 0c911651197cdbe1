#include "cli/field.h"

#include "core/base/number.h"

#define MAX_DIGITS 20
#define MICROSECOND_DIGITS 6

static void append_decimal(GString *line, guint64 number, guint min_digits)
{
    char digits[MAX_DIGITS];
    guint count = 0;

    for (; number != 0 || count < min_digits; number /= 10)
        digits[MAX_DIGITS - ++count] = '0' + number % 10;
    g_string_append_len(line, digits + MAX_DIGITS - count, count);
}

/* Returns the magnitude. */
static guint64 append_sign(GString *line, gint64 number)
{
    if (number >= 0)
        return number;
    g_string_append_c(line, '-');
    return 0 - (guint64)number;
}

void nt_field_append_unsigned(GString *line, guint64 number)
{
    append_decimal(line, number, 1);
}

void nt_field_append_hex(GString *line, guint32 number, guint digits)
{
    while (digits-- > 0)
        g_string_append_c(line, "0123456789ABCDEF"[number >> (4 * digits) & 0xF]);
}

void nt_field_append_address(GString *line, NtAddress address)
{
    nt_field_append_hex(line, NT_ADDRESS_INDEX(address), 4);
    g_string_append_c(line, ':');
    nt_field_append_hex(line, NT_ADDRESS_SUB(address), 2);
}

void nt_field_append_time(GString *line, gint64 time_us)
{
    guint64 magnitude = append_sign(line, time_us);

    append_decimal(line, magnitude / G_USEC_PER_SEC, 1);
    g_string_append_c(line, '.');
    append_decimal(line, magnitude % G_USEC_PER_SEC, MICROSECOND_DIGITS);
}

void nt_field_append_raw(GString *line, const NtMonitorSample *sample)
{
    if (sample->type == NT_REAL32 || sample->type == NT_REAL64) {
        g_autofree char *text = nt_number_format_real(sample->raw, sample->type == NT_REAL32);
        g_string_append(line, text);
    } else {
        guint64 bits = sample->bits;
        append_decimal(line, sample->raw < 0 ? append_sign(line, (gint64)bits) : bits, 1);
    }
}

void nt_field_append_scaled(GString *line, const NtMonitorSample *sample)
{
    const NtQuantity *quantity = nt_signal_get_quantity(sample->signal);

    if (quantity->factor == 1 && quantity->offset == 0 && quantity->decimals < 0) {
        nt_field_append_raw(line, sample);
    } else {
        g_autofree char *text = nt_quantity_format_bare(quantity, sample->raw);
        g_string_append(line, text);
    }
}

void nt_field_append_json(GString *line, const char *text)
{
    g_string_append_c(line, '"');
    for (const char *at = text; *at != '\0'; at++) {
        if (*at == '"' || *at == '\\')
            g_string_append_c(line, '\\');
        g_string_append_c(line, (guchar)*at < ' ' ? ' ' : *at);
    }
    g_string_append_c(line, '"');
}
