/* Both ends of socketcand's raw mode, which carries a CAN bus over TCP. It has no authentication
 * and no remote frames. */
#pragma once

#include "core/can/bus.h"

#define NT_SOCKETCAND_SCHEME "socketcand://"
#define NT_SOCKETCAND_PORT 29536
#define NT_SOCKETCAND_MAX_CLIENTS 64

/* Connects to socketcand://HOST[:PORT]/IFACE; see nt_bus_open(). */
NtBus *nt_socketcand_client_open(const char *url, GCancellable *cancellable, GError **error);

/* A bus whose other nodes are the clients that connect to 127.0.0.1. They also hear each other,
 * whatever interface they ask for. Port 0 takes a free one. The bus's name is its URL. */
NtBus *nt_socketcand_server_open(guint16 port, GError **error);
guint16 nt_socketcand_server_get_port(const NtBus *bus);

/* How many clients have reached raw mode. */
guint nt_socketcand_server_count_clients(const NtBus *bus);
