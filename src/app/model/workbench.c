#include "app/model/signal-group.h"
#include "app/model/workbench-private.h"

#include <glib/gi18n.h>

/* Long enough to notice another master before our first request. */
#define LISTEN_BEFORE_SCAN_MS 500

G_DEFINE_FINAL_TYPE(NtWorkbench, nt_workbench, G_TYPE_OBJECT)

enum {
    CHANGED,
    SESSION_CHANGED,
    SELECTION_CHANGED,
    MESSAGE,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

void nt_workbench_announce(NtWorkbench *self)
{
    g_signal_emit(self, signals[CHANGED], 0);
}

static void cancel(GCancellable **cancellable)
{
    g_cancellable_cancel(*cancellable);
    g_clear_object(cancellable);
}

/* Selection */

void nt_workbench_set_view(NtWorkbench *self, NtView view, NtSubject *subject)
{
    if (self->view == view && self->subject == subject)
        return;

    self->view = view;
    if (self->subject != NULL && self->subject != subject)
        nt_subject_set_shown(self->subject, FALSE);
    g_set_object(&self->subject, subject);
    if (subject != NULL && nt_subject_get_node(subject) != NULL)
        self->last_node_id = nt_subject_get_node_id(subject);
    else if (subject != NULL)
        nt_workbench_pair_files(self);
    if (subject != NULL)
        nt_subject_set_shown(subject, TRUE);
    g_signal_emit(self, signals[SELECTION_CHANGED], 0);
}

static void show_first_subject(NtWorkbench *self)
{
    g_autoptr(NtSubject) subject = g_list_model_get_item(G_LIST_MODEL(self->nodes), 0);
    if (subject == NULL)
        subject = g_list_model_get_item(G_LIST_MODEL(self->files), 0);
    nt_workbench_set_view(self, subject != NULL ? NT_VIEW_SUBJECT : NT_VIEW_START, subject);
}

NtView nt_workbench_get_view(NtWorkbench *self)
{
    return self->view;
}

NtSubject *nt_workbench_get_subject(NtWorkbench *self)
{
    return self->subject;
}

void nt_workbench_show_subject(NtWorkbench *self, NtSubject *subject)
{
    nt_workbench_set_view(self, NT_VIEW_SUBJECT, subject);
}

void nt_workbench_show_events(NtWorkbench *self)
{
    nt_workbench_set_view(self, NT_VIEW_EVENTS, self->subject);
}

void nt_workbench_show_frames(NtWorkbench *self)
{
    nt_workbench_set_view(self, NT_VIEW_FRAMES, self->subject);
}

/* Subjects */

static int compare_node_ids(gconstpointer a, gconstpointer b, gpointer data)
{
    return nt_subject_get_node_id((NtSubject *)a) - nt_subject_get_node_id((NtSubject *)b);
}

static void add_node(NtWorkbench *self, NtNode *node)
{
    if (nt_workbench_find_node(self, nt_node_get_id(node)) != NULL)
        return;

    g_autoptr(NtSubject) subject =
        self->session != NULL ? nt_subject_new_for_node(self->session, node, self->network)
                              : nt_subject_new_for_recorded(nt_workbench_get_monitor(self), node);
    nt_subject_set_workspace(subject, self->workspace);
    g_list_store_insert_sorted(self->nodes, subject, compare_node_ids, NULL);
}

static void on_forgotten_node_back(NtWorkbench *self, NtNode *node)
{
    g_signal_handlers_disconnect_by_func(node, on_forgotten_node_back, self);
    if (self->session != NULL &&
        nt_monitor_find_node(nt_workbench_get_monitor(self), nt_node_get_id(node)) == node)
        add_node(self, node);
}

static void remove_subject(NtWorkbench *self, GListStore *list, NtSubject *subject)
{
    guint position = 0;
    g_return_if_fail(g_list_store_find(list, subject, &position));

    gboolean was_shown = subject == self->subject;
    g_list_store_remove(list, position);
    if (was_shown)
        show_first_subject(self);
}

void nt_workbench_forget_node(NtWorkbench *self, guint8 node_id)
{
    NtSubject *subject = nt_workbench_find_node(self, node_id);
    if (subject == NULL)
        return;

    NtNode *node = nt_subject_get_node(subject);
    nt_monitor_vacate(nt_workbench_get_monitor(self), node_id);
    g_signal_connect_object(node, "rebooted", G_CALLBACK(on_forgotten_node_back), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(node, "replaced", G_CALLBACK(on_forgotten_node_back), self,
                            G_CONNECT_SWAPPED);
    nt_subject_close(subject);
    remove_subject(self, self->nodes, subject);
}

static void on_nodes_changed(NtWorkbench *self, guint position, guint removed, guint added,
                             GListModel *nodes)
{
    /* A monitor never removes a node. */
    for (guint i = position; i < position + added; i++) {
        g_autoptr(NtNode) node = g_list_model_get_item(nodes, i);
        nt_workbench_apply_choices(self, node);
        add_node(self, node);
    }
    if (self->view == NT_VIEW_START && !(self->flags & NT_CONNECT_DEMO))
        show_first_subject(self);
    else if (self->view == NT_VIEW_START && nt_workbench_find_node(self, NT_DEMO_NODE_ID) != NULL)
        nt_workbench_show_subject(self, nt_workbench_find_node(self, NT_DEMO_NODE_ID));
}

GListModel *nt_workbench_get_nodes(NtWorkbench *self)
{
    return G_LIST_MODEL(self->nodes);
}

GListModel *nt_workbench_get_files(NtWorkbench *self)
{
    return G_LIST_MODEL(self->files);
}

NtSubject *nt_workbench_find_node(NtWorkbench *self, guint8 node_id)
{
    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->nodes)); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(G_LIST_MODEL(self->nodes), i);
        if (nt_subject_get_node_id(subject) == node_id)
            return subject;
    }
    return NULL;
}

NtSubject *nt_workbench_add_file(NtWorkbench *self, NtConfigFile *file)
{
    g_autoptr(NtSubject) subject = nt_subject_new_for_file(file);

    nt_subject_set_workspace(subject, self->workspace);
    g_list_store_append(self->files, subject);
    nt_workbench_show_subject(self, subject);
    return subject;
}

void nt_workbench_remove_file(NtWorkbench *self, NtSubject *subject)
{
    remove_subject(self, self->files, subject);
}

/* Scanning */

static void on_scanned(GObject *session, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    nt_session_scan_finish(NT_SESSION(session), result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    NtWorkbench *self = data;
    guint found = 0;
    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->nodes)); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(G_LIST_MODEL(self->nodes), i);
        found += !nt_node_is_lost(nt_subject_get_node(subject));
    }
    g_autofree char *summary =
        g_strdup_printf(ngettext("Found %u node", "Found %u nodes", found), found);

    g_clear_object(&self->scan);
    nt_workbench_announce(self);
    if (self->scan_was_asked_for)
        g_signal_emit(self, signals[MESSAGE], 0, error != NULL ? error->message : summary);
}

static void start_scan(NtWorkbench *self, gboolean was_asked_for)
{
    g_clear_handle_id(&self->scan_timer, g_source_remove);
    self->scan_was_asked_for = was_asked_for;
    if (self->scan != NULL)
        return;

    self->scan = g_cancellable_new();
    nt_session_scan_async(self->session, 0, self->scan, NULL, on_scanned, self);
    nt_workbench_announce(self);
}

static gboolean is_other_master_seen(NtWorkbench *self)
{
    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->nodes)); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(G_LIST_MODEL(self->nodes), i);
        if (nt_node_has_other_master(nt_subject_get_node(subject)))
            return TRUE;
    }
    return FALSE;
}

static gboolean on_listened(gpointer data)
{
    NtWorkbench *self = data;

    self->scan_timer = 0;
    if (is_other_master_seen(self)) {
        nt_workbench_announce(self);
        g_signal_emit(self, signals[MESSAGE], 0,
                      _("Another master is at work on this bus, so it was not scanned"));
    } else {
        start_scan(self, FALSE);
    }
    return G_SOURCE_REMOVE;
}

void nt_workbench_scan(NtWorkbench *self)
{
    g_return_if_fail(self->session != NULL);
    start_scan(self, TRUE);
}

gboolean nt_workbench_is_scanning(NtWorkbench *self)
{
    return self->scan != NULL || self->scan_timer != 0;
}

/* The bus */

void nt_workbench_close_source(NtWorkbench *self)
{
    if (nt_workbench_get_monitor(self) == NULL)
        return;

    nt_workbench_stop_recorder(self);
    g_clear_handle_id(&self->scan_timer, g_source_remove);
    cancel(&self->scan);
    g_signal_group_set_target(self->monitor_signals, NULL);
    g_signal_group_set_target(self->node_list_signals, NULL);

    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->nodes)); i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(G_LIST_MODEL(self->nodes), i);
        nt_subject_close(subject);
    }
    if (self->session != NULL) {
        g_signal_handlers_disconnect_by_data(self->session, self);
        nt_session_close(self->session);
    }
    g_clear_object(&self->session);
    g_clear_object(&self->recording);
    g_clear_pointer(&self->network, nt_sim_network_unref);
    g_list_store_remove_all(self->nodes);
    nt_workbench_pair_files(self);
}

void nt_workbench_open_source(NtWorkbench *self)
{
    NtMonitor *monitor = nt_workbench_get_monitor(self);
    GListModel *nodes = nt_monitor_get_nodes(monitor);

    g_signal_group_set_target(self->monitor_signals, monitor);
    g_signal_group_set_target(self->node_list_signals, nodes);
    g_signal_emit(self, signals[SESSION_CHANGED], 0);
    if (g_list_model_get_n_items(nodes) > 0)
        on_nodes_changed(self, 0, 0, g_list_model_get_n_items(nodes), nodes);
}

static void assign_recalled_datasheets(NtWorkbench *self)
{
    NtDatasheet *datasheets[NT_NODE_ID_MAX + 1] = {NULL};

    nt_workbench_recall_datasheets(self, nt_session_get_bus_name(self->session), datasheets);
    for (guint8 id = 1; id <= NT_NODE_ID_MAX; id++) {
        if (datasheets[id] != NULL)
            nt_monitor_assign_datasheet(nt_workbench_get_monitor(self), id, datasheets[id]);
        g_clear_pointer(&datasheets[id], nt_datasheet_unref);
    }
}

static void open_session(NtWorkbench *self, NtOpenedBus *opened)
{
    gboolean listen_only = (self->flags & NT_CONNECT_LISTEN_ONLY) != 0;

    nt_workbench_close_source(self);
    nt_workbench_set_view(self, NT_VIEW_START, NULL);
    self->network = g_steal_pointer(&opened->network);
    self->session =
        nt_session_new(g_steal_pointer(&opened->bus), listen_only, nt_library_get_default());

    self->origin_us = nt_client_now(nt_session_get_client(self->session));
    nt_monitor_keep_frames(nt_session_get_monitor(self->session), NT_FRAME_STORE_LIVE_CAP);
    g_signal_connect_swapped(self->session, "changed", G_CALLBACK(nt_workbench_announce), self);
    nt_workbench_open_source(self);

    if (listen_only)
        assign_recalled_datasheets(self);
    else if (self->network != NULL)
        start_scan(self, FALSE);
    else
        self->scan_timer = g_timeout_add(LISTEN_BEFORE_SCAN_MS, on_listened, self);
}

static void on_bus_opened(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(NtOpenedBus) opened = nt_bus_opener_finish(result, &error);
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    NtWorkbench *self = data;
    g_clear_object(&self->opening);
    g_clear_pointer(&self->connecting, g_free);

    if (opened != NULL) {
        self->flags = opened->flags;
        open_session(self, opened);
    } else if (self->session != NULL || self->view != NT_VIEW_START) {
        g_signal_emit(self, signals[MESSAGE], 0, error->message);
    } else {
        self->failure = g_strdup(error->message);
    }
    nt_workbench_announce(self);
}

static void stop_connecting(NtWorkbench *self)
{
    nt_workbench_cancel_loading(self);
    cancel(&self->opening);
    g_clear_pointer(&self->connecting, g_free);
    g_clear_pointer(&self->failure, g_free);
}

void nt_workbench_connect(NtWorkbench *self, const char *bus_name, NtConnectFlags flags)
{
    char *name = g_strdup(bus_name);

    stop_connecting(self);
    self->connecting = name;
    self->opening = g_cancellable_new();
    nt_bus_opener_start(name, flags, self->opening, on_bus_opened, self);
    nt_workbench_announce(self);
}

void nt_workbench_disconnect(NtWorkbench *self)
{
    stop_connecting(self);
    nt_workbench_close_source(self);
    if (self->view != NT_VIEW_SUBJECT || nt_subject_get_file(self->subject) == NULL)
        show_first_subject(self);
    g_signal_emit(self, signals[SESSION_CHANGED], 0);
    nt_workbench_announce(self);
}

void nt_workbench_reconnect(NtWorkbench *self, gboolean listen_only)
{
    g_autofree char *name = g_strdup(self->connecting);
    NtConnectFlags flags = self->flags & ~NT_CONNECT_LISTEN_ONLY;

    if (name == NULL && self->session != NULL)
        name = g_strdup(nt_session_get_bus_name(self->session));
    if (name == NULL)
        return;

    nt_workbench_disconnect(self);
    nt_workbench_connect(self, name, listen_only ? flags | NT_CONNECT_LISTEN_ONLY : flags);
}

const char *nt_workbench_get_connecting(NtWorkbench *self)
{
    return self->connecting;
}

const char *nt_workbench_get_failure(NtWorkbench *self)
{
    return self->failure;
}

NtSession *nt_workbench_get_session(NtWorkbench *self)
{
    return self->session;
}

NtMonitor *nt_workbench_get_monitor(NtWorkbench *self)
{
    if (self->recording != NULL)
        return nt_recording_get_monitor(self->recording);
    return self->session != NULL ? nt_session_get_monitor(self->session) : NULL;
}

gboolean nt_workbench_is_demo(NtWorkbench *self)
{
    return self->session != NULL && (self->flags & NT_CONNECT_DEMO) != 0;
}

gint64 nt_workbench_get_origin_us(NtWorkbench *self)
{
    return self->origin_us;
}

/* The type */

NtWorkbench *nt_workbench_new(void)
{
    return g_object_new(NT_TYPE_WORKBENCH, NULL);
}

static void nt_workbench_dispose(GObject *object)
{
    NtWorkbench *self = NT_WORKBENCH(object);

    stop_connecting(self);
    nt_workbench_close_source(self);
    g_clear_object(&self->subject);
    g_clear_object(&self->monitor_signals);
    g_clear_object(&self->node_list_signals);
    g_clear_object(&self->nodes);
    g_clear_object(&self->files);
    g_clear_object(&self->workspace);
    G_OBJECT_CLASS(nt_workbench_parent_class)->dispose(object);
}

static guint add_signal(const char *name)
{
    return g_signal_new(name, NT_TYPE_WORKBENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, 0);
}

static void nt_workbench_class_init(NtWorkbenchClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = nt_workbench_dispose;
    signals[CHANGED] = add_signal("changed");
    signals[SESSION_CHANGED] = add_signal("session-changed");
    signals[SELECTION_CHANGED] = add_signal("selection-changed");
    signals[MESSAGE] = g_signal_new("message", NT_TYPE_WORKBENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 1, G_TYPE_STRING);
    add_signal("recording-waits");
    g_signal_new("failed", NT_TYPE_WORKBENCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 2, G_TYPE_STRING, G_TYPE_STRING);
}

static void nt_workbench_init(NtWorkbench *self)
{
    self->workspace = nt_workspace_new();
    self->nodes = g_list_store_new(NT_TYPE_SUBJECT);
    self->files = g_list_store_new(NT_TYPE_SUBJECT);

    self->monitor_signals = nt_signal_group_new(NT_TYPE_MONITOR);
    g_signal_group_connect_swapped(self->monitor_signals, "changed",
                                   G_CALLBACK(nt_workbench_announce), self);
    self->node_list_signals = nt_signal_group_new(G_TYPE_LIST_MODEL);
    g_signal_group_connect_swapped(self->node_list_signals, "items-changed",
                                   G_CALLBACK(on_nodes_changed), self);
}
