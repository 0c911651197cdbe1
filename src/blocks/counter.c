#include "blocks/counter.h"

#include "blocks/arithmetic.h"

#include <stdbool.h>

/* Adds pulses to a count that starts again at `target`, keeping those beyond it. Returns whether
 * it did. */
static bool count_towards(NtCounterState *state, uint16_t pulses, uint32_t target)
{
    uint32_t missing = state->pulses < target ? target - state->pulses : 0;

    if (pulses < missing) {
        state->pulses += pulses;
        return false;
    }
    state->pulses = (pulses - missing) % target;
    return true;
}

uint32_t nt_counter_step_total(const NtCounterConfig *config, NtCounterState *state,
                               uint16_t pulses)
{
    if (config->reset_count == 0)
        state->pulses = nt_add_saturated(state->pulses, pulses);
    else
        count_towards(state, pulses, config->reset_count);
    return state->pulses;
}

uint32_t nt_counter_step_time_window(const NtCounterConfig *config, NtCounterState *state,
                                     uint16_t pulses)
{
    state->pulses = nt_add_saturated(state->pulses, pulses);
    state->elapsed_ms = nt_add_saturated(state->elapsed_ms, 1);
    if (state->elapsed_ms >= config->time_window_ms)
        *state = (NtCounterState){.result = state->pulses};
    return state->result;
}

uint32_t nt_counter_step_pulse_window(const NtCounterConfig *config, NtCounterState *state,
                                      uint16_t pulses)
{
    state->elapsed_ms = nt_add_saturated(state->elapsed_ms, 1);
    if (count_towards(state, pulses, config->pulse_window > 0 ? config->pulse_window : 1)) {
        state->result = state->elapsed_ms;
        state->elapsed_ms = 0;
    }
    return state->result;
}
