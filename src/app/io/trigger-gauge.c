#include "app/io/trigger-gauge.h"

#include "app/plot/plot-draw.h"

#include <glib/gi18n.h>
#include <math.h>

#define GAP 4
#define RIGHT_MARGIN 22
#define MAX_LANE_HEIGHT 40
#define TICK_SPACING 64
/* A zoomed scale reaches this many deltas, and at least so many counts, to either side. */
#define ZOOM_DELTAS 4
#define ZOOM_COUNTS 16

typedef enum {
    LANE_LIMITS,
    LANE_CHANGES,
    LANE_SENT,
    N_LANES,
} Lane;

static const char *const lane_names[N_LANES] = {N_("Past a limit"), N_("Past the delta"),
                                                N_("Sent")};

struct _NtTriggerGauge {
    GtkDrawingArea parent_instance;

    NtGaugePicture picture;
    NtPlotText *text;
};

G_DEFINE_FINAL_TYPE(NtTriggerGauge, nt_trigger_gauge, GTK_TYPE_DRAWING_AREA)

typedef struct {
    cairo_t *cr;
    NtPlotText *text;
    const NtPlotTheme *theme;
    const NtGaugePicture *picture;
    NtAxis x; /* in the picture's unit */
    NtAxis y; /* in lanes, from the top */
} Canvas;

static gint32 to_int32(double raw)
{
    return (gint32)CLAMP(round(raw), G_MININT32, G_MAXINT32);
}

static double to_pixel(const Canvas *canvas, double raw)
{
    return nt_axis_to_pixel(&canvas->x, nt_quantity_from_raw(&canvas->picture->quantity, raw));
}

static void fit_scale(NtAxis *axis, const NtGaugePicture *picture)
{
    const NtTriggerConfig *triggers = &picture->triggers;
    double low = picture->low;
    double high = picture->high;

    if (picture->zoomed && picture->has_value) {
        double delta = MAX(triggers->delta, MAX(triggers->fall, triggers->rise));
        double reach = MAX(ZOOM_DELTAS * delta, ZOOM_COUNTS);

        low = picture->sent - reach;
        high = picture->sent + reach;
    }
    if (picture->has_value) {
        low = MIN(low, picture->value);
        high = MAX(high, picture->value);
    }

    double one = nt_quantity_from_raw(&picture->quantity, low);
    double other = nt_quantity_from_raw(&picture->quantity, high);
    axis->min = MIN(one, other);
    axis->max = MAX(one, other);
    if (low != picture->low || high != picture->high || axis->min >= axis->max)
        nt_axis_fit(axis, axis->min, axis->max, fabs(picture->quantity.factor));
}

static gboolean holds(const NtGaugePicture *picture, Lane lane, gint32 value)
{
    gint32 sent = to_int32(picture->sent);

    if (lane == LANE_SENT)
        return nt_trigger_judge(&picture->triggers, sent, value) == NT_TRIGGER_FIRES;
    return (nt_trigger_test(&picture->triggers, sent, value) &
            (lane == LANE_LIMITS ? NT_TRIGGER_LIMITS : NT_TRIGGER_CHANGES)) != 0;
}

/* Why a lane is blank, or NULL where it is not. */
static const char *explain_blank(const NtGaugePicture *picture, Lane lane)
{
    guint8 selected = picture->triggers.selected;

    if (!picture->has_triggers)
        return _("not known");
    if (lane == LANE_LIMITS)
        return selected & NT_TRIGGER_LIMITS ? NULL : _("no limit is in use");
    if (lane == LANE_CHANGES && !(selected & NT_TRIGGER_CHANGES))
        return _("no delta is in use");
    if (lane == LANE_SENT &&
        (!picture->triggers.enabled || !picture->sends_events || selected == 0))
        return _("not for any value");
    return picture->has_value ? NULL : _("waiting for a value");
}

static void fill_lane(const Canvas *canvas, Lane lane, double top, double height)
{
    int end = (int)canvas->x.end;
    int run_start = -1;

    for (int x = (int)canvas->x.start; x <= end; x++) {
        double raw =
            nt_quantity_to_raw(&canvas->picture->quantity, nt_axis_to_value(&canvas->x, x + 0.5));
        gboolean is_on = x < end && holds(canvas->picture, lane, to_int32(raw));

        if (is_on && run_start < 0)
            run_start = x;
        if (!is_on && run_start >= 0) {
            cairo_rectangle(canvas->cr, run_start, top, x - run_start, height);
            run_start = -1;
        }
    }

    GdkRGBA colour = lane == LANE_SENT ? canvas->theme->success : canvas->theme->accent;
    colour.alpha = lane == LANE_SENT ? 0.75F : 0.4F;
    gdk_cairo_set_source_rgba(canvas->cr, &colour);
    cairo_fill(canvas->cr);
}

static void draw_lane(const Canvas *canvas, Lane lane)
{
    cairo_t *cr = canvas->cr;
    double top = round(nt_axis_to_pixel(&canvas->y, N_LANES - lane));
    double height = round(nt_axis_to_pixel(&canvas->y, N_LANES - lane - 1)) - top - GAP;
    const char *blank = explain_blank(canvas->picture, lane);
    GdkRGBA track = canvas->theme->text;

    track.alpha = 0.06F;
    gdk_cairo_set_source_rgba(cr, &track);
    cairo_rectangle(cr, canvas->x.start, top, canvas->x.end - canvas->x.start, height);
    cairo_fill(cr);
    if (blank == NULL)
        fill_lane(canvas, lane, top, height);

    gdk_cairo_set_source_rgba(cr, &canvas->theme->dim_text);
    nt_plot_text_draw(canvas->text, cr, _(lane_names[lane]), canvas->x.start - 2 * GAP,
                      top + height / 2, 1, 0.5);
    if (blank != NULL)
        nt_plot_text_draw(canvas->text, cr, blank, canvas->x.start + 2 * GAP, top + height / 2, 0,
                          0.5);
}

/* The value is a solid line with its number above, and the one last sent is dashed. */
static void draw_markers(const Canvas *canvas)
{
    static const double dashes[] = {3, 3};
    const NtGaugePicture *picture = canvas->picture;
    cairo_t *cr = canvas->cr;
    double x = round(to_pixel(canvas, picture->value));
    double sent_x = to_pixel(canvas, picture->sent);
    g_autofree char *label = nt_quantity_format(&picture->quantity, picture->value);
    double half = nt_plot_text_get_width(canvas->text, label) / 2;

    gdk_cairo_set_source_rgba(cr, &canvas->theme->text);
    if (sent_x >= canvas->x.start && sent_x <= canvas->x.end) {
        cairo_set_dash(cr, dashes, G_N_ELEMENTS(dashes), 0);
        nt_plot_draw_vertical(cr, sent_x, canvas->y.end, canvas->y.start);
        cairo_set_dash(cr, NULL, 0, 0);
    }
    cairo_rectangle(cr, x - 1, canvas->y.end - GAP, 2, canvas->y.start - canvas->y.end + GAP);
    cairo_fill(cr);
    nt_plot_text_draw(canvas->text, cr, label, MIN(x, canvas->x.end + RIGHT_MARGIN - half),
                      canvas->y.end - GAP, 0.5, 1);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtTriggerGauge *self = NT_TRIGGER_GAUGE(area);

    if (self->text == NULL)
        self->text = nt_plot_text_new(gtk_widget_get_pango_context(GTK_WIDGET(area)));

    Canvas canvas = {.cr = cr,
                     .text = self->text,
                     .theme = nt_plot_theme_get_current(),
                     .picture = &self->picture};
    double margin = nt_plot_text_get_height(self->text) + GAP + 1;
    double lanes_height = MIN(height - 2 * margin, N_LANES * MAX_LANE_HEIGHT);
    double top = round((height - lanes_height) / 2);

    for (Lane lane = 0; lane < N_LANES; lane++)
        canvas.x.start =
            MAX(canvas.x.start, nt_plot_text_get_width(self->text, _(lane_names[lane])));
    canvas.x.start = ceil(canvas.x.start) + 2 * GAP;
    canvas.x.end = width - RIGHT_MARGIN;
    canvas.y = (NtAxis){0, N_LANES, top + lanes_height, top};
    if (canvas.x.end <= canvas.x.start)
        return;
    fit_scale(&canvas.x, &self->picture);

    NtTicks ticks = nt_axis_get_ticks(&canvas.x, TICK_SPACING);
    nt_plot_draw_x_grid(cr, self->text, canvas.theme, &canvas.x, &canvas.y, &ticks);
    for (Lane lane = 0; lane < N_LANES; lane++)
        draw_lane(&canvas, lane);
    if (self->picture.has_value)
        draw_markers(&canvas);
}

void nt_trigger_gauge_show(NtTriggerGauge *self, const NtGaugePicture *picture)
{
    self->picture = *picture;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

static void nt_trigger_gauge_finalize(GObject *object)
{
    g_clear_pointer(&NT_TRIGGER_GAUGE(object)->text, nt_plot_text_free);
    G_OBJECT_CLASS(nt_trigger_gauge_parent_class)->finalize(object);
}

static void nt_trigger_gauge_class_init(NtTriggerGaugeClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_trigger_gauge_finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_IMG);
}

static void nt_trigger_gauge_init(NtTriggerGauge *self)
{
    self->picture = (NtGaugePicture){.quantity = NT_QUANTITY_RAW, .high = 1};
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self));
}
