/* The tables that IXXAT's MiniMon and canAnalyser write, whose heading names the columns:
 *
 *   "Time";"Identifier (hex)";"Format";"Flags";"Data (hex)"
 *   "00:02:20.66";"181";"Std";"";"D1 09 "
 */
#include "core/log/parser.h"

#define MINIMON_COLUMNS "TIFSD"

enum {
    COLUMN_TIME = 'T',
    COLUMN_BUS = 'B',
    COLUMN_ID = 'I',
    COLUMN_FORMAT = 'F',
    COLUMN_STATE = 'S',
    COLUMN_LENGTH = 'L',
    COLUMN_DATA = 'D',
    COLUMN_OTHER = '-',
};

typedef struct {
    NtSpan time;
    NtSpan id;
    NtSpan format;
    NtSpan state;
    NtSpan length;
    NtSpan data;
} Fields;

/* Returns FALSE for a quote that is not closed. */
static gboolean take_cell(NtSpan *line, char separator, NtSpan *cell)
{
    gboolean quoted = nt_span_take_char(line, '"');
    const char *end = memchr(line->at, quoted ? '"' : separator, nt_span_length(*line));

    *cell = nt_span_trim((NtSpan){line->at, end != NULL ? end : line->end});
    line->at = end != NULL ? end + 1 : line->end;
    if (quoted)
        nt_span_take_char(line, separator);
    return !quoted || end != NULL;
}

static char find_separator(NtSpan line)
{
    for (const char *separator = ";\t,"; *separator != '\0'; separator++) {
        if (memchr(line.at, *separator, nt_span_length(line)) != NULL)
            return *separator;
    }
    return ';';
}

static char name_column(NtParser *self, NtSpan cell)
{
    static const struct {
        const char *name;
        char column;
    } names[] = {
        {"Time", COLUMN_TIME},     {"Bus", COLUMN_BUS},     {"Identifier", COLUMN_ID},
        {"ID", COLUMN_ID},         {"Flags", COLUMN_STATE}, {"State", COLUMN_STATE},
        {"Format", COLUMN_FORMAT}, {"DLC", COLUMN_LENGTH},  {"Data", COLUMN_DATA},
    };
    NtSpan word = nt_span_take_word(&cell);
    char column = COLUMN_OTHER;

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        if (nt_span_is(word, names[i].name) && strchr(self->columns, names[i].column) == NULL)
            column = names[i].column;
    }
    if (column == COLUMN_TIME)
        self->deltas = nt_span_contains(cell, "(rel");
    else if (column == COLUMN_ID)
        self->decimal_ids = nt_span_contains(cell, "(dec");
    else if (column == COLUMN_DATA)
        self->decimal_data = nt_span_contains(cell, "(dec");
    return column;
}

/* Other programs' tables have such columns too, but do not name the base in this way. */
static gboolean read_heading(NtParser *self, NtSpan line)
{
    NtParser heading = {.separator = find_separator(line), .time_us = self->time_us};
    NtSpan cell;

    if (!nt_span_contains(line, "(hex)") && !nt_span_contains(line, "(dec)"))
        return FALSE;
    for (guint i = 0; i < NT_MAX_COLUMNS && !nt_span_is_empty(line); i++) {
        take_cell(&line, heading.separator, &cell);
        heading.columns[i] = name_column(&heading, cell);
    }
    if (strchr(heading.columns, COLUMN_TIME) == NULL || !strchr(heading.columns, COLUMN_ID) ||
        strchr(heading.columns, COLUMN_DATA) == NULL)
        return FALSE;
    *self = heading;
    return TRUE;
}

static NtParsed parse_header(NtParser *self, NtSpan line)
{
    static const char *const keys[] = {
        "Date:", "Start time:", "Stop time:", "Overruns:", "Baudrate:"};

    if (nt_span_contains(line, "Trace IXXAT") || read_heading(self, line))
        return NT_PARSED_HEADER;
    nt_span_take_char(&line, '"');
    for (gsize i = 0; i < G_N_ELEMENTS(keys); i++) {
        if (nt_span_starts_with(line, keys[i]))
            return NT_PARSED_OTHER;
    }
    return NT_PARSED_BAD;
}

static gboolean take_fields(NtParser *self, NtSpan line, Fields *fields)
{
    gboolean has_heading = self->columns[0] != '\0';
    char separator = (char)(has_heading ? self->separator : find_separator(line));
    gboolean is_quoted = *line.at == '"';
    NtSpan cell;

    self->open_ended = !is_quoted;
    for (const char *at = has_heading ? self->columns : MINIMON_COLUMNS; *at != '\0'; at++) {
        /* A spreadsheet leaves an empty last cell as nothing after its separator, and tabs have
         * been trimmed from the line's end. */
        gboolean ends_in_separator = separator == '\t' ? !nt_span_is_empty(fields->format) ||
                                                             !nt_span_is_empty(fields->length)
                                                       : line.end[-1] == separator;
        gboolean is_missing = nt_span_is_empty(line) && (is_quoted || !ends_in_separator);

        if (!take_cell(&line, separator, &cell) || (is_missing && *at == COLUMN_DATA))
            return FALSE;
        if (*at == COLUMN_TIME)
            fields->time = cell;
        else if (*at == COLUMN_BUS)
            self->channel = cell;
        else if (*at == COLUMN_ID)
            fields->id = cell;
        else if (*at == COLUMN_FORMAT)
            fields->format = cell;
        else if (*at == COLUMN_STATE)
            fields->state = cell;
        else if (*at == COLUMN_LENGTH)
            fields->length = cell;
        else if (*at == COLUMN_DATA)
            fields->data = cell;
    }
    return TRUE;
}

static gboolean has_word(NtSpan cell, const char *word)
{
    while (!nt_span_is_empty(cell)) {
        if (nt_span_is(nt_span_take_word(&cell), word))
            return TRUE;
    }
    return FALSE;
}

static NtParsed parse_data(NtParser *self, const Fields *fields, NtLogRecord *record)
{
    NtSpan data = fields->data;
    guint32 length = 0;
    guint32 stated;
    gboolean is_stated = nt_span_to_number(fields->length, 10, NT_LOG_MAX_FD_LENGTH, &stated);

    if (has_word(fields->state, "Rtr") || nt_span_starts_with(data, "Remote")) {
        if (nt_span_skip_past(&data, "="))
            nt_span_to_number(nt_span_trim(data), 10, NT_MAX_DLC, &stated);
        return nt_record_set_remote(record, stated);
    }

    for (; !nt_span_is_empty(nt_span_take_word(&data)); length++) {
        if (length == NT_LOG_MAX_FD_LENGTH)
            return nt_parser_refuse(self, NT_BAD_TOO_LONG);
    }
    if (is_stated && length < MIN(stated, NT_FRAME_MAX_LENGTH))
        return nt_parser_refuse(self, NT_BAD_TOO_SHORT);
    if (length > NT_FRAME_MAX_LENGTH || has_word(fields->state, "FD"))
        record->frame.flags |= NT_FRAME_FD;
    data = fields->data;
    return nt_parser_take_data(self, &data, length, record);
}

static NtParsed parse_frame(NtParser *self, NtSpan line, NtLogRecord *record)
{
    Fields fields = {0};
    gboolean is_whole = take_fields(self, line, &fields);
    gint64 time_us;
    guint32 id;

    if (!nt_span_take_clock(&fields.time, &time_us) || !nt_span_is_empty(fields.time))
        return nt_parser_refuse(self, is_whole ? NT_BAD_TIME : NT_BAD_NO_FRAME);
    if (!is_whole)
        return nt_parser_refuse(self, NT_BAD_TOO_SHORT);
    record->frame.time_us = nt_parser_place_time(self, time_us);

    gboolean has_id = nt_span_to_number(fields.id, self->decimal_ids ? 10 : 16, CAN_EFF_MASK, &id);
    gboolean is_extended = has_word(fields.format, "Ext") || has_word(fields.state, "E");
    if (self->columns[0] == '\0' && !is_extended && !has_word(fields.format, "Std"))
        return nt_parser_refuse(self, NT_BAD_NO_FRAME);
    if (nt_span_starts_with(fields.format, "Err") || nt_span_starts_with(fields.id, "Err") ||
        (!has_id && nt_span_contains(fields.data, "error")))
        return nt_record_set_error(record);
    if (nt_span_is_empty(fields.id) || nt_span_starts_with(fields.id, "Status"))
        return NT_PARSED_OTHER;
    if (!has_id)
        return nt_parser_refuse(self, NT_BAD_IDENTIFIER);

    nt_record_set_id(record, id, is_extended);
    return parse_data(self, &fields, record);
}

NtParsed nt_parse_ixxat(NtParser *self, NtSpan line, NtLogRecord *record)
{
    NtParsed parsed = parse_frame(self, line, record);

    return parsed == NT_PARSED_BAD ? parse_header(self, line) : parsed;
}
