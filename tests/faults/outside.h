/* What is on a bus besides Nodetune, reached through a socketcand server on loopback. */
#pragma once

#include "sim/network.h"
#include "support/test.h"

/* Simulated devices on a thread of their own. */
typedef struct {
    NtSimNetwork *network;
    NtSimDevice *device; /* the first */
    char *bus_name;

    NtBus *bus;
    GCancellable *stop;
    GThread *thread;
} NtOutside;

/* From "DEVICE@NODE,…". With NULL for the bus, they come with a server of their own; devices that
 * join another's have serial numbers of their own. */
NtOutside *nt_outside_new(const char *devices, const char *bus_name);
void nt_outside_free(NtOutside *self);

/* A plain TCP client of the server, which shares no code with Nodetune's. */
GSocket *nt_tap_open(const char *bus_name);
/* Puts frames such as "< send 85 2 10 81 >" on the bus. */
void nt_tap_send(GSocket *tap, const char *messages);
/* All that the server has passed on since the last call, as "605#4000100000000000". */
GStrv nt_tap_take_frames(GSocket *tap);

/* Fails the test unless each of these frames is a step of an SDO read, a reply or a heartbeat.
 * Returns how many are not a device's. */
guint nt_frames_assert_only_reads(GStrv frames);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtOutside, nt_outside_free)
