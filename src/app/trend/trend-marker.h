/* Moments that the trend marks on its time axis, such as emergencies. */
#pragma once

#include <glib.h>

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
