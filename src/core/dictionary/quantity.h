/* How a raw number reads in engineering units. */
#pragma once

#include "core/dictionary/value.h"

typedef struct {
    double factor; /* shown = raw × factor + offset */
    double offset;
    int decimals;     /* shown after the point; -1 for as many as the number needs */
    const char *unit; /* interned; "" for none */
    gboolean assumed; /* the device's manual does not give this */
} NtQuantity;

#define NT_QUANTITY_RAW ((NtQuantity){.factor = 1, .decimals = -1, .unit = ""})

static inline double nt_quantity_from_raw(const NtQuantity *quantity, double raw)
{
    return raw * quantity->factor + quantity->offset;
}

static inline double nt_quantity_to_raw(const NtQuantity *quantity, double shown)
{
    return (shown - quantity->offset) / quantity->factor;
}

/* "2.513 V" and "2.513" for the raw 2513, always with a decimal point. */
char *nt_quantity_format(const NtQuantity *quantity, double raw);
char *nt_quantity_format_bare(const NtQuantity *quantity, double raw);

/* Reads a number in these units as people type it (2.5, 2,5, 2.5 V, 2500 mV) and gives it raw and
 * unrounded. What is ambiguous, or in another unit, is refused with the reason. */
gboolean nt_quantity_parse(const NtQuantity *quantity, const char *text, double *raw,
                           GError **error);

/* The unit that a CiA 303-2 code stands for, such as "mV" for FD260000h. Interned; "" for none, and
 * for a code that is not known. */
const char *nt_unit_from_code(guint32 code);
