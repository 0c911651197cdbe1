/* A lookup table as a curve: its points on an axis, their units, and where they may go. It is a
 * plain struct, and the edits here change only that struct.
 *
 * Numbers are raw, and points count from 0. A point's position is its X in a data table, and its
 * time since the start in a time table, whichever way the device counts time.
 */
#pragma once

#include "core/tuning/rules.h"

typedef struct {
    gint64 position;
    gint64 y;
    NtResponse response;
} NtCurvePoint;

typedef struct {
    NtTableConfig table;
    guint capacity; /* the points that the device has, ignored ones included */
    NtQuantity x_quantity;
    NtQuantity y_quantity;
    gboolean has_range; /* it is a data table whose source has scaling values */
    NtRange range;      /* those, or else a span that suits its source */
    NtRange position_limits;
    NtRange gap_limits; /* from one position to the next */
    NtRange y_limits;
    NtRange decimals_limits; /* of Y */
} NtCurve;

/* `number` is that of a table in the rules' layout. */
void nt_curve_load(NtCurve *self, const NtRules *rules, guint number, const NtValueSource *values);

gboolean nt_curve_is_timed(const NtCurve *self);
/* The points that are not ignored: at least one. */
guint nt_curve_count(const NtCurve *self);
NtCurvePoint nt_curve_get_point(const NtCurve *self, guint point);
/* The output at a position, as the device computes it. */
int nt_curve_get_value(const NtCurve *self, double position);
/* Whether both give the same points in use. */
gboolean nt_curve_has_same_points(const NtCurve *self, const NtCurve *other);
/* The points in use as tab-separated text with a header, in engineering units. */
char *nt_curve_to_text(const NtCurve *self);
const char *nt_response_name(NtResponse response);

/* Edits. Ignored points give way, since a device keeps them in order too. */

/* Replaces all points by these, which are in order. The rest become ignored copies of the last. */
void nt_curve_set_points(NtCurve *self, const NtCurvePoint *points, guint count);
/* Takes a point in use as near to there as its neighbours and the limits allow. */
void nt_curve_move(NtCurve *self, guint point, double position, double y);
/* Sets X as the device counts it. The value itself is not checked. */
void nt_curve_set_x(NtCurve *self, guint point, gint32 x);
/* A ramp or a jump also brings the points before it into use. */
void nt_curve_set_response(NtCurve *self, guint point, NtResponse response);

/* Returns the new point, or -1 where all are in use or there is no room at that position. */
int nt_curve_insert(NtCurve *self, double position, double y);
/* A position for a new point: halfway to the one after `point`, or else in the widest gap. */
double nt_curve_suggest_position(const NtCurve *self, guint point);
/* Two points always stay, and so does the start of a time table. */
gboolean nt_curve_can_remove(const NtCurve *self, guint point);
void nt_curve_remove(NtCurve *self, guint point);

/* Lays the shape of `former`, which had another source or axis, over this curve's range. */
void nt_curve_stretch(NtCurve *self, const NtCurve *former);
/* Y keeps its values in engineering units. Fails where a point in use would not fit. */
gboolean nt_curve_set_y_decimals(NtCurve *self, int decimals, GError **error);
/* What Y would read as with so many decimals. */
NtQuantity nt_curve_get_y_quantity_at(const NtCurve *self, int decimals);
