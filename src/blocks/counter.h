/* Counts pulses, in one of three ways. */
#pragma once

#include <stdint.h>

typedef struct {
    uint32_t reset_count;    /* the total starts again on reaching this; 0 for never */
    uint32_t time_window_ms; /* 0 counts as 1 */
    uint32_t pulse_window;   /* 0 counts as 1 */
} NtCounterConfig;

/* Starts as zeros, and again when the way of counting changes. */
typedef struct {
    uint32_t pulses;
    uint32_t elapsed_ms;
    uint32_t result;
} NtCounterState;

/* Each advances by 1 ms, in which `pulses` came. They return the running total; the pulses in the
 * last whole time window; and the milliseconds that the last whole pulse window took. */
uint32_t nt_counter_step_total(const NtCounterConfig *config, NtCounterState *state,
                               uint16_t pulses);
uint32_t nt_counter_step_time_window(const NtCounterConfig *config, NtCounterState *state,
                                     uint16_t pulses);
uint32_t nt_counter_step_pulse_window(const NtCounterConfig *config, NtCounterState *state,
                                      uint16_t pulses);
