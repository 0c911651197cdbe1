#include "sim/sync.h"

#include "core/protocol/service.h"
#include "sim/objects.h"
#include "sim/server.h"

/* A shorter period would only fill the bus. */
#define MIN_PERIOD_US 1000

void nt_sim_sync_configure(NtSimServer *server)
{
    guint32 cob_id = nt_sim_memory_get_int(server->memory, NT_INDEX_SYNC_COB_ID, 0);
    guint32 period_us = nt_sim_memory_get_int(server->memory, NT_INDEX_SYNC_PERIOD, 0);
    gboolean produces = cob_id & NT_SYNC_PRODUCE && period_us != 0;
    NtSimSync *self = &server->sync;

    /* Bit 31 has no meaning here. */
    self->cob_id =
        nt_cob_id_get_identifier(cob_id) != 0 ? cob_id & ~NT_COB_ID_DISABLED : NT_SYNC_ID;
    self->period_us = produces ? MAX(period_us, MIN_PERIOD_US) : 0;
    self->due_us = produces ? server->now_us + self->period_us : NT_NEVER;
    self->overflow = nt_sim_memory_get_int(server->memory, NT_INDEX_SYNC_OVERFLOW, 0);
    self->counter = 0;
}

gboolean nt_sim_sync_listens(const NtSimServer *server, const NtFrame *frame)
{
    return server->sync.period_us == 0 && !(frame->flags & NT_FRAME_REMOTE) &&
           nt_cob_id_matches(server->sync.cob_id, frame);
}

void nt_sim_sync_receive(NtSimServer *server, const NtFrame *frame)
{
    gboolean has_counter = server->sync.overflow != 0;
    /* A device without 1019h dates from before the counter, and ignores it. */
    gboolean is_wrong = nt_sim_memory_has(server->memory, NT_INDEX_SYNC_OVERFLOW, 0) &&
                        frame->length != (has_counter ? 1 : 0);

    nt_sim_emergency_set_standard(server, NT_EMCY_CODE_SYNC_LENGTH, 0, is_wrong);
    if (!is_wrong)
        nt_sim_pdos_sync(server, has_counter ? frame->data[0] : 0);
}

gint64 nt_sim_sync_advance(NtSimServer *server)
{
    NtSimSync *self = &server->sync;

    if (server->now_us < self->due_us)
        return self->due_us;

    self->due_us = nt_sim_server_next_period(server, self->due_us, self->period_us);
    if (server->state == NT_NMT_STOPPED) {
        self->counter = 0;
        return self->due_us;
    }

    NtFrame frame = nt_sim_frame_for(self->cob_id);
    if (self->overflow != 0) {
        self->counter = self->counter % self->overflow + 1;
        frame.data[frame.length++] = self->counter;
    }
    nt_sim_server_send(server, &frame);
    nt_sim_pdos_sync(server, self->counter);
    return self->due_us;
}
