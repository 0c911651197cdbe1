#include "core/protocol/lss-text.h"

#include "core/can/interface.h"

#include <glib/gi18n-lib.h>

static gboolean is_in_row(guint8 command, guint8 first, guint length)
{
    return command >= first && command < first + length;
}

static const char *name_part(guint part)
{
    static const char *const names[NT_LSS_N_PARTS] = {
        N_("vendor ID"),
        N_("product code"),
        N_("revision number"),
        N_("serial number"),
    };
    return part < NT_LSS_N_PARTS ? _(names[part]) : "?";
}

static char *describe_bit_timing(const guint8 *data)
{
    guint32 bit_rate = data[1] == NT_LSS_STANDARD_TABLE ? nt_lss_bit_rate_at(data[2]) : 0;
    if (bit_rate == 0)
        return g_strdup_printf(_("set bit timing %u of table %u"), data[2], data[1]);

    g_autofree char *rate = nt_bit_rate_format(bit_rate);
    return g_strdup_printf(_("set bit rate %s"), rate);
}

static char *describe_fastscan(const guint8 *data, guint32 number)
{
    if (data[NT_LSS_FASTSCAN_BIT_OFFSET] == NT_LSS_FASTSCAN_RESTART)
        return g_strdup(_("fastscan begins"));
    return g_strdup_printf(_("fastscan: %s %08Xh, down to bit %u"),
                           name_part(data[NT_LSS_FASTSCAN_PART_OFFSET]), number,
                           data[NT_LSS_FASTSCAN_BIT_OFFSET]);
}

/* Both give NULL for a command that CiA 305 does not have. */

static char *describe_request(const guint8 *data, guint32 number)
{
    guint8 command = data[0];

    if (is_in_row(command, NT_LSS_CS_SELECT_FIRST, NT_LSS_N_PARTS))
        return g_strdup_printf(_("select by %s %08Xh"), name_part(command - NT_LSS_CS_SELECT_FIRST),
                               number);
    if (is_in_row(command, NT_LSS_CS_INQUIRE_FIRST, NT_LSS_N_PARTS))
        return g_strdup_printf(_("ask for the %s"), name_part(command - NT_LSS_CS_INQUIRE_FIRST));
    if (is_in_row(command, NT_LSS_CS_IDENTIFY, NT_LSS_IDENTIFY_FRAMES))
        return g_strdup_printf(_("look for devices, step %u: %08Xh"),
                               command - NT_LSS_CS_IDENTIFY + 1, number);

    switch (command) {
    case NT_LSS_CS_SWITCH_GLOBAL:
        return g_strdup(data[1] == NT_LSS_WAITING ? _("all devices leave configuration")
                                                  : _("all devices enter configuration"));
    case NT_LSS_CS_NODE_ID:
        return g_strdup_printf(_("set node ID %u"), data[1]);
    case NT_LSS_CS_BIT_TIMING:
        return describe_bit_timing(data);
    case NT_LSS_CS_ACTIVATE:
        return g_strdup_printf(_("switch to the new bit rate in %u ms"), (guint16)number);
    case NT_LSS_CS_STORE:
        return g_strdup(_("store the node ID and bit rate"));
    case NT_LSS_CS_IDENTIFY_UNCONFIGURED:
        return g_strdup(_("look for devices without a node ID"));
    case NT_LSS_CS_FASTSCAN:
        return describe_fastscan(data, number);
    case NT_LSS_CS_INQUIRE_NODE_ID:
        return g_strdup(_("ask for the node ID"));
    default:
        return NULL;
    }
}

static char *describe_reply(const guint8 *data, guint32 number)
{
    guint8 command = data[0];

    if (is_in_row(command, NT_LSS_CS_INQUIRE_FIRST, NT_LSS_N_PARTS))
        return g_strdup_printf("%s = %08Xh", name_part(command - NT_LSS_CS_INQUIRE_FIRST), number);

    switch (command) {
    case NT_LSS_CS_NODE_ID:
        return g_strdup(data[1] == NT_LSS_DONE ? _("node ID accepted") : _("node ID refused"));
    case NT_LSS_CS_BIT_TIMING:
        return g_strdup(data[1] == NT_LSS_DONE ? _("bit rate accepted") : _("bit rate refused"));
    case NT_LSS_CS_STORE:
        return g_strdup(data[1] == NT_LSS_DONE ? _("settings stored") : _("settings not stored"));
    case NT_LSS_CS_SELECTED:
        return g_strdup(_("a device is selected"));
    case NT_LSS_CS_IDENTIFIED:
        return g_strdup(_("a device matches"));
    case NT_LSS_CS_IDENTIFIED_UNCONFIGURED:
        return g_strdup(_("a device has no node ID"));
    case NT_LSS_CS_INQUIRE_NODE_ID:
        return g_strdup_printf(_("the node ID is %u"), data[1]);
    default:
        return NULL;
    }
}

void nt_lss_describe(const NtFrame *frame, GString *text)
{
    gboolean is_request = frame->id == NT_LSS_REQUEST_ID;
    guint32 number = nt_lss_frame_get_number(frame);
    /* Some devices send and take short frames. */
    guint8 data[NT_FRAME_MAX_LENGTH] = {0};

    memcpy(data, frame->data, MIN(frame->length, sizeof data));

    g_autofree char *meaning =
        is_request ? describe_request(data, number) : describe_reply(data, number);
    g_string_append(text, is_request ? _("LSS request") : _("LSS reply"));
    if (meaning != NULL)
        g_string_append_printf(text, ": %s", meaning);
}
