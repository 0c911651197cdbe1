#include "blocks/controller.h"
#include "core/tuning/stimulus.h"
#include "support/test.h"

/* At each quarter of a period. */
static const struct {
    NtWaveform waveform;
    double values[4];
} shapes[] = {
    {NT_WAVEFORM_CONSTANT, {0.5, 0.5, 0.5, 0.5}}, {NT_WAVEFORM_SINE, {0.5, 0.9, 0.5, 0.1}},
    {NT_WAVEFORM_RAMP, {0.1, 0.5, 0.9, 0.5}},     {NT_WAVEFORM_STEPS, {0.1, 0.3, 0.5, 0.7}},
    {NT_WAVEFORM_OPEN_WIRE, {0, 0, 0, 0}},
};

NT_TEST_EACH(waveforms_have_their_shape_in_every_period, shapes)
{
    NtStimulus stimulus = {shapes[_i].waveform, 0.5, 0.4, 1000};

    for (guint64 quarter = 0; quarter < 8; quarter++) {
        ck_assert_double_eq_tol(nt_stimulus_value(&stimulus, quarter * 250),
                                shapes[_i].values[quarter % 4], 1e-9);
    }
}

NT_TEST(noise_fills_its_band_around_the_level)
{
    NtStimulus stimulus = {NT_WAVEFORM_NOISE, 0.5, 0.1, 0};
    double low = 1;
    double high = 0;
    double sum = 0;

    for (guint64 ms = 0; ms < 10000; ms++) {
        double value = nt_stimulus_value(&stimulus, ms);

        low = MIN(low, value);
        high = MAX(high, value);
        sum += value;
    }
    ck_assert_double_eq_tol(low, 0.4, 0.001);
    ck_assert_double_eq_tol(high, 0.6, 0.001);
    ck_assert_double_eq_tol(sum / 10000, 0.5, 0.005);
}

NT_TEST(the_signal_stays_between_0_and_110_percent)
{
    NtStimulus stimulus = {NT_WAVEFORM_SINE, 0.5, 3, 1000};

    ck_assert_double_eq(nt_stimulus_value(&stimulus, 250), 1.1);
    ck_assert_double_eq(nt_stimulus_value(&stimulus, 750), 0);
}

static gint32 drive(NtSensor sensor, NtPull pull, NtStimulus stimulus)
{
    NtStimulusState state = {0};
    NtBlocks blocks;

    nt_blocks_init(&blocks);
    blocks.config.input.sensor = sensor;
    blocks.config.input.digital.pull = pull;
    blocks.config.input.counter.pulse_window = 300;
    for (int i = 0; i < 1000; i++) {
        blocks.inputs.pin = nt_stimulus_step(&stimulus, &state, &blocks.config.input);
        nt_blocks_step(&blocks);
    }
    return blocks.state.input.field_value;
}

static const struct {
    NtSensor sensor;
    NtPull pull;
    gint32 field_value;
} sensors[] = {
    {{NT_INPUT_ANALOG, NT_SENSOR_VOLTAGE, 1, 0}, NT_PULL_NONE, 7500},
    {{NT_INPUT_ANALOG, NT_SENSOR_CURRENT, 1, 0}, NT_PULL_NONE, 15000},
    {{NT_INPUT_ANALOG, NT_SENSOR_FREQUENCY, 0, 0}, NT_PULL_NONE, 15000},
    {{NT_INPUT_ANALOG, NT_SENSOR_FREQUENCY, 0, 36}, NT_PULL_NONE, 45000},
    {{NT_INPUT_ANALOG, NT_SENSOR_PWM, 0, 0}, NT_PULL_NONE, 750},
    {{NT_INPUT_ANALOG, NT_SENSOR_COUNTER, 0, 0}, NT_PULL_NONE, 750},
    {{NT_INPUT_ANALOG, NT_SENSOR_COUNTER, 1, 0}, NT_PULL_NONE, 375},
    {{NT_INPUT_ANALOG, NT_SENSOR_COUNTER, 2, 0}, NT_PULL_NONE, 400},
    {{.mode = NT_INPUT_DIGITAL}, NT_PULL_UP, 1},
    {{.mode = NT_INPUT_DIGITAL}, NT_PULL_DOWN, 1},
};

NT_TEST_EACH(every_sensor_reads_three_quarters_and_an_open_wire_as_nothing, sensors)
{
    NtStimulus stimulus = {NT_WAVEFORM_CONSTANT, 0.75, 0, 0};

    ck_assert_int_eq(drive(sensors[_i].sensor, sensors[_i].pull, stimulus),
                     sensors[_i].field_value);
    stimulus.waveform = NT_WAVEFORM_OPEN_WIRE;
    ck_assert_int_eq(drive(sensors[_i].sensor, sensors[_i].pull, stimulus), 0);
}
