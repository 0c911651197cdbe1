#include "core/monitor/event-private.h"

#include "core/can/bus-text.h"
#include "core/protocol/nmt.h"

#include <glib/gi18n-lib.h>

char *nt_emcy_dup_title(const NtEmcy *emcy, NtDatasheet *datasheet)
{
    if (emcy->kind == NT_EMCY_NO_CODE)
        return g_strdup(_("Emergency without a code"));
    if (emcy->kind == NT_EMCY_ALL_CLEARED)
        return g_strdup(_("All faults cleared"));
    if (emcy->kind == NT_EMCY_SOME_CLEARED)
        return g_strdup(_("A fault was cleared"));

    gboolean assumed = FALSE;
    g_autofree char *own = NULL;
    if (datasheet != NULL)
        own = nt_profile_describe_emcy(nt_datasheet_get_profile(datasheet), emcy->code, emcy->maker,
                                       emcy->n_maker, &assumed);
    if (own == NULL)
        return g_strdup(nt_emcy_code_describe(emcy->code));
    /* Translators: a fault's description, which the device's manual does not confirm. */
    return assumed ? g_strdup_printf(_("%s (assumed)"), own) : g_steal_pointer(&own);
}

char *nt_emcy_dup_details(const NtEmcy *emcy)
{
    if (emcy->kind == NT_EMCY_NO_CODE)
        return g_strdup("");

    GString *text = g_string_new(NULL);
    g_string_append_printf(text, _("Code %04Xh."), emcy->code);
    if (emcy->has_register) {
        g_autofree char *bits = nt_error_register_describe(emcy->error_register);
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Error register %02Xh: %s."), emcy->error_register, bits);
    }
    if (emcy->n_maker > 0) {
        g_autoptr(GString) bytes = g_string_new(NULL);
        for (guint i = 0; i < emcy->n_maker; i++)
            g_string_append_printf(bytes, i == 0 ? "%02X" : " %02X", emcy->maker[i]);
        g_string_append_c(text, ' ');
        g_string_append_printf(text, _("Maker’s bytes: %s."), bytes->str);
    }
    return g_string_free(text, FALSE);
}

NtEventSeverity nt_event_get_severity(const NtEvent *event)
{
    switch (event->kind) {
    case NT_EVENT_EMCY:
    case NT_EVENT_LOST:
    case NT_EVENT_NO_ACK:
        return NT_EVENT_SEVERITY_ERROR;
    case NT_EVENT_REPLACED:
    case NT_EVENT_OTHER_MASTER:
    case NT_EVENT_MALFORMED:
    case NT_EVENT_BUS_ERROR:
    case NT_EVENT_FRAMES_LOST:
        return NT_EVENT_SEVERITY_WARNING;
    case NT_EVENT_SHARED_ID:
        return event->detail ? NT_EVENT_SEVERITY_ERROR : NT_EVENT_SEVERITY_INFO;
    case NT_EVENT_LINK:
        if (nt_bus_state_is_lost(event->detail))
            return NT_EVENT_SEVERITY_ERROR;
        return event->detail == NT_BUS_ACTIVE ? NT_EVENT_SEVERITY_INFO : NT_EVENT_SEVERITY_WARNING;
    default:
        return NT_EVENT_SEVERITY_INFO;
    }
}

static const char *name_loss(NtLossCause cause)
{
    switch (cause) {
    case NT_LOSS_HEARTBEAT:
        return _("Heartbeat lost");
    case NT_LOSS_PDO:
        return _("Node lost: its PDOs have stopped");
    default:
        return _("Node lost: it does not answer");
    }
}

static const char *name_malformation(NtMalformation malformation)
{
    switch (malformation) {
    case NT_MALFORMED_PDO:
        return _("PDO shorter than its mapping");
    case NT_MALFORMED_HEARTBEAT:
        return _("Malformed heartbeat");
    case NT_MALFORMED_EMCY:
        return _("Emergency without a code");
    default:
        return _("Malformed NMT command");
    }
}

char *nt_event_dup_title(const NtEvent *event)
{
    switch (event->kind) {
    case NT_EVENT_EMCY:
    case NT_EVENT_EMCY_RESET:
        return nt_emcy_dup_title(&event->emcy, event->datasheet);
    case NT_EVENT_STATE:
        return g_strdup_printf(_("State: %s"), nt_nmt_state_describe(event->detail));
    case NT_EVENT_NMT_COMMAND:
        return g_strdup_printf(event->node_id == NT_NMT_ALL_NODES
                                   ? _("NMT command to all nodes: %s")
                                   : _("NMT command: %s"),
                               nt_nmt_command_describe(event->detail));
    case NT_EVENT_BOOT_UP:
        return g_strdup(_("Boot-up"));
    case NT_EVENT_LOST:
        return g_strdup(name_loss(event->detail));
    case NT_EVENT_RETURNED:
        return g_strdup(_("Node is back"));
    case NT_EVENT_REPLACED:
        return g_strdup(_("A different device has this node ID"));
    case NT_EVENT_OTHER_MASTER:
        return g_strdup(_("Another master is using this node"));
    case NT_EVENT_SHARED_ID:
        return g_strdup(event->detail ? _("Two devices share this node ID")
                                      : _("Only one device has this node ID now"));
    case NT_EVENT_MALFORMED:
        return g_strdup(name_malformation(event->detail));
    case NT_EVENT_LINK:
        return g_strdup_printf(_("Bus: %s"), nt_bus_state_label(event->detail));
    case NT_EVENT_NO_ACK:
        return g_strdup(_("No node acknowledges our frames"));
    case NT_EVENT_BUS_ERROR:
        return g_strdup(_("Bus error"));
    case NT_EVENT_FRAMES_LOST:
        return g_strdup(_("Frames were lost"));
    }
    g_return_val_if_reached(NULL);
}

static char *describe_malformed(const NtEvent *event)
{
    const NtFrame *frame = &event->frame;
    GString *text = g_string_new(NULL);

    g_string_append_printf(text,
                           g_dngettext(GETTEXT_PACKAGE, "Frame %03Xh has %u byte.",
                                       "Frame %03Xh has %u bytes.", frame->length),
                           frame->id, frame->length);
    if (event->detail == NT_MALFORMED_PDO) {
        g_string_append_c(text, ' ');
        g_string_append(text, _("The missing values are not plotted. Check the PDO’s mapping."));
    }
    return g_string_free(text, FALSE);
}

static char *advise(NtBusStatus status)
{
    const char *advice = nt_bus_status_advice(&status);
    return g_strdup(advice != NULL ? advice : "");
}

char *nt_event_dup_details(const NtEvent *event)
{
    switch (event->kind) {
    case NT_EVENT_EMCY:
    case NT_EVENT_EMCY_RESET:
        return nt_emcy_dup_details(&event->emcy);
    case NT_EVENT_NMT_COMMAND:
        return g_strdup(event->frame.flags & NT_FRAME_SENT ? _("Sent from here.")
                                                           : _("Sent by another master."));
    case NT_EVENT_LOST:
        return g_strdup(_("Check the node’s power and wiring."));
    case NT_EVENT_REPLACED:
        return g_strdup(_("What was known of the earlier device is forgotten."));
    case NT_EVENT_SHARED_ID:
        return g_strdup(event->detail ? _("Nothing is written to it, and its values may come from "
                                          "either. Unplug one, or give it another node ID.")
                                      : "");
    case NT_EVENT_OTHER_MASTER:
        return g_strdup(_("Automatic reads wait while it uses the node’s SDO channel."));
    case NT_EVENT_MALFORMED:
        return describe_malformed(event);
    case NT_EVENT_LINK:
        return advise((NtBusStatus){.state = event->detail});
    case NT_EVENT_NO_ACK:
        return advise((NtBusStatus){.unacknowledged = TRUE});
    case NT_EVENT_BUS_ERROR:
        return nt_error_frame_describe(&event->frame);
    case NT_EVENT_FRAMES_LOST:
        return g_strdup(_("They came faster than they could be read. The signals have a gap."));
    default:
        return g_strdup("");
    }
}

const char *nt_fault_state_describe(NtFaultState state)
{
    switch (state) {
    case NT_FAULT_ACTIVE:
        return C_("fault", "Active");
    case NT_FAULT_UNCERTAIN:
        return C_("fault", "Uncertain");
    case NT_FAULT_CLEARED:
        return C_("fault", "Cleared");
    default:
        return "";
    }
}

void nt_event_copy(NtEvent *destination, const NtEvent *source)
{
    *destination = *source;
    if (source->datasheet != NULL)
        nt_datasheet_ref(source->datasheet);
}

void nt_event_clear(NtEvent *event)
{
    g_clear_pointer(&event->datasheet, nt_datasheet_unref);
}
