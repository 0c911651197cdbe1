/* Measured points, pasted or imported, and the table that is fitted to them. */
#include "core/config/config.h"
#include "core/curve/fit.h"
#include "core/curve/sheet.h"
#include "fuzz/fuzz.h"

#define MAX_POINTS 4

/* The AX031701's first table on its input: against the input, or against time. */
static NtCurve make_curve(gboolean timed)
{
    g_autoptr(NtDatasheet) datasheet = nt_fuzz_load("ax031701");
    g_autoptr(NtConfig) config = nt_config_new(datasheet, 0);
    NtRules *rules = nt_config_get_rules(config, NULL);
    const NtLayout *layout = nt_rules_get_layout(rules);
    const NtTableLayout *table = nt_layout_get_table(layout, 1);
    double input = (double)nt_layout_encode(layout, NT_CODES_SOURCE, NT_SOURCE_INPUT);
    NtValueSource values = nt_config_get_source(config);
    NtCurve curve;

    g_assert_true(nt_config_set_number(config, table->source.kind, input, NULL));
    g_assert_true(nt_config_set_number(config, table->axis, timed, NULL));
    nt_curve_load(&curve, rules, 1, &values);
    return curve;
}

static void fit_to(const NtCurve *curve, const NtSeries *x, const NtSeries *y)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtFit) fit =
        nt_fit_new(curve, x, y, MAX_POINTS, NT_FIT_CHOOSE_DECIMALS, NULL, &error);

    nt_fuzz_check_error(error);
    if (fit == NULL)
        return;
    for (guint i = 0; fit->notes[i] != NULL; i++)
        nt_fuzz_check_text(fit->notes[i]);
    for (guint i = 1; i < nt_curve_count(&fit->curve); i++)
        g_assert_cmpint(nt_curve_get_point(&fit->curve, i - 1).position, <=,
                        nt_curve_get_point(&fit->curve, i).position);
    g_free(nt_curve_to_text(&fit->curve));
}

int LLVMFuzzerTestOneInput(const guint8 *data, gsize size)
{
    static const char marks[] = {0, '.', ','};
    static NtCurve curves[2];
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(NtSheet) sheet = nt_sheet_new(bytes, marks[size % sizeof marks], &error);

    nt_fuzz_check_error(error);
    if (sheet == NULL)
        return 0;

    guint count = nt_sheet_count(sheet);
    for (guint i = 0; i < count; i++) {
        const NtSeries *series = nt_sheet_get(sheet, i);

        nt_fuzz_check_text(series->name);
        nt_fuzz_check_text(series->unit);
        nt_fuzz_check_error(series->problem);
        g_assert_cmpuint(series->length, ==, nt_sheet_get(sheet, 0)->length);
    }

    gboolean timed = size % 2 != 0;
    guint x = nt_sheet_suggest_x(sheet);
    if (curves[timed].capacity == 0)
        curves[timed] = make_curve(timed);
    fit_to(&curves[timed], nt_sheet_get(sheet, x), nt_sheet_get(sheet, (x + 1) % count));
    return 0;
}
