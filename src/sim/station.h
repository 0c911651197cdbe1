/* How a network makes its devices and puts them on a bus. */
#pragma once

#include "core/can/bus.h"
#include "sim/device.h"

/* Counted by reference, so that a bus can outlive the network. */
NtSimDevice *nt_sim_device_new(const char *name, NtDictionary *dictionary, guint8 node_id);
void nt_sim_device_unref(NtSimDevice *self);

/* For a device that is not on a bus yet, so that LSS can tell it from others of the same file. */
void nt_sim_device_add_to_serial(NtSimDevice *self, guint32 offset);

/* Powers the device up on a bus, until the station is destroyed. After a control has changed the
 * station's deadline, `rouse` is called, from any thread, to have it advanced. */
NtStation nt_sim_device_connect(NtSimDevice *self, NtBus *bus, void (*rouse)(NtBus *bus));

/* Makes the device operational: now, or after its coming boot-up. */
void nt_sim_device_start(NtSimDevice *self);
