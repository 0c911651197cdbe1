#include "sim/devices/ax031701/rules.h"

#include "blocks/arithmetic.h"
#include "sim/devices/ax031701/objects.h"
#include "sim/objects.h"

#define MIN_HEARTBEAT_MS 10
#define MAX_SOURCE_NUMBER 6
#define MAX_INTERVAL_MS (24 * 60 * 60 * 1000)

/* Field values, from the manual's table of object ranges. */
typedef struct {
    gint32 least_span;
    gint32 least_scaling;
    gint32 most_scaling;
    gint32 most_span;
    gint32 most_hysteresis;
} Bounds;

static Bounds find_bounds(const NtSensor *sensor)
{
    switch (nt_sensor_measure(sensor)) {
    case NT_MEASURE_0_5_V:
        return (Bounds){0, 0, 5000, 5500, 500};
    case NT_MEASURE_0_10_V:
        return (Bounds){0, 0, 10000, 11000, 1000};
    case NT_MEASURE_0_20_MA:
        return (Bounds){0, 0, 20000, 22000, 2000};
    case NT_MEASURE_4_20_MA:
        return (Bounds){0, 4000, 20000, 22000, 2000};
    case NT_MEASURE_FREQUENCY:
        /* The least are 0.1 Hz and 0.5 Hz, but the unit is 1 Hz. */
        return (Bounds){1, 1, 20000, 22000, 2000};
    case NT_MEASURE_RPM:
        return (Bounds){0, 0, 60000, G_MAXUINT16, 6000};
    case NT_MEASURE_PWM:
        return (Bounds){0, 0, 1000, 1100, 100};
    default:
        /* The table leaves out counters and switches. */
        return (Bounds){0, 0, G_MAXUINT16, G_MAXUINT16, G_MAXUINT16};
    }
}

static guint32 check_between(gint64 value, gint64 least, gint64 most)
{
    if (value < least)
        return NT_SDO_ABORT_TOO_LOW;
    return value > most ? NT_SDO_ABORT_TOO_HIGH : 0;
}

static guint32 check_listed(gboolean is_listed)
{
    return is_listed ? 0 : NT_SDO_ABORT_INVALID_VALUE;
}

static guint count_ranges(NtSensorType type)
{
    if (type == NT_SENSOR_VOLTAGE || type == NT_SENSOR_CURRENT)
        return 2;
    return type == NT_SENSOR_COUNTER ? 3 : 1;
}

static guint32 check_input(const NtInputConfig *input, guint16 index, gint64 value)
{
    Bounds bounds = find_bounds(&input->sensor);
    gint32 field = nt_ax_decode_field(&input->sensor, value);
    NtSensor decoded;

    switch (index) {
    case AX_SENSOR_TYPE:
        return check_listed(nt_ax_decode_sensor_type(value, &decoded.type));
    case AX_MODE:
        return check_listed(nt_ax_decode_mode(value, &decoded.mode));
    case AX_RANGE:
        return check_listed(value < count_ranges(input->sensor.type));
    case AX_SPAN_START:
        return check_between(field, bounds.least_span, input->scaling.field_1);
    case AX_FIELD_1:
        return check_between(field, MAX(input->span.start, bounds.least_scaling),
                             input->scaling.field_2);
    case AX_FIELD_2:
        return check_between(field, input->scaling.field_1,
                             MIN(input->span.end, bounds.most_scaling));
    case AX_SPAN_END:
        return check_between(field, input->scaling.field_2, bounds.most_span);
    case AX_HYSTERESIS:
        return check_between(field, 0, bounds.most_hysteresis);
    default:
        return 0;
    }
}

static guint32 check_source(gint64 value)
{
    NtSourceKind kind;

    return check_listed(nt_ax_decode_source(value, &kind));
}

/* `point` counts from 0. */
static guint32 check_x(const NtBlocksConfig *config, const NtTableConfig *table, guint point,
                       gint64 value)
{
    gint64 least = point > 0 ? table->x[point - 1] : G_MININT32;
    gint64 most = point + 1 < NT_TABLE_POINTS ? table->x[point + 1] : G_MAXINT32;
    NtRange range;

    if (table->axis == NT_AXIS_TIME)
        return point == 0 ? check_between(value, 0, 0) : check_between(value, 1, MAX_INTERVAL_MS);
    if (nt_blocks_source_range(config, table->source, &range)) {
        least = MAX(least, MIN(range.low, 0));
        most = MIN(most, range.high);
    }
    return check_between(value, least, most);
}

static guint32 check_table(const NtBlocksConfig *config, guint number, NtAddress address,
                           gint64 value)
{
    guint8 sub = NT_ADDRESS_SUB(address);

    switch (NT_ADDRESS_INDEX(address) - AX_TABLE(number)) {
    case AX_TABLE_SOURCE:
        return check_source(value);
    case AX_TABLE_SOURCE_NUMBER:
        return check_between(value, 0, MAX_SOURCE_NUMBER);
    case AX_TABLE_X:
        if (sub < 1 || sub > NT_TABLE_POINTS)
            return 0;
        return check_x(config, &config->tables[number - 1], sub - 1, value);
    default:
        return 0;
    }
}

static guint32 check_condition(guint8 sub, gint64 value)
{
    if (sub == AX_LEFT_SOURCE || sub == AX_RIGHT_SOURCE)
        return check_source(value);
    if (sub == AX_LEFT_NUMBER || sub == AX_RIGHT_NUMBER)
        return check_between(value, 0, MAX_SOURCE_NUMBER);
    return 0;
}

guint32 nt_ax_check(const NtBlocksConfig *config, NtAddress address, gint64 value)
{
    guint16 index = NT_ADDRESS_INDEX(address);
    guint8 sub = NT_ADDRESS_SUB(address);
    guint table = nt_ax_find_table(index);
    guint logic = nt_ax_find_logic(index);
    gboolean is_received = sub >= 1 && sub <= NT_BLOCKS_RECEIVED;

    if (table != 0)
        return check_table(config, table, address, value);
    if (logic != 0)
        return index >= AX_LOGIC(logic) + AX_CONDITION(1, 1) ? check_condition(sub, value) : 0;
    if (index == NT_INDEX_PRODUCER_HEARTBEAT && value != 0)
        return check_between(value, MIN_HEARTBEAT_MS, G_MAXUINT16);
    if (index == AX_RECEIVED_LOW && is_received)
        return check_between(value, G_MININT16, config->received[sub - 1].high - 1);
    if (index == AX_RECEIVED_HIGH && is_received)
        return check_between(value, config->received[sub - 1].low + 1, G_MAXINT16);
    return sub == AX_INPUT ? check_input(&config->input, index, value) : 0;
}

static void load_sensor_defaults(NtSimMemory *memory, const NtSensor *sensor)
{
    const NtMeasureDefaults *defaults = nt_measure_defaults(nt_sensor_measure(sensor));

    nt_sim_memory_set_int(memory, AX_PROCESS_DECIMALS, AX_INPUT, defaults->decimals);
    nt_sim_memory_set_int(memory, AX_SPAN_START, AX_INPUT, defaults->span_start);
    nt_sim_memory_set_int(memory, AX_FIELD_1, AX_INPUT, defaults->scaling_1);
    nt_sim_memory_set_int(memory, AX_PROCESS_1, AX_INPUT, defaults->scaling_1);
    nt_sim_memory_set_int(memory, AX_FIELD_2, AX_INPUT, defaults->scaling_2);
    nt_sim_memory_set_int(memory, AX_PROCESS_2, AX_INPUT, defaults->scaling_2);
    nt_sim_memory_set_int(memory, AX_SPAN_END, AX_INPUT, defaults->span_end);
    nt_sim_memory_set_int(memory, AX_HYSTERESIS, AX_INPUT, defaults->hysteresis);
}

static gboolean changes_sensor(const NtSensor *sensor, guint16 index, gint64 previous)
{
    NtInputMode previous_mode;

    switch (index) {
    case AX_SENSOR_TYPE:
    case AX_RANGE:
        return TRUE;
    case AX_MODE:
        nt_ax_decode_mode(previous, &previous_mode);
        return (previous_mode == NT_INPUT_DIGITAL) != (sensor->mode == NT_INPUT_DIGITAL);
    case AX_PULSES_PER_REVOLUTION:
        return sensor->type == NT_SENSOR_FREQUENCY && sensor->mode != NT_INPUT_DIGITAL &&
               (previous == 0) != (sensor->pulses_per_revolution == 0);
    default:
        return FALSE;
    }
}

static void follow_input(NtSimMemory *memory, NtSensor sensor, guint16 index, gint64 previous)
{
    if (index == AX_SENSOR_TYPE) {
        sensor.range = 0;
        nt_sim_memory_set_int(memory, AX_RANGE, AX_INPUT, sensor.range);
        if (sensor.type == NT_SENSOR_VOLTAGE || sensor.type == NT_SENSOR_CURRENT)
            nt_sim_memory_set_int(memory, AX_PULL, AX_INPUT, NT_PULL_NONE);
    }
    if (changes_sensor(&sensor, index, previous))
        load_sensor_defaults(memory, &sensor);
}

static void spread_points(NtSimMemory *memory, const NtBlocksConfig *config, guint number)
{
    const NtTableConfig *table = &config->tables[number - 1];
    NtRange range;

    if (table->axis != NT_AXIS_DATA || !nt_blocks_source_range(config, table->source, &range))
        return;

    const gint64 last = NT_TABLE_POINTS - 1;
    for (gint64 i = 0; i <= last; i++) {
        gint64 x = range.low + nt_divide_rounded((range.high - range.low) * i, last);
        nt_sim_memory_set_int(memory, AX_TABLE(number) + AX_TABLE_X, i + 1, x);
    }
}

static void follow_table(NtSimServer *server, const NtBlocksConfig *config, guint number,
                         NtAddress address, gint64 previous)
{
    NtSimMemory *memory = server->memory;
    guint16 base = AX_TABLE(number);
    gint64 value =
        nt_sim_memory_get_int(memory, NT_ADDRESS_INDEX(address), NT_ADDRESS_SUB(address));

    if (address == NT_ADDRESS(base + AX_TABLE_RESPONSES, AX_AXIS) && value == NT_AXIS_TIME) {
        nt_sim_memory_set_int(memory, base + AX_TABLE_X_DECIMALS, 0, 0);
        nt_sim_memory_set_int(memory, base + AX_TABLE_X, 1, 0);
        nt_sim_memory_set_int(memory, base + AX_TABLE_Y, 1, 0);
    }
    if (NT_ADDRESS_INDEX(address) <= base + AX_TABLE_SOURCE_NUMBER && value != previous &&
        !(server->options & NT_SIM_KEEP_X_POINTS))
        spread_points(memory, config, number);
}

void nt_ax_follow_write(NtSimServer *server, const NtBlocksConfig *config, NtAddress address,
                        gint64 previous)
{
    guint table = nt_ax_find_table(NT_ADDRESS_INDEX(address));

    if (table != 0)
        follow_table(server, config, table, address, previous);
    else if (NT_ADDRESS_SUB(address) == AX_INPUT)
        follow_input(server->memory, config->input.sensor, NT_ADDRESS_INDEX(address), previous);
}
