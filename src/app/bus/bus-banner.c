#include "app/bus/bus-banner.h"

#include "app/widgets/shorthand.h"
#include "core/can/bus-text.h"

#include <glib/gi18n.h>

struct _NtBusBanner {
    AdwBin parent_instance;

    GtkLabel *advice;
    GtkButton *button;
};

G_DEFINE_FINAL_TYPE(NtBusBanner, nt_bus_banner, ADW_TYPE_BIN)

static void update(NtBusBanner *self, NtWorkbench *workbench)
{
    NtSession *session = nt_workbench_get_session(workbench);
    const NtBusStatus *status =
        session != NULL ? nt_monitor_get_bus_status(nt_session_get_monitor(session)) : NULL;
    const char *advice = status != NULL ? nt_bus_status_advice(status) : NULL;

    gtk_widget_set_visible(GTK_WIDGET(self), advice != NULL);
    if (advice == NULL)
        return;

    const char *name = nt_session_get_bus_name(session);
    gboolean is_interface = strchr(name, ':') == NULL;
    gboolean is_off = status->state == NT_BUS_OFF;

    nt_label_update(self->advice, advice);
    gtk_widget_set_visible(GTK_WIDGET(self->button), is_interface && status->state != NT_BUS_GONE);
    gtk_button_set_label(self->button, is_off ? _("_Restart") : _("_Set Up…"));
    gtk_actionable_set_action_target(GTK_ACTIONABLE(self->button), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(self->button),
                                   is_off ? "win.restart-interface" : "win.set-up-interface");
}

void nt_bus_banner_set_workbench(NtBusBanner *self, NtWorkbench *workbench)
{
    g_signal_connect_object(workbench, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self, workbench);
}

static void nt_bus_banner_class_init(NtBusBannerClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_ALERT);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "bus-banner.ui");
    gtk_widget_class_bind_template_child(widget_class, NtBusBanner, advice);
    gtk_widget_class_bind_template_child(widget_class, NtBusBanner, button);
}

static void nt_bus_banner_init(NtBusBanner *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
