#include "blocks/controller.h"

#include "blocks/arithmetic.h"

static const NtReading absent = {NT_READING_ABSENT, 0};

static void init_table(NtTableConfig *table)
{
    for (unsigned i = 0; i < NT_TABLE_POINTS; i++) {
        table->response[i] = NT_RESPONSE_RAMP;
        table->x[i] = (int32_t)(10 * i);
        table->y[i] = (int16_t)(10 * i);
    }
}

static void init_logic(NtLogicConfig *logic, unsigned first_table)
{
    for (unsigned f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        NtLogicFunction *function = &logic->functions[f];

        function->table = (uint8_t)(first_table + f);
        function->combination = f + 1 < NT_LOGIC_FUNCTIONS ? NT_COMBINE_ALL : NT_COMBINE_DEFAULT;
        for (unsigned c = 0; c < NT_LOGIC_CONDITIONS; c++) {
            function->conditions[c].left = (NtSource){NT_SOURCE_RECEIVED, 3};
            function->conditions[c].right = (NtSource){NT_SOURCE_CONSTANT, 3};
        }
    }
}

void nt_blocks_init(NtBlocks *blocks)
{
    static const float constants[NT_BLOCKS_CONSTANTS] = {0, 1, 25, 50, 75, 100};
    NtBlocksConfig *config = &blocks->config;

    *blocks = (NtBlocks){0};
    config->input = (NtInputConfig){
        .sensor = {.mode = NT_INPUT_ANALOG, .pulses_per_revolution = 1},
        .digital = {.debounce_ms = 10},
        .counter = {.reset_count = 1000, .time_window_ms = 500, .pulse_window = 1000},
        .filter = {.constant = 10},
        .span = {.delay_ms = 1000, .enabled = true},
    };
    nt_input_load_defaults(&config->input);

    for (unsigned i = 0; i < NT_BLOCKS_RECEIVED; i++)
        config->received[i].high = 1000;
    for (unsigned i = 0; i < NT_BLOCKS_CONSTANTS; i++)
        config->constants[i] = constants[i];
    for (unsigned i = 0; i < NT_BLOCKS_TABLES; i++)
        init_table(&config->tables[i]);
    for (unsigned i = 0; i < NT_BLOCKS_LOGIC; i++)
        init_logic(&config->logic[i], 1 + i * NT_LOGIC_FUNCTIONS % NT_BLOCKS_TABLES);
}

static inline NtReading read_input(const NtBlocks *blocks)
{
    const NtInputState *input = &blocks->state.input;

    if (blocks->config.input.sensor.mode == NT_INPUT_OFF || blocks->inputs.unmeasured)
        return absent;
    return (NtReading){input->span.fault == NT_SPAN_OK ? NT_READING_VALID : NT_READING_FAULTY,
                       (float)input->field_value};
}

static NtReading read_other(const NtBlocks *blocks, NtSource source)
{
    const NtBlocksState *state = &blocks->state;
    /* Number 0 wraps around, and so fails every test below. */
    unsigned i = source.number - 1U;

    switch (source.kind) {
    case NT_SOURCE_RECEIVED:
        if (i >= NT_BLOCKS_RECEIVED)
            return absent;
        return (NtReading){NT_READING_VALID, blocks->inputs.received[i]};
    case NT_SOURCE_CONSTANT:
        if (i >= NT_BLOCKS_CONSTANTS)
            return absent;
        return (NtReading){NT_READING_VALID, blocks->config.constants[i]};
    case NT_SOURCE_TABLE:
        if (i >= NT_BLOCKS_TABLES)
            return absent;
        return (NtReading){state->tables[i].status, state->tables[i].output};
    case NT_SOURCE_LOGIC:
        if (i >= NT_BLOCKS_LOGIC)
            return absent;
        return (NtReading){state->logic[i].status, state->logic[i].output};
    case NT_SOURCE_SUPPLY:
        return i == 0 ? (NtReading){NT_READING_VALID, blocks->inputs.supply_v} : absent;
    case NT_SOURCE_TEMPERATURE:
        return i == 0 ? (NtReading){NT_READING_VALID, blocks->inputs.temperature_c} : absent;
    default:
        return absent;
    }
}

/* The input is read most, and is worth keeping out of the switch. */
static inline NtReading read_source(const NtBlocks *blocks, NtSource source)
{
    if (source.kind == NT_SOURCE_INPUT && source.number == 1)
        return read_input(blocks);
    return read_other(blocks, source);
}

NtReading nt_blocks_read(const NtBlocks *blocks, NtSource source)
{
    return read_source(blocks, source);
}

NtConditionResult nt_blocks_test(const NtBlocks *blocks, const NtLogicCondition *condition)
{
    return nt_logic_compare(condition->comparison, read_source(blocks, condition->left),
                            read_source(blocks, condition->right));
}

bool nt_blocks_source_range(const NtBlocksConfig *config, NtSource source, NtRange *range)
{
    unsigned i = source.number - 1U;

    if (source.kind == NT_SOURCE_RECEIVED && i < NT_BLOCKS_RECEIVED) {
        *range = config->received[i];
    } else if (source.kind == NT_SOURCE_INPUT && i == 0) {
        *range = (NtRange){config->input.scaling.field_1, config->input.scaling.field_2};
    } else if (source.kind == NT_SOURCE_TABLE && i < NT_BLOCKS_TABLES) {
        *range = nt_table_range(&config->tables[i]);
    } else if (source.kind == NT_SOURCE_LOGIC && i < NT_BLOCKS_LOGIC) {
        *range = (NtRange){0, NT_LOGIC_FULL_SCALE};
    } else {
        *range = (NtRange){0, 1};
        return false;
    }
    return true;
}

static bool function_holds(const NtBlocks *blocks, const NtLogicFunction *function)
{
    NtConditionResult results[NT_LOGIC_CONDITIONS];

    if (function->combination == NT_COMBINE_DEFAULT)
        return true;
    for (unsigned c = 0; c < NT_LOGIC_CONDITIONS; c++) {
        const NtLogicCondition *condition = &function->conditions[c];

        /* Most conditions are unused, and this loop is where a step spends its time. */
        results[c] = condition->left.kind == NT_SOURCE_NONE ? NT_CONDITION_UNUSED
                                                            : nt_blocks_test(blocks, condition);
    }
    return nt_combination_holds(function->combination, results);
}

static NtLogicState evaluate_logic(const NtBlocks *blocks, const NtLogicConfig *logic)
{
    NtLogicState next = {.status = NT_READING_ABSENT};

    if (!logic->enabled)
        return next;

    for (uint8_t f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        if (function_holds(blocks, &logic->functions[f])) {
            next.function = f;
            break;
        }
    }
    next.table = logic->functions[next.function].table;
    next.status = read_source(blocks, (NtSource){NT_SOURCE_TABLE, next.table}).status;
    if (next.status != NT_READING_ABSENT) {
        next.output = nt_logic_output(&blocks->config.tables[next.table - 1],
                                      blocks->state.tables[next.table - 1].output);
    }
    return next;
}

static bool is_playing(const NtTableConfig *table, const NtTableState *state)
{
    return state->on &&
           state->elapsed_ms <= nt_table_point_time(table, nt_table_used_points(table) - 1);
}

/* Returns whether another step on the same sources could give something else. */
static bool step_tables_and_logic(NtBlocks *blocks)
{
    bool moving = false;

    for (unsigned i = 0; i < NT_BLOCKS_TABLES; i++) {
        const NtTableConfig *table = &blocks->config.tables[i];
        NtTableState *state = &blocks->state.tables[i];
        NtReadingStatus status = state->status;
        int16_t output = state->output;
        NtRange range = {0, 0};

        if (table->axis == NT_AXIS_TIME)
            nt_blocks_source_range(&blocks->config, table->source, &range);
        nt_table_step(table, state, read_source(blocks, table->source), range);
        moving |= is_playing(table, state) || state->status != status || state->output != output;
    }

    for (unsigned i = 0; i < NT_BLOCKS_LOGIC; i++) {
        NtLogicState *state = &blocks->state.logic[i];
        NtLogicState next = evaluate_logic(blocks, &blocks->config.logic[i]);

        moving |= next.status != state->status || next.output != state->output;
        *state = next;
    }
    return moving;
}

/* Steps that changed no output still count for the time tables that have played to their end. */
static void catch_up(NtBlocksState *state, uint32_t skipped)
{
    for (unsigned i = 0; i < NT_BLOCKS_TABLES && skipped > 0; i++) {
        if (state->tables[i].on)
            state->tables[i].elapsed_ms = nt_add_saturated(state->tables[i].elapsed_ms, skipped);
    }
}

/* Returns whether tables and logic would read something new. */
static bool step_input(NtBlocks *blocks)
{
    NtInputState *input = &blocks->state.input;
    int32_t field_value = input->field_value;
    NtSpanFault fault = input->span.fault;

    if (blocks->inputs.unmeasured)
        *input = (NtInputState){0};
    else if (blocks->inputs.follow)
        nt_input_follow(&blocks->config.input, input, blocks->inputs.field_value);
    else
        nt_input_step(&blocks->config.input, input, &blocks->inputs.pin);
    return input->field_value != field_value || input->span.fault != fault;
}

void nt_blocks_run(NtBlocks *blocks, uint32_t steps)
{
    const NtSpanState *span = &blocks->state.input.span;
    uint32_t evaluated = 0;
    bool moving = true;

    for (uint32_t i = 0; i < steps; i++) {
        if (step_input(blocks) || moving) {
            catch_up(&blocks->state, i - evaluated);
            moving = step_tables_and_logic(blocks);
            evaluated = i + 1;
        }

        /* With a given field value, the input's only timer is that of a fault. */
        if (!moving && blocks->inputs.follow && span->flag == span->fault)
            break;
    }
    catch_up(&blocks->state, steps - evaluated);
}

void nt_blocks_step(NtBlocks *blocks)
{
    nt_blocks_run(blocks, 1);
}
