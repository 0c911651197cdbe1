/* A bus on a CAN interface of this machine. */
#pragma once

#include "core/can/bus.h"

/* See nt_bus_open(). */
NtBus *nt_socketcan_open(const char *name, GError **error);
