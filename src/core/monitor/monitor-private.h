/* The inside of a monitor, for its own files and the session. */
#pragma once

#include "core/monitor/frame-store-private.h"
#include "core/protocol/twin-watch.h"

struct _NtMonitor {
    GObject parent_instance;
    NtNodeContext context;

    GPtrArray *nodes; /* by ID */
    NtNode *node_of_id[NT_NODE_ID_MAX + 1];
    GListStore *node_list;
    GListStore *signal_list;
    NtRoutes routes;

    NtSdoObserver *observer;
    NtTwinWatch *twins;
    const NtFrame *frame;          /* that has just been decoded */
    const NtSdoTransfer *transfer; /* that this frame has ended */
    /* Of NtFrame: each node's since its last transfer ended, for notes. NULL until needed. */
    GArray *sdo_under_way[NT_NODE_ID_MAX + 1];
    gint64 other_master_us[NT_NODE_ID_MAX + 1];
    /* An unknown frame had the identifier of one of this ID's TPDOs. It proves no node. */
    gboolean suspected[NT_NODE_ID_MAX + 1];

    gboolean started;
    gint64 start_us;
    gint64 next_watch_us;
    gint64 last_sync_gap_us;

    NtBusStatus status;
    gboolean has_bus_note;
    gint64 window_start_us;
    guint64 window_bits;
    guint64 window_first_frame;
    double bit_rate_used;
    double frame_rate;
    NtMonitorCounters counters;
    guint n_faults;

    NtMonitorFrameFunc frame_func;
    gpointer frame_data;

    NtFrameStore *frames;
    GArray *journal_keys; /* NULL until it shows the past */

    gboolean changed;
    gboolean announcing;
    gboolean announce_again;
};

NtNode *nt_monitor_ensure_node(NtMonitor *self, guint8 node_id);
void nt_monitor_update_routes(NtMonitor *self);
gboolean nt_monitor_has_other_master(NtMonitor *self, guint8 node_id);
void nt_monitor_update_shared_id(NtMonitor *self, NtNode *node);

/* What the frame that is being fed, or any other, stands for by what is known now. The view is
 * borrowed. */
NtFrameSense nt_monitor_sense_frame(NtMonitor *self, const NtFrame *frame);

static inline gboolean nt_monitor_shows_past(const NtMonitor *self)
{
    return self->journal_keys != NULL;
}

/* Does nothing without a journal. */
void nt_monitor_journal_statuses(NtMonitor *self);

/* Passes time in the steps in which a live bus would have told it. */
void nt_monitor_reach_time(NtMonitor *self, gint64 now_us);

/* The two halves of nt_monitor_advance(). */
void nt_monitor_pass_time(NtMonitor *self, gint64 now_us);
void nt_monitor_end_batch(NtMonitor *self);
/* For changes between batches. Called from a handler, it follows the announcement under way. */
void nt_monitor_announce(NtMonitor *self);
