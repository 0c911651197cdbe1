#include "sim/devices/ax031701/objects.h"

guint nt_ax_find_table(guint16 index)
{
    if (index < AX_TABLE(1) || index >= AX_TABLE(NT_BLOCKS_TABLES + 1))
        return 0;
    return (index - AX_TABLE(0)) / (AX_TABLE(1) - AX_TABLE(0));
}

guint nt_ax_find_logic(guint16 index)
{
    if (index < AX_LOGIC(1) || index >= AX_LOGIC(NT_BLOCKS_LOGIC + 1))
        return 0;
    return (index - AX_LOGIC(0)) / (AX_LOGIC(1) - AX_LOGIC(0));
}

/* The position of a value among the device's codes, or -1. */
static int find_code(const guint16 *codes, guint n_codes, gint64 value)
{
    for (guint i = 0; i < n_codes; i++) {
        if (codes[i] == value)
            return (int)i;
    }
    return -1;
}

gboolean nt_ax_decode_sensor_type(gint64 value, NtSensorType *type)
{
    static const guint16 codes[] = {
        [NT_SENSOR_VOLTAGE] = 40, [NT_SENSOR_CURRENT] = 50,    [NT_SENSOR_FREQUENCY] = 60,
        [NT_SENSOR_PWM] = 10000,  [NT_SENSOR_COUNTER] = 10010,
    };
    int found = find_code(codes, G_N_ELEMENTS(codes), value);

    *type = found >= 0 ? (NtSensorType)found : NT_SENSOR_VOLTAGE;
    return found >= 0;
}

gboolean nt_ax_decode_mode(gint64 value, NtInputMode *mode)
{
    static const guint16 codes[] = {
        [NT_INPUT_OFF] = 0,
        [NT_INPUT_ANALOG] = 1,
        [NT_INPUT_DIGITAL] = 10,
        [NT_INPUT_ANALOG_SWITCH] = 20,
    };
    int found = find_code(codes, G_N_ELEMENTS(codes), value);

    *mode = found >= 0 ? (NtInputMode)found : NT_INPUT_OFF;
    return found >= 0;
}

gboolean nt_ax_decode_source(gint64 value, NtSourceKind *kind)
{
    static const guint16 codes[] = {
        [NT_SOURCE_NONE] = 0,     [NT_SOURCE_RECEIVED] = 1,    [NT_SOURCE_INPUT] = 2,
        [NT_SOURCE_CONSTANT] = 3, [NT_SOURCE_TABLE] = 4,       [NT_SOURCE_LOGIC] = 5,
        [NT_SOURCE_SUPPLY] = 6,   [NT_SOURCE_TEMPERATURE] = 7,
    };
    int found = find_code(codes, G_N_ELEMENTS(codes), value);

    *kind = found >= 0 ? (NtSourceKind)found : NT_SOURCE_NONE;
    return found >= 0;
}

gint32 nt_ax_decode_field(const NtSensor *sensor, gint64 value)
{
    if (nt_measure_defaults(nt_sensor_measure(sensor))->is_unsigned)
        return (guint16)value;
    return (gint16)value;
}

static gint64 get_setting(const NtSimMemory *memory, guint16 index)
{
    return nt_sim_memory_get_int(memory, index, AX_INPUT);
}

static void load_input(const NtSimMemory *memory, NtInputConfig *input)
{
    NtSensor *sensor = &input->sensor;

    nt_ax_decode_mode(get_setting(memory, AX_MODE), &sensor->mode);
    nt_ax_decode_sensor_type(get_setting(memory, AX_SENSOR_TYPE), &sensor->type);
    sensor->range = get_setting(memory, AX_RANGE);
    sensor->pulses_per_revolution = get_setting(memory, AX_PULSES_PER_REVOLUTION);

    input->digital.pull = get_setting(memory, AX_PULL);
    input->digital.polarity = get_setting(memory, AX_POLARITY);
    input->digital.debounce_ms = get_setting(memory, AX_DEBOUNCE);

    input->counter.reset_count = get_setting(memory, AX_RESET_COUNT);
    input->counter.time_window_ms = get_setting(memory, AX_TIME_WINDOW);
    input->counter.pulse_window = get_setting(memory, AX_PULSE_WINDOW);

    input->filter.type = get_setting(memory, AX_FILTER_TYPE);
    input->filter.constant = get_setting(memory, AX_FILTER_CONSTANT);

    input->scaling.field_1 = nt_ax_decode_field(sensor, get_setting(memory, AX_FIELD_1));
    input->scaling.process_1 = nt_ax_decode_field(sensor, get_setting(memory, AX_PROCESS_1));
    input->scaling.field_2 = nt_ax_decode_field(sensor, get_setting(memory, AX_FIELD_2));
    input->scaling.process_2 = nt_ax_decode_field(sensor, get_setting(memory, AX_PROCESS_2));

    input->span.start = nt_ax_decode_field(sensor, get_setting(memory, AX_SPAN_START));
    input->span.end = nt_ax_decode_field(sensor, get_setting(memory, AX_SPAN_END));
    input->span.hysteresis = nt_ax_decode_field(sensor, get_setting(memory, AX_HYSTERESIS));
    input->span.delay_ms = get_setting(memory, AX_FAULT_DELAY);
    input->span.enabled = get_setting(memory, AX_FAULT_DETECTION) != 0;
}

static void load_received(const NtSimMemory *memory, NtBlocks *blocks)
{
    for (guint i = 0; i < NT_BLOCKS_RECEIVED; i++) {
        blocks->inputs.received[i] = nt_sim_memory_get_int(memory, AX_RECEIVED, i + 1);
        blocks->config.received[i].low = nt_sim_memory_get_int(memory, AX_RECEIVED_LOW, i + 1);
        blocks->config.received[i].high = nt_sim_memory_get_int(memory, AX_RECEIVED_HIGH, i + 1);
    }
}

static void load_constants(const NtSimMemory *memory, NtBlocksConfig *config)
{
    for (guint i = 0; i < NT_BLOCKS_CONSTANTS; i++)
        config->constants[i] = (float)nt_sim_memory_get_real(memory, AX_CONSTANTS, i + 1);
}

static NtSource make_source(gint64 kind, gint64 number)
{
    NtSource source = {.number = number};

    nt_ax_decode_source(kind, &source.kind);
    return source;
}

static void load_table(const NtSimMemory *memory, guint number, NtBlocksConfig *config)
{
    NtTableConfig *table = &config->tables[number - 1];
    guint16 base = AX_TABLE(number);

    table->source = make_source(nt_sim_memory_get_int(memory, base + AX_TABLE_SOURCE, 0),
                                nt_sim_memory_get_int(memory, base + AX_TABLE_SOURCE_NUMBER, 0));
    table->axis = nt_sim_memory_get_int(memory, base + AX_TABLE_RESPONSES, AX_AXIS);
    table->time_base = NT_TIME_SINCE_PREVIOUS;
    table->x_decimals = nt_sim_memory_get_int(memory, base + AX_TABLE_X_DECIMALS, 0);
    table->y_decimals = nt_sim_memory_get_int(memory, base + AX_TABLE_Y_DECIMALS, 0);
    for (guint i = 0; i < NT_TABLE_POINTS; i++) {
        table->response[i] = nt_sim_memory_get_int(memory, base + AX_TABLE_RESPONSES, i + 1);
        table->x[i] = nt_sim_memory_get_int(memory, base + AX_TABLE_X, i + 1);
        table->y[i] = nt_sim_memory_get_int(memory, base + AX_TABLE_Y, i + 1);
    }
}

static NtLogicCondition load_condition(const NtSimMemory *memory, guint16 index)
{
    return (NtLogicCondition){
        .left = make_source(nt_sim_memory_get_int(memory, index, AX_LEFT_SOURCE),
                            nt_sim_memory_get_int(memory, index, AX_LEFT_NUMBER)),
        .right = make_source(nt_sim_memory_get_int(memory, index, AX_RIGHT_SOURCE),
                             nt_sim_memory_get_int(memory, index, AX_RIGHT_NUMBER)),
        .comparison = nt_sim_memory_get_int(memory, index, AX_COMPARISON),
    };
}

static void load_logic(const NtSimMemory *memory, guint number, NtBlocksConfig *config)
{
    guint16 base = AX_LOGIC(number);

    for (guint f = 1; f <= NT_LOGIC_FUNCTIONS; f++) {
        NtLogicFunction *function = &config->logic[number - 1].functions[f - 1];

        function->table = nt_sim_memory_get_int(memory, base + AX_LOGIC_TABLES, f);
        function->combination = nt_sim_memory_get_int(memory, base + AX_LOGIC_COMBINATIONS, f);
        for (guint c = 1; c <= NT_LOGIC_CONDITIONS; c++)
            function->conditions[c - 1] = load_condition(memory, base + AX_CONDITION(f, c));
    }
}

static void load_enables(const NtSimMemory *memory, NtBlocksConfig *config)
{
    for (guint i = 0; i < NT_BLOCKS_LOGIC; i++)
        config->logic[i].enabled = nt_sim_memory_get_int(memory, AX_LOGIC_ENABLE, i + 1) != 0;
}

void nt_ax_load_all(const NtSimMemory *memory, NtBlocks *blocks)
{
    load_input(memory, &blocks->config.input);
    load_received(memory, blocks);
    load_constants(memory, &blocks->config);
    load_enables(memory, &blocks->config);
    for (guint number = 1; number <= NT_BLOCKS_TABLES; number++)
        load_table(memory, number, &blocks->config);
    for (guint number = 1; number <= NT_BLOCKS_LOGIC; number++)
        load_logic(memory, number, &blocks->config);
}

void nt_ax_load(const NtSimMemory *memory, NtBlocks *blocks, guint16 index)
{
    if (nt_ax_find_table(index) != 0)
        load_table(memory, nt_ax_find_table(index), &blocks->config);
    else if (nt_ax_find_logic(index) != 0)
        load_logic(memory, nt_ax_find_logic(index), &blocks->config);
    else if (index >= AX_RECEIVED && index <= AX_RECEIVED_HIGH)
        load_received(memory, blocks);
    else if (index == AX_CONSTANTS)
        load_constants(memory, &blocks->config);
    else if (index == AX_LOGIC_ENABLE)
        load_enables(memory, &blocks->config);
    else
        load_input(memory, &blocks->config.input);
}

void nt_ax_publish(NtSimMemory *memory, const NtBlocks *blocks)
{
    const NtBlocksState *state = &blocks->state;
    NtMeasure measure = nt_sensor_measure(&blocks->config.input.sensor);

    nt_sim_memory_set_int(memory, AX_FIELD_DECIMALS, AX_INPUT,
                          nt_measure_defaults(measure)->decimals);
    nt_sim_memory_set_int(memory, AX_FIELD_VALUE, AX_INPUT, state->input.field_value);
    nt_sim_memory_set_int(memory, AX_FIELD_VALUE, AX_FREQUENCY, state->input.frequency_hz);
    nt_sim_memory_set_int(memory, AX_PROCESS_VALUE, AX_INPUT, state->input.process_value);
    nt_sim_memory_set_int(memory, AX_DIGITAL_STATE, AX_INPUT, state->input.on);
    for (guint i = 0; i < NT_BLOCKS_TABLES; i++)
        nt_sim_memory_set_int(memory, AX_TABLE(i + 1) + AX_TABLE_OUTPUT, 0,
                              state->tables[i].output);
    for (guint i = 0; i < NT_BLOCKS_LOGIC; i++) {
        nt_sim_memory_set_int(memory, AX_LOGIC_SELECTED, i + 1, state->logic[i].table);
        nt_sim_memory_set_int(memory, AX_LOGIC_OUTPUT, i + 1, state->logic[i].output);
    }
    nt_sim_memory_set_real(memory, AX_SUPPLY, 0, blocks->inputs.supply_v);
    nt_sim_memory_set_real(memory, AX_TEMPERATURE, 0, blocks->inputs.temperature_c);
}
