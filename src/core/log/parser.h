/* What the parsers of the formats have in common. Each is given a line or a packet at a time. */
#pragma once

#include "core/log/reader.h"
#include "core/log/span.h"

#include <linux/can.h>

#define NT_MAX_DLC 15
#define NT_MAX_COLUMNS 24

typedef enum {
    NT_PARSED_FRAME,
    NT_PARSED_HEADER, /* no frame, and only this format has it */
    NT_PARSED_OTHER,  /* no frame, and nothing wrong */
    NT_PARSED_BAD,
} NtParsed;

typedef enum {
    NT_BAD_NO_FRAME,
    NT_BAD_TIME,
    NT_BAD_IDENTIFIER,
    NT_BAD_SYMBOL,
    NT_BAD_LENGTH,
    NT_BAD_DATA,
    NT_BAD_TOO_SHORT,
    NT_BAD_TOO_LONG,
    NT_BAD_XL,
    NT_BAD_LINE_LIMIT,
    NT_BAD_CHANNEL_LIMIT,
} NtBadCause;

/* Starts as zeros. */
typedef struct {
    /* Of the last line. */
    NtBadCause cause;
    NtSpan channel;      /* empty where the format has none */
    gboolean untimed;    /* the frame's time is to be made up */
    gboolean open_ended; /* the frame states no length, so a line that was cut off looks whole */

    /* What the header has said. */
    gboolean deltas; /* each time counts from the one before */
    gboolean decimal_ids;
    gboolean decimal_data;
    char columns[NT_MAX_COLUMNS + 1];
    char separator;

    gint64 time_us; /* the sum of the deltas */
    /* candump: the last minute that a date gave, and whether the times could be deltas. */
    char minute[sizeof "2025-01-31 23:59"];
    gint64 minute_us;
    gboolean maybe_delta;
} NtParser;

/* The line is trimmed and not empty. The record's frame is zeroed. */
typedef NtParsed (*NtParseLine)(NtParser *self, NtSpan line, NtLogRecord *record);

NtParsed nt_parse_candump(NtParser *self, NtSpan line, NtLogRecord *record);
NtParsed nt_parse_peak(NtParser *self, NtSpan line, NtLogRecord *record);
NtParsed nt_parse_ixxat(NtParser *self, NtSpan line, NtLogRecord *record);
NtParsed nt_parse_vector(NtParser *self, NtSpan line, NtLogRecord *record);

static inline NtParsed nt_parser_refuse(NtParser *self, NtBadCause cause)
{
    self->cause = cause;
    return NT_PARSED_BAD;
}

/* The time of a line that states this one. */
static inline gint64 nt_parser_place_time(NtParser *self, gint64 stated_us)
{
    if (self->deltas)
        self->time_us = MIN(self->time_us + stated_us, NT_LOG_MAX_TIME_US - 1);
    return self->deltas ? self->time_us : stated_us;
}

/* An identifier above 7FFh is an extended one, whatever the file says. FALSE past 29 bits. */
gboolean nt_record_set_id(NtLogRecord *record, guint32 id, gboolean extended);
/* For an error frame that the file does not give in Linux's terms. */
NtParsed nt_record_set_error(NtLogRecord *record);
NtParsed nt_record_set_remote(NtLogRecord *record, guint dlc);
/* Finishes a frame whose data have been put into `fd_data`. */
NtParsed nt_parser_end_data(NtParser *self, NtLogRecord *record, guint length);
/* Finishes a frame by taking that many words as its bytes. */
NtParsed nt_parser_take_data(NtParser *self, NtSpan *line, guint length, NtLogRecord *record);

/* The bytes that a length code up to NT_MAX_DLC stands for, in the record's kind of frame. */
guint nt_record_get_dlc_length(const NtLogRecord *record, guint dlc);
