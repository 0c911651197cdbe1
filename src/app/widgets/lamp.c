#include "app/widgets/lamp.h"

#include "app/widgets/shorthand.h"

#define BLINKING_US (5 * G_TIME_SPAN_SECOND)

struct _NtLamp {
    GtkWidget parent_instance;

    NtLedPattern pattern;
    gint64 rest_us; /* when it stops blinking */
    gboolean is_restless;
    guint timer;
};

G_DEFINE_FINAL_TYPE(NtLamp, nt_lamp, GTK_TYPE_WIDGET)

static gboolean update(gpointer data)
{
    NtLamp *self = data;
    gint64 now_us = g_get_monotonic_time();
    gint64 next_us = nt_led_next_change(self->pattern, now_us);
    gboolean is_watched = gtk_widget_get_state_flags(data) & GTK_STATE_FLAG_PRELIGHT;
    gboolean rests =
        next_us != NT_NEVER && now_us >= self->rest_us && !self->is_restless && !is_watched;

    nt_widget_set_class(self, "resting", rests);
    nt_widget_set_class(self, "lit", !rests && nt_led_is_lit(self->pattern, now_us));
    g_clear_handle_id(&self->timer, g_source_remove);
    if (next_us != NT_NEVER && !rests && gtk_widget_get_mapped(GTK_WIDGET(self)))
        self->timer = g_timeout_add((next_us - now_us + 999) / 1000, update, self);
    return G_SOURCE_REMOVE;
}

static void wake(NtLamp *self)
{
    self->rest_us = g_get_monotonic_time() + BLINKING_US;
    update(self);
}

void nt_lamp_keep_blinking(NtLamp *self)
{
    self->is_restless = TRUE;
}

void nt_lamp_set_pattern(NtLamp *self, NtLedPattern pattern, const char *description)
{
    nt_widget_update_tooltip(self, description);
    nt_widget_set_accessible_name(self, description);
    if (self->pattern != pattern) {
        self->pattern = pattern;
        wake(self);
    }
}

static void nt_lamp_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_lamp_parent_class)->map(widget);
    wake(NT_LAMP(widget));
}

static void nt_lamp_unmap(GtkWidget *widget)
{
    g_clear_handle_id(&NT_LAMP(widget)->timer, g_source_remove);
    GTK_WIDGET_CLASS(nt_lamp_parent_class)->unmap(widget);
}

static void nt_lamp_class_init(NtLampClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    widget_class->map = nt_lamp_map;
    widget_class->unmap = nt_lamp_unmap;
    gtk_widget_class_set_css_name(widget_class, "lamp");
    gtk_widget_class_set_accessible_role(widget_class, GTK_ACCESSIBLE_ROLE_IMG);
}

static void nt_lamp_init(NtLamp *self)
{
    GtkEventController *motion = gtk_event_controller_motion_new();

    g_signal_connect_swapped(motion, "enter", G_CALLBACK(wake), self);
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    gtk_widget_set_halign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
    gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
}
