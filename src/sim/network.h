/* A set of simulated devices, and the ways to put them on a bus. Counted by reference. Any thread
 * may call anything here; sim/device.h has the controls of a single device. */
#pragma once

#include "core/can/local-bus.h"
#include "sim/device.h"

#define NT_SIM_BUS_PREFIX "sim:"
#define NT_SIM_BIT_RATE 125000

typedef struct NtSimNetwork NtSimNetwork;

/* Opens any bus by its name. For "sim:…" that is an in-process bus on the real clock, and
 * `network`, if given, receives a reference to its devices; for any other name it receives NULL,
 * and this is nt_bus_open(). It may block. */
NtBus *nt_sim_open_any_bus(const char *name, NtSimNetwork **network, GCancellable *cancellable,
                           GError **error);

/* From "sim:DEVICE@NODE,…", or from "sim:" alone for the demo network. DEVICE is a bundled name or
 * the path of an EDS or DCF. NODE is 255 for a device that waits for LSS to give it a node ID. The
 * devices power up when they are put on a bus. */
NtSimNetwork *nt_sim_network_new(const char *name, GError **error);
/* From a NULL-terminated list of DEVICE@NODE, in which a path may hold commas. */
NtSimNetwork *nt_sim_network_new_from_list(const char *const *devices, GError **error);
NtSimNetwork *nt_sim_network_ref(NtSimNetwork *self);
void nt_sim_network_unref(NtSimNetwork *self);

/* A network is on one bus at a time. This makes an in-process one at NT_SIM_BIT_RATE, which keeps
 * the devices alive for as long as it needs them. */
NtBus *nt_sim_network_open_bus(NtSimNetwork *self, NtClockKind clock);
/* Adds the devices to a bus from nt_local_bus_new(), for another bit rate or further stations. */
void nt_sim_network_attach(NtSimNetwork *self, NtBus *local_bus);
/* Runs the devices on any bus, in the calling thread, until cancelled. Frames that the bus cannot
 * take meanwhile are lost, as they would be for a real device. */
void nt_sim_network_serve(NtSimNetwork *self, NtBus *bus, GCancellable *cancellable);

/* The devices are in the order given, and belong to the network. */
guint nt_sim_network_get_n_devices(const NtSimNetwork *self);
NtSimDevice *nt_sim_network_get_device(const NtSimNetwork *self, guint position);
/* NULL where no device has that node ID. */
NtSimDevice *nt_sim_network_find(const NtSimNetwork *self, guint8 node_id);

/* Makes every device operational without a frame on the bus: now, or after its first boot-up. */
void nt_sim_network_start_all(NtSimNetwork *self);
/* Makes the demo network's modules send their analog inputs, which their factory settings do
 * not, until they are reset. */
void nt_sim_network_enable_demo_events(NtSimNetwork *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(NtSimNetwork, nt_sim_network_unref)
