/* Asks every node ID at once. Whoever answers is a node to the monitor, and so gets surveyed. */
#include "core/base/error.h"
#include "core/monitor/session-private.h"

typedef struct {
    NtSessionProgressFunc progress;
    gpointer user_data;
    guint n_probes; /* under way */
    guint n_done;   /* as last reported */
    GError *error;
} Scan;

static void scan_free(Scan *scan)
{
    g_clear_error(&scan->error);
    g_free(scan);
}

static guint count_unidentified(NtSession *self)
{
    guint count = 0;

    for (guint node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++)
        count += nt_session_awaits_identity(self, node_id) ? 1 : 0;
    return count;
}

static gboolean is_over(NtSession *self, GTask *task)
{
    const Scan *scan = g_task_get_task_data(task);

    return scan->n_probes == 0 &&
           (scan->error != NULL || g_cancellable_is_cancelled(g_task_get_cancellable(task)) ||
            count_unidentified(self) == 0);
}

static void report_progress(NtSession *self, GTask *task)
{
    Scan *scan = g_task_get_task_data(task);
    guint n_done = NT_NODE_ID_MAX - MIN(scan->n_probes + count_unidentified(self), NT_NODE_ID_MAX);

    if (scan->progress == NULL || n_done <= scan->n_done || scan->error != NULL || self->closed ||
        g_cancellable_is_cancelled(g_task_get_cancellable(task)))
        return;
    scan->n_done = n_done;
    scan->progress(n_done, NT_NODE_ID_MAX, scan->user_data);
}

static void step_scan(NtSession *self, GTask *task)
{
    Scan *scan = g_task_get_task_data(task);

    report_progress(self, task);
    if (!is_over(self, task) || !g_ptr_array_remove(self->scans, task))
        return;
    if (scan->error != NULL || self->closed)
        nt_session_fail_task(self, task, g_steal_pointer(&scan->error));
    else
        g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

void nt_session_step_scans(NtSession *self)
{
    if (self->scans->len == 0)
        return;

    /* A callback may start or end other scans. */
    g_autoptr(GPtrArray) tasks = g_ptr_array_new_with_free_func(g_object_unref);
    for (guint i = 0; i < self->scans->len; i++)
        g_ptr_array_add(tasks, g_object_ref(g_ptr_array_index(self->scans, i)));
    for (guint i = 0; i < tasks->len; i++)
        step_scan(self, g_ptr_array_index(tasks, i));
}

static void on_probed(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autoptr(GError) error = NULL;
    Scan *scan = g_task_get_task_data(task);

    g_bytes_unref(nt_client_read_finish(NT_CLIENT(client), result, &error));
    if (scan->error == NULL && g_error_matches(error, NT_ERROR, NT_ERROR_LINK))
        scan->error = g_steal_pointer(&error);
    scan->n_probes--;
    step_scan(g_task_get_source_object(task), task);
}

static void probe(NtSession *self, GTask *task, guint8 node_id, guint timeout_ms)
{
    Scan *scan = g_task_get_task_data(task);
    NtSurvey *survey = self->peers[node_id].survey;
    NtSdoRequest request = {
        .node_id = node_id,
        .address = NT_DEVICE_TYPE_ADDRESS,
        .timeout_ms = timeout_ms != 0 ? timeout_ms : NT_SCAN_DEFAULT_TIMEOUT_MS,
        .flags = NT_SDO_PROBE,
    };

    /* The device may have been exchanged in silence. */
    if (survey != NULL && nt_survey_is_complete(survey))
        nt_survey_repeat(survey);
    scan->n_probes++;
    nt_client_read_async(self->client, &request, g_task_get_cancellable(task), on_probed,
                         g_object_ref(task));
}

void nt_session_scan_async(NtSession *self, guint timeout_ms, GCancellable *cancellable,
                           NtSessionProgressFunc progress, GAsyncReadyCallback callback,
                           gpointer user_data)
{
    g_autoptr(GTask) task = g_task_new(self, cancellable, callback, user_data);
    GError *error = NULL;

    g_task_set_source_tag(task, nt_session_scan_async);
    if (!nt_session_check_can_send(self, &error)) {
        g_task_return_error(task, error);
        return;
    }

    Scan *scan = g_new0(Scan, 1);
    scan->progress = progress;
    scan->user_data = user_data;
    g_task_set_task_data(task, scan, (GDestroyNotify)scan_free);
    g_ptr_array_add(self->scans, g_object_ref(task));

    /* Another master's own requests will show whether its nodes are there. */
    for (guint node_id = 1; node_id <= NT_NODE_ID_MAX; node_id++) {
        if (!nt_monitor_has_other_master(self->monitor, node_id))
            probe(self, task, node_id, timeout_ms);
    }
}

gboolean nt_session_scan_finish(NtSession *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_async_result_is_tagged(result, nt_session_scan_async), FALSE);
    return g_task_propagate_boolean(G_TASK(result), error);
}
