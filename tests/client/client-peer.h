/* Stations for a local bus, and a listener, for testing NtClient without the simulator. */
#pragma once

#include "core/can/local-bus.h"
#include "core/client/client.h"
#include "protocol/frame-script.h"

#define NT_PEER_NUMBER 0x000F0191

/* A node that confirms every expedited write and answers every read with NT_PEER_NUMBER, after the
 * delay. */
void nt_peer_attach_node(NtBus *bus, guint8 node_id, gint64 delay_us);

/* Sends `count` frames in all, `per_ms` of them each millisecond, numbered in their first four
 * bytes. `n_sent`, if given, is kept up to date atomically. */
void nt_peer_attach_flood(NtBus *bus, guint32 id, guint per_ms, guint count, gint *n_sent);

/* What a client has announced. */
typedef struct {
    NtClient *client;
    NtBus *bus; /* the client's */
    GArray *frames;
    guint n_batches;
    gint64 now_us;
    NtBusStatus status;
} NtListener;

NtListener *nt_listener_new(NtBus *bus, gboolean listen_only);
void nt_listener_free(NtListener *self);

/* The frames that the client has sent, separated by spaces. Valid for the whole test. */
const char *nt_listener_get_sent(const NtListener *self);

/* The end of an asynchronous transfer. */
typedef struct {
    NtListener *listener;
    gboolean over;
    GBytes *data;
    GError *error;
    gint64 time_us;
    guint n_frames_announced; /* by then */
} NtOutcome;

void nt_listener_read(NtListener *self, NtSdoRequest request, GCancellable *cancellable,
                      NtOutcome *outcome);
/* Writes the one byte 11h. */
void nt_listener_write(NtListener *self, NtSdoRequest request, GCancellable *cancellable,
                       NtOutcome *outcome);
void nt_outcome_clear(NtOutcome *outcome);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtListener, nt_listener_free)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(NtOutcome, nt_outcome_clear)
