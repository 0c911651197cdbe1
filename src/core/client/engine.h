/* Runs a bus and the passive protocol code for NtClient: on a thread of its own, or, on a virtual
 * clock, inside the calls that wait. Any thread may call it. */
#pragma once

#include "core/client/announcer.h"
#include "core/protocol/lss-master.h"
#include "core/protocol/sdo-client.h"

typedef struct NtEngine NtEngine;

typedef struct {
    NtSdoJob sdo;
    GTask *task; /* a reference that goes to the announcer when the job is over; or NULL */

    /* The engine's own. */
    gboolean queued;
    gboolean cancelled;
} NtEngineJob;

/* Takes the bus and the announcer. */
NtEngine *nt_engine_new(NtBus *bus, gboolean listen_only, NtAnnouncer *announcer);
/* May be called more than once, and must be before the engine is released. */
void nt_engine_close(NtEngine *self);
void nt_engine_release(NtEngine *self);

gboolean nt_engine_is_closed(NtEngine *self);

const char *nt_engine_get_bus_name(NtEngine *self);
gint64 nt_engine_now(NtEngine *self);
NtBusStatus nt_engine_get_status(NtEngine *self);
void nt_engine_run_for(NtEngine *self, gint64 duration_us);

/* A job that is refused or already cancelled is over at once, with its error set. */
void nt_engine_submit(NtEngine *self, NtEngineJob *job);
/* At any time: before the job is submitted, and after it is over. */
void nt_engine_cancel(NtEngine *self, NtEngineJob *job);
void nt_engine_wait(NtEngine *self, NtEngineJob *job);

gboolean nt_engine_check_node_id(NtEngine *self, guint8 node_id, GError **error);
NtAbsences nt_engine_count_absences(NtEngine *self, guint8 node_id);

void nt_engine_set_timeout(NtEngine *self, guint timeout_ms);
void nt_engine_set_gap(NtEngine *self, guint8 node_id, guint gap_ms);

gboolean nt_engine_run_lss(NtEngine *self, const NtLssRequest *request, NtLssResult *result,
                           GCancellable *cancellable, GError **error);
void nt_engine_set_quiet(NtEngine *self, gboolean quiet);
gboolean nt_engine_set_bit_rate(NtEngine *self, guint32 bit_rate, GError **error);

gboolean nt_engine_send(NtEngine *self, const NtFrame *frame, GError **error);
gboolean nt_engine_flush(NtEngine *self, GError **error);

void nt_engine_set_sync_frame(NtEngine *self, const NtFrame *frame);
NtFrame nt_engine_get_sync_frame(NtEngine *self);
gboolean nt_engine_set_sync_period(NtEngine *self, guint period_ms, GError **error);
/* Node 0 stands for all nodes. */
gboolean nt_engine_set_guard_period(NtEngine *self, guint8 node_id, guint period_ms,
                                    GError **error);
