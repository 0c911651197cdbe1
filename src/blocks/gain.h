/* Scaling by a factor and an offset: process value = field value × factor + offset. */
#pragma once

#include "blocks/source.h"

/* Double precision, since a 24-bit reading times a single-precision factor needs 48 bits. */
typedef struct {
    double factor;
    double offset;
} NtGain;

/* The gain whose line goes through two points. Returns false, and leaves `gain` alone, where they
 * share a field value. */
bool nt_gain_from_points(NtGain *gain, double field_1, double process_1, double field_2,
                         double process_2);

double nt_gain_apply(const NtGain *gain, double field_value);
/* The same, rounded half away from zero and saturated. Gives 0 for what is not a number. */
int32_t nt_gain_apply_whole(const NtGain *gain, double field_value, NtRange limits);
