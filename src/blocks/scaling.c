#include "blocks/scaling.h"

#include "blocks/arithmetic.h"

static int64_t fit_16_bits(int32_t value)
{
    return nt_saturate(value, INT16_MIN, UINT16_MAX);
}

int32_t nt_scaling_apply(const NtScaling *scaling, int32_t field_value, NtRange limits)
{
    int64_t field_1 = fit_16_bits(scaling->field_1);
    int64_t process_1 = fit_16_bits(scaling->process_1);
    int64_t width = fit_16_bits(scaling->field_2) - field_1;
    int64_t height = fit_16_bits(scaling->process_2) - process_1;

    if (width == 0)
        return nt_saturate(process_1, limits.low, limits.high);

    /* One division, so that it is the result that is rounded away from zero, not its rise. */
    int64_t result = nt_divide_rounded(process_1 * width + (field_value - field_1) * height, width);

    return nt_saturate(result, limits.low, limits.high);
}
