#include "core/log/parser.h"

#include <linux/can/error.h>

gboolean nt_record_set_id(NtLogRecord *record, guint32 id, gboolean extended)
{
    record->frame.id = id;
    if (extended || id > CAN_SFF_MASK)
        record->frame.flags |= NT_FRAME_EXTENDED;
    return id <= CAN_EFF_MASK;
}

NtParsed nt_record_set_error(NtLogRecord *record)
{
    record->frame = (NtFrame){
        .time_us = record->frame.time_us,
        .id = CAN_ERR_BUSERROR,
        .flags = NT_FRAME_ERROR,
        .length = CAN_ERR_DLC,
    };
    return NT_PARSED_FRAME;
}

NtParsed nt_record_set_remote(NtLogRecord *record, guint dlc)
{
    record->frame.flags = (record->frame.flags & NT_FRAME_EXTENDED) | NT_FRAME_REMOTE;
    record->frame.length = MIN(dlc, NT_FRAME_MAX_LENGTH);
    return NT_PARSED_FRAME;
}

NtParsed nt_parser_end_data(NtParser *self, NtLogRecord *record, guint length)
{
    NtFrame *frame = &record->frame;

    if (length > (frame->flags & NT_FRAME_FD ? NT_LOG_MAX_FD_LENGTH : NT_FRAME_MAX_LENGTH))
        return nt_parser_refuse(self, NT_BAD_TOO_LONG);
    record->fd_length = length;
    frame->length = MIN(length, NT_FRAME_MAX_LENGTH);
    memcpy(frame->data, record->fd_data, frame->length);
    return NT_PARSED_FRAME;
}

NtParsed nt_parser_take_data(NtParser *self, NtSpan *line, guint length, NtLogRecord *record)
{
    if (length > NT_LOG_MAX_FD_LENGTH)
        return nt_parser_refuse(self, NT_BAD_LENGTH);

    for (guint i = 0; i < length; i++) {
        NtSpan word = nt_span_take_word(line);
        guint32 byte;

        /* One digit at the very end is the first half of a byte. */
        if (nt_span_length(word) < (self->decimal_data ? 1 : 2) && nt_span_is_empty(*line))
            return nt_parser_refuse(self, NT_BAD_TOO_SHORT);
        if (!nt_span_to_number(word, self->decimal_data ? 10 : 16, G_MAXUINT8, &byte))
            return nt_parser_refuse(self, NT_BAD_DATA);
        record->fd_data[i] = byte;
    }
    return nt_parser_end_data(self, record, length);
}

guint nt_record_get_dlc_length(const NtLogRecord *record, guint dlc)
{
    static const guint8 fd_lengths[NT_MAX_DLC + 1] = {0, 1,  2,  3,  4,  5,  6,  7,
                                                      8, 12, 16, 20, 24, 32, 48, 64};

    return record->frame.flags & NT_FRAME_FD ? fd_lengths[dlc] : MIN(dlc, NT_FRAME_MAX_LENGTH);
}
