/* Drives a bus until something has happened, for tests of every kind of bus. */
#pragma once

#include "core/can/bus.h"
#include "support/test.h"

NtBus *nt_test_bus_open(const char *name);

/* Queues a frame whose four bytes hold `number`. */
void nt_test_bus_send(NtBus *bus, guint32 id, guint32 number);
guint32 nt_test_bus_frame_number(const NtFrame *frame);

NtFrame nt_test_bus_next(NtBus *bus);

/* Runs the bus for a moment, and fails if a frame comes. */
void nt_test_bus_idle(NtBus *bus);

/* Idles until the state is reached. */
void nt_test_bus_await_state(NtBus *bus, NtBusState state);
