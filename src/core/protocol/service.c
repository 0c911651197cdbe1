#include "core/protocol/service.h"

#define NODE_BITS 7
#define FUNCTION(id) ((id) >> NODE_BITS)
#define N_FUNCTIONS 16

static const NtConnection per_node[N_FUNCTIONS] = {
    [FUNCTION(NT_EMCY_ID)] = {.service = NT_SERVICE_EMCY},
    [FUNCTION(NT_TPDO_ID(1))] = {.service = NT_SERVICE_TPDO, .pdo_number = 1},
    [FUNCTION(NT_RPDO_ID(1))] = {.service = NT_SERVICE_RPDO, .pdo_number = 1},
    [FUNCTION(NT_TPDO_ID(2))] = {.service = NT_SERVICE_TPDO, .pdo_number = 2},
    [FUNCTION(NT_RPDO_ID(2))] = {.service = NT_SERVICE_RPDO, .pdo_number = 2},
    [FUNCTION(NT_TPDO_ID(3))] = {.service = NT_SERVICE_TPDO, .pdo_number = 3},
    [FUNCTION(NT_RPDO_ID(3))] = {.service = NT_SERVICE_RPDO, .pdo_number = 3},
    [FUNCTION(NT_TPDO_ID(4))] = {.service = NT_SERVICE_TPDO, .pdo_number = 4},
    [FUNCTION(NT_RPDO_ID(4))] = {.service = NT_SERVICE_RPDO, .pdo_number = 4},
    [FUNCTION(NT_SDO_REPLY_ID)] = {.service = NT_SERVICE_SDO_REPLY},
    [FUNCTION(NT_SDO_REQUEST_ID)] = {.service = NT_SERVICE_SDO_REQUEST},
    [FUNCTION(NT_HEARTBEAT_ID)] = {.service = NT_SERVICE_HEARTBEAT},
};

static NtConnection classify_identifier(guint32 id)
{
    switch (id) {
    case NT_NMT_ID:
        return (NtConnection){.service = NT_SERVICE_NMT};
    case NT_SYNC_ID:
        return (NtConnection){.service = NT_SERVICE_SYNC};
    case NT_TIME_ID:
        return (NtConnection){.service = NT_SERVICE_TIME};
    case NT_LSS_REPLY_ID:
    case NT_LSS_REQUEST_ID:
        return (NtConnection){.service = NT_SERVICE_LSS};
    default:
        break;
    }

    guint8 node_id = id & NT_NODE_ID_MAX;
    if (node_id == 0 || FUNCTION(id) >= N_FUNCTIONS)
        return (NtConnection){0};

    NtConnection connection = per_node[FUNCTION(id)];
    if (connection.service != NT_SERVICE_NONE)
        connection.node_id = node_id;
    return connection;
}

NtConnection nt_service_classify(const NtFrame *frame)
{
    if (frame->flags & (NT_FRAME_EXTENDED | NT_FRAME_ERROR | NT_FRAME_FD))
        return (NtConnection){0};

    NtConnection connection = classify_identifier(frame->id);
    if ((frame->flags & NT_FRAME_REMOTE) && connection.pdo_number == 0 &&
        connection.service != NT_SERVICE_HEARTBEAT)
        return (NtConnection){0};
    return connection;
}

const char *nt_service_token(NtService service)
{
    static const char *const tokens[] = {
        [NT_SERVICE_NONE] = "other",
        [NT_SERVICE_NMT] = "NMT",
        [NT_SERVICE_SYNC] = "SYNC",
        [NT_SERVICE_EMCY] = "EMCY",
        [NT_SERVICE_TIME] = "TIME",
        [NT_SERVICE_TPDO] = "TPDO",
        [NT_SERVICE_RPDO] = "RPDO",
        [NT_SERVICE_SDO_REPLY] = "SDO-reply",
        [NT_SERVICE_SDO_REQUEST] = "SDO-request",
        [NT_SERVICE_HEARTBEAT] = "heartbeat",
        [NT_SERVICE_LSS] = "LSS",
    };

    g_return_val_if_fail(service < G_N_ELEMENTS(tokens), NULL);
    return tokens[service];
}
