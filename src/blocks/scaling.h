/* Two-point scaling from a field value to a process value. */
#pragma once

#include "blocks/source.h"

/* Each fits 16 bits, signed or unsigned. */
typedef struct {
    int32_t field_1;
    int32_t process_1;
    int32_t field_2;
    int32_t process_2;
} NtScaling;

/* Extrapolates beyond the two points, and saturates at `limits`. Where the points share a field
 * value, gives `process_1`. */
int32_t nt_scaling_apply(const NtScaling *scaling, int32_t field_value, NtRange limits);
