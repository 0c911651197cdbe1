#include "app/trend/trend-view.h"

static gint64 get_whole_span(const NtTrendExtent *extent)
{
    return MAX(extent->now_us - extent->start_us, G_TIME_SPAN_SECOND);
}

static NtTrendRange place(const NtTrendExtent *extent, gint64 from_us, gint64 span_us)
{
    from_us = MAX(MIN(from_us, extent->now_us - span_us), extent->start_us);
    return (NtTrendRange){from_us, from_us + span_us};
}

NtTrendRange nt_trend_view_get_range(const NtTrendView *view, const NtTrendExtent *extent)
{
    if (view->paused)
        return view->held;

    gint64 span_us = view->span_us > 0 ? view->span_us : get_whole_span(extent);
    return place(extent, extent->has_playhead ? extent->playhead_us - span_us / 2 : G_MAXINT64,
                 span_us);
}

void nt_trend_view_pause(NtTrendView *view, const NtTrendExtent *extent)
{
    view->held = nt_trend_view_get_range(view, extent);
    view->paused = TRUE;
}

void nt_trend_view_pan_to(NtTrendView *view, const NtTrendExtent *extent, gint64 from_us)
{
    nt_trend_view_pause(view, extent);
    view->held = place(extent, from_us, view->held.to_us - view->held.from_us);
}

void nt_trend_view_zoom_to(NtTrendView *view, const NtTrendExtent *extent, gint64 span_us,
                           double anchor)
{
    gint64 whole_us = get_whole_span(extent);
    gint64 shown_us =
        span_us == 0 ? whole_us
                     : CLAMP(span_us, NT_TREND_MIN_SPAN_US, MAX(NT_TREND_MAX_SPAN_US, whole_us));
    view->span_us = span_us == 0 ? 0 : shown_us;
    if (view->paused) {
        gint64 shrinkage_us = view->held.to_us - view->held.from_us - shown_us;
        view->held =
            place(extent, view->held.from_us + llround((double)shrinkage_us * anchor), shown_us);
    }
}

void nt_trend_view_show_cursors(NtTrendView *view, const NtTrendExtent *extent)
{
    nt_trend_view_pause(view, extent);
    gint64 third_us = (MIN(view->held.to_us, extent->now_us) - view->held.from_us) / 3;
    view->cursors = TRUE;
    view->cursor_us[0] = view->held.from_us + third_us;
    view->cursor_us[1] = view->held.from_us + 2 * third_us;
    view->active_cursor = 0;
}

void nt_trend_view_move_cursor(NtTrendView *view, const NtTrendExtent *extent, gint64 time_us)
{
    nt_trend_view_pause(view, extent);
    time_us = CLAMP(time_us, extent->start_us, extent->now_us);
    view->cursor_us[view->active_cursor] = time_us;
    if (time_us < view->held.from_us || time_us > view->held.to_us)
        nt_trend_view_pan_to(view, extent, time_us - (view->held.to_us - view->held.from_us) / 2);
}
