/* The PDO parameters that a file with CompactPDO counts but does not write out. */
#include "core/dictionary/eds-reader.h"

#include "core/dictionary/eds-value.h"

#define N_PDOS 512
#define RPDO_COMMUNICATION 0x1400
#define TPDO_COMMUNICATION 0x1800
#define MAPPING_OFFSET 0x200
#define PDO_BITS 64
#define BYTE_BITS 8

/* The first four PDOs each way have identifiers by CiA 301; the others start disabled. */
#define N_PREDEFINED_PDOS 4
#define RPDO1_ID 0x200
#define TPDO1_ID 0x180
#define PREDEFINED_ID_STEP 0x100
#define COB_ID_DISABLED 0x80000000

static const struct {
    const char *name;
    NtDataType type;
} parameters[] = {
    {"COB-ID", NT_UNSIGNED32},       {"Transmission type", NT_UNSIGNED8},
    {"Inhibit time", NT_UNSIGNED16}, {"Compatibility entry", NT_UNSIGNED8},
    {"Event timer", NT_UNSIGNED16},  {"SYNC start value", NT_UNSIGNED8},
};

static gboolean is_written(const NtEdsReader *self, guint index)
{
    return nt_eds_document_find(self->document, NT_SECTION_OBJECT, index, 0) != NULL ||
           nt_eds_document_find(self->document, NT_SECTION_SUB, index, 0) != NULL ||
           nt_eds_document_find(self->document, NT_SECTION_SUB, index, 1) != NULL;
}

static guint count_mapping_slots(const NtEdsReader *self)
{
    return PDO_BITS / (self->granularity != 0 ? self->granularity : BYTE_BITS);
}

static guint plan_direction(NtEdsReader *self, guint first, const NtEdsKey *count_key)
{
    gboolean written[N_PDOS];
    guint32 missing = 0;
    guint n_entries = 0;

    nt_eds_read_count(self->document, count_key, &missing);
    for (guint i = 0; i < N_PDOS; i++) {
        written[i] = is_written(self, first + i) || is_written(self, first + MAPPING_OFFSET + i);
        if (written[i] && missing > 0)
            missing--;
    }

    for (guint i = 0; i < N_PDOS; i++) {
        if (!written[i] && missing == 0)
            continue;
        missing -= !written[i];

        gboolean *implied = &self->implied_pdos[first + i - NT_EDS_PDO_FIRST];
        implied[0] = !is_written(self, first + i);
        implied[MAPPING_OFFSET] = !is_written(self, first + MAPPING_OFFSET + i);
        n_entries += implied[0] ? G_N_ELEMENTS(parameters) : 0;
        n_entries += implied[MAPPING_OFFSET] ? count_mapping_slots(self) : 0;
    }
    return n_entries;
}

guint nt_eds_reader_plan_pdos(NtEdsReader *self)
{
    NtEdsDocument *document = self->document;
    const NtEdsSection *info = nt_eds_document_find_named(document, "DeviceInfo");

    nt_eds_read_count(document, nt_eds_document_get(document, info, "CompactPDO"),
                      &self->compact_pdo);
    self->compact_pdo &= (1U << G_N_ELEMENTS(parameters)) - 1;
    if (self->compact_pdo == 0)
        return 0;

    guint n_entries =
        plan_direction(self, RPDO_COMMUNICATION, nt_eds_document_get(document, info, "NrOfRXPDO"));
    return n_entries + plan_direction(self, TPDO_COMMUNICATION,
                                      nt_eds_document_get(document, info, "NrOfTXPDO"));
}

static NtEntry *add_entry(NtEdsReader *self, NtAddress address, const char *name, NtDataType type,
                          NtAccess access)
{
    NtEntry entry = {.address = address, .name = name, .type = type, .access = access};

    g_array_append_val(self->entries, entry);
    return &g_array_index(self->entries, NtEntry, self->entries->len - 1);
}

static NtStated get_default_cob_id(guint index)
{
    guint number = index % N_PDOS;
    guint first_id = index < TPDO_COMMUNICATION ? RPDO1_ID : TPDO1_ID;

    if (number >= N_PREDEFINED_PDOS)
        return (NtStated){.value = nt_value_new_int(NT_UNSIGNED32, COB_ID_DISABLED)};
    return (NtStated){.value =
                          nt_value_new_int(NT_UNSIGNED32, first_id + number * PREDEFINED_ID_STEP),
                      .adds_node_id = TRUE};
}

static void add_communication(NtEdsReader *self, guint index)
{
    NtEntry *count = add_entry(self, NT_ADDRESS(index, 0), "Highest sub-index supported",
                               NT_UNSIGNED8, NT_ACCESS_RO);
    count->default_value.value = nt_value_new_int(NT_UNSIGNED8, g_bit_storage(self->compact_pdo));

    for (guint i = 0; i < G_N_ELEMENTS(parameters); i++) {
        if ((self->compact_pdo & 1U << i) == 0)
            continue;
        NtEntry *entry = add_entry(self, NT_ADDRESS(index, i + 1), parameters[i].name,
                                   parameters[i].type, NT_ACCESS_RW);
        if (i == 0)
            entry->default_value = get_default_cob_id(index);
    }
}

static void add_mapping(NtEdsReader *self, guint index)
{
    NtAccess access = self->granularity != 0 ? NT_ACCESS_RW : NT_ACCESS_RO;

    add_entry(self, NT_ADDRESS(index, 0), "Number of mapped objects", NT_UNSIGNED8, access);
    for (guint sub = 1; sub <= count_mapping_slots(self); sub++) {
        char name[sizeof "Mapped object 4294967295"];
        g_snprintf(name, sizeof name, "Mapped object %u", sub);
        add_entry(self, NT_ADDRESS(index, sub), g_string_chunk_insert_const(self->names, name),
                  NT_UNSIGNED32, access);
    }
}

static void add_pdo_object(NtEdsReader *self, guint index)
{
    gboolean is_mapping = (index & MAPPING_OFFSET) != 0;
    guint first_entry = self->entries->len;
    g_autofree char *name =
        g_strdup_printf("%s %u %s parameter", index < TPDO_COMMUNICATION ? "RPDO" : "TPDO",
                        index % N_PDOS + 1, is_mapping ? "mapping" : "communication");

    if (is_mapping)
        add_mapping(self, index);
    else
        add_communication(self, index);

    const NtEdsKey *values[NT_N_SUBS];
    nt_eds_number_keys(self->document,
                       nt_eds_document_find(self->document, NT_SECTION_VALUES, index, 0), values);
    for (guint i = first_entry; i < self->entries->len; i++) {
        NtEntry *entry = &g_array_index(self->entries, NtEntry, i);
        entry->configured =
            nt_eds_read_value(self->document, values[NT_ADDRESS_SUB(entry->address)], entry->type);
    }

    NtObject object = {
        .index = index,
        .kind = NT_OBJECT_RECORD,
        .name = g_string_chunk_insert(self->names, name),
        .n_entries = self->entries->len - first_entry,
    };
    g_array_append_val(self->objects, object);
}

void nt_eds_reader_add_pdos(NtEdsReader *self, guint after, guint before)
{
    for (guint index = MAX(after + 1, NT_EDS_PDO_FIRST); index < MIN(before, NT_EDS_PDO_LAST + 1);
         index++) {
        if (self->implied_pdos[index - NT_EDS_PDO_FIRST])
            add_pdo_object(self, index);
    }
}
