/* The table that comes closest to measured points. It may run in any thread. */
#pragma once

#include "core/curve/curve.h"
#include "core/curve/series.h"

#include <gio/gio.h>

#define NT_FIT_CHOOSE_DECIMALS (-1)

/* In the curve's engineering units. */
typedef struct {
    double x;
    double y;
} NtMeasured;

typedef struct {
    NtCurve curve;
    GArray *measured;   /* the NtMeasured within the curve's limits of X, in rising X */
    NtMeasured worst;   /* the one that the table misses by most */
    double worst_error; /* in engineering units, with X rounded as the device would read it */
    GStrv notes;        /* sentences on what was left out, assumed or changed */
} NtFit;

/* Gives `curve` ramps between at most `max_points` (2 or more) points, with the least worst error.
 * So few measured points that all fit are taken as they are. */
NtFit *nt_fit_new(const NtCurve *curve, const NtSeries *x, const NtSeries *y, guint max_points,
                  int y_decimals, GCancellable *cancellable, GError **error);
void nt_fit_free(NtFit *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtFit, nt_fit_free)
