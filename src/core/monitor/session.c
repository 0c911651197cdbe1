#include "core/base/error.h"
#include "core/monitor/session-private.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE(NtSession, nt_session, G_TYPE_OBJECT)

enum {
    BATCH,
    CHANGED,
    N_SIGNALS,
};

static guint signals[N_SIGNALS];

static void nt_session_dispose(GObject *object)
{
    nt_session_close(NT_SESSION(object));
    G_OBJECT_CLASS(nt_session_parent_class)->dispose(object);
}

static void nt_session_finalize(GObject *object)
{
    NtSession *self = NT_SESSION(object);

    for (gsize i = 0; i < G_N_ELEMENTS(self->peers); i++)
        g_clear_pointer(&self->peers[i].survey, nt_survey_free);
    g_ptr_array_unref(self->polls);
    g_ptr_array_unref(self->scans);
    g_object_unref(self->client);
    g_object_unref(self->monitor);
    g_free(self->bus_name);
    G_OBJECT_CLASS(nt_session_parent_class)->finalize(object);
}

static void nt_session_class_init(NtSessionClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = nt_session_dispose;
    G_OBJECT_CLASS(klass)->finalize = nt_session_finalize;

    signals[BATCH] = g_signal_new("batch", NT_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 1, G_TYPE_POINTER);
    signals[CHANGED] = g_signal_new("changed", NT_TYPE_SESSION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
}

static void nt_session_init(NtSession *self)
{
    self->scans = g_ptr_array_new();
}

static gboolean is_link_lost(NtSession *self)
{
    return self->monitor->context.link_lost;
}

/* What the user asked for before the link went is not taken up again when it returns. */
static void stop_periods(NtSession *self)
{
    if (self->sync_period_ms != 0)
        nt_session_set_sync_period(self, 0, NULL);
    for (guint node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        if (self->peers[node_id].guard_period_ms != 0)
            nt_session_set_guard_period(self, node_id, 0, NULL);
    }
}

static void update_sync_id(NtSession *self)
{
    nt_monitor_update_routes(self->monitor);
    if (self->sync_cob_id != self->monitor->routes.sync_cob_id)
        nt_client_set_sync_id(self->client, self->monitor->routes.sync_cob_id);
    self->sync_cob_id = self->monitor->routes.sync_cob_id;
}

static void start_reads(NtSession *self)
{
    if (self->listen_only || self->closed)
        return;
    update_sync_id(self);
    nt_session_step_peers(self);
    nt_session_step_polls(self);
}

void nt_session_proceed(NtSession *self)
{
    g_object_ref(self);
    start_reads(self);
    nt_monitor_announce(self->monitor);
    nt_session_step_scans(self);
    g_object_unref(self);
}

/* The frames of a batch came after the link's return, and before its loss or an overflow. */
static void feed_batch(NtSession *self, const NtBatch *batch)
{
    guint64 n_dropped = nt_monitor_get_bus_status(self->monitor)->dropped;

    if (is_link_lost(self) && batch->n_frames > 0)
        nt_monitor_set_bus_status(self->monitor, &batch->status, batch->frames[0].time_us);
    nt_monitor_feed(self->monitor, batch->frames, batch->n_frames);
    nt_monitor_set_bus_status(self->monitor, &batch->status, batch->now_us);
    nt_monitor_pass_time(self->monitor, batch->now_us);

    /* A boot-up, or the answer to one of our reads, may have been among the lost frames. */
    for (guint i = 0; batch->status.dropped > n_dropped && i < G_N_ELEMENTS(self->peers); i++) {
        if (self->peers[i].survey != NULL)
            nt_survey_repeat(self->peers[i].survey);
    }
}

static void on_batch(const NtBatch *batch, gpointer data)
{
    g_autoptr(NtSession) self = g_object_ref(data);

    feed_batch(self, batch);
    if (is_link_lost(self))
        stop_periods(self);
    start_reads(self);
    nt_monitor_end_batch(self->monitor);
    g_signal_emit(self, signals[BATCH], 0, batch);
    nt_session_step_scans(self);
}

NtSession *nt_session_new(NtBus *bus, gboolean listen_only, NtLibrary *library)
{
    g_return_val_if_fail(bus != NULL, NULL);

    NtSession *self = g_object_new(NT_TYPE_SESSION, NULL);
    NtBusStatus status = nt_bus_get_status(bus);

    self->bus_name = g_strdup(nt_bus_get_name(bus));
    self->listen_only = listen_only;
    self->monitor = nt_monitor_new(library);
    nt_monitor_set_bus_status(self->monitor, &status, nt_bus_now(bus));
    nt_session_init_polls(self, !nt_bus_has_virtual_clock(bus));
    self->client = nt_client_new(bus, listen_only, on_batch, self);
    return self;
}

void nt_session_close(NtSession *self)
{
    if (self->closed)
        return;
    self->closed = TRUE;
    nt_client_close(self->client);
    nt_session_end_polls(self);

    for (guint i = 0; i < self->monitor->nodes->len; i++) {
        NtNode *node = g_ptr_array_index(self->monitor->nodes, i);
        nt_node_set_identifying(node, FALSE);
        nt_node_hold_match(node, FALSE);
        nt_node_break_signals(node, nt_monitor_get_now_us(self->monitor), FALSE);
    }
    nt_session_step_scans(self);
}

NtClient *nt_session_get_client(NtSession *self)
{
    return self->client;
}

NtMonitor *nt_session_get_monitor(NtSession *self)
{
    return self->monitor;
}

const char *nt_session_get_bus_name(NtSession *self)
{
    return self->bus_name;
}

gboolean nt_session_is_listen_only(NtSession *self)
{
    return self->listen_only;
}

gboolean nt_session_check_can_send(NtSession *self, GError **error)
{
    if (self->closed)
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                            _("The connection has been closed."));
    else if (self->listen_only)
        g_set_error_literal(error, NT_ERROR, NT_ERROR_LISTEN_ONLY,
                            _("Nothing is sent in listen-only mode. Connect again without it."));
    return !self->closed && !self->listen_only;
}

void nt_session_fail_task(NtSession *self, GTask *task, GError *error)
{
    if (self->closed) {
        g_clear_error(&error);
        nt_session_check_can_send(self, &error);
    }
    g_task_return_error(task, error);
}

gboolean nt_session_may_read(NtSession *self, guint8 node_id)
{
    return !self->closed && !self->listen_only && !is_link_lost(self) &&
           !nt_monitor_has_other_master(self->monitor, node_id);
}

typedef struct {
    GWeakRef session;
    NtSdoRequest request;
    NtSessionReadFunc func;
    gint64 asked_us;
} OwnRead;

static void on_own_read(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autofree OwnRead *read = data;
    g_autoptr(NtSession) self = g_weak_ref_get(&read->session);
    g_autoptr(GError) error = NULL;

    g_weak_ref_clear(&read->session);
    g_bytes_unref(nt_client_read_finish(NT_CLIENT(client), result, &error));
    if (self == NULL || self->closed)
        return;
    if (error != NULL && error->domain == NT_SDO_ABORT)
        g_clear_error(&error);

    /* Neither a probe nor a request that no node acknowledges leaves a trace in the frames. */
    NtNode *node = nt_monitor_find_node(self->monitor, read->request.node_id);
    if (node != NULL && error != NULL && !is_link_lost(self))
        nt_node_take_timeout(node, read->asked_us);

    read->func(self, &read->request, error);
    nt_session_proceed(self);
}

void nt_session_read(NtSession *self, const NtSdoRequest *request, NtSessionReadFunc func)
{
    OwnRead *read = g_new(OwnRead, 1);

    *read = (OwnRead){.request = *request, .func = func, .asked_us = nt_client_now(self->client)};
    g_weak_ref_init(&read->session, self);
    nt_client_read_async(self->client, request, NULL, on_own_read, read);
}

gboolean nt_session_send_nmt(NtSession *self, guint8 node_id, NtNmtCommand command, GError **error)
{
    return nt_client_send_nmt(self->client, node_id, command, error);
}

gboolean nt_session_send_sync(NtSession *self, GError **error)
{
    return nt_client_send_sync(self->client, error);
}

static void set_period(NtSession *self, guint *period_ms, guint new_period_ms)
{
    if (*period_ms == new_period_ms)
        return;
    *period_ms = new_period_ms;
    g_signal_emit(self, signals[CHANGED], 0);
}

gboolean nt_session_set_sync_period(NtSession *self, guint period_ms, GError **error)
{
    if (!nt_client_set_sync_period(self->client, period_ms, error))
        return FALSE;
    set_period(self, &self->sync_period_ms, period_ms);
    return TRUE;
}

guint nt_session_get_sync_period(NtSession *self)
{
    return self->sync_period_ms;
}

gboolean nt_session_set_guard_period(NtSession *self, guint8 node_id, guint period_ms,
                                     GError **error)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, FALSE);

    if (node_id != NT_NMT_ALL_NODES) {
        if (!nt_client_set_guard_period(self->client, node_id, period_ms, error))
            return FALSE;
        set_period(self, &self->peers[node_id].guard_period_ms, period_ms);
        return TRUE;
    }

    for (guint id = 1; id <= NT_NODE_ID_MAX; id++) {
        gboolean concerned = period_ms == 0 || nt_monitor_find_node(self->monitor, id) != NULL;
        if (concerned && !nt_session_set_guard_period(self, id, period_ms, error))
            return FALSE;
    }
    return TRUE;
}

guint nt_session_get_guard_period(NtSession *self, guint8 node_id)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, 0);
    return self->peers[node_id].guard_period_ms;
}
