#include "app/window/trend-pins.h"

#include "core/base/error.h"

#include <glib/gi18n.h>

#define POLL_PERIOD_MS 100

struct _NtTrendPins {
    GObject parent_instance;

    NtTrendPanel *panel;
    NtWorkspace *workspace;
    char *source;
    NtMonitor *monitor;
    NtSession *session; /* NULL for a recording */

    GHashTable *polls; /* NtSignal to the ID of its poll */
    GArray *awaited;   /* NtWorkspacePin */
    guint restore_idle;
};

G_DEFINE_FINAL_TYPE(NtTrendPins, nt_trend_pins, G_TYPE_OBJECT)

static gboolean can_poll(NtTrendPins *self)
{
    return self->session != NULL && !nt_session_is_listen_only(self->session);
}

static gboolean start_poll(NtTrendPins *self, NtNode *node, NtAddress address, GError **error)
{
    guint id = nt_session_start_poll(self->session, node, address, POLL_PERIOD_MS, error);

    if (id != 0)
        g_hash_table_insert(self->polls, g_object_ref(nt_node_find_signal(node, address)),
                            GUINT_TO_POINTER(id));
    return id != 0;
}

static gboolean stop_unless_plotted(gpointer signal, gpointer poll_id, gpointer data)
{
    NtTrendPins *self = data;

    if (nt_trend_panel_has_signal(self->panel, signal))
        return FALSE;
    nt_session_stop_poll(self->session, GPOINTER_TO_UINT(poll_id));
    return TRUE;
}

static void on_plotted_changed(NtTrendPins *self)
{
    g_autoptr(GPtrArray) pinned = nt_trend_panel_list_signals(self->panel, TRUE);
    g_autoptr(GArray) pins = g_array_new(FALSE, FALSE, sizeof(NtWorkspacePin));

    g_hash_table_foreach_remove(self->polls, stop_unless_plotted, self);
    for (guint i = 0; i < pinned->len; i++) {
        NtSignal *signal = g_ptr_array_index(pinned, i);
        NtWorkspacePin pin = {nt_signal_get_node_id(signal), nt_signal_get_address(signal),
                              nt_signal_get_origin(signal) == NT_SIGNAL_ORIGIN_POLLED};
        NtNode *node = nt_monitor_find_node(self->monitor, pin.node_id);

        if (node == NULL || nt_node_find_signal(node, pin.address) != signal)
            continue;
        g_array_append_val(pins, pin);
        /* A signal that was polled before can come back through the panel's own chooser. */
        if (pin.polled && can_poll(self) && !g_hash_table_contains(self->polls, signal))
            start_poll(self, node, pin.address, NULL);
    }
    g_array_append_vals(pins, self->awaited->data,
                        MIN(self->awaited->len, NT_TREND_MAX_SIGNALS - pins->len));
    nt_workspace_set_pins(self->workspace, self->source, pins);
}

gboolean nt_trend_pins_add(NtTrendPins *self, NtNode *node, NtAddress address, GError **error)
{
    NtSignal *signal = nt_node_find_signal(node, address);

    if (signal == NULL && self->session == NULL) {
        g_set_error_literal(error, NT_ERROR, NT_ERROR_NOT_FOUND,
                            _("The recording has no series of values for this object"));
        return FALSE;
    }
    if ((signal == NULL || (can_poll(self) && !g_hash_table_contains(self->polls, signal))) &&
        !start_poll(self, node, address, error))
        return FALSE;
    if (!nt_trend_panel_add_signal(self->panel, nt_node_find_signal(node, address)))
        on_plotted_changed(self);
    return TRUE;
}

static gboolean has_come(NtTrendPins *self, NtNode *node, const NtWorkspacePin *pin)
{
    if (nt_node_find_signal(node, pin->address) != NULL)
        return TRUE;

    /* Only what this device is known to have is asked for. */
    NtDatasheet *datasheet = nt_node_get_datasheet_or_generic(node);
    return pin->polled && can_poll(self) && !nt_node_is_identifying(node) &&
           nt_dictionary_find(nt_datasheet_get_dictionary(datasheet), pin->address) != NULL;
}

static gboolean restore(gpointer data)
{
    NtTrendPins *self = data;

    for (guint i = 0; i < self->awaited->len;) {
        NtWorkspacePin pin = g_array_index(self->awaited, NtWorkspacePin, i);
        NtNode *node = nt_monitor_find_node(self->monitor, pin.node_id);

        if (node == NULL || !has_come(self, node, &pin)) {
            i++;
            continue;
        }
        g_array_remove_index(self->awaited, i);
        if (pin.polled)
            nt_trend_pins_add(self, node, pin.address, NULL);
        else
            nt_trend_panel_add_signal(self->panel, nt_node_find_signal(node, pin.address));
    }
    self->restore_idle = 0;
    return G_SOURCE_REMOVE;
}

/* Not at once, since a poll changes the monitor that is announcing. */
static void queue_restore(NtTrendPins *self)
{
    if (self->awaited->len > 0 && self->restore_idle == 0)
        self->restore_idle = g_idle_add_full(G_PRIORITY_DEFAULT, restore, self, NULL);
}

NtTrendPins *nt_trend_pins_new(NtWorkbench *workbench, NtTrendPanel *panel)
{
    NtTrendPins *self = g_object_new(NT_TYPE_TREND_PINS, NULL);

    self->panel = g_object_ref(panel);
    self->workspace = g_object_ref(nt_workbench_get_workspace(workbench));
    self->source = g_strdup(nt_workbench_get_source_name(workbench));
    self->monitor = g_object_ref(nt_workbench_get_monitor(workbench));
    g_set_object(&self->session, nt_workbench_get_session(workbench));
    self->awaited = nt_workspace_list_pins(self->workspace, self->source);
    g_array_set_size(self->awaited, MIN(self->awaited->len, NT_TREND_MAX_SIGNALS));

    g_signal_connect_object(panel, "plotted-changed", G_CALLBACK(on_plotted_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->monitor, "advanced", G_CALLBACK(queue_restore), self,
                            G_CONNECT_SWAPPED);
    queue_restore(self);
    return self;
}

static void nt_trend_pins_finalize(GObject *object)
{
    NtTrendPins *self = NT_TREND_PINS(object);

    g_clear_handle_id(&self->restore_idle, g_source_remove);
    g_array_unref(self->awaited);
    g_hash_table_unref(self->polls);
    g_clear_object(&self->session);
    g_object_unref(self->monitor);
    g_free(self->source);
    g_object_unref(self->workspace);
    g_object_unref(self->panel);
    G_OBJECT_CLASS(nt_trend_pins_parent_class)->finalize(object);
}

static void nt_trend_pins_class_init(NtTrendPinsClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_trend_pins_finalize;
}

static void nt_trend_pins_init(NtTrendPins *self)
{
    self->polls = g_hash_table_new_full(NULL, NULL, g_object_unref, NULL);
}
