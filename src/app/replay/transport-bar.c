#include "app/replay/transport-bar.h"

#include "app/model/signal-group.h"
#include "app/plot/axis.h"
#include "app/widgets/shorthand.h"
#include "core/base/path.h"

#include <glib/gi18n.h>

#define TICK_MS 33
#define SHOWN_STEP_US (100 * G_TIME_SPAN_MILLISECOND)
/* How many presses of an arrow key, and of a page key, cross the recording. */
#define SMALL_STEPS 200
#define LARGE_STEPS 10

static const double speeds[] = {0.1, 0.25, 0.5, 1, 2, 5, 10, 100};

struct _NtTransportBar {
    AdwBin parent_instance;

    NtWorkbench *workbench;
    NtRecording *recording;
    GSignalGroup *recording_signals;
    GPtrArray *channel_names; /* by position among the choices; NULL for all */
    guint timer;
    gboolean updating;
    gboolean was_loading;

    GtkStack *stack;
    GtkLabel *loading_text;
    GtkProgressBar *progress;
    GtkButton *play_button;
    GtkLabel *position;
    GtkRange *scrubber;
    GtkLabel *duration;
    GtkDropDown *speed;
    GtkDropDown *channel;
    GtkWidget *warnings_button;
    GtkLabel *warnings_summary;
    GtkLabel *warnings;
    GtkWidget *revert_button;
};

G_DEFINE_FINAL_TYPE(NtTransportBar, nt_transport_bar, ADW_TYPE_BIN)

/* Playing */

static gboolean tick(gpointer data)
{
    nt_recording_tick(NT_TRANSPORT_BAR(data)->recording, g_get_monotonic_time());
    return G_SOURCE_CONTINUE;
}

/* Returns the seconds from the start. */
static double show_time(NtTransportBar *self, GtkLabel *label, gint64 time_us)
{
    char text[NT_TICK_LABEL_SIZE];

    time_us -= nt_recording_get_start_us(self->recording);
    nt_time_format(time_us, SHOWN_STEP_US, text);
    nt_label_update(label, text);
    return (double)time_us / G_USEC_PER_SEC;
}

static void show_position(NtTransportBar *self)
{
    gboolean playing = nt_recording_is_playing(self->recording);

    self->updating = TRUE;
    gtk_range_set_value(self->scrubber, show_time(self, self->position,
                                                  nt_recording_get_position_us(self->recording)));
    for (guint i = 0; i < G_N_ELEMENTS(speeds); i++)
        if (speeds[i] == nt_recording_get_speed(self->recording))
            gtk_drop_down_set_selected(self->speed, i);
    self->updating = FALSE;

    gtk_button_set_icon_name(self->play_button, playing ? "media-playback-pause-symbolic"
                                                        : "media-playback-start-symbolic");
    nt_widget_update_tooltip(self->play_button, playing ? _("Pause") : _("Play"));
    nt_widget_set_accessible_name(self->play_button, playing ? _("Pause") : _("Play"));
    if (!playing)
        g_clear_handle_id(&self->timer, g_source_remove);
    else if (self->timer == 0)
        self->timer = g_timeout_add(TICK_MS, tick, self);
}

static void on_scrubbed(NtTransportBar *self)
{
    if (!self->updating && self->recording != NULL)
        nt_recording_seek(self->recording,
                          nt_recording_get_start_us(self->recording) +
                              llround(gtk_range_get_value(self->scrubber) * G_USEC_PER_SEC));
}

static void on_speed_chosen(NtTransportBar *self)
{
    if (!self->updating && self->recording != NULL)
        nt_recording_set_speed(self->recording, speeds[gtk_drop_down_get_selected(self->speed)]);
}

/* The file */

static void on_channel_chosen(NtTransportBar *self)
{
    guint position = gtk_drop_down_get_selected(self->channel);

    if (!self->updating && self->recording != NULL && position < self->channel_names->len)
        nt_workbench_decode_again(self->workbench,
                                  g_ptr_array_index(self->channel_names, position));
}

static void list_channels(NtTransportBar *self)
{
    const NtLogInfo *info = nt_recording_get_info(self->recording);
    g_autoptr(GtkStringList) labels =
        gtk_string_list_new((const char *[]){_("All Channels"), NULL});
    guint selected = 0;

    g_ptr_array_set_size(self->channel_names, 0);
    g_ptr_array_add(self->channel_names, NULL);
    for (guint i = 0; i < info->n_channels; i++) {
        const char *name = info->channels[i].name;

        if (g_strcmp0(name, nt_recording_get_options(self->recording)->channel) == 0)
            selected = self->channel_names->len;
        g_ptr_array_add(self->channel_names, g_strdup(name));
        gtk_string_list_take(labels, g_strdup_printf(_("Channel %s"), name));
    }
    gtk_drop_down_set_model(self->channel, G_LIST_MODEL(labels));
    gtk_drop_down_set_selected(self->channel, selected);
    gtk_widget_set_visible(GTK_WIDGET(self->channel), info->n_channels > 1);
}

static void show_warnings(NtTransportBar *self)
{
    GStrv warnings = (GStrv)nt_recording_get_warnings(self->recording);
    guint count = g_strv_length(warnings);
    guint n_bad = (guint)MIN(nt_recording_get_info(self->recording)->n_bad, G_MAXUINT);
    g_autofree char *text = g_strjoinv("\n\n", warnings);

    gtk_widget_set_visible(self->warnings_button, count > 0);
    nt_label_update(self->warnings, text);
    if (n_bad > 0)
        nt_label_printf(self->warnings_summary, ngettext("%u skipped", "%u skipped", n_bad), n_bad);
    else
        nt_label_printf(self->warnings_summary, ngettext("%u warning", "%u warnings", count),
                        count);
}

static void show_recording(NtTransportBar *self)
{
    double seconds = show_time(self, self->duration, nt_recording_get_end_us(self->recording));

    self->updating = TRUE;
    gtk_range_set_range(self->scrubber, 0, seconds);
    gtk_range_set_increments(self->scrubber, seconds / SMALL_STEPS, seconds / LARGE_STEPS);
    list_channels(self);
    show_warnings(self);
    show_position(self);
}

static void on_cancel_clicked(NtTransportBar *self)
{
    nt_workbench_cancel_loading(self->workbench);
}

static void update(NtTransportBar *self)
{
    double fraction = 0;
    const char *loading = nt_workbench_get_loading(self->workbench, &fraction);
    NtSubject *subject = nt_workbench_get_subject(self->workbench);
    gboolean is_new = g_set_object(&self->recording, nt_workbench_get_recording(self->workbench));

    if (is_new) {
        g_clear_handle_id(&self->timer, g_source_remove);
        g_signal_group_set_target(self->recording_signals, self->recording);
    }
    /* After a load that came to nothing, the channel that was asked for is not the one shown. */
    if (self->recording != NULL && (is_new || (self->was_loading && loading == NULL)))
        show_recording(self);
    self->was_loading = loading != NULL;

    gtk_widget_set_visible(GTK_WIDGET(self), loading != NULL || self->recording != NULL);
    gtk_stack_set_visible_child_name(self->stack, loading != NULL ? "loading" : "playing");
    gtk_widget_set_visible(self->revert_button,
                           nt_workbench_get_view(self->workbench) == NT_VIEW_SUBJECT &&
                               nt_subject_get_node(subject) != NULL);
    if (loading != NULL) {
        g_autofree char *name = nt_path_dup_shown_name(loading);
        nt_label_printf(self->loading_text, _("Reading “%s”…"), name);
        gtk_progress_bar_set_fraction(self->progress, fraction);
    }
}

/* The type */

void nt_transport_bar_set_workbench(NtTransportBar *self, NtWorkbench *workbench)
{
    self->workbench = g_object_ref(workbench);
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(update), self,
                            G_CONNECT_SWAPPED);
    update(self);
}

static void nt_transport_bar_dispose(GObject *object)
{
    NtTransportBar *self = NT_TRANSPORT_BAR(object);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_object(&self->recording_signals);
    g_clear_object(&self->recording);
    g_clear_object(&self->workbench);
    g_clear_pointer(&self->channel_names, g_ptr_array_unref);
    G_OBJECT_CLASS(nt_transport_bar_parent_class)->dispose(object);
}

static void nt_transport_bar_class_init(NtTransportBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_transport_bar_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "transport-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, stack);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, loading_text);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, progress);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, play_button);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, position);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, scrubber);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, duration);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, speed);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, channel);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, warnings_button);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, warnings_summary);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, warnings);
    gtk_widget_class_bind_template_child(widget_class, NtTransportBar, revert_button);
    gtk_widget_class_bind_template_callback(widget_class, on_scrubbed);
    gtk_widget_class_bind_template_callback(widget_class, on_speed_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_channel_chosen);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel_clicked);
}

static void nt_transport_bar_init(NtTransportBar *self)
{
    self->channel_names = g_ptr_array_new_with_free_func(g_free);
    self->recording_signals = nt_signal_group_new(NT_TYPE_RECORDING);
    g_signal_group_connect_swapped(self->recording_signals, "changed", G_CALLBACK(show_position),
                                   self);
    gtk_widget_init_template(GTK_WIDGET(self));

    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        gtk_string_list_take(
            GTK_STRING_LIST(gtk_drop_down_get_model(self->speed)),
            g_strconcat(g_ascii_formatd(number, sizeof number, "%g", speeds[i]), "×", NULL));
    }
}
