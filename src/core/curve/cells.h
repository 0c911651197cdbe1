/* Text from a spreadsheet or a logger, split into rows of cells at the separator that it uses. */
#pragma once

#include <glib.h>

typedef enum {
    NT_CELL_EMPTY, /* also what stands for no value, such as #N/A */
    NT_CELL_TEXT,
    NT_CELL_NUMBER,
} NtCellKind;

typedef struct {
    const char *text; /* without quotes and outer blanks */
    double value;
    guint32 line;       /* from 1 */
    guint8 kind;        /* NtCellKind */
    guint8 unit_offset; /* where a number's unit starts in the text */
    char mark;          /* the decimal mark that a number shows or implies, or 0 */
    guint8 is_doubtful; /* like 1,234: `value` takes the mark as decimal, but it may group */
} NtCell;

typedef struct {
    char separator; /* a space stands for any run of blanks */
    GArray *cells;
    GArray *row_starts;
    GStringChunk *texts;
} NtCells;

/* Decodes and splits. Blank lines give no row. */
NtCells *nt_cells_new(GBytes *bytes, GError **error);
void nt_cells_free(NtCells *self);

guint nt_cells_count_rows(const NtCells *self);
guint nt_cells_get_width(const NtCells *self, guint row);
/* Past the row's end this is an empty cell. */
const NtCell *nt_cells_get(const NtCells *self, guint row, guint column);
guint nt_cells_count_kind(const NtCells *self, guint row, NtCellKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtCells, nt_cells_free)
