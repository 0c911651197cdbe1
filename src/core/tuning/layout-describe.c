/* What editors show of a layout: names, units, ranges, and the settings that apply. */
#include "blocks/arithmetic.h"
#include "core/tuning/layout-private.h"

#include <glib/gi18n-lib.h>

GArray *nt_layout_list_sources(const NtLayout *self)
{
    static const NtSourceKind order[] = {
        NT_SOURCE_INPUT,    NT_SOURCE_RECEIVED, NT_SOURCE_TABLE,       NT_SOURCE_LOGIC,
        NT_SOURCE_CONSTANT, NT_SOURCE_SUPPLY,   NT_SOURCE_TEMPERATURE,
    };
    GArray *sources = g_array_new(FALSE, TRUE, sizeof(NtSource));

    g_array_set_size(sources, 1);
    for (guint i = 0; i < G_N_ELEMENTS(order); i++) {
        if (nt_layout_encode(self, NT_CODES_SOURCE, order[i]) < 0)
            continue;
        for (guint number = 1; number <= nt_layout_count(self, order[i]); number++) {
            NtSource source = {order[i], number};

            g_array_append_val(sources, source);
        }
    }
    return sources;
}

char *nt_source_name(NtSource source)
{
    switch (source.kind) {
    case NT_SOURCE_RECEIVED:
        return g_strdup_printf(_("Received %u"), source.number);
    case NT_SOURCE_INPUT:
        return g_strdup_printf(_("Input %u"), source.number);
    case NT_SOURCE_CONSTANT:
        return g_strdup_printf(_("Constant %u"), source.number);
    case NT_SOURCE_TABLE:
        return g_strdup_printf(_("Table %u"), source.number);
    case NT_SOURCE_LOGIC:
        return g_strdup_printf(_("Logic %u"), source.number);
    case NT_SOURCE_SUPPLY:
        return g_strdup(_("Supply voltage"));
    case NT_SOURCE_TEMPERATURE:
        return g_strdup(_("Temperature"));
    default:
        return g_strdup(_("Not used"));
    }
}

static const NtEntry *find_entry(const NtLayout *self, NtAddress address)
{
    return nt_dictionary_find(nt_datasheet_get_dictionary(self->datasheet), address);
}

static NtQuantity quantity_of(const NtLayout *self, NtAddress address, const NtValueSource *values)
{
    NtMeaning meaning;

    nt_datasheet_describe(self->datasheet, find_entry(self, address), values, &meaning);
    return meaning.quantity;
}

static guint8 read_decimals(const NtLayout *self, NtAddress address, const NtValueSource *values)
{
    return nt_value_is_known(values, address)
               ? (guint8)nt_value_get_int(values->get(values->data, address))
               : 0;
}

/* The device's own count of decimals for a source, which need not be the one that is shown. */
static guint8 source_decimals(const NtLayout *self, NtSource source, const NtValueSource *values)
{
    switch (source.kind) {
    case NT_SOURCE_INPUT:
        return read_decimals(
            self, nt_layout_get_input(self, source.number)->parts[NT_INPUT_FIELD_DECIMALS], values);
    case NT_SOURCE_RECEIVED:
        return read_decimals(self, nt_layout_get_received(self, source.number)->decimals, values);
    case NT_SOURCE_TABLE:
        return read_decimals(self, nt_layout_get_table(self, source.number)->y_decimals, values);
    case NT_SOURCE_CONSTANT:
        return 0;
    default:
        /* Logic outputs count tenths, and tenths suit volts and degrees too. */
        return 1;
    }
}

gboolean nt_layout_describe_source(const NtLayout *self, NtSource source,
                                   const NtValueSource *values, NtSourceInfo *info)
{
    *info = (NtSourceInfo){
        .address = nt_layout_get_value_address(self, source),
        .quantity = NT_QUANTITY_RAW,
        .assumed = nt_layout_is_assumed(self, NT_CODES_SOURCE, source.kind),
    };
    if (info->address == 0)
        return FALSE;

    info->quantity = quantity_of(self, info->address, values);
    info->decimals = source_decimals(self, source, values);
    info->has_range = nt_layout_read_range(self, source, values, &info->range);
    info->is_editable =
        source.kind == NT_SOURCE_CONSTANT && nt_entry_is_writable(find_entry(self, info->address));
    return TRUE;
}

NtQuantity nt_layout_get_x_quantity(const NtLayout *self, guint table, const NtValueSource *values)
{
    const NtTableLayout *layout = nt_layout_get_table(self, table);

    g_return_val_if_fail(layout != NULL, NT_QUANTITY_RAW);

    if (nt_layout_read_option(self, NT_CODES_AXIS, layout->axis, values) == NT_AXIS_TIME)
        return (NtQuantity){.factor = 1, .unit = g_intern_static_string("ms")};

    NtSource source = nt_layout_read_selector(self, layout->source, values);
    NtSourceInfo info;

    /* A table compares X with its source's raw value, whatever its own decimals say. */
    if (nt_layout_describe_source(self, source, values, &info) &&
        source.kind != NT_SOURCE_CONSTANT && source.kind != NT_SOURCE_SUPPLY &&
        source.kind != NT_SOURCE_TEMPERATURE)
        return info.quantity;

    guint8 decimals = read_decimals(self, layout->x_decimals, values);

    return (NtQuantity){
        .factor = 1.0 / nt_decimal_scale(decimals),
        .decimals = MIN(decimals, NT_MAX_DECIMALS),
        .unit = info.quantity.unit,
    };
}

NtQuantity nt_layout_get_y_quantity(const NtLayout *self, guint table, const NtValueSource *values)
{
    const NtTableLayout *layout = nt_layout_get_table(self, table);

    g_return_val_if_fail(layout != NULL, NT_QUANTITY_RAW);

    return quantity_of(self, layout->output, values);
}

static gboolean universal_part_applies(const NtInputConfig *input, NtInputPart part)
{
    NtMeasure measure = nt_sensor_measure(&input->sensor);
    NtSensorType type = input->sensor.type;
    gboolean analog = measure != NT_MEASURE_DIGITAL;
    gboolean converted = analog && (type == NT_SENSOR_VOLTAGE || type == NT_SENSOR_CURRENT);
    gboolean timed = analog && (type == NT_SENSOR_FREQUENCY || type == NT_SENSOR_PWM);

    switch (part) {
    case NT_INPUT_RANGE:
        return analog && !timed;
    case NT_INPUT_PULSES_PER_REVOLUTION:
        return analog && type == NT_SENSOR_FREQUENCY;
    case NT_INPUT_PULL:
        return !converted;
    case NT_INPUT_POLARITY:
    case NT_INPUT_DEBOUNCE:
        return !analog;
    case NT_INPUT_EDGE_FILTER:
    case NT_INPUT_FREQUENCY_OVERFLOW:
    case NT_INPUT_FREQUENCY:
        return timed;
    case NT_INPUT_RESET_COUNT:
        return measure == NT_MEASURE_PULSE_COUNT;
    case NT_INPUT_TIME_WINDOW:
        return measure == NT_MEASURE_TIME_WINDOW;
    case NT_INPUT_PULSE_WINDOW:
        return measure == NT_MEASURE_PULSE_WINDOW;
    case NT_INPUT_MAINS_FILTER:
        return converted;
    case NT_INPUT_FILTER_CONSTANT:
        return analog && input->filter.type != NT_FILTER_NONE;
    case NT_INPUT_HYSTERESIS:
    case NT_INPUT_FAULT_DELAY:
        return analog && input->span.enabled;
    case NT_INPUT_STATE:
        return !analog || input->sensor.mode == NT_INPUT_ANALOG_SWITCH;
    case NT_INPUT_FIELD_VALUE:
        return TRUE;
    default:
        /* The span among them: it bounds the scaling even while faults are off. */
        return analog;
    }
}

gboolean nt_layout_input_applies(const NtLayout *self, guint input, NtInputPart part,
                                 const NtValueSource *values)
{
    const NtInputLayout *layout = nt_layout_get_input(self, input);
    NtInputConfig config;

    g_return_val_if_fail(part < NT_INPUT_N_PARTS, FALSE);

    if (layout == NULL || layout->parts[part] == 0)
        return FALSE;
    nt_layout_load_input(self, input, values, &config);
    if (part == NT_INPUT_MODE || config.sensor.mode == NT_INPUT_OFF)
        return part == NT_INPUT_MODE;
    if (layout->universal)
        return universal_part_applies(&config, part);
    return part != NT_INPUT_FILTER_CONSTANT ||
           nt_layout_read_option(self, NT_CODES_FILTER, layout->parts[NT_INPUT_FILTER_TYPE],
                                 values) != NT_FILTER_NONE;
}
