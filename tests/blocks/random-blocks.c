/* No expression here draws twice, since compilers differ in the order of evaluation. */
#include "random-blocks.h"

#include "blocks/gain.h"
#include "blocks/joystick.h"
#include "blocks/port.h"
#include "blocks/trigger.h"

/* Marsaglia's xorshift32. */
static uint32_t draw(uint32_t *seed)
{
    *seed ^= *seed << 13;
    *seed ^= *seed >> 17;
    *seed ^= *seed << 5;
    return *seed;
}

static bool one_in(uint32_t *seed, uint32_t count)
{
    return draw(seed) % count == 0;
}

static int32_t between(uint32_t *seed, int32_t low, int32_t high)
{
    return low + (int32_t)(draw(seed) % (uint32_t)(high - low + 1));
}

static int32_t mostly(uint32_t *seed, int32_t low, int32_t high)
{
    static const int32_t ends[] = {INT32_MIN, INT16_MIN, -1, 0, INT16_MAX, UINT16_MAX, INT32_MAX};

    if (!one_in(seed, 12))
        return between(seed, low, high);
    return one_in(seed, 2) ? ends[between(seed, 0, 6)] : (int32_t)draw(seed);
}

/* Infinities and what is not a number included. */
static float random_float(uint32_t *seed, int32_t high)
{
    static const uint32_t special[] = {0x7F800000, 0xFF800000, 0x7FC00000, 0x4F000000, 0x00000001};
    union {
        uint32_t bits;
        float number;
    } any;

    if (!one_in(seed, 12))
        return (float)between(seed, 0, 4 * high) / 4;
    any.bits = one_in(seed, 2) ? special[between(seed, 0, 4)] : draw(seed);
    return any.number;
}

static NtSource random_source(uint32_t *seed)
{
    NtSource source = {NT_SOURCE_INPUT, 1};

    if (!one_in(seed, 3)) {
        source.kind = (NtSourceKind)between(seed, NT_SOURCE_NONE, NT_SOURCE_TEMPERATURE);
        source.number = (uint8_t)mostly(seed, 1, source.kind >= NT_SOURCE_SUPPLY ? 1 : 6);
    }
    return source;
}

static void randomize_input(uint32_t *seed, NtInputConfig *input)
{
    input->sensor.mode = one_in(seed, 2) ? NT_INPUT_ANALOG : (NtInputMode)between(seed, 0, 3);
    input->sensor.type = (NtSensorType)between(seed, NT_SENSOR_VOLTAGE, NT_SENSOR_COUNTER);
    input->sensor.range = (uint8_t)between(seed, 0, 2);
    input->sensor.pulses_per_revolution = (uint16_t)mostly(seed, 0, 3);
    input->digital.pull = (NtPull)between(seed, 0, 2);
    input->digital.polarity = (NtPolarity)between(seed, 0, 2);
    input->digital.debounce_ms = (uint16_t)mostly(seed, 0, 20);
    input->counter.reset_count = (uint32_t)mostly(seed, 0, 5000);
    input->counter.time_window_ms = (uint32_t)mostly(seed, 0, 100);
    input->counter.pulse_window = (uint32_t)mostly(seed, 0, 500);
    input->filter.type = (NtFilterType)between(seed, 0, 2);
    input->filter.constant = (uint16_t)mostly(seed, 1, 40);
    input->scaling.field_1 = mostly(seed, 0, 2000);
    input->scaling.process_1 = mostly(seed, -30000, 30000);
    input->scaling.field_2 = mostly(seed, 2000, 5000);
    input->scaling.process_2 = mostly(seed, -30000, 30000);
    input->span.start = mostly(seed, 0, 1000);
    input->span.end = mostly(seed, 4000, 5500);
    input->span.hysteresis = mostly(seed, 0, 500);
    input->span.delay_ms = (uint16_t)mostly(seed, 0, 50);
    input->span.enabled = one_in(seed, 2);
}

static void randomize_table(uint32_t *seed, NtTableConfig *table)
{
    int32_t y_high = one_in(seed, 2) ? 100 : 5000;

    table->source = random_source(seed);
    table->axis = one_in(seed, 4) ? NT_AXIS_TIME : NT_AXIS_DATA;
    table->time_base = (NtTimeBase)between(seed, 0, 1);
    table->x_decimals = (uint8_t)mostly(seed, 0, 4);
    table->y_decimals = (uint8_t)mostly(seed, 0, 4);
    for (int i = 0; i < NT_TABLE_POINTS; i++) {
        table->response[i] =
            one_in(seed, 20) ? NT_RESPONSE_IGNORE : (NtResponse)between(seed, 1, 2);
        if (table->axis == NT_AXIS_TIME)
            table->x[i] = mostly(seed, 1, 30);
        else
            table->x[i] = mostly(seed, 500 * i, 500 * i + 500);
        table->y[i] = (int16_t)mostly(seed, 0, y_high);
    }
}

static void randomize_logic(uint32_t *seed, NtLogicConfig *logic)
{
    logic->enabled = !one_in(seed, 8);
    for (int f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        NtLogicFunction *function = &logic->functions[f];

        function->table = (uint8_t)mostly(seed, 1, NT_BLOCKS_TABLES);
        function->combination = (NtCombination)between(seed, 0, NT_COMBINE_OR_AND);
        for (int c = 0; c < NT_LOGIC_CONDITIONS; c++) {
            function->conditions[c].left = random_source(seed);
            function->conditions[c].right = random_source(seed);
            function->conditions[c].comparison = (NtOperator)between(seed, 0, 5);
        }
    }
}

void nt_test_randomize_config(uint32_t *seed, NtBlocksConfig *config)
{
    randomize_input(seed, &config->input);
    for (int i = 0; i < NT_BLOCKS_RECEIVED; i++) {
        config->received[i].low = mostly(seed, -1000, 2000);
        config->received[i].high = mostly(seed, 2001, 5000);
    }
    for (int i = 0; i < NT_BLOCKS_CONSTANTS; i++)
        config->constants[i] = random_float(seed, 5000);
    for (int i = 0; i < NT_BLOCKS_TABLES; i++)
        randomize_table(seed, &config->tables[i]);
    for (int i = 0; i < NT_BLOCKS_LOGIC; i++)
        randomize_logic(seed, &config->logic[i]);
}

void nt_test_move_inputs(uint32_t *seed, NtBlocksInputs *inputs)
{
    inputs->pin.pulses = (uint16_t)mostly(seed, 0, 10);
    if (inputs->pin.analog > 0 && inputs->pin.analog < INT16_MAX)
        inputs->pin.analog += between(seed, -20, 20);
    if (!one_in(seed, 25))
        return;

    inputs->pin.analog = mostly(seed, 0, 5500);
    inputs->pin.frequency_millihz = (uint32_t)mostly(seed, 0, 5000000);
    inputs->pin.duty_permille = (uint16_t)mostly(seed, 0, 1000);
    inputs->pin.level = (NtLevel)between(seed, 0, 2);
    inputs->follow = one_in(seed, 4);
    inputs->unmeasured = one_in(seed, 50);
    inputs->field_value = mostly(seed, 0, 5500);
    for (int i = 0; i < NT_BLOCKS_RECEIVED; i++)
        inputs->received[i] = (int16_t)mostly(seed, -1000, 5500);
    inputs->supply_v = random_float(seed, 70);
    inputs->temperature_c = random_float(seed, 200) - 50;
}

/* FNV-1a, a word at a time, with the high bits folded back. */
static uint32_t mix(uint32_t hash, int32_t value)
{
    hash = (hash ^ (uint32_t)value) * 16777619U;
    return hash ^ (hash >> 15);
}

uint32_t nt_test_hash_outputs(uint32_t hash, const NtBlocks *blocks)
{
    const NtInputState *input = &blocks->state.input;

    hash = mix(mix(hash, input->field_value), input->process_value);
    hash = mix(mix(hash, input->frequency_hz), input->on);
    hash = mix(mix(mix(hash, input->span.flag), input->span.fault), input->span.flagged_ms);
    for (int i = 0; i < NT_BLOCKS_TABLES; i++) {
        const NtTableState *table = &blocks->state.tables[i];

        hash = mix(mix(mix(hash, table->status), table->output), table->x);
        hash = mix(mix(hash, (int32_t)table->elapsed_ms), table->on);
    }
    for (int i = 0; i < NT_BLOCKS_LOGIC; i++) {
        const NtLogicState *logic = &blocks->state.logic[i];

        hash = mix(mix(hash, logic->status), logic->output);
        hash = mix(mix(hash, logic->function), logic->table);
    }
    return hash;
}

static uint32_t hash_trigger(uint32_t hash, uint32_t *seed, int32_t value)
{
    NtTriggerConfig config;

    config.rule = between(seed, NT_TRIGGER_ONE_LIMIT_AND_CHANGE, NT_TRIGGER_ANY);
    config.upper_inclusive = one_in(seed, 2);
    config.enabled = !one_in(seed, 8);
    config.selected = (uint8_t)draw(seed);
    config.upper = mostly(seed, -100, 100);
    config.lower = mostly(seed, -100, 100);
    config.delta = mostly(seed, 0, 100);
    config.fall = mostly(seed, 0, 100);
    config.rise = mostly(seed, 0, 100);

    int32_t sent = mostly(seed, -100, 100);
    hash = mix(hash, nt_trigger_test(&config, sent, value));
    return mix(hash, nt_trigger_judge(&config, sent, value));
}

static uint32_t hash_ports(uint32_t hash, uint32_t *seed)
{
    uint32_t words[6];

    for (int i = 0; i < 6; i++)
        words[i] = draw(seed);

    NtInputPort input = {words[0], !one_in(seed, 8), words[1], words[2], words[3]};
    NtOutputPort output = {words[0], words[1], words[2], words[3]};
    hash = mix(hash, (int32_t)nt_input_port_read(&input, words[4]));
    hash = mix(hash, (int32_t)nt_input_port_events(&input, words[4], words[5]));
    hash = mix(hash, (int32_t)nt_output_port_write(&output, words[4], words[5]));
    hash = mix(hash, (int32_t)nt_output_port_fail(&output, words[4]));
    return mix(hash, nt_pwm_pulse_width((uint16_t)words[4], (uint16_t)words[5]));
}

static uint32_t hash_gain(uint32_t hash, uint32_t *seed)
{
    static const NtRange limits = {INT32_MIN, INT32_MAX};
    NtGain gain = {1, 0};
    double points[4];

    for (unsigned i = 0; i < 4; i++)
        points[i] = mostly(seed, -50000, 50000) / 7.0;
    hash = mix(hash, nt_gain_from_points(&gain, points[0], points[1], points[2], points[3]));
    return mix(hash, nt_gain_apply_whole(&gain, mostly(seed, -8388608, 8388607), limits));
}

uint32_t nt_test_hash_io(uint32_t hash, uint32_t *seed)
{
    NtJoystickConfig joystick;

    joystick.neutral_zone = (uint16_t)mostly(seed, 0, 50);
    joystick.offset = mostly(seed, -20, 20);

    int32_t value = nt_joystick_value(&joystick, mostly(seed, -150, 150));
    hash = mix(mix(hash, value), nt_joystick_reading(&joystick, value));
    return hash_gain(hash_ports(hash_trigger(hash, seed, value), seed), seed);
}
