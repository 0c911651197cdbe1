/* Reads measured points from text and fits a time table to them, so that no two share an X. */
#include "core/curve/fit.h"
#include "core/curve/sheet.h"

#include <math.h>
#include <stdio.h>

static gboolean measure(guint count, const char *target)
{
    const NtCurve curve = {
        .table = {.axis = NT_AXIS_TIME},
        .capacity = NT_TABLE_POINTS,
        .x_quantity = NT_QUANTITY_RAW,
        .y_quantity = NT_QUANTITY_RAW,
        .position_limits = {0, G_MAXINT32},
        .gap_limits = {1, G_MAXINT32},
        .y_limits = {G_MININT16, G_MAXINT16},
        .decimals_limits = {0, 4},
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    GString *text = g_string_new("Time;Pressure\n");

    for (guint i = 0; i < count; i++)
        g_string_append_printf(text, "%u;%.4f\n", i,
                               50 + 40 * sin(7.0 * i / count) + g_rand_double(random));

    g_autoptr(GBytes) bytes = g_string_free_to_bytes(text);
    gint64 start_us = g_get_monotonic_time();
    g_autoptr(NtSheet) sheet = nt_sheet_new(bytes, 0, NULL);
    g_autoptr(NtFit) fit = nt_fit_new(&curve, nt_sheet_get(sheet, 0), nt_sheet_get(sheet, 1),
                                      NT_TABLE_POINTS, NT_FIT_CHOOSE_DECIMALS, NULL, NULL);

    printf("Reading and fitting %u measured points\t%.3f s\t%s\n", count,
           (double)(g_get_monotonic_time() - start_us) / G_USEC_PER_SEC, target);
    return fit != NULL;
}

int main(void)
{
    return measure(100000, "1 s") && measure(1000000, "10 s") ? 0 : 1;
}
