/* PEAK's traces. Those of version 1 have fixed columns, which a line shows by itself:
 *
 *   1)  17535                0181    2  D1 09
 *   1)  17535.400  1  Rx     0181  - 2  D1 09
 *
 * From version 2 on, the header lists them:
 *
 *   ;$COLUMNS=N,O,T,B,I,d,R,L,D
 *   1   17535.400  DT  1     0181  Rx  -  2  D1 09
 */
#include "core/log/parser.h"

#define STANDARD_ID_DIGITS 4
/* In version 1, this identifier marks a change of the controller's status. */
#define STATUS_ID "FFFFFFFF"

#define COLUMNS_2_0 "NOTIdlD"
#define COLUMNS_2_1 "NOTBIdRLD"

enum {
    COLUMN_TIME = 'O',
    COLUMN_TYPE = 'T',
    COLUMN_BUS = 'B',
    COLUMN_ID = 'I',
    COLUMN_LENGTH = 'l',
    COLUMN_LENGTH_CODE = 'L',
    COLUMN_DATA = 'D',
};

/* Letter case tells "d" from "D" and "l" from "L". Where it was lost, the data are what comes last,
 * and the length is as the version that has a bus or a reserved column writes it. */
static void restore_case(char *columns)
{
    if (strchr(columns, COLUMN_TIME) != NULL &&
        strchr(columns, COLUMN_DATA) == strrchr(columns, COLUMN_DATA))
        return;

    gboolean has_length_code = strpbrk(columns, "BRbr") != NULL;
    for (char *at = columns; *at != '\0'; at++) {
        *at = g_ascii_toupper(*at);
        if ((*at == COLUMN_DATA && at[1] != '\0') ||
            (*at == COLUMN_LENGTH_CODE && !has_length_code))
            *at = g_ascii_tolower(*at);
    }
}

static NtParsed parse_comment(NtParser *self, NtSpan line)
{
    if (nt_span_skip_past(&line, "$COLUMNS=")) {
        gsize n_columns = 0;

        for (; line.at < line.end && n_columns < NT_MAX_COLUMNS; line.at++) {
            if (g_ascii_isalpha(*line.at))
                self->columns[n_columns++] = *line.at;
        }
        self->columns[n_columns] = '\0';
        restore_case(self->columns);
        return NT_PARSED_HEADER;
    }
    if (nt_span_contains(line, "$FILEVERSION=")) {
        self->columns[0] = '\0';
        return NT_PARSED_HEADER;
    }
    return nt_span_contains(line, "+-current number in") ? NT_PARSED_HEADER : NT_PARSED_OTHER;
}

static gboolean read_id(NtSpan word, NtLogRecord *record)
{
    guint32 id;

    return nt_span_to_number(word, 16, CAN_EFF_MASK, &id) &&
           nt_record_set_id(record, id, nt_span_length(word) > STANDARD_ID_DIGITS);
}

static NtParsed take_data(NtParser *self, NtSpan line, guint length, NtLogRecord *record)
{
    NtParsed parsed = nt_parser_take_data(self, &line, length, record);
    guint32 byte;

    if (parsed == NT_PARSED_FRAME &&
        nt_span_to_number(nt_span_peek_word(line), 16, G_MAXUINT8, &byte))
        return nt_parser_refuse(self, NT_BAD_TOO_LONG);
    return parsed;
}

static gboolean is_type_of_version_1(NtSpan word)
{
    static const char *const types[] = {"Rx", "Tx", "Warng", "Error", NULL};
    return nt_span_is_one_of(word, types);
}

static NtParsed parse_version_1(NtParser *self, NtSpan line, NtLogRecord *record)
{
    guint32 dlc;

    if (!nt_span_to_time(nt_span_take_word(&line), G_TIME_SPAN_MILLISECOND, &record->frame.time_us))
        return nt_parser_refuse(self, NT_BAD_TIME);

    NtSpan word = nt_span_take_word(&line);
    if (is_type_of_version_1(nt_span_peek_word(line))) {
        self->channel = word;
        word = nt_span_take_word(&line);
    }
    if (nt_span_is(word, "Error"))
        return nt_record_set_error(record);
    if (nt_span_is(word, "Warng"))
        return NT_PARSED_OTHER;
    if (is_type_of_version_1(word))
        word = nt_span_take_word(&line);
    if (nt_span_is(word, STATUS_ID))
        return NT_PARSED_OTHER;
    if (!read_id(word, record))
        return nt_parser_refuse(self, NT_BAD_IDENTIFIER);

    if (nt_span_is(nt_span_peek_word(line), "-"))
        nt_span_take_word(&line);
    if (!nt_span_to_number(nt_span_take_word(&line), 10, NT_MAX_DLC, &dlc))
        return nt_parser_refuse(self, NT_BAD_LENGTH);

    word = nt_span_peek_word(line);
    if (nt_span_is(word, "RTR"))
        return nt_record_set_remote(record, dlc);
    if (nt_span_is(word, "ERROR"))
        return nt_record_set_error(record);
    return take_data(self, line, nt_record_get_dlc_length(record, dlc), record);
}

typedef enum {
    TYPE_DATA,
    TYPE_REMOTE,
    TYPE_ERROR,
    TYPE_EVENT,
    TYPE_XL,
    TYPE_UNKNOWN,
} Type;

static Type read_type(NtSpan word, NtLogRecord *record)
{
    static const struct {
        char name[sizeof "DT"];
        Type type;
        NtFrameFlags flags;
        guint8 fd_flags;
    } types[] = {
        {"DT", TYPE_DATA, 0, 0},
        {"FD", TYPE_DATA, NT_FRAME_FD, 0},
        {"FB", TYPE_DATA, NT_FRAME_FD, CANFD_BRS},
        {"FE", TYPE_DATA, NT_FRAME_FD, CANFD_ESI},
        {"BI", TYPE_DATA, NT_FRAME_FD, CANFD_BRS | CANFD_ESI},
        {"RR", TYPE_REMOTE, 0, 0},
        {"ER", TYPE_ERROR, 0, 0},
        {"ST", TYPE_EVENT, 0, 0},
        {"EC", TYPE_EVENT, 0, 0},
        {"EV", TYPE_EVENT, 0, 0},
        {"XL", TYPE_XL, 0, 0},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(types); i++) {
        if (nt_span_is(word, types[i].name)) {
            record->frame.flags |= types[i].flags;
            record->fd_flags = types[i].fd_flags;
            return types[i].type;
        }
    }
    return TYPE_UNKNOWN;
}

/* For lines that have lost their header: only 2.0 has the direction in the fifth place. */
static const char *guess_columns(NtSpan line)
{
    NtSpan word = line;

    for (guint i = 0; i < strlen("NOTId"); i++)
        word = nt_span_take_word(&line);
    return nt_span_is(word, "Rx") || nt_span_is(word, "Tx") ? COLUMNS_2_0 : COLUMNS_2_1;
}

typedef struct {
    NtSpan time;
    NtSpan type;
    NtSpan id;
    NtSpan length;
    gboolean is_code;
} Fields;

/* Leaves the data in `line`. */
static Fields take_fields(NtParser *self, NtSpan *line)
{
    const char *column = self->columns[0] != '\0' ? self->columns : guess_columns(*line);
    Fields fields = {0};

    for (; *column != '\0' && *column != COLUMN_DATA; column++) {
        NtSpan word = nt_span_take_word(line);

        if (*column == COLUMN_TIME) {
            fields.time = word;
        } else if (*column == COLUMN_TYPE) {
            fields.type = word;
        } else if (*column == COLUMN_BUS) {
            self->channel = word;
        } else if (*column == COLUMN_ID) {
            fields.id = word;
        } else if (*column == COLUMN_LENGTH || *column == COLUMN_LENGTH_CODE) {
            fields.length = word;
            fields.is_code = *column == COLUMN_LENGTH_CODE;
        }
    }
    return fields;
}

static NtParsed parse_version_2(NtParser *self, NtSpan line, NtLogRecord *record)
{
    Fields fields = take_fields(self, &line);
    Type type = read_type(fields.type, record);
    guint32 length;

    if (type == TYPE_UNKNOWN || type == TYPE_XL)
        return nt_parser_refuse(self, type == TYPE_XL ? NT_BAD_XL : NT_BAD_NO_FRAME);
    if (!nt_span_to_time(fields.time, G_TIME_SPAN_MILLISECOND, &record->frame.time_us))
        return nt_parser_refuse(self, NT_BAD_TIME);
    if (type == TYPE_EVENT)
        return NT_PARSED_OTHER;
    if (type == TYPE_ERROR)
        return nt_record_set_error(record);

    if (!read_id(fields.id, record))
        return nt_parser_refuse(self, NT_BAD_IDENTIFIER);
    if (!nt_span_to_number(fields.length, 10, fields.is_code ? NT_MAX_DLC : NT_LOG_MAX_FD_LENGTH,
                           &length))
        return nt_parser_refuse(self, NT_BAD_LENGTH);
    if (type == TYPE_REMOTE)
        return nt_record_set_remote(record, length);
    return take_data(self, line, fields.is_code ? nt_record_get_dlc_length(record, length) : length,
                     record);
}

NtParsed nt_parse_peak(NtParser *self, NtSpan line, NtLogRecord *record)
{
    NtSpan rest = line;
    guint64 number;

    self->channel = (NtSpan){0};
    if (*line.at == ';')
        return parse_comment(self, line);
    if (nt_span_take_digits(&rest, 10, &number) > 0 && nt_span_take_char(&rest, ')'))
        return parse_version_1(self, rest, record);
    return parse_version_2(self, line, record);
}
