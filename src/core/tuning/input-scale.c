#include "core/tuning/input-scale.h"

#include "core/tuning/layout-private.h"

#include <math.h>

static const NtEntry *find_entry(const NtLayout *layout, NtAddress address)
{
    return nt_dictionary_find(nt_datasheet_get_dictionary(layout->datasheet), address);
}

static gboolean is_whole(NtDataType type)
{
    return nt_data_type_kind(type) != NT_KIND_REAL;
}

/* As much of a type's range as the blocks can hold. */
static NtRange limits_of(NtDataType type)
{
    gboolean is_signed = nt_data_type_kind(type) == NT_KIND_SIGNED;
    double count = ldexp(1, 8 * (int)nt_data_type_size(type) - is_signed);

    return (NtRange){is_signed ? (gint32)fmax(-count, G_MININT32) : 0,
                     (gint32)fmin(count - 1, G_MAXINT32)};
}

static gboolean read_parts(const NtLayout *layout, const NtAddress *parts,
                           const NtValueSource *values, NtInputPart first, NtInputPart second,
                           double *first_value, double *second_value)
{
    *first_value = nt_layout_read_number(layout, parts[first], values);
    *second_value = nt_layout_read_number(layout, parts[second], values);
    return nt_value_is_known(values, parts[first]) && nt_value_is_known(values, parts[second]) &&
           isfinite(*first_value) && isfinite(*second_value);
}

static gboolean set_range(NtInputScale *self, double one_end, double other_end)
{
    self->field_low = fmin(one_end, other_end);
    self->field_high = fmax(one_end, other_end);
    return self->field_low < self->field_high && isfinite(self->field_high - self->field_low);
}

/* It must not move with the scaling, or a test signal would follow every edit. */
static void load_range(NtInputScale *self, const NtLayout *layout, guint number,
                       const NtValueSource *values, const NtEntry *entry, NtDataType type)
{
    const NtInputLayout *input = nt_layout_get_input(layout, number);
    double first;
    double second;

    if (input->universal) {
        NtInputConfig config;

        nt_layout_load_input(layout, number, values, &config);
        set_range(self, 0, nt_measure_defaults(nt_sensor_measure(&config.sensor))->full_scale);
        return;
    }
    if (set_range(self, nt_quantity_to_raw(&self->field_quantity, (double)input->field_range[0]),
                  nt_quantity_to_raw(&self->field_quantity, (double)input->field_range[1])))
        return;
    if (entry->low_limit.value != NULL && entry->high_limit.value != NULL &&
        set_range(self, nt_value_get_number(entry->low_limit.value),
                  nt_value_get_number(entry->high_limit.value)))
        return;
    if (read_parts(layout, input->parts, nt_datasheet_get_values(layout->datasheet),
                   NT_INPUT_FIELD_1, NT_INPUT_FIELD_2, &first, &second) &&
        set_range(self, first, second))
        return;

    NtRange limits = limits_of(is_whole(type) ? type : NT_INTEGER16);
    set_range(self, fmax(limits.low, G_MININT16), fmin(limits.high, G_MAXUINT16));
}

static NtScaleKind load_line(NtInputScale *self, const NtLayout *layout, const NtAddress *parts,
                             const NtValueSource *values)
{
    if (parts[NT_INPUT_FIELD_VALUE] == 0 || parts[NT_INPUT_PROCESS_VALUE] == 0)
        return NT_SCALE_NONE;
    if (read_parts(layout, parts, values, NT_INPUT_FIELD_1, NT_INPUT_FIELD_2, &self->field[0],
                   &self->field[1]) &&
        read_parts(layout, parts, values, NT_INPUT_PROCESS_1, NT_INPUT_PROCESS_2, &self->process[0],
                   &self->process[1]))
        return NT_SCALE_POINTS;
    if (read_parts(layout, parts, values, NT_INPUT_FACTOR, NT_INPUT_OFFSET, &self->gain.factor,
                   &self->gain.offset))
        return NT_SCALE_GAIN;
    return NT_SCALE_NONE;
}

void nt_input_scale_load(NtInputScale *self, const NtLayout *layout, guint input,
                         const NtValueSource *values)
{
    const NtInputLayout *objects = nt_layout_get_input(layout, input);
    g_return_if_fail(objects != NULL);

    const NtEntry *field =
        find_entry(layout, nt_layout_get_value_address(layout, (NtSource){NT_SOURCE_INPUT, input}));
    const NtEntry *process = find_entry(layout, objects->parts[NT_INPUT_PROCESS_VALUE]);
    NtMeaning meaning;

    *self = (NtInputScale){.factor_weight = 1};
    nt_datasheet_describe(layout->datasheet, field, values, &meaning);
    self->field_quantity = meaning.quantity;
    self->field_is_whole = is_whole(meaning.type);
    load_range(self, layout, input, values, field, meaning.read_as);
    if (objects->factor_decimals >= 0)
        self->factor_weight = meaning.quantity.factor * pow(10, objects->factor_decimals);

    if (process != NULL)
        nt_datasheet_describe(layout->datasheet, process, values, &meaning);
    self->process_quantity = meaning.quantity;
    self->process_is_whole = is_whole(meaning.type);
    self->process_limits = limits_of(meaning.read_as);
    self->kind = load_line(self, layout, objects->parts, values);
}

static gboolean fits_16_bits(double value)
{
    return value >= G_MININT16 && value <= G_MAXUINT16 && value == floor(value);
}

double nt_input_scale_apply(const NtInputScale *self, double field_value)
{
    const double *field = self->field;
    const double *process = self->process;
    NtGain gain = {0, process[0]};

    g_return_val_if_fail(self->kind != NT_SCALE_NONE, 0);

    if (self->kind == NT_SCALE_GAIN) {
        gain = self->gain;
        field_value *= self->factor_weight;
    } else if (self->process_is_whole && fits_16_bits(field_value) && fits_16_bits(field[0]) &&
               fits_16_bits(field[1]) && fits_16_bits(process[0]) && fits_16_bits(process[1])) {
        NtScaling scaling = {(gint32)field[0], (gint32)process[0], (gint32)field[1],
                             (gint32)process[1]};

        return nt_scaling_apply(&scaling, (gint32)field_value, self->process_limits);
    } else {
        nt_gain_from_points(&gain, field[0], process[0], field[1], process[1]);
    }
    return self->process_is_whole ? nt_gain_apply_whole(&gain, field_value, self->process_limits)
                                  : nt_gain_apply(&gain, field_value);
}
