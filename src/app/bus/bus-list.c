#include "app/bus/bus-list.h"

#include "core/can/bus-text.h"
#include "core/can/interface.h"

#include <glib/gi18n.h>

#define REFRESH_PERIOD_S 2

struct _NtBusList {
    AdwBin parent_instance;

    GArray *interfaces;
    GPtrArray *rows;
    GCancellable *listing;
    guint timer;

    GtkListBox *list;
    GtkWidget *no_adapter_row;
};

G_DEFINE_FINAL_TYPE(NtBusList, nt_bus_list, ADW_TYPE_BIN)

static guint chosen_signal;

static void announce_choice(NtBusList *self)
{
    g_signal_emit(self, chosen_signal, 0);
}

static void on_address_applied(NtBusList *self, GtkEditable *entry)
{
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(entry)));

    if (*name != '\0') {
        gtk_widget_activate_action(GTK_WIDGET(self), "win.connect", "s", name);
        announce_choice(self);
    }
}

static void set_action(GtkWidget *widget, const char *action, const char *interface_name)
{
    gtk_actionable_set_action_target(GTK_ACTIONABLE(widget), "s", interface_name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(widget), action);
}

static GtkWidget *adapter_row_new(NtBusList *self, const NtInterface *interface)
{
    g_autofree char *rate = interface->bit_rate != 0 ? nt_bit_rate_format(interface->bit_rate)
                            : interface->is_virtual  ? g_strdup(_("Virtual"))
                                                     : g_strdup(_("No bit rate set"));
    g_autofree char *subtitle =
        g_markup_printf_escaped("%s · %s", nt_bus_state_label(interface->state), rate);
    g_autofree char *title = g_markup_escape_text(interface->name, -1);
    GtkWidget *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", title, "subtitle", subtitle,
                                  "icon-name", "network-wired-symbolic", "activatable", TRUE, NULL);

    set_action(row, "win.connect", interface->name);
    g_signal_connect_swapped(row, "activated", G_CALLBACK(announce_choice), self);
    if (interface->is_virtual && interface->state != NT_BUS_DOWN)
        return row;

    GtkWidget *button =
        gtk_button_new_with_label(interface->is_virtual ? _("Bring Up") : _("Bit Rate…"));
    gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
    set_action(button, "win.set-up-interface", interface->name);
    g_signal_connect_data(button, "clicked", G_CALLBACK(announce_choice), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row), button);
    return row;
}

static gboolean look_alike(const GArray *a, const GArray *b)
{
    if (a == NULL || a->len != b->len)
        return FALSE;

    for (guint i = 0; i < a->len; i++) {
        const NtInterface *one = &g_array_index(a, NtInterface, i);
        const NtInterface *other = &g_array_index(b, NtInterface, i);
        if (!g_str_equal(one->name, other->name) || one->state != other->state ||
            one->bit_rate != other->bit_rate)
            return FALSE;
    }
    return TRUE;
}

static void show_interfaces(NtBusList *self, GArray *interfaces)
{
    if (look_alike(self->interfaces, interfaces))
        return;

    for (guint i = 0; i < self->rows->len; i++)
        gtk_list_box_remove(self->list, g_ptr_array_index(self->rows, i));
    g_ptr_array_set_size(self->rows, 0);

    for (guint i = 0; i < interfaces->len; i++) {
        GtkWidget *row = adapter_row_new(self, &g_array_index(interfaces, NtInterface, i));
        gtk_list_box_insert(self->list, row, i);
        g_ptr_array_add(self->rows, row);
    }
    gtk_widget_set_visible(self->no_adapter_row, interfaces->len == 0);
    g_clear_pointer(&self->interfaces, g_array_unref);
    self->interfaces = g_array_ref(interfaces);
}

static void list_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    GArray *interfaces = nt_interface_list(NULL);

    if (interfaces == NULL)
        interfaces = g_array_new(FALSE, FALSE, sizeof(NtInterface));
    g_task_return_pointer(task, interfaces, (GDestroyNotify)g_array_unref);
}

static void on_listed(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GArray) interfaces = g_task_propagate_pointer(G_TASK(result), NULL);
    if (interfaces == NULL)
        return;

    NtBusList *self = data;
    g_clear_object(&self->listing);
    show_interfaces(self, interfaces);
}

static gboolean refresh(gpointer data)
{
    NtBusList *self = data;

    if (self->listing == NULL) {
        self->listing = g_cancellable_new();
        g_autoptr(GTask) task = g_task_new(NULL, self->listing, on_listed, self);
        g_task_run_in_thread(task, list_in_thread);
    }
    return G_SOURCE_CONTINUE;
}

static void nt_bus_list_map(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_bus_list_parent_class)->map(widget);
    NT_BUS_LIST(widget)->timer = g_timeout_add_seconds(REFRESH_PERIOD_S, refresh, widget);
    refresh(widget);
}

static void nt_bus_list_unmap(GtkWidget *widget)
{
    NtBusList *self = NT_BUS_LIST(widget);

    g_clear_handle_id(&self->timer, g_source_remove);
    g_cancellable_cancel(self->listing);
    g_clear_object(&self->listing);
    GTK_WIDGET_CLASS(nt_bus_list_parent_class)->unmap(widget);
}

static void nt_bus_list_finalize(GObject *object)
{
    NtBusList *self = NT_BUS_LIST(object);

    g_clear_pointer(&self->interfaces, g_array_unref);
    g_ptr_array_unref(self->rows);
    G_OBJECT_CLASS(nt_bus_list_parent_class)->finalize(object);
}

static void nt_bus_list_class_init(NtBusListClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_bus_list_finalize;
    widget_class->map = nt_bus_list_map;
    widget_class->unmap = nt_bus_list_unmap;
    chosen_signal = g_signal_new("chosen", NT_TYPE_BUS_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 0);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "bus-list.ui");
    gtk_widget_class_bind_template_child(widget_class, NtBusList, list);
    gtk_widget_class_bind_template_child(widget_class, NtBusList, no_adapter_row);
    gtk_widget_class_bind_template_callback(widget_class, announce_choice);
    gtk_widget_class_bind_template_callback(widget_class, on_address_applied);
}

static void nt_bus_list_init(NtBusList *self)
{
    self->rows = g_ptr_array_new();
    gtk_widget_init_template(GTK_WIDGET(self));
}
