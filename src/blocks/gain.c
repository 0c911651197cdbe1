#include "blocks/gain.h"

bool nt_gain_from_points(NtGain *gain, double field_1, double process_1, double field_2,
                         double process_2)
{
    if (field_1 == field_2)
        return false;

    gain->factor = (process_2 - process_1) / (field_2 - field_1);
    gain->offset = process_1 - gain->factor * field_1;
    return true;
}

double nt_gain_apply(const NtGain *gain, double field_value)
{
    return field_value * gain->factor + gain->offset;
}

int32_t nt_gain_apply_whole(const NtGain *gain, double field_value, NtRange limits)
{
    double value = nt_gain_apply(gain, field_value);

    if (value >= limits.high)
        return limits.high;
    if (value <= limits.low)
        return limits.low;
    if (!(value < limits.high))
        return 0;

    /* Adding 0.5 first would round twice. */
    int32_t whole = (int32_t)value;
    double rest = value - whole;

    return whole + (rest >= 0.5) - (rest <= -0.5);
}
