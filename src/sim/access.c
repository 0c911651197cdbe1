#include "sim/access.h"

#include "sim/objects.h"
#include "sim/server.h"

#define SIGNATURE_SAVE 0x65766173
#define SIGNATURE_LOAD 0x64616F6C

/* The sub-indexes of 1010h and 1011h. Those from 4 on are the maker's. */
enum {
    GROUP_ALL = 1,
    GROUP_COMMUNICATION,
    GROUP_APPLICATION,
};

static guint32 find(const NtSimServer *server, NtAddress address, const NtEntry **entry)
{
    *entry = nt_dictionary_find(server->dictionary, address);
    if (*entry != NULL)
        return 0;
    if (nt_dictionary_find_object(server->dictionary, NT_ADDRESS_INDEX(address)) != NULL)
        return NT_SDO_ABORT_NO_SUB_INDEX;
    return NT_SDO_ABORT_NO_OBJECT;
}

static gboolean is_past_history(const NtSimServer *server, NtAddress address)
{
    return NT_ADDRESS_INDEX(address) == NT_ERROR_HISTORY_INDEX &&
           !(server->behaviour->traits & (NT_SIM_LISTS_ACTIVE_ERRORS | NT_SIM_PLAIN_SDO)) &&
           NT_ADDRESS_SUB(address) >
               nt_sim_memory_get_int(server->memory, NT_ERROR_HISTORY_INDEX, 0);
}

guint32 nt_sim_access_read(const NtSimServer *server, NtAddress address, NtValue **value)
{
    const NtEntry *entry = NULL;
    guint32 code = find(server, address, &entry);

    if (entry == NULL)
        return code;
    if (!nt_entry_is_readable(entry))
        return NT_SDO_ABORT_WRITE_ONLY;
    if (is_past_history(server, address))
        return NT_SDO_ABORT_NO_DATA;

    *value = nt_sim_memory_get(server->memory, entry);
    if (server->behaviour->sent != NULL)
        server->behaviour->sent(server->behaviour_data, address, FALSE);
    return 0;
}

guint32 nt_sim_access_find_writable(const NtSimServer *server, NtAddress address,
                                    const NtEntry **entry)
{
    guint32 code = find(server, address, entry);

    if (*entry == NULL)
        return code;
    return nt_entry_is_writable(*entry) ? 0 : NT_SDO_ABORT_READ_ONLY;
}

static NtSimAreas group_areas(guint8 sub)
{
    switch (sub) {
    case GROUP_ALL:
        return NT_SIM_AREA_ALL;
    case GROUP_COMMUNICATION:
        return NT_SIM_AREA_COMMUNICATION;
    case GROUP_APPLICATION:
        return NT_SIM_AREA_PROFILE;
    default:
        return NT_SIM_AREA_MAKER;
    }
}

static gboolean is_command(const NtEntry *entry)
{
    guint16 index = entry->object->index;

    if (NT_ADDRESS_SUB(entry->address) == 0)
        return index == NT_ERROR_HISTORY_INDEX;
    return index == NT_INDEX_STORE || index == NT_INDEX_RESTORE;
}

static guint32 run_command(NtSimServer *server, const NtEntry *entry, guint32 number)
{
    guint16 index = entry->object->index;
    NtSimAreas areas = group_areas(NT_ADDRESS_SUB(entry->address));
    NtSimTraits traits = server->behaviour->traits;

    if (index != NT_ERROR_HISTORY_INDEX && traits & NT_SIM_STORES_PRE_OPERATIONAL &&
        server->state != NT_NMT_PRE_OPERATIONAL)
        return NT_SDO_ABORT_DEVICE_STATE;

    if (index == NT_ERROR_HISTORY_INDEX && number == 0)
        nt_sim_emergency_clear_history(server);
    else if (index == NT_INDEX_STORE && number == SIGNATURE_SAVE)
        nt_sim_memory_store(server->memory, areas);
    else if (index == NT_INDEX_RESTORE && number == SIGNATURE_LOAD)
        nt_sim_memory_restore(server->memory, areas);
    else if (index == NT_ERROR_HISTORY_INDEX)
        return NT_SDO_ABORT_INVALID_VALUE;
    else
        return NT_SDO_ABORT_CANNOT_STORE;

    if (index == NT_INDEX_RESTORE && traits & NT_SIM_RESTORE_RESETS)
        server->reset_pending = TRUE;
    return 0;
}

static guint32 check_limits(const NtSimServer *server, const NtEntry *entry, const NtValue *value)
{
    /* Files often give a default, such as 0 for off, that their own limits leave out. */
    if (nt_entry_check(entry, server->node_id, value, NULL) ||
        nt_value_equal(value, nt_sim_memory_get_factory(server->memory, entry)))
        return 0;

    g_autoptr(NtValue) low = nt_stated_resolve(&entry->low_limit, server->node_id);
    if (low != NULL && nt_value_get_number(value) <= nt_value_get_number(low) &&
        !nt_value_equal(value, low))
        return NT_SDO_ABORT_TOO_LOW;
    return NT_SDO_ABORT_TOO_HIGH;
}

static guint32 check_communication(const NtSimServer *server, const NtEntry *entry, guint32 number)
{
    guint32 present = nt_value_get_int(nt_sim_memory_get(server->memory, entry));
    guint8 sub = NT_ADDRESS_SUB(entry->address);
    NtSimPdoObject pdo;

    if (nt_sim_pdo_classify(entry->object->index, &pdo))
        return nt_sim_pdo_check(server, &pdo, entry, number);

    switch (entry->object->index) {
    case NT_INDEX_SYNC_COB_ID:
        return nt_sim_cob_id_check(server, entry, number, present & number & NT_SYNC_PRODUCE, TRUE);
    case NT_INDEX_EMCY_COB_ID:
        return nt_sim_cob_id_check(server, entry, number, !(present & NT_COB_ID_DISABLED),
                                   !(number & NT_COB_ID_DISABLED));
    case NT_INDEX_CONSUMER_HEARTBEAT:
        return sub != 0 ? nt_sim_error_control_check_consumer(server, sub, number) : 0;
    default:
        return 0;
    }
}

static guint32 check(const NtSimServer *server, const NtEntry *entry, const NtValue *value)
{
    guint32 code = check_limits(server, entry, value);

    if (code == 0)
        code = check_communication(server, entry, nt_value_get_int(value));
    if (code == 0 && server->behaviour->check != NULL)
        code = server->behaviour->check(server->behaviour_data, entry, value);
    return code;
}

static void set(NtSimServer *server, const NtEntry *entry, NtValue *value)
{
    guint16 index = entry->object->index;
    NtSimPdoObject pdo;

    nt_sim_memory_set(server->memory, entry, value);
    if (nt_sim_pdo_classify(index, &pdo))
        nt_sim_pdos_changed(server, &pdo);
    else if (index == NT_INDEX_SYNC_COB_ID || index == NT_INDEX_SYNC_PERIOD ||
             index == NT_INDEX_SYNC_OVERFLOW)
        nt_sim_sync_configure(server);
    else
        nt_sim_error_control_changed(server, index, NT_ADDRESS_SUB(entry->address));
}

guint32 nt_sim_access_write(NtSimServer *server, const NtEntry *entry, NtValue *value)
{
    if (is_command(entry))
        return run_command(server, entry, nt_value_get_int(value));

    guint32 code = check(server, entry, value);
    if (code != 0)
        return code;

    g_autoptr(NtValue) previous = nt_value_ref(nt_sim_memory_get(server->memory, entry));
    set(server, entry, value);
    if (server->behaviour->written != NULL)
        server->behaviour->written(server->behaviour_data, entry, previous);
    return 0;
}

void nt_sim_access_poke(NtSimServer *server, const NtEntry *entry, NtValue *value)
{
    set(server, entry, value);
    server->behaviour->poked(server->behaviour_data, entry);
}
