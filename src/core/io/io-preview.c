/* The values of inputs and outputs. */
#include "core/io/io-preview.h"

#include "core/io/settings.h"

static gboolean preview_line(const NtIoChannel *channel, const NtValueSource *settings,
                             double given, double *result)
{
    NtInputPort port;

    if (!nt_io_load_input_port(channel, settings, &port))
        return FALSE;
    *result = nt_input_port_read(&port, given != 0);
    return TRUE;
}

static gboolean is_shaped(const NtIoChannel *channel)
{
    return channel->fields[NT_IO_NEUTRAL_ZONE].entry != NULL ||
           channel->fields[NT_IO_OFFSET].entry != NULL;
}

/* An object keeps the low bits of what is too large for it. */
static double as_reported(const NtIoChannel *channel, const NtValueSource *settings, gint32 number)
{
    const NtEntry *entry = channel->fields[NT_IO_VALUE].entry;
    g_autoptr(NtValue) value = nt_value_new_int(entry->type, number);
    NtMeaning meaning;

    nt_datasheet_describe(channel->datasheet, entry, settings, &meaning);
    return nt_meaning_get_raw(&meaning, value);
}

gboolean nt_io_preview_value(const NtIoChannel *channel, const NtValueSource *settings,
                             double reading, double *value)
{
    NtJoystickConfig config;

    if (channel->kind == NT_IO_DIGITAL_INPUT)
        return preview_line(channel, settings, reading, value);
    if (!nt_io_load_joystick(channel, settings, &config))
        return FALSE;

    *value = reading;
    if (is_shaped(channel))
        *value =
            as_reported(channel, settings, nt_joystick_value(&config, nt_io_to_int32(reading)));
    return TRUE;
}

gboolean nt_io_preview_reading(const NtIoChannel *channel, const NtValueSource *settings,
                               double value, double *reading)
{
    NtJoystickConfig config;

    if (channel->kind == NT_IO_DIGITAL_INPUT)
        return preview_line(channel, settings, value, reading);
    if (!nt_io_load_joystick(channel, settings, &config))
        return FALSE;

    *reading = value;
    if (is_shaped(channel)) {
        /* Taking the offset off in the object's own width undoes an overflow too. */
        g_autoptr(NtValue) travel = nt_value_new_int(channel->fields[NT_IO_VALUE].entry->type,
                                                     (gint64)nt_io_to_int32(value) - config.offset);

        config.offset = 0;
        *reading = nt_joystick_reading(&config, nt_io_to_int32(nt_value_get_number(travel)));
    }
    return TRUE;
}

gboolean nt_io_preview_output(const NtIoChannel *channel, const NtValueSource *settings,
                              double before, double value, double *state)
{
    NtOutputPort port;

    *state = value;
    if (channel->kind != NT_IO_DIGITAL_OUTPUT)
        return TRUE;
    if (!nt_io_load_output_port(channel, settings, &port))
        return FALSE;
    *state = nt_output_port_write(&port, before != 0, value != 0);
    return TRUE;
}

gboolean nt_io_preview_error(const NtIoChannel *channel, const NtValueSource *settings,
                             double before, double *state)
{
    NtOutputPort port;

    if (!nt_io_load_output_port(channel, settings, &port))
        return FALSE;

    if (channel->kind == NT_IO_DIGITAL_OUTPUT)
        *state = nt_output_port_fail(&port, before != 0);
    else if (port.error_mode == 0)
        *state = before;
    else if (!nt_io_channel_get(channel, NT_IO_ERROR_VALUE, settings, state))
        *state = 0;
    return TRUE;
}

gboolean nt_io_preview_pulse(const NtIoChannel *channel, const NtValueSource *settings, double duty,
                             double *width)
{
    double period = 0;

    if (!nt_io_channel_get(channel, NT_IO_PERIOD, settings, &period))
        return FALSE;
    *width = nt_pwm_pulse_width(nt_io_to_int32(CLAMP(period, 0, G_MAXUINT16)),
                                nt_io_to_int32(CLAMP(duty, 0, NT_PWM_FULL_DUTY)));
    return TRUE;
}
