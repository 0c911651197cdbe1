/* Channels once they are bound: their names, and their fields' values. */
#include "core/io/channels.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

const char *nt_io_kind_label(NtIoKind kind)
{
    static const char *const labels[NT_IO_N_KINDS] = {
        [NT_IO_DIGITAL_INPUT] = N_("Digital inputs"),
        [NT_IO_DIGITAL_OUTPUT] = N_("Digital outputs"),
        [NT_IO_ANALOG_INPUT] = N_("Analog inputs"),
        [NT_IO_AXIS] = N_("Axes"),
        [NT_IO_ANALOG_OUTPUT] = N_("Analog outputs"),
        [NT_IO_PWM_OUTPUT] = N_("PWM outputs"),
    };

    return _(labels[kind]);
}

const char *nt_io_part_label(NtIoKind kind, NtIoPart part)
{
    static const char *const labels[NT_IO_N_PARTS] = {
        [NT_IO_VALUE] = N_("Value"),
        [NT_IO_ENABLE] = N_("Send on events"),
        [NT_IO_POLARITY] = N_("Inverted"),
        [NT_IO_FILTER] = N_("Filtered"),
        [NT_IO_DEBOUNCE] = N_("Debounce"),
        [NT_IO_ANY_EDGE] = N_("Any edge"),
        [NT_IO_RISING_EDGE] = N_("Rising edge"),
        [NT_IO_FALLING_EDGE] = N_("Falling edge"),
        [NT_IO_SENSOR_TYPE] = N_("Sensor type"),
        [NT_IO_NEUTRAL_ZONE] = N_("Neutral zone"),
        [NT_IO_OFFSET] = N_("Offset"),
        [NT_IO_TRIGGERS] = N_("Triggers"),
        [NT_IO_UPPER_LIMIT] = N_("Upper limit"),
        [NT_IO_LOWER_LIMIT] = N_("Lower limit"),
        [NT_IO_DELTA] = N_("Delta"),
        [NT_IO_FALL] = N_("Negative delta"),
        [NT_IO_RISE] = N_("Positive delta"),
        [NT_IO_PERIOD] = N_("Period"),
        [NT_IO_ERROR_MODE] = N_("Set on an error"),
        [NT_IO_ERROR_VALUE] = N_("Error value"),
    };

    if (kind == NT_IO_PWM_OUTPUT && part == NT_IO_VALUE)
        return _("Duty");
    if (kind == NT_IO_DIGITAL_OUTPUT && part == NT_IO_FILTER)
        return _("Follows writes");
    return _(labels[part]);
}

gboolean nt_io_kind_is_output(NtIoKind kind)
{
    return kind == NT_IO_DIGITAL_OUTPUT || kind == NT_IO_ANALOG_OUTPUT || kind == NT_IO_PWM_OUTPUT;
}

NtAddress nt_io_channel_get_address(const NtIoChannel *self, NtIoPart part)
{
    return self->fields[part].entry != NULL ? self->fields[part].entry->address : 0;
}

static const NtValue *get_value(const NtIoField *field, const NtValueSource *values)
{
    return field->entry != NULL ? values->get(values->data, field->entry->address) : NULL;
}

gboolean nt_io_channel_get(const NtIoChannel *self, NtIoPart part, const NtValueSource *values,
                           double *raw)
{
    const NtIoField *field = &self->fields[part];
    const NtValue *value = get_value(field, values);
    gint64 number = nt_value_get_int(value);
    NtMeaning meaning;

    if (value == NULL)
        return FALSE;

    if (field->bit != NT_IO_WHOLE) {
        *raw = (double)((guint64)number >> field->bit & 1);
    } else if (part == NT_IO_ENABLE) {
        *raw = self->enabled_value != 0 ? number == self->enabled_value : number != 0;
    } else {
        nt_datasheet_describe(self->datasheet, field->entry, values, &meaning);
        *raw = nt_meaning_get_raw(&meaning, value);
    }
    return TRUE;
}

NtValue *nt_io_channel_new_value(const NtIoChannel *self, NtIoPart part,
                                 const NtValueSource *values, double raw, GError **error)
{
    const NtIoField *field = &self->fields[part];
    NtMeaning meaning;

    g_return_val_if_fail(field->entry != NULL, NULL);

    if (part == NT_IO_ENABLE && raw != 0)
        raw = self->enabled_value != 0 ? (double)self->enabled_value : 1;
    nt_datasheet_describe(self->datasheet, field->entry, values, &meaning);
    if (field->bit == NT_IO_WHOLE)
        return nt_meaning_new_value(&meaning, raw, error);

    const NtValue *present = get_value(field, values);
    if (present == NULL) {
        g_set_error(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                    _("%s shares %s with other channels, whose state is not known. Read it from "
                      "the device, or give it a value, first."),
                    self->label, meaning.label);
        return NULL;
    }

    guint64 mask = G_GUINT64_CONSTANT(1) << field->bit;
    guint64 others = (guint64)nt_value_get_int(present) & ~mask;
    return nt_value_new_int(field->entry->type, (gint64)(raw != 0 ? others | mask : others));
}
