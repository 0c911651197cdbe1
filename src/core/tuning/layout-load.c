/* Turns the values of a device's objects into settings for the blocks. */
#include "core/tuning/layout-private.h"
#include "core/tuning/section.h"

#include <math.h>

/* Notes what it could not read. With `wanted`, it also lists every object that it asks for. */
typedef struct {
    const NtLayout *layout;
    const NtValueSource *values;
    GArray *wanted;
    gboolean complete;
} Loader;

gboolean nt_value_is_known(const NtValueSource *values, NtAddress address)
{
    return address != 0 && values != NULL && values->get(values->data, address) != NULL;
}

double nt_layout_read_number(const NtLayout *self, NtAddress address, const NtValueSource *values)
{
    NtValue *value = address != 0 && values != NULL ? values->get(values->data, address) : NULL;

    if (value == NULL)
        return 0;

    /* Describing an entry is slow, and matters only where the value's top bit is set. */
    gsize size;
    const guint8 *bytes = nt_value_get_data(value, &size);
    const NtEntry *entry = NULL;
    NtMeaning meaning;

    if (size > 0 && bytes[size - 1] > G_MAXINT8)
        entry = nt_dictionary_find(nt_datasheet_get_dictionary(self->datasheet), address);
    if (entry == NULL)
        return nt_value_get_number(value);
    nt_datasheet_describe(self->datasheet, entry, values, &meaning);
    return nt_meaning_get_raw(&meaning, value);
}

int nt_layout_read_option(const NtLayout *self, NtCodeSet set, NtAddress address,
                          const NtValueSource *values)
{
    if (!nt_value_is_known(values, address))
        return -1;
    return nt_layout_decode(self, set, nt_value_get_int(values->get(values->data, address)));
}

static gboolean loader_has(Loader *loader, NtAddress address)
{
    gboolean known = nt_value_is_known(loader->values, address);

    if (loader->wanted != NULL)
        nt_addresses_add(loader->wanted, address);
    if (address != 0 && !known)
        loader->complete = FALSE;
    return known;
}

static double load_number(Loader *loader, NtAddress address, double low, double high)
{
    if (!loader_has(loader, address))
        return 0;
    return fmin(fmax(nt_layout_read_number(loader->layout, address, loader->values), low), high);
}

static guint8 load_u8(Loader *loader, NtAddress address)
{
    return (guint8)load_number(loader, address, 0, G_MAXUINT8);
}

static guint16 load_u16(Loader *loader, NtAddress address)
{
    return (guint16)load_number(loader, address, 0, G_MAXUINT16);
}

static guint32 load_u32(Loader *loader, NtAddress address)
{
    return (guint32)load_number(loader, address, 0, G_MAXUINT32);
}

static gint32 load_i32(Loader *loader, NtAddress address)
{
    return (gint32)load_number(loader, address, G_MININT32, G_MAXINT32);
}

static int load_option(Loader *loader, NtCodeSet set, NtAddress address, int fallback)
{
    int option = -1;

    if (loader_has(loader, address))
        option = nt_layout_read_option(loader->layout, set, address, loader->values);
    return option >= 0 ? option : fallback;
}

static NtSource load_selector(Loader *loader, NtSelector selector)
{
    NtSourceKind kind = load_option(loader, NT_CODES_SOURCE, selector.kind, NT_SOURCE_NONE);
    guint8 number = load_u8(loader, selector.number);

    return (NtSource){kind, kind == NT_SOURCE_NONE ? 0 : number};
}

NtSource nt_layout_read_selector(const NtLayout *self, NtSelector selector,
                                 const NtValueSource *values)
{
    Loader loader = {.layout = self, .values = values};

    return load_selector(&loader, selector);
}

static void load_input(Loader *loader, const NtAddress *parts, NtInputConfig *input)
{
    input->sensor = (NtSensor){
        .mode = load_option(loader, NT_CODES_MODE, parts[NT_INPUT_MODE], NT_INPUT_ANALOG),
        .type = load_option(loader, NT_CODES_SENSOR, parts[NT_INPUT_SENSOR_TYPE], 0),
        .range = load_u8(loader, parts[NT_INPUT_RANGE]),
        .pulses_per_revolution = load_u16(loader, parts[NT_INPUT_PULSES_PER_REVOLUTION]),
    };
    input->digital = (NtDigitalConfig){
        .pull = load_option(loader, NT_CODES_PULL, parts[NT_INPUT_PULL], 0),
        .polarity = load_option(loader, NT_CODES_POLARITY, parts[NT_INPUT_POLARITY], 0),
        .debounce_ms = load_u16(loader, parts[NT_INPUT_DEBOUNCE]),
    };
    input->counter = (NtCounterConfig){
        .reset_count = load_u32(loader, parts[NT_INPUT_RESET_COUNT]),
        .time_window_ms = load_u32(loader, parts[NT_INPUT_TIME_WINDOW]),
        .pulse_window = load_u32(loader, parts[NT_INPUT_PULSE_WINDOW]),
    };
    input->filter = (NtFilterConfig){
        .type = load_option(loader, NT_CODES_FILTER, parts[NT_INPUT_FILTER_TYPE], 0),
        .constant = load_u16(loader, parts[NT_INPUT_FILTER_CONSTANT]),
    };
    input->scaling = (NtScaling){
        .field_1 = load_i32(loader, parts[NT_INPUT_FIELD_1]),
        .process_1 = load_i32(loader, parts[NT_INPUT_PROCESS_1]),
        .field_2 = load_i32(loader, parts[NT_INPUT_FIELD_2]),
        .process_2 = load_i32(loader, parts[NT_INPUT_PROCESS_2]),
    };
    input->span = (NtSpanConfig){
        .start = load_i32(loader, parts[NT_INPUT_SPAN_START]),
        .end = load_i32(loader, parts[NT_INPUT_SPAN_END]),
        .hysteresis = load_i32(loader, parts[NT_INPUT_HYSTERESIS]),
        .delay_ms = load_u16(loader, parts[NT_INPUT_FAULT_DELAY]),
        .enabled = load_u8(loader, parts[NT_INPUT_FAULT_ENABLE]) != 0,
    };
}

static void load_table(Loader *loader, const NtTableLayout *layout, NtTableConfig *table)
{
    table->source = load_selector(loader, layout->source);
    table->axis = load_option(loader, NT_CODES_AXIS, layout->axis, NT_AXIS_DATA);
    table->time_base = layout->time_base;
    table->x_decimals = load_u8(loader, layout->x_decimals);
    table->y_decimals = load_u8(loader, layout->y_decimals);

    for (guint i = 0; i < NT_TABLE_POINTS; i++) {
        guint point = MIN(i, layout->n_points - 1);

        table->x[i] = load_i32(loader, layout->x[point]);
        table->y[i] = (gint16)load_number(loader, layout->y[point], G_MININT16, G_MAXINT16);
        table->response[i] = load_option(loader, NT_CODES_RESPONSE, layout->response[i],
                                         i == point ? NT_RESPONSE_RAMP : NT_RESPONSE_IGNORE);
    }
}

static void load_logic(Loader *loader, const NtLogicLayout *layout, NtLogicConfig *logic)
{
    logic->enabled = load_u8(loader, layout->enable) != 0;
    for (guint f = 0; f < NT_LOGIC_FUNCTIONS; f++) {
        const NtFunctionLayout *objects = &layout->functions[f];
        NtLogicFunction *function = &logic->functions[f];

        function->table = load_u8(loader, objects->table);
        function->combination = load_option(loader, NT_CODES_COMBINATION, objects->combination, 0);
        for (guint c = 0; c < NT_LOGIC_CONDITIONS; c++) {
            const NtConditionLayout *condition = &objects->conditions[c];

            function->conditions[c] = (NtLogicCondition){
                .left = load_selector(loader, condition->left),
                .right = load_selector(loader, condition->right),
                .comparison = load_option(loader, NT_CODES_OPERATOR, condition->comparison, 0),
            };
        }
    }
}

static void load_all(Loader *loader, NtBlocksConfig *config)
{
    const NtLayout *self = loader->layout;
    const NtInputLayout *input = nt_layout_get_input(self, 1);

    memset(config, 0, sizeof *config);
    if (input != NULL) {
        load_input(loader, input->parts, &config->input);
        /* Another kind of input only hands its field value on to the tables. */
        config->input.span.enabled &= input->universal;
    }

    for (guint i = 0; i < nt_layout_count(self, NT_SOURCE_RECEIVED); i++) {
        const NtReceivedLayout *received = nt_layout_get_received(self, i + 1);

        config->received[i].low = load_i32(loader, received->low);
        config->received[i].high = received->high != 0 ? load_i32(loader, received->high) : 1;
    }
    for (guint i = 0; i < nt_layout_count(self, NT_SOURCE_CONSTANT); i++) {
        NtAddress address =
            nt_layout_get_value_address(self, (NtSource){NT_SOURCE_CONSTANT, i + 1});

        if (loader_has(loader, address))
            config->constants[i] = (float)nt_layout_read_number(self, address, loader->values);
    }
    for (guint i = 0; i < nt_layout_count(self, NT_SOURCE_TABLE); i++)
        load_table(loader, nt_layout_get_table(self, i + 1), &config->tables[i]);
    for (guint i = 0; i < nt_layout_count(self, NT_SOURCE_LOGIC); i++)
        load_logic(loader, nt_layout_get_logic(self, i + 1), &config->logic[i]);
}

GArray *nt_layout_list_settings(const NtLayout *self)
{
    Loader loader = {.layout = self, .wanted = nt_addresses_new()};
    NtBlocksConfig config;

    load_all(&loader, &config);
    nt_addresses_sort(loader.wanted);
    return loader.wanted;
}

gboolean nt_layout_load(const NtLayout *self, const NtValueSource *values, NtBlocksConfig *config)
{
    Loader loader = {.layout = self, .values = values, .complete = TRUE};

    load_all(&loader, config);
    return loader.complete;
}

gboolean nt_layout_load_input(const NtLayout *self, guint number, const NtValueSource *values,
                              NtInputConfig *config)
{
    Loader loader = {.layout = self, .values = values, .complete = TRUE};
    const NtInputLayout *layout = nt_layout_get_input(self, number);

    memset(config, 0, sizeof *config);
    if (layout == NULL)
        return FALSE;
    load_input(&loader, layout->parts, config);
    return loader.complete;
}

gboolean nt_layout_load_table(const NtLayout *self, guint number, const NtValueSource *values,
                              NtTableConfig *table)
{
    Loader loader = {.layout = self, .values = values, .complete = TRUE};
    const NtTableLayout *layout = nt_layout_get_table(self, number);

    memset(table, 0, sizeof *table);
    if (layout == NULL)
        return FALSE;
    load_table(&loader, layout, table);
    return loader.complete;
}

void nt_layout_list_range_objects(const NtLayout *self, NtSource source, GArray *addresses)
{
    if (nt_layout_get_value_address(self, source) == 0)
        return;

    if (source.kind == NT_SOURCE_INPUT) {
        const NtInputLayout *input = nt_layout_get_input(self, source.number);

        nt_addresses_add(addresses, input->parts[NT_INPUT_FIELD_1]);
        nt_addresses_add(addresses, input->parts[NT_INPUT_FIELD_2]);
    } else if (source.kind == NT_SOURCE_RECEIVED) {
        const NtReceivedLayout *received = nt_layout_get_received(self, source.number);

        nt_addresses_add(addresses, received->low);
        nt_addresses_add(addresses, received->high);
    } else if (source.kind == NT_SOURCE_TABLE) {
        const NtTableLayout *table = nt_layout_get_table(self, source.number);

        nt_addresses_add(addresses, table->y_decimals);
        for (guint i = 0; i < table->n_points; i++)
            nt_addresses_add(addresses, table->y[i]);
    }
}

gboolean nt_layout_read_range(const NtLayout *self, NtSource source, const NtValueSource *values,
                              NtRange *range)
{
    Loader loader = {.layout = self, .values = values, .complete = TRUE};
    g_autoptr(GArray) objects = nt_addresses_new();
    NtTableConfig table;

    *range = (NtRange){0, 1};
    if (source.kind == NT_SOURCE_LOGIC && nt_layout_get_logic(self, source.number) != NULL) {
        range->high = NT_LOGIC_FULL_SCALE;
        return TRUE;
    }

    nt_layout_list_range_objects(self, source, objects);
    for (guint i = 0; i < objects->len; i++)
        loader_has(&loader, g_array_index(objects, NtAddress, i));
    if (objects->len < 2 || !loader.complete)
        return FALSE;

    if (source.kind == NT_SOURCE_TABLE) {
        nt_layout_load_table(self, source.number, values, &table);
        *range = nt_table_range(&table);
    } else {
        range->low = load_i32(&loader, g_array_index(objects, NtAddress, 0));
        range->high = load_i32(&loader, g_array_index(objects, NtAddress, 1));
    }
    return TRUE;
}
