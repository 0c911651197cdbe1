/* What an EDS says of the device as a whole, and of its own contents. */
#include "core/dictionary/eds-reader.h"

#include "core/dictionary/dictionary-private.h"
#include "core/dictionary/eds-value.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define DEVICE_TYPE NT_ADDRESS(0x1000, 0)
#define DEVICE_NAME NT_ADDRESS(0x1008, 0)
#define IDENTITY_INDEX 0x1018
#define FIRST_COMMUNICATION_INDEX 0x1000
#define GRANULARITY_DEFAULT 8
#define GRANULARITY_MAX 64
/* What CiA 305 calls a node without an ID. */
#define NODE_ID_UNCONFIGURED 255
#define BIT_RATE_MAX_KBIT 1000

static gboolean read_number(NtEdsReader *self, const char *section, const char *key,
                            guint32 *number)
{
    const NtEdsSection *found = nt_eds_document_find_named(self->document, section);
    return nt_eds_read_count(self->document, nt_eds_document_get(self->document, found, key),
                             number);
}

guint8 nt_eds_reader_read_granularity(NtEdsReader *self)
{
    guint32 bits = GRANULARITY_DEFAULT;

    read_number(self, "DeviceInfo", "Granularity", &bits);
    return bits <= GRANULARITY_MAX ? bits : GRANULARITY_DEFAULT;
}

static const char *read_name(NtEdsReader *self, const char *key_name)
{
    const NtEdsSection *section = nt_eds_document_find_named(self->document, "DeviceInfo");
    const NtEdsKey *key = nt_eds_document_get(self->document, section, key_name);

    return key != NULL ? nt_eds_reader_keep_name(self, key->value) : "";
}

static const NtValue *get_value(const NtDictionary *dictionary, NtAddress address)
{
    const NtEntry *entry = nt_dictionary_find(dictionary, address);

    if (entry == NULL)
        return NULL;
    return entry->configured.value != NULL ? entry->configured.value : entry->default_value.value;
}

/* Object 1018h is what the device answers, so it wins over [DeviceInfo]. Generators write 0 for
 * what they do not know. */
static guint32 read_identity_field(NtEdsReader *self, const NtDictionary *dictionary, guint8 sub,
                                   const char *key)
{
    guint32 in_object = nt_value_get_int(get_value(dictionary, NT_ADDRESS(IDENTITY_INDEX, sub)));
    guint32 in_header = 0;

    if (key != NULL)
        read_number(self, "DeviceInfo", key, &in_header);
    return in_object != 0 ? in_object : in_header;
}

static void read_identity(NtEdsReader *self, const NtDictionary *dictionary, NtIdentity *identity)
{
    const NtValue *device_type = get_value(dictionary, DEVICE_TYPE);
    const NtValue *name = get_value(dictionary, DEVICE_NAME);

    identity->device_type = nt_value_get_int(device_type);
    identity->vendor = read_identity_field(self, dictionary, 1, "VendorNumber");
    identity->product = read_identity_field(self, dictionary, 2, "ProductNumber");
    identity->revision = read_identity_field(self, dictionary, 3, "RevisionNumber");
    identity->serial = read_identity_field(self, dictionary, 4, NULL);
    identity->known = (device_type != NULL ? NT_IDENTITY_DEVICE_TYPE : 0) |
                      (identity->vendor != 0 ? NT_IDENTITY_VENDOR : 0) |
                      (identity->product != 0 ? NT_IDENTITY_PRODUCT : 0) |
                      (identity->revision != 0 ? NT_IDENTITY_REVISION : 0) |
                      (identity->serial != 0 ? NT_IDENTITY_SERIAL : 0);

    if (name != NULL && nt_data_type_kind(nt_value_get_type(name)) == NT_KIND_TEXT) {
        g_autofree char *text = nt_value_to_string(name);
        nt_text_sanitize_into(identity->name, sizeof identity->name, text, -1);
    }
}

static void read_commissioning(NtEdsReader *self, NtDeviceInfo *info)
{
    const NtEdsSection *section = nt_eds_document_find_named(self->document, NT_COMMISSIONING);
    const NtEdsKey *node_key = nt_eds_document_get(self->document, section, "NodeID");
    guint32 node_id = 0;
    guint32 rate = 0;

    nt_eds_read_count(self->document, node_key, &node_id);
    if (node_id <= NT_NODE_ID_MAX)
        info->node_id = node_id;
    else if (node_id != NODE_ID_UNCONFIGURED)
        nt_eds_document_warn(self->document, node_key->line,
                             _("%u is no node ID from 1 to 127, and is ignored"), node_id);

    /* It is meant in kbit/s, but some write bit/s. */
    read_number(self, NT_COMMISSIONING, "Baudrate", &rate);
    info->bit_rate = rate <= BIT_RATE_MAX_KBIT ? rate * 1000 : rate;
}

void nt_eds_reader_read_info(NtEdsReader *self, NtDictionary *dictionary)
{
    NtDeviceInfo *info = nt_dictionary_edit_info(dictionary);
    guint32 has_lss = 0;

    info->vendor_name = read_name(self, "VendorName");
    info->product_name = read_name(self, "ProductName");
    info->granularity = self->granularity;
    read_identity(self, dictionary, &info->identity);
    read_commissioning(self, info);
    read_number(self, "DeviceInfo", "LSS_Supported", &has_lss);
    info->has_lss = has_lss != 0;

    for (guint type = NT_BOOLEAN; type <= NT_UNSIGNED32; type++) {
        char key[sizeof "Dummy0000"];
        guint32 usable = 0;
        g_snprintf(key, sizeof key, "Dummy%04X", type);
        read_number(self, "DummyUsage", key, &usable);
        info->dummy_types |= (usable != 0) << type;
    }
}

/* Compares a key such as Lines with the number of keys that are a prefix and a number. */
static void check_count(NtEdsDocument *document, const NtEdsSection *section,
                        const char *count_name, const char *prefix)
{
    const NtEdsKey *count_key = nt_eds_document_get(document, section, count_name);
    gsize length = strlen(prefix);
    guint n_keys = 0;
    const NtEdsKey *keys = nt_eds_document_list_keys(document, section, &n_keys);
    guint32 stated = 0;
    guint found = 0;

    for (guint i = 0; i < n_keys; i++)
        found += g_ascii_strncasecmp(keys[i].name.text, prefix, length) == 0 &&
                 g_ascii_isdigit(keys[i].name.text[length]);
    if (nt_eds_read_count(document, count_key, &stated) && stated != found)
        nt_eds_document_warn(document, count_key->line,
                             _("%s is %u, but the lines that follow count %u"), count_name, stated,
                             found);
}

static void check_list(NtEdsDocument *document, const NtEdsSection *list,
                       const NtDictionary *dictionary, guint8 *listed)
{
    guint n_keys = 0;
    const NtEdsKey *keys = nt_eds_document_list_keys(document, list, &n_keys);

    check_count(document, list, "SupportedObjects", "");
    for (guint i = 0; i < n_keys; i++) {
        guint32 index = 0;
        if (!g_ascii_isdigit(*keys[i].name.text) || !nt_eds_read_count(document, &keys[i], &index))
            continue;
        if (index <= G_MAXUINT16 && (nt_dictionary_find_object(dictionary, index) != NULL ||
                                     nt_eds_document_find(document, NT_SECTION_OBJECT, index, 0)))
            listed[index] = TRUE;
        else if (index >= FIRST_COMMUNICATION_INDEX)
            nt_eds_document_warn(document, keys[i].line,
                                 _("Object %04X is listed, but has no section"), index);
    }
}

void nt_eds_reader_check_lists(NtEdsReader *self, const NtDictionary *dictionary)
{
    static const char *const headers[] = {"FileInfo", "DeviceInfo", "MandatoryObjects"};
    static const char *const lists[] = {"MandatoryObjects", "OptionalObjects",
                                        "ManufacturerObjects"};
    NtEdsDocument *document = self->document;
    g_autofree guint8 *listed = g_malloc0(G_MAXUINT16 + 1);

    for (guint i = 0; i < G_N_ELEMENTS(headers); i++) {
        if (nt_eds_document_find_named(document, headers[i]) == NULL)
            nt_eds_document_warn(document, 1, _("The file has no [%s] section"), headers[i]);
    }
    check_count(document, nt_eds_document_find_named(document, "Comments"), "Lines", "Line");
    for (guint i = 0; i < G_N_ELEMENTS(lists); i++)
        check_list(document, nt_eds_document_find_named(document, lists[i]), dictionary, listed);

    for (guint i = 0; i < document->sections->len; i++) {
        const NtEdsSection *section = &g_array_index(document->sections, NtEdsSection, i);
        if (section->kind == NT_SECTION_OBJECT && !listed[section->index] &&
            section->index >= FIRST_COMMUNICATION_INDEX)
            nt_eds_document_warn(document, section->line,
                                 _("[%04X] is missing from the lists of objects"), section->index);
        if (section->kind == NT_SECTION_VALUES &&
            nt_dictionary_find_object(dictionary, section->index) == NULL)
            nt_eds_document_warn(document, section->line,
                                 _("There is no object %04X, so its values are ignored"),
                                 section->index);
    }
}
