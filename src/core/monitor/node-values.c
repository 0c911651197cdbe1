/* The last known values of a node's objects. */
#include "core/base/input-limits.h"
#include "core/base/text.h"
#include "core/monitor/node-private.h"

#include <string.h>

/* About what an entry costs besides its data. */
#define KNOWN_OVERHEAD 128

typedef struct {
    GBytes *bytes; /* as on the wire, so that another datasheet can give them another type */
    NtValue *value;
    guint32 refusal;
    gboolean lasting; /* it is expected again after a boot-up */
    gboolean doubted; /* it is from before the last boot-up */
} Known;

static void known_free(Known *known)
{
    g_bytes_unref(known->bytes);
    nt_value_unref(known->value);
    g_free(known);
}

static gsize known_cost(const Known *known)
{
    return KNOWN_OVERHEAD + (known->bytes != NULL ? g_bytes_get_size(known->bytes) : 0);
}

GHashTable *nt_node_values_new(void)
{
    return g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)known_free);
}

static Known *find_known(NtNode *self, NtAddress address)
{
    return g_hash_table_lookup(self->values, GUINT_TO_POINTER(address));
}

const NtEntry *nt_node_find_entry(NtNode *self, NtAddress address)
{
    return nt_dictionary_find(nt_datasheet_get_dictionary(self->datasheet), address);
}

NtDataType nt_node_guess_type(NtNode *self, NtAddress address, guint width)
{
    return nt_guess_data_type(NT_DEVICE_PROFILE_NUMBER(self->identity.device_type),
                              NT_ADDRESS_INDEX(address), width);
}

NtValue *nt_node_make_value(NtNode *self, NtAddress address, GBytes *bytes)
{
    gsize size;
    const char *data = g_bytes_get_data(bytes, &size);
    const NtEntry *entry = nt_node_find_entry(self, address);

    if (entry != NULL)
        return nt_value_new_from_bytes(entry->type, data, size);
    if (size > sizeof(guint32) && nt_text_is_safe(data, size))
        return nt_value_new_from_bytes(NT_VISIBLE_STRING, data, size);
    return nt_value_new_from_bytes(nt_node_guess_type(self, address, 8 * size), data, size);
}

static void remove_known(NtNode *self, NtAddress address)
{
    const Known *known = find_known(self, address);

    if (known == NULL)
        return;
    self->values_size -= known_cost(known);
    g_hash_table_remove(self->values, GUINT_TO_POINTER(address));
}

/* Takes `known`, and returns whether it differs from what was there. */
static gboolean replace_known(NtNode *self, NtAddress address, Known *known)
{
    const Known *old = find_known(self, address);
    gboolean same =
        old != NULL && old->refusal == known->refusal && nt_value_equal(old->value, known->value);
    gboolean is_news = !same || old->doubted;

    /* Reading back what was written does not make it stored. */
    if (same && !old->doubted)
        known->lasting = old->lasting;
    remove_known(self, address);
    if (self->values_size + known_cost(known) > NT_LIMIT_NODE_VALUES_SIZE) {
        known_free(known);
        return old != NULL;
    }
    self->values_size += known_cost(known);
    g_hash_table_insert(self->values, GUINT_TO_POINTER(address), known);
    return is_news;
}

static Known *known_new(NtNode *self, NtAddress address, const void *data, gsize size)
{
    Known *known = g_new0(Known, 1);

    known->bytes = g_bytes_new(data, size);
    known->value = nt_node_make_value(self, address, known->bytes);
    return known;
}

/* A PDO only leaves its bits in the channel. They become a value when someone asks. */
static void store_pdo_bits(NtNode *self, NtAddress address)
{
    NtChannel *channel = nt_node_find_channel(self, address);

    if (channel == NULL || !channel->bits_unstored)
        return;
    channel->bits_unstored = FALSE;

    guint64 bits = GUINT64_TO_LE(channel->bits);
    replace_known(self, address,
                  known_new(self, address, &bits, nt_data_type_size(channel->meaning.type)));
}

static void drop_pdo_bits(NtChannel *channel)
{
    if (channel == NULL)
        return;
    channel->has_bits = FALSE;
    channel->bits_unstored = FALSE;
}

static void note_change(NtNode *self, NtAddress address)
{
    g_hash_table_add(self->changed_values, GUINT_TO_POINTER(address));
}

/* NULL stands for a value that is not known any more. */
static void note_bytes(NtNode *self, NtAddress address, GBytes *bytes)
{
    const NtNodeContext *context = self->context;

    note_change(self, address);
    if (context->journal != NULL && address != 0)
        nt_journal_add(context->journal, NT_JOURNAL_KEY(self->id, address), context->now_us, bytes);
}

static gboolean store(NtNode *self, NtAddress address, Known *known)
{
    store_pdo_bits(self, address);
    drop_pdo_bits(nt_node_find_channel(self, address));
    if (!replace_known(self, address, known))
        return FALSE;

    const Known *stored = find_known(self, address);
    note_bytes(self, address, stored != NULL && !stored->doubted ? stored->bytes : NULL);
    return TRUE;
}

gboolean nt_node_store_value(NtNode *self, NtAddress address, const guint8 *data, gsize size,
                             gboolean written)
{
    Known *known = known_new(self, address, data, size);

    known->lasting = !written;
    return store(self, address, known);
}

gboolean nt_node_store_refusal(NtNode *self, NtAddress address, guint32 abort_code)
{
    Known *known = g_new0(Known, 1);

    known->refusal = abort_code != 0 ? abort_code : NT_SDO_ABORT_GENERAL;
    known->lasting = nt_abort_means_missing(abort_code);
    return store(self, address, known);
}

void nt_node_store_note(NtNode *self, const NtNote *note)
{
    gsize size = 0;
    const void *data =
        note->value.bytes != NULL ? g_bytes_get_data(note->value.bytes, &size) : NULL;
    Known *known = note->value.bytes != NULL ? known_new(self, note->value.address, data, size)
                                             : g_new0(Known, 1);

    known->refusal = note->value.refusal;
    known->lasting = note->value.lasting;
    known->doubted = note->value.doubted;
    store(self, note->value.address, known);
}

static int compare_addresses(gconstpointer a, gconstpointer b)
{
    return (int)GPOINTER_TO_UINT(a) - (int)GPOINTER_TO_UINT(b);
}

void nt_node_list_values(NtNode *self, NtNoteFunc func, gpointer data)
{
    for (guint i = 0; i < self->channels->len; i++)
        store_pdo_bits(self, ((NtChannel *)g_ptr_array_index(self->channels, i))->address);

    g_autoptr(GList) addresses =
        g_list_sort(g_hash_table_get_keys(self->values), compare_addresses);
    for (const GList *at = addresses; at != NULL; at = at->next) {
        NtAddress address = GPOINTER_TO_UINT(at->data);
        const Known *known = find_known(self, address);
        NtNote note = {
            .kind = NT_NOTE_VALUE,
            .value = {address, known->bytes, known->refusal, known->lasting, known->doubted},
        };

        func(&note, data);
    }
}

void nt_node_show_value(NtNode *self, NtAddress address, GBytes *bytes)
{
    store_pdo_bits(self, address);

    const Known *old = find_known(self, address);
    GBytes *shown = old != NULL && !old->doubted ? old->bytes : NULL;
    if (shown == bytes || (shown != NULL && bytes != NULL && g_bytes_equal(shown, bytes)))
        return;

    note_change(self, address);
    if (bytes != NULL)
        replace_known(
            self, address,
            known_new(self, address, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)));
    else
        remove_known(self, address);
}

void nt_node_forget_value(NtNode *self, NtAddress address)
{
    if (find_known(self, address) != NULL)
        note_bytes(self, address, NULL);
    remove_known(self, address);
}

void nt_node_set_values_lasting(NtNode *self, gboolean lasting)
{
    GHashTableIter iter;
    gpointer value;

    g_hash_table_iter_init(&iter, self->values);
    while (g_hash_table_iter_next(&iter, NULL, &value)) {
        Known *known = value;
        if (known->refusal == 0)
            known->lasting = lasting;
    }
}

static void doubt_values(NtNode *self, gboolean remember)
{
    GHashTableIter iter;
    gpointer address;
    gpointer value;

    for (guint i = 0; i < self->channels->len; i++) {
        NtChannel *channel = g_ptr_array_index(self->channels, i);
        if (channel->has_bits)
            note_bytes(self, channel->address, NULL);
        drop_pdo_bits(channel);
    }

    g_hash_table_iter_init(&iter, self->values);
    while (g_hash_table_iter_next(&iter, &address, &value)) {
        Known *known = value;
        if (!known->doubted)
            note_bytes(self, GPOINTER_TO_UINT(address), NULL);
        known->doubted = TRUE;
        if (!remember || !known->lasting) {
            self->values_size -= known_cost(known);
            g_hash_table_iter_remove(&iter);
        }
    }
}

void nt_node_doubt_values(NtNode *self)
{
    doubt_values(self, TRUE);
}

void nt_node_forget_values(NtNode *self)
{
    doubt_values(self, FALSE);
}

void nt_node_retype_values(NtNode *self)
{
    GHashTableIter iter;
    gpointer key;
    gpointer value;

    g_hash_table_iter_init(&iter, self->values);
    while (g_hash_table_iter_next(&iter, &key, &value)) {
        Known *known = value;
        if (known->bytes == NULL)
            continue;

        g_autoptr(NtValue) old = known->value;
        known->value = nt_node_make_value(self, GPOINTER_TO_UINT(key), known->bytes);
        if (!known->doubted && !nt_value_equal(old, known->value))
            note_change(self, GPOINTER_TO_UINT(key));
    }
}

NtValue *nt_node_recall_value(NtNode *self, NtAddress address)
{
    store_pdo_bits(self, address);

    const Known *known = find_known(self, address);
    return known != NULL ? known->value : NULL;
}

NtValue *nt_node_get_value(NtNode *self, NtAddress address)
{
    store_pdo_bits(self, address);

    const Known *known = find_known(self, address);
    return known != NULL && !known->doubted ? known->value : NULL;
}

guint32 nt_node_get_refusal(NtNode *self, NtAddress address)
{
    const Known *known = find_known(self, address);
    return known != NULL && !known->doubted ? known->refusal : 0;
}

static NtValue *get_known_value(gpointer data, NtAddress address)
{
    return nt_node_get_value(data, address);
}

NtValueSource nt_node_get_value_source(NtNode *self)
{
    return (NtValueSource){get_known_value, self};
}

NtSdoRequest nt_node_make_request(NtNode *self, NtAddress address)
{
    const NtEntry *entry = nt_node_find_entry(self, address);

    return (NtSdoRequest){
        .node_id = self->id,
        .address = address,
        .size = entry != NULL ? nt_data_type_size(entry->type) : 0,
    };
}
