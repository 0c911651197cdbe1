/* Hands each frame to whatever it concerns. */
#include "core/monitor/monitor-private.h"
#include "core/monitor/pdo-view.h"

/* Enough for the names and short strings that a node is identified by. */
#define MAX_FRAMES_UNDER_WAY 64

static void flag_malformed(NtMonitor *self, const NtFrame *frame, guint8 node_id,
                           NtMalformation malformation)
{
    NtEvent event = {
        .kind = NT_EVENT_MALFORMED,
        .time_us = self->context.now_us,
        .node_id = node_id,
        .detail = malformation,
        .frame = *frame,
    };

    if (malformation == NT_MALFORMED_PDO)
        self->counters.short_pdos++;
    else
        self->counters.malformed_frames++;
    self->changed = TRUE;
    nt_event_log_add(self->context.events, &event);
}

static inline void take_pdo(NtMonitor *self, NtPdoState *state, const NtFrame *frame)
{
    if (frame->flags & NT_FRAME_REMOTE)
        return;

    for (; state != NULL; state = state->next_on_route) {
        if (!state->pdo.is_rpdo && !(frame->flags & NT_FRAME_SENT))
            nt_node_hear_tpdo(state->node);
        if (G_UNLIKELY(!nt_node_take_pdo(state, frame)))
            flag_malformed(self, frame, state->node->id, NT_MALFORMED_PDO);
    }
}

static void take_nmt(NtMonitor *self, const NtFrame *frame)
{
    guint8 node_id;
    NtNmtCommand command;

    if (!nt_nmt_decode(frame, &node_id, &command)) {
        flag_malformed(self, frame, 0, NT_MALFORMED_NMT);
        return;
    }

    NtEvent event = {
        .kind = NT_EVENT_NMT_COMMAND,
        .time_us = self->context.now_us,
        .node_id = node_id,
        .detail = command,
        .frame = *frame,
    };
    nt_event_log_add(self->context.events, &event);
    for (guint i = 0; i < self->nodes->len; i++) {
        NtNode *node = g_ptr_array_index(self->nodes, i);
        if (node_id == NT_NMT_ALL_NODES || node_id == node->id)
            nt_node_take_command(node, command);
    }
}

static void take_sync(NtMonitor *self)
{
    NtNodeContext *context = &self->context;
    gint64 interval_us = context->now_us - context->last_sync_us;

    /* The time between two SYNCs that were sent by hand is no period. */
    gboolean is_steady = ABS(interval_us - self->last_sync_gap_us) < interval_us / 4;
    context->sync_interval_us = is_steady ? interval_us : 0;
    self->last_sync_gap_us = interval_us;
    context->last_sync_us = context->now_us;
    context->n_syncs++;
}

static void take_emcy(NtMonitor *self, const NtFrame *frame, guint8 node_id)
{
    NtEmcy emcy = nt_emcy_decode(frame);

    if (emcy.kind == NT_EMCY_NO_CODE) {
        flag_malformed(self, frame, node_id, NT_MALFORMED_EMCY);
        return;
    }

    NtNode *node = nt_monitor_ensure_node(self, node_id);
    nt_node_hear(node);
    nt_node_take_emcy(node, &emcy);
    nt_node_forget_measured_dependencies(node);
}

static void take_heartbeat(NtMonitor *self, const NtFrame *frame, guint8 node_id)
{
    NtHeartbeat beat;
    NtNode *node = self->node_of_id[node_id];

    nt_heartbeat_decode(frame, &beat);
    if (beat.kind == NT_HEARTBEAT_STATE || beat.kind == NT_HEARTBEAT_BOOT_UP)
        node = nt_monitor_ensure_node(self, node_id);

    gboolean well_formed =
        node != NULL ? nt_node_take_heartbeat(node, frame) : beat.kind != NT_HEARTBEAT_MALFORMED;
    if (!well_formed)
        flag_malformed(self, frame, node_id, NT_MALFORMED_HEARTBEAT);
}

static void keep_under_way(NtMonitor *self, const NtFrame *frame, guint8 node_id)
{
    GArray **frames = &self->sdo_under_way[node_id];

    if (*frames == NULL)
        *frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    if (self->transfer != NULL || (*frames)->len == MAX_FRAMES_UNDER_WAY)
        g_array_set_size(*frames, 0);
    if (self->transfer == NULL)
        g_array_append_vals(*frames, frame, 1);
}

static void take_sdo(NtMonitor *self, const NtFrame *frame, NtConnection connection)
{
    NtNode *node = self->node_of_id[connection.node_id];

    if (connection.service == NT_SERVICE_SDO_REQUEST && !(frame->flags & NT_FRAME_SENT) &&
        self->context.fed_by == NT_FED_BY_BUS) {
        self->other_master_us[connection.node_id] = self->context.now_us;
        if (node != NULL)
            nt_node_set_other_master(node, TRUE);
    }
    /* A recording may hold several buses, or one wire as two adapters heard it. */
    if (self->context.fed_by == NT_FED_BY_BUS)
        nt_twin_watch_receive(self->twins, frame);
    if (connection.service == NT_SERVICE_SDO_REPLY && node != NULL) {
        nt_node_hear(node);
        nt_monitor_update_shared_id(self, node);
    }

    self->transfer = nt_sdo_observer_receive(self->observer, frame);
    keep_under_way(self, frame, connection.node_id);
    if (self->transfer == NULL)
        return;
    if (self->transfer->outcome != NT_SDO_ABANDONED)
        node = nt_monitor_ensure_node(self, connection.node_id);
    if (node != NULL && (!node->shared_id || self->transfer->outcome == NT_SDO_ABANDONED))
        nt_node_take_transfer(node, self->transfer);
}

static void take_predefined(NtMonitor *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);

    switch (connection.service) {
    case NT_SERVICE_NMT:
        take_nmt(self, frame);
        break;
    case NT_SERVICE_SYNC:
        take_sync(self);
        break;
    case NT_SERVICE_EMCY:
        take_emcy(self, frame, connection.node_id);
        break;
    case NT_SERVICE_HEARTBEAT:
        take_heartbeat(self, frame, connection.node_id);
        break;
    case NT_SERVICE_SDO_REQUEST:
    case NT_SERVICE_SDO_REPLY:
        take_sdo(self, frame, connection);
        break;
    case NT_SERVICE_TIME:
    case NT_SERVICE_LSS:
        break;
    case NT_SERVICE_TPDO:
        self->suspected[connection.node_id] |= !(frame->flags & (NT_FRAME_REMOTE | NT_FRAME_SENT));
        self->counters.unknown_frames++;
        break;
    default:
        if (frame->flags & NT_FRAME_EXTENDED)
            self->counters.foreign_frames++;
        else
            self->counters.unknown_frames++;
    }
}

static void take_error_frame(NtMonitor *self, const NtFrame *frame)
{
    NtEvent event = {.kind = NT_EVENT_BUS_ERROR, .time_us = self->context.now_us, .frame = *frame};

    self->counters.error_frames++;
    self->changed = TRUE;
    nt_event_log_add(self->context.events, &event);
}

static inline void decode(NtMonitor *self, const NtFrame *frame)
{
    if (G_UNLIKELY(frame->flags & NT_FRAME_ERROR)) {
        take_error_frame(self, frame);
        return;
    }
    self->window_bits += nt_frame_wire_bits(frame);
    if (G_UNLIKELY(frame->flags & NT_FRAME_FD)) {
        self->counters.fd_frames++;
        return;
    }
    if (G_UNLIKELY(self->context.routes_stale))
        nt_monitor_update_routes(self);

    const NtRoute *route = nt_routes_find(&self->routes, frame);
    gboolean has_data = !(frame->flags & NT_FRAME_REMOTE);
    if (G_LIKELY(route->pdos != NULL))
        take_pdo(self, route->pdos, frame);
    else if (frame->flags & NT_FRAME_ECHO)
        return; /* A value told twice does no harm, but a segment or a toggle bit does. */
    else if (route->is_sync && has_data)
        take_sync(self);
    else if (route->emcy_node != NULL && has_data)
        take_emcy(self, frame, route->emcy_node->id);
    else
        take_predefined(self, frame);
}

static NtFrameSense sense_predefined(NtMonitor *self, const NtFrame *frame)
{
    NtConnection connection = nt_service_classify(frame);
    NtFrameSense sense = {.service = connection.service, .node_id = connection.node_id};
    NtNmtCommand command;
    guint8 target;

    if (sense.service == NT_SERVICE_NMT && nt_nmt_decode(frame, &target, &command))
        sense.node_id = target;
    if (sense.service != NT_SERVICE_SDO_REQUEST && sense.service != NT_SERVICE_SDO_REPLY)
        return sense;

    sense.part = NT_PART_STEP;
    if (frame->flags & NT_FRAME_ECHO)
        return sense;
    if (frame == self->frame && self->transfer != NULL)
        sense.part = NT_PART_RESULT;
    else if (frame == self->frame && nt_sdo_observer_took_block_segment(self->observer))
        sense.part = NT_PART_BLOCK_SEGMENT;
    return sense;
}

NtFrameSense nt_monitor_sense_frame(NtMonitor *self, const NtFrame *frame)
{
    if (G_UNLIKELY(frame->flags & (NT_FRAME_ERROR | NT_FRAME_FD)))
        return (NtFrameSense){0};
    if (G_UNLIKELY(self->context.routes_stale))
        nt_monitor_update_routes(self);

    const NtRoute *route = nt_routes_find(&self->routes, frame);
    gboolean has_data = !(frame->flags & NT_FRAME_REMOTE);
    if (G_LIKELY(route->pdos != NULL))
        return (NtFrameSense){
            .view = nt_pdo_state_get_view(route->pdos),
            .service = route->pdos->pdo.is_rpdo ? NT_SERVICE_RPDO : NT_SERVICE_TPDO,
            .node_id = route->pdos->node->id,
        };
    if (route->is_sync && has_data)
        return (NtFrameSense){.service = NT_SERVICE_SYNC};
    if (route->emcy_node != NULL && has_data)
        return (NtFrameSense){.service = NT_SERVICE_EMCY, .node_id = route->emcy_node->id};
    return sense_predefined(self, frame);
}

static inline void keep(NtMonitor *self, const NtFrame *frame)
{
    NtFrameSense sense = nt_monitor_sense_frame(self, frame);
    NtNode *node = self->node_of_id[sense.node_id];

    nt_frame_store_add(self->frames, frame, &sense, self->transfer);
    if (G_UNLIKELY(sense.service == NT_SERVICE_NMT))
        nt_monitor_journal_statuses(self);
    else if (node != NULL && (node->changes & (NT_NODE_CHANGED_STATUS | NT_NODE_CHANGED_FAULTS)))
        nt_node_journal_status(node);
}

void nt_monitor_feed(NtMonitor *self, const NtFrame *frames, gsize n_frames)
{
    g_return_if_fail(!self->announcing && !nt_monitor_shows_past(self));

    for (gsize i = 0; i < n_frames; i++) {
        const NtFrame *frame = &frames[i];

        if (G_UNLIKELY(frame->time_us >= self->next_watch_us))
            nt_monitor_reach_time(self, frame->time_us);
        self->context.now_us = MAX(self->context.now_us, frame->time_us);
        self->counters.frames++;

        decode(self, frame);
        self->frame = frame;
        if (self->frames != NULL)
            keep(self, frame);
        if (self->frame_func != NULL)
            self->frame_func(frame, self->frame_data);
        self->frame = NULL;
        self->transfer = NULL;
    }
}
