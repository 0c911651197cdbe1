#include "core/tuning/channels.h"

#include "core/tuning/layout-private.h"

#include <math.h>

static gboolean has_scaling(const NtAddress *parts)
{
    gboolean has_points = TRUE;

    for (guint part = NT_INPUT_FIELD_1; part <= NT_INPUT_PROCESS_2; part++)
        has_points &= parts[part] != 0;
    return has_points || (parts[NT_INPUT_FACTOR] != 0 && parts[NT_INPUT_OFFSET] != 0);
}

GArray *nt_channels_new(const NtLayout *layout)
{
    GArray *channels = g_array_new(FALSE, FALSE, sizeof(NtChannel));

    for (guint number = 1; number <= nt_layout_count(layout, NT_SOURCE_INPUT); number++) {
        const NtInputLayout *input = nt_layout_get_input(layout, number);
        NtChannel channel = {
            .number = number,
            .field = nt_layout_get_value_address(layout, (NtSource){NT_SOURCE_INPUT, number}),
        };

        if (input->parts[NT_INPUT_FIELD_VALUE] != 0 && has_scaling(input->parts))
            channel.process = input->parts[NT_INPUT_PROCESS_VALUE];
        if (!input->universal)
            g_array_append_val(channels, channel);
    }
    return channels;
}

NtChannel *nt_channels_find(const GArray *channels, NtAddress address)
{
    for (guint i = 0; i < channels->len && address != 0; i++) {
        NtChannel *channel = &g_array_index(channels, NtChannel, i);

        if (channel->field == address || channel->process == address)
            return channel;
    }
    return NULL;
}

void nt_channel_setup_load(NtChannelSetup *self, const NtLayout *layout, guint number,
                           const NtValueSource *values)
{
    const NtAddress *parts = nt_layout_get_input(layout, number)->parts;

    *self = (NtChannelSetup){
        .enabled = nt_layout_read_option(layout, NT_CODES_MODE, parts[NT_INPUT_MODE], values) !=
                   NT_INPUT_OFF,
        .sensor = {nt_layout_read_number(layout, parts[NT_INPUT_SENSOR_TYPE], values),
                   nt_layout_read_number(layout, parts[NT_INPUT_RANGE], values)},
        .filter = {nt_layout_read_number(layout, parts[NT_INPUT_FILTER_TYPE], values),
                   nt_layout_read_number(layout, parts[NT_INPUT_FILTER_CONSTANT], values)},
    };
    nt_input_scale_load(&self->scale, layout, number, values);
}

static gboolean differ(const double a[2], const double b[2])
{
    return a[0] != b[0] || a[1] != b[1];
}

NtFidelity nt_channel_get_fidelity(const NtChannel *self)
{
    if (!self->has_origin || !self->setup.enabled)
        return NT_FIDELITY_EXACT;
    if (!self->origin.enabled || differ(self->origin.sensor, self->setup.sensor))
        return NT_FIDELITY_NO_INPUT;
    return differ(self->origin.filter, self->setup.filter) ? NT_FIDELITY_AS_MEASURED
                                                           : NT_FIDELITY_EXACT;
}

void nt_channel_sample(NtChannel *self, double raw)
{
    const NtChannelSetup *measuring = self->has_origin ? &self->origin : &self->setup;

    self->reading = nt_quantity_from_raw(&measuring->scale.field_quantity, raw);
}

void nt_channel_drive(NtChannel *self, double signal)
{
    const NtInputScale *scale = &self->setup.scale;
    double raw = scale->field_low + signal * (scale->field_high - scale->field_low);

    self->reading = nt_quantity_from_raw(&scale->field_quantity, raw);
}

gboolean nt_channel_read(const NtChannel *self, NtAddress address, double *raw)
{
    const NtInputScale *scale = &self->setup.scale;
    double field = nt_quantity_to_raw(&scale->field_quantity, self->reading);

    if (!self->setup.enabled || isnan(field) ||
        nt_channel_get_fidelity(self) == NT_FIDELITY_NO_INPUT)
        return FALSE;
    if (address == self->process && scale->kind == NT_SCALE_NONE)
        return FALSE;

    if (scale->field_is_whole)
        field = round(field);
    *raw = address == self->process ? nt_input_scale_apply(scale, field) : field;
    return TRUE;
}
