/* The inside of a reader. */
#pragma once

#include "core/log/candump-pattern.h"
#include "core/log/capture.h"
#include "core/log/input.h"

struct NtLogReader {
    char *path;
    char *wanted; /* the only channel to read, or NULL */
    NtLogInfo info;
    NtLogChannel channels[NT_LIMIT_LOG_CHANNELS];
    gboolean is_wanted[NT_LIMIT_LOG_CHANNELS];
    /* The last frame's channel, and its name as the file has it. */
    guint channel;
    char raw_name[NT_LOG_CHANNEL_NAME_SIZE];
    gsize raw_length;

    NtParser parser;
    gint64 last_us;
    guint8 lengths[CAN_SFF_MASK + 1]; /* of the last frame with each identifier, by its low bits */

    NtParseLine parse_line;   /* NULL for a capture */
    NtCandumpPattern pattern; /* of the line before, if that was handed out */
    char line_end;
    gboolean is_decorated; /* the input's window has what nt_log_make_plain() takes out */
    gboolean in_long_line;
    guint64 line_number;

    NtCapture capture;
    gsize n_to_skip; /* of a very large block */

    NtLogInput input;
};

/* reader-detect.c: reads the start of the input, and prepares the reader for its format. */
gboolean nt_log_reader_detect(NtLogReader *self, GError **error);

/* reader-report.c */
const char *nt_bad_cause_describe(NtBadCause cause);
void nt_log_reader_refuse_channel(const NtLogReader *self, GError **error);

/* Takes out a terminal's colour codes and a web page's no-break spaces, and returns the new end. */
char *nt_log_make_plain(char *at, const char *end);

static inline NtParsed nt_log_parse_line(NtParseLine parse, NtParser *parser, NtSpan line,
                                         NtLogRecord *record)
{
    line = nt_span_trim(line);
    record->frame = (NtFrame){0};
    record->fd_flags = 0;
    return nt_span_is_empty(line) ? NT_PARSED_OTHER : parse(parser, line, record);
}
