#include "app/bus/bus-picker.h"

#include "app/bus/bus-list.h"
#include "app/widgets/facts.h"
#include "app/widgets/shorthand.h"
#include "core/base/path.h"
#include "core/can/bus-text.h"
#include "core/can/interface.h"

#include <glib/gi18n.h>

#define WHOLE_NAME_LENGTH 12

struct _NtBusPicker {
    AdwBin parent_instance;

    GtkMenuButton *button;
    GtkImage *icon;
    GtkLabel *name;
    GtkLabel *summary;
    GtkWidget *present;
    NtFacts *facts;
    GtkButton *leave_button;
};

G_DEFINE_FINAL_TYPE(NtBusPicker, nt_bus_picker, ADW_TYPE_BIN)

/* The header bar would rather shorten the name than move its title off the centre. */
static void show_name(NtBusPicker *self, const char *name)
{
    gboolean is_long = g_utf8_strlen(name, -1) > WHOLE_NAME_LENGTH;

    gtk_label_set_ellipsize(self->name, is_long ? PANGO_ELLIPSIZE_MIDDLE : PANGO_ELLIPSIZE_NONE);
    gtk_label_set_width_chars(self->name, is_long ? WHOLE_NAME_LENGTH : -1);
    nt_label_update(self->name, name);
}

static void show_summary(NtBusPicker *self, NtSession *session)
{
    NtMonitor *monitor = nt_session_get_monitor(session);
    const NtBusStatus *status = nt_monitor_get_bus_status(monitor);
    g_autoptr(GString) text = g_string_new(NULL);

    if (status->bit_rate != 0) {
        g_autofree char *rate = nt_bit_rate_format(status->bit_rate);
        g_string_append_printf(text, "%s · ", rate);
    }
    if (status->state != NT_BUS_ACTIVE)
        g_string_append(text, nt_bus_state_label(status->state));
    else if (status->bit_rate != 0)
        g_string_append_printf(text, "%.0f %%", 100 * MAX(0, nt_monitor_get_bus_load(monitor)));
    else
        g_string_append_printf(text, _("%.0f frames/s"), nt_monitor_get_frame_rate(monitor));

    if (nt_session_is_listen_only(session))
        g_string_append_printf(text, " · %s", _("Listen only"));
    if (nt_session_get_sync_period(session) != 0)
        g_string_append(text, " · SYNC");
    nt_label_show(self->summary, text->str);

    gboolean healthy = nt_bus_status_advice(status) == NULL;
    gtk_image_set_from_icon_name(self->icon,
                                 healthy ? "network-wired-symbolic" : "dialog-warning-symbolic");
    nt_widget_set_class(self->icon, "warning", !healthy);
}

static void add_count(NtFacts *facts, const char *name, guint64 count)
{
    if (count > 0)
        nt_facts_addf(facts, name, "%" G_GUINT64_FORMAT, count);
}

static void show_facts(NtBusPicker *self, NtSession *session)
{
    NtMonitor *monitor = nt_session_get_monitor(session);
    const NtBusStatus *status = nt_monitor_get_bus_status(monitor);
    const NtMonitorCounters *counters = nt_monitor_get_counters(monitor);
    double rate = nt_monitor_get_frame_rate(monitor);

    nt_facts_begin(self->facts);
    nt_facts_add(self->facts, _("Bus"), nt_session_get_bus_name(session));
    nt_facts_add(self->facts, _("State"), nt_bus_state_label(status->state));
    if (status->bit_rate != 0)
        nt_facts_addf(self->facts, _("Load"), _("Up to %.1f %%, %.0f frames/s"),
                      100 * MAX(0, nt_monitor_get_bus_load(monitor)), rate);
    else
        nt_facts_addf(self->facts, _("Load"), _("%.0f frames/s"), rate);
    if (status->tx_errors + status->rx_errors > 0)
        nt_facts_addf(self->facts, _("Error counters"), _("%u sending, %u receiving"),
                      status->tx_errors, status->rx_errors);
    add_count(self->facts, _("Error frames"), counters->error_frames);
    add_count(self->facts, _("Lost frames"), counters->lost_frames);
    add_count(self->facts, _("Not CANopen"), counters->fd_frames + counters->foreign_frames);
    nt_facts_end(self->facts);
}

static void show_recording(NtBusPicker *self, NtRecording *recording)
{
    const NtLogInfo *info = nt_recording_get_info(recording);
    const NtMonitorCounters *counters =
        nt_monitor_get_counters(nt_recording_get_monitor(recording));
    g_autofree char *name = nt_path_dup_shown_name(nt_recording_get_path(recording));

    show_name(self, name);
    nt_label_show(self->summary, NULL);
    gtk_image_set_from_icon_name(self->icon, "document-open-recent-symbolic");
    nt_widget_set_class(self->icon, "warning", FALSE);

    nt_facts_begin(self->facts);
    nt_facts_add(self->facts, _("Recording"), name);
    nt_facts_add(self->facts, _("Format"), nt_log_format_describe(info->format));
    add_count(self->facts, _("Frames"), info->n_frames);
    add_count(self->facts, _("Skipped"), info->n_bad);
    add_count(self->facts, _("Error frames"), counters->error_frames);
    add_count(self->facts, _("Not CANopen"), counters->fd_frames + counters->foreign_frames);
    nt_facts_end(self->facts);
}

static void update(NtBusPicker *self, NtWorkbench *workbench)
{
    NtSession *session = nt_workbench_get_session(workbench);
    NtRecording *recording = nt_workbench_get_recording(workbench);

    gtk_widget_set_visible(self->present, session != NULL || recording != NULL);
    gtk_button_set_label(self->leave_button, recording != NULL ? _("_Close") : _("D_isconnect"));
    if (recording != NULL) {
        show_recording(self, recording);
        return;
    }
    if (session == NULL) {
        gboolean connecting = nt_workbench_get_connecting(workbench) != NULL;
        show_name(self, connecting ? _("Connecting…") : _("No Bus"));
        nt_label_show(self->summary, NULL);
        gtk_image_set_from_icon_name(self->icon, "network-wired-disconnected-symbolic");
        nt_widget_set_class(self->icon, "warning", FALSE);
        return;
    }

    const char *name = nt_session_get_bus_name(session);
    show_name(self, g_str_has_prefix(name, NT_SIM_BUS_PREFIX) ? _("Simulation") : name);
    show_summary(self, session);
    show_facts(self, session);
}

static void popdown(NtBusPicker *self)
{
    gtk_menu_button_popdown(self->button);
}

void nt_bus_picker_popup(NtBusPicker *self)
{
    gtk_menu_button_popup(self->button);
}

void nt_bus_picker_set_workbench(NtBusPicker *self, NtWorkbench *workbench)
{
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self, workbench);
}

static void nt_bus_picker_class_init(NtBusPickerClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_BUS_LIST);
    g_type_ensure(NT_TYPE_FACTS);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "bus-picker.ui");
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, button);
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, icon);
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, name);
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, summary);
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, present);
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, facts);
    gtk_widget_class_bind_template_child(widget_class, NtBusPicker, leave_button);
    gtk_widget_class_bind_template_callback(widget_class, popdown);
}

static void nt_bus_picker_init(NtBusPicker *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
