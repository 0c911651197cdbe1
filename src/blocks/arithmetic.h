/* The rounding that every block shares: half away from zero, then saturation. */
#pragma once

#include <stdint.h>

/* `divisor` is not 0, and both magnitudes are below 2^62. */
static inline int64_t nt_divide_rounded(int64_t dividend, int64_t divisor)
{
    int64_t magnitude = divisor < 0 ? -divisor : divisor;
    int64_t half = magnitude / 2;
    int64_t biased = dividend < 0 ? dividend - half : dividend + half;

    /* Nearly all fit 32 bits, which a Cortex-M divides in hardware. */
    if (biased > INT32_MIN && biased <= INT32_MAX && magnitude <= INT32_MAX)
        return (int32_t)biased / (int32_t)divisor;
    return biased / divisor;
}

static inline int32_t nt_saturate(int64_t value, int32_t low, int32_t high)
{
    if (value < low)
        return low;
    return value > high ? high : (int32_t)value;
}

/* For counts and timers, which stop at their maximum. */
static inline uint32_t nt_add_saturated(uint32_t a, uint32_t b)
{
    return a > UINT32_MAX - b ? UINT32_MAX : a + b;
}

/* Gives 0 for what is not a number. */
static inline int32_t nt_round_float(float value)
{
    const float limit = 2147483648.0F;

    if (value >= limit)
        return INT32_MAX;
    if (value <= -limit)
        return INT32_MIN;
    if (!(value < limit))
        return 0;

    /* Adding 0.5 first would round twice. */
    int32_t whole = (int32_t)value;
    float rest = value - (float)whole;

    return whole + (rest >= 0.5F) - (rest <= -0.5F);
}

#define NT_MAX_DECIMALS 4

/* 10 to the power of a count of decimals, which stops at the maximum. */
static inline int32_t nt_decimal_scale(uint8_t decimals)
{
    static const int16_t scales[] = {1, 10, 100, 1000, 10000};

    return scales[decimals < NT_MAX_DECIMALS ? decimals : NT_MAX_DECIMALS];
}
