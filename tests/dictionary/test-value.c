#include "core/dictionary/quantity.h"
#include "support/test.h"

#include <locale.h>
#include <math.h>

static const struct {
    NtDataType type;
    const char *typed;
    const char *shown;
} accepted[] = {
    {NT_UNSIGNED8, "31", "31"},
    {NT_UNSIGNED8, " 0x1F ", "31"},
    {NT_UNSIGNED8, "1Fh", "31"},
    {NT_UNSIGNED8, "012", "12"},
    {NT_UNSIGNED8, "2,0", "2"},
    {NT_INTEGER16, "0xFFFF", "-1"},
    {NT_INTEGER16, "-0x10", "-16"},
    {NT_INTEGER16, "−32768", "-32768"},
    {NT_INTEGER24, "-8388608", "-8388608"},
    {NT_UNSIGNED32, "10 000", "10000"},
    {NT_UNSIGNED32, "1,234,567", "1234567"},
    {NT_UNSIGNED32, "1e3", "1000"},
    {NT_INTEGER64, "-9223372036854775808", "-9223372036854775808"},
    {NT_UNSIGNED64, "18446744073709551615", "18446744073709551615"},
    {NT_BOOLEAN, "True", "1"},
    {NT_BOOLEAN, "off", "0"},
    {NT_REAL32, "2,5", "2.5"},
    {NT_REAL32, "0,125", "0.125"},
    {NT_REAL32, "0.1", "0.1"},
    {NT_REAL32, "2500", "2500.0"},
    {NT_REAL32, "1.234", "1.234"},
    {NT_REAL32, "1.234,5", "1234.5"},
    {NT_REAL32, "1,234.5", "1234.5"},
    {NT_REAL32, "3e38", "3e+38"},
    {NT_REAL64, "3.141592653589793", "3.141592653589793"},
    {NT_VISIBLE_STRING, " a b ", " a b "},
    {NT_UNICODE_STRING, "a✓😀", "a✓😀"},
    {NT_OCTET_STRING, "01 A1 05", "01a105"},
    {NT_OCTET_STRING, "0x01, 0xA1, 0x5", "01a105"},
    {NT_DOMAIN, "", ""},
};

NT_TEST_EACH(values_are_read_as_people_type_them, accepted)
{
    g_autoptr(GError) error = NULL;

    /* Where this locale is installed, it must make no difference. */
    setlocale(LC_NUMERIC, "de_DE.UTF-8");
    g_autoptr(NtValue) value = nt_value_parse(accepted[_i].type, accepted[_i].typed, &error);
    nt_assert_no_error(error);

    g_autofree char *shown = nt_value_to_string(value);
    ck_assert_str_eq(shown, accepted[_i].shown);
}

static const struct {
    NtDataType type;
    const char *typed;
    const char *reason;
} refused[] = {
    {NT_UNSIGNED8, "256", "from 0 to 255"},
    {NT_UNSIGNED8, "-1", "from 0 to 255"},
    {NT_INTEGER16, "32768", "from -32768 to 32767"},
    {NT_INTEGER16, "0x10000", "out of range"},
    {NT_UNSIGNED64, "18446744073709551616", "out of range"},
    {NT_UNSIGNED64, "0x10000000000000000", "out of range"},
    {NT_BOOLEAN, "2", "from 0 to 1"},
    {NT_UNSIGNED16, "2.5", "whole numbers"},
    {NT_UNSIGNED16, "1.000", "ambiguous"},
    {NT_REAL32, "1,234", "write 1234 for thousands, or 1.2340 for a fraction"},
    {NT_REAL32, "0x3F800000", "ambiguous"},
    {NT_REAL32, "1e39", "out of range"},
    {NT_REAL32, "nan", "not a number"},
    {NT_UNSIGNED8, "", "not a number"},
    {NT_UNSIGNED8, "1F", "not a number"},
    {NT_UNSIGNED8, "1 2", "not a number"},
    {NT_UNSIGNED8, "1.2.3", "not a number"},
    {NT_OCTET_STRING, "abc", "two hexadecimal digits"},
    {NT_TIME_OF_DAY, "01 02", "6 bytes"},
};

NT_TEST_EACH(what_is_ambiguous_or_does_not_fit_is_refused_with_the_reason, refused)
{
    g_autoptr(GError) error = NULL;

    ck_assert_ptr_null(nt_value_parse(refused[_i].type, refused[_i].typed, &error));
    nt_assert_contains(error->message, refused[_i].reason);
}

NT_TEST(a_reply_is_cut_to_the_width_and_extended_by_its_sign)
{
    g_autoptr(NtValue) cut = nt_value_new_from_bytes(NT_INTEGER8, "\xFE\x12\x34\x56", 4);
    g_autoptr(NtValue) extended = nt_value_new_from_bytes(NT_INTEGER32, "\x00\x80", 2);
    g_autoptr(NtValue) padded = nt_value_new_from_bytes(NT_UNSIGNED32, "\x00\x80", 2);

    ck_assert_int_eq(nt_value_get_int(cut), -2);
    ck_assert_int_eq(nt_value_get_int(extended), -32768);
    ck_assert_int_eq(nt_value_get_int(padded), 32768);
    ck_assert_ptr_null(nt_value_new_from_bytes(NT_REAL32, "\0\0", 2));
    ck_assert_ptr_null(nt_value_new_from_bytes(NT_UNSIGNED8, NULL, 0));
}

NT_TEST(text_ends_at_its_nul_but_bytes_do_not)
{
    g_autoptr(NtValue) padded = nt_value_new_from_bytes(NT_VISIBLE_STRING, "ab\0\xFF", 4);
    g_autoptr(NtValue) plain = nt_value_parse(NT_VISIBLE_STRING, "ab", NULL);
    g_autoptr(NtValue) bytes = nt_value_new_from_bytes(NT_OCTET_STRING, "ab\0\xFF", 4);
    g_autofree char *digits = nt_value_to_string(bytes);

    ck_assert(nt_value_equal(padded, plain));
    ck_assert_str_eq(digits, "616200ff");
}

NT_TEST(numbers_round_half_away_from_zero)
{
    g_autoptr(NtValue) up = nt_value_new_number(NT_INTEGER8, 2.5, NULL);
    g_autoptr(NtValue) down = nt_value_new_number(NT_INTEGER8, -2.5, NULL);

    ck_assert_int_eq(nt_value_get_int(up), 3);
    ck_assert_int_eq(nt_value_get_int(down), -3);
    ck_assert_ptr_null(nt_value_new_number(NT_INTEGER8, 127.5, NULL));
    ck_assert_ptr_null(nt_value_new_number(NT_INTEGER64, 0x1p63, NULL));
    ck_assert_ptr_null(nt_value_new_number(NT_UNSIGNED8, NAN, NULL));
}

NT_TEST(large_numbers_compare_exactly)
{
    g_autoptr(NtValue) greatest = nt_value_new_int(NT_UNSIGNED64, -1);
    g_autoptr(NtValue) next = nt_value_new_int(NT_UNSIGNED64, -2);

    ck_assert_int_gt(nt_value_compare(greatest, next), 0);
}

NT_TEST(types_have_their_cia_names_and_short_ones)
{
    NtDataType type = 0;

    ck_assert(nt_data_type_parse("i16", &type, NULL));
    ck_assert_str_eq(nt_data_type_name(type), "INTEGER16");
    ck_assert(nt_data_type_parse("Domain", &type, NULL));
    ck_assert_int_eq(type, 0x0F);
    ck_assert(!nt_data_type_parse("i17", &type, NULL));
}

static const NtQuantity volts = {.factor = 0.001, .decimals = 3, .unit = "V"};
static const NtQuantity milliseconds = {.factor = 1, .decimals = 0, .unit = "ms"};
static const NtQuantity celsius = {.factor = 0.1, .offset = -40, .decimals = 1, .unit = "°C"};

static const struct {
    const NtQuantity *quantity;
    const char *typed;
    double raw;
    const char *reason;
} quantities[] = {
    {&volts, "2.513", 2513, NULL},
    {&volts, "2,5 V", 2500, NULL},
    {&volts, "2.5v", 2500, NULL},
    {&volts, "2500 mV", 2500, NULL},
    {&volts, "0.0005", 0.5, NULL},
    {&milliseconds, "1,5 s", 1500, NULL},
    {&milliseconds, "2 min", 120000, NULL},
    {&milliseconds, "24 h", 86400000, NULL},
    {&milliseconds, "1Fh", 31, NULL},
    {&milliseconds, "0x1F ms", 31, NULL},
    {&celsius, "-15 C", 250, NULL},
    {&volts, "4 mA", 0, "in V, not in “mA”"},
    {&volts, "2,500", 0, "ambiguous"},
    {&volts, "1e999", 0, "too large"},
    {&milliseconds, "1.000", 0, "ambiguous"},
    {&milliseconds, "10h", 0, "ambiguous"},
};

NT_TEST_EACH(quantities_are_read_with_or_without_a_unit, quantities)
{
    g_autoptr(GError) error = NULL;
    double raw = 0;

    if (nt_quantity_parse(quantities[_i].quantity, quantities[_i].typed, &raw, &error)) {
        ck_assert_ptr_null(quantities[_i].reason);
        ck_assert_double_eq(raw, quantities[_i].raw);
    } else {
        ck_assert_msg(quantities[_i].reason != NULL, "%s", error->message);
        nt_assert_contains(error->message, quantities[_i].reason);
    }
}

NT_TEST(quantities_show_their_decimals_and_no_negative_zero)
{
    g_autofree char *reading = nt_quantity_format(&volts, 2513);
    g_autofree char *zero = nt_quantity_format_bare(&volts, -0.2);
    g_autofree char *real = nt_quantity_format(&NT_QUANTITY_RAW, 0.1F);

    ck_assert_str_eq(reading, "2.513 V");
    ck_assert_str_eq(zero, "0.000");
    ck_assert_str_eq(real, "0.1");
}

NT_TEST(unit_codes_follow_cia_303_2)
{
    ck_assert_str_eq(nt_unit_from_code(0xFD260000), "mV");
    ck_assert_str_eq(nt_unit_from_code(0x002D0000), "°C");
    ck_assert_str_eq(nt_unit_from_code(0x03014800), "km/h");
    ck_assert_str_eq(nt_unit_from_code(0x00020000), "kg");
    ck_assert_str_eq(nt_unit_from_code(0x00004700), "1/min");
    ck_assert_str_eq(nt_unit_from_code(0xFC260000), "×10^-4 V");
    ck_assert_str_eq(nt_unit_from_code(0x00FE0000), "");
}
