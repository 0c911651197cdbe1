#include "app/bus/bus-banner.h"

#include "app/widgets/shorthand.h"
#include "core/can/bus-text.h"

#include <glib/gi18n.h>

struct _NtBusBanner {
    AdwBin parent_instance;

    guint64 n_lost;      /* frames, on this bus */
    guint64 n_dismissed; /* those that the user knows of */

    GtkLabel *advice;
    GtkButton *button;
    GtkWidget *dismiss_button;
};

G_DEFINE_FINAL_TYPE(NtBusBanner, nt_bus_banner, ADW_TYPE_BIN)

static void show_advice(NtBusBanner *self, const char *name, const NtBusStatus *status)
{
    gboolean is_interface = strchr(name, ':') == NULL;
    gboolean is_off = status->state == NT_BUS_OFF;

    nt_label_update(self->advice, nt_bus_status_advice(status));
    gtk_widget_set_visible(GTK_WIDGET(self->button), is_interface && status->state != NT_BUS_GONE);
    gtk_button_set_label(self->button, is_off ? _("_Restart") : _("_Set Up…"));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(self->button), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->button),
                                   is_off ? "win.restart-interface" : "win.set-up-interface");
}

static void show_loss(NtBusBanner *self)
{
    g_autofree char *count = g_strdup_printf("%" G_GUINT64_FORMAT, self->n_lost);

    nt_label_printf(self->advice,
                    ngettext("%s frame was lost, so the signals have a gap. If that goes on, close "
                             "other programs or enlarge the receive buffer.",
                             "%s frames were lost, so the signals have a gap. If that goes on, "
                             "close other programs or enlarge the receive buffer.",
                             self->n_lost),
                    count);
    gtk_widget_set_visible(GTK_WIDGET(self->button), FALSE);
}

static void update(NtBusBanner *self, NtWorkbench *workbench)
{
    NtSession *session = nt_workbench_get_session(workbench);
    const NtBusStatus *status =
        session != NULL ? nt_monitor_get_bus_status(nt_session_get_monitor(session)) : NULL;
    gboolean has_advice = status != NULL && nt_bus_status_advice(status) != NULL;

    self->n_lost = status != NULL ? status->dropped : 0;
    gtk_widget_set_visible(GTK_WIDGET(self), has_advice || self->n_lost > self->n_dismissed);
    gtk_widget_set_visible(self->dismiss_button, !has_advice);
    if (has_advice)
        show_advice(self, nt_session_get_bus_name(session), status);
    else if (self->n_lost > self->n_dismissed)
        show_loss(self);
}

static void on_session_changed(NtBusBanner *self)
{
    self->n_dismissed = 0;
}

static void on_dismiss_clicked(NtBusBanner *self)
{
    self->n_dismissed = self->n_lost;
    gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}

void nt_bus_banner_set_workbench(NtBusBanner *self, NtWorkbench *workbench)
{
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "session-changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    update(self, workbench);
}

static void nt_bus_banner_class_init(NtBusBannerClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "bus-banner.ui");
    gtk_widget_class_bind_template_child(widget_class, NtBusBanner, advice);
    gtk_widget_class_bind_template_child(widget_class, NtBusBanner, button);
    gtk_widget_class_bind_template_child(widget_class, NtBusBanner, dismiss_button);
    gtk_widget_class_bind_template_callback(widget_class, on_dismiss_clicked);
}

static void nt_bus_banner_init(NtBusBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
