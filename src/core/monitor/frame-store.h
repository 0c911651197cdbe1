/* The latest frames that a monitor was fed, at about 15 bytes each, and a row for each identifier.
 * See nt_monitor_keep_frames(). It changes when its monitor is fed, and announces nothing itself:
 * look again on the monitor's "advanced".
 *
 * A frame is named by its serial, which counts from 0 and stays when older frames are dropped.
 */
#pragma once

#include "core/protocol/service.h"

/* Room for about a million frames. */
#define NT_FRAME_STORE_LIVE_CAP ((gsize)16 * 1024 * 1024)
/* Further 29-bit identifiers get no row. Their frames are stored all the same. */
#define NT_FRAME_STORE_MAX_EXTENDED_ROWS 4096

typedef struct NtFrameStore NtFrameStore;

NtFrameStore *nt_frame_store_ref(NtFrameStore *self);
void nt_frame_store_unref(NtFrameStore *self);

typedef struct {
    guint64 serial;
    NtFrame frame;
    /* By what the nodes had configured at the time. For an NMT command, the node is its target. */
    NtService service;
    guint8 node_id; /* 0 for none, or for all */
} NtStoredFrame;

/* The frames from `first` to before `end` are there. */
guint64 nt_frame_store_get_first(const NtFrameStore *self);
guint64 nt_frame_store_get_end(const NtFrameStore *self);
/* FALSE for a frame that is not there. */
gboolean nt_frame_store_get(const NtFrameStore *self, guint64 serial, NtStoredFrame *stored);
/* The first frame at or after a time, or `end`. */
guint64 nt_frame_store_find_time(const NtFrameStore *self, gint64 time_us);

/* A zeroed filter lets everything pass. */
typedef struct {
    guint8 node_id; /* 0 for all; an NMT command to all nodes concerns each */
    guint services; /* a set of NT_SERVICE_BIT(); 0 for all */
    /* Of an SDO transfer, only the last frame passes, whose words give the whole of it. */
    gboolean join_sdo;
} NtFrameFilter;

#define NT_SERVICE_BIT(service) (1U << (service))

/* Looks at the node and the service alone. */
gboolean nt_frame_filter_passes(const NtFrameFilter *filter, const NtStoredFrame *stored);

/* The frames that pass a filter, as a list. Making one takes milliseconds even for ten million. */
typedef struct NtFrameSelection NtFrameSelection;

/* Keeps a reference to the store. */
NtFrameSelection *nt_frame_selection_new(NtFrameStore *store, const NtFrameFilter *filter);
void nt_frame_selection_free(NtFrameSelection *self);

/* The list stays as it is until this is called. Tells how many frames have left its start, and
 * how many have come to its end. */
void nt_frame_selection_update(NtFrameSelection *self, guint *n_removed, guint *n_added);
guint nt_frame_selection_get_count(const NtFrameSelection *self);
/* FALSE past the end, and for a frame that the store has dropped since the last update. */
gboolean nt_frame_selection_get(const NtFrameSelection *self, guint position,
                                NtStoredFrame *stored);
/* The position of the first frame with this serial or a later one; the count if there is none. */
guint nt_frame_selection_find(const NtFrameSelection *self, guint64 serial);

typedef struct {
    NtStoredFrame last; /* with data, if any had; the store may have dropped it */
    guint64 count;
    gint64 first_us;
    double rate_hz; /* over the last second or so */
    /* Bit n stands for byte n. */
    guint8 changed;        /* from the frame before the last */
    guint8 changed_lately; /* in the last second or two */
} NtIdentifierRow;

/* Rows are never removed. They are in order: 11-bit identifiers, 29-bit ones, error frames. */
guint nt_frame_store_get_n_rows(const NtFrameStore *self);
NtIdentifierRow nt_frame_store_get_row(const NtFrameStore *self, guint position);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtFrameStore, nt_frame_store_unref)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtFrameSelection, nt_frame_selection_free)
