#include "core/config/node-move.h"

#include "core/config/objects.h"

/* The pre-defined connection set of CiA 301. */
#define EMCY_BASE 0x080
#define TPDO_BASE 0x180
#define RPDO_BASE 0x200
#define PDO_STRIDE 0x100
#define N_PREDEFINED_PDOS 4

#define IDENTIFIER_AND_FORMAT (~(NT_COB_ID_DISABLED | NT_COB_ID_NO_RTR))

/* Returns 0 where the standard gives the entry no identifier. */
static guint32 predefined_base(NtAddress address)
{
    guint rpdo = NT_ADDRESS_INDEX(address) - (guint)NT_RPDO_COMMUNICATION_INDEX;
    guint tpdo = NT_ADDRESS_INDEX(address) - (guint)NT_TPDO_COMMUNICATION_INDEX;

    if (address == NT_EMCY_COB_ID_ADDRESS)
        return EMCY_BASE;
    if (NT_ADDRESS_SUB(address) != NT_PDO_SUB_COB_ID)
        return 0;
    if (rpdo < N_PREDEFINED_PDOS)
        return RPDO_BASE + rpdo * PDO_STRIDE;
    return tpdo < N_PREDEFINED_PDOS ? TPDO_BASE + tpdo * PDO_STRIDE : 0;
}

static gboolean follows(const NtStated *stated, guint32 number, guint8 node_id)
{
    return stated->value && stated->adds_node_id &&
           ((nt_value_get_int(stated->value) + node_id) & IDENTIFIER_AND_FORMAT) ==
               (number & IDENTIFIER_AND_FORMAT);
}

NtValue *nt_entry_move_value(const NtEntry *entry, NtValue *value, guint8 from, guint8 to)
{
    gint64 number = nt_value_get_int(value);
    guint32 base = predefined_base(entry->address);

    /* Some tools write a DCF's defaults with $NODEID resolved, so the standard's set counts too. */
    if (from != to && (follows(&entry->default_value, number, from) ||
                       follows(&entry->configured, number, from) ||
                       (base != 0 && from != 0 && (number & IDENTIFIER_AND_FORMAT) == base + from)))
        return nt_value_new_int(nt_value_get_type(value), number - from + to);
    return nt_value_ref(value);
}
