#include "app/events/event-line.h"

#include "app/model/signal-group.h"
#include "app/overview/node-text.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtEventLine {
    GtkBox parent_instance;

    GSignalGroup *row_signals;

    GtkLabel *time;
    GtkLabel *source;
    GtkImage *icon;
    GtkLabel *title;
    GtkLabel *details;
    GtkLabel *count;
    GtkLabel *state;
};

G_DEFINE_FINAL_TYPE(NtEventLine, nt_event_line, GTK_TYPE_BOX)

static void show_severity(NtEventLine *self, const NtEvent *event)
{
    static const char *const icon_names[] = {
        [NT_EVENT_SEVERITY_INFO] = "dialog-information-symbolic",
        [NT_EVENT_SEVERITY_WARNING] = "dialog-warning-symbolic",
        [NT_EVENT_SEVERITY_ERROR] = "dialog-error-symbolic",
    };
    NtEventSeverity severity = nt_event_get_severity(event);
    gboolean is_over = event->fault == NT_FAULT_CLEARED;

    gtk_image_set_from_icon_name(self->icon, event->kind == NT_EVENT_EMCY_RESET
                                                 ? "emblem-ok-symbolic"
                                                 : icon_names[severity]);
    nt_widget_set_class(self->icon, "error", severity == NT_EVENT_SEVERITY_ERROR && !is_over);
    nt_widget_set_class(self->icon, "warning", severity == NT_EVENT_SEVERITY_WARNING && !is_over);
    nt_widget_set_class(self->icon, "dim-label", severity == NT_EVENT_SEVERITY_INFO || is_over);

    nt_label_show(self->state, nt_fault_state_describe(event->fault));
    nt_widget_set_class(self->state, "error", event->fault == NT_FAULT_ACTIVE);
    nt_widget_set_class(self->state, "warning", event->fault == NT_FAULT_UNCERTAIN);
}

static void update(NtEventLine *self, NtEventRow *row)
{
    const NtEvent *event = nt_event_row_get_event(row);
    g_autofree char *time = nt_format_time_of_day(event->time_us);
    g_autofree char *title = nt_event_dup_title(event);
    g_autofree char *details = nt_event_dup_details(event);

    nt_label_update(self->time, time);
    if (event->node_id != 0)
        nt_label_printf(self->source, _("Node %u"), event->node_id);
    else
        nt_label_update(self->source, _("Bus"));
    nt_label_update(self->title, title);
    nt_label_show(self->details, details);
    nt_label_printf(self->count, "%" G_GUINT64_FORMAT "×", event->count);
    gtk_widget_set_visible(GTK_WIDGET(self->count), event->count > 1);
    show_severity(self, event);
}

static void set_up(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_child(item, g_object_new(NT_TYPE_EVENT_LINE, NULL));
}

static void bind(GtkListItemFactory *factory, GtkListItem *item)
{
    NtEventLine *self = NT_EVENT_LINE(gtk_list_item_get_child(item));

    g_signal_group_set_target(self->row_signals, gtk_list_item_get_item(item));
    update(self, gtk_list_item_get_item(item));
}

GtkListItemFactory *nt_event_line_factory_new(void)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    g_signal_connect(factory, "setup", G_CALLBACK(set_up), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind), NULL);
    return factory;
}

static void nt_event_line_dispose(GObject *object)
{
    g_clear_object(&NT_EVENT_LINE(object)->row_signals);
    G_OBJECT_CLASS(nt_event_line_parent_class)->dispose(object);
}

static void nt_event_line_class_init(NtEventLineClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_event_line_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "event-line.ui");
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, time);
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, source);
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, icon);
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, title);
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, details);
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, count);
    gtk_widget_class_bind_template_child(widget_class, NtEventLine, state);
}

static void nt_event_line_init(NtEventLine *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->row_signals = nt_signal_group_new(NT_TYPE_EVENT_ROW);
    g_signal_group_connect_swapped(self->row_signals, "changed", G_CALLBACK(update), self);
}
