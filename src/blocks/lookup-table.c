#include "blocks/lookup-table.h"

#include "blocks/arithmetic.h"

#define PERCENT 100

/* The segment that ends at `point`, `done` of the way along its `length`. */
static int16_t along_segment(const NtTableConfig *table, unsigned point, int64_t done,
                             int64_t length)
{
    int64_t from = table->y[point - 1];
    int64_t to = table->y[point];

    if (table->response[point] == NT_RESPONSE_JUMP)
        return table->y[point];
    return (int16_t)nt_divide_rounded(from * length + (to - from) * done, length);
}

static bool is_used(const NtTableConfig *table, unsigned point)
{
    return point < NT_TABLE_POINTS && table->response[point] != NT_RESPONSE_IGNORE;
}

unsigned nt_table_used_points(const NtTableConfig *table)
{
    unsigned count = 1;

    while (is_used(table, count))
        count++;
    return count;
}

int16_t nt_table_value_at(const NtTableConfig *table, int32_t x)
{
    unsigned point;

    if (x <= table->x[0])
        return table->y[0];

    /* x lies above every point passed so far, so the segment found has a length. */
    for (point = 1; is_used(table, point); point++) {
        int64_t start = table->x[point - 1];

        if (x <= table->x[point])
            return along_segment(table, point, x - start, table->x[point] - start);
    }
    return table->y[point - 1];
}

static uint32_t next_point_time(const NtTableConfig *table, unsigned point, uint32_t previous_ms)
{
    uint32_t ms = table->x[point] > 0 ? (uint32_t)table->x[point] : 0;

    if (table->time_base == NT_TIME_SINCE_PREVIOUS)
        return nt_add_saturated(previous_ms, ms);
    return ms > previous_ms ? ms : previous_ms;
}

uint32_t nt_table_point_time(const NtTableConfig *table, unsigned point)
{
    uint32_t ms = 0;

    for (unsigned i = 1; i <= point && i < NT_TABLE_POINTS; i++)
        ms = next_point_time(table, i, ms);
    return ms;
}

int16_t nt_table_value_after(const NtTableConfig *table, uint32_t elapsed_ms)
{
    uint32_t start = 0;
    unsigned point;

    if (elapsed_ms == 0)
        return table->y[0];

    for (point = 1; is_used(table, point); point++) {
        uint32_t end = next_point_time(table, point, start);

        if (elapsed_ms <= end)
            return along_segment(table, point, elapsed_ms - start, end - start);
        start = end;
    }
    return table->y[point - 1];
}

NtRange nt_table_range(const NtTableConfig *table)
{
    NtRange percent = {0, PERCENT * nt_decimal_scale(table->y_decimals)};
    NtRange range = {table->y[0], table->y[0]};

    for (unsigned i = 1; i < NT_TABLE_POINTS; i++) {
        if (table->y[i] < range.low)
            range.low = table->y[i];
        if (table->y[i] > range.high)
            range.high = table->y[i];
    }
    return range.low >= percent.low && range.high <= percent.high ? percent : range;
}

static void step_time(const NtTableConfig *table, NtTableState *state, NtRange source_range)
{
    bool was_on = state->on;

    state->on = nt_range_switch(source_range, state->x, was_on);
    if (!state->on || !was_on)
        state->elapsed_ms = 0;
    else
        state->elapsed_ms = nt_add_saturated(state->elapsed_ms, 1);
    state->output = state->on ? nt_table_value_after(table, state->elapsed_ms) : 0;
}

void nt_table_step(const NtTableConfig *table, NtTableState *state, NtReading source,
                   NtRange source_range)
{
    if (source.status == NT_READING_ABSENT) {
        *state = (NtTableState){.status = NT_READING_ABSENT};
        return;
    }

    /* These two come in volts and degrees; all other sources are raw already. */
    bool physical =
        table->source.kind == NT_SOURCE_SUPPLY || table->source.kind == NT_SOURCE_TEMPERATURE;

    if (physical)
        source.value *= (float)nt_decimal_scale(table->x_decimals);
    state->status = source.status;
    state->x = nt_round_float(source.value);

    if (table->axis == NT_AXIS_TIME) {
        step_time(table, state, source_range);
    } else {
        state->on = false;
        state->elapsed_ms = 0;
        state->output = nt_table_value_at(table, state->x);
    }
}
