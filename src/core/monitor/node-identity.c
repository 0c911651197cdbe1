/* Which device a node is, and the datasheet that follows from that. */
#include "core/base/text.h"
#include "core/monitor/node-private.h"

#include <string.h>

typedef struct {
    NtAddress address;
    NtIdentityField field;
    gsize offset;
    guint32 telling_bits; /* those that a setting or new firmware cannot change */
} IdentityObject;

static const IdentityObject identity_objects[] = {
    {NT_DEVICE_TYPE_ADDRESS, NT_IDENTITY_DEVICE_TYPE, offsetof(NtIdentity, device_type),
     G_MAXUINT16},
    {NT_VENDOR_ADDRESS, NT_IDENTITY_VENDOR, offsetof(NtIdentity, vendor), G_MAXUINT32},
    {NT_PRODUCT_ADDRESS, NT_IDENTITY_PRODUCT, offsetof(NtIdentity, product), G_MAXUINT32},
    {NT_REVISION_ADDRESS, NT_IDENTITY_REVISION, offsetof(NtIdentity, revision), 0},
    {NT_SERIAL_ADDRESS, NT_IDENTITY_SERIAL, offsetof(NtIdentity, serial), G_MAXUINT32},
};

static guint32 *number_in(NtIdentity *identity, const IdentityObject *object)
{
    return G_STRUCT_MEMBER_P(identity, object->offset);
}

static void identity_changed(NtNode *self)
{
    self->changes |= NT_NODE_CHANGED_IDENTITY;
    if (!self->match_held)
        nt_node_match_datasheet(self);
}

/* What was read since the node came back is the new device's, unless it is contradicted too. */
static void replace_device(NtNode *self, NtIdentityField contradicted)
{
    NtIdentity old = self->identity;

    if (self->fresh_fields & contradicted)
        self->fresh_fields = 0;
    self->identity = (NtIdentity){.known = self->fresh_fields & old.known};
    for (gsize i = 0; i < G_N_ELEMENTS(identity_objects); i++) {
        const IdentityObject *object = &identity_objects[i];
        if (self->identity.known & object->field)
            *number_in(&self->identity, object) = *number_in(&old, object);
    }
    nt_node_forget_device(self);
    self->changes |= NT_NODE_CHANGED_IDENTITY;
    nt_node_match_datasheet(self);
}

static void take_number(NtNode *self, const IdentityObject *object, const NtSdoTransfer *transfer)
{
    guint32 number = 0;
    memcpy(&number, transfer->data, MIN(transfer->size, sizeof number));
    number = GUINT32_FROM_LE(number);

    gboolean known = (self->identity.known & object->field) != 0;
    guint32 difference = number ^ *number_in(&self->identity, object);
    if (known && (difference & object->telling_bits) != 0)
        replace_device(self, object->field);

    self->fresh_fields |= object->field;
    if (known && difference == 0)
        return;
    self->identity.known |= object->field;
    *number_in(&self->identity, object) = number;
    identity_changed(self);
}

static void take_name(NtNode *self, const NtSdoTransfer *transfer)
{
    char name[sizeof self->identity.name];

    nt_text_sanitize_into(name, sizeof name, transfer->data, transfer->size);
    if (g_str_equal(g_strstrip(name), self->identity.name))
        return;
    g_strlcpy(self->identity.name, name, sizeof self->identity.name);
    identity_changed(self);
}

void nt_node_take_identity(NtNode *self, const NtSdoTransfer *transfer)
{
    gboolean has_data = transfer->outcome == NT_SDO_DONE && transfer->size > 0;
    gboolean is_missing =
        transfer->outcome == NT_SDO_REFUSED && nt_abort_means_missing(transfer->abort_code);

    if (transfer->address == NT_DEVICE_NAME_ADDRESS && has_data)
        take_name(self, transfer);

    for (gsize i = 0; i < G_N_ELEMENTS(identity_objects); i++) {
        const IdentityObject *object = &identity_objects[i];
        if (object->address != transfer->address)
            continue;
        if (has_data)
            take_number(self, object, transfer);
        else if (is_missing && (self->identity.known & object->field))
            replace_device(self, object->field);
    }
}

NtAddress nt_node_get_variant_object(NtNode *self)
{
    if (self->matched == NULL)
        return 0;
    return nt_profile_get_variant_object(nt_datasheet_get_profile(self->matched));
}

static NtDatasheet *choose_datasheet(NtNode *self)
{
    NtLibrary *library = self->context->library;

    g_clear_pointer(&self->matched, nt_datasheet_unref);
    if (self->assigned != NULL)
        return nt_datasheet_ref(self->assigned);
    if (self->noted != NULL)
        return nt_datasheet_ref(self->noted);
    if ((self->identity.known & NT_IDENTITY_VENDOR) && !self->context->awaits_datasheet[self->id])
        self->matched = nt_library_match(library, &self->identity);
    if (self->matched == NULL)
        return NULL;

    const NtValue *variant = nt_node_recall_value(self, nt_node_get_variant_object(self));
    if (variant != NULL)
        return nt_library_match_variant(library, self->matched, nt_value_get_int(variant));
    return nt_datasheet_ref(self->matched);
}

static gboolean is_same_datasheet(const NtDatasheet *a, const NtDatasheet *b)
{
    return a != NULL && nt_datasheet_get_eds(a) == nt_datasheet_get_eds(b) &&
           nt_datasheet_get_profile(a) == nt_datasheet_get_profile(b);
}

void nt_node_match_datasheet(NtNode *self)
{
    g_autoptr(NtDatasheet) datasheet = choose_datasheet(self);
    gboolean is_generic = datasheet == NULL;
    gboolean was_generic = self->datasheet == NULL || self->datasheet_is_generic;

    if (is_generic)
        datasheet = nt_library_get_generic(self->context->library, &self->identity);
    if (is_generic == self->datasheet_is_generic && is_same_datasheet(self->datasheet, datasheet))
        return;

    /* The channels' meanings point into the old profile until they are described anew. */
    G_GNUC_UNUSED g_autoptr(NtDatasheet) old = g_steal_pointer(&self->datasheet);
    self->datasheet = g_steal_pointer(&datasheet);
    self->datasheet_is_generic = is_generic;
    self->n_datasheets++;
    self->changes |= NT_NODE_CHANGED_DATASHEET | NT_NODE_CHANGED_FAULTS;
    nt_event_log_set_datasheet(self->context->events, self->id, self->first_event, self->datasheet);
    nt_node_retype_values(self);
    nt_node_update_all_pdos(self);
    if (!is_generic || !was_generic)
        nt_node_give_note(
            self, (NtNote){.kind = NT_NOTE_DATASHEET, .datasheet = nt_node_get_datasheet(self)});
}

void nt_node_hold_match(NtNode *self, gboolean held)
{
    gboolean released = self->match_held && !held;

    self->match_held = held;
    if (released)
        nt_node_match_datasheet(self);
}

void nt_node_assign_datasheet(NtNode *self, NtDatasheet *datasheet)
{
    G_GNUC_UNUSED g_autoptr(NtDatasheet) old = g_steal_pointer(&self->assigned);

    self->assigned = datasheet != NULL ? nt_datasheet_ref(datasheet) : NULL;
    self->changes |= NT_NODE_CHANGED_DATASHEET;
    nt_node_match_datasheet(self);
}

void nt_node_restore_identity(NtNode *self, const NtIdentity *identity)
{
    self->identity = *identity;
    identity_changed(self);
}

void nt_node_restore_datasheet(NtNode *self, NtDatasheet *datasheet)
{
    G_GNUC_UNUSED g_autoptr(NtDatasheet) old = g_steal_pointer(&self->noted);

    self->noted = datasheet != NULL ? nt_datasheet_ref(datasheet) : NULL;
    self->context->awaits_datasheet[self->id] = FALSE;
    nt_node_match_datasheet(self);
}

const char *nt_node_get_name(NtNode *self)
{
    if (self->identity.name[0] != '\0' || self->datasheet_is_generic)
        return self->identity.name;

    const NtDeviceInfo *info = nt_dictionary_get_info(nt_datasheet_get_dictionary(self->datasheet));
    return info->product_name[0] != '\0' ? info->product_name
                                         : nt_datasheet_get_name(self->datasheet);
}

const NtIdentity *nt_node_get_identity(NtNode *self)
{
    return &self->identity;
}

NtDatasheet *nt_node_get_datasheet(NtNode *self)
{
    return self->datasheet_is_generic ? NULL : self->datasheet;
}

NtDatasheet *nt_node_get_datasheet_or_generic(NtNode *self)
{
    return self->datasheet;
}

gboolean nt_node_has_assigned_datasheet(NtNode *self)
{
    return self->assigned != NULL;
}
