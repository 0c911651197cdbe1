/* The user's EDS files and signal names, between the workspace and the nodes. */
#include "app/model/workbench-private.h"

#include <glib/gi18n.h>

NtWorkspace *nt_workbench_get_workspace(NtWorkbench *self)
{
    return self->workspace;
}

const char *nt_workbench_get_source_name(NtWorkbench *self)
{
    if (self->recording != NULL)
        return nt_recording_get_path(self->recording);
    return self->session != NULL ? nt_session_get_bus_name(self->session) : NULL;
}

/* EDS files */

static guint64 identify(NtNode *node)
{
    const NtIdentity *identity = node != NULL ? nt_node_get_identity(node) : NULL;
    return identity != NULL ? (guint64)identity->vendor << 32 | identity->product : 0;
}

static NtDatasheet *load_choice(NtWorkbench *self, guint8 node_id, const char *file)
{
    g_autoptr(GError) error = NULL;
    NtDatasheet *datasheet = nt_library_load(nt_library_get_default(), file, &error);

    if (datasheet == NULL) {
        g_autofree char *text = g_strdup_printf(_("The EDS chosen for node %u cannot be read: %s"),
                                                node_id, error->message);
        g_signal_emit_by_name(self, "message", text);
    }
    return datasheet;
}

void nt_workbench_recall_datasheets(NtWorkbench *self, const char *source,
                                    NtDatasheet *datasheets[NT_NODE_ID_MAX + 1])
{
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        guint64 device = 0;
        g_autofree char *file = nt_workspace_dup_eds(self->workspace, source, id, &device);
        datasheets[id] = file != NULL ? load_choice(self, id, file) : NULL;
    }
}

void nt_workbench_assign_datasheet(NtWorkbench *self, guint8 node_id, NtDatasheet *datasheet,
                                   const char *file)
{
    NtMonitor *monitor = nt_workbench_get_monitor(self);
    g_return_if_fail(monitor != NULL);

    nt_workspace_set_eds(self->workspace, nt_workbench_get_source_name(self), node_id, file,
                         identify(nt_monitor_find_node(monitor, node_id)));
    if (self->recording != NULL)
        nt_workbench_decode_again(self, nt_recording_get_options(self->recording)->channel);
    else
        nt_monitor_assign_datasheet(monitor, node_id, datasheet);
}

static gboolean is_ours(NtWorkbench *self, NtNode *node)
{
    NtMonitor *monitor = nt_workbench_get_monitor(self);
    return monitor != NULL && nt_monitor_find_node(monitor, nt_node_get_id(node)) == node;
}

typedef struct {
    NtWorkbench *workbench;
    NtNode *node;
} Recall;

static void free_recall(gpointer data)
{
    Recall *recall = data;

    g_object_unref(recall->workbench);
    g_object_unref(recall->node);
    g_free(recall);
}

/* Another device under the same ID must not be taken for the one that the EDS was chosen for. */
static gboolean recall_datasheet(gpointer data)
{
    const Recall *recall = data;
    NtWorkbench *self = recall->workbench;
    guint8 id = nt_node_get_id(recall->node);
    guint64 device = 0;

    if (!is_ours(self, recall->node) || nt_node_has_assigned_datasheet(recall->node))
        return G_SOURCE_REMOVE;

    g_autofree char *file =
        nt_workspace_dup_eds(self->workspace, nt_workbench_get_source_name(self), id, &device);
    g_autoptr(NtDatasheet) datasheet =
        file != NULL && device == identify(recall->node) ? load_choice(self, id, file) : NULL;
    if (datasheet != NULL)
        nt_monitor_assign_datasheet(nt_workbench_get_monitor(self), id, datasheet);
    return G_SOURCE_REMOVE;
}

/* Names and scales */

static const char *name_datasheet(NtNode *node)
{
    return nt_datasheet_get_name(nt_node_get_datasheet_or_generic(node));
}

static void customize_signals(NtWorkbench *self, NtNode *node)
{
    GListModel *signals = nt_node_get_signals(node);

    for (guint i = 0; i < g_list_model_get_n_items(signals); i++) {
        g_autoptr(NtSignal) signal = g_list_model_get_item(signals, i);
        nt_workbench_customize(self, signal, name_datasheet(node));
    }
}

void nt_workbench_customize(NtWorkbench *self, NtSignal *signal, const char *datasheet)
{
    NtSignalCustom custom = nt_workspace_get_custom(
        self->workspace, datasheet, nt_signal_get_node_id(signal), nt_signal_get_address(signal));
    nt_signal_set_custom(signal, &custom);
}

static void on_signals_changed(NtWorkbench *self, guint position, guint removed, guint added,
                               GListModel *signals)
{
    g_autoptr(NtSignal) first = added > 0 ? g_list_model_get_item(signals, position) : NULL;
    NtMonitor *monitor = nt_workbench_get_monitor(self);
    NtNode *node = first != NULL && monitor != NULL
                       ? nt_monitor_find_node(monitor, nt_signal_get_node_id(first))
                       : NULL;

    if (node != NULL)
        customize_signals(self, node);
}

static void on_node_changed(NtWorkbench *self, guint changes, NtNode *node)
{
    if (!is_ours(self, node))
        return;
    if (changes & NT_NODE_CHANGED_DATASHEET)
        customize_signals(self, node);

    /* Later, since a monitor cannot be changed while it announces. */
    if (self->session != NULL && (changes & (NT_NODE_CHANGED_IDENTITY | NT_NODE_CHANGED_STATUS)) &&
        !nt_node_is_identifying(node) && !nt_node_has_assigned_datasheet(node)) {
        Recall *recall = g_new(Recall, 1);
        *recall = (Recall){g_object_ref(self), g_object_ref(node)};
        g_idle_add_full(G_PRIORITY_DEFAULT, recall_datasheet, recall, free_recall);
        // cppcheck-suppress memleak
    }
}

void nt_workbench_apply_choices(NtWorkbench *self, NtNode *node)
{
    g_signal_connect_object(node, "changed", G_CALLBACK(on_node_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(nt_node_get_signals(node), "items-changed",
                            G_CALLBACK(on_signals_changed), self, G_CONNECT_SWAPPED);
    on_node_changed(self, NT_NODE_CHANGED_DATASHEET | NT_NODE_CHANGED_IDENTITY, node);
}
