#include "core/curve/fit.h"

#include "core/base/error.h"
#include "core/curve/polyline.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A raw value this near to a whole number is one. */
#define WHOLE_SLACK 1e-6

typedef struct {
    NtFit *fit;
    GStrvBuilder *notes;
    NtRange limits; /* of X */
    /* The nearest points beyond those limits; X is NAN where there is none. */
    NtMeasured before;
    NtMeasured after;
} Job;

G_GNUC_PRINTF(2, 3) static void note(Job *job, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_strv_builder_add(job->notes, text);
}

static double find_ratio(Job *job, const NtSeries *series, const NtQuantity *quantity)
{
    double ratio = 1;

    if (*series->unit != '\0' && *quantity->unit != '\0' &&
        !nt_unit_convert(series->unit, quantity->unit, &ratio))
        note(job, _("“%s” is in %s, but its numbers are taken as %s."), series->name, series->unit,
             quantity->unit);
    return ratio;
}

static double raw_x(const Job *job, double x)
{
    return round(nt_quantity_to_raw(&job->fit->curve.x_quantity, x));
}

static int compare_measured(gconstpointer a, gconstpointer b)
{
    const NtMeasured *first = a;
    const NtMeasured *second = b;

    if (first->x != second->x)
        return first->x < second->x ? -1 : 1;
    return (first->y > second->y) - (first->y < second->y);
}

/* Returns whether the point lies within the limits. */
static gboolean take_point(Job *job, NtMeasured point)
{
    double x = raw_x(job, point.x);

    if (x >= job->limits.low && x <= job->limits.high) {
        g_array_append_val(job->fit->measured, point);
        return TRUE;
    }
    if (x < job->limits.low && (isnan(job->before.x) || compare_measured(&point, &job->before) > 0))
        job->before = point;
    if (x > job->limits.high && (isnan(job->after.x) || compare_measured(&point, &job->after) < 0))
        job->after = point;
    return FALSE;
}

static gboolean gather(Job *job, const NtSeries *x, const NtSeries *y, GError **error)
{
    const NtCurve *curve = &job->fit->curve;
    GArray *measured = job->fit->measured;
    double x_ratio = find_ratio(job, x, &curve->x_quantity);
    double y_ratio = find_ratio(job, y, &curve->y_quantity);
    g_autofree char *low = nt_quantity_format(&curve->x_quantity, job->limits.low);
    g_autofree char *high = nt_quantity_format(&curve->x_quantity, job->limits.high);
    guint incomplete = 0;
    guint outside = 0;

    for (guint i = 0; i < x->length; i++) {
        if (isnan(x->values[i]) || isnan(y->values[i]))
            incomplete++;
        else if (!take_point(job, (NtMeasured){x->values[i] * x_ratio, y->values[i] * y_ratio}))
            outside++;
    }
    g_array_sort(measured, compare_measured);

    if (measured->len == 0 ||
        raw_x(job, g_array_index(measured, NtMeasured, 0).x) ==
            raw_x(job, g_array_index(measured, NtMeasured, measured->len - 1).x)) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("A curve needs two different X from %s to %s, which “%s” does not have. "
                      "Check the column and its unit, or the table’s source."),
                    low, high, x->name);
        return FALSE;
    }
    if (incomplete > 0)
        note(job,
             g_dngettext(GETTEXT_PACKAGE, "%u point lacks X or Y and is left out.",
                         "%u points lack X or Y and are left out.", incomplete),
             incomplete);
    if (outside > 0)
        note(job,
             g_dngettext(GETTEXT_PACKAGE, "%u point lies outside %s to %s and is left out.",
                         "%u points lie outside %s to %s and are left out.", outside),
             outside, low, high);
    return TRUE;
}

/* Y decimals */

/* Returns the first point whose Y the table cannot hold, or NULL. */
static const NtMeasured *find_misfit(const NtFit *fit, int decimals, gboolean *exact)
{
    NtQuantity quantity = nt_curve_get_y_quantity_at(&fit->curve, decimals);

    *exact = TRUE;
    for (guint i = 0; i < fit->measured->len; i++) {
        const NtMeasured *point = &g_array_index(fit->measured, NtMeasured, i);
        double raw = nt_quantity_to_raw(&quantity, point->y);

        if (round(raw) < fit->curve.y_limits.low || round(raw) > fit->curve.y_limits.high)
            return point;
        *exact = *exact && fabs(raw - round(raw)) < WHOLE_SLACK;
    }
    return NULL;
}

/* Whatever reads the table's raw output depends on its decimals, so they change only as far as the
 * values need it. */
static int choose_decimals(const NtFit *fit)
{
    NtRange limits = fit->curve.decimals_limits;
    int decimals = CLAMP(fit->curve.table.y_decimals, limits.low, limits.high);
    gboolean exact = FALSE;

    while (find_misfit(fit, decimals, &exact) != NULL && decimals > limits.low)
        decimals--;
    while (!exact && decimals < limits.high && find_misfit(fit, decimals + 1, &exact) == NULL)
        decimals++;
    return decimals;
}

static gboolean set_decimals(Job *job, int decimals, GError **error)
{
    NtCurve *curve = &job->fit->curve;
    NtQuantity quantity = nt_curve_get_y_quantity_at(curve, decimals);
    gboolean exact = FALSE;
    const NtMeasured *misfit = find_misfit(job->fit, decimals, &exact);

    if (misfit != NULL) {
        g_autofree char *value = nt_quantity_format(&NT_QUANTITY_RAW, misfit->y);
        g_autofree char *low = nt_quantity_format(&quantity, curve->y_limits.low);
        g_autofree char *high = nt_quantity_format(&quantity, curve->y_limits.high);

        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    decimals > curve->decimals_limits.low
                        ? _("Y cannot be %s: it reaches from %s to %s. Choose fewer decimals.")
                        : _("Y cannot be %s: it reaches from %s to %s. Give it in a larger unit."),
                    value, low, high);
        return FALSE;
    }
    if (decimals != curve->table.y_decimals)
        note(job, _("Y decimals change from %d to %d, and the table’s raw output with them."),
             curve->table.y_decimals, decimals);
    curve->y_quantity = quantity;
    curve->table.y_decimals = decimals;
    return TRUE;
}

/* Fitting */

static void add_to_gates(const Job *job, GArray *gates, NtMeasured point)
{
    double y = nt_quantity_to_raw(&job->fit->curve.y_quantity, point.y);
    NtGate gate = {raw_x(job, point.x), y, y};
    NtGate *last = gates->len > 0 ? &g_array_index(gates, NtGate, gates->len - 1) : NULL;

    if (last == NULL || last->x != gate.x) {
        g_array_append_val(gates, gate);
        return;
    }
    last->low = MIN(last->low, y);
    last->high = MAX(last->high, y);
}

/* Where the measurements go on past a limit, the curve should head for them up to that limit. */
static void add_limit(const Job *job, GArray *gates, int limit, NtMeasured inner, NtMeasured outer)
{
    const NtCurve *curve = &job->fit->curve;
    double x = nt_quantity_from_raw(&curve->x_quantity, limit);
    double y = inner.y + (outer.y - inner.y) * (x - inner.x) / (outer.x - inner.x);
    double raw = nt_quantity_to_raw(&curve->y_quantity, y);

    if (raw_x(job, inner.x) == limit)
        return;
    if (raw >= curve->y_limits.low && raw <= curve->y_limits.high)
        add_to_gates(job, gates, (NtMeasured){x, y});
    else if (limit == 0 && nt_curve_is_timed(curve))
        add_to_gates(job, gates, (NtMeasured){x, inner.y});
}

static void fit_curve(const Job *job, guint max_points, GCancellable *cancellable)
{
    NtCurve *curve = &job->fit->curve;
    const NtMeasured *measured = &g_array_index(job->fit->measured, NtMeasured, 0);
    guint count = job->fit->measured->len;
    g_autoptr(GArray) gates = g_array_new(FALSE, FALSE, sizeof(NtGate));
    NtCurvePoint points[NT_TABLE_POINTS];

    add_limit(job, gates, job->limits.low, measured[0], job->before);
    for (guint i = 0; i < count; i++)
        add_to_gates(job, gates, measured[i]);
    add_limit(job, gates, job->limits.high, measured[count - 1], job->after);

    NtPolyline line = nt_polyline_fit(&(NtPolylineTask){
        .gates = &g_array_index(gates, NtGate, 0),
        .n_gates = gates->len,
        .max_corners = MIN(max_points, curve->capacity),
        .fixed_start = nt_curve_is_timed(curve),
        .y_limits = curve->y_limits,
        .cancellable = cancellable,
    });

    for (guint i = 0; i < line.count; i++)
        points[i] = (NtCurvePoint){(gint64)line.x[i], (gint64)line.y[i], NT_RESPONSE_RAMP};
    nt_curve_set_points(curve, points, line.count);
}

static void find_worst(const Job *job)
{
    NtFit *fit = job->fit;
    double worst = -1;

    for (guint i = 0; i < fit->measured->len; i++) {
        NtMeasured point = g_array_index(fit->measured, NtMeasured, i);
        double error = fabs(nt_curve_get_value(&fit->curve, raw_x(job, point.x)) -
                            nt_quantity_to_raw(&fit->curve.y_quantity, point.y));

        if (error > worst + WHOLE_SLACK) {
            worst = error;
            fit->worst = point;
        }
    }
    fit->worst_error = worst < WHOLE_SLACK ? 0 : worst * fabs(fit->curve.y_quantity.factor);
}

NtFit *nt_fit_new(const NtCurve *curve, const NtSeries *x, const NtSeries *y, guint max_points,
                  int y_decimals, GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(max_points >= 2 && x->length == y->length, NULL);

    const GError *problem = x->problem != NULL ? x->problem : y->problem;

    if (problem != NULL) {
        g_propagate_error(error, g_error_copy(problem));
        return NULL;
    }

    g_autoptr(NtFit) self = g_new0(NtFit, 1);
    g_autoptr(GStrvBuilder) notes = g_strv_builder_new();
    Job job = {self, notes, curve->position_limits, {NAN, NAN}, {NAN, NAN}};

    self->curve = *curve;
    self->measured = g_array_new(FALSE, FALSE, sizeof(NtMeasured));
    if (nt_curve_is_timed(curve))
        job.limits.high = MIN(job.limits.high, curve->gap_limits.high);
    if (!gather(&job, x, y, error) ||
        !set_decimals(
            &job, y_decimals == NT_FIT_CHOOSE_DECIMALS ? choose_decimals(self) : y_decimals, error))
        return NULL;

    fit_curve(&job, max_points, cancellable);
    if (g_cancellable_set_error_if_cancelled(cancellable, error))
        return NULL;
    find_worst(&job);
    self->notes = g_strv_builder_end(notes);
    return g_steal_pointer(&self);
}

void nt_fit_free(NtFit *self)
{
    g_array_unref(self->measured);
    g_strfreev(self->notes);
    g_free(self);
}
