#include "blocks/filter.h"

#include "blocks/arithmetic.h"

/* The moving average counts in these fractions. They are fine enough for it to reach its input at
 * the largest constant, and coarse enough for any 32-bit input to fit. */
#define FRACTIONS ((int64_t)1 << 28)

int32_t nt_filter_step(const NtFilterConfig *config, NtFilterState *state, int32_t input)
{
    uint16_t constant = config->constant > 0 ? config->constant : 1;

    if (state->type != config->type) {
        *state = (NtFilterState){.type = config->type, .output = input};
        if (config->type == NT_FILTER_MOVING)
            state->sum = input * FRACTIONS;
    }

    switch (config->type) {
    case NT_FILTER_MOVING:
        state->sum += nt_divide_rounded(input * FRACTIONS - state->sum, constant);
        state->output = (int32_t)nt_divide_rounded(state->sum, FRACTIONS);
        break;
    case NT_FILTER_REPEATING:
        state->sum += input;
        state->count++;
        if (state->count >= constant) {
            state->output = (int32_t)nt_divide_rounded(state->sum, state->count);
            state->sum = 0;
            state->count = 0;
        }
        break;
    default:
        state->output = input;
    }
    return state->output;
}
