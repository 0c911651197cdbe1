/* A server's boot-up message, heartbeat producer and consumers, and node and life guarding. */
#pragma once

#include "core/can/frame.h"

typedef struct NtSimServer NtSimServer;

typedef struct {
    guint8 node_id; /* 0 while unused */
    gint64 time_us;
    gint64 due_us; /* NT_NEVER until the first heartbeat, and after a loss */
} NtSimConsumer;

typedef struct {
    gint64 beat_due_us;
    gint64 guard_due_us;
    guint8 toggle;
    NtSimConsumer *consumers; /* by sub-index of 1016h, from 1 */
    guint n_consumers;
} NtSimErrorControl;

void nt_sim_error_control_init(NtSimServer *server);
void nt_sim_error_control_clear(NtSimServer *server);
void nt_sim_error_control_reset(NtSimServer *server);
/* Sends the boot-up message, and starts the heartbeat. */
void nt_sim_error_control_boot(NtSimServer *server);

/* Whether the frames with that node's heartbeat identifier matter. */
gboolean nt_sim_error_control_listens(const NtSimServer *server, guint8 node_id);
void nt_sim_error_control_receive(NtSimServer *server, const NtFrame *frame);
gint64 nt_sim_error_control_advance(NtSimServer *server);

/* Returns an abort code, or 0, for an entry of 1016h. */
guint32 nt_sim_error_control_check_consumer(const NtSimServer *server, guint8 sub, guint32 value);
/* Is told of every changed entry. */
void nt_sim_error_control_changed(NtSimServer *server, guint16 index, guint8 sub);
