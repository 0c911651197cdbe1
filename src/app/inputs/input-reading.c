#include "app/inputs/input-reading.h"

#include <glib/gi18n.h>

gboolean nt_input_applies(NtSubject *subject, guint input, NtInputPart part)
{
    NtValueSource values = nt_config_get_source(nt_subject_get_config(subject));
    return nt_layout_input_applies(nt_subject_get_layout(subject), input, part, &values);
}

NtAddress nt_input_get_part(NtSubject *subject, guint input, NtInputPart part)
{
    if (!nt_input_applies(subject, input, part))
        return 0;
    return nt_layout_get_input(nt_subject_get_layout(subject), input)->parts[part];
}

static NtSignal *get_last_sample(NtSubject *subject, NtAddress address, double *raw)
{
    NtSignal *signal = nt_node_find_signal(nt_subject_get_node(subject), address);
    NtSample sample;

    if (signal == NULL ||
        !nt_history_get_at(nt_signal_get_history(signal),
                           nt_monitor_get_now_us(nt_subject_get_monitor(subject)), &sample))
        return NULL;
    *raw = sample.value;
    return signal;
}

/* NULL where there is no value. */
static char *format_value(NtSubject *subject, NtAddress address)
{
    double raw = 0;

    if (nt_subject_get_node(subject) != NULL) {
        NtSignal *signal = get_last_sample(subject, address, &raw);
        return signal != NULL ? nt_signal_format_value(signal, raw) : NULL;
    }
    if (!nt_tuner_read(nt_subject_get_tuner(subject), address, &raw))
        return NULL;

    NtMeaning meaning;
    nt_config_describe(nt_subject_get_config(subject), address, &meaning);
    g_autoptr(NtValue) value = nt_meaning_new_value(&meaning, raw, NULL);
    return value != NULL ? nt_meaning_format(&meaning, value) : NULL;
}

static char *describe_value(NtSubject *subject, guint input)
{
    NtAddress process = nt_input_get_part(subject, input, NT_INPUT_PROCESS_VALUE);
    NtAddress field = nt_input_get_part(subject, input, NT_INPUT_FIELD_VALUE);
    NtAddress state = nt_input_get_part(subject, input, NT_INPUT_STATE);

    if (process == 0 && field == 0)
        return g_strdup(_("Not in use"));

    g_autofree char *on_off = format_value(subject, state);
    g_autofree char *number = format_value(subject, process);
    if (number == NULL && state == 0 && (process == 0 || nt_subject_get_node(subject) == NULL))
        number = format_value(subject, field);

    if (number != NULL && on_off != NULL)
        return g_strdup_printf("%s · %s", number, on_off);
    return g_strdup(number != NULL ? number : on_off != NULL ? on_off : "–");
}

static char *describe_status(NtSubject *subject, NtAddress address)
{
    double raw = 0;
    NtMeaning meaning;

    if (nt_subject_get_node(subject) == NULL || get_last_sample(subject, address, &raw) == NULL ||
        raw == 0)
        return NULL;
    nt_config_describe(nt_subject_get_config(subject), address, &meaning);
    g_autoptr(NtValue) value = nt_meaning_new_value(&meaning, raw, NULL);
    return nt_meaning_format(&meaning, value);
}

static char *describe_fault(NtSubject *subject, guint input)
{
    NtTuner *tuner = nt_subject_get_tuner(subject);
    NtAddress status = nt_input_get_part(subject, input, NT_INPUT_STATUS);

    if (status != 0)
        return describe_status(subject, status);
    if (!nt_layout_get_input(nt_subject_get_layout(subject), input)->universal ||
        !nt_tuner_is_live(tuner, (NtSource){NT_SOURCE_INPUT, input}))
        return NULL;

    NtSpanFault fault = nt_preview_get_blocks(nt_tuner_get_preview(tuner))->state.input.span.fault;
    if (fault == NT_SPAN_OK)
        return NULL;
    return g_strdup(fault == NT_SPAN_LOW ? _("Below the span") : _("Above the span"));
}

NtInputReading nt_input_reading_take(NtSubject *subject, guint input)
{
    return (NtInputReading){describe_value(subject, input), describe_fault(subject, input)};
}

void nt_input_reading_clear(NtInputReading *self)
{
    g_clear_pointer(&self->value, g_free);
    g_clear_pointer(&self->fault, g_free);
}
