#include "client/client-peer.h"

#include <string.h>

typedef struct {
    guint8 node_id;
    gint64 delay_us;
    NtFrame reply; /* its time is when it is due */
} Node;

static void node_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
    Node *node = data;
    guint8 command = frame->data[0] & NT_SDO_COMMAND_MASK;
    guint32 id = NT_SDO_REPLY_ID + node->node_id;

    if (frame->id != NT_SDO_REQUEST_ID + (guint32)node->node_id || command == NT_SDO_COMMAND_ABORT)
        return;
    if (command == NT_SDO_REQUEST_UPLOAD)
        node->reply = nt_sdo_frame_new(id, 0x43, nt_sdo_frame_get_address(frame), NT_PEER_NUMBER);
    else
        node->reply = nt_sdo_frame_new(id, 0x60, nt_sdo_frame_get_address(frame), 0);
    node->reply.time_us = frame->time_us + node->delay_us;
}

static gint64 node_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    Node *node = data;

    if (now_us >= node->reply.time_us) {
        sink->send(&node->reply, sink->data);
        node->reply.time_us = NT_NEVER;
    }
    return node->reply.time_us;
}

void nt_peer_attach_node(NtBus *bus, guint8 node_id, gint64 delay_us)
{
    Node node = {node_id, delay_us, {.time_us = NT_NEVER}};

    nt_local_bus_attach(
        bus, &(NtStation){node_receive, node_advance, g_free, g_memdup2(&node, sizeof node)});
}

typedef struct {
    guint32 id;
    guint per_ms;
    guint count;
    gint *n_sent;
    guint32 number;
    gint64 due_us;
} Flood;

static void flood_receive(gpointer data, const NtFrame *frame, const NtFrameSink *sink)
{
}

static gint64 flood_advance(gpointer data, gint64 now_us, const NtFrameSink *sink)
{
    Flood *flood = data;

    if (now_us < flood->due_us)
        return flood->due_us;

    for (guint i = 0; i < flood->per_ms && flood->number < flood->count; i++) {
        NtFrame frame = {.id = flood->id, .length = NT_FRAME_MAX_LENGTH};
        memcpy(frame.data, &flood->number, sizeof flood->number);
        sink->send(&frame, sink->data);
        flood->number++;
    }
    if (flood->n_sent != NULL)
        g_atomic_int_set(flood->n_sent, flood->number);
    flood->due_us = flood->number < flood->count ? now_us + NT_MS : NT_NEVER;
    return flood->due_us;
}

void nt_peer_attach_flood(NtBus *bus, guint32 id, guint per_ms, guint count, gint *n_sent)
{
    Flood flood = {.id = id, .per_ms = per_ms, .count = count, .n_sent = n_sent};

    nt_local_bus_attach(
        bus, &(NtStation){flood_receive, flood_advance, g_free, g_memdup2(&flood, sizeof flood)});
}

static void take_batch(const NtBatch *batch, gpointer data)
{
    NtListener *self = data;

    g_assert_cmpint(batch->now_us, >=, self->now_us);
    g_array_append_vals(self->frames, batch->frames, batch->n_frames);
    self->n_batches++;
    self->now_us = batch->now_us;
    self->status = batch->status;
}

NtListener *nt_listener_new(NtBus *bus, gboolean listen_only)
{
    NtListener *self = g_new0(NtListener, 1);

    self->frames = g_array_new(FALSE, FALSE, sizeof(NtFrame));
    self->bus = bus;
    self->client = nt_client_new(bus, listen_only, take_batch, self);
    return self;
}

void nt_listener_free(NtListener *self)
{
    nt_client_close(self->client);
    g_object_unref(self->client);
    g_array_unref(self->frames);
    g_free(self);
}

const char *nt_listener_get_sent(const NtListener *self)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < self->frames->len; i++) {
        const NtFrame *frame = &g_array_index(self->frames, NtFrame, i);
        if (frame->flags & NT_FRAME_SENT)
            g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", nt_script_format(frame));
    }
    return g_intern_string(text->str);
}

static void note_end(NtOutcome *outcome)
{
    outcome->over = TRUE;
    outcome->time_us = nt_client_now(outcome->listener->client);
    outcome->n_frames_announced = outcome->listener->frames->len;
}

static void on_read(GObject *client, GAsyncResult *result, gpointer data)
{
    NtOutcome *outcome = data;

    outcome->data = nt_client_read_finish(NT_CLIENT(client), result, &outcome->error);
    note_end(outcome);
}

static void on_written(GObject *client, GAsyncResult *result, gpointer data)
{
    NtOutcome *outcome = data;

    nt_client_write_finish(NT_CLIENT(client), result, &outcome->error);
    note_end(outcome);
}

void nt_listener_read(NtListener *self, NtSdoRequest request, GCancellable *cancellable,
                      NtOutcome *outcome)
{
    *outcome = (NtOutcome){.listener = self};
    nt_client_read_async(self->client, &request, cancellable, on_read, outcome);
}

void nt_listener_write(NtListener *self, NtSdoRequest request, GCancellable *cancellable,
                       NtOutcome *outcome)
{
    g_autoptr(GBytes) data = g_bytes_new_static("\x11", 1);

    *outcome = (NtOutcome){.listener = self};
    nt_client_write_async(self->client, &request, data, cancellable, on_written, outcome);
}

void nt_outcome_clear(NtOutcome *outcome)
{
    g_clear_pointer(&outcome->data, g_bytes_unref);
    g_clear_error(&outcome->error);
}
