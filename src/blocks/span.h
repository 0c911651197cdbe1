/* Watches a field value for faults: out of its span for some time, until well inside again. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    NT_SPAN_OK,
    NT_SPAN_LOW,
    NT_SPAN_HIGH,
} NtSpanFault;

/* The limits and the hysteresis are field values. */
typedef struct {
    int32_t start;
    int32_t end;
    int32_t hysteresis;
    uint16_t delay_ms;
    bool enabled;
} NtSpanConfig;

/* Starts as zeros. */
typedef struct {
    uint16_t flagged_ms;
    NtSpanFault flag;  /* set at once */
    NtSpanFault fault; /* the flag, once it has lasted for the delay */
} NtSpanState;

/* Advances by 1 ms. */
void nt_span_step(const NtSpanConfig *config, NtSpanState *state, int32_t field_value);
