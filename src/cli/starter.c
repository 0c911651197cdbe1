#include "cli/starter.h"

#include "cli/output.h"
#include "core/protocol/service.h"

#include <glib/gi18n-lib.h>

/* How long the commands wait for the nodes' PDOs to be read, so that the first are decoded. For as
 * long again, nodes that were still booting are started too; later, a reboot is left alone. */
#define STARTING_US (3 * G_TIME_SPAN_SECOND)

static gboolean is_identifying(NtSession *session, guint8 node_id)
{
    NtNode *node = nt_monitor_find_node(nt_session_get_monitor(session), node_id);
    return node != NULL && nt_node_is_identifying(node);
}

static gboolean all_are_known(const NtStarter *self, NtSession *session)
{
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (is_identifying(session, id))
            return FALSE;
    }
    return self->scanned;
}

static gboolean begin(NtStarter *self, NtSession *session, GError **error)
{
    self->began_us = nt_client_now(nt_session_get_client(session));
    self->is_done = !self->start;
    if (self->start && !nt_session_send_nmt(session, NT_NMT_ALL_NODES, NT_NMT_START, error))
        return FALSE;
    return self->sync_ms == 0 || nt_session_set_sync_period(session, self->sync_ms, error);
}

static gboolean start_latecomers(NtStarter *self, NtSession *session, const NtBatch *batch,
                                 GError **error)
{
    for (gsize i = 0; i < batch->n_frames; i++) {
        const NtFrame *frame = &batch->frames[i];
        NtConnection connection = nt_service_classify(frame);

        if (connection.service == NT_SERVICE_HEARTBEAT && !(frame->flags & NT_FRAME_REMOTE) &&
            frame->length > 0 && frame->data[0] == NT_NMT_BOOT_UP)
            self->booted_late[connection.node_id] = TRUE;
    }
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (self->booted_late[id] && !is_identifying(session, id)) {
            self->booted_late[id] = FALSE;
            if (!nt_session_send_nmt(session, id, NT_NMT_START, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* CANopenNode, for one, stays pre-operational without a word while it has a fault. */
static void warn_of_unstarted(const NtStarter *self, NtMonitor *monitor)
{
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        NtNode *node = nt_monitor_find_node(monitor, id);

        if (node != NULL && nt_node_get_state(node) == NT_NMT_PRE_OPERATIONAL &&
            !nt_node_is_state_inferred(node) && nt_node_get_last_seen_us(node) > self->began_us)
            nt_warn(_("Node %u has not started. Some devices refuse while they have a fault: "
                      "read its objects 1001 and 1003."),
                    id);
    }
}

gboolean nt_starter_step(NtStarter *self, NtSession *session, const NtBatch *batch, GError **error)
{
    if (self->is_done || !nt_starter_has_commands(self))
        return TRUE;
    if (self->first_batch_us == 0)
        self->first_batch_us = batch->now_us;

    if (self->began_us == 0) {
        gboolean is_due =
            all_are_known(self, session) || batch->now_us >= self->first_batch_us + STARTING_US;
        return !is_due || begin(self, session, error);
    }
    if (nt_bus_state_is_lost(batch->status.state)) {
        self->is_done = TRUE;
    } else if (batch->now_us >= self->began_us + STARTING_US) {
        self->is_done = TRUE;
        warn_of_unstarted(self, nt_session_get_monitor(session));
    }
    return self->is_done || start_latecomers(self, session, batch, error);
}
