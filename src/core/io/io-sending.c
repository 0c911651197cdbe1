/* Whether a device transmits an input, and the reason in words. */
#include "core/io/io-preview.h"

#include "core/base/text.h"
#include "core/io/settings.h"

#include <glib/gi18n-lib.h>

const char *nt_io_describe_rule(const NtIoChannel *channel)
{
    if (channel->triggers == 0)
        return _("The device’s files do not say when this input is sent.");

    switch (channel->rule) {
    case NT_TRIGGER_ANY:
        return _("A new value is sent when any of the selected triggers holds.");
    case NT_TRIGGER_LIMIT_AND_CHANGE:
        return _("Where a limit and a delta are both selected, a new value is sent only when it is "
                 "past a limit and has changed by more than the delta.");
    default:
        return _("A new value is sent when it is past exactly one of the limits and has changed by "
                 "more than the delta.");
    }
}

static NtIoSending explain(NtIoSending sending, const char *text, const char **reason)
{
    *reason = text;
    return sending;
}

static NtIoSending not_known(const char **reason)
{
    return explain(NT_IO_UNKNOWN, _("The settings of this input are not known yet."), reason);
}

static const char *describe_firing(guint8 holding)
{
    gboolean has_change = (holding & NT_TRIGGER_CHANGES) != 0;

    if (holding & NT_TRIGGER_ABOVE)
        return has_change ? _("Sent: past the upper limit, and changed by more than the delta.")
                          : _("Sent: past the upper limit.");
    if (holding & NT_TRIGGER_BELOW)
        return has_change ? _("Sent: below the lower limit, and changed by more than the delta.")
                          : _("Sent: below the lower limit.");
    if (holding & NT_TRIGGER_DELTA)
        return _("Sent: changed by more than the delta.");
    return holding & NT_TRIGGER_FALL ? _("Sent: fell by more than the negative delta.")
                                     : _("Sent: rose by more than the positive delta.");
}

static const char *describe_silence(NtTriggerOutcome outcome)
{
    static const char *const reasons[] = {
        [NT_TRIGGER_DISABLED] = N_("No event: sending on events is switched off."),
        [NT_TRIGGER_NONE_SELECTED] = N_("No event: no trigger is selected."),
        [NT_TRIGGER_UNCHANGED] = N_("No event: the value has not changed."),
        [NT_TRIGGER_WITHIN_LIMITS] = N_("No event: the value is not past a limit."),
        [NT_TRIGGER_PAST_BOTH_LIMITS] =
            N_("No event: the value is past both limits, which cancel each other."),
        [NT_TRIGGER_SMALL_CHANGE] =
            N_("No event: the value has not changed by more than the delta."),
        [NT_TRIGGER_NONE_HOLDS] = N_("No event: none of the selected triggers holds."),
    };

    return _(reasons[outcome]);
}

static NtIoSending judge_analog(const NtIoChannel *channel, const NtValueSource *settings,
                                gint32 sent, gint32 value, guint8 *holding, const char **reason)
{
    NtTriggerConfig config;

    if (!nt_io_preview_trigger(channel, settings, &config))
        return not_known(reason);
    if (channel->triggers == 0 && config.enabled)
        return explain(NT_IO_UNKNOWN, nt_io_describe_rule(channel), reason);

    NtTriggerOutcome outcome = nt_trigger_judge(&config, sent, value);
    *holding = nt_trigger_test(&config, sent, value);
    return outcome == NT_TRIGGER_FIRES ? explain(NT_IO_SENDS, describe_firing(*holding), reason)
                                       : explain(NT_IO_SILENT, describe_silence(outcome), reason);
}

static NtIoSending judge_digital(const NtIoChannel *channel, const NtValueSource *settings,
                                 gboolean was_on, gboolean is_on, const char **reason)
{
    NtInputPort port;

    if (!nt_io_load_input_port(channel, settings, &port))
        return not_known(reason);
    if (nt_input_port_events(&port, was_on, is_on) != 0)
        return explain(NT_IO_SENDS, is_on ? _("Sent: a rising edge.") : _("Sent: a falling edge."),
                       reason);
    if (!port.events_enabled || was_on == is_on)
        return explain(
            NT_IO_SILENT,
            describe_silence(port.events_enabled ? NT_TRIGGER_UNCHANGED : NT_TRIGGER_DISABLED),
            reason);
    return explain(NT_IO_SILENT,
                   is_on ? _("No event: the rising edge is not selected.")
                         : _("No event: the falling edge is not selected."),
                   reason);
}

/* For a TPDO that does not heed events. */
static char *describe_schedule(const NtIoCarrier *carrier, gboolean has_changed,
                               NtIoSending *sending)
{
    guint type = carrier->transmission;

    *sending = NT_IO_SENDS_LATER;
    if (type == NT_PDO_SYNC_ACYCLIC && has_changed)
        return g_strdup_printf(_("TPDO %u is sent at the next SYNC."), carrier->number);
    if (type != NT_PDO_SYNC_ACYCLIC && type <= NT_PDO_SYNC_MAX)
        return g_strdup_printf(_("TPDO %u is sent by SYNC, whatever the value."), carrier->number);

    *sending = NT_IO_SILENT;
    if (type == NT_PDO_SYNC_ACYCLIC)
        return g_strdup(describe_silence(NT_TRIGGER_UNCHANGED));
    return g_strdup_printf(_("TPDO %u is sent only on request."), carrier->number);
}

static char *judge(const NtIoChannel *channel, const NtValueSource *settings, double before,
                   double value, NtIoVerdict *verdict)
{
    const char *reason = NULL;
    NtIoCarrier carrier;

    verdict->sending = channel->kind == NT_IO_DIGITAL_INPUT
                           ? judge_digital(channel, settings, before != 0, value != 0, &reason)
                           : judge_analog(channel, settings, nt_io_to_int32(before),
                                          nt_io_to_int32(value), &verdict->holding, &reason);
    if (!nt_io_find_carrier(channel, settings, &carrier)) {
        if (verdict->sending == NT_IO_UNKNOWN)
            return g_strdup(reason);
        verdict->sending = NT_IO_SILENT;
        return g_strdup(_("Not sent: no enabled TPDO maps this input."));
    }
    if (carrier.transmission < NT_PDO_EVENT_MAKER)
        return describe_schedule(&carrier, before != value, &verdict->sending);
    if (verdict->sending == NT_IO_SENDS || carrier.event_timer_ms == 0)
        return g_strdup(reason);

    verdict->sending = NT_IO_SENDS_LATER;
    /* Translators: the first %s is a sentence, such as “No event: the value has not changed.” */
    return g_strdup_printf(_("%s The timer of TPDO %u sends it within %u ms."), reason,
                           carrier.number, carrier.event_timer_ms);
}

NtIoVerdict nt_io_preview_sending(const NtIoChannel *channel, const NtValueSource *settings,
                                  double before, double value)
{
    NtIoVerdict verdict = {0};
    g_autofree char *reason = judge(channel, settings, before, value, &verdict);

    nt_text_sanitize_into(verdict.reason, sizeof verdict.reason, reason, -1);
    return verdict;
}
