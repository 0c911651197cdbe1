/* Vector's ASCII logs. Every event starts with its time, and most are no frames:
 *
 *   0.019968 1  181       Rx d 2 D1 09  Length = 0 BitCount = 0 ID = 385
 *   0.019968 CANFD 1 Rx 181 Name 1 0 2 2 D1 09 102203 133 303000 e0006659
 *   0.019968 1  ErrorFrame
 */
#include "core/log/parser.h"

/* In the flags of a CANFD line, which may also hold a classic frame. */
#define FLAG_REMOTE 0x0010
#define FLAG_FD 0x1000

static NtParsed parse_header(NtParser *self, NtSpan line)
{
    static const char *const starts[] = {"date", "internal", "no", "End", NULL};
    NtSpan word = nt_span_take_word(&line);

    if (nt_span_is(word, "base")) {
        word = nt_span_take_word(&line);
        if (!nt_span_is(word, "hex") && !nt_span_is(word, "dec"))
            return nt_parser_refuse(self, NT_BAD_NO_FRAME);
        self->decimal_ids = nt_span_is(word, "dec");
        self->decimal_data = self->decimal_ids;
        self->deltas = nt_span_contains(line, "relative");
        return NT_PARSED_HEADER;
    }
    if (nt_span_is(word, "Begin") && nt_span_is(nt_span_peek_word(line), "Triggerblock"))
        return NT_PARSED_HEADER;
    if (nt_span_starts_with(word, "//") || nt_span_is_one_of(word, starts))
        return NT_PARSED_OTHER;
    return nt_parser_refuse(self, g_ascii_isdigit(*word.at) ? NT_BAD_TIME : NT_BAD_NO_FRAME);
}

static gboolean is_direction(NtSpan word)
{
    return nt_span_is(word, "Rx") || nt_span_is(word, "Tx");
}

static gboolean read_id(NtSpan word, guint base, NtLogRecord *record)
{
    gboolean extended = !nt_span_is_empty(word) && g_ascii_tolower(word.end[-1]) == 'x';
    guint32 id;

    word.end -= extended;
    return nt_span_to_number(word, base, CAN_EFF_MASK, &id) &&
           nt_record_set_id(record, id, extended);
}

static guint get_base(const NtParser *self)
{
    return self->decimal_ids ? 10 : 16;
}

/* A length code is a hexadecimal digit even in some files of base 10. */
static gboolean read_dlc(NtSpan word, guint32 *dlc)
{
    return nt_span_to_number(word, nt_span_length(word) > 1 ? 10 : 16, NT_MAX_DLC, dlc);
}

/* With a database, a name stands in its place, and the line ends with the number. A name may look
 * like a hexadecimal number, but starts with a letter. */
static gboolean read_id_or_symbol(NtParser *self, NtSpan word, NtSpan rest, NtLogRecord *record)
{
    gboolean is_name = !g_ascii_isdigit(*word.at);

    self->cause = is_name ? NT_BAD_SYMBOL : NT_BAD_IDENTIFIER;
    if (is_name && nt_span_skip_past(&rest, " ID = "))
        return read_id(nt_span_peek_word(rest), 10, record);
    return read_id(word, get_base(self), record);
}

static NtParsed parse_classic(NtParser *self, NtSpan line, NtLogRecord *record)
{
    NtSpan id = nt_span_take_word(&line);
    guint32 dlc;

    if (nt_span_is(id, "ErrorFrame"))
        return nt_record_set_error(record);

    /* Statistics, requests to send, and the messages of higher protocols pass here. */
    NtSpan direction = nt_span_take_word(&line);
    if (nt_span_is_empty(direction) && (nt_span_is_empty(id) || g_ascii_isdigit(*id.at)))
        return nt_parser_refuse(self, NT_BAD_TOO_SHORT);
    if (!is_direction(direction))
        return NT_PARSED_OTHER;
    if (!read_id_or_symbol(self, id, line, record))
        return NT_PARSED_BAD;

    NtSpan type = nt_span_take_word(&line);
    gboolean has_dlc = read_dlc(nt_span_take_word(&line), &dlc);
    if (nt_span_is(type, "r"))
        return nt_record_set_remote(record, dlc);
    if (!nt_span_is(type, "d") || !has_dlc)
        return nt_parser_refuse(self, NT_BAD_LENGTH);
    return nt_parser_take_data(self, &line, nt_record_get_dlc_length(record, dlc), record);
}

/* After the data come the duration, the number of bits, and the flags. */
static NtParsed read_fd_flags(NtSpan line, guint dlc, NtLogRecord *record)
{
    guint32 flags;

    nt_span_take_word(&line);
    nt_span_take_word(&line);
    if (!nt_span_to_number(nt_span_take_word(&line), 16, G_MAXUINT32, &flags))
        flags = FLAG_FD;

    if (record->fd_length == 0 && (dlc > 0 || (flags & FLAG_REMOTE)))
        return nt_record_set_remote(record, dlc);
    if (!(flags & FLAG_FD) && record->fd_flags == 0 && record->fd_length <= NT_FRAME_MAX_LENGTH)
        record->frame.flags &= ~NT_FRAME_FD;
    return NT_PARSED_FRAME;
}

static NtParsed parse_fd(NtParser *self, NtSpan line, NtLogRecord *record)
{
    guint32 brs;
    guint32 esi;
    guint32 dlc;
    guint32 length;

    self->channel = nt_span_take_word(&line);
    if (!is_direction(nt_span_take_word(&line)))
        return NT_PARSED_OTHER;

    NtSpan id = nt_span_take_word(&line);
    if (nt_span_is(id, "ErrorFrame"))
        return nt_record_set_error(record);
    if (!read_id(id, get_base(self), record))
        return nt_parser_refuse(self, NT_BAD_IDENTIFIER);

    if (!nt_span_to_number(nt_span_peek_word(line), 10, 1, &brs))
        nt_span_take_word(&line);
    if (!nt_span_to_number(nt_span_take_word(&line), 10, 1, &brs) ||
        !nt_span_to_number(nt_span_take_word(&line), 10, 1, &esi) ||
        !read_dlc(nt_span_take_word(&line), &dlc) ||
        !nt_span_to_number(nt_span_take_word(&line), 10, NT_LOG_MAX_FD_LENGTH, &length))
        return nt_parser_refuse(self, NT_BAD_LENGTH);

    record->frame.flags |= NT_FRAME_FD;
    record->fd_flags = (brs ? CANFD_BRS : 0) | (esi ? CANFD_ESI : 0);
    if (nt_parser_take_data(self, &line, length, record) == NT_PARSED_BAD)
        return NT_PARSED_BAD;
    return read_fd_flags(line, dlc, record);
}

NtParsed nt_parse_vector(NtParser *self, NtSpan line, NtLogRecord *record)
{
    NtSpan rest = line;
    gint64 time_us;
    guint32 number;

    if (!nt_span_to_time(nt_span_take_word(&rest), G_USEC_PER_SEC, &time_us))
        return parse_header(self, line);
    record->frame.time_us = nt_parser_place_time(self, time_us);

    self->channel = nt_span_take_word(&rest);
    if (nt_span_to_number(self->channel, 10, G_MAXUINT16, &number))
        return parse_classic(self, rest, record);
    if (nt_span_is(self->channel, "CANFD"))
        return parse_fd(self, rest, record);
    if (nt_span_is(self->channel, "CANXL"))
        return nt_parser_refuse(self, NT_BAD_XL);
    return nt_span_is_empty(self->channel) ? nt_parser_refuse(self, NT_BAD_TOO_SHORT)
                                           : NT_PARSED_OTHER;
}
