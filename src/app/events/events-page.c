#include "app/events/events-page.h"

#include "app/events/event-line.h"
#include "app/model/reversed-list.h"
#include "app/overview/fault-card.h"

struct _NtEventsPage {
    AdwBin parent_instance;

    NtWorkbench *workbench;
    GtkFilterListModel *filtered;
    GtkSingleSelection *selection;

    GtkCheckButton *faults_only;
    GtkStack *stack;
    GtkListView *list;
    GtkWidget *side;
    NtPage *fault_card;
};

G_DEFINE_FINAL_TYPE(NtEventsPage, nt_events_page, ADW_TYPE_BIN)

static gboolean is_fault(gpointer row, gpointer data)
{
    NtEventKind kind = nt_event_row_get_event(row)->kind;
    return kind == NT_EVENT_EMCY || kind == NT_EVENT_EMCY_RESET;
}

static void on_filter_toggled(NtEventsPage *self)
{
    g_autoptr(GtkFilter) filter = NULL;

    if (gtk_check_button_get_active(self->faults_only))
        filter = GTK_FILTER(gtk_custom_filter_new(is_fault, NULL, NULL));
    gtk_filter_list_model_set_filter(self->filtered, filter);
}

static void on_clear_clicked(NtEventsPage *self)
{
    nt_event_log_clear(nt_monitor_get_events(nt_workbench_get_monitor(self->workbench)));
}

static void on_activated(NtEventsPage *self, guint position)
{
    g_autoptr(NtEventRow) row = g_list_model_get_item(G_LIST_MODEL(self->selection), position);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.reveal-time", "x",
                               nt_event_row_get_event(row)->time_us);
}

/* The selected event's node, or else the node that was shown last. */
static void show_node_concerned(NtEventsPage *self)
{
    NtEventRow *row = gtk_single_selection_get_selected_item(self->selection);
    NtSubject *subject = NULL;

    if (row != NULL)
        subject = nt_workbench_find_node(self->workbench, nt_event_row_get_event(row)->node_id);
    if (subject == NULL)
        subject = nt_workbench_get_subject(self->workbench);

    nt_page_set_subject(self->fault_card, subject);
    gtk_widget_set_visible(self->side, subject != NULL && nt_page_fits(self->fault_card, subject));
}

static void on_items_changed(NtEventsPage *self, guint position, guint removed, guint added)
{
    gboolean empty = g_list_model_get_n_items(G_LIST_MODEL(self->selection)) == 0;
    GtkAdjustment *adjustment = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->list));

    gtk_stack_set_visible_child_name(self->stack, empty ? "empty" : "list");
    /* The list holds on to the row that was on top, which would hide each new one above it. */
    if (position == 0 && added > 0 && gtk_adjustment_get_value(adjustment) < 1)
        gtk_widget_activate_action(GTK_WIDGET(self->list), "list.scroll-to-item", "u", 0);
}

static void on_session_changed(NtEventsPage *self)
{
    NtMonitor *monitor = nt_workbench_get_monitor(self->workbench);
    g_autoptr(GListModel) events = NULL;

    if (monitor != NULL)
        events = nt_reversed_list_new(G_LIST_MODEL(nt_monitor_get_events(monitor)));
    gtk_filter_list_model_set_model(self->filtered, events);
    show_node_concerned(self);
}

void nt_events_page_set_workbench(NtEventsPage *self, NtWorkbench *workbench)
{
    self->workbench = g_object_ref(workbench);
    g_signal_connect_object(workbench, "session-changed", G_CALLBACK(on_session_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(workbench, "selection-changed", G_CALLBACK(show_node_concerned), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->selection, "notify::selected-item",
                            G_CALLBACK(show_node_concerned), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->selection, "items-changed", G_CALLBACK(on_items_changed), self,
                            G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void nt_events_page_dispose(GObject *object)
{
    NtEventsPage *self = NT_EVENTS_PAGE(object);

    if (self->selection != NULL)
        g_signal_handlers_disconnect_by_data(self->selection, self);
    g_clear_object(&self->selection);
    g_clear_object(&self->workbench);
    G_OBJECT_CLASS(nt_events_page_parent_class)->dispose(object);
}

static void nt_events_page_class_init(NtEventsPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_events_page_dispose;
    g_type_ensure(NT_TYPE_FAULT_CARD);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "events-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtEventsPage, faults_only);
    gtk_widget_class_bind_template_child(widget_class, NtEventsPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtEventsPage, list);
    gtk_widget_class_bind_template_child(widget_class, NtEventsPage, side);
    gtk_widget_class_bind_template_child(widget_class, NtEventsPage, fault_card);
    gtk_widget_class_bind_template_callback(widget_class, on_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_clear_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_filter_toggled);
}

static void nt_events_page_init(NtEventsPage *self)
{
    g_autoptr(GtkListItemFactory) factory = nt_event_line_factory_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    self->filtered = gtk_filter_list_model_new(NULL, NULL);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->filtered));
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    gtk_list_view_set_factory(self->list, factory);
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(self->selection));
}
