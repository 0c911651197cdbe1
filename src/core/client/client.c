/* The face of the engine: GObject, GTask and GCancellable. */
#include "core/client/client.h"

#include "core/client/engine.h"
#include "core/protocol/pdo.h"
#include "core/protocol/producer.h"

struct _NtClient {
    GObject parent_instance;
    NtEngine *engine;
};

G_DEFINE_FINAL_TYPE(NtClient, nt_client, G_TYPE_OBJECT)

typedef struct {
    NtEngineJob job;
    NtEngine *engine;
    GCancellable *cancellable;
    gulong cancel_handler;
} Transfer;

static void cancel_transfer(GCancellable *cancellable, gpointer data)
{
    Transfer *transfer = data;
    nt_engine_cancel(transfer->engine, &transfer->job);
}

static Transfer *transfer_new(NtClient *self, const NtSdoRequest *request, GBytes *data,
                              GCancellable *cancellable)
{
    Transfer *transfer = g_new0(Transfer, 1);

    transfer->engine = self->engine;
    transfer->job.sdo.request = *request;
    transfer->job.sdo.input = data != NULL ? g_bytes_ref(data) : NULL;
    if (cancellable != NULL) {
        transfer->cancellable = g_object_ref(cancellable);
        transfer->cancel_handler =
            g_cancellable_connect(cancellable, G_CALLBACK(cancel_transfer), transfer, NULL);
    }
    return transfer;
}

static void transfer_free(Transfer *transfer)
{
    g_cancellable_disconnect(transfer->cancellable, transfer->cancel_handler);
    g_clear_object(&transfer->cancellable);
    nt_sdo_job_clear(&transfer->job.sdo);
    g_free(transfer);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Transfer, transfer_free)

static gboolean finish_task(gpointer data)
{
    g_autoptr(GTask) task = data;
    Transfer *transfer = g_task_get_task_data(task);
    GError *error = g_steal_pointer(&transfer->job.sdo.error);
    GBytes *output = g_steal_pointer(&transfer->job.sdo.output);

    /* Not left to the task's end, which may come after the client's, or inside a cancellation. */
    transfer_free(transfer);
    g_task_set_task_data(task, NULL, NULL);

    if (error != NULL)
        g_task_return_error(task, error);
    else if (output != NULL)
        g_task_return_pointer(task, output, (GDestroyNotify)g_bytes_unref);
    else
        g_task_return_boolean(task, TRUE);
    return G_SOURCE_REMOVE;
}

static void nt_client_finalize(GObject *object)
{
    NtClient *self = NT_CLIENT(object);

    nt_engine_close(self->engine);
    nt_engine_release(self->engine);
    G_OBJECT_CLASS(nt_client_parent_class)->finalize(object);
}

static void nt_client_class_init(NtClientClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_client_finalize;
}

static void nt_client_init(NtClient *self)
{
}

NtClient *nt_client_new(NtBus *bus, gboolean listen_only, NtBatchFunc on_batch, gpointer data)
{
    g_return_val_if_fail(bus != NULL, NULL);

    NtClient *self = g_object_new(NT_TYPE_CLIENT, NULL);
    self->engine = nt_engine_new(bus, listen_only, nt_announcer_new(on_batch, data, finish_task));
    return self;
}

void nt_client_close(NtClient *self)
{
    nt_engine_close(self->engine);
}

gboolean nt_client_is_closed(NtClient *self)
{
    return nt_engine_is_closed(self->engine);
}

const char *nt_client_get_bus_name(NtClient *self)
{
    return nt_engine_get_bus_name(self->engine);
}

gint64 nt_client_now(NtClient *self)
{
    return nt_engine_now(self->engine);
}

NtBusStatus nt_client_get_status(NtClient *self)
{
    return nt_engine_get_status(self->engine);
}

void nt_client_run_for(NtClient *self, gint64 duration_us)
{
    g_return_if_fail(duration_us >= 0);

    /* A callback may drop the caller's reference. */
    g_object_ref(self);
    nt_engine_run_for(self->engine, duration_us);
    g_object_unref(self);
}

static gboolean is_valid(const NtSdoRequest *request, GBytes *data)
{
    return request->node_id >= 1 && request->node_id <= NT_NODE_ID_MAX &&
           (data == NULL || g_bytes_get_size(data) <= G_MAXUINT32);
}

static gboolean run_transfer(Transfer *transfer, GError **error)
{
    nt_engine_submit(transfer->engine, &transfer->job);
    nt_engine_wait(transfer->engine, &transfer->job);
    if (transfer->job.sdo.error == NULL)
        return TRUE;

    g_propagate_error(error, g_steal_pointer(&transfer->job.sdo.error));
    return FALSE;
}

GBytes *nt_client_read(NtClient *self, const NtSdoRequest *request, GCancellable *cancellable,
                       GError **error)
{
    g_return_val_if_fail(is_valid(request, NULL), NULL);

    g_autoptr(Transfer) transfer = transfer_new(self, request, NULL, cancellable);
    return run_transfer(transfer, error) ? g_steal_pointer(&transfer->job.sdo.output) : NULL;
}

gboolean nt_client_write(NtClient *self, const NtSdoRequest *request, GBytes *data,
                         GCancellable *cancellable, GError **error)
{
    g_return_val_if_fail(data != NULL && is_valid(request, data), FALSE);

    g_autoptr(Transfer) transfer = transfer_new(self, request, data, cancellable);
    return run_transfer(transfer, error);
}

static void start_task(NtClient *self, GTask *task, const NtSdoRequest *request, GBytes *data)
{
    Transfer *transfer = transfer_new(self, request, data, g_task_get_cancellable(task));

    g_task_set_task_data(task, transfer, NULL);
    transfer->job.task = task;
    nt_engine_submit(self->engine, &transfer->job);
}

void nt_client_read_async(NtClient *self, const NtSdoRequest *request, GCancellable *cancellable,
                          GAsyncReadyCallback callback, gpointer user_data)
{
    g_return_if_fail(is_valid(request, NULL));

    GTask *task = g_task_new(self, cancellable, callback, user_data);
    g_task_set_source_tag(task, nt_client_read_async);
    start_task(self, task, request, NULL);
}

GBytes *nt_client_read_finish(NtClient *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_async_result_is_tagged(result, nt_client_read_async), NULL);
    return g_task_propagate_pointer(G_TASK(result), error);
}

void nt_client_write_async(NtClient *self, const NtSdoRequest *request, GBytes *data,
                           GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer user_data)
{
    g_return_if_fail(data != NULL && is_valid(request, data));

    GTask *task = g_task_new(self, cancellable, callback, user_data);
    g_task_set_source_tag(task, nt_client_write_async);
    /* A write that was made must not be reported as cancelled. */
    g_task_set_check_cancellable(task, FALSE);
    start_task(self, task, request, data);
}

gboolean nt_client_write_finish(NtClient *self, GAsyncResult *result, GError **error)
{
    g_return_val_if_fail(g_async_result_is_tagged(result, nt_client_write_async), FALSE);
    return g_task_propagate_boolean(G_TASK(result), error);
}

gboolean nt_client_check_node_id(NtClient *self, guint8 node_id, GError **error)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, FALSE);
    return nt_engine_check_node_id(self->engine, node_id, error);
}

NtAbsences nt_client_count_absences(NtClient *self, guint8 node_id)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, (NtAbsences){0});
    return nt_engine_count_absences(self->engine, node_id);
}

void nt_client_set_timeout(NtClient *self, guint timeout_ms)
{
    nt_engine_set_timeout(self->engine, timeout_ms);
}

void nt_client_set_request_gap(NtClient *self, guint8 node_id, guint gap_ms)
{
    g_return_if_fail(node_id <= NT_NODE_ID_MAX);
    nt_engine_set_gap(self->engine, node_id, gap_ms);
}

gboolean nt_client_run_lss(NtClient *self, const NtLssRequest *request, NtLssResult *result,
                           GCancellable *cancellable, GError **error)
{
    return nt_engine_run_lss(self->engine, request, result, cancellable, error);
}

void nt_client_set_quiet(NtClient *self, gboolean quiet)
{
    nt_engine_set_quiet(self->engine, quiet);
}

gboolean nt_client_set_bit_rate(NtClient *self, guint32 bit_rate, GError **error)
{
    return nt_engine_set_bit_rate(self->engine, bit_rate, error);
}

gboolean nt_client_send_frame(NtClient *self, const NtFrame *frame, GError **error)
{
    return nt_engine_send(self->engine, frame, error);
}

gboolean nt_client_send_nmt(NtClient *self, guint8 node_id, NtNmtCommand command, GError **error)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, FALSE);

    NtFrame frame = nt_nmt_frame_new(node_id, command);
    return nt_engine_send(self->engine, &frame, error);
}

gboolean nt_client_send_sync(NtClient *self, GError **error)
{
    NtFrame frame = nt_engine_get_sync_frame(self->engine);
    return nt_engine_send(self->engine, &frame, error);
}

gboolean nt_client_set_sync_period(NtClient *self, guint period_ms, GError **error)
{
    return nt_engine_set_sync_period(self->engine, period_ms, error);
}

gboolean nt_client_set_guard_period(NtClient *self, guint8 node_id, guint period_ms, GError **error)
{
    g_return_val_if_fail(node_id <= NT_NODE_ID_MAX, FALSE);
    return nt_engine_set_guard_period(self->engine, node_id, period_ms, error);
}

void nt_client_set_sync_id(NtClient *self, guint32 cob_id)
{
    NtFrame frame = nt_sync_frame_new();

    frame.id = nt_cob_id_get_identifier(cob_id);
    frame.flags = cob_id & NT_COB_ID_EXTENDED ? NT_FRAME_EXTENDED : 0;
    nt_engine_set_sync_frame(self->engine, &frame);
}

gboolean nt_client_flush(NtClient *self, GError **error)
{
    return nt_engine_flush(self->engine, error);
}
