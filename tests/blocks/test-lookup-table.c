/* Sections, tables and figures are those of the AX031701's manual. */
#include "blocks/controller.h"
#include "support/test.h"

static NtBlocks blocks;
static NtTableConfig *const table = &blocks.config.tables[0];
static const NtTableState *const state = &blocks.state.tables[0];

static void start(NtSourceKind kind, uint8_t number)
{
    nt_blocks_init(&blocks);
    table->source = (NtSource){kind, number};
}

/* The points after those given are ignored. */
static void set_points(guint count, const int32_t points[][3])
{
    for (guint i = 0; i < NT_TABLE_POINTS; i++) {
        const int32_t *point = points[MIN(i, count - 1)];

        table->x[i] = point[0];
        table->y[i] = (int16_t)point[1];
        table->response[i] = i < count ? (NtResponse)point[2] : NT_RESPONSE_IGNORE;
    }
}

#define SET_POINTS(...) \
    set_points(G_N_ELEMENTS(((const int32_t[][3]){__VA_ARGS__})), (const int32_t[][3]){__VA_ARGS__})
#define RAMP NT_RESPONSE_RAMP
#define JUMP NT_RESPONSE_JUMP

static int hold_mv(int32_t mv, uint32_t steps)
{
    blocks.inputs.pin.analog = mv;
    nt_blocks_run(&blocks, steps);
    return state->output;
}

NT_TEST(figure_18_ramps_give_x_and_steps_give_the_next_ten)
{
    start(NT_SOURCE_NONE, 0);
    for (int x = -5; x <= 105; x++)
        ck_assert_int_eq(nt_table_value_at(table, x), CLAMP(x, 0, 100));

    for (guint i = 1; i < NT_TABLE_POINTS; i++)
        table->response[i] = JUMP;
    for (int x = -5; x <= 105; x++)
        ck_assert_int_eq(nt_table_value_at(table, x), CLAMP((x + 9) / 10 * 10, 0, 100));
}

NT_TEST(an_ignored_point_ends_the_curve)
{
    start(NT_SOURCE_NONE, 0);
    table->response[4] = NT_RESPONSE_IGNORE;
    ck_assert_uint_eq(nt_table_used_points(table), 4);
    ck_assert_int_eq(nt_table_value_at(table, 25), 25);
    ck_assert_int_eq(nt_table_value_at(table, 31), 30);
    ck_assert_int_eq(nt_table_value_at(table, 75), 30);
}

NT_TEST(points_that_share_an_x_make_a_step)
{
    start(NT_SOURCE_NONE, 0);
    SET_POINTS({0, 5, RAMP}, {0, 10, RAMP}, {10, 20, RAMP}, {10, 80, RAMP}, {20, 100, RAMP});
    ck_assert_int_eq(nt_table_value_at(table, 0), 5);
    ck_assert_int_eq(nt_table_value_at(table, 1), 11);
    ck_assert_int_eq(nt_table_value_at(table, 10), 20);
    ck_assert_int_eq(nt_table_value_at(table, 11), 82);
}

NT_TEST(section_1_4_1_a_table_follows_a_0_to_5_volt_input)
{
    start(NT_SOURCE_INPUT, 1);
    SET_POINTS({0, 0, RAMP}, {500, 0, RAMP}, {4500, 100, RAMP});
    ck_assert_int_eq(hold_mv(300, 1), 0);
    ck_assert_int_eq(hold_mv(2500, 1), 50);
    ck_assert_int_eq(state->x, 2500);
    ck_assert_int_eq(hold_mv(4700, 1), 100);
}

NT_TEST(section_1_4_1_x_may_start_below_zero)
{
    start(NT_SOURCE_RECEIVED, 6);
    SET_POINTS({-40, 0, RAMP}, {210, 100, RAMP});
    blocks.inputs.received[5] = -15;
    ck_assert_int_eq(hold_mv(0, 1), 10);
}

NT_TEST(figure_19_two_tables_mirror_each_other_around_a_dead_band)
{
    start(NT_SOURCE_INPUT, 1);
    SET_POINTS({500, 100, RAMP}, {1500, 20, RAMP}, {2300, 0, RAMP});
    blocks.config.tables[1] = *table;
    SET_POINTS({2700, 0, RAMP}, {3500, 20, RAMP}, {4500, 100, RAMP});

    for (int offset = 0; offset <= 2000; offset += 50) {
        int forward = hold_mv(2500 + offset, 1);

        ck_assert_int_eq(blocks.state.tables[1].output, 0);
        ck_assert_int_eq(hold_mv(2500 - offset, 1), 0);
        ck_assert_int_eq(blocks.state.tables[1].output, forward);
        ck_assert_int_eq(forward == 0, offset <= 200);
    }
}

/* Decimals, first and last Y, and the range. */
static const int32_t ranges[][5] = {
    {0, 20, 80, 0, 100},  {0, 125, -20, -20, 125}, {0, 0, 101, 0, 101},
    {1, 0, 101, 0, 1000}, {1, -1, 500, -1, 500},   {4, 0, 32767, 0, 1000000},
};

NT_TEST_EACH(section_1_4_2_the_range_is_percent_or_that_of_all_points, ranges)
{
    start(NT_SOURCE_NONE, 0);
    SET_POINTS({0, ranges[_i][1], RAMP}, {10, 50, RAMP});
    table->y_decimals = (uint8_t)ranges[_i][0];
    table->y[NT_TABLE_POINTS - 1] = (int16_t)ranges[_i][2];
    ck_assert_int_eq(nt_table_range(table).low, ranges[_i][3]);
    ck_assert_int_eq(nt_table_range(table).high, ranges[_i][4]);
}

static void start_fill(void)
{
    start(NT_SOURCE_INPUT, 1);
    table->axis = NT_AXIS_TIME;
    SET_POINTS({0, 0, RAMP}, {100, 80, JUMP}, {200, 20, JUMP}, {400, 100, RAMP});
}

NT_TEST(section_1_4_4_a_time_table_plays_while_its_source_is_on)
{
    start_fill();
    ck_assert_int_eq(hold_mv(4499, 50), 0);
    ck_assert_int_eq(hold_mv(4500, 1), 0);
    ck_assert_int_eq(hold_mv(4500, 1), 80);
    ck_assert_int_eq(hold_mv(2500, 99), 80);
    ck_assert_int_eq(hold_mv(2500, 1), 20);
    ck_assert_int_eq(hold_mv(2500, 399), 60);
    ck_assert_uint_eq(state->elapsed_ms, 500);
    ck_assert_int_eq(hold_mv(501, 5000), 100);

    ck_assert_int_eq(hold_mv(500, 1), 0);
    ck_assert_int_eq(hold_mv(4500, 2), 80);
}

NT_TEST(x_may_count_from_the_start_instead)
{
    start_fill();
    ck_assert_uint_eq(nt_table_point_time(table, 3), 700);
    table->time_base = NT_TIME_SINCE_START;
    ck_assert_uint_eq(nt_table_point_time(table, 3), 400);
    ck_assert_int_eq(nt_table_value_after(table, 300), 60);
}

NT_TEST(ten_intervals_of_24_hours_fit)
{
    start(NT_SOURCE_NONE, 0);
    for (guint i = 1; i < NT_TABLE_POINTS; i++) {
        table->x[i] = 86400000;
        table->y[i] = i % 2 ? INT16_MIN : INT16_MAX;
    }
    ck_assert_uint_eq(nt_table_point_time(table, 10), 864000000);
    ck_assert_int_eq(nt_table_value_after(table, 864000000 - 21600000), 16383);
    ck_assert_int_eq(nt_table_value_after(table, UINT32_MAX), INT16_MAX);
}

NT_TEST(section_1_4_5_a_digital_source_gives_0_or_1)
{
    start(NT_SOURCE_INPUT, 1);
    blocks.config.input.sensor.mode = NT_INPUT_DIGITAL;
    SET_POINTS({0, 15, RAMP}, {1, 85, RAMP});
    ck_assert_int_eq(hold_mv(4000, 20), 15);
    blocks.inputs.pin.level = NT_LEVEL_HIGH;
    ck_assert_int_eq(hold_mv(0, 20), 85);
}

NT_TEST(the_constants_false_and_true_switch_a_time_table)
{
    start_fill();
    table->source = (NtSource){NT_SOURCE_CONSTANT, 2};
    ck_assert_int_eq(hold_mv(0, 50), 80);
    table->source.number = 1;
    ck_assert_int_eq(hold_mv(0, 1), 0);
}

NT_TEST(supply_is_read_at_the_tables_decimals_and_a_constant_as_it_is)
{
    start(NT_SOURCE_SUPPLY, 1);
    table->x_decimals = 1;
    blocks.inputs.supply_v = 8.25F;
    ck_assert_int_eq(hold_mv(0, 1), 83);
    table->source = (NtSource){NT_SOURCE_CONSTANT, 5};
    ck_assert_int_eq(hold_mv(0, 1), 75);
}

static const NtSource missing[] = {
    {NT_SOURCE_NONE, 1},  {NT_SOURCE_INPUT, 0}, {NT_SOURCE_INPUT, 2}, {NT_SOURCE_RECEIVED, 7},
    {NT_SOURCE_TABLE, 2}, {NT_SOURCE_TABLE, 7}, {NT_SOURCE_LOGIC, 1}, {NT_SOURCE_LOGIC, 5},
};

NT_TEST_EACH(a_table_without_a_working_source_is_not_available, missing)
{
    start(missing[_i].kind, missing[_i].number);
    ck_assert_int_eq(hold_mv(50, 2), 0);
    ck_assert_int_eq(state->status, NT_READING_ABSENT);
}

NT_TEST(an_earlier_table_is_read_at_once_and_a_later_one_a_step_late)
{
    start(NT_SOURCE_TABLE, 2);
    blocks.config.tables[1].source = (NtSource){NT_SOURCE_INPUT, 1};
    blocks.config.tables[2].source = (NtSource){NT_SOURCE_TABLE, 2};
    ck_assert_int_eq(hold_mv(42, 1), 0);
    ck_assert_int_eq(blocks.state.tables[2].output, 42);
    ck_assert_int_eq(hold_mv(42, 1), 42);
}

NT_TEST(a_point_past_the_last_has_the_time_of_the_last)
{
    NtTableConfig timed = {.axis = NT_AXIS_TIME, .time_base = NT_TIME_SINCE_PREVIOUS};

    for (unsigned i = 0; i < NT_TABLE_POINTS; i++)
        timed.x[i] = 100;
    ck_assert_uint_eq(nt_table_point_time(&timed, NT_TABLE_POINTS + 5), 1000);
}
