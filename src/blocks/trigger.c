#include "blocks/trigger.h"

uint8_t nt_trigger_test(const NtTriggerConfig *config, int32_t sent, int32_t value)
{
    int64_t change = (int64_t)value - sent;
    uint8_t holding = 0;

    if (value > config->upper || (config->upper_inclusive && value == config->upper))
        holding |= NT_TRIGGER_ABOVE;
    if (value < config->lower)
        holding |= NT_TRIGGER_BELOW;
    if (change > config->delta || -change > config->delta)
        holding |= NT_TRIGGER_DELTA;
    if (change < 0 && -change > config->fall)
        holding |= NT_TRIGGER_FALL;
    if (change > 0 && change > config->rise)
        holding |= NT_TRIGGER_RISE;
    return holding & config->selected;
}

NtTriggerOutcome nt_trigger_judge(const NtTriggerConfig *config, int32_t sent, int32_t value)
{
    uint8_t holding = nt_trigger_test(config, sent, value);
    uint8_t limits = holding & NT_TRIGGER_LIMITS;

    if (!config->enabled)
        return NT_TRIGGER_DISABLED;
    if (!(config->selected & (NT_TRIGGER_LIMITS | NT_TRIGGER_CHANGES)))
        return NT_TRIGGER_NONE_SELECTED;
    if (value == sent)
        return NT_TRIGGER_UNCHANGED;
    if (config->rule == NT_TRIGGER_ANY)
        return holding != 0 ? NT_TRIGGER_FIRES : NT_TRIGGER_NONE_HOLDS;

    if (config->selected & NT_TRIGGER_LIMITS && limits == 0)
        return NT_TRIGGER_WITHIN_LIMITS;
    if (config->rule == NT_TRIGGER_ONE_LIMIT_AND_CHANGE && limits == NT_TRIGGER_LIMITS)
        return NT_TRIGGER_PAST_BOTH_LIMITS;
    if (config->selected & NT_TRIGGER_CHANGES && !(holding & NT_TRIGGER_CHANGES))
        return NT_TRIGGER_SMALL_CHANGE;
    return NT_TRIGGER_FIRES;
}
