/* Any frame in words. */
#include "core/can/bus-text.h"
#include "core/monitor/monitor-private.h"
#include "core/protocol/service.h"

#include <glib/gi18n-lib.h>

/* A longer value is given by its size, to keep the line a line. */
#define MAX_SHOWN_SIZE 64

static char *name_node(NtMonitor *self, guint8 node_id)
{
    NtNode *node = nt_monitor_find_node(self, node_id);

    if (node == NULL || nt_node_get_name(node)[0] == '\0')
        return g_strdup_printf(_("Node %u"), node_id);
    return g_strdup_printf(_("Node %u (%s)"), node_id, nt_node_get_name(node));
}

/* Starts a line with the node and the service, whose name is the same in every language. */
static void append_subject(NtMonitor *self, guint8 node_id, const char *service, GString *text)
{
    g_autofree char *node = name_node(self, node_id);
    g_string_append_printf(text, "%s %s: ", node, service);
}

static void append_pdo_subject(NtMonitor *self, guint8 node_id, gboolean is_rpdo, guint number,
                               GString *text)
{
    char service[sizeof "TPDO512"];

    g_snprintf(service, sizeof service, "%cPDO%u", is_rpdo ? 'R' : 'T', number);
    append_subject(self, node_id, service, text);
}

static char *format_field(const NtChannel *channel, const NtFrame *frame, const NtPdoField *field)
{
    if (!nt_pdo_has_field(frame, field))
        return g_strdup(C_("PDO value", "missing"));

    double raw = nt_channel_get_raw(channel, frame, field);
    if (nt_meaning_is_invalid(&channel->meaning, raw))
        return g_strdup(C_("PDO value", "no reading"));
    if (channel->kind == NT_KIND_REAL || channel->width == 1)
        return nt_signal_format_value(channel->signal, raw);

    guint64 bits = GUINT64_TO_LE(nt_channel_get_bits(channel, frame, field));
    g_autoptr(NtValue) value = nt_value_new_from_bytes(channel->meaning.type, &bits, sizeof bits);
    return nt_meaning_format(&channel->meaning, value);
}

static void describe_pdo(NtMonitor *self, const NtPdoState *state, const NtFrame *frame,
                         GString *text)
{
    const NtPdo *pdo = &state->pdo;

    append_pdo_subject(self, state->node->id, pdo->is_rpdo, pdo->number, text);
    if (frame->flags & NT_FRAME_REMOTE) {
        g_string_append(text, _("remote request"));
        return;
    }
    if (pdo->layout.n_fields == 0) {
        g_string_append(text, pdo->assumed ? _("mapping unknown") : _("nothing mapped"));
        return;
    }

    for (guint i = 0; i < pdo->layout.n_fields; i++) {
        const NtChannel *channel = state->channels[i];
        const NtPdoField *field = &pdo->layout.fields[i];

        if (i > 0)
            g_string_append(text, ", ");
        if (channel == NULL) {
            g_string_append_printf(text, NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(field->address));
        } else {
            g_autofree char *value = format_field(channel, frame, field);
            g_string_append_printf(text, "%s = %s", channel->meaning.label, value);
        }
    }
    if (pdo->assumed)
        g_string_append_printf(text, " (%s)", _("assumed mapping"));
}

static void describe_nmt(NtMonitor *self, const NtFrame *frame, GString *text)
{
    guint8 node_id;
    NtNmtCommand command;

    if (!nt_nmt_decode(frame, &node_id, &command)) {
        g_string_append(text, _("Malformed NMT command"));
        return;
    }
    if (node_id == NT_NMT_ALL_NODES)
        g_string_append_printf(text, "%s NMT: ", _("All nodes"));
    else
        append_subject(self, node_id, "NMT", text);
    g_string_append(text, nt_nmt_command_describe(command));
}

static void describe_emcy(NtMonitor *self, const NtFrame *frame, guint8 node_id, GString *text)
{
    NtNode *node = nt_monitor_find_node(self, node_id);
    NtEmcy emcy = nt_emcy_decode(frame);
    g_autofree char *title = nt_emcy_dup_title(&emcy, node != NULL ? node->datasheet : NULL);
    g_autofree char *details = nt_emcy_dup_details(&emcy);

    append_subject(self, node_id, "EMCY", text);
    g_string_append(text, title);
    if (details[0] != '\0')
        g_string_append_printf(text, ". %s", details);
}

static void describe_heartbeat(NtMonitor *self, const NtFrame *frame, GString *text)
{
    NtHeartbeat beat;

    nt_heartbeat_decode(frame, &beat);
    g_autofree char *node = name_node(self, beat.node_id);
    if (beat.kind == NT_HEARTBEAT_BOOT_UP)
        g_string_append_printf(text, _("%s boot-up"), node);
    else if (beat.kind == NT_HEARTBEAT_GUARD_REQUEST)
        g_string_append_printf(text, _("%s guarding request"), node);
    else if (beat.kind == NT_HEARTBEAT_MALFORMED)
        g_string_append_printf(text, _("%s heartbeat: malformed"), node);
    else
        g_string_append_printf(text, _("%s heartbeat: %s"), node,
                               nt_nmt_state_describe(beat.state));
}

static char *name_object(NtNode *node, NtAddress address)
{
    NtMeaning meaning;

    if (node == NULL || nt_node_find_entry(node, address) == NULL)
        return g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    nt_node_describe(node, address, 0, &meaning);
    return g_strdup_printf(NT_ADDRESS_FORMAT " %s", NT_ADDRESS_ARGS(address), meaning.label);
}

static char *format_data(NtNode *node, NtAddress address, const guint8 *data, gsize size)
{
    NtMeaning meaning;
    g_autoptr(NtValue) value = NULL;

    if (node != NULL && size > 0 && size <= MAX_SHOWN_SIZE) {
        gboolean is_stored = nt_node_get_value(node, address) != NULL;
        nt_node_describe(node, address, is_stored ? 0 : 8 * size, &meaning);
        value = nt_value_new_from_bytes(meaning.type, data, size);
    }
    if (value != NULL)
        return nt_meaning_format(&meaning, value);
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u byte", "%u bytes", size), (guint)size);
}

static void describe_result(NtNode *node, const NtSdoTransfer *transfer, GString *text)
{
    g_autofree char *object = name_object(node, transfer->address);

    if (transfer->outcome != NT_SDO_DONE) {
        g_string_append_printf(
            text, transfer->outcome == NT_SDO_REFUSED ? _("%s refused. %s") : _("%s given up. %s"),
            object, nt_sdo_abort_describe(transfer->abort_code));
        return;
    }

    g_autofree char *value = format_data(node, transfer->address, transfer->data, transfer->size);
    g_string_append_printf(text, transfer->is_write ? _("%s is now %s") : _("%s is %s"), object,
                           value);
}

static void describe_sdo_step(NtNode *node, const NtFrame *frame, gboolean is_request,
                              GString *text)
{
    guint8 command = frame->data[0] & NT_SDO_COMMAND_MASK;
    g_autofree char *object = name_object(node, nt_sdo_frame_get_address(frame));
    gboolean starts_block_upload =
        is_request && command == NT_SDO_REQUEST_BLOCK_UPLOAD &&
        (frame->data[0] & NT_SDO_BLOCK_RECEIVER_MASK) == NT_SDO_BLOCK_INITIATE;
    gboolean starts_block_download =
        is_request && command == NT_SDO_REQUEST_BLOCK_DOWNLOAD &&
        (frame->data[0] & NT_SDO_BLOCK_SENDER_MASK) == NT_SDO_BLOCK_INITIATE;

    if (command == NT_SDO_COMMAND_ABORT)
        g_string_append_printf(text, _("%s aborted. %s"), object,
                               nt_sdo_abort_describe(nt_sdo_frame_get_number(frame)));
    else if (starts_block_upload || (is_request && command == NT_SDO_REQUEST_UPLOAD))
        g_string_append_printf(text, _("read %s"), object);
    else if (starts_block_download || (is_request && command == NT_SDO_REQUEST_DOWNLOAD))
        g_string_append_printf(text, _("write %s"), object);
    else if (!is_request && (command == NT_SDO_REPLY_UPLOAD || command == NT_SDO_REPLY_DOWNLOAD))
        g_string_append_printf(text, _("reply for %s"), object);
    else if (command == NT_SDO_REQUEST_BLOCK_UPLOAD || command == NT_SDO_REQUEST_BLOCK_DOWNLOAD)
        g_string_append(text, _("block handshake"));
    else if (command == NT_SDO_REQUEST_DOWNLOAD_SEGMENT)
        g_string_append(text, _("data segment"));
    else if (command ==
             (is_request ? NT_SDO_REQUEST_UPLOAD_SEGMENT : NT_SDO_REPLY_DOWNLOAD_SEGMENT))
        g_string_append(text, is_request ? _("next segment") : _("segment received"));
    else
        g_string_append(text, _("unknown command"));
}

static void describe_sdo(NtMonitor *self, const NtFrame *frame, NtConnection connection,
                         GString *text)
{
    NtNode *node = nt_monitor_find_node(self, connection.node_id);
    gboolean is_current = frame == self->frame;

    append_subject(self, connection.node_id, "SDO", text);
    if (is_current && self->transfer != NULL)
        describe_result(node, self->transfer, text);
    else if (is_current && nt_sdo_observer_took_block_segment(self->observer))
        g_string_append_printf(text, _("block segment %u"),
                               frame->data[0] & NT_SDO_BLOCK_SEQUENCE_MASK);
    else if (frame->length == 0)
        g_string_append(text, _("unknown command"));
    else
        describe_sdo_step(node, frame, connection.service == NT_SERVICE_SDO_REQUEST, text);
}

static void describe_predefined(NtMonitor *self, const NtFrame *frame, GString *text)
{
    NtConnection connection = nt_service_classify(frame);

    switch (connection.service) {
    case NT_SERVICE_NMT:
        describe_nmt(self, frame, text);
        break;
    case NT_SERVICE_EMCY:
        describe_emcy(self, frame, connection.node_id, text);
        break;
    case NT_SERVICE_HEARTBEAT:
        describe_heartbeat(self, frame, text);
        break;
    case NT_SERVICE_SDO_REQUEST:
    case NT_SERVICE_SDO_REPLY:
        describe_sdo(self, frame, connection, text);
        break;
    case NT_SERVICE_TPDO:
    case NT_SERVICE_RPDO:
        g_string_append_printf(text, _("Unknown PDO, by default %s%u of node %u"),
                               nt_service_token(connection.service), connection.pdo_number,
                               connection.node_id);
        break;
    case NT_SERVICE_LSS:
        g_string_append(text, frame->id == NT_LSS_REQUEST_ID ? _("LSS request") : _("LSS reply"));
        break;
    case NT_SERVICE_SYNC:
    case NT_SERVICE_TIME:
        g_string_append(text, nt_service_token(connection.service));
        break;
    default:
        g_string_append(text, frame->flags & NT_FRAME_EXTENDED ? _("Frame with a 29-bit identifier")
                                                               : _("Frame of no known service"));
    }
}

void nt_monitor_describe_frame(NtMonitor *self, const NtFrame *frame, GString *text)
{
    if (frame->flags & NT_FRAME_ERROR) {
        g_autofree char *report = nt_error_frame_describe(frame);
        g_string_append_printf(text, _("Bus error: %s"), report);
        return;
    }
    if (frame->flags & NT_FRAME_FD) {
        g_string_append(text, _("CAN FD frame"));
        return;
    }

    nt_monitor_update_routes(self);
    const NtRoute *route = nt_routes_find(&self->routes, frame);
    gboolean has_data = !(frame->flags & NT_FRAME_REMOTE);
    if (route->pdos != NULL)
        describe_pdo(self, route->pdos, frame, text);
    else if (route->is_sync && has_data)
        g_string_append(text, nt_service_token(NT_SERVICE_SYNC));
    else if (route->emcy_node != NULL && has_data)
        describe_emcy(self, frame, route->emcy_node->id, text);
    else
        describe_predefined(self, frame, text);
}
