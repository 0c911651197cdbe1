#include "core/curve/series.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/dictionary/quantity.h"

#include <glib/gi18n-lib.h>
#include <math.h>

#define QUOTE_SIZE 48
#define THOUSAND 1000

/* Units */

/* Without brackets, only these count as units. "A" and "h" more often name a channel. */
static gboolean is_common_unit(const char *text)
{
    static const char *const units[] = {"V",   "mV",   "µV", "uV",  "mA",  "µA",  "uA", "s",
                                        "ms",  "min",  "Hz", "kHz", "rpm", "%",   "°C", "Ω",
                                        "bar", "mbar", "Pa", "kPa", "MPa", "sec", NULL};

    return g_strv_contains(units, text);
}

gboolean nt_heading_is_unit(const char *text)
{
    return is_common_unit(text) || (text[0] == '(' && g_str_has_suffix(text, ")")) ||
           (text[0] == '[' && g_str_has_suffix(text, "]"));
}

/* Headings get written in one letter case, and no input measures megavolts. */
static void restore_case(char *unit)
{
    static const char *const units[] = {"mV", "mA", "ms", "Hz", "kHz", "rpm", "mbar", "kPa"};

    for (gsize i = 0; i < G_N_ELEMENTS(units); i++) {
        if (g_ascii_strcasecmp(unit, units[i]) == 0)
            g_strlcpy(unit, units[i], NT_SERIES_UNIT_SIZE);
    }
}

/* From "Voltage (mV)", "U [mV]", "U/mV", "Voltage in mV" or "voltage_mV". */
static void find_unit(const char *heading, char unit[NT_SERIES_UNIT_SIZE])
{
    const char *end = heading + strlen(heading);
    const char *start = end;
    gboolean bracketed = end > heading && (end[-1] == ')' || end[-1] == ']');

    end -= bracketed;
    while (start > heading && strchr(bracketed ? "([" : " _/,", start[-1]) == NULL)
        start--;
    /* The "s" of "Flow l/s" is no time. */
    if (!bracketed && start > heading && start[-1] == '/' && strchr("sm", *start) != NULL &&
        g_ascii_tolower(*heading) != 't')
        return;
    if (bracketed && start == heading)
        return;

    char word[NT_SERIES_UNIT_SIZE];
    nt_text_sanitize_into(word, sizeof word, start, end - start);
    restore_case(g_strstrip(word));
    if (bracketed || is_common_unit(word))
        g_strlcpy(unit, word, NT_SERIES_UNIT_SIZE);
}

gboolean nt_unit_convert(const char *from, const char *to, double *ratio)
{
    g_autofree char *one = g_strconcat("1 ", from, NULL);
    NtQuantity quantity = {.factor = 1, .decimals = -1, .unit = to};

    return nt_quantity_parse(&quantity, one, ratio, NULL);
}

/* Decimal marks */

void nt_mark_tally_add(NtMarkTally *self, const NtCell *cell)
{
    if (cell->kind == NT_CELL_NUMBER && !cell->is_doubtful) {
        self->point |= cell->mark == '.';
        self->comma |= cell->mark == ',';
    }
}

char nt_mark_tally_get(const NtMarkTally *self, char otherwise)
{
    if (self->point && self->comma)
        return '\0';
    if (self->point)
        return '.';
    if (self->comma)
        return ',';
    return otherwise;
}

/* Reading */

typedef struct {
    NtSeries *series;
    char mark;
    gboolean unit_in_cells; /* the heading gave none */
} Reader;

static const char *unit_of(const NtCell *cell)
{
    return cell->kind == NT_CELL_NUMBER ? cell->text + cell->unit_offset : "";
}

static double refuse(const Reader *reader, const NtCell *cell)
{
    NtSeries *series = reader->series;
    char quote[QUOTE_SIZE];

    nt_text_sanitize_into(quote, sizeof quote, cell->text, -1);
    series->is_ambiguous = cell->is_doubtful && reader->mark == '\0';
    if (cell->kind == NT_CELL_TEXT)
        g_set_error(&series->problem, NT_ERROR, NT_ERROR_SYNTAX,
                    _("Line %u: “%s” is not a number. Correct it, or leave that line out."),
                    cell->line, quote);
    else if (series->is_ambiguous)
        g_set_error(&series->problem, NT_ERROR, NT_ERROR_SYNTAX,
                    _("Line %u: “%s” may be a fraction or thousands. Choose the decimal mark."),
                    cell->line, quote);
    else if (*series->unit != '\0')
        g_set_error(&series->problem, NT_ERROR, NT_ERROR_SYNTAX,
                    _("Line %u: “%s” is not in %s, as the rest of “%s” is. Correct its unit."),
                    cell->line, quote, series->unit, series->name);
    else
        g_set_error(&series->problem, NT_ERROR, NT_ERROR_SYNTAX,
                    _("Line %u: “%s” is not a plain number, as the rest of “%s” is. Correct it."),
                    cell->line, quote, series->name);
    return NAN;
}

static double read_value(const Reader *reader, const NtCell *cell)
{
    const char *unit = unit_of(cell);
    double value = cell->value;
    double ratio = 1;

    if (cell->kind == NT_CELL_EMPTY)
        return NAN;
    if (cell->kind == NT_CELL_TEXT || (cell->is_doubtful && reader->mark == '\0'))
        return refuse(reader, cell);
    if (cell->is_doubtful && cell->mark != reader->mark)
        value = round(value * THOUSAND);

    if (*unit == '\0')
        return reader->unit_in_cells && value != 0 ? refuse(reader, cell) : value;
    if (!g_str_equal(unit, reader->series->unit) &&
        !nt_unit_convert(unit, reader->series->unit, &ratio))
        return refuse(reader, cell);
    return value * ratio;
}

/* A letter after one number among many is a slip of the finger, and not the unit of them all. */
static const char *find_unit_in_cells(const NtCell *const *cells, guint length)
{
    const char *first = "";
    int balance = 0;

    for (guint i = 0; i < length; i++) {
        if (*first == '\0')
            first = unit_of(cells[i]);
        if (cells[i]->kind == NT_CELL_NUMBER && cells[i]->value != 0)
            balance += *unit_of(cells[i]) != '\0' ? 1 : -1;
    }
    return balance > 0 ? first : "";
}

NtSeries *nt_series_new(const NtCell *const *cells, guint length, const NtSeriesContext *context)
{
    NtSeries *self = g_new0(NtSeries, 1);
    Reader reader = {self, context->stated_mark, FALSE};
    NtMarkTally marks = {0};

    nt_text_sanitize_into(self->name, sizeof self->name, context->name, -1);
    find_unit(*context->unit != '\0' ? context->unit : context->name, self->unit);
    if (*self->unit == '\0')
        nt_text_sanitize_into(self->unit, sizeof self->unit, context->unit, -1);
    if (*self->unit == '\0') {
        nt_text_sanitize_into(self->unit, sizeof self->unit, find_unit_in_cells(cells, length), -1);
        reader.unit_in_cells = *self->unit != '\0';
    }

    for (guint i = 0; i < length; i++)
        nt_mark_tally_add(&marks, cells[i]);
    if (reader.mark == '\0')
        reader.mark = nt_mark_tally_get(&marks, context->implied_mark);

    self->length = length;
    self->values = g_new(double, length);
    for (guint i = 0; i < length; i++)
        self->values[i] = self->problem == NULL ? read_value(&reader, cells[i]) : NAN;
    return self;
}

void nt_series_free(NtSeries *self)
{
    g_clear_error(&self->problem);
    g_free(self->values);
    g_free(self);
}

gboolean nt_series_is_numbering(const NtSeries *self)
{
    for (guint i = 0; i < self->length; i++) {
        if (self->values[i] != self->values[0] + i)
            return FALSE;
    }
    return *self->unit == '\0' && (self->values[0] == 0 || self->values[0] == 1);
}
