#include "core/io/settings.h"

#include <math.h>

typedef struct {
    const NtIoChannel *channel;
    const NtValueSource *settings;
    gboolean complete;
} Loader;

gint32 nt_io_to_int32(double number)
{
    return isnan(number) ? 0 : (gint32)CLAMP(round(number), G_MININT32, G_MAXINT32);
}

static gint32 load(Loader *self, NtIoPart part, gint32 fallback)
{
    double raw = fallback;

    if (self->channel->fields[part].entry != NULL &&
        !nt_io_channel_get(self->channel, part, self->settings, &raw))
        self->complete = FALSE;
    return nt_io_to_int32(raw);
}

static bool load_flag(Loader *self, NtIoPart part, bool fallback)
{
    return load(self, part, fallback) != 0;
}

gboolean nt_io_load_input_port(const NtIoChannel *channel, const NtValueSource *settings,
                               NtInputPort *port)
{
    Loader loader = {channel, settings, TRUE};
    bool has_edges = channel->fields[NT_IO_RISING_EDGE].entry != NULL ||
                     channel->fields[NT_IO_FALLING_EDGE].entry != NULL;

    port->polarity = load_flag(&loader, NT_IO_POLARITY, false);
    port->events_enabled = load_flag(&loader, NT_IO_ENABLE, true);
    port->any_edge = load_flag(&loader, NT_IO_ANY_EDGE, !has_edges);
    port->rising_edge = load_flag(&loader, NT_IO_RISING_EDGE, false);
    port->falling_edge = load_flag(&loader, NT_IO_FALLING_EDGE, false);
    return loader.complete;
}

gboolean nt_io_load_output_port(const NtIoChannel *channel, const NtValueSource *settings,
                                NtOutputPort *port)
{
    Loader loader = {channel, settings, TRUE};

    port->polarity = load_flag(&loader, NT_IO_POLARITY, false);
    port->filter = load_flag(&loader, NT_IO_FILTER, true);
    port->error_mode = load_flag(&loader, NT_IO_ERROR_MODE, true);
    port->error_value = load_flag(&loader, NT_IO_ERROR_VALUE, false);
    return loader.complete;
}

gboolean nt_io_load_joystick(const NtIoChannel *channel, const NtValueSource *settings,
                             NtJoystickConfig *config)
{
    Loader loader = {channel, settings, TRUE};
    gint32 zone = load(&loader, NT_IO_NEUTRAL_ZONE, 0);

    config->neutral_zone = CLAMP(zone, 0, G_MAXUINT16);
    config->offset = load(&loader, NT_IO_OFFSET, 0);
    return loader.complete;
}

gboolean nt_io_preview_trigger(const NtIoChannel *channel, const NtValueSource *settings,
                               NtTriggerConfig *config)
{
    Loader loader = {channel, settings, TRUE};

    config->rule = channel->rule;
    config->upper_inclusive = channel->upper_inclusive;
    config->enabled = load_flag(&loader, NT_IO_ENABLE, true);
    config->selected = load(&loader, NT_IO_TRIGGERS, channel->triggers) & channel->triggers;
    config->upper = load(&loader, NT_IO_UPPER_LIMIT, 0);
    config->lower = load(&loader, NT_IO_LOWER_LIMIT, 0);
    config->delta = load(&loader, NT_IO_DELTA, 0);
    config->fall = load(&loader, NT_IO_FALL, 0);
    config->rise = load(&loader, NT_IO_RISE, 0);
    return loader.complete;
}
