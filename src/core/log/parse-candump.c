/* What candump writes:
 *
 *   (1700000000.000123) can0 1FF#D109 R
 *   (2023-11-14 22:13:20.000123)  can0  RX - -  1FF   [2]  D1 09   '..'
 *   <0x1ff> [2] d1 09
 */
#include "core/log/parser.h"

#define STANDARD_ID_DIGITS 3
#define EXTENDED_ID_DIGITS 8
#define XL_ID_DIGITS 5
#define BITS_IN_BYTE 8
/* Between the bytes with -S, which shows them in reverse. */
#define SWAP_MARK '`'
#define LAST_YEAR 4000

/* Local time, as candump -t A prints it. */
static gboolean find_minute(NtParser *self, NtSpan text)
{
    guint64 parts[5];

    for (gsize i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (nt_span_take_digits(&text, 10, &parts[i]) == 0 || parts[i] > LAST_YEAR)
            return FALSE;
        text.at += !nt_span_is_empty(text);
    }

    g_autoptr(GDateTime) minute = g_date_time_new_local((int)parts[0], (int)parts[1], (int)parts[2],
                                                        (int)parts[3], (int)parts[4], 0);
    if (minute == NULL || g_date_time_to_unix(minute) < 0)
        return FALSE;
    self->minute_us = g_date_time_to_unix(minute) * G_USEC_PER_SEC;
    return TRUE;
}

static gboolean take_date(NtParser *self, NtSpan *line, gint64 *time_us)
{
    gsize length = sizeof self->minute - 1;

    if (nt_span_length(*line) < length)
        return FALSE;
    if (memcmp(line->at, self->minute, length) != 0) {
        if (!find_minute(self, (NtSpan){line->at, line->at + length}))
            return FALSE;
        memcpy(self->minute, line->at, length);
    }

    line->at += length;
    if (!nt_span_take_char(line, ':') || !nt_span_take_time(line, G_USEC_PER_SEC, time_us))
        return FALSE;
    *time_us += self->minute_us;
    return nt_span_take_char(line, ')');
}

static inline gboolean take_time(NtParser *self, NtSpan *line, gint64 *time_us)
{
    nt_span_skip_blanks(line);

    NtSpan rest = *line;
    if (G_LIKELY(nt_span_take_time(&rest, G_USEC_PER_SEC, time_us) &&
                 nt_span_take_char(&rest, ')'))) {
        *line = rest;
        return TRUE;
    }
    return take_date(self, line, time_us);
}

static inline gboolean set_id(NtLogRecord *record, guint64 id, guint n_digits)
{
    if (G_LIKELY(n_digits <= STANDARD_ID_DIGITS && id <= CAN_SFF_MASK)) {
        record->frame.id = id;
        return n_digits > 0;
    }
    if (n_digits > EXTENDED_ID_DIGITS)
        return FALSE;
    if ((id & ~CAN_ERR_MASK) != CAN_ERR_FLAG)
        return nt_record_set_id(record, id, TRUE);
    record->frame.id = id & CAN_ERR_MASK;
    record->frame.flags = NT_FRAME_ERROR;
    return TRUE;
}

/* Stops at what is no pair of digits, or when there is no more room. */
static inline guint take_pairs(NtSpan *line, guint8 *data, guint capacity)
{
    const char *at = line->at;
    guint length = 0;

    while (length < capacity && line->end - at >= 2) {
        guint high = nt_digit_value(at[0]);
        guint low = nt_digit_value(at[1]);

        if (G_LIKELY((high | low) != NT_NOT_A_DIGIT)) {
            data[length++] = high << 4 | low;
            at += 2;
        } else if (*at == '.') {
            at++;
        } else {
            break;
        }
    }
    line->at = at;
    return length;
}

/* After the data may come a length code above 8, and R or T for the direction. */
static NtParsed check_log_end(NtParser *self, NtSpan rest)
{
    if (nt_span_length(rest) >= 2 && nt_span_take_char(&rest, '_'))
        rest.at++;
    if (nt_span_is_empty(rest))
        return NT_PARSED_FRAME;

    self->open_ended = FALSE;
    if (nt_is_blank(*rest.at)) {
        nt_span_skip_blanks(&rest);
        if (nt_span_is(rest, "R") || nt_span_is(rest, "T"))
            return NT_PARSED_FRAME;
    }
    return nt_parser_refuse(self,
                            take_pairs(&rest, &(guint8){0}, 1) > 0 ? NT_BAD_TOO_LONG : NT_BAD_DATA);
}

static NtParsed parse_log_fd(NtParser *self, NtSpan line, NtLogRecord *record)
{
    if (nt_span_is_empty(line) || nt_digit_value(*line.at) == NT_NOT_A_DIGIT)
        return nt_parser_refuse(self, nt_span_take_char(&line, '#') ? NT_BAD_XL : NT_BAD_DATA);

    record->frame.flags |= NT_FRAME_FD;
    record->fd_flags = nt_digit_value(*line.at++);
    nt_parser_end_data(self, record, take_pairs(&line, record->fd_data, NT_LOG_MAX_FD_LENGTH));
    return check_log_end(self, line);
}

/* `line` is what follows the first "#". */
static inline NtParsed parse_log_data(NtParser *self, NtSpan line, NtLogRecord *record)
{
    guint64 dlc;

    self->open_ended = TRUE;
    record->frame.length = take_pairs(&line, record->frame.data, NT_FRAME_MAX_LENGTH);
    if (G_LIKELY(nt_span_is_empty(line)))
        return NT_PARSED_FRAME;
    if (record->frame.length > 0)
        return check_log_end(self, line);
    if (nt_span_take_char(&line, '#'))
        return parse_log_fd(self, line, record);

    if (nt_span_take_char(&line, 'R') || nt_span_take_char(&line, 'r')) {
        if (nt_span_take_digits(&line, 16, &dlc) > 1)
            return nt_parser_refuse(self, NT_BAD_LENGTH);
        nt_record_set_remote(record, dlc);
        self->open_ended = FALSE;
    }
    return check_log_end(self, line);
}

/* In hexadecimal or, with -i, in binary. */
static gboolean take_screen_byte(NtSpan *line, guint8 *byte)
{
    NtSpan bits = *line;
    guint64 number;
    gboolean is_binary = nt_span_take_digits(&bits, 2, &number) == BITS_IN_BYTE;

    if (is_binary)
        *line = bits;
    else if (nt_span_take_digits(line, 16, &number) != 2)
        return FALSE;
    *byte = number;
    return TRUE;
}

static NtParsed parse_screen_data(NtParser *self, NtSpan line, guint length, NtLogRecord *record)
{
    NtSpan first = nt_span_peek_word(line);
    gboolean swapped = length > 1 && memchr(first.at, SWAP_MARK, nt_span_length(first)) != NULL;

    for (guint i = 0; i < length; i++) {
        if (!nt_span_take_char(&line, SWAP_MARK))
            nt_span_skip_blanks(&line);
        if (nt_span_length(line) < 2)
            return nt_parser_refuse(self, NT_BAD_TOO_SHORT);
        if (!take_screen_byte(&line, &record->fd_data[swapped ? length - 1 - i : i]))
            return nt_parser_refuse(self, NT_BAD_DATA);
    }

    /* The bytes as text may follow, or ERRORFRAME, or a remark. */
    NtSpan next = nt_span_take_word(&line);
    if (take_screen_byte(&next, &(guint8){0}) && nt_span_is_empty(next))
        return nt_parser_refuse(self, NT_BAD_TOO_LONG);
    return nt_parser_end_data(self, record, length);
}

/* "[8]", "[08]" for CAN FD, or with -8 a length code such as "{C}". */
static gboolean read_screen_length(NtSpan word, NtLogRecord *record, guint *length)
{
    gboolean is_code = nt_span_take_char(&word, '{');
    guint64 number;

    if (!is_code && !nt_span_take_char(&word, '['))
        return FALSE;

    guint n_digits = nt_span_take_digits(&word, is_code ? 16 : 10, &number);
    if (n_digits == 2 && !is_code)
        record->frame.flags |= NT_FRAME_FD;
    *length = is_code ? MIN(number, NT_FRAME_MAX_LENGTH) : number;
    return n_digits >= 1 && n_digits <= 2 && *length <= NT_LOG_MAX_FD_LENGTH &&
           nt_span_is(word, is_code ? "}" : "]");
}

/* With -x, the direction and the two flags of CAN FD come before the identifier. */
static void take_extras(NtSpan *line, NtLogRecord *record)
{
    NtSpan word = nt_span_peek_word(*line);

    if (!nt_span_is(word, "RX") && !nt_span_is(word, "TX"))
        return;
    nt_span_take_word(line);
    record->fd_flags = nt_span_is(nt_span_take_word(line), "B") ? CANFD_BRS : 0;
    record->fd_flags |= nt_span_is(nt_span_take_word(line), "E") ? CANFD_ESI : 0;
}

static NtParsed parse_screen(NtParser *self, NtSpan line, NtLogRecord *record)
{
    guint64 id;
    guint length;

    take_extras(&line, record);
    NtSpan id_word = nt_span_take_word(&line);
    NtSpan length_word = nt_span_take_word(&line);
    if (!nt_span_starts_with(length_word, "[") && !nt_span_starts_with(length_word, "{"))
        return nt_parser_refuse(self, NT_BAD_NO_FRAME);

    if (nt_span_starts_with(id_word, "<0x") && id_word.end[-1] == '>')
        id_word = (NtSpan){id_word.at + strlen("<0x"), id_word.end - 1};
    guint n_digits = nt_span_take_digits(&id_word, 16, &id);
    if (!nt_span_is_empty(id_word) || !set_id(record, id, n_digits))
        return nt_parser_refuse(self, NT_BAD_IDENTIFIER);
    if (!read_screen_length(length_word, record, &length))
        return nt_parser_refuse(self, NT_BAD_LENGTH);

    self->maybe_delta = !self->untimed;
    record->frame.time_us = nt_parser_place_time(self, record->frame.time_us);
    if (nt_span_is(nt_span_peek_word(line), "remote"))
        return nt_record_set_remote(record, length);
    return parse_screen_data(self, line, length, record);
}

/* The command, candump's own remarks, and what -e says of an error frame. */
static gboolean is_remark(NtSpan line)
{
    static const char *const starts[] = {
        "^C",
        "DROPCOUNT",
        "interface = ",
        "Enabling Logfile",
        "Disabled standard output",
        "read: Network is down",
        "tx-timeout",
        "lost-arbitration",
        "controller-problem",
        "protocol-violation",
        "transceiver-status",
        "no-acknowledgement-on-tx",
        "bus-off",
        "bus-error",
        "restarted-after-bus-off",
        "error-counter-tx-rx",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(starts); i++) {
        if (nt_span_starts_with(line, starts[i]))
            return TRUE;
    }
    /* A shell's prompt, with or without the command. */
    return nt_span_contains(line, "candump ") || nt_span_contains(line, ": interface down") ||
           line.end[-1] == '$' || (line.end[-1] == '#' && nt_span_contains(line, "@"));
}

static inline NtParsed parse_frame(NtParser *self, NtSpan line, NtLogRecord *record)
{
    guint64 id;

    self->open_ended = FALSE;
    self->untimed = !nt_span_take_char(&line, '(');
    if (!self->untimed && !take_time(self, &line, &record->frame.time_us))
        return nt_parser_refuse(self, NT_BAD_TIME);

    /* Frames as cansend takes them, and those of the oldest candump, name no interface. */
    NtSpan rest = line;
    self->channel = nt_span_take_word(&rest);
    if (G_LIKELY(!nt_span_is_empty(rest) && *self->channel.at != '<'))
        line = rest;
    else
        self->channel.end = self->channel.at;

    nt_span_skip_blanks(&line);
    rest = line;
    guint n_digits = nt_span_take_digits(&rest, 16, &id);
    if (G_UNLIKELY(!nt_span_take_char(&rest, '#'))) {
        NtSpan word = nt_span_peek_word(line);
        return nt_span_contains(word, "#") ? nt_parser_refuse(self, NT_BAD_IDENTIFIER)
                                           : parse_screen(self, line, record);
    }

    if (G_UNLIKELY(n_digits != STANDARD_ID_DIGITS || id > CAN_SFF_MASK) &&
        n_digits != EXTENDED_ID_DIGITS)
        return nt_parser_refuse(self, n_digits == XL_ID_DIGITS && nt_span_contains(rest, ":")
                                          ? NT_BAD_XL
                                          : NT_BAD_IDENTIFIER);
    if (!set_id(record, id, n_digits))
        return nt_parser_refuse(self, NT_BAD_IDENTIFIER);
    return parse_log_data(self, rest, record);
}

NtParsed nt_parse_candump(NtParser *self, NtSpan line, NtLogRecord *record)
{
    if (G_UNLIKELY(*line.at == '#'))
        return NT_PARSED_OTHER;

    NtParsed parsed = parse_frame(self, line, record);
    return G_UNLIKELY(parsed == NT_PARSED_BAD) && is_remark(line) ? NT_PARSED_OTHER : parsed;
}
