/* A bus inside this process, with the timing and arbitration of a real wire. */
#pragma once

#include "core/can/bus.h"

/* Where the virtual clock starts: 2024-01-01 00:00 UTC. */
#define NT_VIRTUAL_CLOCK_START_US G_GINT64_CONSTANT(1704067200000000)

typedef enum {
    NT_CLOCK_REAL,
    NT_CLOCK_VIRTUAL, /* see nt_bus_has_virtual_clock() */
} NtClockKind;

/* A frame is stamped with the time at which it ends. With a bit rate of 0, frames take no time. */
NtBus *nt_local_bus_new(const char *name, guint32 bit_rate, NtClockKind clock);

gboolean nt_bus_is_local(const NtBus *bus);

/* Sets the rate of the adapter, and so of the wire, from the bus's next round on. Whether a station
 * still understands it is up to the station. Any thread may call it. */
void nt_local_bus_set_bit_rate(NtBus *bus, guint32 bit_rate);

/* Adds a station, which the bus owns from now on and runs inside nt_bus_receive(). */
void nt_local_bus_attach(NtBus *bus, const NtStation *station);

/* Makes every station due now, after one's deadline was changed from outside. Any thread may call
 * it. */
void nt_local_bus_rouse(NtBus *bus);

/* Loses or regains the link as an adapter would; the stations run on. Any thread may call it. */
void nt_local_bus_set_state(NtBus *bus, NtBusState state);
