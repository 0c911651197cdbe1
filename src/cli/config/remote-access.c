#include "cli/config/remote-access.h"

#include "cli/connection.h"
#include "cli/output.h"
#include "core/config/objects.h"
#include "core/protocol/producer.h"

#include <unistd.h>

#define CLEAR_LINE "\r\033[K"
#define PROGRESS_PERIOD_US (100 * G_TIME_SPAN_MILLISECOND)

/* For a PDO or an answer to guarding, on top of any heartbeat or guard time. */
#define LISTEN_MS 1000
#define MAX_LISTEN_MS 10000

static void on_batch(const NtBatch *batch, gpointer data)
{
    nt_monitor_feed(data, batch->frames, batch->n_frames);
    nt_monitor_advance(data, batch->now_us);
}

static void on_progress(const NtProgress *progress, gpointer data)
{
    NtRemoteAccess *self = data;
    gint64 now_us = g_get_monotonic_time();

    if (self->shows_progress && progress->total > 0 && now_us < self->next_progress_us)
        return;
    self->next_progress_us = now_us + PROGRESS_PERIOD_US;
    self->shows_progress = TRUE;
    fprintf(stderr, CLEAR_LINE "%s…", progress->text);
    if (progress->total > 0)
        fprintf(stderr, " %u/%u", progress->done, progress->total);
}

void nt_remote_access_end_progress(NtRemoteAccess *self)
{
    if (self->shows_progress)
        fputs(CLEAR_LINE, stderr);
    self->shows_progress = FALSE;
}

static void on_notice(const char *text, gpointer data)
{
    nt_remote_access_end_progress(data);
    nt_tell("%s", text);
}

static NtNmtState get_heard_state(const NtRemoteAccess *self)
{
    while (g_main_context_iteration(NULL, FALSE))
        continue;
    NtNode *node = nt_monitor_find_node(self->monitor, self->remote.node_id);
    return node ? nt_node_get_state(node) : NT_NMT_UNKNOWN;
}

/* 0 where the node has no such object. */
static guint read_number(const NtRemote *remote, NtAddress address, NtDataType type)
{
    NtSdoRequest request = {.node_id = remote->node_id, .address = address};
    g_autoptr(GBytes) bytes = nt_client_read(remote->client, &request, remote->cancellable, NULL);
    g_autoptr(NtValue) value = bytes ? nt_value_new_from_bytes(type, g_bytes_get_data(bytes, NULL),
                                                               g_bytes_get_size(bytes))
                                     : NULL;

    return nt_value_get_int(value);
}

static NtNmtState find_state(const NtRemote *remote)
{
    const NtRemoteAccess *self = remote->data;

    if (get_heard_state(self) != NT_NMT_UNKNOWN)
        return get_heard_state(self);

    guint period_ms = read_number(remote, NT_HEARTBEAT_TIME_ADDRESS, NT_UNSIGNED16);
    if (period_ms == 0 && read_number(remote, NT_LIFE_TIME_FACTOR_ADDRESS, NT_UNSIGNED8) != 0)
        period_ms = read_number(remote, NT_GUARD_TIME_ADDRESS, NT_UNSIGNED16);
    /* A single request would start the life guarding of a node that has it, which then expires. */
    if (period_ms == 0) {
        NtFrame request = nt_guard_request_new(remote->node_id);
        nt_client_send_frame(remote->client, &request, NULL);
    }

    gint64 deadline_us = nt_client_now(remote->client) +
                         MIN(period_ms + LISTEN_MS, MAX_LISTEN_MS) * G_TIME_SPAN_MILLISECOND;
    while (get_heard_state(self) == NT_NMT_UNKNOWN && nt_client_now(remote->client) < deadline_us &&
           !g_cancellable_is_cancelled(remote->cancellable))
        g_main_context_iteration(NULL, TRUE);
    return get_heard_state(self);
}

gboolean nt_remote_access_open(NtRemoteAccess *self, const NtInvocation *invocation, GError **error)
{
    NtBus *bus = nt_connect_bus(invocation, error);
    if (!bus)
        return FALSE;

    self->monitor = nt_monitor_new(nt_library_get_default());
    nt_monitor_set_keep_history(self->monitor, FALSE);
    self->remote.client = nt_client_new(bus, FALSE, on_batch, self->monitor);
    self->remote.cancellable = invocation->interrupted;
    self->remote.progress = isatty(STDERR_FILENO) ? on_progress : NULL;
    self->remote.notice = on_notice;
    self->remote.find_state = find_state;
    self->remote.data = self;
    if (invocation->timeout_ms != 0)
        nt_client_set_timeout(self->remote.client, invocation->timeout_ms);
    return TRUE;
}

void nt_remote_access_clear(NtRemoteAccess *self)
{
    nt_remote_access_end_progress(self);
    g_clear_pointer(&self->remote.client, nt_disconnect_client);
    g_clear_object(&self->monitor);
}
