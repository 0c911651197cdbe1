#include "app/trend/trend-legend-row.h"

#include "app/trend/trend-style.h"

#include <glib/gi18n-lib.h>

struct _NtTrendLegendRow {
    GtkBox parent_instance;
    NtTrendModel *model;
    NtTrendTrace trace; /* with a reference to its signal, and without its name */

    GtkDrawingArea *swatch;
    GtkLabel *name_label;
    GtkWidget *assumed_label;
    GtkLabel *value_label;
    GtkWidget *edit_button;
    GtkToggleButton *pin_button;
    GtkWidget *remove_button;
    GtkWidget *cursor_box;
    GtkLabel *a_label;
    GtkLabel *b_label;
    GtkLabel *difference_label;
};

G_DEFINE_FINAL_TYPE(NtTrendLegendRow, nt_trend_legend_row, GTK_TYPE_BOX)

static void draw_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    const NtTrendTrace *trace = &NT_TREND_LEGEND_ROW(data)->trace;
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    const double dashes[] = {3, 2};
    double y = round(height / 2.0);
    gdk_cairo_set_source_rgba(cr, nt_trend_trace_get_color(trace, theme));
    cairo_set_line_width(cr, 2);
    cairo_set_dash(cr, dashes, trace->is_companion ? G_N_ELEMENTS(dashes) : 0, 0);
    for (int x = 0; x <= width; x += MAX(width, 1)) {
        cairo_move_to(cr, x, y);
        cairo_line_to(cr, width / 2.0, y);
    }
    cairo_stroke(cr);
    nt_trend_trace_draw_symbol(trace, cr, theme, width / 2.0, y);
}

static const char *describe_origin(NtSignal *signal)
{
    switch (nt_signal_get_origin(signal)) {
    case NT_SIGNAL_ORIGIN_POLLED:
        return _("Polled by SDO");
    case NT_SIGNAL_ORIGIN_PREVIEW:
        return _("Preview, computed here");
    default:
        return _("Sent in a PDO");
    }
}

static char *describe(NtTrendLegendRow *self)
{
    NtSignal *signal = self->trace.signal;
    g_autofree char *node =
        nt_trend_model_describe_node(self->model, nt_signal_get_node_id(signal));
    GString *text = g_string_new(nt_signal_get_label(signal));
    g_string_append_printf(text, "\n%s · " NT_ADDRESS_FORMAT "\n%s", node,
                           NT_ADDRESS_ARGS(nt_signal_get_address(signal)), describe_origin(signal));

    if (*nt_signal_get_custom(signal)->name != '\0')
        g_string_append_printf(text, "\n%s", nt_signal_get_native_label(signal));

    NtSample last;
    g_string_append_c(text, '\n');
    NtTrendExtent extent;
    nt_trend_model_get_extent(self->model, &extent);
    if (nt_history_get_count(nt_signal_get_history(signal)) == 0) {
        g_string_append(text, _("No value has arrived yet"));
    } else if (!nt_history_get_at(nt_signal_get_history(signal), extent.playhead_us, &last)) {
        g_string_append(text, _("No value is arriving"));
    } else {
        g_autofree char *raw = nt_quantity_format_bare(&NT_QUANTITY_RAW, last.value);
        g_string_append_printf(text, _("Raw value %s"), raw);
    }
    if (nt_signal_get_assumed(signal))
        g_string_append_printf(text, "\n%s", _("The device has not confirmed this mapping"));
    if (nt_signal_get_quantity(signal)->assumed)
        g_string_append_printf(text, "\n%s", _("The device’s manual does not give this unit"));
    return g_string_free(text, FALSE);
}

static gboolean nt_trend_legend_row_query_tooltip(GtkWidget *widget, int x, int y,
                                                  gboolean by_keyboard, GtkTooltip *tooltip)
{
    g_autofree char *text = describe(NT_TREND_LEGEND_ROW(widget));
    gtk_tooltip_set_text(tooltip, text);
    return TRUE;
}

static void on_pin_toggled(NtTrendLegendRow *self)
{
    gboolean pinned = gtk_toggle_button_get_active(self->pin_button);
    if (pinned && !self->trace.pinned)
        nt_trend_model_add_signal(self->model, self->trace.signal);
    else if (!pinned && self->trace.pinned)
        nt_trend_model_unpin_signal(self->model, self->trace.signal);
}

static void on_edit_clicked(NtTrendLegendRow *self)
{
    g_signal_emit_by_name(self->model, "customize", self->trace.signal);
}

static void on_remove_clicked(NtTrendLegendRow *self)
{
    nt_trend_model_remove_signal(self->model, self->trace.signal);
}

static void nt_trend_legend_row_finalize(GObject *object)
{
    NtTrendLegendRow *self = NT_TREND_LEGEND_ROW(object);
    g_clear_object(&self->trace.signal);
    g_clear_object(&self->model);
    G_OBJECT_CLASS(nt_trend_legend_row_parent_class)->finalize(object);
}

static void nt_trend_legend_row_class_init(NtTrendLegendRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = nt_trend_legend_row_finalize;
    widget_class->query_tooltip = nt_trend_legend_row_query_tooltip;

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "trend-legend-row.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, swatch);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, name_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, assumed_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, value_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, pin_button);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, remove_button);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, cursor_box);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, a_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, b_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, difference_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendLegendRow, edit_button);
    gtk_widget_class_bind_template_callback(widget_class, on_edit_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_pin_toggled);
    gtk_widget_class_bind_template_callback(widget_class, on_remove_clicked);
}

static void nt_trend_legend_row_init(NtTrendLegendRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->swatch, draw_swatch, self, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self->swatch));
}

GtkWidget *nt_trend_legend_row_new(NtTrendModel *model)
{
    NtTrendLegendRow *self = g_object_new(NT_TYPE_TREND_LEGEND_ROW, NULL);
    self->model = g_object_ref(model);
    return GTK_WIDGET(self);
}

static void set_accessible_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void nt_trend_legend_row_set_trace(NtTrendLegendRow *self, const NtTrendTrace *trace)
{
    NtSignal *signal = trace->signal;
    g_set_object(&self->trace.signal, signal);
    self->trace = *trace;
    self->trace.name = NULL;

    gtk_label_set_text(self->name_label, trace->name);
    gtk_widget_set_visible(self->assumed_label, nt_signal_get_assumed(signal) ||
                                                    nt_signal_get_quantity(signal)->assumed);
    gtk_toggle_button_set_active(self->pin_button, trace->pinned);
    /* Keeps its room, so that the values stay in a column. */
    gtk_widget_set_child_visible(GTK_WIDGET(self->pin_button), !trace->is_companion);
    gtk_widget_set_child_visible(self->edit_button, !trace->is_companion);
    gtk_widget_queue_draw(GTK_WIDGET(self->swatch));

    g_autofree char *pin = g_strdup_printf(_("Keep %s in the trend"), trace->name);
    g_autofree char *remove = g_strdup_printf(_("Remove %s from the trend"), trace->name);
    g_autofree char *edit = g_strdup_printf(_("Name and scale %s"), trace->name);
    set_accessible_name(self, trace->name);
    set_accessible_name(self->edit_button, edit);
    set_accessible_name(self->pin_button, pin);
    set_accessible_name(self->remove_button, remove);
}

/* Setting even the same text would lay the row out again. */
static void show_value(GtkLabel *label, const char *prefix, char *value)
{
    g_autofree char *text = g_strconcat(prefix, value, NULL);
    if (!g_str_equal(text, gtk_label_get_text(label)))
        gtk_label_set_text(label, text);
    g_free(value);
}

void nt_trend_legend_row_update(NtTrendLegendRow *self, const NtTrendScene *scene)
{
    const NtTrendView *view = &scene->view;
    NtSignal *signal = self->trace.signal;
    const gint64 *cursor_us = view->cursor_us;
    show_value(self->value_label, "", nt_trend_format_value_at(signal, scene->extent.playhead_us));
    gtk_widget_set_visible(self->cursor_box, view->cursors);
    if (!view->cursors)
        return;
    show_value(self->a_label, "A  ", nt_trend_format_value_at(signal, cursor_us[0]));
    show_value(self->b_label, "B  ", nt_trend_format_value_at(signal, cursor_us[1]));
    show_value(self->difference_label, "Δ  ",
               nt_trend_format_difference(signal, cursor_us[0], cursor_us[1]));
}
