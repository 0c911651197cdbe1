/* A session on a virtual clock, with scripted devices and a capture of all that it sends. */
#pragma once

#include "core/can/local-bus.h"
#include "core/monitor/session.h"
#include "monitor/traffic.h"

/* Answers expedited transfers from a table, and aborts the rest. */
typedef struct {
    guint8 node_id;
    gboolean off;
    gboolean ignores_unknown; /* stays silent where it should abort */
    guint heartbeat_ms;       /* 0 for none; it always says pre-operational */
    guint pdo_ms;             /* the same for TPDO1, which holds `pdo_data` */
    guint32 pdo_data;

    GHashTable *objects;
    gint64 heartbeat_due_us;
    gint64 pdo_due_us;
} NtRigDevice;

typedef struct {
    NtBus *bus; /* the session's, once connected */
    NtSession *session;
    NtMonitor *monitor;
    GArray *sent; /* of NtFrame: what the session has put on the wire */

    GPtrArray *devices;
    GArray *injected;
} NtRig;

NtRig *nt_rig_new(void);
void nt_rig_free(NtRig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtRig, nt_rig_free)

/* A device with no objects at all, and one with those of gauge.eds. */
NtRigDevice *nt_rig_add_device(NtRig *self, guint8 node_id);
NtRigDevice *nt_rig_add_gauge(NtRig *self, guint8 node_id);
void nt_rig_device_set(NtRigDevice *device, NtAddress address, guint size, guint32 value);

void nt_rig_connect(NtRig *self, gboolean listen_only);
void nt_rig_run_ms(NtRig *self, gint64 duration_ms);
/* Puts frames, written as for nt_test_feed(), on the wire as someone else's. */
void nt_rig_inject(NtRig *self, const char *frames);

/* How often the session has asked a node for an object, or for anything with address 0. */
guint nt_rig_count_reads(NtRig *self, guint8 node_id, NtAddress address);
guint nt_rig_count_sent(NtRig *self, guint32 id);

/* A GAsyncReadyCallback whose data is a GAsyncResult **, and a run until that is set. */
void nt_rig_keep_result(GObject *source, GAsyncResult *result, gpointer slot);
void nt_rig_await(NtRig *self, GAsyncResult **slot);
/* Scans, and fails the test on an error. */
void nt_rig_scan(NtRig *self);
