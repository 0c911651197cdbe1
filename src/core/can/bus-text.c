#include "core/can/bus-text.h"

#include <glib/gi18n-lib.h>
#include <linux/can.h>
#include <linux/can/error.h>

/* Where linux/can/error.h puts the details. */
enum {
    BYTE_CONTROLLER = 1,
    BYTE_VIOLATION = 2,
    BYTE_TX_ERRORS = 6,
    BYTE_RX_ERRORS = 7,
};

typedef struct {
    guint32 mask;
    const char *text;
} Meaning;

static const struct {
    const char *token;
    const char *label;
    const char *advice;
} states[] = {
    [NT_BUS_ACTIVE] = {"active", N_("Active"), NULL},
    [NT_BUS_WARNING] = {"warning", N_("Error warning"),
                        N_("The adapter sees errors on the bus. Check the wiring, the termination "
                           "and the bit rate.")},
    [NT_BUS_PASSIVE] = {"passive", N_("Error passive"),
                        N_("The adapter sees many errors on the bus. Check that every node uses "
                           "the same bit rate, and that both ends have a 120 Ω terminator.")},
    [NT_BUS_OFF] = {"bus-off", N_("Bus off"),
                    N_("The adapter has left the bus after too many errors. Check the bit rate "
                       "and the wiring, then restart the interface.")},
    [NT_BUS_DOWN] = {"down", N_("Down"),
                     N_("The interface is down. Bring it up at the bit rate of the bus.")},
    [NT_BUS_GONE] =
        {"gone", N_("Disconnected"),
         N_("The adapter or server is not there, or has stopped answering. Plug it in or "
            "start it again.")},
};

const char *nt_bus_state_token(NtBusState state)
{
    g_return_val_if_fail(state < G_N_ELEMENTS(states), "");
    return states[state].token;
}

const char *nt_bus_state_label(NtBusState state)
{
    g_return_val_if_fail(state < G_N_ELEMENTS(states), "");
    return _(states[state].label);
}

const char *nt_bus_status_advice(const NtBusStatus *status)
{
    g_return_val_if_fail(status->state < G_N_ELEMENTS(states), NULL);

    if (status->unacknowledged && status->is_muted && !nt_bus_state_is_lost(status->state))
        return _("The adapter itself is set to listen only, so it sends nothing. Bring the "
                 "interface up with “listen-only off”.");
    /* A lone sender also turns error passive, but this is the more telling symptom. */
    if (status->unacknowledged && !nt_bus_state_is_lost(status->state))
        return _("No other node acknowledges the frames. Check that a device is connected and "
                 "powered, then the wiring, the termination and the bit rate.");
    return status->state == NT_BUS_ACTIVE ? NULL : _(states[status->state].advice);
}

static const Meaning classes[] = {
    {CAN_ERR_BUSOFF, N_("Bus off")},
    {CAN_ERR_RESTARTED, N_("Controller restarted")},
    {CAN_ERR_ACK, N_("No acknowledgement")},
    {CAN_ERR_TX_TIMEOUT, N_("Sending timed out")},
    {CAN_ERR_LOSTARB, N_("Arbitration lost")},
    {CAN_ERR_TRX, N_("Wiring fault at the transceiver")},
    {0},
};

static const Meaning controller_reports[] = {
    {CAN_ERR_CRTL_RX_OVERFLOW, N_("Receive buffer overflow")},
    {CAN_ERR_CRTL_TX_OVERFLOW, N_("Transmit buffer overflow")},
    {CAN_ERR_CRTL_RX_WARNING | CAN_ERR_CRTL_TX_WARNING, N_("Error warning")},
    {CAN_ERR_CRTL_RX_PASSIVE | CAN_ERR_CRTL_TX_PASSIVE, N_("Error passive")},
    {CAN_ERR_CRTL_ACTIVE, N_("Back to error active")},
    {0},
};

static const Meaning violations[] = {
    {CAN_ERR_PROT_BIT, N_("Bit error")},
    {CAN_ERR_PROT_FORM, N_("Form error")},
    {CAN_ERR_PROT_STUFF, N_("Stuffing error")},
    {CAN_ERR_PROT_BIT0, N_("Cannot send a dominant bit")},
    {CAN_ERR_PROT_BIT1, N_("Cannot send a recessive bit")},
    {CAN_ERR_PROT_OVERLOAD, N_("Bus overload")},
    {CAN_ERR_PROT_ACTIVE, N_("Back to error active")},
    {0},
};

static void add_part(GString *text, const char *part)
{
    if (text->len > 0)
        g_string_append(text, "; ");
    g_string_append(text, part);
}

/* Returns whether any bit had a meaning. */
static gboolean add_meanings(GString *text, const Meaning *meanings, guint32 bits)
{
    gsize before = text->len;

    for (; meanings->mask != 0; meanings++) {
        if (bits & meanings->mask)
            add_part(text, _(meanings->text));
    }
    return text->len > before;
}

char *nt_error_frame_describe(const NtFrame *frame)
{
    GString *text = g_string_new(NULL);
    guint8 data[NT_FRAME_MAX_LENGTH] = {0};

    memcpy(data, frame->data, MIN(frame->length, sizeof data));
    add_meanings(text, classes, frame->id);
    if (frame->id & CAN_ERR_CRTL && !add_meanings(text, controller_reports, data[BYTE_CONTROLLER]))
        add_part(text, _("Controller fault"));
    if (frame->id & CAN_ERR_PROT && !add_meanings(text, violations, data[BYTE_VIOLATION]))
        add_part(text, _("Damaged frame"));
    if (text->len == 0)
        add_part(text, _("Bus error"));

    if (data[BYTE_TX_ERRORS] != 0 || data[BYTE_RX_ERRORS] != 0) {
        g_autofree char *counters = g_strdup_printf(_("Error counters: transmit %u, receive %u"),
                                                    data[BYTE_TX_ERRORS], data[BYTE_RX_ERRORS]);
        add_part(text, counters);
    }
    return g_string_free(text, FALSE);
}
