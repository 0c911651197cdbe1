#include "sim/memory.h"

#include "core/protocol/service.h"
#include "sim/objects.h"
#include "sim/pdo-rules.h"

/* A device whose file names no serial number gets this plus its node ID. */
#define FIRST_SERIAL 100000
/* What 1010h and 1011h read where they act on command. */
#define ON_COMMAND 1

#define FIRST_TRIGGER_INDEX 0x6421
#define LAST_TRIGGER_INDEX 0x6428
#define PWM_PERIOD_INDEX 0x6510

enum {
    IDENTITY_VENDOR = 1,
    IDENTITY_PRODUCT,
    IDENTITY_REVISION,
    IDENTITY_SERIAL,
};

typedef struct {
    NtValue *present;
    NtValue *stored;
    NtValue *factory;
    gboolean fixed;
} Cell;

struct NtSimMemory {
    NtDictionary *dictionary;
    guint8 node_id;
    const NtEntry *entries;
    guint n_entries;
    Cell *cells;
};

static void assign(NtValue **slot, NtValue *value)
{
    nt_value_ref(value);
    nt_value_unref(*slot);
    *slot = value;
}

static NtSimAreas area_of(const NtEntry *entry)
{
    if (entry->object->index < NT_INDEX_MAKER_AREA)
        return NT_SIM_AREA_COMMUNICATION;
    return entry->object->index < NT_INDEX_PROFILE_AREA ? NT_SIM_AREA_MAKER : NT_SIM_AREA_PROFILE;
}

/* The triggers of analog inputs and the period of PWM outputs, which an RPDO may set as well. */
static gboolean is_io_parameter(guint16 index)
{
    return (index >= FIRST_TRIGGER_INDEX && index <= LAST_TRIGGER_INDEX) ||
           index == PWM_PERIOD_INDEX;
}

/* Commands and process outputs are not kept in flash. */
static gboolean is_setting(const NtEntry *entry)
{
    guint16 index = entry->object->index;

    if (index == NT_ERROR_HISTORY_INDEX || index == NT_INDEX_STORE || index == NT_INDEX_RESTORE)
        return FALSE;
    if (entry->access == NT_ACCESS_RWW && entry->mappable && !is_io_parameter(index))
        return FALSE;
    return nt_entry_is_readable(entry) && nt_entry_is_writable(entry);
}

/* The COB-ID of the predefined connection set, or 0 for an entry that holds no node's COB-ID. */
static guint32 predefined_cob_id(NtAddress address, guint8 node_id)
{
    NtSimPdoObject pdo;

    if (address == NT_ADDRESS(NT_INDEX_EMCY_COB_ID, 0))
        return NT_EMCY_ID + node_id;
    if (address == NT_ADDRESS(NT_INDEX_SDO_SERVER, 1))
        return NT_SDO_REQUEST_ID + node_id;
    if (address == NT_ADDRESS(NT_INDEX_SDO_SERVER, 2))
        return NT_SDO_REPLY_ID + node_id;
    if (!nt_sim_pdo_classify(NT_ADDRESS_INDEX(address), &pdo) || pdo.is_mapping ||
        NT_ADDRESS_SUB(address) != NT_PDO_SUB_COB_ID)
        return 0;
    if (pdo.number > NT_PREDEFINED_PDOS)
        return NT_COB_ID_DISABLED;
    return (pdo.is_rpdo ? NT_RPDO_ID(pdo.number) : NT_TPDO_ID(pdo.number)) + node_id;
}

static guint32 invent_identity(const NtSimMemory *self, guint8 sub)
{
    const NtIdentity *identity = &nt_dictionary_get_info(self->dictionary)->identity;

    switch (sub) {
    case IDENTITY_VENDOR:
        return identity->vendor;
    case IDENTITY_PRODUCT:
        return identity->product;
    case IDENTITY_REVISION:
        return identity->revision;
    case IDENTITY_SERIAL:
        return FIRST_SERIAL + self->node_id;
    default:
        return 0;
    }
}

static gint64 invent_number(const NtSimMemory *self, const NtEntry *entry)
{
    const NtObject *object = entry->object;
    guint8 sub = NT_ADDRESS_SUB(entry->address);
    NtSimPdoObject pdo;
    gboolean is_pdo = nt_sim_pdo_classify(object->index, &pdo);

    if (is_pdo && pdo.is_mapping)
        return 0;
    if (is_pdo && sub == NT_PDO_SUB_TRANSMISSION)
        return NT_PDO_EVENT_PROFILE;
    if (object->kind != NT_OBJECT_VARIABLE && sub == 0)
        return NT_ADDRESS_SUB(object->entries[object->n_entries - 1].address);

    switch (object->index) {
    case NT_INDEX_SYNC_COB_ID:
        return NT_SYNC_ID;
    case NT_INDEX_STORE:
    case NT_INDEX_RESTORE:
        return ON_COMMAND;
    case NT_INDEX_IDENTITY:
        return invent_identity(self, sub);
    default:
        return predefined_cob_id(entry->address, self->node_id);
    }
}

/* What a real device would hold where its file is silent. */
static NtValue *invent(const NtSimMemory *self, const NtEntry *entry)
{
    static const guint8 zeros[sizeof(guint64)] = {0};
    const char *name = nt_dictionary_get_info(self->dictionary)->product_name;

    if (entry->object->index == NT_INDEX_DEVICE_NAME && entry->type == NT_VISIBLE_STRING)
        return nt_value_new_from_bytes(entry->type, name, strlen(name));
    if (!nt_data_type_is_number(entry->type))
        return nt_value_new_from_bytes(entry->type, zeros, nt_data_type_size(entry->type));

    g_autoptr(NtValue) value = nt_value_new_int(entry->type, invent_number(self, entry));
    g_autoptr(NtValue) low = nt_stated_resolve(&entry->low_limit, self->node_id);
    g_autoptr(NtValue) high = nt_stated_resolve(&entry->high_limit, self->node_id);
    if (low != NULL && nt_value_get_number(value) < nt_value_get_number(low))
        return g_steal_pointer(&low);
    if (high != NULL && nt_value_get_number(value) > nt_value_get_number(high))
        return g_steal_pointer(&high);
    return g_steal_pointer(&value);
}

/* A value of a file that was written for `file_node_id`, as it is on this node; or NULL. */
static NtValue *resolve(const NtSimMemory *self, const NtEntry *entry, const NtStated *stated,
                        guint8 file_node_id)
{
    g_autoptr(NtValue) value = nt_stated_resolve(stated, self->node_id);
    gint64 number = nt_value_get_int(value);

    if (stated->adds_node_id || file_node_id == 0 || (number & NT_NODE_ID_MAX) != file_node_id ||
        predefined_cob_id(entry->address, self->node_id) == 0)
        return g_steal_pointer(&value);
    return nt_value_new_int(entry->type, number - file_node_id + self->node_id);
}

static NtValue *find_factory_value(const NtSimMemory *self, const NtEntry *entry)
{
    guint8 file_node_id = nt_dictionary_get_info(self->dictionary)->node_id;
    gboolean by_default = entry->configured.value == NULL ||
                          (is_setting(entry) && entry->default_value.value != NULL);
    NtValue *value =
        resolve(self, entry, by_default ? &entry->default_value : &entry->configured, file_node_id);

    return value != NULL ? value : invent(self, entry);
}

NtSimMemory *nt_sim_memory_new(NtDictionary *dictionary, guint8 node_id)
{
    NtSimMemory *self = g_new0(NtSimMemory, 1);

    self->dictionary = nt_dictionary_ref(dictionary);
    self->node_id = node_id;
    self->entries = nt_dictionary_get_entries(dictionary, &self->n_entries);
    self->cells = g_new0(Cell, self->n_entries);
    for (guint i = 0; i < self->n_entries; i++)
        self->cells[i].factory = find_factory_value(self, &self->entries[i]);

    nt_sim_memory_restore(self, NT_SIM_AREA_ALL);
    nt_sim_memory_preload(self, dictionary);
    nt_sim_memory_load(self, NT_SIM_AREA_ALL);
    return self;
}

NtSimMemory *nt_sim_memory_new_after(const NtSimMemory *former, NtDictionary *dictionary)
{
    NtSimMemory *self = nt_sim_memory_new(dictionary, former->node_id);

    nt_sim_memory_restore(self, NT_SIM_AREA_ALL);
    nt_sim_memory_load(self, NT_SIM_AREA_ALL);
    for (guint i = 0; i < former->n_entries; i++) {
        const NtEntry *entry = nt_dictionary_find(dictionary, former->entries[i].address);

        if (former->cells[i].fixed && entry != NULL && entry->type == former->entries[i].type) {
            nt_sim_memory_set(self, entry, former->cells[i].present);
            nt_sim_memory_fix(self, entry);
        }
    }
    return self;
}

void nt_sim_memory_free(NtSimMemory *self)
{
    for (guint i = 0; i < self->n_entries; i++) {
        nt_value_unref(self->cells[i].present);
        nt_value_unref(self->cells[i].stored);
        nt_value_unref(self->cells[i].factory);
    }
    g_free(self->cells);
    nt_dictionary_unref(self->dictionary);
    g_free(self);
}

void nt_sim_memory_load(NtSimMemory *self, NtSimAreas areas)
{
    for (guint i = 0; i < self->n_entries; i++) {
        if (area_of(&self->entries[i]) & areas)
            assign(&self->cells[i].present, self->cells[i].stored);
    }
}

void nt_sim_memory_store(NtSimMemory *self, NtSimAreas areas)
{
    for (guint i = 0; i < self->n_entries; i++) {
        if (area_of(&self->entries[i]) & areas && is_setting(&self->entries[i]))
            assign(&self->cells[i].stored, self->cells[i].present);
    }
}

void nt_sim_memory_restore(NtSimMemory *self, NtSimAreas areas)
{
    for (guint i = 0; i < self->n_entries; i++) {
        if (area_of(&self->entries[i]) & areas && !self->cells[i].fixed)
            assign(&self->cells[i].stored, self->cells[i].factory);
    }
}

void nt_sim_memory_fix(NtSimMemory *self, const NtEntry *entry)
{
    Cell *cell = &self->cells[entry - self->entries];

    assign(&cell->stored, cell->present);
    cell->fixed = TRUE;
}

gboolean nt_sim_memory_has_stored(const NtSimMemory *self)
{
    for (guint i = 0; i < self->n_entries; i++) {
        const Cell *cell = &self->cells[i];

        if (!cell->fixed && !nt_value_equal(cell->stored, cell->factory))
            return TRUE;
    }
    return FALSE;
}

void nt_sim_memory_preload(NtSimMemory *self, const NtDictionary *configuration)
{
    guint8 file_node_id = nt_dictionary_get_info(configuration)->node_id;

    for (guint i = 0; i < self->n_entries; i++) {
        const NtEntry *entry = &self->entries[i];
        const NtEntry *given = nt_dictionary_find(configuration, entry->address);
        if (given == NULL || given->type != entry->type || !is_setting(entry))
            continue;

        g_autoptr(NtValue) value = resolve(self, given, &given->configured, file_node_id);
        if (value != NULL)
            assign(&self->cells[i].stored, value);
    }
}

static void move_value(NtValue **slot, gint64 from, gint64 to)
{
    gint64 number = nt_value_get_int(*slot);
    if (((number ^ from) & ~(gint64)(NT_COB_ID_DISABLED | NT_COB_ID_NO_RTR)) != 0)
        return;

    g_autoptr(NtValue) moved = nt_value_new_int(nt_value_get_type(*slot), number - from + to);
    assign(slot, moved);
}

void nt_sim_memory_move(NtSimMemory *self, guint8 node_id)
{
    self->node_id = node_id;
    for (guint i = 0; i < self->n_entries; i++) {
        const NtEntry *entry = &self->entries[i];
        Cell *cell = &self->cells[i];
        if (entry->object->index == NT_INDEX_IDENTITY || !nt_data_type_is_number(entry->type))
            continue;

        g_autoptr(NtValue) factory = find_factory_value(self, entry);
        gint64 from = nt_value_get_int(cell->factory);
        gint64 to = nt_value_get_int(factory);
        if (from == to)
            continue;
        move_value(&cell->present, from, to);
        move_value(&cell->stored, from, to);
        assign(&cell->factory, factory);
    }
}

NtValue *nt_sim_memory_get(const NtSimMemory *self, const NtEntry *entry)
{
    return self->cells[entry - self->entries].present;
}

NtValue *nt_sim_memory_get_factory(const NtSimMemory *self, const NtEntry *entry)
{
    return self->cells[entry - self->entries].factory;
}

void nt_sim_memory_set(NtSimMemory *self, const NtEntry *entry, NtValue *value)
{
    assign(&self->cells[entry - self->entries].present, value);
}

static const NtEntry *find_number(const NtSimMemory *self, guint16 index, guint8 sub)
{
    const NtEntry *entry = nt_dictionary_find(self->dictionary, NT_ADDRESS(index, sub));

    return entry != NULL && nt_data_type_is_number(entry->type) ? entry : NULL;
}

gint64 nt_sim_memory_get_int(const NtSimMemory *self, guint16 index, guint8 sub)
{
    const NtEntry *entry = find_number(self, index, sub);

    return entry != NULL ? nt_value_get_int(nt_sim_memory_get(self, entry)) : 0;
}

double nt_sim_memory_get_real(const NtSimMemory *self, guint16 index, guint8 sub)
{
    const NtEntry *entry = find_number(self, index, sub);

    return entry != NULL ? nt_value_get_number(nt_sim_memory_get(self, entry)) : 0;
}

void nt_sim_memory_set_int(NtSimMemory *self, guint16 index, guint8 sub, gint64 number)
{
    const NtEntry *entry = find_number(self, index, sub);
    if (entry == NULL || nt_value_get_int(nt_sim_memory_get(self, entry)) == number)
        return;

    g_autoptr(NtValue) value = nt_value_new_int(entry->type, number);
    nt_sim_memory_set(self, entry, value);
}

void nt_sim_memory_set_real(NtSimMemory *self, guint16 index, guint8 sub, double number)
{
    const NtEntry *entry = find_number(self, index, sub);
    if (entry == NULL)
        return;

    g_autoptr(NtValue) value = nt_value_new_number(entry->type, number, NULL);
    if (value != NULL)
        nt_sim_memory_set(self, entry, value);
}

void nt_sim_memory_add_to_serial(NtSimMemory *self, guint32 offset)
{
    const NtEntry *entry = find_number(self, NT_INDEX_IDENTITY, IDENTITY_SERIAL);
    if (entry == NULL)
        return;

    Cell *cell = &self->cells[entry - self->entries];
    g_autoptr(NtValue) value =
        nt_value_new_int(entry->type, nt_value_get_int(cell->factory) + offset);
    assign(&cell->present, value);
    assign(&cell->stored, value);
    assign(&cell->factory, value);
}

gboolean nt_sim_memory_has(const NtSimMemory *self, guint16 index, guint8 sub)
{
    return find_number(self, index, sub) != NULL;
}
