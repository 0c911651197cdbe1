#include "blocks/span.h"

static NtSpanFault next_flag(const NtSpanConfig *config, NtSpanFault flag, int64_t value)
{
    if (!config->enabled)
        return NT_SPAN_OK;
    if (value < config->start)
        return NT_SPAN_LOW;
    if (value > config->end)
        return NT_SPAN_HIGH;
    if (flag == NT_SPAN_LOW && value - config->hysteresis >= config->start)
        return NT_SPAN_OK;
    if (flag == NT_SPAN_HIGH && value + config->hysteresis <= config->end)
        return NT_SPAN_OK;
    return flag;
}

void nt_span_step(const NtSpanConfig *config, NtSpanState *state, int32_t field_value)
{
    NtSpanFault flag = next_flag(config, state->flag, field_value);

    if (flag != state->flag)
        *state = (NtSpanState){.flag = flag};

    if (flag == state->fault)
        return;
    if (state->flagged_ms < config->delay_ms)
        state->flagged_ms++;
    else
        state->fault = flag;
}
