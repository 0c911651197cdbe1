#include "app/io/analog-view.h"

#include "app/io/analog-form.h"
#include "app/io/axis-plot.h"
#include "app/io/channel-scale.h"
#include "app/io/level-control.h"
#include "app/io/trigger-gauge.h"
#include "app/widgets/shorthand.h"

#include <adwaita.h>
#include <glib/gi18n.h>

/* A live value is judged many times a second, and a sentence must stay long enough to be read. */
#define VERDICT_HOLD_US G_TIME_SPAN_SECOND

struct _NtAnalogView {
    GtkBox parent_instance;

    NtDesk *desk;
    const NtIoChannel *channels;
    guint n_channels;
    GPtrArray *readouts; /* a label for each channel */

    const NtIoChannel *channel;
    NtGaugePicture picture;
    guint16 tpdo; /* the number of the one that carries it, or 0 */
    guint64 n_frames;
    double judged_from; /* what had been sent when the value came */
    NtIoVerdict verdict;
    gint64 verdict_shown_us;

    GtkListBox *list;
    NtAxisPlot *axis_plot;
    NtTriggerGauge *gauge;
    GtkImage *verdict_icon;
    GtkLabel *verdict_text;
    GtkLabel *sent_text;
    GtkToggleButton *zoom_button;
    GtkWidget *plot_button;
    AdwBin *test_bin;
    GtkBox *form;
};

G_DEFINE_FINAL_TYPE(NtAnalogView, nt_analog_view, GTK_TYPE_BOX)

/* When the device sends */

static guint64 count_frames(NtAnalogView *self)
{
    NtNode *node = nt_subject_get_node(nt_desk_get_subject(self->desk));

    for (guint i = 0; node != NULL && i < nt_node_get_n_pdos(node); i++) {
        const NtPdo *pdo = nt_node_get_pdo(node, i);
        if (!pdo->is_rpdo && pdo->number == self->tpdo)
            return pdo->n_frames;
    }
    return 0;
}

static void judge(NtAnalogView *self)
{
    self->verdict = nt_io_preview_sending(self->channel, nt_desk_get_settings(self->desk),
                                          self->judged_from, self->picture.value);
    self->picture.sent =
        self->verdict.sending == NT_IO_SENDS ? self->picture.value : self->judged_from;
}

/* Returns whether there is anything new to show. */
static gboolean take_value(NtAnalogView *self)
{
    NtGaugePicture *picture = &self->picture;
    gboolean had_value = picture->has_value;
    guint64 n_frames = count_frames(self);
    gboolean frame_came = n_frames != self->n_frames;
    double reading = 0;
    double value = 0;

    /* Without the settings there is no preview, but a PDO may still bring the value. */
    picture->has_value = nt_desk_preview(self->desk, self->channel, &reading, &value) ||
                         nt_desk_get_value(self->desk, self->channel, &value);
    self->n_frames = n_frames;
    if (!picture->has_value)
        return had_value;

    gboolean is_new = !had_value || value != picture->value;
    if (is_new) {
        self->judged_from = had_value ? picture->sent : value;
        picture->value = value;
        judge(self);
    }
    /* Its timer and its other channels send a TPDO too, and a delta counts from there. */
    if (frame_came)
        picture->sent = value;
    return is_new || frame_came;
}

static void show_verdict(NtAnalogView *self)
{
    static const char *const icons[] = {
        [NT_IO_SENDS] = "emblem-ok-symbolic",
        [NT_IO_SENDS_LATER] = "alarm-symbolic",
        [NT_IO_SILENT] = "media-playback-pause-symbolic",
        [NT_IO_UNKNOWN] = "dialog-question-symbolic",
    };
    gboolean known = self->picture.has_value;
    g_autofree char *text = known ? nt_desk_dup_reason(self->desk, &self->verdict)
                                  : g_strdup(_("The value of this input is not known."));
    gint64 now_us = g_get_monotonic_time();

    if (g_str_equal(text, gtk_label_get_text(self->verdict_text)) ||
        (!nt_desk_is_file(self->desk) && now_us - self->verdict_shown_us < VERDICT_HOLD_US))
        return;

    self->verdict_shown_us = known ? now_us : 0;
    nt_label_update(self->verdict_text, text);
    gtk_image_set_from_icon_name(self->verdict_icon,
                                 icons[known ? self->verdict.sending : NT_IO_UNKNOWN]);
    nt_widget_set_class(self->verdict_icon, "success",
                        known && self->verdict.sending == NT_IO_SENDS);
}

static void show_picture(NtAnalogView *self)
{
    g_autofree char *sent = nt_quantity_format(&self->picture.quantity, self->picture.sent);

    self->picture.zoomed = gtk_toggle_button_get_active(self->zoom_button);
    nt_trigger_gauge_show(self->gauge, &self->picture);
    nt_label_printf(self->sent_text, _("Last sent in this preview: %s"),
                    self->picture.has_value ? sent : "–");
}

/* Following the desk */

static void tick(NtAnalogView *self)
{
    for (guint i = 0; i < self->n_channels; i++) {
        double value = 0;
        gboolean known = nt_desk_get_value(self->desk, &self->channels[i], &value);
        g_autofree char *text = nt_desk_format(self->desk, &self->channels[i], NT_IO_VALUE, value);

        nt_label_update(self->readouts->pdata[i], known ? text : "–");
    }
    if (take_value(self))
        show_picture(self);
    show_verdict(self);
    gtk_widget_queue_draw(GTK_WIDGET(self->axis_plot));
}

static const NtIoChannel *find_pair(NtAnalogView *self)
{
    guint first = (guint)(self->channel - self->channels) & ~1U;

    return self->channel->kind == NT_IO_AXIS && first + 1 < self->n_channels
               ? &self->channels[first]
               : NULL;
}

static void show_names(NtAnalogView *self)
{
    for (guint i = 0; i < self->n_channels; i++) {
        const NtIoChannel *channel = &self->channels[i];
        NtSignalCustom custom =
            nt_channel_scale_get(nt_desk_get_subject(self->desk), channel, NT_IO_VALUE);
        GtkWidget *row = gtk_widget_get_parent(self->readouts->pdata[i]);

        nt_label_update(gtk_widget_get_first_child(row),
                        *custom.name != '\0' ? custom.name : channel->label);
    }
}

static void refresh(NtAnalogView *self)
{
    const NtIoChannel *channel = self->channel;
    const NtValueSource *settings = nt_desk_get_settings(self->desk);
    NtGaugePicture *picture = &self->picture;
    NtIoCarrier carrier;
    NtMeaning meaning;
    gboolean is_carried = nt_io_find_carrier(channel, settings, &carrier);

    show_names(self);
    nt_desk_describe(self->desk, channel, NT_IO_VALUE, &meaning);
    picture->quantity = meaning.quantity;
    picture->low = channel->low;
    picture->high = channel->high;
    picture->has_triggers =
        channel->triggers != 0 && nt_io_preview_trigger(channel, settings, &picture->triggers);
    picture->sends_events = is_carried && carrier.transmission >= NT_PDO_EVENT_MAKER;
    self->tpdo = is_carried ? carrier.number : 0;
    if (gtk_widget_get_visible(GTK_WIDGET(self->axis_plot)))
        nt_axis_plot_show(self->axis_plot, self->desk, channel, find_pair(self), &picture->low,
                          &picture->high);
    if (picture->has_value)
        self->verdict = nt_io_preview_sending(channel, settings, self->judged_from, picture->value);
    gtk_widget_set_visible(self->plot_button, nt_subject_can_send(nt_desk_get_subject(self->desk)));
    show_picture(self);
}

/* The channels */

static void choose(NtAnalogView *self, const NtIoChannel *channel)
{
    gboolean is_file = nt_desk_is_file(self->desk);

    self->channel = channel;
    self->picture = (NtGaugePicture){0};
    self->verdict_shown_us = 0;
    nt_analog_form_fill(self->form, self->desk, channel);
    gtk_widget_set_visible(GTK_WIDGET(self->axis_plot),
                           channel->kind == NT_IO_AXIS ||
                               channel->fields[NT_IO_NEUTRAL_ZONE].entry != NULL);
    gtk_widget_set_vexpand(GTK_WIDGET(self->gauge),
                           !gtk_widget_get_visible(GTK_WIDGET(self->axis_plot)));
    adw_bin_set_child(self->test_bin,
                      is_file ? nt_level_control_new(self->desk, channel, NULL) : NULL);
    gtk_actionable_set_action_target(GTK_ACTIONABLE(self->plot_button), "u",
                                     nt_io_channel_get_address(channel, NT_IO_VALUE));
}

static void on_row_selected(NtAnalogView *self, GtkListBoxRow *row)
{
    if (row == NULL || &self->channels[gtk_list_box_row_get_index(row)] == self->channel)
        return;
    choose(self, &self->channels[gtk_list_box_row_get_index(row)]);
    nt_desk_refresh(self->desk);
}

static void on_scale_clicked(NtAnalogView *self)
{
    nt_channel_scale_ask(GTK_WIDGET(self), self->desk, self->channel, self->channels,
                         self->n_channels);
}

static void add_row(NtAnalogView *self, const NtIoChannel *channel)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *name = nt_label_new(channel->label, NULL);
    GtkWidget *readout = nt_label_new(NULL, "numeric");
    g_autofree char *tooltip = nt_desk_dup_tooltip(self->desk, channel, NT_IO_VALUE);

    g_object_set(name, "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
    g_object_set(readout, "xalign", 1.0, "hexpand", TRUE, NULL);
    gtk_box_append(GTK_BOX(box), name);
    if (*channel->pin != '\0') {
        GtkWidget *pin = nt_label_new(NULL, "caption dim-label");

        gtk_label_set_ellipsize(GTK_LABEL(pin), PANGO_ELLIPSIZE_START);
        nt_label_printf(pin, _("Pin %s"), channel->pin);
        gtk_box_append(GTK_BOX(box), pin);
    }
    gtk_box_append(GTK_BOX(box), readout);
    gtk_widget_set_tooltip_text(box, tooltip);
    gtk_list_box_append(self->list, box);
    g_ptr_array_add(self->readouts, readout);
}

GtkWidget *nt_analog_view_new(NtDesk *desk, const NtIoChannel *channels, guint n_channels)
{
    NtAnalogView *self = g_object_new(NT_TYPE_ANALOG_VIEW, NULL);

    self->desk = g_object_ref(desk);
    self->channels = channels;
    self->n_channels = n_channels;
    for (guint i = 0; i < n_channels; i++)
        add_row(self, &channels[i]);
    choose(self, &channels[0]);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->plot_button), "win.plot");
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, 0));
    nt_desk_follow(desk, self, G_CALLBACK(refresh), G_CALLBACK(tick));
    return GTK_WIDGET(self);
}

static void nt_analog_view_finalize(GObject *object)
{
    g_clear_object(&NT_ANALOG_VIEW(object)->desk);
    g_ptr_array_unref(NT_ANALOG_VIEW(object)->readouts);
    G_OBJECT_CLASS(nt_analog_view_parent_class)->finalize(object);
}

static void nt_analog_view_class_init(NtAnalogViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_analog_view_finalize;
    g_type_ensure(NT_TYPE_AXIS_PLOT);
    g_type_ensure(NT_TYPE_TRIGGER_GAUGE);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "analog-view.ui");
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, list);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, axis_plot);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, gauge);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, verdict_icon);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, verdict_text);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, sent_text);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, zoom_button);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, plot_button);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, test_bin);
    gtk_widget_class_bind_template_child(widget_class, NtAnalogView, form);
    gtk_widget_class_bind_template_callback(widget_class, on_row_selected);
    gtk_widget_class_bind_template_callback(widget_class, on_scale_clicked);
    gtk_widget_class_bind_template_callback(widget_class, show_picture);
}

static void nt_analog_view_init(NtAnalogView *self)
{
    self->readouts = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
