/* Finds the block of numbers among titles, headings and footers, and which way it runs. */
#include "core/curve/sheet.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"

#include <glib/gi18n-lib.h>

#define NO_ROW G_MAXUINT
#define MAX_TOTAL_ROWS 4

struct NtSheet {
    GPtrArray *series;
};

typedef struct {
    const NtCells *cells;
    GArray *columns; /* those that hold numbers, as guint */
    GArray *rows;
    guint name_row;
    guint unit_row;
} Block;

static guint item(const GArray *array, guint position)
{
    return g_array_index(array, guint, position);
}

static const NtCell *cell_at(const Block *block, guint row, guint position)
{
    return nt_cells_get(block->cells, row, item(block->columns, position));
}

/* Counts within the columns of numbers. */
static guint count_kind(const Block *block, guint row, NtCellKind kind)
{
    guint width = nt_cells_get_width(block->cells, row);
    guint count = 0;

    for (guint i = 0; i < block->columns->len && item(block->columns, i) < width; i++)
        count += cell_at(block, row, i)->kind == kind;
    return count;
}

static void find_columns(Block *block)
{
    typedef struct {
        guint numbers;
        guint texts;
    } Tally;
    g_autoptr(GArray) tallies = g_array_new(FALSE, TRUE, sizeof(Tally));
    guint n_rows = 0;

    for (guint row = 0; row < nt_cells_count_rows(block->cells); row++) {
        guint width = nt_cells_get_width(block->cells, row);

        if (nt_cells_count_kind(block->cells, row, NT_CELL_NUMBER) < 2)
            continue;
        n_rows++;
        g_array_set_size(tallies, MAX(tallies->len, width));
        for (guint column = 0; column < width; column++) {
            NtCellKind kind = nt_cells_get(block->cells, row, column)->kind;

            g_array_index(tallies, Tally, column).numbers += kind == NT_CELL_NUMBER;
            g_array_index(tallies, Tally, column).texts += kind == NT_CELL_TEXT;
        }
    }
    for (guint column = 0; column < tallies->len; column++) {
        Tally tally = g_array_index(tallies, Tally, column);

        if (tally.numbers >= (n_rows > 2 ? 2 : 1) && tally.numbers >= tally.texts)
            g_array_append_val(block->columns, column);
    }
}

static gboolean is_comment(const Block *block, guint row)
{
    const NtCell *first = nt_cells_get(block->cells, row, 0);

    return first->kind == NT_CELL_TEXT && first->text[0] == '#';
}

static gboolean is_clean(const Block *block, guint row)
{
    return !is_comment(block, row) && count_kind(block, row, NT_CELL_NUMBER) >= 2 &&
           count_kind(block, row, NT_CELL_TEXT) == 0;
}

/* A point with a slip in it must not pass for a title or a footer, as "Total;55" does. */
static gboolean is_like_data(const Block *block, guint row)
{
    const NtCell *first = cell_at(block, row, 0);
    const char *digit = strpbrk(first->text, "0123456789");

    if (is_comment(block, row) || count_kind(block, row, NT_CELL_NUMBER) == 0)
        return FALSE;
    return first->kind != NT_CELL_TEXT || (digit != NULL && digit - first->text <= 2);
}

/* A spreadsheet's row of totals has numbers in every column, and only its label tells it apart. */
static gboolean is_total(const Block *block, guint row)
{
    return g_regex_match_simple("^(grand )?(total|sum|summe|gesamt|average|mean|mittelwert)\\b",
                                nt_cells_get(block->cells, row, 0)->text, G_REGEX_CASELESS, 0);
}

static gboolean repeats(const Block *block, guint row, guint heading)
{
    for (guint i = 0; heading != NO_ROW && i < block->columns->len; i++) {
        if (!g_str_equal(cell_at(block, row, i)->text, cell_at(block, heading, i)->text))
            return FALSE;
    }
    return heading != NO_ROW;
}

static gboolean is_unit_row(const Block *block, guint row)
{
    for (guint i = 0; i < block->columns->len; i++) {
        if (nt_heading_is_unit(cell_at(block, row, i)->text))
            return TRUE;
    }
    return FALSE;
}

static gboolean is_heading(const Block *block, guint row, guint first_row)
{
    /* Blanks within names would put them over the wrong columns. */
    if (block->cells->separator == ' ' &&
        nt_cells_get_width(block->cells, row) != nt_cells_get_width(block->cells, first_row))
        return FALSE;
    return count_kind(block, row, NT_CELL_TEXT) >= 2;
}

static void find_headings(Block *block, guint first)
{
    if (first >= 2 && is_unit_row(block, first - 1) && is_heading(block, first - 2, first) &&
        !is_unit_row(block, first - 2)) {
        block->name_row = first - 2;
        block->unit_row = first - 1;
    } else if (first >= 1 && is_heading(block, first - 1, first)) {
        block->name_row = first - 1;
    }
}

static guint find_first_row(const Block *block)
{
    guint n_rows = nt_cells_count_rows(block->cells);
    guint first = 0;

    while (first < n_rows && !is_clean(block, first))
        first++;
    if (first == n_rows)
        return first;

    /* Whatever has a number and stands below the heading is a point, however faulty. */
    guint top = first;

    while (top > 0 && count_kind(block, top - 1, NT_CELL_NUMBER) > 0 && !is_comment(block, top - 1))
        top--;
    if (top > 0 && is_heading(block, top - 1, first))
        return top;
    while (first > top && is_like_data(block, first - 1) &&
           nt_cells_get_width(block->cells, first - 1) > 1)
        first--;
    return first;
}

static void find_rows(Block *block)
{
    guint first = find_first_row(block);
    guint end = nt_cells_count_rows(block->cells);

    if (first == end)
        return;
    while (!is_clean(block, end - 1) && !is_like_data(block, end - 1))
        end--;
    for (guint i = 0; i < MAX_TOTAL_ROWS && end > first + 2 && is_total(block, end - 1); i++)
        end--;
    find_headings(block, first);
    for (guint row = first; row < end; row++) {
        if (!is_comment(block, row) && !repeats(block, row, block->name_row) &&
            !repeats(block, row, block->unit_row))
            g_array_append_val(block->rows, row);
    }
}

/* Where commas or blanks separate, a decimal comma or a gap shifts the numbers after it. */
static gboolean check_widths(const Block *block, GError **error)
{
    const NtCells *cells = block->cells;
    guint model = block->name_row != NO_ROW ? block->name_row : item(block->rows, 0);
    guint width = nt_cells_get_width(cells, model);

    for (guint i = 0; i < block->rows->len && strchr(", ", cells->separator) != NULL; i++) {
        guint row = item(block->rows, i);
        guint own = nt_cells_get_width(cells, row);
        gboolean too_long = own > width && nt_cells_get(cells, row, width)->kind == NT_CELL_NUMBER;
        gboolean too_short = own <= item(block->columns, block->columns->len - 1) && own < width &&
                             count_kind(block, row, NT_CELL_TEXT) == 0;

        if (!too_long && !too_short)
            continue;
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("Line %u does not have as many cells as line %u, so its numbers cannot be "
                      "told apart. Separate the cells by semicolons or tabs."),
                    nt_cells_get(cells, row, 0)->line, nt_cells_get(cells, model, 0)->line);
        return FALSE;
    }
    return TRUE;
}

static gboolean runs_in_rows(const Block *block)
{
    guint first = item(block->rows, 0);
    gboolean labelled = nt_cells_get(block->cells, first, 0)->kind == NT_CELL_TEXT;
    guint n_rows = block->rows->len;
    guint n_columns = block->columns->len;

    if (block->name_row != NO_ROW)
        return labelled && n_rows == 2 && n_columns > 2;
    return n_rows < n_columns || (labelled && n_rows == 2);
}

/* As spreadsheets letter them: A to Z, then AA. */
static char *name_column(guint column)
{
    enum {
        LETTERS = 26
    };
    g_autoptr(GString) letters = g_string_new(NULL);

    for (guint rest = column + 1; rest > 0; rest = (rest - 1) / LETTERS)
        g_string_prepend_c(letters, (char)('A' + (rest - 1) % LETTERS));
    return g_strdup_printf(_("Column %s"), letters->str);
}

static NtSeries *read_column(const Block *block, guint position, NtSeriesContext context)
{
    g_autofree const NtCell **cells = g_new(const NtCell *, block->rows->len);
    g_autofree char *fallback = name_column(item(block->columns, position));
    const char *name =
        block->name_row != NO_ROW ? cell_at(block, block->name_row, position)->text : "";

    for (guint i = 0; i < block->rows->len; i++)
        cells[i] = cell_at(block, item(block->rows, i), position);
    context.name = *name != '\0' ? name : fallback;
    if (block->unit_row != NO_ROW &&
        cell_at(block, block->unit_row, position)->kind == NT_CELL_TEXT)
        context.unit = cell_at(block, block->unit_row, position)->text;
    return nt_series_new(cells, block->rows->len, &context);
}

static NtSeries *read_row(const Block *block, guint position, NtSeriesContext context)
{
    guint row = item(block->rows, position);
    g_autofree const NtCell **cells = g_new(const NtCell *, block->columns->len);
    g_autofree char *fallback =
        g_strdup_printf(_("Line %u"), nt_cells_get(block->cells, row, 0)->line);

    for (guint i = 0; i < block->columns->len; i++)
        cells[i] = cell_at(block, row, i);
    context.name = fallback;
    for (guint column = 0; column < item(block->columns, 0); column++) {
        const NtCell *label = nt_cells_get(block->cells, row, column);

        if (label->kind == NT_CELL_TEXT && context.name == fallback)
            context.name = label->text;
        else if (nt_heading_is_unit(label->text))
            context.unit = label->text;
    }
    return nt_series_new(cells, block->columns->len, &context);
}

static char find_implied_mark(const Block *block)
{
    NtMarkTally marks = {0};
    gboolean has_comma = FALSE;

    for (guint i = 0; i < block->rows->len; i++) {
        for (guint position = 0; position < block->columns->len; position++) {
            const NtCell *cell = cell_at(block, item(block->rows, i), position);

            nt_mark_tally_add(&marks, cell);
            has_comma |= cell->mark == ',';
        }
    }
    /* Whoever separates by commas writes a decimal point. */
    return nt_mark_tally_get(&marks, block->cells->separator == ',' && !has_comma ? '.' : '\0');
}

static gboolean check_size(const Block *block, gboolean in_rows, GError **error)
{
    if ((in_rows ? block->rows : block->columns)->len > NT_LIMIT_SHEET_SERIES ||
        (guint64)block->rows->len * block->columns->len > NT_LIMIT_SHEET_CELLS) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The numbers fill more than the limit of %d columns or %d cells. Copy just "
                      "the two columns that you need."),
                    NT_LIMIT_SHEET_SERIES, NT_LIMIT_SHEET_CELLS);
        return FALSE;
    }
    return TRUE;
}

NtSheet *nt_sheet_new(GBytes *bytes, char decimal_mark, GError **error)
{
    g_autoptr(NtCells) cells = nt_cells_new(bytes, error);
    g_autoptr(GArray) columns = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(guint));
    Block block = {cells, columns, rows, NO_ROW, NO_ROW};

    if (cells == NULL)
        return NULL;
    find_columns(&block);
    if (columns->len >= 2)
        find_rows(&block);
    if (rows->len < 2) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_SYNTAX,
                            _("There are no measured points here. Give at least two, as a column "
                              "of X beside a column of Y, or as two rows."));
        return NULL;
    }

    gboolean in_rows = runs_in_rows(&block);

    if (!check_size(&block, in_rows, error) || !check_widths(&block, error))
        return NULL;

    NtSheet *self = g_atomic_rc_box_new(NtSheet);
    NtSeriesContext context = {"", "", decimal_mark, find_implied_mark(&block)};

    self->series = g_ptr_array_new_with_free_func((GDestroyNotify)nt_series_free);
    for (guint i = 0; i < (in_rows ? rows : columns)->len; i++)
        g_ptr_array_add(self->series, (in_rows ? read_row : read_column)(&block, i, context));
    return self;
}

NtSheet *nt_sheet_ref(NtSheet *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void sheet_clear(gpointer data)
{
    g_ptr_array_unref(((NtSheet *)data)->series);
}

void nt_sheet_unref(NtSheet *self)
{
    g_atomic_rc_box_release_full(self, sheet_clear);
}

guint nt_sheet_count(const NtSheet *self)
{
    return self->series->len;
}

const NtSeries *nt_sheet_get(const NtSheet *self, guint position)
{
    g_return_val_if_fail(position < self->series->len, NULL);

    return self->series->pdata[position];
}

guint nt_sheet_suggest_x(const NtSheet *self)
{
    return self->series->len > 2 && nt_series_is_numbering(nt_sheet_get(self, 0)) ? 1 : 0;
}
