/* Takes a line apart without copying it. What runs for every frame is inline. */
#pragma once

#include <glib.h>
#include <string.h>

/* The latest time that a recording may have: three thousand years, and safe to calculate with. */
#define NT_LOG_MAX_TIME_US G_GINT64_CONSTANT(100000000000000000)

#define NT_NOT_A_DIGIT 0xFF

typedef struct {
    const char *at;
    const char *end;
} NtSpan;

/* Each character's value as a hexadecimal digit, plus 1; 0 for any other. */
extern const guint8 nt_digit_table[256];

static inline guint8 nt_digit_value(char character)
{
    return nt_digit_table[(guint8)character] - 1;
}

static inline gsize nt_span_length(NtSpan span)
{
    return span.end - span.at;
}

static inline gboolean nt_span_is_empty(NtSpan span)
{
    return span.at == span.end;
}

/* Control codes count as spaces. */
static inline gboolean nt_is_blank(char character)
{
    return (guint8)character <= ' ';
}

static inline void nt_span_skip_blanks(NtSpan *span)
{
    while (span->at < span->end && nt_is_blank(*span->at))
        span->at++;
}

static inline NtSpan nt_span_trim(NtSpan span)
{
    nt_span_skip_blanks(&span);
    while (span.at < span.end && nt_is_blank(span.end[-1]))
        span.end--;
    return span;
}

/* Empty at the end. */
static inline NtSpan nt_span_take_word(NtSpan *span)
{
    nt_span_skip_blanks(span);

    NtSpan word = {span->at, span->at};
    while (word.end < span->end && !nt_is_blank(*word.end))
        word.end++;
    span->at = word.end;
    return word;
}

static inline NtSpan nt_span_peek_word(NtSpan span)
{
    return nt_span_take_word(&span);
}

static inline gboolean nt_span_take_char(NtSpan *span, char character)
{
    gboolean found = span->at < span->end && *span->at == character;

    span->at += found;
    return found;
}

/* These ignore letter case. */
static inline gboolean nt_span_starts_with(NtSpan span, const char *text)
{
    for (; *text != '\0'; text++, span.at++) {
        if (span.at == span.end || (*span.at | 0x20) != (*text | 0x20))
            return FALSE;
    }
    return TRUE;
}

static inline gboolean nt_span_is(NtSpan span, const char *text)
{
    return nt_span_length(span) == strlen(text) && nt_span_starts_with(span, text);
}

/* The list ends with NULL. */
gboolean nt_span_is_one_of(NtSpan span, const char *const *texts);
/* Moves past the first occurrence of a text, if there is one. */
gboolean nt_span_skip_past(NtSpan *span, const char *text);

static inline gboolean nt_span_contains(NtSpan span, const char *text)
{
    return nt_span_skip_past(&span, text);
}

/* Takes digits, and returns how many. Past 32 bits, the number stays above G_MAXUINT32. */
static inline guint nt_span_take_digits(NtSpan *span, guint base, guint64 *number)
{
    const char *start = span->at;
    guint64 sum = 0;

    for (; span->at < span->end && nt_digit_value(*span->at) < base; span->at++)
        sum = sum <= G_MAXUINT32 ? sum * base + nt_digit_value(*span->at) : sum;
    *number = sum;
    return span->at - start;
}

/* Whether all of a word is a number up to `max`. */
static inline gboolean nt_span_to_number(NtSpan word, guint base, guint32 max, guint32 *number)
{
    guint64 value;
    gboolean valid =
        nt_span_take_digits(&word, base, &value) > 0 && nt_span_is_empty(word) && value <= max;

    *number = valid ? value : 0;
    return valid;
}

/* Takes a decimal number of units that are `unit_us` long, which is 1000 or 1000000. It may have
 * a fraction after a point or a comma. */
static inline gboolean nt_span_take_time(NtSpan *span, gint64 unit_us, gint64 *time_us)
{
    const char *at = span->at;
    gint64 sum = 0;

    for (; at < span->end && (guint8)(*at - '0') < 10; at++) {
        sum = sum * 10 + (*at - '0');
        if (sum >= NT_LOG_MAX_TIME_US / unit_us)
            return FALSE;
    }
    if (at == span->at)
        return FALSE;

    guint n_decimals = unit_us == G_USEC_PER_SEC ? 6 : 3;
    if (at < span->end && (*at == '.' || *at == ',')) {
        for (at++; at < span->end && (guint8)(*at - '0') < 10; at++) {
            sum = n_decimals > 0 ? sum * 10 + (*at - '0') : sum;
            n_decimals -= n_decimals > 0;
        }
    }
    for (; n_decimals > 0; n_decimals--)
        sum *= 10;
    span->at = at;
    *time_us = sum;
    return TRUE;
}

static inline gboolean nt_span_to_time(NtSpan word, gint64 unit_us, gint64 *time_us)
{
    return nt_span_take_time(&word, unit_us, time_us) && nt_span_is_empty(word);
}

/* Takes [[HOURS:]MINUTES:]SECONDS. */
gboolean nt_span_take_clock(NtSpan *span, gint64 *time_us);
