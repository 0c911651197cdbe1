#include "blocks/input.h"

#include "blocks/arithmetic.h"

#define MILLIHZ_PER_HZ 1000
#define DECI_RPM_PER_HZ 600

void nt_input_load_defaults(NtInputConfig *config)
{
    const NtMeasureDefaults *defaults = nt_measure_defaults(nt_sensor_measure(&config->sensor));

    config->scaling = (NtScaling){
        .field_1 = defaults->scaling_1,
        .process_1 = defaults->scaling_1,
        .field_2 = defaults->scaling_2,
        .process_2 = defaults->scaling_2,
    };
    config->span.start = defaults->span_start;
    config->span.end = defaults->span_end;
    config->span.hysteresis = defaults->hysteresis;
}

/* Returns whether the input is switched on. */
static bool prepare(const NtInputConfig *config, NtInputState *state)
{
    NtMeasure measure = nt_sensor_measure(&config->sensor);
    bool enabled = config->sensor.mode != NT_INPUT_OFF;

    if (!enabled || measure != state->measure)
        *state = (NtInputState){.measure = measure};
    state->frequency_hz = 0;
    return enabled;
}

static int64_t measure_pin(const NtInputConfig *config, NtInputState *state, const NtPin *pin)
{
    switch (state->measure) {
    case NT_MEASURE_FREQUENCY:
        return state->frequency_hz;
    case NT_MEASURE_RPM:
        return nt_divide_rounded((int64_t)pin->frequency_millihz * DECI_RPM_PER_HZ,
                                 (int64_t)config->sensor.pulses_per_revolution * MILLIHZ_PER_HZ);
    case NT_MEASURE_PWM:
        return pin->duty_permille;
    case NT_MEASURE_PULSE_COUNT:
        return nt_counter_step_total(&config->counter, &state->counter, pin->pulses);
    case NT_MEASURE_TIME_WINDOW:
        return nt_counter_step_time_window(&config->counter, &state->counter, pin->pulses);
    case NT_MEASURE_PULSE_WINDOW:
        return nt_counter_step_pulse_window(&config->counter, &state->counter, pin->pulses);
    case NT_MEASURE_DIGITAL:
        return nt_digital_step(&config->digital, &state->digital, pin->level);
    default:
        return pin->analog;
    }
}

static void derive_outputs(const NtInputConfig *config, NtInputState *state, int32_t field_value)
{
    NtRange switch_range = {config->scaling.field_1, config->scaling.field_2};

    state->field_value = field_value;
    state->process_value =
        nt_scaling_apply(&config->scaling, field_value, nt_measure_limits(state->measure));
    if (state->measure == NT_MEASURE_DIGITAL) {
        state->on = field_value != 0;
        return;
    }
    state->on = config->sensor.mode == NT_INPUT_ANALOG_SWITCH &&
                nt_range_switch(switch_range, field_value, state->on);
    nt_span_step(&config->span, &state->span, field_value);
}

void nt_input_step(const NtInputConfig *config, NtInputState *state, const NtPin *pin)
{
    if (!prepare(config, state))
        return;

    if (state->measure == NT_MEASURE_FREQUENCY || state->measure == NT_MEASURE_RPM ||
        state->measure == NT_MEASURE_PWM) {
        int64_t hz = nt_divide_rounded(pin->frequency_millihz, MILLIHZ_PER_HZ);

        state->frequency_hz = (uint16_t)nt_saturate(hz, 0, UINT16_MAX);
    }

    NtRange limits = nt_measure_limits(state->measure);
    int32_t value = nt_saturate(measure_pin(config, state, pin), limits.low, limits.high);

    if (state->measure != NT_MEASURE_DIGITAL)
        value = nt_filter_step(&config->filter, &state->filter, value);
    derive_outputs(config, state, value);
}

void nt_input_follow(const NtInputConfig *config, NtInputState *state, int32_t field_value)
{
    if (!prepare(config, state))
        return;

    NtRange limits = nt_measure_limits(state->measure);

    if (state->measure == NT_MEASURE_DIGITAL)
        field_value = field_value != 0;
    derive_outputs(config, state, nt_saturate(field_value, limits.low, limits.high));
}
