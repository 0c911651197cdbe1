/* The rate of a kind of frame, measured about once a second. */
#pragma once

#include <glib.h>

/* Frames have no rate once they have been away for this many of their periods. */
#define NT_RATE_PATIENCE 3

/* How many frames there have been, and when the last one came. */
typedef struct {
    guint64 n_frames;
    gint64 last_us;
} NtRateMark;

/* Measures from frame to frame, so that frames slower than the measuring have a steady rate too.
 * Moves `mark` up to `latest`. */
static inline double nt_rate_measure(NtRateMark *mark, NtRateMark latest, double rate_hz,
                                     gint64 now_us)
{
    if (latest.last_us > mark->last_us && latest.n_frames > mark->n_frames)
        rate_hz = (double)(latest.n_frames - mark->n_frames) * G_TIME_SPAN_SECOND /
                  (double)(latest.last_us - mark->last_us);
    else if ((double)(now_us - latest.last_us) * rate_hz > NT_RATE_PATIENCE * G_TIME_SPAN_SECOND)
        rate_hz = 0;
    *mark = latest;
    return rate_hz;
}
