#include "core/wiring/pdo-setup.h"

#include "core/base/error.h"

#include <glib/gi18n-lib.h>

#define BASE_ID_MAX 0x7FF
#define EXTENDED_ID_MAX 0x1FFFFFFF

static const struct {
    guint32 first;
    guint32 last;
} reserved_identifiers[] = {
    {0x000, 0x07F}, {0x101, 0x180}, {0x581, 0x5FF}, {0x601, 0x67F}, {0x6E0, 0x6FF}, {0x701, 0x7FF},
};

/* Reading */

static guint32 read_number(const NtValueSource *values, guint index, guint sub)
{
    return (guint32)nt_value_get_int(values->get(values->data, NT_ADDRESS(index, sub)));
}

static void read_mapping(NtPdoSetup *self, const NtDictionary *dictionary,
                         const NtValueSource *values)
{
    const NtEntry *first = nt_dictionary_find(dictionary, NT_ADDRESS(self->mapping_index, 1));

    while (self->capacity < NT_PDO_MAX_BITS &&
           nt_dictionary_find(dictionary, NT_ADDRESS(self->mapping_index, self->capacity + 1)))
        self->capacity++;

    self->n_entries = MIN(read_number(values, self->mapping_index, 0), self->capacity);
    for (guint i = 0; i < self->n_entries; i++)
        self->entries[i] = read_number(values, self->mapping_index, i + 1);
    /* Some devices count more entries than they have. */
    while (self->n_entries > 0 && self->entries[self->n_entries - 1] == 0)
        self->n_entries--;

    const NtEntry *count = nt_dictionary_find(dictionary, NT_ADDRESS(self->mapping_index, 0));
    self->mapping_is_writable = first != NULL && nt_entry_is_writable(first) && count != NULL &&
                                nt_entry_is_writable(count);
}

static void list_direction(GArray *setups, const NtDictionary *dictionary,
                           const NtValueSource *values, gboolean is_rpdo)
{
    for (guint offset = 0; offset < NT_PDO_MAX_COUNT; offset++) {
        guint16 index =
            offset + (is_rpdo ? NT_RPDO_COMMUNICATION_INDEX : NT_TPDO_COMMUNICATION_INDEX);
        NtAddress cob_id = NT_ADDRESS(index, NT_PDO_SUB_COB_ID);
        if (nt_dictionary_find(dictionary, cob_id) == NULL ||
            values->get(values->data, cob_id) == NULL)
            continue;

        NtPdoSetup setup = {
            .is_rpdo = is_rpdo,
            .number = offset + 1,
            .communication_index = index,
            .mapping_index = offset + (is_rpdo ? NT_RPDO_MAPPING_INDEX : NT_TPDO_MAPPING_INDEX),
            .cob_id = read_number(values, index, NT_PDO_SUB_COB_ID),
            .transmission = read_number(values, index, NT_PDO_SUB_TRANSMISSION),
            .inhibit_100us = read_number(values, index, NT_PDO_SUB_INHIBIT_TIME),
            .event_timer_ms = read_number(values, index, NT_PDO_SUB_EVENT_TIMER),
        };
        read_mapping(&setup, dictionary, values);
        g_array_append_val(setups, setup);
    }
}

GArray *nt_pdo_setups_list(const NtDictionary *dictionary, const NtValueSource *values)
{
    GArray *setups = g_array_new(FALSE, FALSE, sizeof(NtPdoSetup));

    list_direction(setups, dictionary, values, FALSE);
    list_direction(setups, dictionary, values, TRUE);
    return setups;
}

char *nt_pdo_setup_dup_name(const NtPdoSetup *self)
{
    return g_strdup_printf("%cPDO %u", self->is_rpdo ? 'R' : 'T', self->number);
}

gboolean nt_pdo_setup_is_enabled(const NtPdoSetup *self)
{
    return !(self->cob_id & NT_COB_ID_DISABLED);
}

guint nt_pdo_setup_count_bits(const NtPdoSetup *self)
{
    guint bits = 0;

    for (guint i = 0; i < self->n_entries; i++)
        bits += NT_PDO_ENTRY_BITS(self->entries[i]);
    return bits;
}

/* 0 for a type that the device cannot map. A device that maps whole bytes gives a flag one. */
static guint width_of(NtDataType type, guint granularity)
{
    guint bits = type == NT_BOOLEAN ? 1 : 8 * nt_data_type_size(type);

    if (type == NT_BOOLEAN && granularity != 1)
        bits = 8;
    return granularity <= 1 || bits % granularity == 0 ? bits : 0;
}

static gboolean suits_direction(const NtEntry *entry, gboolean is_rpdo)
{
    if (is_rpdo)
        return nt_entry_is_writable(entry) && entry->access != NT_ACCESS_RWR;
    return nt_entry_is_readable(entry) && entry->access != NT_ACCESS_RWW;
}

GArray *nt_pdo_list_mappable(const NtDictionary *dictionary, gboolean is_rpdo)
{
    const NtDeviceInfo *info = nt_dictionary_get_info(dictionary);
    GArray *mappable = g_array_new(FALSE, FALSE, sizeof(guint32));
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(dictionary, &n_entries);

    for (guint i = 0; i < n_entries; i++) {
        guint32 entry =
            NT_PDO_ENTRY(entries[i].address, width_of(entries[i].type, info->granularity));
        if (entries[i].mappable && NT_PDO_ENTRY_BITS(entry) != 0 && !nt_pdo_entry_is_dummy(entry) &&
            suits_direction(&entries[i], is_rpdo))
            g_array_append_val(mappable, entry);
    }
    for (NtDataType type = NT_BOOLEAN; is_rpdo && type <= NT_UNSIGNED32; type++) {
        guint32 entry = NT_PDO_ENTRY(NT_ADDRESS(type, 0), width_of(type, info->granularity));
        if (info->dummy_types & 1 << type && NT_PDO_ENTRY_BITS(entry) != 0)
            g_array_append_val(mappable, entry);
    }
    return mappable;
}

/* Editing */

static gboolean check_mapping(const NtPdoSetup *wanted, const char *name, GError **error)
{
    guint bits = nt_pdo_setup_count_bits(wanted);

    if (!wanted->mapping_is_writable) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE, _("The mapping of %s is fixed by the device"),
                    name);
        return FALSE;
    }
    if (bits > NT_PDO_MAX_BITS) {
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    _("%s would take %u bits, and a frame has 64. Remove an object first, or use "
                      "another PDO."),
                    name, bits);
        return FALSE;
    }
    return TRUE;
}

static gboolean set_mapping(const NtPdoSetup *wanted, NtConfig *config, GError **error)
{
    g_autofree char *name = nt_pdo_setup_dup_name(wanted);
    if (!check_mapping(wanted, name, error))
        return FALSE;

    const NtDictionary *dictionary = nt_config_get_dictionary(config);
    g_autofree char *label = g_strdup_printf(_("Map %s"), name);
    NtSetting settings[NT_PDO_MAX_BITS + 1];
    guint n_settings = 0;

    for (guint sub = 0; sub <= wanted->capacity; sub++) {
        NtAddress address = NT_ADDRESS(wanted->mapping_index, sub);
        NtDataType type = nt_dictionary_find(dictionary, address)->type;
        NtValue *held = nt_config_get_baseline(config, address);

        /* Entries past the count mean nothing, so they go back to what needs no write. */
        if (sub <= wanted->n_entries)
            settings[n_settings++] =
                (NtSetting){address, nt_value_new_int(type, sub == 0 ? wanted->n_entries
                                                                     : wanted->entries[sub - 1])};
        else if (held != NULL && nt_config_is_edited(config, address))
            settings[n_settings++] = (NtSetting){address, nt_value_ref(held)};
    }

    gboolean done = nt_config_set_many(config, settings, n_settings, label, error);
    for (guint i = 0; i < n_settings; i++)
        nt_value_unref(settings[i].value);
    return done;
}

gboolean nt_pdo_setup_append(const NtPdoSetup *self, NtConfig *config, guint32 entry,
                             GError **error)
{
    NtPdoSetup wanted = *self;

    if (self->mapping_is_writable && self->n_entries >= self->capacity) {
        g_autofree char *name = nt_pdo_setup_dup_name(self);
        g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                    ngettext("%s has room for %u object. Remove it first, or use another PDO.",
                             "%s has room for %u objects. Remove one first, or use another PDO.",
                             self->capacity),
                    name, self->capacity);
        return FALSE;
    }
    if (self->mapping_is_writable)
        wanted.entries[wanted.n_entries++] = entry;
    return set_mapping(&wanted, config, error);
}

static void shift(NtPdoSetup *setup, guint from, guint to)
{
    guint32 moved = setup->entries[from];

    for (; from < to; from++)
        setup->entries[from] = setup->entries[from + 1];
    for (; from > to; from--)
        setup->entries[from] = setup->entries[from - 1];
    setup->entries[to] = moved;
}

gboolean nt_pdo_setup_remove(const NtPdoSetup *self, NtConfig *config, guint position,
                             GError **error)
{
    g_return_val_if_fail(position < self->n_entries, FALSE);
    NtPdoSetup wanted = *self;

    shift(&wanted, position, --wanted.n_entries);
    return set_mapping(&wanted, config, error);
}

gboolean nt_pdo_setup_move(const NtPdoSetup *self, NtConfig *config, guint from, guint to,
                           GError **error)
{
    g_return_val_if_fail(from < self->n_entries && to < self->n_entries, FALSE);
    NtPdoSetup wanted = *self;

    shift(&wanted, from, to);
    return set_mapping(&wanted, config, error);
}

static gboolean set_cob_id(const NtPdoSetup *self, NtConfig *config, guint32 cob_id, GError **error)
{
    guint32 identifier = nt_cob_id_get_identifier(cob_id);
    gboolean may_be_reserved =
        !(cob_id & NT_COB_ID_EXTENDED) &&
        (!(cob_id & NT_COB_ID_DISABLED) || identifier != nt_cob_id_get_identifier(self->cob_id));

    for (gsize i = 0; may_be_reserved && i < G_N_ELEMENTS(reserved_identifiers); i++) {
        if (identifier >= reserved_identifiers[i].first &&
            identifier <= reserved_identifiers[i].last) {
            g_set_error(error, NT_ERROR, NT_ERROR_RANGE,
                        _("CANopen reserves %03Xh to %03Xh for other services. Choose an "
                          "identifier from 181h to 57Fh."),
                        reserved_identifiers[i].first, reserved_identifiers[i].last);
            return FALSE;
        }
    }
    return nt_config_set_number(config, NT_ADDRESS(self->communication_index, NT_PDO_SUB_COB_ID),
                                cob_id, error);
}

gboolean nt_pdo_setup_set_enabled(const NtPdoSetup *self, NtConfig *config, gboolean enabled,
                                  GError **error)
{
    return set_cob_id(self, config, nt_cob_id_set_enabled(self->cob_id, enabled), error);
}

gboolean nt_pdo_setup_set_identifier(const NtPdoSetup *self, NtConfig *config, const char *text,
                                     GError **error)
{
    g_autofree char *copy = g_strstrip(g_ascii_strdown(text, -1));
    char *digits = g_str_has_prefix(copy, "0x") ? copy + 2 : copy;
    guint64 identifier = 0;

    if (g_str_has_suffix(digits, "h"))
        digits[strlen(digits) - 1] = '\0';
    if (!g_ascii_string_to_unsigned(digits, 16, 0, EXTENDED_ID_MAX, &identifier, NULL)) {
        g_set_error(error, NT_ERROR, NT_ERROR_SYNTAX,
                    _("“%s” is not a CAN identifier. Write it in hexadecimal, such as 1FFh."),
                    text);
        return FALSE;
    }
    if (identifier == nt_cob_id_get_identifier(self->cob_id))
        return TRUE;

    guint32 flags = self->cob_id & (NT_COB_ID_DISABLED | NT_COB_ID_NO_RTR);
    return set_cob_id(self, config,
                      flags | identifier | (identifier > BASE_ID_MAX ? NT_COB_ID_EXTENDED : 0),
                      error);
}
