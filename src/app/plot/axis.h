/* A linear axis: values to pixels and back, and round ticks. */
#pragma once

#include <glib.h>

typedef struct {
    double min; /* values; min < max */
    double max;
    double start; /* the pixels at min and at max; start > end on an upright axis */
    double end;
} NtAxis;

static inline double nt_axis_to_pixel(const NtAxis *axis, double value)
{
    return axis->start + (value - axis->min) / (axis->max - axis->min) * (axis->end - axis->start);
}

static inline double nt_axis_to_value(const NtAxis *axis, double pixel)
{
    return axis->min + (pixel - axis->start) / (axis->end - axis->start) * (axis->max - axis->min);
}

/* Sets min and max to round numbers that enclose low to high, at least min_span (> 0) apart. Small
 * changes of low and high mostly leave the axis as it is. */
void nt_axis_fit(NtAxis *axis, double low, double high, double min_span);

typedef struct {
    double first;
    double step; /* 1, 2 or 5 times a power of ten */
    int count;
} NtTicks;

/* The round values on an axis, at least `spacing` pixels apart. */
NtTicks nt_axis_get_ticks(const NtAxis *axis, double spacing);
double nt_ticks_get_value(const NtTicks *ticks, int position);

#define NT_TICK_LABEL_SIZE 32

/* A tick's label, with the decimals that the step needs, a decimal point and a true minus sign. */
void nt_ticks_format(const NtTicks *ticks, int position, char label[NT_TICK_LABEL_SIZE]);

/* The smallest step that is round on a clock (… 0.5 s, 1 s … 15 s, 30 s, 1 min … 1 h …) and not
 * less than least_us. */
gint64 nt_time_step(gint64 least_us);
/* "12.5 s" below a minute, then "1:02.5" and "1:00:02.5", with the decimals that step_us needs. */
void nt_time_format(gint64 time_us, gint64 step_us, char label[NT_TICK_LABEL_SIZE]);
