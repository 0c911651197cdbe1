/* What a PDO's settings mean for the bus: its load, and who else uses its identifier. */
#pragma once

#include "core/monitor/monitor.h"
#include "core/wiring/pdo-setup.h"

typedef struct {
    double steady_hz; /* by its timer or the SYNC; 0 where it only follows events or requests */
    double most_hz;   /* INFINITY where events can send it without a pause */
    guint frame_bits; /* with the most stuffing */
} NtPdoTraffic;

/* Of a TPDO; all zero for one that is disabled or empty. `sync_period_ms` is 0 without a SYNC. */
NtPdoTraffic nt_pdo_setup_estimate(const NtPdoSetup *self, double sync_period_ms);

/* Translated sentences on what is wrong with one of a device's `setups`, such as another sender of
 * its identifier. `monitor` is the network, or NULL; `node_id` is the device's own there. */
GStrv nt_pdo_setup_list_warnings(const NtPdoSetup *self, const GArray *setups, NtMonitor *monitor,
                                 guint8 node_id);
