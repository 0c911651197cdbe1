#include "app/plot/axis.h"

#include <math.h>

/* Absorbs rounding, as a share of a step. */
#define SLACK 1e-6
/* A narrower axis, relative to its values, would have ticks that doubles cannot tell apart. */
#define MIN_RELATIVE_SPAN 1e-9
#define FIT_DIVISIONS 10
#define MAX_FIXED_DECIMALS 9
#define MAX_FIXED_VALUE 1e10
#define MINUS "\u2212"

static double round_step(double least)
{
    double power = pow(10, floor(log10(least)));
    double mantissa = least / power - SLACK;
    return power * (mantissa <= 1 ? 1 : mantissa <= 2 ? 2 : mantissa <= 5 ? 5 : 10);
}

void nt_axis_fit(NtAxis *axis, double low, double high, double min_span)
{
    min_span = MAX(min_span, MAX(fabs(low), fabs(high)) * MIN_RELATIVE_SPAN);
    if (high - low < min_span) {
        double start = (low + high - min_span) / 2;
        /* What is never negative gets no negative axis. */
        low = low >= 0 ? MAX(start, 0) : start;
        high = low + min_span;
    }
    double step = round_step((high - low) / FIT_DIVISIONS);
    axis->min = floor(low / step + SLACK) * step;
    axis->max = ceil(high / step - SLACK) * step;
}

NtTicks nt_axis_get_ticks(const NtAxis *axis, double spacing)
{
    double least = (axis->max - axis->min) * spacing / fabs(axis->end - axis->start);
    if (!isnormal(least) || least < 0)
        return (NtTicks){.step = 1};

    double step = round_step(least);
    double first = ceil(axis->min / step - SLACK);
    double last = floor(axis->max / step + SLACK);
    return (NtTicks){first * step, step, (int)(last - first) + 1};
}

double nt_ticks_get_value(const NtTicks *ticks, int position)
{
    double value = ticks->first + position * ticks->step;
    return fabs(value) < ticks->step * SLACK ? 0 : value;
}

static gboolean is_multiple(double value, double unit)
{
    return fabs(value / unit - round(value / unit)) < 1e-3;
}

/* The power of ten of the last digit in which ticks differ. */
static int get_last_digit(const NtTicks *ticks)
{
    int digit = (int)floor(log10(ticks->step) + SLACK);
    for (int more = 0; more < 3; more++, digit--) {
        if (is_multiple(ticks->step, pow(10, digit)) && is_multiple(ticks->first, pow(10, digit)))
            break;
    }
    return digit;
}

void nt_ticks_format(const NtTicks *ticks, int position, char label[NT_TICK_LABEL_SIZE])
{
    double value = nt_ticks_get_value(ticks, position);
    int digit = get_last_digit(ticks);
    char format[16];
    if (value == 0 && digit < -MAX_FIXED_DECIMALS)
        g_strlcpy(format, "%.0f", sizeof format);
    else if (fabs(value) >= MAX_FIXED_VALUE || digit < -MAX_FIXED_DECIMALS)
        g_snprintf(format, sizeof format, "%%.%de",
                   CLAMP((int)floor(log10(fabs(value)) + SLACK) - digit, 0, 15));
    else
        g_snprintf(format, sizeof format, "%%.%df", MAX(-digit, 0));

    gsize sign = g_strlcpy(label, value < 0 ? MINUS : "", NT_TICK_LABEL_SIZE);
    g_ascii_formatd(label + sign, (int)(NT_TICK_LABEL_SIZE - sign), format, fabs(value));
}

gint64 nt_time_step(gint64 least_us)
{
    static const int seconds[] = {1,   2,   5,    10,   15,   30,    60,    120,  300,
                                  600, 900, 1800, 3600, 7200, 10800, 21600, 43200};
    if (least_us <= G_USEC_PER_SEC)
        return llround(round_step((double)MAX(least_us, 1)));
    for (gsize i = 0; i < G_N_ELEMENTS(seconds); i++) {
        if (seconds[i] * G_TIME_SPAN_SECOND >= least_us)
            return seconds[i] * G_TIME_SPAN_SECOND;
    }
    return llround(round_step(MAX((double)least_us / G_TIME_SPAN_DAY, 1))) * G_TIME_SPAN_DAY;
}

void nt_time_format(gint64 time_us, gint64 step_us, char label[NT_TICK_LABEL_SIZE])
{
    int decimals = 0;
    gint64 unit_us = G_USEC_PER_SEC;
    for (; unit_us > MAX(step_us, 1); unit_us /= 10)
        decimals++;

    gint64 rounded_us = (ABS(time_us) + unit_us / 2) / unit_us * unit_us;
    const char *sign = time_us < 0 && rounded_us > 0 ? MINUS : "";
    char fraction[8] = "";
    if (decimals > 0)
        g_snprintf(fraction, sizeof fraction, ".%0*d", decimals,
                   (int)(rounded_us % G_USEC_PER_SEC / unit_us));

    gint64 hours = rounded_us / G_TIME_SPAN_HOUR;
    int minutes = (int)(rounded_us / G_TIME_SPAN_MINUTE % 60);
    int seconds = (int)(rounded_us / G_TIME_SPAN_SECOND % 60);
    if (hours > 0)
        g_snprintf(label, NT_TICK_LABEL_SIZE, "%s%" G_GINT64_FORMAT ":%02d:%02d%s", sign, hours,
                   minutes, seconds, fraction);
    else if (minutes > 0)
        g_snprintf(label, NT_TICK_LABEL_SIZE, "%s%d:%02d%s", sign, minutes, seconds, fraction);
    else
        g_snprintf(label, NT_TICK_LABEL_SIZE, "%s%d%s s", sign, seconds, fraction);
}
