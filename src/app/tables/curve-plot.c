#include "app/tables/curve-plot.h"

#include "app/tables/curve-input.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

#define PERCENT 100
/* A curve within 0 to 100 that reaches this high is taken for a percentage. */
#define LEAST_PERCENTAGE 25
/* Room to drag into, as a share of what the points span. */
#define HEADROOM 0.08
/* In raw steps. */
#define LEAST_SPAN 10

struct _NtCurvePlot {
    GtkWidget parent_instance;

    NtTableEditor *editor;
    gboolean in_file;
    NtOperatingPoint live;
    int hovered;
    gboolean held;

    NtCurveCanvas canvas;
    /* What the axes were fitted for; the number is 0 before the first time. */
    guint fitted_number;
    NtSource fitted_source;
    NtTableAxis fitted_axis;
};

G_DEFINE_FINAL_TYPE(NtCurvePlot, nt_curve_plot, GTK_TYPE_WIDGET)

/* The axes */

static NtExtent find_extent(NtCurvePlot *self)
{
    const NtCurve *curve = nt_table_editor_get_curve(self->editor);
    const NtCurve *baseline = nt_table_editor_get_baseline(self->editor);
    NtExtent extent = nt_extent_of_curve(curve);

    if (baseline != NULL) {
        NtExtent other = nt_extent_of_curve(baseline);

        nt_extent_include(&extent, other.x_low, other.y_low);
        nt_extent_include(&extent, other.x_high, other.y_high);
    }
    if (!curve->has_range) {
        double room = (extent.x_high - extent.x_low) * HEADROOM;

        extent.x_low -= extent.x_low != 0 ? room : 0;
        extent.x_high += room;
    }

    double room = (extent.y_high - extent.y_low) * HEADROOM;
    double most = nt_quantity_from_raw(&curve->y_quantity, curve->y_limits.high);

    if (extent.y_low >= 0 && extent.y_high <= PERCENT &&
        (extent.y_high >= LEAST_PERCENTAGE || extent.y_high == 0))
        return (NtExtent){extent.x_low, extent.x_high, 0, MIN(PERCENT, most)};
    extent.y_low = extent.y_low >= 0 ? 0 : extent.y_low - room;
    extent.y_high += room;
    return extent;
}

/* An axis stays as long as it will do, so that a point is found where it was left. */
static void fit_axis(NtAxis *axis, double low, double high, double least_span, gboolean anew)
{
    NtAxis wanted = *axis;

    nt_axis_fit(&wanted, low, high, least_span);
    if (anew || wanted.min < axis->min || wanted.max > axis->max ||
        wanted.max - wanted.min < (axis->max - axis->min) / 2)
        *axis = wanted;
}

static void fit_axes(NtCurvePlot *self)
{
    if (self->editor == NULL || self->held)
        return;

    const NtCurve *curve = nt_table_editor_get_curve(self->editor);
    NtExtent extent = find_extent(self);
    gboolean anew = self->fitted_number != nt_table_editor_get_number(self->editor) ||
                    !nt_source_equal(self->fitted_source, curve->table.source) ||
                    self->fitted_axis != curve->table.axis;

    self->fitted_number = nt_table_editor_get_number(self->editor);
    self->fitted_source = curve->table.source;
    self->fitted_axis = curve->table.axis;
    fit_axis(&self->canvas.x, extent.x_low, extent.x_high,
             ABS(curve->x_quantity.factor) * (curve->has_range ? 1 : LEAST_SPAN), anew);
    fit_axis(&self->canvas.y, extent.y_low, extent.y_high,
             ABS(curve->y_quantity.factor) * LEAST_SPAN, anew);
    nt_curve_canvas_arrange(&self->canvas, gtk_widget_get_width(GTK_WIDGET(self)),
                            gtk_widget_get_height(GTK_WIDGET(self)));
}

/* Drawing */

static char *describe_point(const NtCurve *curve, guint point)
{
    NtCurvePoint at = nt_curve_get_point(curve, point);
    g_autofree char *x = nt_quantity_format(&curve->x_quantity, (double)at.position);
    g_autofree char *y = nt_quantity_format(&curve->y_quantity, (double)at.y);

    return g_strdup_printf(_("Point %u: %s → %s"), point + 1, x, y);
}

static void draw_handles(NtCurvePlot *self, cairo_t *cr, const NtCurve *curve)
{
    guint selected = nt_table_editor_get_selected(self->editor);
    NtHandleState state = NT_HANDLE_SELECTED;

    for (guint i = 0; i < nt_curve_count(curve); i++) {
        if (i != selected)
            nt_curve_canvas_draw_handle(cr, nt_curve_canvas_locate_point(&self->canvas, curve, i),
                                        (int)i == self->hovered ? NT_HANDLE_HOVERED : 0);
    }
    if (gtk_widget_has_focus(GTK_WIDGET(self)) || (int)selected == self->hovered)
        state |= NT_HANDLE_FOCUSED;
    nt_curve_canvas_draw_handle(cr, nt_curve_canvas_locate_point(&self->canvas, curve, selected),
                                state);
}

static void draw_tag(NtCurvePlot *self, cairo_t *cr, const NtCurve *curve)
{
    gboolean follows_selection = self->held || gtk_widget_has_visible_focus(GTK_WIDGET(self));
    int point = follows_selection ? (int)nt_table_editor_get_selected(self->editor) : self->hovered;

    if (point < 0 || point >= (int)nt_curve_count(curve))
        return;

    g_autofree char *text = describe_point(curve, point);

    nt_curve_canvas_draw_tag(&self->canvas, cr,
                             nt_curve_canvas_locate_point(&self->canvas, curve, point), text);
}

static void draw(NtCurvePlot *self, cairo_t *cr)
{
    const NtCurveCanvas *canvas = &self->canvas;
    const NtCurve *curve = nt_table_editor_get_curve(self->editor);
    const NtCurve *baseline = nt_table_editor_get_baseline(self->editor);
    double right = canvas->x.end;

    nt_curve_canvas_draw_frame(canvas, cr, curve, nt_table_editor_get_number(self->editor));
    if (baseline != NULL) {
        nt_curve_canvas_draw_curve(canvas, cr, baseline, NT_MARK_BASELINE);
        nt_curve_canvas_draw_key(canvas, cr, &right, NT_MARK_BASELINE,
                                 self->in_file ? _("As saved") : _("On the device"));
        nt_curve_canvas_draw_key(canvas, cr, &right, NT_MARK_CURVE, _("Edited"));
    }
    nt_curve_canvas_draw_curve(canvas, cr, curve, NT_MARK_CURVE);
    if (*self->live.readout != '\0')
        nt_curve_canvas_draw_key(canvas, cr, &right, NT_MARK_LIVE, self->live.readout);
    draw_handles(self, cr, curve);
    if (self->live.is_on_curve)
        nt_curve_canvas_draw_live(
            canvas, cr, nt_curve_canvas_locate(canvas, curve, self->live.position, self->live.y),
            nt_curve_is_timed(curve));
    draw_tag(self, cr, curve);
}

static void nt_curve_plot_snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    NtCurvePlot *self = NT_CURVE_PLOT(widget);

    if (self->editor == NULL)
        return;

    cairo_t *cr =
        gtk_snapshot_append_cairo(snapshot, &GRAPHENE_RECT_INIT(0, 0, gtk_widget_get_width(widget),
                                                                gtk_widget_get_height(widget)));

    draw(self, cr);
    cairo_destroy(cr);
}

/* State */

void nt_curve_plot_set_editor(NtCurvePlot *self, NtTableEditor *editor, gboolean in_file)
{
    self->editor = editor;
    self->in_file = in_file;
    self->live = (NtOperatingPoint){0};
    self->fitted_number = 0;
    self->held = FALSE;
    fit_axes(self);
}

NtTableEditor *nt_curve_plot_get_editor(NtCurvePlot *self)
{
    return self->editor;
}

void nt_curve_plot_refresh(NtCurvePlot *self)
{
    g_autofree char *point = describe_point(nt_table_editor_get_curve(self->editor),
                                            nt_table_editor_get_selected(self->editor));
    g_autofree char *name = g_strdup_printf(_("Curve of Table %u. %s"),
                                            nt_table_editor_get_number(self->editor), point);

    nt_widget_set_accessible_name(self, name);
    fit_axes(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void nt_curve_plot_set_operating_point(NtCurvePlot *self, const NtOperatingPoint *point)
{
    if (point->is_on_curve != self->live.is_on_curve || point->position != self->live.position ||
        point->y != self->live.y || !g_str_equal(point->readout, self->live.readout))
        gtk_widget_queue_draw(GTK_WIDGET(self));
    self->live = *point;
}

const NtOperatingPoint *nt_curve_plot_get_operating_point(NtCurvePlot *self)
{
    return &self->live;
}

const NtCurveCanvas *nt_curve_plot_get_canvas(NtCurvePlot *self)
{
    return &self->canvas;
}

void nt_curve_plot_set_held(NtCurvePlot *self, gboolean held)
{
    self->held = held;
    fit_axes(self);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void nt_curve_plot_set_hovered(NtCurvePlot *self, int point)
{
    if (point == self->hovered)
        return;
    self->hovered = point;
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), point >= 0 ? "move" : NULL);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* The type */

static void nt_curve_plot_size_allocate(GtkWidget *widget, int width, int height, int baseline)
{
    fit_axes(NT_CURVE_PLOT(widget));
}

static void nt_curve_plot_state_flags_changed(GtkWidget *widget, GtkStateFlags previous)
{
    gtk_widget_queue_draw(widget);
    GTK_WIDGET_CLASS(nt_curve_plot_parent_class)->state_flags_changed(widget, previous);
}

/* The font is known only within a window. */
static void nt_curve_plot_map(GtkWidget *widget)
{
    NtCurvePlot *self = NT_CURVE_PLOT(widget);

    nt_plot_text_free(self->canvas.text);
    self->canvas.text = nt_plot_text_new(gtk_widget_get_pango_context(widget));
    GTK_WIDGET_CLASS(nt_curve_plot_parent_class)->map(widget);
}

static void nt_curve_plot_finalize(GObject *object)
{
    nt_plot_text_free(NT_CURVE_PLOT(object)->canvas.text);
    G_OBJECT_CLASS(nt_curve_plot_parent_class)->finalize(object);
}

static void nt_curve_plot_class_init(NtCurvePlotClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_curve_plot_finalize;
    widget_class->map = nt_curve_plot_map;
    widget_class->size_allocate = nt_curve_plot_size_allocate;
    widget_class->snapshot = nt_curve_plot_snapshot;
    widget_class->state_flags_changed = nt_curve_plot_state_flags_changed;
    gtk_widget_class_set_css_name(widget_class, "curveplot");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void nt_curve_plot_init(NtCurvePlot *self)
{
    self->hovered = -1;
    self->canvas.text = nt_plot_text_new(NULL);
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_accessible_update_property(
        GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
        _("Page Up and Page Down choose a point, and the arrow keys move it. Insert adds a point, "
          "and Delete removes it."),
        -1);
    nt_plot_theme_watch(GTK_WIDGET(self));
    nt_curve_input_attach(self);
}
