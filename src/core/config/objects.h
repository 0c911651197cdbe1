/* The objects of CiA 301 that configuring a device has to know, besides the monitor's. */
#pragma once

#include "core/monitor/objects.h"

enum {
    NT_SYNC_PERIOD_ADDRESS = NT_ADDRESS(0x1006, 0),
    NT_GUARD_TIME_ADDRESS = NT_ADDRESS(0x100C, 0),
    NT_LIFE_TIME_FACTOR_ADDRESS = NT_ADDRESS(0x100D, 0),
    NT_TIME_COB_ID_ADDRESS = NT_ADDRESS(0x1012, 0),
    NT_SYNC_OVERFLOW_ADDRESS = NT_ADDRESS(0x1019, 0),
};

enum {
    NT_INDEX_ERROR_REGISTER = 0x1001,
    NT_INDEX_HEARTBEAT_CONSUMER = 0x1016,
};

/* From a PDO's communication parameter to its mapping. */
#define NT_PDO_MAPPING_OFFSET (NT_RPDO_MAPPING_INDEX - NT_RPDO_COMMUNICATION_INDEX)

static inline gboolean nt_index_is_pdo_mapping(guint16 index)
{
    return nt_index_is_pdo_parameter(index) &&
           (index - NT_RPDO_COMMUNICATION_INDEX) / NT_PDO_MAPPING_OFFSET % 2 == 1;
}
