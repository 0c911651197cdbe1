/* Sections and tables are those of the AX031701's manual, numbered as in their captions. */
#include "blocks/controller.h"
#include "support/test.h"

static NtBlocks blocks;
static NtLogicFunction *const functions = blocks.config.logic[0].functions;
static const NtLogicState *const state = &blocks.state.logic[0];
static const NtSource input = {NT_SOURCE_INPUT, 1};

/* Tables 1 to 3 give 25, 50 and 75, and no condition is used. */
static void start(void)
{
    nt_blocks_init(&blocks);
    blocks.config.logic[0].enabled = true;
    for (uint8_t f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        blocks.config.tables[f].source = (NtSource){NT_SOURCE_CONSTANT, 3 + f};
        memset(functions[f].conditions, 0, sizeof functions[f].conditions);
    }
}

static void compare_input(guint function, NtOperator comparison, uint8_t constant)
{
    functions[function].conditions[0] =
        (NtLogicCondition){input, {NT_SOURCE_CONSTANT, constant}, comparison};
}

static int hold(int32_t field_value, uint32_t steps)
{
    blocks.inputs.follow = true;
    blocks.inputs.field_value = field_value;
    nt_blocks_run(&blocks, steps);
    return state->table;
}

/* The result where argument 1 is below, at and above argument 2. */
static const char *const table_14[] = {"010", "101", "001", "011", "100", "110"};

NT_TEST_EACH(operators_compare_as_listed, table_14)
{
    for (int side = 0; side < 3; side++) {
        NtReading left = {NT_READING_VALID, 2499.0F + (float)side};

        ck_assert_int_eq(nt_logic_compare(_i, left, (NtReading){NT_READING_VALID, 2500}),
                         table_14[_i][side] - '0');
    }
}

NT_TEST(a_constant_keeps_its_fraction)
{
    start();
    blocks.config.constants[5] = 2500.5F;
    compare_input(0, NT_OPERATOR_GREATER_EQUAL, 6);
    ck_assert_int_eq(hold(2500, 1), 2);
    ck_assert_int_eq(hold(2501, 1), 1);
}

NT_TEST(table_15_a_condition_has_four_results)
{
    const NtLogicCondition *condition = &functions[0].conditions[0];

    start();
    ck_assert_int_eq(nt_blocks_test(&blocks, condition), 3);
    compare_input(0, NT_OPERATOR_LESS, 6);
    hold(2500, 1);
    ck_assert_int_eq(nt_blocks_test(&blocks, condition), 0);
    hold(50, 1000);
    ck_assert_int_eq(nt_blocks_test(&blocks, condition), 1);
    hold(50, 1);
    ck_assert_int_eq(nt_blocks_test(&blocks, condition), 2);
}

NT_TEST(a_fault_passes_through_tables_and_logic)
{
    start();
    blocks.config.tables[0].source = input;
    hold(50, 1001);
    ck_assert_int_eq(state->output, 500);
    ck_assert_int_eq(nt_blocks_read(&blocks, (NtSource){NT_SOURCE_LOGIC, 1}).status,
                     NT_READING_FAULTY);
}

NT_TEST(tables_16_and_17_hold_for_all_64_sets_of_results)
{
    for (int set = 0; set < 64; set++) {
        NtConditionResult r[] = {set & 3, set >> 2 & 3, set >> 4};
        bool one = r[0] == NT_CONDITION_TRUE;
        bool two = r[1] == NT_CONDITION_TRUE;
        bool three = r[2] == NT_CONDITION_TRUE;
        bool any_false_or_error = false;

        for (int c = 0; c < 3; c++)
            any_false_or_error |= r[c] == NT_CONDITION_FALSE || r[c] == NT_CONDITION_ERROR;

        ck_assert(nt_combination_holds(0, r));
        ck_assert_int_eq(nt_combination_holds(1, r), !any_false_or_error);
        ck_assert_int_eq(nt_combination_holds(2, r), one || two || three);
        ck_assert_int_eq(nt_combination_holds(3, r), (one && two) || three);
        ck_assert_int_eq(nt_combination_holds(4, r), (one && three) || (two && three));
    }
}

static const int table_18[][3] = {{1, 2, 3}, {4, 5, 6}, {1, 2, 3}, {4, 5, 6}};

NT_TEST_EACH(blocks_start_disabled_with_their_default_tables, table_18)
{
    nt_blocks_init(&blocks);
    nt_blocks_step(&blocks);
    ck_assert_int_eq(blocks.state.logic[_i].status, NT_READING_ABSENT);
    for (int f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        ck_assert_int_eq(blocks.config.logic[_i].functions[f].table, table_18[_i][f]);
        ck_assert_int_eq(blocks.config.logic[_i].functions[f].combination, f < 2 ? 1 : 0);
    }
}

NT_TEST(section_1_5_1_engine_speed_below_a_cutoff_selects_the_soft_fill)
{
    start();
    blocks.config.input.sensor.type = NT_SENSOR_FREQUENCY;
    nt_input_load_defaults(&blocks.config.input);
    blocks.config.constants[5] = 12000;
    compare_input(0, NT_OPERATOR_LESS, 6);
    functions[1].combination = NT_COMBINE_DEFAULT;

    blocks.inputs.pin.frequency_millihz = 19000;
    nt_blocks_step(&blocks);
    ck_assert_int_eq(state->table, 1);
    blocks.inputs.pin.frequency_millihz = 20000;
    nt_blocks_step(&blocks);
    ck_assert_int_eq(state->table, 2);
}

NT_TEST(section_1_5_4_two_thresholds_choose_among_three_tables)
{
    start();
    blocks.config.constants[0] = 1000;
    blocks.config.constants[1] = 3000;
    compare_input(0, NT_OPERATOR_LESS_EQUAL, 1);
    compare_input(1, NT_OPERATOR_LESS_EQUAL, 2);
    ck_assert_int_eq(hold(1000, 1), 1);
    ck_assert_int_eq(state->output, 250);
    ck_assert_int_eq(hold(1001, 1), 2);
    ck_assert_int_eq(state->output, 500);
    ck_assert_int_eq(hold(3001, 1), 3);
    ck_assert_int_eq(state->output, 750);
}

NT_TEST(table_a_is_used_when_no_function_holds)
{
    start();
    for (int f = 0; f < NT_LOGIC_FUNCTIONS; f++)
        functions[f].combination = NT_COMBINE_ANY;
    functions[0].table = 2;
    ck_assert_int_eq(hold(2500, 1), 2);
    ck_assert_int_eq(state->function, 0);
}

NT_TEST(section_1_5_3_a_selected_table_without_a_source_gives_nothing)
{
    start();
    functions[0].table = 6;
    ck_assert_int_eq(hold(2500, 1), 6);
    ck_assert_int_eq(state->status, NT_READING_ABSENT);
}

NT_TEST(section_1_5_3_the_output_is_a_share_of_the_tables_range)
{
    NtTableConfig ntc = {.y = {125, [NT_TABLE_POINTS - 1] = -20}};

    ck_assert_int_eq(nt_logic_output(&ntc, -20), 0);
    ck_assert_int_eq(nt_logic_output(&ntc, 25), 310);
    ck_assert_int_eq(nt_logic_output(&ntc, 125), 1000);

    for (int i = 0; i < NT_TABLE_POINTS; i++)
        ntc.y[i] = 200;
    ck_assert_int_eq(nt_logic_output(&ntc, 200), 0);
}

NT_TEST(section_1_6_the_constants_have_their_defaults)
{
    static const float expected[] = {0, 1, 25, 50, 75, 100};

    nt_blocks_init(&blocks);
    for (uint8_t i = 0; i < NT_BLOCKS_CONSTANTS; i++) {
        ck_assert_float_eq(nt_blocks_read(&blocks, (NtSource){NT_SOURCE_CONSTANT, i + 1}).value,
                           expected[i]);
    }
}

NT_TEST(an_operator_or_combination_that_the_manual_lacks_never_holds)
{
    const NtConditionResult all_true[] = {NT_CONDITION_TRUE, NT_CONDITION_TRUE, NT_CONDITION_TRUE};
    const NtReading one = {NT_READING_VALID, 1};

    ck_assert_int_eq(nt_logic_compare(6, one, one), NT_CONDITION_FALSE);
    ck_assert(!nt_combination_holds(5, all_true));
}
