#include "core/dictionary/datasheet.h"

#define RPDO_MAPPING_FIRST 0x1600
#define RPDO_MAPPING_LAST 0x17FF
#define TPDO_MAPPING_FIRST 0x1A00
#define TPDO_MAPPING_LAST 0x1BFF
#define FIRST_APPLICATION_INDEX 0x2000

/* How the file maps an entry. */
enum {
    IN_RPDO = 1 << 0,
    IN_TPDO = 1 << 1,
};

struct NtDatasheet {
    char *name;
    char *path;
    NtEds *eds;
    NtProfile *profile;
    const NtEntry *entries;
    guint n_entries;
    NtValue **values; /* by the entry's position, as is `mapped` */
    guint8 *mapped;
    NtValueSource source;
};

static const NtEntry *find(const NtDatasheet *self, NtAddress address)
{
    return nt_dictionary_find(nt_eds_get_dictionary(self->eds), address);
}

static NtValue *get_value(gpointer data, NtAddress address)
{
    const NtDatasheet *self = data;
    const NtEntry *entry = find(self, address);

    return entry != NULL ? self->values[entry - self->entries] : NULL;
}

static void note_mapping(NtDatasheet *self, const NtEntry *slot)
{
    guint16 index = slot->object->index;
    guint8 sub = NT_ADDRESS_SUB(slot->address);
    guint8 direction = index >= RPDO_MAPPING_FIRST && index <= RPDO_MAPPING_LAST   ? IN_RPDO
                       : index >= TPDO_MAPPING_FIRST && index <= TPDO_MAPPING_LAST ? IN_TPDO
                                                                                   : 0;
    if (direction == 0 || sub == 0)
        return;

    /* The default counts too: an output that a DCF has unmapped is still no setting. */
    const NtValue *mappings[] = {slot->default_value.value, slot->configured.value};
    for (guint i = 0; i < G_N_ELEMENTS(mappings); i++) {
        const NtEntry *target = find(self, (guint32)nt_value_get_int(mappings[i]) >> 8);
        if (target != NULL && target->object->index >= FIRST_APPLICATION_INDEX &&
            (direction == IN_RPDO || target->access == NT_ACCESS_RWR))
            self->mapped[target - self->entries] |= direction;
    }
}

NtDatasheet *nt_datasheet_new(const char *name, const char *path, NtEds *eds, NtProfile *profile)
{
    NtDatasheet *self = g_atomic_rc_box_new0(NtDatasheet);
    const NtDictionary *dictionary = nt_eds_get_dictionary(eds);

    self->name = g_strdup(name);
    self->path = g_strdup(path);
    self->eds = nt_eds_ref(eds);
    self->profile = nt_profile_ref(profile);
    self->entries = nt_dictionary_get_entries(dictionary, &self->n_entries);
    self->values = g_new(NtValue *, self->n_entries);
    self->mapped = g_new0(guint8, self->n_entries);
    self->source = (NtValueSource){get_value, self};
    for (guint i = 0; i < self->n_entries; i++) {
        self->values[i] =
            nt_entry_resolve(&self->entries[i], nt_dictionary_get_info(dictionary)->node_id);
        note_mapping(self, &self->entries[i]);
    }
    return self;
}

NtDatasheet *nt_datasheet_ref(NtDatasheet *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void clear_datasheet(gpointer data)
{
    NtDatasheet *self = data;

    for (guint i = 0; i < self->n_entries; i++)
        nt_value_unref(self->values[i]);
    g_free(self->values);
    g_free(self->mapped);
    nt_profile_unref(self->profile);
    nt_eds_unref(self->eds);
    g_free(self->path);
    g_free(self->name);
}

void nt_datasheet_unref(NtDatasheet *self)
{
    g_atomic_rc_box_release_full(self, clear_datasheet);
}

const char *nt_datasheet_get_name(const NtDatasheet *self)
{
    return self->name;
}

const char *nt_datasheet_get_path(const NtDatasheet *self)
{
    return self->path;
}

NtEds *nt_datasheet_get_eds(const NtDatasheet *self)
{
    return self->eds;
}

NtDictionary *nt_datasheet_get_dictionary(const NtDatasheet *self)
{
    return nt_eds_get_dictionary(self->eds);
}

NtProfile *nt_datasheet_get_profile(const NtDatasheet *self)
{
    return self->profile;
}

const NtValueSource *nt_datasheet_get_values(const NtDatasheet *self)
{
    return &self->source;
}

static gboolean can_be_read(const NtDatasheet *self, NtAddress address)
{
    const NtEntry *entry = find(self, address);
    return entry != NULL && nt_entry_is_readable(entry);
}

GArray *nt_datasheet_list_dependencies(const NtDatasheet *self, const NtEntry *entry,
                                       const NtValueSource *values)
{
    GArray *addresses =
        nt_profile_list_dependencies(self->profile, entry, values != NULL ? values : &self->source);

    for (guint i = addresses->len; i > 0; i--) {
        if (!can_be_read(self, g_array_index(addresses, NtAddress, i - 1)))
            g_array_remove_index(addresses, i - 1);
    }
    return addresses;
}

/* A value that the device does not have is not worth waiting for. */
static gboolean awaits_value(const NtDatasheet *self, const NtEntry *entry,
                             const NtValueSource *values)
{
    g_autoptr(GArray) addresses = nt_datasheet_list_dependencies(self, entry, values);

    for (guint i = 0; i < addresses->len; i++) {
        if (values->get(values->data, g_array_index(addresses, NtAddress, i)) == NULL)
            return TRUE;
    }
    return FALSE;
}

void nt_datasheet_describe(const NtDatasheet *self, const NtEntry *entry,
                           const NtValueSource *values, NtMeaning *meaning)
{
    const NtEntry *own = find(self, entry->address);
    guint8 mapped = own != NULL ? self->mapped[own - self->entries] : 0;

    values = values != NULL ? values : &self->source;
    nt_profile_describe(self->profile, entry, values, meaning);
    meaning->incomplete = meaning->incomplete && awaits_value(self, entry, values);
    if (meaning->role == NT_ROLE_SETTING && !meaning->role_is_stated && mapped != 0)
        meaning->role = (mapped & IN_RPDO) != 0 ? NT_ROLE_OUTPUT : NT_ROLE_INPUT;
}
