/* Opens a bus off the main thread, and prepares the demo. */
#pragma once

#include "sim/network.h"

/* The node that the demo opens on. */
#define NT_DEMO_NODE_ID 127

typedef enum {
    NT_CONNECT_LISTEN_ONLY = 1 << 0,
    NT_CONNECT_DEMO = 1 << 1, /* simulated nodes start by themselves, with an example loaded */
} NtConnectFlags;

typedef struct {
    NtBus *bus;
    NtSimNetwork *network; /* NULL unless the bus is simulated */
    NtConnectFlags flags;
} NtOpenedBus;

void nt_bus_opener_start(const char *name, NtConnectFlags flags, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer user_data);
NtOpenedBus *nt_bus_opener_finish(GAsyncResult *result, GError **error);

void nt_opened_bus_free(NtOpenedBus *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtOpenedBus, nt_opened_bus_free)
