/* Numbers as people type them, and as text that no locale changes. */
#pragma once

#include <glib.h>

typedef struct {
    double value;
    gboolean negative;
    gboolean is_whole; /* and small enough for `magnitude`, which is then exact */
    guint64 magnitude;
    gboolean is_hex;
    gboolean may_be_grouped; /* like 1.000, which some write for a thousand */
} NtNumber;

/* Reads the number at the start of a text: 31, 0x1F, 1Fh, 2.5, 2,5, 1e3, 10 000, 1.234,5. `rest`
 * gets what follows it and any blanks; where `rest` is NULL, nothing may follow. A lone point is a
 * decimal point. 1,234 is refused as ambiguous. */
gboolean nt_number_parse(const char *text, NtNumber *number, const char **rest, GError **error);

/* Sets the error that tells how to write a number like 1,234 or 1.234 so that it has one meaning.
 */
void nt_number_refuse_ambiguous(const char *text, GError **error);

/* The fewest digits that read back as the same double, or float. Whole numbers end in ".0". */
char *nt_number_format_real(double value, gboolean single_precision);
