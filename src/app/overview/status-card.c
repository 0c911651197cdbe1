#include "app/overview/status-card.h"

#include "app/overview/node-text.h"
#include "app/widgets/lamp.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtStatusCard {
    NtPage parent_instance;

    NtLamp *run_lamp;
    GtkLabel *run_text;
    NtLamp *error_lamp;
    GtkLabel *error_text;
    GtkLabel *heartbeat;
    GtkWidget *guard;
};

G_DEFINE_FINAL_TYPE(NtStatusCard, nt_status_card, NT_TYPE_PAGE)

static void show_led(NtLamp *lamp, GtkLabel *label, NtLed led)
{
    nt_lamp_set_pattern(lamp, led.pattern, nt_led_pattern_describe(led.pattern));
    nt_label_printf(label, "%s: %s", nt_led_pattern_describe(led.pattern), led.meaning);
}

static void refresh(NtPage *page)
{
    NtStatusCard *self = NT_STATUS_CARD(page);
    NtSubject *subject = nt_page_get_subject(page);
    NtNode *node = nt_subject_get_node(subject);
    guint period_ms = nt_node_get_heartbeat_ms(node);
    NtSession *session = nt_subject_get_session(subject);
    guint guard_ms =
        session != NULL ? nt_session_get_guard_period(session, nt_node_get_id(node)) : 0;

    show_led(self->run_lamp, self->run_text, nt_node_get_run_led(node));
    show_led(self->error_lamp, self->error_text, nt_node_get_error_led(node));

    if (nt_node_is_lost(node)) {
        g_autofree char *time = nt_format_time_of_day(nt_node_get_last_seen_us(node));
        nt_label_printf(self->heartbeat, _("Silent since %s"), time);
    } else if (guard_ms != 0) {
        nt_label_printf(self->heartbeat, _("Guarded every %u ms"), guard_ms);
    } else if (period_ms != 0) {
        nt_label_printf(self->heartbeat, _("Every %u ms"), period_ms);
    } else {
        nt_label_update(self->heartbeat, _("None"));
    }
    nt_widget_set_class(self->heartbeat, "error", nt_node_is_lost(node));
    /* A node uses one of heartbeat and guarding. */
    gtk_widget_set_visible(self->guard, period_ms == 0 || guard_ms != 0);
}

static void nt_status_card_class_init(NtStatusCardClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->refresh = refresh;

    g_type_ensure(NT_TYPE_LAMP);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "status-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, run_lamp);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, run_text);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, error_lamp);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, error_text);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, heartbeat);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, guard);
}

static void nt_status_card_init(NtStatusCard *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_swapped(self->guard, "toggled", G_CALLBACK(nt_page_queue_refresh), self);
}
