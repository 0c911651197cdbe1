/* How the user looks at the traces: the stretch of time, the arrangement and the cursors. */
#pragma once

#include "app/trend/trend-model.h"

#define NT_TREND_DEFAULT_SPAN_US (30 * G_TIME_SPAN_SECOND)
#define NT_TREND_MIN_SPAN_US (10 * G_TIME_SPAN_MILLISECOND)
/* Zooming out stops here, or at the length of a longer recording. */
#define NT_TREND_MAX_SPAN_US (8 * G_TIME_SPAN_HOUR)
#define NT_TREND_N_CURSORS 2

typedef struct {
    gint64 from_us;
    gint64 to_us;
} NtTrendRange;

typedef struct {
    gint64 span_us; /* 0 for the whole extent */
    gboolean paused;
    NtTrendRange held; /* while paused */
    gboolean overlay;
    gboolean cursors;
    gint64 cursor_us[NT_TREND_N_CURSORS];
    guint active_cursor; /* the one that keys move */
} NtTrendView;

/* A live view fills from the left, and scrolls once it is full. One of a recording keeps the
 * playhead in its middle. */
NtTrendRange nt_trend_view_get_range(const NtTrendView *view, const NtTrendExtent *extent);

void nt_trend_view_pause(NtTrendView *view, const NtTrendExtent *extent);
/* Pauses, and moves the left edge as near to from_us as the extent allows. */
void nt_trend_view_pan_to(NtTrendView *view, const NtTrendExtent *extent, gint64 from_us);
/* A live view stays live. In a paused one, the time at `anchor` (0 is the left edge, 1 the right)
 * stays in its place. */
void nt_trend_view_zoom_to(NtTrendView *view, const NtTrendExtent *extent, gint64 span_us,
                           double anchor);

/* Pauses, and puts the cursors at the thirds of what is in view. */
void nt_trend_view_show_cursors(NtTrendView *view, const NtTrendExtent *extent);
/* Pauses, and moves the active cursor, within the extent. The view follows if it has to. */
void nt_trend_view_move_cursor(NtTrendView *view, const NtTrendExtent *extent, gint64 time_us);
