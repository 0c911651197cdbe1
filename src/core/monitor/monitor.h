/* The picture of a network, learnt from its frames alone: nodes, their signals, and events. It
 * reads no clock and sends nothing, so a live bus and a recording are the same to it. It belongs
 * to one thread at a time.
 *
 * Feeding announces nothing. nt_monitor_advance() announces what changed, on the nodes, the lists
 * and the monitor itself; the handlers must not feed or advance it.
 *
 *   "changed" ()   the bus's status or load, a counter of bad traffic, or the number of faults
 *   "advanced" ()  after every batch, when all else has been announced
 */
#pragma once

#include "core/can/bus.h"
#include "core/dictionary/library.h"
#include "core/monitor/frame-store.h"
#include "core/monitor/node.h"

#define NT_TYPE_MONITOR (nt_monitor_get_type())
G_DECLARE_FINAL_TYPE(NtMonitor, nt_monitor, NT, MONITOR, GObject)

/* Keeps a reference to the library. NULL stands for the bundled devices alone. */
NtMonitor *nt_monitor_new(NtLibrary *library);

typedef enum {
    NT_FED_BY_BUS,
    NT_FED_BY_LOG,         /* no frame is ours, so no master is another */
    NT_FED_BY_UNTIMED_LOG, /* and no silence means anything */
} NtFedBy;

/* A bus, unless this is called before the first frame. */
void nt_monitor_set_fed_by(NtMonitor *self, NtFedBy fed_by);

/* Frames come oldest first, our own included. */
void nt_monitor_feed(NtMonitor *self, const NtFrame *frames, gsize n_frames);
/* Takes effect at `now_us`. */
void nt_monitor_set_bus_status(NtMonitor *self, const NtBusStatus *status, gint64 now_us);
/* Ends a batch: every frame up to this time has been fed. */
void nt_monitor_advance(NtMonitor *self, gint64 now_us);

/* The latest time of a frame or an advance, and the first; 0 before either. */
gint64 nt_monitor_get_now_us(NtMonitor *self);
gint64 nt_monitor_get_start_us(NtMonitor *self);

/* A list of NtNode, by ID. A node is never removed. */
GListModel *nt_monitor_get_nodes(NtMonitor *self);
/* Borrowed, or NULL. */
NtNode *nt_monitor_find_node(NtMonitor *self, guint8 node_id);
/* After a device was given another ID: its silence under this one is no loss. */
void nt_monitor_vacate(NtMonitor *self, guint8 node_id);
/* Decodes a node by this datasheet, whatever its identity, and makes the node if there is none.
 * NULL leaves the choice to the library again. Announces at once, and returns the node borrowed. */
NtNode *nt_monitor_assign_datasheet(NtMonitor *self, guint8 node_id, NtDatasheet *datasheet);
/* Whether undecoded frames had the identifiers of this ID's predefined TPDOs. That proves no node,
 * but is a reason to offer an EDS for it. */
gboolean nt_monitor_suspects_node(NtMonitor *self, guint8 node_id);

/* A list of the NtSignal of all nodes. */
GListModel *nt_monitor_get_signals(NtMonitor *self);
/* Where their histories are kept; borrowed. */
NtHistoryPool *nt_monitor_get_history_pool(NtMonitor *self);

NtEventLog *nt_monitor_get_events(NtMonitor *self);
/* Of all nodes, uncertain ones included. */
guint nt_monitor_get_n_faults(NtMonitor *self);

const NtBusStatus *nt_monitor_get_bus_status(NtMonitor *self);
/* From 0 to 1 over the last second or so, with the most stuffing; -1 without a bit rate. */
double nt_monitor_get_bus_load(NtMonitor *self);
/* Frames a second, over the same time. */
double nt_monitor_get_frame_rate(NtMonitor *self);

typedef struct {
    guint64 frames; /* all that were fed */
    guint64 error_frames;
    guint64 fd_frames;
    guint64 foreign_frames; /* 29-bit frames that no node is set up for */
    guint64 unknown_frames; /* 11-bit frames of no service and no known PDO */
    guint64 short_pdos;
    guint64 malformed_frames; /* of NMT, heartbeat and EMCY */
    guint64 lost_frames;      /* never fed, by the bus's own count */
} NtMonitorCounters;

const NtMonitorCounters *nt_monitor_get_counters(NtMonitor *self);

/* With FALSE, signals stay empty and memory stays level: for those who only want the callback. */
void nt_monitor_set_keep_history(NtMonitor *self, gboolean keep_history);

typedef struct {
    gint64 time_us;
    NtNode *node;
    NtSignal *signal; /* has the address, label and quantity */
    double raw;
    NtDataType type;
    guint64 bits;  /* an integer exactly, extended by its sign; for what `raw` cannot hold */
    guint64 count; /* how many samples it stands for: 1, unless they are condensed */
} NtMonitorSample;

/* Both are called while feeding, and may only look. A reading that the device marks as invalid is
 * not a sample. The frame function comes once the frame has been decoded. */
typedef void (*NtMonitorSampleFunc)(const NtMonitorSample *sample, gpointer data);
typedef void (*NtMonitorFrameFunc)(const NtFrame *frame, gpointer data);

void nt_monitor_set_sample_func(NtMonitor *self, NtMonitorSampleFunc func, gpointer data);
void nt_monitor_set_frame_func(NtMonitor *self, NtMonitorFrameFunc func, gpointer data);

/* For those who only want counts and extremes, and keep no history. Samples that lie between two
 * earlier ones may then be told as one, with any such value, by the end of the batch. */
void nt_monitor_condense_samples(NtMonitor *self);

/* Appends one translated line without its end, time or bytes, by what is known now, such as
 * "Node 127 (AX031701) TPDO1: Analog input 1 = 2.513 V". Called from the frame function, it also
 * gives the result of the SDO transfer that the frame ends. */
void nt_monitor_describe_frame(NtMonitor *self, const NtFrame *frame, GString *text);

/* From now on, keeps the latest frames in about that much memory, and with them the past states
 * and values of the nodes. Call it once. */
void nt_monitor_keep_frames(NtMonitor *self, gsize cap_bytes);
/* Borrowed; NULL unless frames are kept. */
NtFrameStore *nt_monitor_get_frames(NtMonitor *self);
/* As nt_monitor_describe_frame(), but by the mapping and units of the frame's own time. The last
 * frame of an SDO transfer gives the result. */
void nt_monitor_describe_stored(NtMonitor *self, const NtStoredFrame *stored, GString *text);

/* Puts a monitor that has kept its frames at any time of its past, and announces that as a batch.
 * The present time follows, and so do the nodes' states, faults and values. All else stays as it
 * was at the end: nodes, datasheets, PDOs, signals, events and frames. It cannot be fed again. */
void nt_monitor_show_time(NtMonitor *self, gint64 time_us);
