/* Measured points as spreadsheets and loggers export them. */
#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/curve/sheet.h"
#include "support/test.h"

static NtSheet *read_text(const char *text, char mark, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(text, strlen(text));

    return nt_sheet_new(bytes, mark, error);
}

/* The suggested X and Y as "unit: 1 2 3 | unit: 4 5 6", or the first refusal. */
static char *summarize(NtSheet *sheet, const GError *error)
{
    if (sheet == NULL)
        return g_strdup(error->message);

    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < 2; i++) {
        const NtSeries *series = nt_sheet_get(sheet, nt_sheet_suggest_x(sheet) + i);

        if (series->problem != NULL)
            return g_strdup(series->problem->message);
        g_string_append_printf(text, "%s%s:", i > 0 ? " | " : "", series->unit);
        for (guint j = 0; j < series->length; j++)
            g_string_append_printf(text, " %g", series->values[j]);
    }
    return g_strdup(text->str);
}

static char *read_summary(const char *text, char mark)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtSheet) sheet = read_text(text, mark, &error);

    return summarize(sheet, error);
}

#define PLAIN ": 0.5 1.25 4 | : 10 -2.5 1200"
#define WITH_UNITS "V: 0.5 1.25 4 | %: 10 -2.5 1200"

static const struct {
    const char *text;
    const char *expected;
} forms[] = {
    {"0.5\t10\n1.25\t-2.5\n4\t1200\n", PLAIN},
    {"0.5,10\r\n1.25,-2.5\r\n4,1200", PLAIN},
    {"0.5, 10\r1.25, -2.5\r4, 1200\r", PLAIN},
    {"0,5;10\n1,25;-2,5\n4;1.200\n", PLAIN},
    {"0,5\t10,0\n1,25\t−2,5\n4\t1 200\n", PLAIN},
    {"  0.5    10\n 1.25  -2.5\n    4  1200\n", PLAIN},
    {"0,5 10,0\n1,25 -2,5\n4,0 1200,0\n", PLAIN},
    {"\"0,5\",\"10\"\n\"1,25\",\"-2,5\"\n\"4\",\"1.200,0\"\n", PLAIN},
    {"0.5,10\n1.25,-2.5\n4,\"1,200\"\n", PLAIN},
    {"5e-1|1.0E+01\n1.25|-2.5\n+4|1.2e3\n", PLAIN},
    {"sep=;\nx;y\n0,5;10\n1,25;-2,5\n4;1200\n", PLAIN},
    {";;\n;0.5;10;\n\n;;;\n;1.25;-2.5;\n;4;1200;\n;;\n", PLAIN},
    {"Run 3, 2024-05-01\nSerial;1234\n\nx;y\n0.5;10\n1.25;-2.5\n4;1200\nTotal;1207.5\n", PLAIN},
    {"Sensor 12 run 3\nx y\n0.5 10\n# warm\n1.25 -2.5\n4 1200\n", PLAIN},
    {"x,y\n0.5,10\nx,y\n1.25,-2.5\n4,1200\nExported 2024-05-01\n", PLAIN},
    {"No.,x,y\n1,0.5,10\n2,1.25,-2.5\n3,4,1200\n", PLAIN},
    {"When,x,y,Note\n2024-05-01 10:00,0.5,10,\"a, \"\"b\"\"\"\n2024-05-01 10:01,1.25,-2.5,\n"
     "2024-05-01 10:02,4,1200,ok\n",
     PLAIN},
    {"0.5\t1.25\t4\n10\t-2.5\t1200\n", PLAIN},
    {"Voltage (V);0,5;1,25;4\nFlow [%];10;-2,5;1200\n", WITH_UNITS},
    {"Voltage (V),Flow [%]\n0.5,10\n1.25,-2.5\n4,1200\n", WITH_UNITS},
    {"Voltage (V) Flow (%)\n0.5 10\n1.25 -2.5\n4 1200\n", WITH_UNITS},
    {"\"Voltage\n(V)\"\t\"Flow in %\"\n0.5\t10\n1.25\t-2.5\n4\t1200\n", WITH_UNITS},
    {"U/V;flow_%\n0.5;10\n1.25;-2.5\n4;1200\n", WITH_UNITS},
    {"Voltage;Flow\nV;%\n0.5;10\n1.25;-2.5\n4;1200\n", WITH_UNITS},
    {"0.5 V\t10%\n1250 mV\t-2.5%\n4 V\t1200%\n", WITH_UNITS},
    {"0.5 V 10 %\n1.25 V -2.5 %\n4 V 1200 %\n", WITH_UNITS},
    {"x;y\n1;\n2;#N/A\n3;5\n4;6\n", ": 1 2 3 4 | : nan nan 5 6"},
    {"1.000,5\n2.000,6\n", ": 1 2 | : 5 6"},
    {"0,500;5\n1,500;6\n", ": 0.5 1.5 | : 5 6"},
    {"U （V）,y (%)\n０.５,10\n1.25,-2.5\n4,1200\n", WITH_UNITS},
    {"Run;x;y\nA;0.5;10\nB;1.25;-2.5\nC;4;1200\nTotal;5.75;1207.5\n", PLAIN},
    {"x;1;2\ny;5;6\n", ": 1 2 | : 5 6"},
};

NT_TEST_EACH(every_form_of_export_gives_its_numbers, forms)
{
    g_autofree char *summary = read_summary(forms[_i].text, 0);

    ck_assert_str_eq(summary, forms[_i].expected);
}

static const NtTextFormat encodings[] = {
    {NT_ENCODING_UTF8, 3},    {NT_ENCODING_UTF16LE, 2},      {NT_ENCODING_UTF16BE, 2},
    {NT_ENCODING_UTF16LE, 0}, {NT_ENCODING_WINDOWS_1252, 0},
};

NT_TEST_EACH(the_encoding_does_not_matter, encodings)
{
    const char *text = "Wärme (°C);Strom (µA)\r\n-40;1,5\r\n85;2,5\r\n";
    g_autoptr(GBytes) bytes = nt_text_encode(text, strlen(text), encodings[_i]);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtSheet) sheet = nt_sheet_new(bytes, 0, &error);
    g_autofree char *summary = summarize(sheet, error);

    ck_assert_str_eq(summary, "°C: -40 85 | µA: 1.5 2.5");
    ck_assert_str_eq(nt_sheet_get(sheet, 0)->name, "Wärme (°C)");
}

static const struct {
    const char *text;
    const char *reason;
} faults[] = {
    {"", "no measured points"},
    {"1\n2\n3\n", "no measured points"},
    {"x;y\n1;2\n", "no measured points"},
    {"x;y\n1;2\n\n2;oops\n3;4\n", "Line 4: “oops” is not a number"},
    {"1;2\n2;1O\n3;4\n", "Line 2: “1O” is not a plain number"},
    {"O.5;2\n2;3\n3;4\n", "Line 1: “O.5” is not a number"},
    {"x;y\nabout 1;2\n2;3\n3;4\n", "Line 2: “about 1” is not a number"},
    {"1;2\n2;3\n3;4..5\n", "Line 3: “4..5” is not a number"},
    {"1;2\n2;3\nx;z\n3;4\n4;5\n", "Line 3: “x” is not a number"},
    {"1 V;2\n2 V;3\n3 mA;4\n", "Line 3: “3 mA” is not in V"},
    {"500\t1\n1,000\t2\n", "Line 2: “1,000” may be a fraction or thousands"},
    {"500;1\n1.000;2\n", "Line 2: “1.000” may be a fraction or thousands"},
    {"x,y\n0,5,10,2\n1,5,20,4\n", "Line 2 does not have as many cells as line 1"},
    {"0,5,10\n1,20\n1,5,30\n2,5,40\n", "Line 2 does not have as many cells as line 1"},
    {"1;2\n\"2;3\n3;4\n", "Line 2: a quotation mark is never closed"},
    {"%PDF-1.4\n1 0 obj\n", "This is a PDF document"},
};

NT_TEST_EACH(what_is_wrong_or_ambiguous_is_refused_with_line_and_reason, faults)
{
    g_autofree char *summary = read_summary(faults[_i].text, 0);

    nt_assert_contains(summary, faults[_i].reason);
}

NT_TEST(a_stated_decimal_mark_settles_thousands)
{
    g_autofree char *grouped = read_summary("1,000\t1\n2,500\t2\n", '.');
    g_autofree char *fraction = read_summary("1,000\t1\n2,500\t2\n", ',');

    ck_assert_str_eq(grouped, ": 1000 2500 | : 1 2");
    ck_assert_str_eq(fraction, ": 1 2.5 | : 1 2");
}

NT_TEST(a_fault_in_one_column_leaves_the_others_usable)
{
    g_autoptr(NtSheet) sheet = read_text("5;2;3\n6;3;bad\n7;4;5\n8;5;6\n", 0, NULL);

    ck_assert_uint_eq(nt_sheet_count(sheet), 3);
    ck_assert_ptr_null(nt_sheet_get(sheet, 1)->problem);
    ck_assert_str_eq(nt_sheet_get(sheet, 1)->name, "Column B");
    nt_assert_contains(nt_sheet_get(sheet, 2)->problem->message, "Line 2");
}

NT_TEST(a_heading_cannot_carry_control_codes)
{
    g_autoptr(NtSheet) sheet = read_text("a\u202Eb;y\n1;2\n3;4\n", 0, NULL);

    ck_assert_str_eq(nt_sheet_get(sheet, 0)->name, "a\uFFFDb");
}

NT_TEST(input_past_a_limit_is_refused_with_that_limit)
{
    g_autofree char *huge = g_strnfill(NT_LIMIT_SHEET_SIZE + 1, '1');
    g_autofree char *too_long = read_summary(huge, 0);
    g_autoptr(GString) wide = g_string_new(NULL);
    g_autoptr(GString) many = g_string_new("1;2\n3;4");

    for (guint row = 0; row <= NT_LIMIT_SHEET_SERIES; row++) {
        for (guint column = 0; column <= NT_LIMIT_SHEET_SERIES; column++)
            g_string_append(wide, column < NT_LIMIT_SHEET_SERIES ? "1;" : "1\n");
    }
    while (many->len < NT_LIMIT_SHEET_CELLS + 100)
        g_string_append_c(many, ';');

    g_autofree char *too_wide = read_summary(wide->str, 0);
    g_autofree char *too_many = read_summary(many->str, 0);

    nt_assert_contains(too_long, "32 MiB");
    nt_assert_contains(too_wide, "256 columns");
    nt_assert_contains(too_many, "4000000");
}

NT_TEST(random_text_is_read_or_refused)
{
    static const char *const pieces[] = {"1", "20", "300", ",", ".", ";", "\t", " ", "\n", "\n",
                                         "V", "\"", "(",   ")", "#", "-", "é",  "x", "\r"};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    for (guint round = 0; round < 20000; round++) {
        g_autoptr(GString) text = g_string_new(round % 2 == 0 ? "" : "1;2\n3;4\n");
        g_autoptr(GError) error = NULL;

        for (int i = g_rand_int_range(random, 0, 40); i > 0; i--)
            g_string_insert(text, round % 4 == 1 ? 0 : -1,
                            pieces[g_rand_int_range(random, 0, G_N_ELEMENTS(pieces))]);

        g_autoptr(NtSheet) sheet = read_text(text->str, 0, &error);

        if (sheet == NULL ? error->domain != NT_ERROR : nt_sheet_count(sheet) < 2)
            ck_abort_msg("neither read nor refused: %s", text->str);
    }
}

NT_TEST(a_unit_is_found_in_a_heading_of_one_letter_case)
{
    static const char text[] = "voltage_mv;TIME (MS)\n500;1\n900;2\n";
    g_autoptr(GBytes) bytes = g_bytes_new_static(text, strlen(text));
    g_autoptr(NtSheet) sheet = nt_sheet_new(bytes, 0, NULL);

    ck_assert_str_eq(nt_sheet_get(sheet, 0)->unit, "mV");
    ck_assert_str_eq(nt_sheet_get(sheet, 1)->unit, "ms");
}
