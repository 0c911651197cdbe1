/* The two averaging filters of an analog input. */
#pragma once

#include <stdint.h>

typedef enum {
    NT_FILTER_NONE,
    NT_FILTER_MOVING,    /* value += (input - value) / constant */
    NT_FILTER_REPEATING, /* the mean of each run of `constant` inputs */
} NtFilterType;

typedef struct {
    NtFilterType type;
    uint16_t constant; /* 0 counts as 1 */
} NtFilterConfig;

/* Starts as zeros. */
typedef struct {
    int64_t sum;
    int32_t output;
    uint16_t count;
    NtFilterType type;
} NtFilterState;

/* Advances by 1 ms. A filter starts from its first input, also after a change of type. */
int32_t nt_filter_step(const NtFilterConfig *config, NtFilterState *state, int32_t input);
