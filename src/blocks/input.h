/* A universal input: from the signal on its pin to field value, process value, state and fault. */
#pragma once

#include "blocks/counter.h"
#include "blocks/digital-input.h"
#include "blocks/filter.h"
#include "blocks/scaling.h"
#include "blocks/sensor.h"
#include "blocks/span.h"

/* What the hardware measured in one step. The sensor type decides which fields are read. */
typedef struct {
    int32_t analog;             /* mV or µA */
    uint32_t frequency_millihz; /* for frequency and PWM inputs */
    uint16_t duty_permille;
    uint16_t pulses; /* since the last step */
    NtLevel level;
} NtPin;

typedef struct {
    NtSensor sensor;
    NtDigitalConfig digital;
    NtCounterConfig counter;
    NtFilterConfig filter;
    NtScaling scaling;
    NtSpanConfig span;
} NtInputConfig;

/* Starts as zeros, and starts again by itself when the input comes to measure something else. */
typedef struct {
    int32_t field_value;
    int32_t process_value;
    uint16_t frequency_hz; /* of a frequency or PWM input, else 0 */
    bool on;               /* in the digital and the switch mode, else false */
    NtSpanState span;      /* `span.fault` is what the device reports */

    NtMeasure measure;
    NtDigitalState digital;
    NtCounterState counter;
    NtFilterState filter;
} NtInputState;

/* Loads scaling, span and hysteresis for the present sensor, as the device does when it changes. */
void nt_input_load_defaults(NtInputConfig *config);

/* Advances by 1 ms. */
void nt_input_step(const NtInputConfig *config, NtInputState *state, const NtPin *pin);
/* Advances by 1 ms from a field value that a device has already measured and filtered. */
void nt_input_follow(const NtInputConfig *config, NtInputState *state, int32_t field_value);
