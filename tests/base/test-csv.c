#include "core/base/csv.h"
#include "support/test.h"

static const struct {
    const char *text;
    const char *cell;
} cells[] = {
    {"Input 1", "Input 1"},           {"", ""},
    {"a, \"b\"", "\"a, \"\"b\"\"\""}, {"=1+1", "'=1+1"},
    {"\t@SUM(A1)", "' @SUM(A1)"},     {"a;-2", "\"a;'-2\""},
    {"two\nlines", "two lines"},
};

NT_TEST_EACH(text_stays_one_cell_and_no_formula, cells)
{
    g_autoptr(GString) line = g_string_new(NULL);

    nt_csv_append_text(line, cells[_i].text);
    ck_assert_str_eq(line->str, cells[_i].cell);
}
