/* What the trend needs from its owner: signals, a clock, names, and moments to mark. */
#pragma once

#include <gio/gio.h>

/* How many signals a selected node shows by itself, and how many can be plotted at all. */
#define NT_TREND_MAX_AUTOMATIC 6
#define NT_TREND_MAX_SIGNALS 32

typedef enum {
    NT_TREND_SEVERITY_INFO, /* also a fault that is over */
    NT_TREND_SEVERITY_WARNING,
    NT_TREND_SEVERITY_ERROR,
} NtTrendSeverity;

typedef struct NtTrendMarkers NtTrendMarkers;

/* Calls nt_trend_markers_add() for each marker from from_us to to_us, in any order. It is called
 * for every frame drawn. */
typedef void (*NtTrendMarkerFunc)(NtTrendMarkers *markers, gint64 from_us, gint64 to_us,
                                  gpointer user_data);

/* The text is plain, and is copied if it is needed. */
void nt_trend_markers_add(NtTrendMarkers *markers, gint64 time_us, NtTrendSeverity severity,
                          const char *text);

/* Every member may be NULL. */
typedef struct {
    GListModel *signals; /* of NtSignal: all that the user can choose from */
    /* The present on the signals' clock. Without it, the time of the newest plotted sample. */
    gint64 (*get_now_us)(gpointer user_data);
    /* For a recording, whose present is its end: the moment that the rest of the window shows. */
    gint64 (*get_playhead_us)(gpointer user_data);
    /* A new string, or NULL for a node without a name. */
    char *(*dup_node_name)(guint8 node_id, gpointer user_data);
    NtTrendMarkerFunc list_markers;
    gpointer user_data; /* must stay valid until the source is replaced or the panel is disposed */
} NtTrendSource;
