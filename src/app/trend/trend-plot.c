#include "app/trend/trend-plot.h"

#include "app/trend/trend-input.h"
#include "app/trend/trend-markers.h"
#include "app/trend/trend-render.h"

/* All that a frame depends on, apart from what asks for a frame by itself. */
typedef struct {
    gint64 first_column;
    gint64 present_column;
    gint64 playhead_column;
    guint64 revisions;
} Stamp;

struct _NtTrendPlot {
    GtkDrawingArea parent_instance;
    NtTrendModel *model;
    NtTrendRenderer *renderer;
    NtTrendView view;
    gboolean hovering;
    double hover_x;
    double hover_y;
    Stamp drawn;
    gboolean invalid;
    guint64 frame_count;
};

G_DEFINE_FINAL_TYPE(NtTrendPlot, nt_trend_plot, GTK_TYPE_DRAWING_AREA)

enum {
    PROP_PAUSED = 1,
    PROP_OVERLAY,
    PROP_CURSORS,
    PROP_SPAN,
    N_PROPS,
};

enum {
    SIGNAL_VIEW_CHANGED,
    SIGNAL_CURSOR_MOVED,
    N_SIGNALS,
};

static GParamSpec *properties[N_PROPS];
static guint plot_signals[N_SIGNALS];

NtTrendScene nt_trend_plot_get_scene(NtTrendPlot *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    NtTrendScene scene = {
        .model = self->model,
        .view = self->view,
        .theme = nt_plot_theme_get_current(),
        .width = gtk_widget_get_width(widget),
        .height = gtk_widget_get_height(widget),
        .scale = gtk_widget_get_scale_factor(widget),
        .hovering = self->hovering,
        .hover_x = self->hover_x,
        .hover_y = self->hover_y,
    };
    nt_trend_model_get_extent(self->model, &scene.extent);
    return scene;
}

/* Once a history reaches past the view, further samples cannot show. What remains of its revision
 * without them still tells of thinning and clearing. */
static guint64 get_visible_revision(const NtHistory *history, gint64 to_us)
{
    NtSample last;
    guint64 revision = nt_history_get_revision(history);
    if (nt_history_get_last(history, &last) && last.time_us > to_us)
        return revision - nt_history_get_count(history) + G_MAXUINT32;
    return revision;
}

static Stamp get_stamp(const NtTrendLayout *layout, const NtTrendScene *scene)
{
    NtTrendRange range = nt_trend_view_get_range(&scene->view, &scene->extent);
    gint64 column_us = layout->columns.column_us;
    gint64 edge_us = nt_trend_layout_get_time(layout, layout->right);
    Stamp stamp = {
        .first_column = range.from_us / column_us,
        .present_column =
            (scene->view.paused ? MIN(scene->extent.now_us, edge_us) : scene->extent.now_us) /
            column_us,
        .playhead_column = scene->extent.has_playhead ? scene->extent.playhead_us / column_us : 0,
    };
    for (guint i = 0; i < layout->n_traces; i++)
        stamp.revisions +=
            get_visible_revision(nt_signal_get_history(layout->traces[i].signal), edge_us);
    return stamp;
}

void nt_trend_plot_poll(NtTrendPlot *self)
{
    const NtTrendLayout *layout = nt_trend_plot_get_layout(self);
    if (layout == NULL)
        return;
    NtTrendScene scene = nt_trend_plot_get_scene(self);
    Stamp stamp = get_stamp(layout, &scene);
    if (self->invalid || stamp.first_column != self->drawn.first_column ||
        stamp.present_column != self->drawn.present_column ||
        stamp.playhead_column != self->drawn.playhead_column ||
        stamp.revisions != self->drawn.revisions)
        gtk_widget_queue_draw(GTK_WIDGET(self));
}

void nt_trend_plot_invalidate(NtTrendPlot *self)
{
    self->invalid = TRUE;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtTrendPlot *self = NT_TREND_PLOT(area);
    NtTrendScene scene = nt_trend_plot_get_scene(self);
    nt_trend_renderer_draw(self->renderer, cr, &scene);

    const NtTrendLayout *layout = nt_trend_plot_get_layout(self);
    if (layout != NULL) {
        self->drawn = get_stamp(layout, &scene);
        self->invalid = FALSE;
        /* The launch benchmark waits for this line. */
        if (self->frame_count++ == 0)
            g_debug("First sample plotted");
    }
}

static gboolean nt_trend_plot_query_tooltip(GtkWidget *widget, int x, int y, gboolean by_keyboard,
                                            GtkTooltip *tooltip)
{
    NtTrendPlot *self = NT_TREND_PLOT(widget);
    const NtTrendLayout *layout = nt_trend_plot_get_layout(self);
    /* Over the lanes, the read-out is in the way. */
    if (layout == NULL || by_keyboard || y >= layout->top)
        return FALSE;

    NtTrendScene scene = nt_trend_plot_get_scene(self);
    g_autofree char *text = nt_trend_describe_markers(layout, &scene, x);
    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

void nt_trend_plot_set_view(NtTrendPlot *self, const NtTrendView *view)
{
    NtTrendView old = self->view;
    self->view = *view;
    if (old.overlay != view->overlay)
        nt_trend_renderer_reset(self->renderer);
    gtk_widget_queue_draw(GTK_WIDGET(self));

    GObject *object = G_OBJECT(self);
    if (old.paused != view->paused)
        g_object_notify_by_pspec(object, properties[PROP_PAUSED]);
    if (old.overlay != view->overlay)
        g_object_notify_by_pspec(object, properties[PROP_OVERLAY]);
    if (old.cursors != view->cursors)
        g_object_notify_by_pspec(object, properties[PROP_CURSORS]);
    if (old.span_us != view->span_us)
        g_object_notify_by_pspec(object, properties[PROP_SPAN]);
    g_signal_emit(self, plot_signals[SIGNAL_VIEW_CHANGED], 0);
}

static void nt_trend_plot_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
    const NtTrendView *view = &NT_TREND_PLOT(object)->view;
    switch (id) {
    case PROP_PAUSED:
        g_value_set_boolean(value, view->paused);
        break;
    case PROP_OVERLAY:
        g_value_set_boolean(value, view->overlay);
        break;
    case PROP_CURSORS:
        g_value_set_boolean(value, view->cursors);
        break;
    case PROP_SPAN:
        g_value_set_int64(value, view->span_us);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, pspec);
    }
}

static void nt_trend_plot_set_property(GObject *object, guint id, const GValue *value,
                                       GParamSpec *pspec)
{
    NtTrendPlot *self = NT_TREND_PLOT(object);
    NtTrendScene scene = nt_trend_plot_get_scene(self);
    NtTrendView *view = &scene.view;
    switch (id) {
    case PROP_PAUSED:
        nt_trend_view_pause(view, &scene.extent);
        view->paused = g_value_get_boolean(value);
        break;
    case PROP_OVERLAY:
        view->overlay = g_value_get_boolean(value);
        break;
    case PROP_CURSORS:
        if (g_value_get_boolean(value) && !view->cursors)
            nt_trend_view_show_cursors(view, &scene.extent);
        view->cursors = g_value_get_boolean(value);
        break;
    case PROP_SPAN:
        nt_trend_view_zoom_to(view, &scene.extent, g_value_get_int64(value), 0.5);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, pspec);
    }
    nt_trend_plot_set_view(self, view);
}

static void nt_trend_plot_finalize(GObject *object)
{
    NtTrendPlot *self = NT_TREND_PLOT(object);
    g_clear_object(&self->model);
    nt_trend_renderer_free(self->renderer);
    G_OBJECT_CLASS(nt_trend_plot_parent_class)->finalize(object);
}

static void nt_trend_plot_class_init(NtTrendPlotClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    object_class->get_property = nt_trend_plot_get_property;
    object_class->set_property = nt_trend_plot_set_property;
    object_class->finalize = nt_trend_plot_finalize;
    widget_class->query_tooltip = nt_trend_plot_query_tooltip;
    gtk_widget_class_set_css_name(widget_class, "trendplot");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);

    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
    properties[PROP_PAUSED] = g_param_spec_boolean("paused", NULL, NULL, FALSE, flags);
    properties[PROP_OVERLAY] = g_param_spec_boolean("overlay", NULL, NULL, FALSE, flags);
    properties[PROP_CURSORS] = g_param_spec_boolean("cursors", NULL, NULL, FALSE, flags);
    properties[PROP_SPAN] =
        g_param_spec_int64("span", NULL, NULL, 0, G_MAXINT64, NT_TREND_DEFAULT_SPAN_US, flags);
    g_object_class_install_properties(object_class, N_PROPS, properties);

    plot_signals[SIGNAL_VIEW_CHANGED] = g_signal_new(
        "view-changed", NT_TYPE_TREND_PLOT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    plot_signals[SIGNAL_CURSOR_MOVED] =
        g_signal_new("cursor-moved", NT_TYPE_TREND_PLOT, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 1, G_TYPE_INT64);
}

static void nt_trend_plot_init(NtTrendPlot *self)
{
    GtkWidget *widget = GTK_WIDGET(self);
    self->view.span_us = NT_TREND_DEFAULT_SPAN_US;
    self->renderer = nt_trend_renderer_new(gtk_widget_get_pango_context(widget));
    gtk_widget_set_focusable(widget, TRUE);
    gtk_widget_set_has_tooltip(widget, TRUE);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self), draw, NULL, NULL);
    nt_plot_theme_watch(widget);
    nt_trend_input_attach(self);
}

static void on_model_changed(NtTrendPlot *self)
{
    nt_trend_renderer_reset(self->renderer);
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

void nt_trend_plot_set_model(NtTrendPlot *self, NtTrendModel *model)
{
    self->model = g_object_ref(model);
    g_signal_connect_object(model, "changed", G_CALLBACK(on_model_changed), self,
                            G_CONNECT_SWAPPED);
}

const NtTrendLayout *nt_trend_plot_get_layout(NtTrendPlot *self)
{
    return nt_trend_renderer_get_layout(self->renderer);
}

void nt_trend_plot_set_hover(NtTrendPlot *self, gboolean hovering, double x, double y)
{
    if (hovering == self->hovering && (!hovering || (x == self->hover_x && y == self->hover_y)))
        return;
    self->hovering = hovering;
    self->hover_x = x;
    self->hover_y = y;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

guint64 nt_trend_plot_get_frame_count(NtTrendPlot *self)
{
    return self->frame_count;
}
