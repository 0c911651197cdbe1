#include "core/log/span.h"

#define MAX_CLOCK_PARTS 3
#define SIXTY 60

const guint8 nt_digit_table[256] = {
    ['0'] = 1,  ['1'] = 2,  ['2'] = 3,  ['3'] = 4,  ['4'] = 5,  ['5'] = 6,  ['6'] = 7,  ['7'] = 8,
    ['8'] = 9,  ['9'] = 10, ['A'] = 11, ['B'] = 12, ['C'] = 13, ['D'] = 14, ['E'] = 15, ['F'] = 16,
    ['a'] = 11, ['b'] = 12, ['c'] = 13, ['d'] = 14, ['e'] = 15, ['f'] = 16,
};

gboolean nt_span_is_one_of(NtSpan span, const char *const *texts)
{
    while (*texts != NULL && !nt_span_is(span, *texts))
        texts++;
    return *texts != NULL;
}

gboolean nt_span_skip_past(NtSpan *span, const char *text)
{
    for (NtSpan rest = *span; !nt_span_is_empty(rest); rest.at++) {
        if (nt_span_starts_with(rest, text)) {
            span->at = rest.at + strlen(text);
            return TRUE;
        }
    }
    return FALSE;
}

gboolean nt_span_take_clock(NtSpan *span, gint64 *time_us)
{
    gint64 sum_us = 0;

    for (guint i = 0; i < MAX_CLOCK_PARTS && sum_us < NT_LOG_MAX_TIME_US / SIXTY / 2; i++) {
        gint64 part_us;

        if (!nt_span_take_time(span, G_USEC_PER_SEC, &part_us))
            return FALSE;
        sum_us = sum_us * SIXTY + part_us;
        if (!nt_span_take_char(span, ':')) {
            *time_us = MIN(sum_us, NT_LOG_MAX_TIME_US - 1);
            return TRUE;
        }
    }
    return FALSE;
}
