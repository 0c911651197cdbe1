#include "core/log/candump-pattern.h"

void nt_candump_pattern_learn(NtCandumpPattern *self, NtSpan line, const NtFrame *frame)
{
    gsize length = MIN(nt_span_length(line), NT_PATTERN_SIZE);
    const char *point = memchr(line.at, '.', length);
    const char *bracket = memchr(line.at, ')', length);
    const char *hash = memchr(line.at, '#', nt_span_length(line));

    self->id_at = 0;
    if (*line.at != '(' || point == NULL || bracket == NULL ||
        bracket - point != 1 + NT_PATTERN_MICROSECOND_DIGITS || hash == NULL ||
        hash - bracket <= NT_PATTERN_ID_DIGITS + 1 || hash[-NT_PATTERN_ID_DIGITS - 1] != ' ' ||
        (gsize)(hash - line.at) > NT_PATTERN_SIZE)
        return;

    self->microseconds_at = point + 1 - line.at;
    self->id_at = hash - NT_PATTERN_ID_DIGITS - line.at;
    self->second_us = frame->time_us - frame->time_us % G_USEC_PER_SEC;
    memcpy(self->words, line.at, self->id_at);
    memset(self->masks, 0, sizeof self->masks);
    memset(self->masks, G_MAXUINT8, self->id_at);
    memset((char *)self->masks + self->microseconds_at, 0, NT_PATTERN_MICROSECOND_DIGITS);
}
