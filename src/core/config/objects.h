/* The objects of CiA 301 that configuring a device has to know by number. */
#pragma once

#include "core/base/address.h"
#include "core/protocol/pdo.h"

enum {
    NT_AT_DEVICE_TYPE = NT_ADDRESS(0x1000, 0),
    NT_AT_SYNC_COB_ID = NT_ADDRESS(0x1005, 0),
    NT_AT_SYNC_PERIOD = NT_ADDRESS(0x1006, 0),
    NT_AT_DEVICE_NAME = NT_ADDRESS(0x1008, 0),
    NT_AT_GUARD_TIME = NT_ADDRESS(0x100C, 0),
    NT_AT_LIFE_TIME_FACTOR = NT_ADDRESS(0x100D, 0),
    NT_AT_STORE_ALL = NT_ADDRESS(0x1010, 1),
    NT_AT_RESTORE_ALL = NT_ADDRESS(0x1011, 1),
    NT_AT_TIME_COB_ID = NT_ADDRESS(0x1012, 0),
    NT_AT_EMCY_COB_ID = NT_ADDRESS(0x1014, 0),
    NT_AT_HEARTBEAT_TIME = NT_ADDRESS(0x1017, 0),
    NT_AT_VENDOR = NT_ADDRESS(0x1018, 1),
    NT_AT_PRODUCT = NT_ADDRESS(0x1018, 2),
    NT_AT_REVISION = NT_ADDRESS(0x1018, 3),
    NT_AT_SERIAL = NT_ADDRESS(0x1018, 4),
    NT_AT_SYNC_OVERFLOW = NT_ADDRESS(0x1019, 0),
};

enum {
    NT_INDEX_ERROR_REGISTER = 0x1001,
    NT_INDEX_ERROR_HISTORY = 0x1003,
    NT_INDEX_HEARTBEAT_CONSUMER = 0x1016,
};

/* From a PDO's communication parameter to its mapping. */
#define NT_PDO_MAPPING_OFFSET (NT_RPDO_MAPPING_INDEX - NT_RPDO_COMMUNICATION_INDEX)

static inline gboolean nt_index_is_pdo(guint16 index)
{
    return index >= NT_RPDO_COMMUNICATION_INDEX && index < NT_TPDO_MAPPING_INDEX + NT_PDO_MAX_COUNT;
}

static inline gboolean nt_index_is_pdo_mapping(guint16 index)
{
    return nt_index_is_pdo(index) &&
           (index - NT_RPDO_COMMUNICATION_INDEX) / NT_PDO_MAPPING_OFFSET % 2 == 1;
}
