#include "app/compare/curve-overlay.h"

#include <math.h>

#define MARGIN_LEFT 44
#define MARGIN_RIGHT 20
#define POINT_RADIUS 3.5
#define X_TICK_SPACING 56
#define Y_TICK_SPACING 24

gboolean nt_overlay_curve_load(NtOverlayCurve *curve, NtConfig *config, guint number)
{
    NtRules *rules = nt_config_get_rules(config, NULL);
    const NtLayout *layout = rules != NULL ? nt_rules_get_layout(rules) : NULL;
    NtValueSource values = nt_config_get_source(config);

    if (layout == NULL || nt_layout_get_table(layout, number) == NULL)
        return FALSE;
    curve->x = nt_layout_get_x_quantity(layout, number, &values);
    curve->y = nt_layout_get_y_quantity(layout, number, &values);
    return nt_layout_load_table(layout, number, &values, &curve->table);
}

static double get_point_x(const NtOverlayCurve *curve, guint point)
{
    const NtTableConfig *table = &curve->table;
    double raw = table->axis == NT_AXIS_TIME ? (double)nt_table_point_time(table, point)
                                             : (double)table->x[point];

    return nt_quantity_from_raw(&curve->x, raw);
}

static double get_point_y(const NtOverlayCurve *curve, guint point)
{
    return nt_quantity_from_raw(&curve->y, curve->table.y[point]);
}

static double get_output(const NtOverlayCurve *curve, double x)
{
    double raw = round(nt_quantity_to_raw(&curve->x, x));

    return nt_quantity_from_raw(
        &curve->y,
        curve->table.axis == NT_AXIS_TIME
            ? nt_table_value_after(&curve->table, (guint32)CLAMP(raw, 0, G_MAXUINT32))
            : nt_table_value_at(&curve->table, (gint32)CLAMP(raw, G_MININT32, G_MAXINT32)));
}

static void fit_axis(NtAxis *axis, const NtOverlayCurve curves[2],
                     double (*get)(const NtOverlayCurve *, guint), double step)
{
    double low = INFINITY;
    double high = -INFINITY;

    for (guint side = 0; side < 2; side++) {
        for (guint point = 0; point < nt_table_used_points(&curves[side].table); point++) {
            low = MIN(low, get(&curves[side], point));
            high = MAX(high, get(&curves[side], point));
        }
    }
    nt_axis_fit(axis, low, high, fabs(step) * (NT_TABLE_POINTS - 1));
}

static void use_line(cairo_t *cr, const NtPlotTheme *theme, guint side)
{
    static const double dashes[] = {6, 4};

    gdk_cairo_set_source_rgba(cr, &theme->traces[side]);
    cairo_set_line_width(cr, theme->line_width + 0.5);
    cairo_set_dash(cr, dashes, side == 0 ? 0 : G_N_ELEMENTS(dashes), 0);
}

/* The right side's points are hollow, so that the left one's show where they coincide. */
static void draw_point(cairo_t *cr, guint side, double x, double y)
{
    cairo_set_dash(cr, NULL, 0, 0);
    cairo_set_line_width(cr, 1.5);
    nt_plot_add_symbol(cr, side, x, y, side == 0 ? POINT_RADIUS : POINT_RADIUS + 1.5);
    if (side == 0)
        cairo_fill(cr);
    else
        cairo_stroke(cr);
}

static void draw_curve(cairo_t *cr, const NtPlotTheme *theme, const NtOverlayCurve *curve,
                       guint side, const NtAxis *x, const NtAxis *y)
{
    use_line(cr, theme, side);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    for (int column = (int)x->start; column <= (int)x->end; column++)
        cairo_line_to(cr, column,
                      nt_axis_to_pixel(y, get_output(curve, nt_axis_to_value(x, column))));
    cairo_stroke(cr);

    for (guint point = 0; point < nt_table_used_points(&curve->table); point++)
        draw_point(cr, side, nt_axis_to_pixel(x, get_point_x(curve, point)),
                   nt_axis_to_pixel(y, get_point_y(curve, point)));
}

/* Where the sides have different units, both are named, the left one first. */
static char *describe_unit(const NtQuantity *left, const NtQuantity *right)
{
    if (g_str_equal(left->unit, right->unit))
        return g_strdup(left->unit);
    return g_strdup_printf("%s | %s", *left->unit != '\0' ? left->unit : "–",
                           *right->unit != '\0' ? right->unit : "–");
}

void nt_overlay_draw(cairo_t *cr, NtPlotText *text, const NtPlotTheme *theme,
                     const NtOverlayCurve curves[2], int width, int height)
{
    double line = nt_plot_text_get_height(text);
    NtAxis x = {.start = MARGIN_LEFT, .end = width - MARGIN_RIGHT};
    NtAxis y = {.start = height - 2 * line - 4, .end = 1.5 * line + 2};

    fit_axis(&x, curves, get_point_x, curves[0].x.factor);
    fit_axis(&y, curves, get_point_y, curves[0].y.factor);
    NtTicks x_ticks = nt_axis_get_ticks(&x, X_TICK_SPACING);
    NtTicks y_ticks = nt_axis_get_ticks(&y, Y_TICK_SPACING);
    nt_plot_draw_x_grid(cr, text, theme, &x, &y, &x_ticks);
    nt_plot_draw_y_grid(cr, text, theme, &x, &y, &y_ticks);

    g_autofree char *x_unit = describe_unit(&curves[0].x, &curves[1].x);
    g_autofree char *y_unit = describe_unit(&curves[0].y, &curves[1].y);
    gdk_cairo_set_source_rgba(cr, &theme->dim_text);
    nt_plot_text_draw(text, cr, x_unit, x.end, height, 1, 1);
    nt_plot_text_draw(text, cr, y_unit, x.start - 6, 0, 1, 0);

    cairo_new_path(cr);
    for (guint side = 0; side < 2; side++)
        draw_curve(cr, theme, &curves[side], side, &x, &y);
}

void nt_overlay_draw_key(cairo_t *cr, const NtPlotTheme *theme, guint side, int width, int height)
{
    use_line(cr, theme, side);
    cairo_move_to(cr, 0, height / 2.0);
    cairo_line_to(cr, width, height / 2.0);
    cairo_stroke(cr);
    draw_point(cr, side, width / 2.0, height / 2.0);
}
