/* The predefined connection set of CiA 301: what an identifier is for, unless configured. */
#pragma once

#include "core/protocol/sdo.h"

#define NT_NMT_ID 0x000
#define NT_SYNC_ID 0x080
#define NT_TIME_ID 0x100
#define NT_LSS_REPLY_ID 0x7E4
#define NT_LSS_REQUEST_ID 0x7E5

/* To these the node ID is added. PDOs are numbered from 1 to NT_PREDEFINED_PDOS. */
#define NT_EMCY_ID 0x080
#define NT_TPDO_ID(number) (0x080 + 0x100 * (number))
#define NT_RPDO_ID(number) (0x100 + 0x100 * (number))
#define NT_HEARTBEAT_ID 0x700

#define NT_PREDEFINED_PDOS 4

typedef enum {
    NT_SERVICE_NONE, /* also every error, CAN FD and 29-bit frame */
    NT_SERVICE_NMT,
    NT_SERVICE_SYNC,
    NT_SERVICE_EMCY,
    NT_SERVICE_TIME,
    NT_SERVICE_TPDO,
    NT_SERVICE_RPDO,
    NT_SERVICE_SDO_REPLY,
    NT_SERVICE_SDO_REQUEST,
    NT_SERVICE_HEARTBEAT, /* also boot-up, and the requests and replies of node guarding */
    NT_SERVICE_LSS,
} NtService;

typedef struct {
    NtService service;
    guint8 node_id;    /* 0 if the identifier names none; only a guess for a PDO */
    guint8 pdo_number; /* from 1; 0 for other services */
} NtConnection;

/* Only PDOs and guarding have remote frames; any other is NT_SERVICE_NONE. */
NtConnection nt_service_classify(const NtFrame *frame);

/* A name that never changes with the language, such as "TPDO" or "SDO-request". */
const char *nt_service_token(NtService service);
