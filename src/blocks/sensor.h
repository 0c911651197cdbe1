/* What a universal input can measure, and the settings that it loads for each. */
#pragma once

#include "blocks/source.h"

typedef enum {
    NT_INPUT_OFF,
    NT_INPUT_ANALOG,
    NT_INPUT_DIGITAL,
    NT_INPUT_ANALOG_SWITCH, /* analog, and also read as on or off */
} NtInputMode;

typedef enum {
    NT_SENSOR_VOLTAGE,
    NT_SENSOR_CURRENT,
    NT_SENSOR_FREQUENCY,
    NT_SENSOR_PWM,
    NT_SENSOR_COUNTER,
} NtSensorType;

/* What the field value counts. */
typedef enum {
    NT_MEASURE_0_5_V,        /* mV */
    NT_MEASURE_0_10_V,       /* mV */
    NT_MEASURE_0_20_MA,      /* µA */
    NT_MEASURE_4_20_MA,      /* µA */
    NT_MEASURE_FREQUENCY,    /* Hz */
    NT_MEASURE_RPM,          /* 0.1 RPM */
    NT_MEASURE_PWM,          /* 0.1 % */
    NT_MEASURE_PULSE_COUNT,  /* pulses */
    NT_MEASURE_TIME_WINDOW,  /* pulses in the window */
    NT_MEASURE_PULSE_WINDOW, /* ms that the window took */
    NT_MEASURE_DIGITAL,      /* 0 or 1 */
} NtMeasure;

typedef struct {
    NtInputMode mode;
    NtSensorType type;
    uint8_t range;                  /* from 0, among those of the type; any other counts as 0 */
    uint16_t pulses_per_revolution; /* other than 0, turns a frequency into RPM */
} NtSensor;

/* All but `decimals` and `is_unsigned` are field values. */
typedef struct {
    uint16_t span_start;
    uint16_t scaling_1;
    uint16_t scaling_2;
    uint16_t span_end;
    uint16_t hysteresis;
    uint16_t full_scale;
    uint8_t decimals;
    bool is_unsigned; /* field and process values run from 0 to 65535 */
} NtMeasureDefaults;

NtMeasure nt_sensor_measure(const NtSensor *sensor);
const NtMeasureDefaults *nt_measure_defaults(NtMeasure measure);
/* What the 16 bits of a field or process value can hold. */
NtRange nt_measure_limits(NtMeasure measure);
