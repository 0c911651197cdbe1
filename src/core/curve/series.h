/* One column or row of numbers from a sheet. */
#pragma once

#include "core/curve/cells.h"

#define NT_SERIES_NAME_SIZE 96
#define NT_SERIES_UNIT_SIZE 24

typedef struct {
    char name[NT_SERIES_NAME_SIZE]; /* safe to show */
    char unit[NT_SERIES_UNIT_SIZE]; /* from its heading or its cells, or "" */
    double *values;                 /* NAN where a cell is empty */
    guint length;
    GError *problem;       /* why it cannot be used, with the line; or NULL */
    gboolean is_ambiguous; /* knowing the decimal mark would settle that */
} NtSeries;

typedef struct {
    const char *name;
    const char *unit;  /* a cell that holds only the unit, or "" */
    char stated_mark;  /* the decimal mark that the user gave, or 0 */
    char implied_mark; /* the one that the rest of the sheet uses, or 0 */
} NtSeriesContext;

NtSeries *nt_series_new(const NtCell *const *cells, guint length, const NtSeriesContext *context);
void nt_series_free(NtSeries *self);

/* Whether it only counts its rows, from 0 or 1. */
gboolean nt_series_is_numbering(const NtSeries *self);

/* Whether a heading's cell is a unit and nothing else, such as "mV" or "[l/min]". */
gboolean nt_heading_is_unit(const char *text);
/* Finds how many `to` make one `from`. Leaves `ratio` alone where they measure different things. */
gboolean nt_unit_convert(const char *from, const char *to, double *ratio);

/* Gathers the decimal marks that numbers show beyond doubt. Starts as zeros. */
typedef struct {
    gboolean point;
    gboolean comma;
} NtMarkTally;

void nt_mark_tally_add(NtMarkTally *self, const NtCell *cell);
/* The only mark seen; 0 for both, and `otherwise` for none. */
char nt_mark_tally_get(const NtMarkTally *self, char otherwise);
