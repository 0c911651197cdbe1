/* Tables and figures are those of the AX031701's manual, numbered as in their captions. */
#include "blocks/controller.h"
#include "support/test.h"

static NtInputConfig config;
static NtInputState state;

static void choose(NtSensor sensor)
{
    NtBlocks blocks;

    nt_blocks_init(&blocks);
    config = blocks.config.input;
    config.sensor = sensor;
    nt_input_load_defaults(&config);
}

static int32_t hold(NtPin pin, int steps)
{
    for (int i = 0; i < steps; i++)
        nt_input_step(&config, &state, &pin);
    return state.field_value;
}

static int32_t hold_mv(int32_t mv, int steps)
{
    return hold((NtPin){.analog = mv}, steps);
}

static bool hold_level(NtLevel level, int steps)
{
    hold((NtPin){.level = level}, steps);
    return state.on;
}

#define ANALOG(sensor_type, sensor_range, pulses)          \
    {                                                      \
        NT_INPUT_ANALOG, sensor_type, sensor_range, pulses \
    }

static const NtSensor voltage = ANALOG(NT_SENSOR_VOLTAGE, 0, 1);
static const NtSensor digital = {.mode = NT_INPUT_DIGITAL};

static const struct {
    NtPull pull;
    NtLevel level;
    bool normal;
} tables_1_and_2[] = {
    {NT_PULL_DOWN, NT_LEVEL_HIGH, true},  {NT_PULL_DOWN, NT_LEVEL_LOW, false},
    {NT_PULL_DOWN, NT_LEVEL_OPEN, false}, {NT_PULL_UP, NT_LEVEL_LOW, true},
    {NT_PULL_UP, NT_LEVEL_HIGH, false},   {NT_PULL_UP, NT_LEVEL_OPEN, false},
    {NT_PULL_NONE, NT_LEVEL_HIGH, true},  {NT_PULL_NONE, NT_LEVEL_LOW, false},
};

NT_TEST_EACH(pull_and_polarity_decide_the_state, tables_1_and_2)
{
    choose(digital);
    config.digital.pull = tables_1_and_2[_i].pull;
    ck_assert_int_eq(hold_level(tables_1_and_2[_i].level, 20), tables_1_and_2[_i].normal);
    ck_assert_int_eq(state.field_value, tables_1_and_2[_i].normal);

    config.digital.polarity = NT_POLARITY_INVERSE;
    ck_assert_int_eq(hold_level(tables_1_and_2[_i].level, 1), !tables_1_and_2[_i].normal);
}

static const NtPull pulls[] = {NT_PULL_DOWN, NT_PULL_UP};

NT_TEST_EACH(a_latch_changes_only_when_the_pin_becomes_active, pulls)
{
    NtLevel active = pulls[_i] == NT_PULL_UP ? NT_LEVEL_LOW : NT_LEVEL_HIGH;
    NtLevel idle = pulls[_i] == NT_PULL_UP ? NT_LEVEL_HIGH : NT_LEVEL_LOW;

    choose(digital);
    config.digital.pull = pulls[_i];
    config.digital.polarity = NT_POLARITY_LATCHED;
    ck_assert(!hold_level(idle, 50));
    ck_assert(hold_level(active, 50));
    ck_assert(hold_level(idle, 50));
    ck_assert(!hold_level(active, 50));
    ck_assert(!hold_level(idle, 50));
}

NT_TEST(a_level_counts_once_it_has_lasted_the_default_10_ms)
{
    choose(digital);
    ck_assert(!hold_level(NT_LEVEL_HIGH, 10));
    ck_assert(!hold_level(NT_LEVEL_LOW, 1));
    ck_assert(!hold_level(NT_LEVEL_HIGH, 10));
    ck_assert(hold_level(NT_LEVEL_HIGH, 1));
    ck_assert(hold_level(NT_LEVEL_LOW, 10));
    ck_assert(!hold_level(NT_LEVEL_LOW, 1));
}

static const struct {
    NtInputMode mode;
    int32_t field_value;
    bool on;
} table_3[] = {
    {NT_INPUT_OFF, 0, false},
    {NT_INPUT_ANALOG, 4600, false},
    {NT_INPUT_DIGITAL, 1, true},
    {NT_INPUT_ANALOG_SWITCH, 4600, true},
};

NT_TEST_EACH(the_mode_decides_what_is_read, table_3)
{
    choose((NtSensor){.mode = table_3[_i].mode});
    ck_assert_int_eq(hold((NtPin){.analog = 4600, .level = NT_LEVEL_HIGH}, 20),
                     table_3[_i].field_value);
    ck_assert_int_eq(state.on, table_3[_i].on);
}

NT_TEST(an_analog_switch_keeps_its_state_between_the_scaling_points)
{
    static const int32_t sweep[][2] = {{4499, 0}, {4500, 1}, {501, 1}, {500, 0}, {2500, 0}};

    choose((NtSensor){.mode = NT_INPUT_ANALOG_SWITCH});
    for (guint i = 0; i < G_N_ELEMENTS(sweep); i++) {
        hold_mv(sweep[i][0], 1);
        ck_assert_int_eq(state.on, sweep[i][1]);
    }
}

/* Decimals, span start, scaling 1 and 2, span end, hysteresis. */
static const struct {
    NtSensor sensor;
    int32_t row[6];
} tables_4_5_9_and_10[] = {
    {ANALOG(NT_SENSOR_VOLTAGE, 0, 1), {3, 200, 500, 4500, 4800, 100}},
    {ANALOG(NT_SENSOR_VOLTAGE, 1, 1), {3, 200, 500, 9500, 9800, 200}},
    {ANALOG(NT_SENSOR_CURRENT, 0, 1), {3, 0, 0, 20000, 20000, 250}},
    {ANALOG(NT_SENSOR_CURRENT, 1, 1), {3, 1000, 4000, 20000, 21000, 250}},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 0), {0, 100, 150, 2400, 2500, 5}},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 1), {1, 500, 1000, 30000, 33000, 100}},
    {ANALOG(NT_SENSOR_PWM, 0, 1), {1, 10, 50, 950, 990, 10}},
    {{.mode = NT_INPUT_DIGITAL}, {0, 0, 0, 1, 1, 0}},
    {ANALOG(NT_SENSOR_COUNTER, 0, 1), {0, 0, 0, 60000, 60000, 60000}},
    {ANALOG(NT_SENSOR_COUNTER, 1, 1), {3, 0, 0, 60000, 60000, 60000}},
    {ANALOG(NT_SENSOR_COUNTER, 2, 1), {3, 0, 0, 60000, 60000, 60000}},
};

NT_TEST_EACH(each_type_and_range_loads_its_defaults, tables_4_5_9_and_10)
{
    const int32_t *row = tables_4_5_9_and_10[_i].row;

    choose(tables_4_5_9_and_10[_i].sensor);
    ck_assert_int_eq(nt_measure_defaults(nt_sensor_measure(&config.sensor))->decimals, row[0]);
    ck_assert_int_eq(config.span.start, row[1]);
    ck_assert_int_eq(config.scaling.field_1, row[2]);
    ck_assert_int_eq(config.scaling.field_2, row[3]);
    ck_assert_int_eq(config.span.end, row[4]);
    ck_assert_int_eq(config.span.hysteresis, row[5]);

    nt_input_follow(&config, &state, row[3]);
    ck_assert_int_eq(state.process_value, row[3]);
}

static const struct {
    NtSensor sensor;
    NtPin pin;
    int32_t field_value;
    int32_t frequency_hz;
} readings[] = {
    {ANALOG(NT_SENSOR_VOLTAGE, 0, 1), {.analog = 1230}, 1230, 0},
    {ANALOG(NT_SENSOR_CURRENT, 1, 1), {.analog = 99999}, 32767, 0},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 0), {.frequency_millihz = 500}, 1, 1},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 0), {.frequency_millihz = 20000000}, 20000, 20000},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 1), {.frequency_millihz = 100000}, 60000, 100},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 60), {.frequency_millihz = 1234500}, 12345, 1235},
    {ANALOG(NT_SENSOR_FREQUENCY, 0, 1), {.frequency_millihz = 20000000}, 65535, 20000},
    {ANALOG(NT_SENSOR_PWM, 0, 1), {.frequency_millihz = 250000, .duty_permille = 333}, 333, 250},
};

NT_TEST_EACH(each_type_reads_its_own_signal, readings)
{
    choose(readings[_i].sensor);
    ck_assert_int_eq(hold(readings[_i].pin, 1), readings[_i].field_value);
    ck_assert_int_eq(state.frequency_hz, readings[_i].frequency_hz);
}

NT_TEST(a_pulse_count_starts_again_at_its_reset_value)
{
    choose((NtSensor)ANALOG(NT_SENSOR_COUNTER, 0, 1));
    ck_assert_int_eq(hold((NtPin){.pulses = 1}, 999), 999);
    ck_assert_int_eq(hold((NtPin){.pulses = 1}, 1), 0);
    ck_assert_int_eq(hold((NtPin){.pulses = 2005}, 1), 5);

    config.counter.reset_count = 0;
    ck_assert_int_eq(hold((NtPin){.pulses = 65535}, 70000), 65535);
}

NT_TEST(a_time_window_reports_the_pulses_of_the_last_whole_one)
{
    choose((NtSensor)ANALOG(NT_SENSOR_COUNTER, 1, 1));
    ck_assert_int_eq(hold((NtPin){.pulses = 3}, 499), 0);
    ck_assert_int_eq(hold((NtPin){.pulses = 3}, 1), 1500);
    ck_assert_int_eq(hold((NtPin){.pulses = 1}, 499), 1500);
    ck_assert_int_eq(hold((NtPin){.pulses = 1}, 1), 500);
}

NT_TEST(a_pulse_window_reports_how_long_its_pulses_took)
{
    choose((NtSensor)ANALOG(NT_SENSOR_COUNTER, 2, 1));
    ck_assert_int_eq(hold((NtPin){.pulses = 4}, 249), 0);
    ck_assert_int_eq(hold((NtPin){.pulses = 4}, 1), 250);
    ck_assert_int_eq(hold((NtPin){.pulses = 10}, 100), 100);
}

NT_TEST(another_type_starts_from_nothing)
{
    choose((NtSensor)ANALOG(NT_SENSOR_COUNTER, 0, 1));
    hold((NtPin){.pulses = 1}, 400);
    config.sensor.range = 1;
    ck_assert_int_eq(hold((NtPin){.pulses = 1}, 500), 500);
}

NT_TEST(the_moving_average_follows_the_formula_of_table_8)
{
    choose(voltage);
    config.filter.type = NT_FILTER_MOVING;
    ck_assert_int_eq(hold_mv(1000, 1), 1000);
    ck_assert_int_eq(hold_mv(2000, 1), 1100);
    ck_assert_int_eq(hold_mv(2000, 1), 1190);
    ck_assert_int_eq(hold_mv(2000, 1), 1271);
}

NT_TEST(the_slowest_moving_average_reaches_its_input)
{
    choose(voltage);
    config.filter = (NtFilterConfig){NT_FILTER_MOVING, 1000};
    hold_mv(0, 1);
    ck_assert_int_eq(hold_mv(4999, 12000), 4999);
    ck_assert_int_eq(hold_mv(4998, 1000), 4998);
}

NT_TEST(the_repeating_average_changes_at_every_tenth_reading)
{
    choose(voltage);
    config.filter.type = NT_FILTER_REPEATING;
    ck_assert_int_eq(hold_mv(1000, 5), 1000);
    ck_assert_int_eq(hold_mv(2001, 4), 1000);
    ck_assert_int_eq(hold_mv(2001, 1), 1501);
    ck_assert_int_eq(hold_mv(3000, 9), 1501);
    ck_assert_int_eq(hold_mv(3000, 1), 3000);
}

/* 0.5 V to 4.5 V as -40.0 °C to 210.0 °C. */
static const int32_t scaled[][2] = {
    {500, -400}, {4500, 2100}, {2500, 850}, {0, -713}, {5000, 2413}, {504, -398}, {1144, 3},
};

NT_TEST_EACH(scaling_extrapolates_and_rounds_away_from_zero, scaled)
{
    choose(voltage);
    config.scaling = (NtScaling){500, -400, 4500, 2100};
    hold_mv(scaled[_i][0], 1);
    ck_assert_int_eq(state.process_value, scaled[_i][1]);
}

NT_TEST(scaling_saturates_and_survives_a_range_of_no_width)
{
    NtRange limits = {INT16_MIN, INT16_MAX};

    ck_assert_int_eq(nt_scaling_apply(&(NtScaling){0, 0, 1, 30000}, 2, limits), 32767);
    ck_assert_int_eq(nt_scaling_apply(&(NtScaling){0, 0, 1, 30000}, -2, limits), -32768);
    ck_assert_int_eq(nt_scaling_apply(&(NtScaling){700, 12, 700, 99}, 900, limits), 12);
}

/* A reading at the limit, one past it, the last that keeps the fault, the first that clears it. */
static const struct {
    int32_t mv[4];
    NtSpanFault fault;
} faults[] = {
    {{200, 199, 299, 300}, NT_SPAN_LOW},
    {{4800, 4801, 4701, 4700}, NT_SPAN_HIGH},
};

NT_TEST_EACH(a_fault_needs_the_delay_to_come_and_the_hysteresis_to_go, faults)
{
    choose(voltage);
    hold_mv(faults[_i].mv[0], 2000);
    ck_assert_int_eq(state.span.flag, NT_SPAN_OK);

    hold_mv(faults[_i].mv[1], 1000);
    ck_assert_int_eq(state.span.flag, faults[_i].fault);
    ck_assert_int_eq(state.span.fault, NT_SPAN_OK);
    hold_mv(faults[_i].mv[1], 1);
    ck_assert_int_eq(state.span.fault, faults[_i].fault);

    hold_mv(faults[_i].mv[2], 2000);
    ck_assert_int_eq(state.span.fault, faults[_i].fault);
    hold_mv(faults[_i].mv[3], 1);
    ck_assert_int_eq(state.span.fault, NT_SPAN_OK);
}

NT_TEST(one_flag_clears_the_other_and_starts_the_delay_again)
{
    choose(voltage);
    hold_mv(0, 1500);
    hold_mv(5000, 1000);
    ck_assert_int_eq(state.span.flag, NT_SPAN_HIGH);
    ck_assert_int_eq(state.span.fault, NT_SPAN_OK);
}

NT_TEST(switching_detection_off_clears_a_fault)
{
    choose(voltage);
    hold_mv(0, 1500);
    config.span.enabled = false;
    hold_mv(0, 1);
    ck_assert_int_eq(state.span.fault, NT_SPAN_OK);
}

NT_TEST(a_pulse_window_of_nothing_counts_as_one_pulse)
{
    const NtCounterConfig counter = {.pulse_window = 0};
    NtCounterState count = {0};

    ck_assert_uint_eq(nt_counter_step_pulse_window(&counter, &count, 0), 0);
    ck_assert_uint_eq(nt_counter_step_pulse_window(&counter, &count, 0), 0);
    ck_assert_uint_eq(nt_counter_step_pulse_window(&counter, &count, 1), 3);
}

NT_TEST(an_unknown_measure_has_the_factory_defaults)
{
    ck_assert_ptr_eq(nt_measure_defaults(NT_MEASURE_DIGITAL + 1),
                     nt_measure_defaults(NT_MEASURE_0_5_V));
}
