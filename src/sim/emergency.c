#include "sim/emergency.h"

#include "core/protocol/service.h"
#include "sim/objects.h"
#include "sim/server.h"

#define MAX_WAITING 16
#define MAKER_OFFSET 3

/* The values of 1029h. */
enum {
    REACT_PRE_OPERATIONAL,
    REACT_NOT,
    REACT_STOP,
};

typedef struct {
    NtSimError cause;
    NtSimError reported;
} Active;

void nt_sim_emergency_init(NtSimServer *server)
{
    server->emergency.active = g_array_new(FALSE, FALSE, sizeof(Active));
}

void nt_sim_emergency_clear(NtSimServer *server)
{
    g_array_unref(server->emergency.active);
    nt_frame_queue_clear(&server->emergency.waiting);
}

static guint history_capacity(const NtSimServer *server)
{
    guint capacity = 0;

    while (capacity < G_MAXUINT8 &&
           nt_sim_memory_has(server->memory, NT_ERROR_HISTORY_INDEX, capacity + 1))
        capacity++;
    return capacity;
}

static guint32 history_get(const NtSimServer *server, guint sub)
{
    return nt_sim_memory_get_int(server->memory, NT_ERROR_HISTORY_INDEX, sub);
}

static void history_set(NtSimServer *server, guint sub, guint32 value)
{
    nt_sim_memory_set_int(server->memory, NT_ERROR_HISTORY_INDEX, sub, value);
}

static guint32 history_field(const NtSimError *error)
{
    return error->code | (guint32)error->maker[0] << 16 | (guint32)error->maker[1] << 24;
}

static void history_add(NtSimServer *server, const NtSimError *error)
{
    guint capacity = history_capacity(server);
    guint count = MIN(history_get(server, 0) + 1, capacity);

    for (guint sub = count; sub > 1; sub--)
        history_set(server, sub, history_get(server, sub - 1));
    history_set(server, 1, history_field(error));
    history_set(server, 0, count);
}

static void history_remove(NtSimServer *server, const NtSimError *error)
{
    guint count = (guint8)history_get(server, 0);
    guint sub = 1;

    while (sub <= count && history_get(server, sub) != history_field(error))
        sub++;
    if (sub > count)
        return;

    for (; sub < count; sub++)
        history_set(server, sub, history_get(server, sub + 1));
    history_set(server, count, 0);
    history_set(server, 0, count - 1);
}

void nt_sim_emergency_clear_history(NtSimServer *server)
{
    guint capacity = history_capacity(server);

    for (guint sub = 0; sub <= capacity; sub++)
        history_set(server, sub, 0);
}

static guint8 update_register(NtSimServer *server)
{
    const GArray *active = server->emergency.active;
    guint8 bits = 0;

    for (guint i = 0; i < active->len; i++)
        bits |= NT_ERROR_REGISTER_GENERIC | g_array_index(active, Active, i).reported.register_bits;
    nt_sim_memory_set_int(server->memory, NT_INDEX_ERROR_REGISTER, 0, bits);
    return bits;
}

void nt_sim_emergency_reset(NtSimServer *server)
{
    g_array_set_size(server->emergency.active, 0);
    nt_frame_queue_clear(&server->emergency.waiting);
    server->emergency.free_us = 0;
    update_register(server);
    nt_sim_emergency_clear_history(server);
}

gint64 nt_sim_emergency_advance(NtSimServer *server)
{
    NtSimEmergency *self = &server->emergency;

    while (self->waiting.length > 0 && server->state != NT_NMT_STOPPED) {
        if (server->now_us < self->free_us)
            return self->free_us;

        NtFrame frame = nt_frame_queue_pop(&self->waiting);
        guint16 inhibit = nt_sim_memory_get_int(server->memory, NT_INDEX_EMCY_INHIBIT_TIME, 0);
        nt_sim_server_send(server, &frame);
        self->free_us = server->now_us + inhibit * NT_INHIBIT_UNIT_US;
    }
    return NT_NEVER;
}

static guint32 get_cob_id(const NtSimServer *server)
{
    guint32 cob_id = nt_sim_memory_get_int(server->memory, NT_INDEX_EMCY_COB_ID, 0);

    /* Some files leave out $NODEID, which would turn the message into a SYNC. */
    return cob_id == 0 || cob_id == NT_EMCY_ID ? (guint32)NT_EMCY_ID + server->node_id : cob_id;
}

static void announce(NtSimServer *server, const NtSimError *error)
{
    NtFrameQueue *waiting = &server->emergency.waiting;
    guint32 cob_id = get_cob_id(server);
    NtFrame frame = nt_sim_frame_for(cob_id);

    frame.length = NT_FRAME_MAX_LENGTH;
    frame.data[0] = (guint8)error->code;
    frame.data[1] = error->code >> 8;
    frame.data[2] = update_register(server);
    memcpy(frame.data + MAKER_OFFSET, error->maker, sizeof error->maker);
    if (cob_id & NT_COB_ID_DISABLED)
        return;

    if (waiting->length == MAX_WAITING)
        nt_frame_queue_pop(waiting);
    nt_frame_queue_push(waiting, &frame);
    nt_sim_emergency_advance(server);
    nt_sim_server_touch(server);
}

static void react(NtSimServer *server, guint8 sub)
{
    /* Without either object, CiA 301 has a node leave the operational state, as for the value 0. */
    guint16 index = nt_sim_memory_has(server->memory, NT_INDEX_ERROR_BEHAVIOUR, sub)
                        ? NT_INDEX_ERROR_BEHAVIOUR
                        : NT_INDEX_OLD_ERROR_BEHAVIOUR;
    gint64 reaction = nt_sim_memory_get_int(server->memory, index, sub);

    if (reaction == REACT_STOP) {
        nt_sim_server_enter(server, NT_NMT_STOPPED);
    } else if (reaction == REACT_PRE_OPERATIONAL && server->state == NT_NMT_OPERATIONAL) {
        nt_sim_server_enter(server, NT_NMT_PRE_OPERATIONAL);
        if (server->behaviour->halted != NULL)
            server->behaviour->halted(server->behaviour_data);
    }
}

static gboolean is_same(const NtSimError *a, const NtSimError *b)
{
    return a->code == b->code && memcmp(a->maker, b->maker, sizeof a->maker) == 0;
}

static void set(NtSimServer *server, const Active *error, gboolean present)
{
    GArray *active = server->emergency.active;
    guint at = 0;

    while (at < active->len && !is_same(&g_array_index(active, Active, at).cause, &error->cause))
        at++;

    if (present && at == active->len) {
        g_array_append_vals(active, error, 1);
        history_add(server, &error->reported);
        announce(server, &error->reported);
        if (error->reported.reaction != 0)
            react(server, error->reported.reaction);
    } else if (!present && at < active->len) {
        g_array_remove_index(active, at);
        if (server->behaviour->traits & NT_SIM_LISTS_ACTIVE_ERRORS)
            history_remove(server, &error->reported);
        announce(server, &(NtSimError){.code = NT_EMCY_CODE_RESET});
    }
}

void nt_sim_emergency_set(NtSimServer *server, const NtSimError *error, gboolean present)
{
    set(server, &(Active){*error, *error}, present);
}

void nt_sim_emergency_set_standard(NtSimServer *server, NtEmcyCode code, guint16 detail,
                                   gboolean present)
{
    NtSimError cause = {
        .code = code,
        .maker = {(guint8)detail, detail >> 8},
        .register_bits = NT_ERROR_REGISTER_COMMUNICATION,
        .reaction = code == NT_EMCY_CODE_ERROR_CONTROL ? NT_SIM_REACTION_COMMUNICATION : 0,
    };
    Active error = {cause, cause};

    if (server->behaviour->adapt_error == NULL || server->behaviour->adapt_error(&error.reported))
        set(server, &error, present);
}

gboolean nt_sim_emergency_is_active(const NtSimServer *server, guint16 code)
{
    const GArray *active = server->emergency.active;

    for (guint i = 0; i < active->len; i++) {
        if (g_array_index(active, Active, i).reported.code == code)
            return TRUE;
    }
    return FALSE;
}
