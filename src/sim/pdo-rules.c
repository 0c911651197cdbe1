#include "sim/pdo-rules.h"

#include "sim/server.h"

#define BASE_IDENTIFIER_MASK 0x7FFu
#define IDENTIFIER_MASK 0x1FFFFFFFu

gboolean nt_sim_pdo_classify(guint16 index, NtSimPdoObject *pdo)
{
    if (index < NT_RPDO_COMMUNICATION_INDEX || index >= NT_TPDO_MAPPING_INDEX + NT_PDO_MAX_COUNT)
        return FALSE;

    guint offset = index % NT_PDO_MAX_COUNT;
    pdo->is_rpdo = index < NT_TPDO_COMMUNICATION_INDEX;
    pdo->number = offset + 1;
    pdo->communication_index =
        (pdo->is_rpdo ? NT_RPDO_COMMUNICATION_INDEX : NT_TPDO_COMMUNICATION_INDEX) + offset;
    pdo->mapping_index = (pdo->is_rpdo ? NT_RPDO_MAPPING_INDEX : NT_TPDO_MAPPING_INDEX) + offset;
    pdo->is_mapping = index == pdo->mapping_index;
    return TRUE;
}

/* Whatever the device left the factory with can be written back, even if it breaks a rule. */
static gboolean is_factory_value(const NtSimServer *server, const NtEntry *entry, guint32 value)
{
    return (guint32)nt_value_get_int(nt_sim_memory_get_factory(server->memory, entry)) == value;
}

static guint32 get_present(const NtSimServer *server, const NtEntry *entry)
{
    return nt_value_get_int(nt_sim_memory_get(server->memory, entry));
}

/* Kept for NMT, the default SDOs, error control and future use. */
static gboolean is_restricted(guint32 identifier)
{
    static const struct {
        guint16 first;
        guint16 last;
    } ranges[] = {
        {0x000, 0x07F}, {0x101, 0x180}, {0x581, 0x5FF},
        {0x601, 0x67F}, {0x6E0, 0x6FF}, {0x701, 0x7FF},
    };

    for (guint i = 0; i < G_N_ELEMENTS(ranges); i++) {
        if (identifier >= ranges[i].first && identifier <= ranges[i].last)
            return TRUE;
    }
    return FALSE;
}

guint32 nt_sim_cob_id_check(const NtSimServer *server, const NtEntry *entry, guint32 cob_id,
                            gboolean was_on, gboolean is_on)
{
    guint32 changed = cob_id ^ get_present(server, entry);
    guint32 identifier = cob_id & IDENTIFIER_MASK;

    if (server->behaviour->traits & NT_SIM_ANY_COB_ID)
        return 0;
    if (was_on && is_on && changed & (IDENTIFIER_MASK | NT_COB_ID_EXTENDED))
        return NT_SDO_ABORT_INVALID_VALUE;
    if (!is_on || cob_id & NT_COB_ID_EXTENDED || is_factory_value(server, entry, cob_id))
        return 0;
    if (identifier > BASE_IDENTIFIER_MASK || is_restricted(identifier))
        return NT_SDO_ABORT_INVALID_VALUE;
    return 0;
}

static gboolean is_lenient(const NtSimServer *server)
{
    return (server->behaviour->traits & NT_SIM_LENIENT_PDOS) != 0;
}

/* A PDO that cannot be switched off need not be. */
static gboolean must_be_disabled_first(const NtSimServer *server, const NtSimPdoObject *pdo)
{
    const NtEntry *cob_id = nt_dictionary_find(
        server->dictionary, NT_ADDRESS(pdo->communication_index, NT_PDO_SUB_COB_ID));

    return !is_lenient(server) && cob_id != NULL && nt_entry_is_writable(cob_id) &&
           !(get_present(server, cob_id) & NT_COB_ID_DISABLED);
}

static guint32 check_communication(const NtSimServer *server, const NtSimPdoObject *pdo,
                                   const NtEntry *entry, guint32 value)
{
    guint32 present = get_present(server, entry);
    gboolean is_frozen = !pdo->is_rpdo && value != present && must_be_disabled_first(server, pdo);
    guint32 first_unsynchronised = pdo->is_rpdo ? NT_PDO_EVENT_MAKER : NT_PDO_RTR_SYNC;

    switch (NT_ADDRESS_SUB(entry->address)) {
    case NT_PDO_SUB_COB_ID:
        return nt_sim_cob_id_check(server, entry, value, !(present & NT_COB_ID_DISABLED),
                                   !(value & NT_COB_ID_DISABLED));
    case NT_PDO_SUB_TRANSMISSION:
        return value > NT_PDO_SYNC_MAX && value < first_unsynchronised ? NT_SDO_ABORT_INVALID_VALUE
                                                                       : 0;
    case NT_PDO_SUB_INHIBIT_TIME:
        return is_frozen ? NT_SDO_ABORT_INVALID_VALUE : 0;
    case NT_PDO_SUB_SYNC_START:
        return is_frozen || value > NT_PDO_SYNC_MAX ? NT_SDO_ABORT_INVALID_VALUE : 0;
    default:
        return 0;
    }
}

static gboolean length_fits(const NtSimServer *server, NtDataType type, guint bits)
{
    /* Some files state the size of a PDO there. */
    guint granularity = MIN(nt_dictionary_get_info(server->dictionary)->granularity, 8);
    guint whole = 8 * nt_data_type_size(type);

    if (bits == 0 || (granularity > 1 && bits % granularity != 0))
        return FALSE;
    if (whole == 0)
        return bits % 8 == 0;
    if (type == NT_BOOLEAN || (granularity == 1 && nt_data_type_kind(type) != NT_KIND_REAL))
        return bits <= whole;
    return bits == whole;
}

static guint32 check_mapped(const NtSimServer *server, const NtSimPdoObject *pdo, guint32 mapped)
{
    NtAddress address = NT_PDO_ENTRY_ADDRESS(mapped);
    guint bits = NT_PDO_ENTRY_BITS(mapped);

    if (nt_pdo_entry_is_dummy(mapped)) {
        NtDataType type = NT_ADDRESS_INDEX(address);
        guint8 allowed = nt_dictionary_get_info(server->dictionary)->dummy_types;
        gboolean fits = (pdo->is_rpdo || is_lenient(server)) && type <= NT_UNSIGNED32 &&
                        allowed & 1U << type && length_fits(server, type, bits);
        return fits ? 0 : NT_SDO_ABORT_NOT_MAPPABLE;
    }

    const NtEntry *target = nt_dictionary_find(server->dictionary, address);
    if (target == NULL)
        return NT_SDO_ABORT_NO_OBJECT;
    if (!target->mappable || !length_fits(server, target->type, bits) ||
        !(pdo->is_rpdo ? nt_entry_is_writable(target) : nt_entry_is_readable(target)))
        return NT_SDO_ABORT_NOT_MAPPABLE;
    return 0;
}

static guint32 check_count(const NtSimServer *server, const NtSimPdoObject *pdo,
                           const NtEntry *count_entry, guint32 count)
{
    guint bits = 0;

    if (count > NT_PDO_MAX_BITS)
        return NT_SDO_ABORT_TOO_HIGH;
    for (guint sub = 1; sub <= count; sub++) {
        const NtEntry *entry =
            nt_dictionary_find(server->dictionary, NT_ADDRESS(pdo->mapping_index, sub));
        if (entry == NULL)
            return NT_SDO_ABORT_TOO_HIGH;

        guint32 mapped = get_present(server, entry);
        if (mapped == 0 && !is_factory_value(server, count_entry, count))
            return NT_SDO_ABORT_NO_OBJECT;
        bits += NT_PDO_ENTRY_BITS(mapped);
    }
    return bits > NT_PDO_MAX_BITS ? NT_SDO_ABORT_PDO_LENGTH : 0;
}

static guint32 check_mapping(const NtSimServer *server, const NtSimPdoObject *pdo,
                             const NtEntry *entry, guint32 value)
{
    const NtEntry *count =
        nt_dictionary_find(server->dictionary, NT_ADDRESS(pdo->mapping_index, 0));

    if (must_be_disabled_first(server, pdo))
        return NT_SDO_ABORT_UNSUPPORTED_ACCESS;
    if (entry == count)
        return check_count(server, pdo, count, value);
    if (count != NULL && nt_entry_is_writable(count) && get_present(server, count) != 0)
        return NT_SDO_ABORT_UNSUPPORTED_ACCESS;
    if (value == 0 || is_factory_value(server, entry, value))
        return 0;
    return check_mapped(server, pdo, value);
}

guint32 nt_sim_pdo_check(const NtSimServer *server, const NtSimPdoObject *pdo, const NtEntry *entry,
                         guint32 value)
{
    return pdo->is_mapping ? check_mapping(server, pdo, entry, value)
                           : check_communication(server, pdo, entry, value);
}
