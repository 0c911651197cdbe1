#include "app/io/output-card.h"

#include "app/io/flag-check.h"
#include "app/io/level-control.h"
#include "app/plot/plot-draw.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>
#include <math.h>

#define N_DRAWN_PERIODS 3
#define MARGIN 4

struct _NtOutputCard {
    GtkBox parent_instance;

    NtDesk *desk;
    const NtIoChannel *channel;
    double period; /* 0 where the pulses are not known */
    double width;

    GtkLabel *title;
    GtkLabel *pin;
    GtkLabel *value;
    GtkDrawingArea *pulses;
    GtkLabel *pulse_text;
};

G_DEFINE_FINAL_TYPE(NtOutputCard, nt_output_card, GTK_TYPE_BOX)

static void draw_pulses(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    NtOutputCard *self = data;
    const NtPlotTheme *theme = nt_plot_theme_get_current();
    NtAxis time = {0, N_DRAWN_PERIODS * self->period, 1, width - 1};
    double low = height - MARGIN;

    gdk_cairo_set_source_rgba(cr, &theme->grid);
    nt_plot_draw_horizontal(cr, 0, width, low);
    nt_plot_draw_horizontal(cr, 0, width, MARGIN);
    if (self->period <= 0)
        return;

    for (int i = 0; i < N_DRAWN_PERIODS; i++) {
        double start = i * self->period;
        double fall = round(nt_axis_to_pixel(&time, start + self->width));

        if (self->width > 0) {
            cairo_line_to(cr, round(nt_axis_to_pixel(&time, start)), MARGIN);
            cairo_line_to(cr, fall, MARGIN);
        }
        if (self->width < self->period) {
            cairo_line_to(cr, fall, low);
            cairo_line_to(cr, round(nt_axis_to_pixel(&time, start + self->period)), low);
        }
    }
    gdk_cairo_set_source_rgba(cr, &theme->traces[0]);
    cairo_set_line_width(cr, 2);
    cairo_stroke(cr);
}

static void show_pulses(NtOutputCard *self, gboolean known, double duty)
{
    const NtValueSource *settings = nt_desk_get_settings(self->desk);
    double period = 0;
    double width = 0;

    if (!known || !nt_io_preview_pulse(self->channel, settings, duty, &width) ||
        !nt_io_channel_get(self->channel, NT_IO_PERIOD, settings, &period))
        period = 0;
    if (period != self->period || width != self->width)
        gtk_widget_queue_draw(GTK_WIDGET(self->pulses));
    self->period = period;
    self->width = width;

    g_autofree char *on = nt_desk_format(self->desk, self->channel, NT_IO_PERIOD, round(width));
    g_autofree char *whole = nt_desk_format(self->desk, self->channel, NT_IO_PERIOD, period);
    if (period > 0)
        nt_label_printf(self->pulse_text, _("On for %s of every %s"), on, whole);
    else
        nt_label_update(self->pulse_text, _("The pulses are not known."));
}

static void tick(NtOutputCard *self)
{
    double value = 0;
    gboolean known = nt_desk_get_value(self->desk, self->channel, &value);
    g_autofree char *text = nt_desk_format(self->desk, self->channel, NT_IO_VALUE, value);

    nt_label_update(self->value, known ? text : "–");
    if (gtk_widget_get_visible(GTK_WIDGET(self->pulses)))
        show_pulses(self, known, value);
}

static void add_row(NtOutputCard *self, NtIoPart part, GtkSizeGroup *titles)
{
    gtk_box_append(GTK_BOX(self),
                   nt_desk_new_row(self->desk, self->channel, part,
                                   nt_io_part_label(self->channel->kind, part), titles));
}

static void add_controls(NtOutputCard *self)
{
    const NtIoChannel *channel = self->channel;
    g_autoptr(GtkSizeGroup) titles = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);

    gtk_box_append(GTK_BOX(self), nt_level_control_new(self->desk, channel, titles));
    add_row(self, NT_IO_PERIOD, titles);
    if (channel->fields[NT_IO_ERROR_MODE].entry != NULL)
        gtk_box_append(GTK_BOX(self),
                       nt_flag_check_new(self->desk, channel, NT_IO_ERROR_MODE,
                                         nt_io_part_label(channel->kind, NT_IO_ERROR_MODE)));
    add_row(self, NT_IO_ERROR_VALUE, titles);
}

GtkWidget *nt_output_card_new(NtDesk *desk, const NtIoChannel *channel)
{
    NtOutputCard *self = g_object_new(NT_TYPE_OUTPUT_CARD, "name", channel->label, NULL);
    g_autofree char *tooltip = nt_desk_dup_tooltip(desk, channel, NT_IO_VALUE);
    gboolean has_pulses = channel->fields[NT_IO_PERIOD].entry != NULL;

    self->desk = g_object_ref(desk);
    self->channel = channel;
    nt_label_update(self->title, channel->label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->title), tooltip);
    if (*channel->pin != '\0')
        nt_label_printf(self->pin, _("Pin %s"), channel->pin);
    gtk_widget_set_visible(GTK_WIDGET(self->pulses), has_pulses);
    gtk_widget_set_visible(GTK_WIDGET(self->pulse_text), has_pulses);
    add_controls(self);
    nt_desk_follow(desk, self, NULL, G_CALLBACK(tick));
    return GTK_WIDGET(self);
}

static void nt_output_card_finalize(GObject *object)
{
    g_clear_object(&NT_OUTPUT_CARD(object)->desk);
    G_OBJECT_CLASS(nt_output_card_parent_class)->finalize(object);
}

static void nt_output_card_class_init(NtOutputCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_output_card_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "output-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtOutputCard, title);
    gtk_widget_class_bind_template_child(widget_class, NtOutputCard, pin);
    gtk_widget_class_bind_template_child(widget_class, NtOutputCard, value);
    gtk_widget_class_bind_template_child(widget_class, NtOutputCard, pulses);
    gtk_widget_class_bind_template_child(widget_class, NtOutputCard, pulse_text);
}

static void nt_output_card_init(NtOutputCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_drawing_area_set_draw_func(self->pulses, draw_pulses, self, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self->pulses));
}
