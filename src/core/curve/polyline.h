/* The polyline with the least worst error through given ranges of Y. As a lookup table does, it
 * stays level before its first corner and after its last.
 */
#pragma once

#include "blocks/lookup-table.h"

#include <gio/gio.h>

/* What was measured at one X, which is a whole number. */
typedef struct {
    double x;
    double low;
    double high;
} NtGate;

typedef struct {
    const NtGate *gates; /* in strictly rising X */
    guint n_gates;
    guint max_corners;    /* from 2 to NT_TABLE_POINTS */
    gboolean fixed_start; /* the first corner is at the first gate's X */
    NtRange y_limits;
    GCancellable *cancellable; /* or NULL; it cuts the search short */
} NtPolylineTask;

typedef struct {
    guint count;
    double x[NT_TABLE_POINTS];
    double y[NT_TABLE_POINTS];
} NtPolyline;

/* With corners anywhere. Returns FALSE where no polyline stays within the tolerance. */
gboolean nt_polyline_thread(const NtPolylineTask *task, double tolerance, NtPolyline *line);
/* The least tolerance for which that succeeds. */
double nt_polyline_find_tolerance(const NtPolylineTask *task);

/* With corners on whole numbers and within the gates' X, judged by what a table of them gives. */
NtPolyline nt_polyline_fit(const NtPolylineTask *task);
