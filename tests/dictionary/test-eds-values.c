/* The ways in which EDS files write values and limits. */
#include "dictionary/eds-samples.h"
#include "support/test.h"

#define FIRST_KEY_LINE (SAMPLE_HEAD_LINES + 5)

static NtEds *read_variable(guint type, const char *keys)
{
    g_autofree char *text = g_strdup_printf(
        SAMPLE_HEAD "[2000]\nParameterName=X\nDataType=0x%04X\nAccessType=rw\n%s\n", type, keys);
    return sample_read(text);
}

static void assert_warning(const NtEds *eds, guint line, const char *part)
{
    g_autofree char *start = g_strdup_printf("%u: warning: ", line);

    if (part == NULL) {
        ck_assert_str_eq(sample_problems(eds), "");
        return;
    }
    nt_assert_contains(sample_problems(eds), start);
    nt_assert_contains(sample_problems(eds), part);
}

static const struct {
    guint type;
    const char *text;
    const char *value; /* for node 5 */
    const char *warning;
} values[] = {
    {NT_UNSIGNED32, "$NODEID+0x180", "389", NULL},
    {NT_UNSIGNED32, "0x80+$NodeID", "133", NULL},
    {NT_UNSIGNED32, "$NODEID + 1536", "1541", NULL},
    {NT_UNSIGNED8, "$NODEID", "5", NULL},
    {NT_UNSIGNED8, "$NODEID-1", "4", NULL},
    {NT_UNSIGNED32, "($NODE_ID + 0x80000000 + 200h)", "2147484165", NULL},
    {NT_UNSIGNED32, "$NODEID+", "absent", "not a value"},
    {NT_INTEGER16, "0xFFFF", "-1", NULL},
    {NT_INTEGER32, "0x80000000", "-2147483648", NULL},
    {NT_INTEGER16, "-0x10", "-16", NULL},
    {NT_INTEGER24, "0x800000", "-8388608", NULL},
    {NT_INTEGER40, "0xFFFFFFFFFF", "-1", NULL},
    {NT_INTEGER48, "0x800000000000", "-140737488355328", NULL},
    {NT_INTEGER56, "0xFFFFFFFFFFFFFE", "-2", NULL},
    {NT_INTEGER64, "-9223372036854775808", "-9223372036854775808", NULL},
    {NT_UNSIGNED64, "0xFFFFFFFFFFFFFFFFULL", "18446744073709551615", NULL},
    {NT_INTEGER16, "0xFFFFFF9C", "-100", NULL},
    {NT_INTEGER16, "65436", "-100", "its bits"},
    {NT_UNSIGNED32, "-1", "4294967295", "its bits"},
    {NT_UNSIGNED8, "256", "absent", "UNSIGNED8"},
    {NT_UNSIGNED64, "99999999999999999999", "absent", "UNSIGNED64"},
    {NT_UNSIGNED8, "012", "10", "octal"},
    {NT_UNSIGNED8, "08", "8", "cannot be octal"},
    {NT_UNSIGNED8, "00", "0", NULL},
    {NT_UNSIGNED8, "1Fh", "31", NULL},
    {NT_UNSIGNED16, "1A00", "6656", "lacks its 0x"},
    {NT_UNSIGNED16, "1e3", "absent", "not a value"},
    {NT_UNSIGNED16, "10 20", "absent", "not a value"},
    {NT_UNSIGNED16, "0x", "absent", "not a value"},
    {NT_INTEGER32, "3.141593", "absent", "“3.141593”"},
    {NT_INTEGER32, "-", "absent", "“-”"},
    {NT_UNSIGNED16, "", "absent", NULL},
    {NT_UNSIGNED16, "; none", "absent", NULL},
    {NT_UNSIGNED16, "0x3ED ; note", "1005", NULL},
    {NT_UNSIGNED16, "7 // note", "7", NULL},
    {NT_UNSIGNED16, "\"12\"", "12", NULL},
    {NT_BOOLEAN, "TRUE", "1", NULL},
    {NT_REAL32, "0x3F800000", "1.0", NULL},
    {NT_REAL64, "0x400921FB54442D18", "3.141592653589793", NULL},
    {NT_REAL32, "-1.5E-3f", "-0.0015", NULL},
    {NT_REAL32, "2,5", "2.5", "decimal comma"},
    {NT_REAL32, "0xFFFF", "65535.0", "too short"},
    {NT_REAL32, "1e60", "absent", "REAL32"},
    {NT_VISIBLE_STRING, "A; B = 1", "A; B = 1", NULL},
    {NT_VISIBLE_STRING, "\"quoted\" ; note", "quoted", NULL},
    {NT_VISIBLE_STRING, "\"a\" and \"b\"", "\"a\" and \"b\"", NULL},
    {NT_UNICODE_STRING, "abc✓", "abc✓", NULL},
    {NT_OCTET_STRING, "01a105", "01a105", NULL},
    {NT_OCTET_STRING, "01 a1 05", "01a105", NULL},
    {NT_DOMAIN, "0x4942", "4942", NULL},
    {NT_DOMAIN, "0", "absent", NULL},
    {NT_DOMAIN, "@file", "absent", "DOMAIN"},
    {NT_TIME_OF_DAY, "365 43200000", "002e93026d01", NULL},
};

NT_TEST_EACH(a_value_is_read_or_left_out_with_a_warning, values)
{
    g_autofree char *keys =
        g_strdup_printf("DefaultValue=%s\nParameterValue=%s", values[_i].text, values[_i].text);
    g_autoptr(NtEds) eds = read_variable(values[_i].type, keys);

    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->default_value), values[_i].value);
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->configured), values[_i].value);
    assert_warning(eds, FIRST_KEY_LINE, values[_i].warning);
}

static const struct {
    guint type;
    const char *keys;
    const char *low;
    const char *high;
    const char *warning;
} limits[] = {
    {NT_INTEGER32, "HighLimit=0x7FFFFFFF\nLowLimit=0x80000000", "-2147483648", "2147483647", NULL},
    {NT_UNSIGNED32, "HighLimit=0x600+$NODEID\nLowLimit=$NODEID", "5", "1541", NULL},
    {NT_UNSIGNED8, "HighLimit=0\nLowLimit=0", "absent", "absent", "Both limits are 0"},
    {NT_UNSIGNED8, "HighLimit=1\nLowLimit=3", "absent", "absent", "above HighLimit"},
    {NT_UNSIGNED8, "HighLimit=-\nLowLimit=3", "3", "absent", "HighLimit is ignored"},
    {NT_UNSIGNED16, "LowLimit=-32768\nHighLimit=9", "absent", "9", "LowLimit is ignored"},
    {NT_REAL32, "HighLimit=4.5\nLowLimit=", "absent", "4.5", NULL},
};

NT_TEST_EACH(limits_that_make_no_sense_are_left_out_with_a_warning, limits)
{
    g_autoptr(NtEds) eds = read_variable(limits[_i].type, limits[_i].keys);

    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->low_limit), limits[_i].low);
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->high_limit), limits[_i].high);
    assert_warning(eds, FIRST_KEY_LINE, limits[_i].warning);
}

NT_TEST(a_value_is_checked_against_limits_that_follow_the_node)
{
    g_autoptr(NtEds) eds = read_variable(NT_UNSIGNED16, "LowLimit=10\nHighLimit=$NODEID+100");
    const NtEntry *entry = sample_find(eds, 0x2000, 0);
    g_autoptr(NtValue) low = nt_value_new_int(NT_UNSIGNED16, 9);
    g_autoptr(NtValue) high = nt_value_new_int(NT_UNSIGNED16, 106);
    g_autoptr(GError) error = NULL;

    ck_assert(!nt_entry_check(entry, 5, low, NULL));
    ck_assert(nt_entry_check(entry, 6, high, NULL));
    ck_assert(nt_entry_check(entry, 0, high, NULL));
    ck_assert(!nt_entry_check(entry, 5, high, &error));
    ck_assert_str_eq(error->message, "106 is too high for 2000:00, whose upper limit is 105");
}

NT_TEST(an_unknown_type_is_raw_bytes)
{
    g_autoptr(NtEds) eds = read_variable(0x40, "DefaultValue=01 a1");

    ck_assert_int_eq(nt_data_type_kind(sample_find(eds, 0x2000, 0)->type), NT_KIND_BYTES);
    ck_assert_str_eq(sample_show(&sample_find(eds, 0x2000, 0)->default_value), "01a1");
}

NT_TEST(a_canfestival_range_type_is_its_base_type)
{
    g_autoptr(NtEds) eds = read_variable(0xA0, "DefaultValue=150\n[A0]\n[A0sub1]\nDefaultValue=7");

    ck_assert_int_eq(sample_find(eds, 0x2000, 0)->type, NT_UNSIGNED32);
    ck_assert_ptr_null(nt_dictionary_find_object(nt_eds_get_dictionary(eds), 0xA0));
}
