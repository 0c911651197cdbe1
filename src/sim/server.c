#include "sim/server.h"

#include "core/protocol/service.h"
#include "sim/objects.h"

typedef void (*Handler)(NtSimServer *self, const NtFrame *frame);

static void reset_services(NtSimServer *self)
{
    self->state = NT_NMT_BOOT_UP;
    nt_sim_sdo_server_reset(self);
    nt_sim_emergency_reset(self);
    nt_sim_error_control_reset(self);
    nt_sim_pdos_reset(self);
    nt_sim_server_touch(self);
}

static void restart(NtSimServer *self)
{
    nt_sim_memory_load(self->memory, NT_SIM_AREA_ALL);
    reset_services(self);
    self->started_us = NT_NEVER;
    self->uptime_ms = 0;
    self->n_received = 0;
    self->n_sent = 0;
    self->reset_pending = FALSE;
    self->behaviour->reset(self->behaviour_data);
}

void nt_sim_server_reset(NtSimServer *self)
{
    nt_sim_lss_reset_node(self);
    restart(self);
}

void nt_sim_server_reset_communication(NtSimServer *self)
{
    if (nt_sim_lss_reset_communication(self)) {
        restart(self);
        return;
    }
    nt_sim_memory_load(self->memory, NT_SIM_AREA_COMMUNICATION);
    reset_services(self);
}

NtSimServer *nt_sim_server_new(NtDictionary *dictionary, guint8 node_id)
{
    NtSimServer *self = g_new0(NtSimServer, 1);

    self->dictionary = nt_dictionary_ref(dictionary);
    self->former_dictionaries =
        g_hash_table_new_full(NULL, NULL, (GDestroyNotify)nt_dictionary_unref, NULL);
    self->memory = nt_sim_memory_new(dictionary, node_id);
    self->node_id = node_id;
    self->lss.stored.node_id = node_id;
    self->behaviour = nt_sim_behaviour_find(nt_dictionary_get_info(dictionary));
    self->lss.is_barred =
        self->behaviour->traits & NT_SIM_SWITCHES_BAR_LSS && node_id != NT_LSS_UNCONFIGURED;
    nt_sim_emergency_init(self);
    nt_sim_error_control_init(self);
    nt_sim_pdos_init(self);
    self->behaviour_data = self->behaviour->create(self);
    nt_sim_server_reset(self);
    return self;
}

void nt_sim_server_free(NtSimServer *self)
{
    self->behaviour->destroy(self->behaviour_data);
    nt_sim_sdo_server_reset(self);
    nt_sim_pdos_clear(self);
    nt_sim_error_control_clear(self);
    nt_sim_emergency_clear(self);
    nt_frame_queue_clear(&self->outbox);
    nt_sim_memory_free(self->memory);
    nt_dictionary_unref(self->dictionary);
    g_hash_table_unref(self->former_dictionaries);
    g_free(self);
}

void nt_sim_server_renew(NtSimServer *self, NtDictionary *dictionary)
{
    NtSimMemory *memory = nt_sim_memory_new_after(self->memory, dictionary);

    nt_sim_sdo_server_reset(self);
    nt_sim_pdos_clear(self);
    nt_sim_error_control_clear(self);
    nt_sim_memory_free(self->memory);
    self->memory = memory;
    nt_dictionary_ref(dictionary);
    g_hash_table_add(self->former_dictionaries, self->dictionary);
    self->dictionary = dictionary;

    nt_sim_emergency_reset(self);
    nt_sim_error_control_init(self);
    nt_sim_error_control_reset(self);
    nt_sim_error_control_changed(self, NT_INDEX_PRODUCER_HEARTBEAT, 0);
    nt_sim_sync_configure(self);
    nt_sim_pdos_init(self);
    nt_sim_pdos_reset(self);
    nt_sim_pdos_start(self);
    nt_sim_server_touch(self);
}

NtFrame nt_sim_frame_for(guint32 cob_id)
{
    return (NtFrame){
        .id = nt_cob_id_get_identifier(cob_id),
        .flags = cob_id & NT_COB_ID_EXTENDED ? NT_FRAME_EXTENDED : 0,
    };
}

gboolean nt_sim_server_has_flag(const NtSimServer *self, NtAddress flag)
{
    return flag != 0 &&
           nt_sim_memory_get_int(self->memory, NT_ADDRESS_INDEX(flag), NT_ADDRESS_SUB(flag)) != 0;
}

void nt_sim_server_send(NtSimServer *self, const NtFrame *frame)
{
    self->n_sent++;
    nt_frame_queue_push(&self->outbox, frame)->time_us = self->now_us;
}

gint64 nt_sim_server_next_period(const NtSimServer *self, gint64 due_us, gint64 period_us)
{
    if (period_us == 0)
        return NT_NEVER;
    return due_us + period_us > self->now_us ? due_us + period_us : self->now_us + period_us;
}

void nt_sim_server_touch(NtSimServer *self)
{
    self->deadline_us = NT_SIM_AT_ONCE;
}

void nt_sim_server_enter(NtSimServer *self, NtNmtState state)
{
    if (self->state == state)
        return;

    self->state = state;
    if (state == NT_NMT_OPERATIONAL)
        nt_sim_pdos_start(self);
    else if (state == NT_NMT_STOPPED)
        nt_sim_sdo_server_reset(self);
    if (state == NT_NMT_STOPPED && self->behaviour->halted != NULL)
        self->behaviour->halted(self->behaviour_data);
    nt_sim_server_touch(self);
}

static void boot(NtSimServer *self)
{
    nt_sim_error_control_boot(self);
    nt_sim_sync_configure(self);
    nt_sim_server_enter(self, NT_NMT_PRE_OPERATIONAL);
    if (nt_sim_server_has_flag(self, self->behaviour->start_flag))
        nt_sim_server_enter(self, NT_NMT_OPERATIONAL);
    if (self->behaviour->booted != NULL)
        self->behaviour->booted(self->behaviour_data);
}

/* Returns the behaviour's next deadline. */
static gint64 run_behaviour(NtSimServer *self, gint64 now_us)
{
    self->uptime_ms = MAX(self->uptime_ms, (now_us - self->started_us) / G_TIME_SPAN_MILLISECOND);

    gint64 next_ms = self->behaviour->advance(self->behaviour_data, self->uptime_ms);
    return next_ms == NT_NEVER ? NT_NEVER : self->started_us + next_ms * G_TIME_SPAN_MILLISECOND;
}

void nt_sim_server_catch_up(NtSimServer *self, gint64 now_us)
{
    if (self->state != NT_NMT_BOOT_UP)
        run_behaviour(self, now_us);
}

static gint64 move_to(NtSimServer *self, gint64 now_us)
{
    self->now_us = now_us;
    if (self->state == NT_NMT_BOOT_UP)
        boot(self);
    if (self->start_pending)
        nt_sim_server_enter(self, NT_NMT_OPERATIONAL);
    self->start_pending = FALSE;
    return run_behaviour(self, now_us);
}

static void obey_nmt(NtSimServer *self, const NtFrame *frame)
{
    guint8 node_id = 0;
    NtNmtCommand command;

    if (!nt_nmt_decode(frame, &node_id, &command) ||
        (node_id != self->node_id && node_id != NT_NMT_ALL_NODES))
        return;

    if (command == NT_NMT_RESET_NODE) {
        nt_sim_server_reset(self);
    } else if (command == NT_NMT_RESET_COMMUNICATION) {
        nt_sim_server_reset_communication(self);
    } else {
        nt_sim_server_enter(self, nt_nmt_command_get_result(command));
    }
}

/* Most frames on a bus are for others, and must cost next to nothing. */
static Handler find_handler(const NtSimServer *self, const NtFrame *frame)
{
    if (self->state == NT_NMT_BOOT_UP || frame->flags & (NT_FRAME_ERROR | NT_FRAME_FD))
        return NULL;

    NtConnection connection = nt_service_classify(frame);
    if (connection.service == NT_SERVICE_NMT)
        return obey_nmt;
    if (connection.service == NT_SERVICE_HEARTBEAT &&
        nt_sim_error_control_listens(self, connection.node_id))
        return nt_sim_error_control_receive;
    if (self->state == NT_NMT_STOPPED)
        return NULL;
    if (connection.service == NT_SERVICE_SDO_REQUEST && connection.node_id == self->node_id)
        return nt_sim_sdo_server_receive;
    if (nt_sim_sync_listens(self, frame))
        return nt_sim_sync_receive;
    return nt_sim_pdos_listen(self, frame) ? nt_sim_pdos_receive : NULL;
}

void nt_sim_server_receive(NtSimServer *self, const NtFrame *frame)
{
    if (nt_sim_lss_listens(self, frame)) {
        self->now_us = MAX(self->now_us, frame->time_us);
        nt_sim_lss_receive(self, frame);
        return;
    }
    if (find_handler(self, frame) == NULL)
        return;

    self->n_received++;
    /* Catching up may raise an error that changes the state, and so who handles the frame. */
    move_to(self, MAX(self->now_us, frame->time_us));
    Handler handler = find_handler(self, frame);
    if (handler != NULL)
        handler(self, frame);
    nt_sim_server_touch(self);
}

gint64 nt_sim_server_advance(NtSimServer *self, gint64 now_us)
{
    /* Errors come first, since they can change the state; their messages last. */
    static gint64 (*const services[])(NtSimServer *) = {
        nt_sim_error_control_advance, nt_sim_sdo_server_advance, nt_sim_sync_advance,
        nt_sim_pdos_advance,          nt_sim_emergency_advance,
    };

    if (now_us < self->deadline_us)
        return self->deadline_us;
    if (self->node_id == NT_LSS_UNCONFIGURED)
        return NT_NEVER;
    if (self->reset_pending)
        nt_sim_server_reset(self);

    self->started_us = MIN(self->started_us, MAX(self->now_us, now_us));
    gint64 ready_us = self->started_us + self->boot_ms * G_TIME_SPAN_MILLISECOND;
    if (self->state == NT_NMT_BOOT_UP && now_us < ready_us && self->boot_ms > 0)
        return ready_us;

    gint64 next_us = move_to(self, MAX(self->now_us, now_us));
    for (guint i = 0; i < G_N_ELEMENTS(services); i++) {
        gint64 service_us = services[i](self);
        next_us = MIN(next_us, service_us);
    }
    self->deadline_us = next_us;
    return next_us;
}
