#include "sim/error-control.h"

#include "core/protocol/heartbeat.h"
#include "core/protocol/service.h"
#include "sim/objects.h"
#include "sim/server.h"

static gint64 get_time_us(const NtSimServer *server, guint16 index)
{
    return (guint32)nt_sim_memory_get_int(server->memory, index, 0) * G_TIME_SPAN_MILLISECOND;
}

static NtSimConsumer decode_consumer(guint32 value)
{
    guint8 node_id = value >> 16;
    gint64 time_us = (guint16)value * G_TIME_SPAN_MILLISECOND;

    return (NtSimConsumer){
        .node_id = time_us != 0 && node_id <= NT_NODE_ID_MAX ? node_id : 0,
        .time_us = time_us,
        .due_us = NT_NEVER,
    };
}

static void load_consumer(NtSimServer *server, guint8 sub)
{
    server->error_control.consumers[sub - 1] =
        decode_consumer(nt_sim_memory_get_int(server->memory, NT_INDEX_CONSUMER_HEARTBEAT, sub));
}

/* Node 0 stands for the master that guards us. */
static void set_lost(NtSimServer *server, guint8 node_id, gboolean lost)
{
    nt_sim_emergency_set_standard(server, NT_EMCY_CODE_ERROR_CONTROL, node_id, lost);
}

void nt_sim_error_control_init(NtSimServer *server)
{
    NtSimErrorControl *self = &server->error_control;
    const NtObject *object =
        nt_dictionary_find_object(server->dictionary, NT_INDEX_CONSUMER_HEARTBEAT);

    if (object != NULL && object->n_entries > 0)
        self->n_consumers = NT_ADDRESS_SUB(object->entries[object->n_entries - 1].address);
    self->consumers = g_new0(NtSimConsumer, self->n_consumers);
}

void nt_sim_error_control_clear(NtSimServer *server)
{
    g_free(server->error_control.consumers);
}

void nt_sim_error_control_reset(NtSimServer *server)
{
    NtSimErrorControl *self = &server->error_control;

    self->guard_due_us = NT_NEVER;
    self->toggle = 0;
    for (guint sub = 1; sub <= self->n_consumers; sub++)
        load_consumer(server, sub);
}

static void send_state(NtSimServer *server, guint8 byte)
{
    NtFrame frame = {.id = NT_HEARTBEAT_ID + server->node_id, .length = 1, .data = {byte}};

    nt_sim_server_send(server, &frame);
}

void nt_sim_error_control_boot(NtSimServer *server)
{
    gint64 period_us = get_time_us(server, NT_INDEX_PRODUCER_HEARTBEAT);

    if (!nt_sim_server_has_flag(server, server->behaviour->silent_boot_flag))
        send_state(server, NT_NMT_BOOT_UP);
    server->error_control.beat_due_us = period_us != 0 ? server->now_us + period_us : NT_NEVER;
}

gboolean nt_sim_error_control_listens(const NtSimServer *server, guint8 node_id)
{
    for (guint i = 0; i < server->error_control.n_consumers; i++) {
        if (server->error_control.consumers[i].node_id == node_id)
            return TRUE;
    }
    return node_id == server->node_id;
}

static void answer_guarding(NtSimServer *server)
{
    NtSimErrorControl *self = &server->error_control;
    guint8 factor = nt_sim_memory_get_int(server->memory, NT_INDEX_LIFE_TIME_FACTOR, 0);
    gint64 life_us = get_time_us(server, NT_INDEX_GUARD_TIME) * factor;

    /* The two protocols exclude each other, and the heartbeat wins. */
    if (self->beat_due_us != NT_NEVER)
        return;

    send_state(server, server->state | self->toggle);
    self->toggle ^= NT_GUARD_TOGGLE;
    self->guard_due_us = life_us != 0 ? server->now_us + life_us : NT_NEVER;
    set_lost(server, 0, FALSE);
}

void nt_sim_error_control_receive(NtSimServer *server, const NtFrame *frame)
{
    NtSimErrorControl *self = &server->error_control;
    NtHeartbeat heartbeat;

    if (!nt_heartbeat_decode(frame, &heartbeat))
        return;
    if (heartbeat.kind == NT_HEARTBEAT_GUARD_REQUEST && heartbeat.node_id == server->node_id)
        answer_guarding(server);
    if (heartbeat.kind != NT_HEARTBEAT_STATE)
        return;

    for (guint i = 0; i < self->n_consumers; i++) {
        NtSimConsumer *consumer = &self->consumers[i];

        if (consumer->node_id == heartbeat.node_id) {
            consumer->due_us = server->now_us + consumer->time_us;
            set_lost(server, consumer->node_id, FALSE);
        }
    }
}

/* Returns the deadline that remains. */
static gint64 watch(NtSimServer *server, gint64 *due_us, guint8 node_id)
{
    if (*due_us <= server->now_us) {
        *due_us = NT_NEVER;
        set_lost(server, node_id, TRUE);
    }
    return *due_us;
}

gint64 nt_sim_error_control_advance(NtSimServer *server)
{
    NtSimErrorControl *self = &server->error_control;
    gint64 next_us = watch(server, &self->guard_due_us, 0);

    for (guint i = 0; i < self->n_consumers; i++) {
        gint64 due_us = watch(server, &self->consumers[i].due_us, self->consumers[i].node_id);
        next_us = MIN(next_us, due_us);
    }
    if (self->beat_due_us <= server->now_us) {
        send_state(server, server->state);
        self->beat_due_us = nt_sim_server_next_period(
            server, self->beat_due_us, get_time_us(server, NT_INDEX_PRODUCER_HEARTBEAT));
    }
    return MIN(next_us, self->beat_due_us);
}

guint32 nt_sim_error_control_check_consumer(const NtSimServer *server, guint8 sub, guint32 value)
{
    const NtSimErrorControl *self = &server->error_control;
    guint8 node_id = decode_consumer(value).node_id;

    for (guint i = 0; i < self->n_consumers && node_id != 0; i++) {
        if (i + 1 != sub && self->consumers[i].node_id == node_id)
            return NT_SDO_ABORT_INCOMPATIBLE;
    }
    return 0;
}

void nt_sim_error_control_changed(NtSimServer *server, guint16 index, guint8 sub)
{
    NtSimErrorControl *self = &server->error_control;

    if (index == NT_INDEX_CONSUMER_HEARTBEAT && sub != 0) {
        if (self->consumers[sub - 1].node_id != 0)
            set_lost(server, self->consumers[sub - 1].node_id, FALSE);
        load_consumer(server, sub);
    }
    if (index == NT_INDEX_PRODUCER_HEARTBEAT)
        self->beat_due_us = get_time_us(server, index) != 0 ? server->now_us : NT_NEVER;
    if (index == NT_INDEX_PRODUCER_HEARTBEAT || index == NT_INDEX_GUARD_TIME ||
        index == NT_INDEX_LIFE_TIME_FACTOR) {
        self->guard_due_us = NT_NEVER;
        set_lost(server, 0, FALSE);
    }
}
