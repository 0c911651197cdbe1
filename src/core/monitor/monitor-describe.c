/* Any frame in words. */
#include "core/can/bus-text.h"
#include "core/monitor/monitor-private.h"
#include "core/monitor/pdo-view.h"
#include "core/protocol/lss-text.h"

#include <glib/gi18n-lib.h>

/* The node as it is now, unless the frame came from a device that it has replaced. */
static NtNode *find_sender(NtMonitor *self, guint8 node_id, const NtFrame *frame)
{
    NtNode *node = nt_monitor_find_node(self, node_id);
    gboolean is_past = node != NULL && frame != self->frame && frame->time_us < node->replaced_us;

    return is_past ? NULL : node;
}

static char *name_node(NtMonitor *self, guint8 node_id, const NtFrame *frame)
{
    NtNode *node = find_sender(self, node_id, frame);

    if (node == NULL || nt_node_get_name(node)[0] == '\0')
        return g_strdup_printf(_("Node %u"), node_id);
    return g_strdup_printf(_("Node %u (%s)"), node_id, nt_node_get_name(node));
}

/* Starts a line with the node and the service, whose name is the same in every language. */
static void append_subject(NtMonitor *self, guint8 node_id, const NtFrame *frame,
                           const char *service, GString *text)
{
    g_autofree char *node = name_node(self, node_id, frame);
    g_string_append_printf(text, "%s %s: ", node, service);
}

static char *format_field(const NtFieldView *view, const NtSignalCustom *custom,
                          const NtFrame *received)
{
    const NtMeaning *meaning = &view->meaning;
    NtFrame little_endian = *received;
    const NtFrame *frame = &little_endian;

    if (meaning->pdo_big_endian)
        nt_pdo_reverse(&little_endian, &view->field);
    if (!nt_pdo_has_field(frame, &view->field))
        return g_strdup(C_("PDO value", "missing"));

    double raw = nt_field_get_raw(view->kind, frame, &view->field);
    if (nt_meaning_is_invalid(meaning, raw))
        return g_strdup(C_("PDO value", "no reading"));
    if (view->kind == NT_KIND_REAL || nt_signal_custom_converts(custom)) {
        NtQuantity quantity =
            nt_signal_custom_apply(custom, &meaning->quantity, view->kind == NT_KIND_REAL);
        return nt_quantity_format(&quantity, raw);
    }
    if (view->field.bits == 1 && nt_meaning_find_choice(meaning, (gint64)raw) == NULL)
        return g_strdup(raw != 0 ? _("On") : _("Off"));

    guint64 bits = GUINT64_TO_LE(nt_field_get_bits(view->kind, frame, &view->field));
    g_autoptr(NtValue) value = nt_value_new_from_bytes(meaning->type, &bits, sizeof bits);
    return nt_meaning_format(meaning, value);
}

static void append_field(NtNode *node, const NtFieldView *view, const NtFrame *frame, GString *text)
{
    NtSignal *signal = node != NULL ? nt_node_find_signal(node, view->field.address) : NULL;
    NtSignalCustom custom = signal != NULL ? *nt_signal_get_custom(signal) : NT_SIGNAL_CUSTOM_NONE;
    g_autofree char *value = format_field(view, &custom, frame);

    g_string_append_printf(text, "%s = %s",
                           *custom.name != '\0' ? custom.name : view->meaning.label, value);
}

static void describe_pdo(NtMonitor *self, const NtPdoView *pdo, const NtFrame *frame, GString *text)
{
    char service[sizeof "TPDO65535"];

    g_snprintf(service, sizeof service, "%cPDO%u", pdo->is_rpdo ? 'R' : 'T', pdo->number);
    append_subject(self, pdo->node_id, frame, service, text);
    if (frame->flags & NT_FRAME_REMOTE) {
        g_string_append(text, _("remote request"));
        return;
    }
    if (pdo->n_fields == 0) {
        g_string_append(text, pdo->assumed ? _("mapping unknown") : _("nothing mapped"));
        return;
    }

    for (guint i = 0; i < pdo->n_fields; i++) {
        const NtFieldView *view = &pdo->fields[i];

        if (i > 0)
            g_string_append(text, ", ");
        if (view->is_number)
            append_field(nt_monitor_find_node(self, pdo->node_id), view, frame, text);
        else
            g_string_append_printf(text, NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(view->field.address));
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
        append_subject(self, node_id, frame, "NMT", text);
    g_string_append(text, nt_nmt_command_describe(command));
}

static void describe_emcy(NtMonitor *self, const NtFrame *frame, guint8 node_id, GString *text)
{
    NtNode *node = find_sender(self, node_id, frame);
    NtEmcy emcy = nt_emcy_decode(frame);
    g_autofree char *title = nt_emcy_dup_title(&emcy, node != NULL ? node->datasheet : NULL);
    g_autofree char *details = nt_emcy_dup_details(&emcy);

    append_subject(self, node_id, frame, "EMCY", text);
    g_string_append(text, title);
    if (details[0] != '\0')
        g_string_append_printf(text, ". %s", details);
}

static void describe_heartbeat(NtMonitor *self, const NtFrame *frame, GString *text)
{
    NtHeartbeat beat;

    nt_heartbeat_decode(frame, &beat);
    g_autofree char *node = name_node(self, beat.node_id, frame);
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

static char *name_object(NtNode *node, NtAddress address, gint64 time_us)
{
    NtMeaning meaning;

    if (node == NULL || nt_node_find_entry(node, address) == NULL)
        return g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    nt_node_describe_at(node, address, 0, time_us, &meaning);
    return g_strdup_printf(NT_ADDRESS_FORMAT " %s", NT_ADDRESS_ARGS(address), meaning.label);
}

static char *format_data(NtNode *node, const NtSdoTransfer *transfer, gint64 time_us)
{
    gsize size = transfer->size;

    if (node != NULL && size > 0 && size <= NT_MAX_SHOWN_SIZE) {
        g_autoptr(GBytes) bytes = g_bytes_new_static(transfer->data, size);
        g_autoptr(NtValue) value = nt_node_make_value(node, transfer->address, bytes);
        NtMeaning meaning;

        nt_node_describe_at(node, transfer->address, 8 * size, time_us, &meaning);
        if (value != NULL && nt_value_get_type(value) != meaning.type)
            return nt_value_to_string(value);
        if (value != NULL)
            return nt_meaning_format(&meaning, value);
    }
    return g_strdup_printf(g_dngettext(GETTEXT_PACKAGE, "%u byte", "%u bytes", size), (guint)size);
}

static void describe_result(NtNode *node, const NtSdoTransfer *transfer, gint64 time_us,
                            GString *text)
{
    g_autofree char *object = name_object(node, transfer->address, time_us);

    if (transfer->outcome != NT_SDO_DONE) {
        g_string_append_printf(
            text, transfer->outcome == NT_SDO_REFUSED ? _("%s refused. %s") : _("%s given up. %s"),
            object, nt_sdo_abort_describe(transfer->abort_code));
        return;
    }

    g_autofree char *value = format_data(node, transfer, time_us);
    g_string_append_printf(text, transfer->is_write ? _("%s is now %s") : _("%s is %s"), object,
                           value);
}

static void describe_sdo_step(NtNode *node, const NtFrame *frame, gboolean is_request,
                              GString *text)
{
    guint8 command = frame->data[0] & NT_SDO_COMMAND_MASK;
    g_autofree char *object = name_object(node, nt_sdo_frame_get_address(frame), frame->time_us);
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

static void describe_sdo(NtMonitor *self, const NtFrame *frame, const NtFrameSense *sense,
                         const NtSdoTransfer *transfer, GString *text)
{
    NtNode *node = find_sender(self, sense->node_id, frame);

    append_subject(self, sense->node_id, frame, "SDO", text);
    if (sense->part == NT_PART_RESULT)
        describe_result(node, transfer, frame->time_us, text);
    else if (sense->part == NT_PART_BLOCK_SEGMENT)
        g_string_append_printf(text, _("block segment %u"),
                               frame->data[0] & NT_SDO_BLOCK_SEQUENCE_MASK);
    else if (frame->length == 0)
        g_string_append(text, _("unknown command"));
    else
        describe_sdo_step(node, frame, sense->service == NT_SERVICE_SDO_REQUEST, text);
}

static void describe_other(const NtFrame *frame, GString *text)
{
    if (frame->flags & NT_FRAME_ERROR) {
        g_autofree char *report = nt_error_frame_describe(frame);
        g_string_append_printf(text, _("Bus error: %s"), report);
    } else if (frame->flags & NT_FRAME_FD) {
        g_string_append(text, _("CAN FD frame"));
    } else {
        g_string_append(text, frame->flags & NT_FRAME_EXTENDED ? _("Frame with a 29-bit identifier")
                                                               : _("Frame of no known service"));
    }
}

static void describe(NtMonitor *self, const NtFrame *frame, const NtFrameSense *sense,
                     const NtSdoTransfer *transfer, GString *text)
{
    if ((frame->flags & NT_FRAME_ECHO) && sense->view == NULL) {
        g_string_append(text, _("Echo of a frame that the capturing computer sent"));
        return;
    }

    switch (sense->service) {
    case NT_SERVICE_NMT:
        describe_nmt(self, frame, text);
        break;
    case NT_SERVICE_EMCY:
        describe_emcy(self, frame, sense->node_id, text);
        break;
    case NT_SERVICE_HEARTBEAT:
        describe_heartbeat(self, frame, text);
        break;
    case NT_SERVICE_SDO_REQUEST:
    case NT_SERVICE_SDO_REPLY:
        describe_sdo(self, frame, sense, transfer, text);
        break;
    case NT_SERVICE_TPDO:
    case NT_SERVICE_RPDO:
        if (sense->view != NULL)
            describe_pdo(self, sense->view, frame, text);
        else
            g_string_append_printf(text, _("Unknown PDO, by default %s%u of node %u"),
                                   nt_service_token(sense->service),
                                   nt_service_classify(frame).pdo_number, sense->node_id);
        break;
    case NT_SERVICE_LSS:
        nt_lss_describe(frame, text);
        break;
    case NT_SERVICE_SYNC:
    case NT_SERVICE_TIME:
        g_string_append(text, nt_service_token(sense->service));
        break;
    default:
        describe_other(frame, text);
    }
}

void nt_monitor_describe_frame(NtMonitor *self, const NtFrame *frame, GString *text)
{
    NtFrameSense sense = nt_monitor_sense_frame(self, frame);

    describe(self, frame, &sense, self->transfer, text);
}

/* A PDO that could not be read when it came is read by what has been learnt since. */
static gboolean was_unknown(const NtFrameSense *sense)
{
    if (sense->view != NULL)
        return sense->view->n_fields == 0 && sense->view->assumed;
    return sense->service == NT_SERVICE_NONE || sense->service == NT_SERVICE_TPDO ||
           sense->service == NT_SERVICE_RPDO;
}

void nt_monitor_describe_stored(NtMonitor *self, const NtStoredFrame *stored, GString *text)
{
    g_return_if_fail(self->frames != NULL);

    NtSdoTransfer transfer;
    const NtFrameSense *sense = nt_frame_store_get_sense(self->frames, stored->serial, &transfer);
    if (sense == NULL || was_unknown(sense))
        nt_monitor_describe_frame(self, &stored->frame, text);
    else
        describe(self, &stored->frame, sense, &transfer, text);
}
