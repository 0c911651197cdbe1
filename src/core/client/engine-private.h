/* What the engine's calls share with its loop. */
#pragma once

#include "core/client/engine.h"
#include "core/client/outbox.h"
#include "core/protocol/producer.h"
#include "core/protocol/sdo-queue.h"
#include "core/protocol/twin-watch.h"

struct NtEngine {
    gboolean listen_only;
    gboolean is_virtual;
    char *bus_name;
    NtAnnouncer *announcer;

    /* On a virtual clock, held by whichever thread runs the bus. Taken before `lock`. */
    GRecMutex turn;

    GMutex lock;   /* for all below; never held while the bus is waited for */
    GCond settled; /* a job is over, a frame has left, or the engine is closed */
    GCond woken;   /* ends the thread's rest */
    gboolean has_work;
    gboolean closed;
    NtBus *bus; /* NULL some time after closing */
    NtBusStatus status;
    gint64 horizon_us; /* every frame up to this time has been received */

    NtSdoQueue *sdo;
    NtTwinWatch *twins;
    NtAbsences absences[NT_NODE_ID_MAX + 1];
    gboolean has_answered[NT_NODE_ID_MAX + 1];
    NtLssMaster lss;
    gboolean lss_is_taken; /* from the start of a service until its caller has the result */
    GError *lss_error;
    gboolean quiet; /* SDO and the producers wait */
    NtProducer sync;
    NtProducer guards[NT_NODE_ID_MAX + 1];
    gint64 producers_due_us;

    NtOutbox outbox;
    guint64 last_single;  /* the outbox's count as of the latest frame from nt_engine_send() */
    GError *unsent_error; /* why such a frame has not left, for the next flush */

    /* For the announcer. */
    GArray *heard;
    GQueue finished;
    gboolean urgent;
};

/* A sink's function, for an NtOutbox. */
void nt_engine_add_to_outbox(const NtFrame *frame, gpointer outbox);

/* With the lock held. */
GError *nt_engine_new_link_error(const NtEngine *self, const NtBusStatus *status);
void nt_engine_fail_pending(NtEngine *self, const GError *error);
gboolean nt_engine_publish(NtEngine *self);

/* Without the lock. Runs a virtual bus until something happens or the limit has come, and returns
 * whether there is something to announce. */
gboolean nt_engine_step(NtEngine *self, gint64 limit_us);
/* The body of the thread, which releases the bus and a reference to the engine at its end. */
gpointer nt_engine_run(gpointer engine);
