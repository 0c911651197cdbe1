#include "core/curve/curve.h"

#include "blocks/arithmetic.h"
#include "core/base/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Where the points start out when nothing in the device says how far X reaches. */
static const NtRange usual_time_ms = {0, 1000};
static const NtRange usual_supply_v = {0, 40};
static const NtRange usual_temperature_c = {-40, 120};
static const NtRange usual_range = {0, 100};
#define SPARE_POINT_MS 100

static gint32 round_within(double value, gint64 low, gint64 high)
{
    return (gint32)llround(CLAMP(value, (double)low, (double)high));
}

/* Loading */

static NtRange read_limits(const NtRules *rules, NtAddress address, const NtValueSource *values,
                           NtRange widest)
{
    NtInterval interval;

    if (!nt_rules_get_interval(rules, address, NT_BOUND_FIXED | NT_BOUND_SOURCE, values, &interval))
        return widest;
    return (NtRange){round_within(interval.low, widest.low, widest.high),
                     round_within(interval.high, widest.low, widest.high)};
}

static gboolean counts_gaps(const NtCurve *self)
{
    return nt_curve_is_timed(self) && self->table.time_base == NT_TIME_SINCE_PREVIOUS;
}

static void load_x_limits(NtCurve *self, const NtRules *rules, NtAddress last_x,
                          const NtValueSource *values)
{
    gboolean timed = nt_curve_is_timed(self);
    gboolean strict = FALSE;
    NtRange limits =
        read_limits(rules, last_x, values, (NtRange){timed ? 0 : G_MININT32, G_MAXINT32});

    g_array_unref(nt_rules_get_chain(rules, last_x, values, &strict));
    self->position_limits = limits;
    self->gap_limits = (NtRange){timed || strict ? 1 : 0, G_MAXINT32};
    if (counts_gaps(self)) {
        self->position_limits = (NtRange){0, G_MAXINT32};
        self->gap_limits = (NtRange){MAX(limits.low, 1), MAX(limits.high, 1)};
    } else if (timed) {
        self->position_limits.low = 0;
    }
}

static void load_range(NtCurve *self, const NtLayout *layout, const NtValueSource *values)
{
    NtSourceKind kind = self->table.source.kind;
    NtSourceInfo info;

    nt_layout_describe_source(layout, self->table.source, values, &info);
    self->has_range = info.has_range && !nt_curve_is_timed(self);
    if (self->has_range) {
        self->range = info.range;
        return;
    }

    NtRange usual = nt_curve_is_timed(self)         ? usual_time_ms
                    : kind == NT_SOURCE_SUPPLY      ? usual_supply_v
                    : kind == NT_SOURCE_TEMPERATURE ? usual_temperature_c
                                                    : usual_range;
    NtRange limits = self->position_limits;

    self->range = (NtRange){
        round_within(nt_quantity_to_raw(&self->x_quantity, usual.low), limits.low, limits.high),
        round_within(nt_quantity_to_raw(&self->x_quantity, usual.high), limits.low, limits.high),
    };
}

void nt_curve_load(NtCurve *self, const NtRules *rules, guint number, const NtValueSource *values)
{
    const NtLayout *layout = nt_rules_get_layout(rules);
    const NtTableLayout *objects = nt_layout_get_table(layout, number);

    g_return_if_fail(objects != NULL);

    *self = (NtCurve){
        .capacity = objects->n_points,
        .x_quantity = nt_layout_get_x_quantity(layout, number, values),
        .y_quantity = nt_layout_get_y_quantity(layout, number, values),
        .y_limits = read_limits(rules, objects->y[objects->n_points - 1], values,
                                (NtRange){G_MININT16, G_MAXINT16}),
    };
    nt_layout_load_table(layout, number, values, &self->table);
    self->decimals_limits =
        objects->y_decimals != 0
            ? read_limits(rules, objects->y_decimals, values, (NtRange){0, NT_MAX_DECIMALS})
            : (NtRange){self->table.y_decimals, self->table.y_decimals};
    load_x_limits(self, rules, objects->x[objects->n_points - 1], values);
    load_range(self, layout, values);
}

/* Reading */

gboolean nt_curve_is_timed(const NtCurve *self)
{
    return self->table.axis == NT_AXIS_TIME;
}

guint nt_curve_count(const NtCurve *self)
{
    return nt_table_used_points(&self->table);
}

NtCurvePoint nt_curve_get_point(const NtCurve *self, guint point)
{
    return (NtCurvePoint){
        .position = nt_curve_is_timed(self) ? (gint64)nt_table_point_time(&self->table, point)
                                            : (gint64)self->table.x[point],
        .y = self->table.y[point],
        .response = point == 0 ? NT_RESPONSE_RAMP : self->table.response[point],
    };
}

static gint64 position_of(const NtCurve *self, guint point)
{
    return nt_curve_get_point(self, point).position;
}

int nt_curve_get_value(const NtCurve *self, double position)
{
    if (nt_curve_is_timed(self))
        return nt_table_value_after(&self->table, round_within(position, 0, G_MAXINT32));
    return nt_table_value_at(&self->table, round_within(position, G_MININT32, G_MAXINT32));
}

gboolean nt_curve_has_same_points(const NtCurve *self, const NtCurve *other)
{
    if (nt_curve_count(self) != nt_curve_count(other) ||
        self->table.y_decimals != other->table.y_decimals)
        return FALSE;

    for (guint i = 0; i < nt_curve_count(self); i++) {
        NtCurvePoint ours = nt_curve_get_point(self, i);
        NtCurvePoint theirs = nt_curve_get_point(other, i);

        if (ours.position != theirs.position || ours.y != theirs.y ||
            ours.response != theirs.response)
            return FALSE;
    }
    return TRUE;
}

const char *nt_response_name(NtResponse response)
{
    if (response == NT_RESPONSE_IGNORE)
        return _("Ignore");
    return response == NT_RESPONSE_JUMP ? _("Jump") : _("Ramp");
}

static void append_heading(GString *text, const char *name, const NtQuantity *quantity)
{
    g_string_append(text, name);
    if (*quantity->unit != '\0')
        g_string_append_printf(text, " (%s)", quantity->unit);
    g_string_append_c(text, '\t');
}

char *nt_curve_to_text(const NtCurve *self)
{
    GString *text = g_string_new(NULL);

    append_heading(text, "X", &self->x_quantity);
    append_heading(text, "Y", &self->y_quantity);
    g_string_append_printf(text, "%s\n", _("Segment"));
    for (guint i = 0; i < nt_curve_count(self); i++) {
        NtCurvePoint point = nt_curve_get_point(self, i);
        g_autofree char *x = nt_quantity_format_bare(&self->x_quantity, (double)point.position);
        g_autofree char *y = nt_quantity_format_bare(&self->y_quantity, (double)point.y);

        g_string_append_printf(text, "%s\t%s\t%s\n", x, y,
                               i > 0 ? nt_response_name(point.response) : "");
    }
    return g_string_free(text, FALSE);
}

/* Editing */

static guint list_points(const NtCurve *self, NtCurvePoint points[NT_TABLE_POINTS])
{
    guint count = nt_curve_count(self);

    for (guint i = 0; i < count; i++)
        points[i] = nt_curve_get_point(self, i);
    return count;
}

/* Makes room among the ignored points from `first` on. */
static void push_ignored(NtCurve *self, guint first)
{
    gint32 *x = self->table.x;

    for (guint i = MAX(first, nt_curve_count(self)); i < self->capacity; i++) {
        if (counts_gaps(self))
            x[i] = CLAMP(x[i], self->gap_limits.low, self->gap_limits.high);
        else
            x[i] = nt_saturate((gint64)x[i - 1] + self->gap_limits.low, x[i], G_MAXINT32);
    }
}

/* The points after these keep their values as far as they can. */
static void store_points(NtCurve *self, const NtCurvePoint *points, guint count)
{
    NtTableConfig *table = &self->table;
    gint64 previous = 0;

    for (guint i = 0; i < count; i++) {
        gint64 position =
            i > 0 ? MAX(points[i].position, previous + self->gap_limits.low) : points[i].position;

        table->x[i] =
            nt_saturate(counts_gaps(self) ? position - previous : position, G_MININT32, G_MAXINT32);
        table->y[i] = (gint16)nt_saturate(points[i].y, self->y_limits.low, self->y_limits.high);
        if (i > 0)
            table->response[i] = points[i].response;
        previous = position;
    }
    if (count < self->capacity)
        table->response[count] = NT_RESPONSE_IGNORE;
    push_ignored(self, count);
}

/* Puts the ignored points as close behind the last one in use as they can be. */
static void gather_ignored(NtCurve *self)
{
    for (guint i = nt_curve_count(self); i < self->capacity; i++)
        self->table.x[i] = counts_gaps(self) ? SPARE_POINT_MS : G_MININT32;
    push_ignored(self, 0);
}

void nt_curve_set_points(NtCurve *self, const NtCurvePoint *points, guint count)
{
    g_return_if_fail(count >= 1 && count <= self->capacity);

    store_points(self, points, count);
    gather_ignored(self);
    for (guint i = count; i < self->capacity; i++) {
        self->table.y[i] = self->table.y[count - 1];
        self->table.response[i] = NT_RESPONSE_IGNORE;
    }
}

/* Finds the positions that `points[point]` may have. Returns FALSE where there are none. */
static gboolean find_room(const NtCurve *self, const NtCurvePoint *points, guint count, guint point,
                          gint64 *low, gint64 *high)
{
    NtRange gap = self->gap_limits;

    *low = self->position_limits.low;
    *high = self->position_limits.high - (gint64)gap.low * (self->capacity - 1 - point);
    if (point > 0) {
        *low = MAX(*low, points[point - 1].position + gap.low);
        *high = MIN(*high, points[point - 1].position + gap.high);
    } else if (nt_curve_is_timed(self)) {
        *high = 0;
    }
    if (point + 1 < count) {
        *low = MAX(*low, points[point + 1].position - gap.high);
        *high = MIN(*high, points[point + 1].position - gap.low);
    }
    return *low <= *high;
}

void nt_curve_move(NtCurve *self, guint point, double position, double y)
{
    NtCurvePoint points[NT_TABLE_POINTS];
    guint count = list_points(self, points);
    gint64 low;
    gint64 high;

    g_return_if_fail(point < count);

    /* A point that a narrowed source has left outside may stay there. */
    if (position != (double)points[point].position &&
        find_room(self, points, count, point, &low, &high)) {
        points[point].position = round_within(position, low, high);
        store_points(self, points, count);
    }
    self->table.y[point] = (gint16)round_within(y, self->y_limits.low, self->y_limits.high);
}

void nt_curve_set_x(NtCurve *self, guint point, gint32 x)
{
    g_return_if_fail(point < self->capacity);

    self->table.x[point] = x;
    push_ignored(self, point + 1);
}

void nt_curve_set_response(NtCurve *self, guint point, NtResponse response)
{
    g_return_if_fail(point != 0 && point < self->capacity);

    self->table.response[point] = response;
    for (guint i = 1; i < point && response != NT_RESPONSE_IGNORE; i++) {
        if (self->table.response[i] == NT_RESPONSE_IGNORE)
            self->table.response[i] = NT_RESPONSE_RAMP;
    }
}

int nt_curve_insert(NtCurve *self, double position, double y)
{
    NtCurvePoint points[NT_TABLE_POINTS];
    guint count = list_points(self, points);
    guint point = nt_curve_is_timed(self) ? 1 : 0;
    gint64 low;
    gint64 high;

    if (count >= self->capacity)
        return -1;
    while (point < count && (double)points[point].position <= position)
        point++;

    NtResponse response = point < count ? points[point].response : NT_RESPONSE_RAMP;

    memmove(points + point + 1, points + point, (count - point) * sizeof *points);
    if (!find_room(self, points, count + 1, point, &low, &high))
        return -1;
    points[point] = (NtCurvePoint){round_within(position, low, high),
                                   round_within(y, G_MININT16, G_MAXINT16), response};
    store_points(self, points, count + 1);
    return (int)point;
}

static gint64 gap_after(const NtCurve *self, guint point)
{
    gint64 end = point + 1 < nt_curve_count(self) ? position_of(self, point + 1) : self->range.high;

    return end - position_of(self, point);
}

double nt_curve_suggest_position(const NtCurve *self, guint point)
{
    if (gap_after(self, point) < 2 * (gint64)MAX(self->gap_limits.low, 1)) {
        for (guint i = 0; i < nt_curve_count(self); i++) {
            if (gap_after(self, i) > gap_after(self, point))
                point = i;
        }
    }
    return (double)position_of(self, point) + floor((double)gap_after(self, point) / 2);
}

gboolean nt_curve_can_remove(const NtCurve *self, guint point)
{
    guint count = nt_curve_count(self);

    return count > 2 && point < count && (point > 0 || !nt_curve_is_timed(self));
}

void nt_curve_remove(NtCurve *self, guint point)
{
    NtCurvePoint points[NT_TABLE_POINTS];
    guint count = list_points(self, points);

    g_return_if_fail(nt_curve_can_remove(self, point));

    memmove(points + point, points + point + 1, (count - point - 1) * sizeof *points);
    store_points(self, points, count - 1);
}

void nt_curve_stretch(NtCurve *self, const NtCurve *former)
{
    NtCurvePoint points[NT_TABLE_POINTS];
    guint count = list_points(self, points);
    gint64 first = position_of(former, 0);
    gint64 last = position_of(former, count - 1);
    gboolean evenly = last <= first;
    gint64 low = self->position_limits.low;
    gint64 high = self->position_limits.high;

    /* From one source to another, a point keeps its share of the range. */
    if (!nt_curve_is_timed(self) && former->has_range && former->range.high > former->range.low &&
        last > former->range.low) {
        first = former->range.low;
        last = former->range.high;
    }
    for (guint i = 0; i < count; i++) {
        double share = evenly ? (double)i / MAX(count - 1, 1)
                              : (double)(position_of(former, i) - first) / (double)(last - first);
        double position = self->range.low + share * ((double)self->range.high - self->range.low);
        gint64 room = (gint64)self->gap_limits.low * (self->capacity - 1 - i);

        points[i].position = round_within(position, low, MAX(high - room, low));
    }
    store_points(self, points, count);
    gather_ignored(self);
}

NtQuantity nt_curve_get_y_quantity_at(const NtCurve *self, int decimals)
{
    NtQuantity quantity = self->y_quantity;

    if (decimals != self->table.y_decimals) {
        quantity.factor *= pow(10, self->table.y_decimals - decimals);
        quantity.decimals = decimals;
    }
    return quantity;
}

gboolean nt_curve_set_y_decimals(NtCurve *self, int decimals, GError **error)
{
    NtQuantity quantity = nt_curve_get_y_quantity_at(self, decimals);
    NtTableConfig table = self->table;

    for (guint i = 0; i < self->capacity; i++) {
        gint64 y = nt_divide_rounded((gint64)table.y[i] * nt_decimal_scale(decimals),
                                     nt_decimal_scale(table.y_decimals));

        table.y[i] = (gint16)nt_saturate(y, self->y_limits.low, self->y_limits.high);
        if (table.y[i] == y || i >= nt_curve_count(self))
            continue;

        g_autofree char *value = nt_quantity_format(&self->y_quantity, self->table.y[i]);
        g_autofree char *limit = nt_quantity_format(&quantity, table.y[i]);

        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("With that many decimals Y ends at %s, but point %u is at %s. Move the point "
                      "first, or choose fewer decimals."),
                    limit, i + 1, value);
        return FALSE;
    }
    table.y_decimals = decimals;
    self->table = table;
    self->y_quantity = quantity;
    return TRUE;
}
