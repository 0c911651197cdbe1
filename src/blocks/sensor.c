#include "blocks/sensor.h"

/* Span start, scaling 1 and 2, span end, hysteresis, full scale, decimals, unsigned. */
static const NtMeasureDefaults defaults[] = {
    [NT_MEASURE_0_5_V] = {200, 500, 4500, 4800, 100, 5000, 3, false},
    [NT_MEASURE_0_10_V] = {200, 500, 9500, 9800, 200, 10000, 3, false},
    [NT_MEASURE_0_20_MA] = {0, 0, 20000, 20000, 250, 20000, 3, false},
    [NT_MEASURE_4_20_MA] = {1000, 4000, 20000, 21000, 250, 20000, 3, false},
    [NT_MEASURE_FREQUENCY] = {100, 150, 2400, 2500, 5, 20000, 0, true},
    [NT_MEASURE_RPM] = {500, 1000, 30000, 33000, 100, 60000, 1, true},
    [NT_MEASURE_PWM] = {10, 50, 950, 990, 10, 1000, 1, false},
    [NT_MEASURE_PULSE_COUNT] = {0, 0, 60000, 60000, 60000, 60000, 0, true},
    [NT_MEASURE_TIME_WINDOW] = {0, 0, 60000, 60000, 60000, 60000, 3, true},
    [NT_MEASURE_PULSE_WINDOW] = {0, 0, 60000, 60000, 60000, 60000, 3, true},
    [NT_MEASURE_DIGITAL] = {0, 0, 1, 1, 0, 1, 0, false},
};

NtMeasure nt_sensor_measure(const NtSensor *sensor)
{
    if (sensor->mode == NT_INPUT_DIGITAL)
        return NT_MEASURE_DIGITAL;

    switch (sensor->type) {
    case NT_SENSOR_CURRENT:
        return sensor->range == 1 ? NT_MEASURE_4_20_MA : NT_MEASURE_0_20_MA;
    case NT_SENSOR_FREQUENCY:
        return sensor->pulses_per_revolution > 0 ? NT_MEASURE_RPM : NT_MEASURE_FREQUENCY;
    case NT_SENSOR_PWM:
        return NT_MEASURE_PWM;
    case NT_SENSOR_COUNTER:
        if (sensor->range == 1)
            return NT_MEASURE_TIME_WINDOW;
        return sensor->range == 2 ? NT_MEASURE_PULSE_WINDOW : NT_MEASURE_PULSE_COUNT;
    default:
        return sensor->range == 1 ? NT_MEASURE_0_10_V : NT_MEASURE_0_5_V;
    }
}

const NtMeasureDefaults *nt_measure_defaults(NtMeasure measure)
{
    return &defaults[(unsigned)measure <= NT_MEASURE_DIGITAL ? measure : NT_MEASURE_0_5_V];
}

NtRange nt_measure_limits(NtMeasure measure)
{
    if (nt_measure_defaults(measure)->is_unsigned)
        return (NtRange){0, UINT16_MAX};
    return (NtRange){INT16_MIN, INT16_MAX};
}
