#include "app/inputs/unit-row.h"

#include <glib/gi18n.h>

/* A power of ten, a numerator and a denominator, a byte each. */
static const guint32 common_units[] = {
    0x00000000,                                     /* none */
    0x00260000, 0xFD260000, 0x00040000, 0xFD040000, /* V, mV, A, mA */
    0x00280000, 0x00200000,                         /* Ω, Hz */
    0x00210000, 0x03210000, 0x00560000,             /* N, kN, Nm */
    0x004B0000, 0x00020000, 0x004C0000,             /* g, kg, t */
    0x00220000, 0x03220000, 0x06220000,             /* Pa, kPa, MPa */
    0xFD4E0000, 0x004E0000,                         /* mbar, bar */
    0x002D0000, 0x00AC0000, 0x00050000,             /* °C, °F, K */
    0xFA010000, 0xFD010000, 0x00010000, 0xFA010100, /* µm, mm, m, µm/m */
    0x00410000, 0x00010300, 0x00444700,             /* °, m/s, l/min */
};

static NtChoice choice_for(guint32 code)
{
    return (NtChoice){code, code == 0 ? C_("unit", "None") : nt_unit_from_code(code), FALSE};
}

void nt_unit_row_show(NtSettingRow *row, NtSubject *subject, NtAddress address)
{
    NtChoice choices[G_N_ELEMENTS(common_units) + 1];
    guint32 present = address != 0 ? nt_value_get_int(nt_subject_get_value(subject, address)) : 0;
    gboolean is_listed = FALSE;
    guint count = 0;

    for (; count < G_N_ELEMENTS(common_units); count++) {
        choices[count] = choice_for(common_units[count]);
        is_listed |= common_units[count] == present;
    }
    /* A code that stands for no known unit is shown as a number. */
    if (!is_listed && *nt_unit_from_code(present) != '\0')
        choices[count++] = choice_for(present);
    nt_setting_row_set_choices(row, choices, count);
    nt_setting_row_show(row, subject, address);
}
