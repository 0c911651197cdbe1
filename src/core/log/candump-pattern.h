/* A short cut for candump logs. Within a second, their lines start alike but for the microseconds,
 * so a line that has been parsed in full serves as a pattern for the next ones.
 */
#pragma once

#include "core/log/parser.h"

/* Has room for the time and any interface's name. */
#define NT_PATTERN_WORDS 5
#define NT_PATTERN_SIZE (NT_PATTERN_WORDS * sizeof(guint64))
#define NT_PATTERN_MICROSECOND_DIGITS 6
#define NT_PATTERN_ID_DIGITS 3
/* How many bytes must be there to look at. */
#define NT_PATTERN_REACH (NT_PATTERN_SIZE + sizeof "123#0102030405060708\r\n")

/* Starts as zeros. */
typedef struct {
    guint64 words[NT_PATTERN_WORDS];
    guint64 masks[NT_PATTERN_WORDS];
    guint microseconds_at;
    guint id_at; /* 0 without a pattern */
    gint64 second_us;
} NtCandumpPattern;

/* From a line that gave this frame in the log's form. */
void nt_candump_pattern_learn(NtCandumpPattern *self, NtSpan line, const NtFrame *frame);

/* There must be a pattern. Reads a classic data frame with an 11-bit identifier and the pattern's
 * interface. Returns the length of the line with its end, or 0 for any other line. */
static inline gsize nt_candump_pattern_match(const NtCandumpPattern *self, const char *line,
                                             NtFrame *frame)
{
    guint64 difference = 0;
    guint microseconds = 0;
    guint id = 0;

#pragma GCC unroll 8
    for (guint i = 0; i < NT_PATTERN_WORDS; i++) {
        guint64 word;
        memcpy(&word, line + i * sizeof word, sizeof word);
        difference |= (word ^ self->words[i]) & self->masks[i];
    }
#pragma GCC unroll 8
    for (guint i = 0; i < NT_PATTERN_MICROSECOND_DIGITS; i++) {
        guint8 digit = line[self->microseconds_at + i] - '0';
        difference |= digit > 9;
        microseconds = microseconds * 10 + digit;
    }

    const char *at = line + self->id_at;
    guint digits = 0;
#pragma GCC unroll 8
    for (guint i = 0; i < NT_PATTERN_ID_DIGITS; i++) {
        digits |= nt_digit_value(*at);
        id = id << 4 | nt_digit_value(*at++);
    }
    if (difference != 0 || digits == NT_NOT_A_DIGIT || id > CAN_SFF_MASK || *at++ != '#')
        return 0;

    guint64 data = 0;
    guint length = 0;
#pragma GCC unroll 8
    for (; length < NT_FRAME_MAX_LENGTH; length++, at += 2) {
        guint64 high = nt_digit_value(at[0]);
        guint64 low = nt_digit_value(at[1]);

        if ((high | low) == NT_NOT_A_DIGIT)
            break;
        data |= (high << 4 | low) << 8 * length;
    }

    *frame = (NtFrame){.time_us = self->second_us + microseconds, .id = id, .length = length};
    data = GUINT64_TO_LE(data);
    memcpy(frame->data, &data, sizeof data);
    at += *at == '\r';
    return *at == '\n' ? at + 1 - line : 0;
}
