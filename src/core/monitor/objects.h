/* The objects of CiA 301 that the monitor follows, and what the device profiles say of types. */
#pragma once

#include "core/base/address.h"
#include "core/dictionary/value.h"
#include "core/protocol/pdo.h"
#include "core/protocol/sdo.h"

#define NT_DEVICE_TYPE_ADDRESS NT_ADDRESS(0x1000, 0)
#define NT_ERROR_REGISTER_ADDRESS NT_ADDRESS(0x1001, 0)
#define NT_ERROR_HISTORY_INDEX 0x1003
#define NT_ERROR_COUNT_ADDRESS NT_ADDRESS(NT_ERROR_HISTORY_INDEX, 0)
#define NT_SYNC_COB_ID_ADDRESS NT_ADDRESS(0x1005, 0)
#define NT_DEVICE_NAME_ADDRESS NT_ADDRESS(0x1008, 0)
#define NT_STORE_ALL_ADDRESS NT_ADDRESS(0x1010, 1)
#define NT_RESTORE_ALL_ADDRESS NT_ADDRESS(0x1011, 1)
#define NT_EMCY_COB_ID_ADDRESS NT_ADDRESS(0x1014, 0)
#define NT_HEARTBEAT_TIME_ADDRESS NT_ADDRESS(0x1017, 0)
#define NT_VENDOR_ADDRESS NT_ADDRESS(0x1018, 1)
#define NT_PRODUCT_ADDRESS NT_ADDRESS(0x1018, 2)
#define NT_REVISION_ADDRESS NT_ADDRESS(0x1018, 3)
#define NT_SERIAL_ADDRESS NT_ADDRESS(0x1018, 4)

/* Where the communication objects end. */
#define NT_FIRST_MAKER_INDEX 0x2000
#define NT_ERROR_HISTORY_MAX_ENTRIES 254

/* The low half of object 1000h. */
#define NT_DEVICE_PROFILE_NUMBER(device_type) ((guint16)(device_type))

static inline gboolean nt_abort_means_missing(guint32 code)
{
    return code == NT_SDO_ABORT_NO_OBJECT || code == NT_SDO_ABORT_NO_SUB_INDEX;
}

static inline gboolean nt_index_is_pdo_parameter(guint16 index)
{
    return index >= NT_RPDO_COMMUNICATION_INDEX && index < NT_TPDO_MAPPING_INDEX + NT_PDO_MAX_COUNT;
}

static inline guint16 nt_pdo_communication_index(gboolean is_rpdo, guint number)
{
    return (is_rpdo ? NT_RPDO_COMMUNICATION_INDEX : NT_TPDO_COMMUNICATION_INDEX) + number - 1;
}

static inline guint16 nt_pdo_mapping_index(gboolean is_rpdo, guint number)
{
    return (is_rpdo ? NT_RPDO_MAPPING_INDEX : NT_TPDO_MAPPING_INDEX) + number - 1;
}

/* The type of an object of `width` bits that no datasheet describes: the one that CiA 401, 402 or
 * 404 gives it, else an unsigned one, else bytes. */
NtDataType nt_guess_data_type(guint16 profile_number, guint16 index, guint width);
