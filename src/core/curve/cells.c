#include "core/curve/cells.h"

#include "core/base/error.h"
#include "core/base/input-limits.h"
#include "core/base/number.h"
#include "core/base/text.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* The start of the text decides on the separator. */
#define TRIAL_CELLS 20000
#define MAX_NUMBER_LENGTH 63
#define MAX_UNIT_LENGTH 15
#define CHUNK_SIZE (64 * NT_KIB)
#define DOS_END_OF_FILE 0x1A
#define FULL_WIDTH_FIRST 0xFF01
#define FULL_WIDTH_LAST 0xFF5E

/* What a cell holds */

static gboolean is_unit(const char *text)
{
    gunichar first = g_utf8_get_char(text);

    return strlen(text) <= MAX_UNIT_LENGTH && strpbrk(text, " \t\r\n,;|") == NULL &&
           (g_unichar_isalpha(first) || first == '%' || first == g_utf8_get_char("°") ||
            first == g_utf8_get_char("‰"));
}

static gboolean means_no_value(const char *text)
{
    static const char *const words[] = {"",   "-",   "–",    "—",    "n/a",
                                        "na", "nan", "null", "#n/a", "#nv"};

    for (guint i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0)
            return TRUE;
    }
    /* A formula's error, such as #DIV/0! */
    return text[0] == '#' && strchr(text, ' ') == NULL && g_str_has_suffix(text, "!");
}

/* The last mark in a number is its decimal mark, unless it is there twice. */
static char find_decimal_mark(const char *text, gsize length)
{
    char mark = '\0';

    for (gsize i = 0; i < length; i++) {
        if (text[i] == mark)
            return mark == '.' ? ',' : '.';
        if (text[i] == '.' || text[i] == ',')
            mark = text[i];
    }
    return mark;
}

static gboolean read_number(NtCell *cell)
{
    char copy[MAX_NUMBER_LENGTH + 1];
    const char *rest = NULL;
    NtNumber number;

    if (g_strlcpy(copy, cell->text, sizeof copy) >= sizeof copy)
        return FALSE;
    if (!nt_number_parse(copy, &number, &rest, NULL)) {
        /* 1,234 is refused there, and left to the rest of the sheet here. */
        if (strchr(copy, '.') != NULL ||
            !nt_number_parse(g_strdelimit(copy, ",", '.'), &number, &rest, NULL) ||
            !number.may_be_grouped)
            return FALSE;
    }
    if ((*rest != '\0' && !is_unit(rest)) || rest[-1] == ',' || !isfinite(number.value) ||
        (number.is_hex && strpbrk(copy, "xX") == NULL))
        return FALSE;

    cell->value = number.value;
    cell->unit_offset = rest - copy;
    cell->mark = find_decimal_mark(cell->text, cell->unit_offset);
    cell->is_doubtful = number.may_be_grouped;
    return TRUE;
}

static NtCell read_cell(const char *text, guint line)
{
    NtCell cell = {.text = text, .line = line, .kind = NT_CELL_NUMBER};

    if (!read_number(&cell))
        cell.kind = means_no_value(text) ? NT_CELL_EMPTY : NT_CELL_TEXT;
    return cell;
}

/* This takes longer than splitting, so it waits until the cells are known to be within the limit.
 */
static void read_cells(NtCells *self)
{
    for (guint i = 0; i < self->cells->len; i++) {
        NtCell *cell = &g_array_index(self->cells, NtCell, i);

        *cell = read_cell(cell->text, cell->line);
    }
}

/* Splitting */

typedef struct {
    NtCells *cells;
    const char *at;
    guint line;
    GString *text; /* of the cell being read */
    guint row_start;
} Splitter;

static gboolean ends_line(char character)
{
    return character == '\0' || character == '\n' || character == '\r';
}

static gboolean is_separator(const Splitter *splitter, char character)
{
    char separator = splitter->cells->separator;

    return character == separator || (separator == ' ' && character == '\t');
}

static void skip_blanks(Splitter *splitter)
{
    while (*splitter->at == ' ' || (*splitter->at == '\t' && splitter->cells->separator != '\t'))
        splitter->at++;
}

static gboolean take_quoted(Splitter *splitter, GError **error)
{
    guint line = splitter->line;
    const char *at = splitter->at + 1;

    for (; *at != '"' || at[1] == '"'; at += *at == '"' ? 2 : 1) {
        if (*at == '\0') {
            g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                        _("Line %u: a quotation mark is never closed."), line);
            return FALSE;
        }
        splitter->line += *at == '\n' || (*at == '\r' && at[1] != '\n');
        g_string_append_c(splitter->text, ends_line(*at) ? ' ' : *at);
    }
    splitter->at = at + 1;
    return TRUE;
}

static const char *trim(GString *text)
{
    const char *start = text->str;

    while (g_unichar_isspace(g_utf8_get_char(start)))
        start = g_utf8_next_char(start);
    for (char *end = text->str + text->len; end > start;) {
        end = g_utf8_prev_char(end);
        if (!g_unichar_isspace(g_utf8_get_char(end)))
            break;
        *end = '\0';
    }
    return start;
}

/* Between blanks, "2.5 V" and "Voltage (V)" are still one cell. */
static gboolean join_unit(Splitter *splitter, const char *word)
{
    GArray *cells = splitter->cells->cells;

    if (splitter->cells->separator != ' ' || cells->len == splitter->row_start ||
        !(is_unit(word) || *word == '(' || *word == '[') || means_no_value(word))
        return FALSE;

    NtCell *last = &g_array_index(cells, NtCell, cells->len - 1);
    NtCell read = read_cell(last->text, last->line);
    gboolean joins = read.kind == NT_CELL_NUMBER
                         ? read.text[read.unit_offset] == '\0' && is_unit(word)
                         : strchr("([", *word) != NULL && strpbrk(last->text, "([") == NULL;

    if (joins) {
        g_autofree char *both = g_strconcat(last->text, " ", word, NULL);

        last->text = g_string_chunk_insert(splitter->cells->texts, both);
    }
    return joins;
}

static gboolean take_cell(Splitter *splitter, GError **error)
{
    guint line = splitter->line;

    g_string_truncate(splitter->text, 0);
    if (*splitter->at == '"' && !take_quoted(splitter, error))
        return FALSE;
    for (; !ends_line(*splitter->at) && !is_separator(splitter, *splitter->at); splitter->at++)
        g_string_append_c(splitter->text, *splitter->at);

    NtCell cell = {.text = g_string_chunk_insert(splitter->cells->texts, trim(splitter->text)),
                   .line = line};

    if (!join_unit(splitter, cell.text))
        g_array_append_val(splitter->cells->cells, cell);
    return TRUE;
}

static gboolean take_row(Splitter *splitter, guint max_cells, GError **error)
{
    GArray *cells = splitter->cells->cells;
    gboolean is_blank = TRUE;

    splitter->row_start = cells->len;
    for (skip_blanks(splitter); !ends_line(*splitter->at) && cells->len <= max_cells;
         skip_blanks(splitter)) {
        if (!take_cell(splitter, error))
            return FALSE;
        is_blank = is_blank && *g_array_index(cells, NtCell, cells->len - 1).text == '\0';
        if (ends_line(*splitter->at))
            break;
        splitter->at++;
        skip_blanks(splitter);
        /* A separator at the end of a line still has a cell after it. */
        if (ends_line(*splitter->at) && splitter->cells->separator != ' ')
            take_cell(splitter, NULL);
    }

    if (is_blank && cells->len <= max_cells)
        g_array_set_size(cells, splitter->row_start);
    else
        g_array_append_val(splitter->cells->row_starts, splitter->row_start);
    splitter->at += splitter->at[0] == '\r' && splitter->at[1] == '\n';
    splitter->at += *splitter->at != '\0';
    splitter->line++;
    return TRUE;
}

/* Stops soon after `max_cells`, and at an error, with the rows so far. The cells have only their
 * text and line. */
static NtCells *split(const char *text, char separator, guint max_cells, GError **error)
{
    NtCells *self = g_new(NtCells, 1);
    g_autoptr(GString) buffer = g_string_new(NULL);
    Splitter splitter = {self, text, 1, buffer, 0};

    *self = (NtCells){separator, g_array_new(FALSE, FALSE, sizeof(NtCell)),
                      g_array_new(FALSE, FALSE, sizeof(guint)), g_string_chunk_new(CHUNK_SIZE)};
    while (*splitter.at != '\0' && self->cells->len <= max_cells &&
           take_row(&splitter, max_cells, error))
        continue;
    return self;
}

/* Finding the separator */

typedef struct {
    guint numbers; /* in rows that have two or more */
    guint texts;   /* in those rows */
} Score;

static Score try_separator(const char *text, char separator)
{
    g_autoptr(NtCells) cells = split(text, separator, TRIAL_CELLS, NULL);
    Score score = {0};

    read_cells(cells);
    for (guint row = 0; row < nt_cells_count_rows(cells); row++) {
        if (nt_cells_count_kind(cells, row, NT_CELL_NUMBER) >= 2) {
            score.numbers += nt_cells_count_kind(cells, row, NT_CELL_NUMBER);
            score.texts += nt_cells_count_kind(cells, row, NT_CELL_TEXT);
        }
    }
    return score;
}

/* Commas and blanks also occur within cells, so they count only where nothing else splits the rows
 * nearly as well. Decimal commas can make one of them find half as many numbers again. */
static char find_separator(const char *text)
{
    Score comma = try_separator(text, ',');
    Score blank = try_separator(text, ' ');

    for (const char *separator = "\t;|"; *separator != '\0'; separator++) {
        if (try_separator(text, *separator).numbers * 3 > MAX(comma.numbers, blank.numbers))
            return *separator;
    }
    if (blank.numbers * 3 <= comma.numbers || comma.numbers * 3 <= blank.numbers)
        return blank.numbers > comma.numbers ? ' ' : ',';
    return blank.texts <= comma.texts ? ' ' : ',';
}

/* Padding becomes blanks, so that it hides nothing, and full-width forms become ASCII. */
static void simplify(char *text, gsize length)
{
    char *out = text;

    for (const char *at = text; at < text + length;) {
        gunichar character = g_utf8_get_char(at);

        at = g_utf8_next_char(at);
        if (character == '\0' || character == DOS_END_OF_FILE)
            character = ' ';
        else if (character >= FULL_WIDTH_FIRST && character <= FULL_WIDTH_LAST)
            character = character - FULL_WIDTH_FIRST + '!';
        out += g_unichar_to_utf8(character, out);
    }
    *out = '\0';
}

static char *decode(GBytes *bytes, GError **error)
{
    gsize size = 0;
    gsize length = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    if (size > NT_LIMIT_SHEET_SIZE) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("The points take more than the limit of %u MiB. Leave some out."),
                    (guint)(NT_LIMIT_SHEET_SIZE / NT_MIB));
        return NULL;
    }
    if (size == 0)
        return g_strdup("");

    const char *kind = nt_text_name_other_kind(data, size);

    if (kind != NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_WRONG_KIND,
                    _("This is %s. Save the points as CSV, or copy their cells and paste them."),
                    kind);
        return NULL;
    }

    char *text = nt_text_decode(data, size, NULL, &length, error);

    if (text != NULL)
        simplify(text, length);
    return text;
}

NtCells *nt_cells_new(GBytes *bytes, GError **error)
{
    g_autofree char *text = decode(bytes, error);
    GError *problem = NULL;

    if (text == NULL)
        return NULL;

    g_autoptr(NtCells) self = split(text, find_separator(text), NT_LIMIT_SHEET_CELLS, &problem);

    if (problem != NULL) {
        g_propagate_error(error, problem);
        return NULL;
    }
    if (self->cells->len > NT_LIMIT_SHEET_CELLS) {
        g_set_error(error, NT_ERROR, NT_ERROR_TOO_LARGE,
                    _("There are more cells than the limit of %d. Leave some out."),
                    NT_LIMIT_SHEET_CELLS);
        return NULL;
    }
    read_cells(self);
    return g_steal_pointer(&self);
}

void nt_cells_free(NtCells *self)
{
    g_array_unref(self->cells);
    g_array_unref(self->row_starts);
    g_string_chunk_free(self->texts);
    g_free(self);
}

guint nt_cells_count_rows(const NtCells *self)
{
    return self->row_starts->len;
}

guint nt_cells_get_width(const NtCells *self, guint row)
{
    const guint *starts = &g_array_index(self->row_starts, guint, 0);

    return (row + 1 < self->row_starts->len ? starts[row + 1] : self->cells->len) - starts[row];
}

const NtCell *nt_cells_get(const NtCells *self, guint row, guint column)
{
    static const NtCell empty = {.text = "", .kind = NT_CELL_EMPTY};

    if (column >= nt_cells_get_width(self, row))
        return &empty;
    return &g_array_index(self->cells, NtCell,
                          g_array_index(self->row_starts, guint, row) + column);
}

guint nt_cells_count_kind(const NtCells *self, guint row, NtCellKind kind)
{
    guint count = 0;

    for (guint column = 0; column < nt_cells_get_width(self, row); column++)
        count += nt_cells_get(self, row, column)->kind == kind;
    return count;
}
