#include "blocks/digital-input.h"

bool nt_digital_step(const NtDigitalConfig *config, NtDigitalState *state, NtLevel level)
{
    bool active = level == (config->pull == NT_PULL_UP ? NT_LEVEL_LOW : NT_LEVEL_HIGH);

    if (active == state->active) {
        state->changed_ms = 0;
    } else if (state->changed_ms < config->debounce_ms) {
        state->changed_ms++;
    } else {
        state->changed_ms = 0;
        state->active = active;
        if (active)
            state->latched = !state->latched;
    }

    if (config->polarity == NT_POLARITY_LATCHED)
        return state->latched;

    /* A latch starts off, whatever the pin did before it was chosen. */
    state->latched = false;
    return state->active != (config->polarity == NT_POLARITY_INVERSE);
}
