#include "app/overview/status-card.h"

#include "app/overview/led-lookup.h"
#include "app/overview/node-text.h"
#include "app/widgets/lamp.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtStatusCard {
    NtPage parent_instance;

    GtkLabel *badge;
    GtkLabel *run_name;
    NtLamp *run_lamp;
    GtkLabel *run_text;
    GtkLabel *error_name;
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

/* Any row that is inferred from the state, or else from the faults; NULL where there is none. */
static const NtLedRow *find_inferred(const NtLedTable *table, gboolean from_state)
{
    for (guint i = 0; i < table->n_rows; i++) {
        const NtLedRow *row = &table->rows[i];
        if (from_state ? row->state != NT_NMT_UNKNOWN : row->fault != 0 || row->shows_no_fault)
            return row;
    }
    return NULL;
}

static void name_led(GtkLabel *name, NtLamp *lamp, GtkLabel *text, const NtLedTable *table,
                     const NtLedRow *row)
{
    gtk_widget_set_visible(GTK_WIDGET(name), row != NULL);
    gtk_widget_set_visible(GTK_WIDGET(lamp), row != NULL);
    gtk_widget_set_visible(GTK_WIDGET(text), row != NULL);
    if (row == NULL)
        return;

    g_autofree char *words = nt_led_dup_name(&table->leds[row->led], row->parts[0].colour);
    const char *state = gtk_widget_has_css_class(GTK_WIDGET(lamp), "lit")       ? "lit"
                        : gtk_widget_has_css_class(GTK_WIDGET(lamp), "resting") ? "resting"
                                                                                : NULL;
    const char *classes[] = {"large", nt_led_colour_token(row->parts[0].colour), state, NULL};
    nt_label_update(name, words);
    gtk_widget_set_tooltip_text(GTK_WIDGET(name), table->leds[row->led].note);
    gtk_widget_set_css_classes(GTK_WIDGET(lamp), classes);
}

static void bind(NtPage *page, NtSubject *subject)
{
    NtStatusCard *self = NT_STATUS_CARD(page);
    const NtLedTable *table =
        nt_profile_get_leds(nt_datasheet_get_profile(nt_subject_get_datasheet(subject)));
    const NtLedRow *run = find_inferred(table, TRUE);
    const NtLedRow *error = find_inferred(table, FALSE);
    gboolean assumed = (run != NULL && run->assumed) || (error != NULL && error->assumed);

    name_led(self->run_name, self->run_lamp, self->run_text, table, run);
    name_led(self->error_name, self->error_lamp, self->error_text, table, error);
    gtk_widget_set_visible(GTK_WIDGET(self->badge), run != NULL || error != NULL);
    gtk_widget_set_tooltip_text(
        GTK_WIDGET(self->badge),
        assumed ? _("The bus does not carry a device’s LEDs. These show what CiA 303-3 prescribes "
                    "for the state and faults seen; this device’s own may differ.")
                : _("The bus does not carry a device’s LEDs. These show what its manual gives for "
                    "the state and faults seen."));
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

    NT_PAGE_CLASS(klass)->bind = bind;
    NT_PAGE_CLASS(klass)->refresh = refresh;

    g_type_ensure(NT_TYPE_LAMP);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "status-card.ui");
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, badge);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, run_name);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, run_lamp);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, run_text);
    gtk_widget_class_bind_template_child(widget_class, NtStatusCard, error_name);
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
