/* The inside of a monitor, for its own files and the session. */
#pragma once

#include "core/monitor/routes.h"

struct _NtMonitor {
    GObject parent_instance;
    NtNodeContext context;

    GPtrArray *nodes; /* by ID */
    NtNode *node_of_id[NT_NODE_ID_MAX + 1];
    GListStore *node_list;
    GListStore *signal_list;
    NtRoutes routes;

    NtSdoObserver *observer;
    const NtFrame *frame;          /* while the frame function runs */
    const NtSdoTransfer *transfer; /* that this frame has ended */
    gint64 other_master_us[NT_NODE_ID_MAX + 1];
    /* An unknown frame had the identifier of one of this ID's TPDOs. It proves no node. */
    gboolean suspected[NT_NODE_ID_MAX + 1];

    gboolean started;
    gint64 start_us;
    gint64 next_watch_us;
    gint64 last_sync_gap_us;

    NtBusStatus status;
    gint64 window_start_us;
    guint64 window_bits;
    guint64 window_first_frame;
    double bit_rate_used;
    double frame_rate;
    NtMonitorCounters counters;
    guint n_faults;

    NtMonitorFrameFunc frame_func;
    gpointer frame_data;

    gboolean changed;
    gboolean announcing;
    gboolean announce_again;
};

NtNode *nt_monitor_ensure_node(NtMonitor *self, guint8 node_id);
void nt_monitor_update_routes(NtMonitor *self);
gboolean nt_monitor_has_other_master(NtMonitor *self, guint8 node_id);

/* The two halves of nt_monitor_advance(). */
void nt_monitor_pass_time(NtMonitor *self, gint64 now_us);
void nt_monitor_end_batch(NtMonitor *self);
/* For changes between batches. Called from a handler, it follows the announcement under way. */
void nt_monitor_announce(NtMonitor *self);
