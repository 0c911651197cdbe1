#include "app/trend/trend-panel.h"

#include "app/trend/signal-dialog.h"
#include "app/trend/trend-chooser.h"
#include "app/trend/trend-export-dialog.h"
#include "app/trend/trend-legend-row.h"
#include "app/trend/trend-span-picker.h"

#include <glib/gi18n-lib.h>

#define TICK_MS 33
/* Numbers that change faster than this cannot be read. */
#define TICKS_PER_LEGEND_UPDATE 5

struct _NtTrendPanel {
    AdwBin parent_instance;
    NtTrendModel *model;
    gboolean maximized;
    guint timer;
    guint ticks;

    NtTrendPlot *plot;
    NtTrendChooser *chooser;
    GtkMenuButton *choose_button;
    GtkLabel *cursor_label;
    GtkWidget *span_picker;
    GtkWidget *view_controls;
    AdwButtonContent *pause_content;
    GtkButton *maximize_button;
    GtkStack *stack;
    AdwBin *placeholder_bin;
    GtkLabel *empty_label;
    GtkWidget *legend_pane;
    GtkWidget *legend;
};

G_DEFINE_FINAL_TYPE(NtTrendPanel, nt_trend_panel, ADW_TYPE_BIN)

enum {
    PROP_MAXIMIZED = 1,
    PROP_PLACEHOLDER,
    /* The rest are the plot's. */
    PROP_PAUSED,
    PROP_OVERLAY,
    PROP_CURSORS,
    PROP_SPAN,
    N_PROPS,
};

enum {
    SIGNAL_PLOTTED_CHANGED,
    SIGNAL_CURSOR_MOVED,
    SIGNAL_CUSTOMIZED,
    SIGNAL_MESSAGE,
    N_SIGNALS,
};

static GParamSpec *properties[N_PROPS];
static guint panel_signals[N_SIGNALS];

static guint count_traces(NtTrendPanel *self)
{
    guint n_traces;
    nt_trend_model_get_traces(self->model, &n_traces);
    return n_traces;
}

static void update_legend_values(NtTrendPanel *self)
{
    NtTrendScene scene = nt_trend_plot_get_scene(self->plot);
    for (GtkWidget *row = gtk_widget_get_first_child(self->legend); row != NULL;
         row = gtk_widget_get_next_sibling(row))
        nt_trend_legend_row_update(NT_TREND_LEGEND_ROW(row), &scene);
}

/* Rows are reused, so that the keyboard focus stays where it is. */
static void update_legend_rows(NtTrendPanel *self)
{
    guint n_traces;
    const NtTrendTrace *traces = nt_trend_model_get_traces(self->model, &n_traces);
    GtkWidget *row = gtk_widget_get_first_child(self->legend);
    for (guint i = 0; i < n_traces; i++) {
        if (row == NULL) {
            row = nt_trend_legend_row_new(self->model);
            gtk_box_append(GTK_BOX(self->legend), row);
        }
        nt_trend_legend_row_set_trace(NT_TREND_LEGEND_ROW(row), &traces[i]);
        row = gtk_widget_get_next_sibling(row);
    }
    while (row != NULL) {
        GtkWidget *next = gtk_widget_get_next_sibling(row);
        if (gtk_widget_get_state_flags(row) & GTK_STATE_FLAG_FOCUS_WITHIN)
            gtk_widget_grab_focus(GTK_WIDGET(self->choose_button));
        gtk_box_remove(GTK_BOX(self->legend), row);
        row = next;
    }
    gtk_widget_set_visible(self->legend_pane, n_traces > 0);
    update_legend_values(self);
}

static void update_page(NtTrendPanel *self)
{
    NtTrendExtent extent;
    gboolean has_samples = nt_trend_model_get_extent(self->model, &extent);
    gboolean has_placeholder = adw_bin_get_child(self->placeholder_bin) != NULL;
    gtk_stack_set_visible_child_name(self->stack, has_samples       ? "plot"
                                                  : has_placeholder ? "placeholder"
                                                                    : "empty");
    gtk_widget_set_sensitive(self->view_controls, has_samples);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "trend.export", has_samples);
}

static gboolean on_tick(gpointer data)
{
    NtTrendPanel *self = data;
    update_page(self);
    nt_trend_plot_poll(self->plot);
    if (++self->ticks % TICKS_PER_LEGEND_UPDATE == 0)
        update_legend_values(self);
    return G_SOURCE_CONTINUE;
}

static void update_timer(NtTrendPanel *self)
{
    if (!gtk_widget_get_mapped(GTK_WIDGET(self)) || count_traces(self) == 0)
        g_clear_handle_id(&self->timer, g_source_remove);
    else if (self->timer == 0)
        self->timer = g_timeout_add(TICK_MS, on_tick, self);
}

static void on_model_changed(NtTrendPanel *self)
{
    gtk_label_set_text(self->empty_label, count_traces(self) > 0
                                              ? _("Waiting for the first values")
                                              : _("Select a node, or choose signals to plot"));
    update_legend_rows(self);
    update_page(self);
    update_timer(self);
}

static void on_selection_changed(NtTrendPanel *self)
{
    g_signal_emit(self, panel_signals[SIGNAL_PLOTTED_CHANGED], 0);
}

static void on_customized(NtSignal *signal, gboolean for_all, gpointer data)
{
    g_signal_emit(data, panel_signals[SIGNAL_CUSTOMIZED], 0, signal);
}

static void on_customize(NtTrendPanel *self, NtSignal *signal)
{
    nt_signal_dialog_present(GTK_WIDGET(self), signal, FALSE, on_customized);
}

static char *describe_cursors(const NtTrendScene *scene)
{
    NtTrendRange range = nt_trend_view_get_range(&scene->view, &scene->extent);
    const gint64 *cursor_us = scene->view.cursor_us;
    gint64 step_us = MIN((range.to_us - range.from_us) / 1000, G_TIME_SPAN_MILLISECOND);
    char a[NT_TICK_LABEL_SIZE];
    char b[NT_TICK_LABEL_SIZE];
    char difference[NT_TICK_LABEL_SIZE];
    nt_time_format(cursor_us[0] - scene->extent.origin_us, step_us, a);
    nt_time_format(cursor_us[1] - scene->extent.origin_us, step_us, b);
    nt_time_format(cursor_us[1] - cursor_us[0], step_us, difference);
    return g_strdup_printf("A  %s\u2003B  %s\u2003Δ  %s", a, b, difference);
}

/* A recording is played and paused elsewhere; here its view only stands or follows. */
static void show_pause_button(NtTrendPanel *self, const NtTrendScene *scene)
{
    gboolean paused = scene->view.paused;

    if (scene->extent.has_playhead)
        g_object_set(self->pause_content, "label", paused ? _("Follow") : _("Hold"), "icon-name",
                     paused ? "find-location-symbolic" : "view-pin-symbolic", NULL);
    else
        g_object_set(self->pause_content, "label", paused ? _("Go Live") : _("Pause"), "icon-name",
                     paused ? "media-playback-start-symbolic" : "media-playback-pause-symbolic",
                     NULL);
}

static void on_view_changed(NtTrendPanel *self)
{
    NtTrendScene scene = nt_trend_plot_get_scene(self->plot);
    g_autofree char *times = scene.view.cursors ? describe_cursors(&scene) : NULL;
    gtk_label_set_text(self->cursor_label, times);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->cursor_label), times);
    show_pause_button(self, &scene);
    update_legend_values(self);
}

static void on_plot_notify(NtTrendPanel *self, GParamSpec *pspec)
{
    if (pspec->owner_type == NT_TYPE_TREND_PLOT)
        g_object_notify(G_OBJECT(self), pspec->name);
}

static void on_cursor_moved(NtTrendPanel *self, gint64 time_us)
{
    g_signal_emit(self, panel_signals[SIGNAL_CURSOR_MOVED], 0, time_us);
}

/* The keys that move the cursors belong to the plot. */
static void on_cursors_clicked(NtTrendPanel *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->plot));
}

static void report(GtkWidget *widget, const char *text)
{
    g_signal_emit(widget, panel_signals[SIGNAL_MESSAGE], 0, text);
}

static void on_refused(NtTrendPanel *self)
{
    g_autofree char *text = g_strdup_printf(
        g_dngettext(GETTEXT_PACKAGE, "The trend can show %d signal. Remove one first.",
                    "The trend can show %d signals. Remove one first.", NT_TREND_MAX_SIGNALS),
        NT_TREND_MAX_SIGNALS);
    report(GTK_WIDGET(self), text);
}

static void activate_choose(GtkWidget *widget, const char *name, GVariant *parameter)
{
    gtk_menu_button_popup(NT_TREND_PANEL(widget)->choose_button);
}

static void activate_export(GtkWidget *widget, const char *name, GVariant *parameter)
{
    nt_trend_export_dialog_run(widget, NT_TREND_PANEL(widget)->plot,
                               g_variant_get_string(parameter, NULL), report);
}

static void set_maximized(NtTrendPanel *self, gboolean maximized)
{
    if (self->maximized == maximized)
        return;
    self->maximized = maximized;
    gtk_button_set_icon_name(self->maximize_button,
                             maximized ? "view-restore-symbolic" : "view-fullscreen-symbolic");
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_MAXIMIZED]);
}

static void nt_trend_panel_get_property(GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
    NtTrendPanel *self = NT_TREND_PANEL(object);
    if (id == PROP_MAXIMIZED)
        g_value_set_boolean(value, self->maximized);
    else if (id == PROP_PLACEHOLDER)
        g_value_set_object(value, adw_bin_get_child(self->placeholder_bin));
    else if (self->plot != NULL)
        g_object_get_property(G_OBJECT(self->plot), pspec->name, value);
}

static void nt_trend_panel_set_property(GObject *object, guint id, const GValue *value,
                                        GParamSpec *pspec)
{
    NtTrendPanel *self = NT_TREND_PANEL(object);
    if (id == PROP_MAXIMIZED)
        set_maximized(self, g_value_get_boolean(value));
    else if (id == PROP_PLACEHOLDER)
        nt_trend_panel_set_placeholder(self, g_value_get_object(value));
    else
        g_object_set_property(G_OBJECT(self->plot), pspec->name, value);
}

static void nt_trend_panel_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_trend_panel_parent_class)->map(widget);
    on_model_changed(NT_TREND_PANEL(widget));
}

static void nt_trend_panel_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_trend_panel_parent_class)->unmap(widget);
    update_timer(NT_TREND_PANEL(widget));
}

static void nt_trend_panel_dispose(GObject *object)
{
    NtTrendPanel *self = NT_TREND_PANEL(object);
    g_clear_handle_id(&self->timer, g_source_remove);
    if (self->model != NULL) {
        g_signal_handlers_disconnect_by_data(self->model, self);
        nt_trend_model_set_source(self->model, NULL);
        g_clear_object(&self->model);
    }
    G_OBJECT_CLASS(nt_trend_panel_parent_class)->dispose(object);
}

static void install_properties(GObjectClass *object_class)
{
    GParamFlags flags = G_PARAM_READWRITE | G_PARAM_EXPLICIT_NOTIFY | G_PARAM_STATIC_STRINGS;
    properties[PROP_MAXIMIZED] = g_param_spec_boolean("maximized", NULL, NULL, FALSE, flags);
    properties[PROP_PLACEHOLDER] =
        g_param_spec_object("placeholder", NULL, NULL, GTK_TYPE_WIDGET, flags);
    properties[PROP_PAUSED] = g_param_spec_boolean("paused", NULL, NULL, FALSE, flags);
    properties[PROP_OVERLAY] = g_param_spec_boolean("overlay", NULL, NULL, FALSE, flags);
    properties[PROP_CURSORS] = g_param_spec_boolean("cursors", NULL, NULL, FALSE, flags);
    properties[PROP_SPAN] =
        g_param_spec_int64("span", NULL, NULL, 0, G_MAXINT64, NT_TREND_DEFAULT_SPAN_US, flags);
    g_object_class_install_properties(object_class, N_PROPS, properties);
}

static void bind_template(GtkWidgetClass *widget_class)
{
    g_type_ensure(NT_TYPE_TREND_CHOOSER);
    g_type_ensure(NT_TYPE_TREND_PLOT);
    g_type_ensure(NT_TYPE_TREND_SPAN_PICKER);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "trend-panel.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, plot);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, chooser);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, choose_button);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, cursor_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, span_picker);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, view_controls);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, pause_content);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, maximize_button);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, stack);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, placeholder_bin);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, empty_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, legend_pane);
    gtk_widget_class_bind_template_child(widget_class, NtTrendPanel, legend);
    gtk_widget_class_bind_template_callback(widget_class, on_view_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_plot_notify);
    gtk_widget_class_bind_template_callback(widget_class, on_cursor_moved);
    gtk_widget_class_bind_template_callback(widget_class, on_cursors_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_refused);
}

static void nt_trend_panel_class_init(NtTrendPanelClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    object_class->get_property = nt_trend_panel_get_property;
    object_class->set_property = nt_trend_panel_set_property;
    object_class->dispose = nt_trend_panel_dispose;
    widget_class->map = nt_trend_panel_map;
    widget_class->unmap = nt_trend_panel_unmap;
    install_properties(object_class);
    bind_template(widget_class);
    gtk_widget_class_set_css_name(widget_class, "trendpanel");

    panel_signals[SIGNAL_PLOTTED_CHANGED] =
        g_signal_new("plotted-changed", NT_TYPE_TREND_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 0);
    panel_signals[SIGNAL_CURSOR_MOVED] =
        g_signal_new("cursor-moved", NT_TYPE_TREND_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 1, G_TYPE_INT64);
    panel_signals[SIGNAL_CUSTOMIZED] =
        g_signal_new("customized", NT_TYPE_TREND_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 1, NT_TYPE_SIGNAL);
    panel_signals[SIGNAL_MESSAGE] =
        g_signal_new("message", NT_TYPE_TREND_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                     G_TYPE_NONE, 1, G_TYPE_STRING);

    gtk_widget_class_install_property_action(widget_class, "trend.paused", "paused");
    gtk_widget_class_install_property_action(widget_class, "trend.overlay", "overlay");
    gtk_widget_class_install_property_action(widget_class, "trend.cursors", "cursors");
    gtk_widget_class_install_property_action(widget_class, "trend.maximized", "maximized");
    gtk_widget_class_install_action(widget_class, "trend.choose", NULL, activate_choose);
    gtk_widget_class_install_action(widget_class, "trend.export", "s", activate_export);
}

static void nt_trend_panel_init(NtTrendPanel *self)
{
    self->model = nt_trend_model_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_trend_plot_set_model(self->plot, self->model);
    nt_trend_chooser_set_model(self->chooser, self->model);
    g_object_bind_property(self->plot, "span", self->span_picker, "span",
                           G_BINDING_BIDIRECTIONAL | G_BINDING_SYNC_CREATE);
    g_signal_connect_swapped(self->model, "changed", G_CALLBACK(on_model_changed), self);
    g_signal_connect_swapped(self->model, "customize", G_CALLBACK(on_customize), self);
    g_signal_connect_swapped(self->model, "selection-changed", G_CALLBACK(on_selection_changed),
                             self);
    on_model_changed(self);
    on_view_changed(self);
}

GtkWidget *nt_trend_panel_new(void)
{
    return g_object_new(NT_TYPE_TREND_PANEL, NULL);
}

void nt_trend_panel_set_source(NtTrendPanel *self, const NtTrendSource *source)
{
    gtk_menu_button_popdown(self->choose_button);
    nt_trend_model_set_source(self->model, source);
    g_object_set(self->plot, "cursors", FALSE, "paused", FALSE, NULL);
}

void nt_trend_panel_set_origin(NtTrendPanel *self, gint64 time_us)
{
    nt_trend_model_set_origin(self->model, time_us);
    on_view_changed(self);
}

void nt_trend_panel_markers_changed(NtTrendPanel *self)
{
    nt_trend_plot_invalidate(self->plot);
}

void nt_trend_panel_show_signals(NtTrendPanel *self, NtSignal *const *signals, guint n_signals)
{
    nt_trend_model_show_signals(self->model, signals, n_signals);
}

gboolean nt_trend_panel_add_signal(NtTrendPanel *self, NtSignal *signal)
{
    if (nt_trend_model_add_signal(self->model, signal))
        return TRUE;
    on_refused(self);
    return FALSE;
}

void nt_trend_panel_remove_signal(NtTrendPanel *self, NtSignal *signal)
{
    nt_trend_model_remove_signal(self->model, signal);
}

gboolean nt_trend_panel_has_signal(NtTrendPanel *self, NtSignal *signal)
{
    return nt_trend_model_has_signal(self->model, signal);
}

GPtrArray *nt_trend_panel_list_signals(NtTrendPanel *self, gboolean only_pinned)
{
    guint n_traces;
    const NtTrendTrace *traces = nt_trend_model_get_traces(self->model, &n_traces);
    GPtrArray *signals = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < n_traces; i++) {
        if (!traces[i].is_companion && (traces[i].pinned || !only_pinned))
            g_ptr_array_add(signals, g_object_ref(traces[i].signal));
    }
    return signals;
}

void nt_trend_panel_set_companion(NtTrendPanel *self, NtSignal *signal, NtSignal *companion)
{
    nt_trend_model_set_companion(self->model, signal, companion);
}

void nt_trend_panel_set_placeholder(NtTrendPanel *self, GtkWidget *placeholder)
{
    if (adw_bin_get_child(self->placeholder_bin) == placeholder)
        return;
    adw_bin_set_child(self->placeholder_bin, placeholder);
    update_page(self);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PLACEHOLDER]);
}

void nt_trend_panel_reveal_time(NtTrendPanel *self, gint64 time_us)
{
    NtTrendScene scene = nt_trend_plot_get_scene(self->plot);
    nt_trend_view_move_cursor(&scene.view, &scene.extent, time_us);
    if (!scene.view.cursors) {
        nt_trend_view_show_cursors(&scene.view, &scene.extent);
        nt_trend_view_move_cursor(&scene.view, &scene.extent, time_us);
    }
    nt_trend_plot_set_view(self->plot, &scene.view);
}

void nt_trend_panel_get_visible_range(NtTrendPanel *self, gint64 *from_us, gint64 *to_us)
{
    NtTrendScene scene = nt_trend_plot_get_scene(self->plot);
    NtTrendRange range = nt_trend_view_get_range(&scene.view, &scene.extent);
    *from_us = range.from_us;
    *to_us = range.to_us;
}

guint64 nt_trend_panel_get_frame_count(NtTrendPanel *self)
{
    return nt_trend_plot_get_frame_count(self->plot);
}
