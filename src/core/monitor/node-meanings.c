/* What the objects of a node mean, given its values. */
#include "core/monitor/node-private.h"

/* The entry to describe and the values to describe it by, with guesses for what is not known. */
typedef struct {
    NtNode *node;
    const NtEntry *entry;
    NtValueSource values;
    gboolean guessed;

    gint64 past_us;
    GPtrArray *past_values; /* that have been lent out */

    NtObject made_object;
    NtEntry made_entry;
    char name[sizeof "0000:00"];
} Subject;

static gboolean is_measured(NtNode *node, NtAddress address)
{
    const NtEntry *entry = nt_node_find_entry(node, address);
    NtMeaning meaning;

    if (entry == NULL || nt_entry_is_writable(entry))
        return FALSE;
    nt_datasheet_describe(node->datasheet, entry, NULL, &meaning);
    return meaning.role == NT_ROLE_INPUT;
}

void nt_node_forget_measured_dependencies(NtNode *self)
{
    gboolean has_any = FALSE;
    GHashTableIter iter;
    gpointer key;

    g_hash_table_iter_init(&iter, self->dependencies);
    while (g_hash_table_iter_next(&iter, &key, NULL)) {
        NtAddress address = GPOINTER_TO_UINT(key);

        if (!nt_node_transmits(self, address) && is_measured(self, address)) {
            nt_node_forget_value(self, address);
            has_any = TRUE;
        }
    }
    if (has_any)
        nt_node_describe_channels(self);
}

static NtValue *get_likely_value(gpointer data, NtAddress address)
{
    Subject *subject = data;
    NtValue *value = nt_node_get_value(subject->node, address);

    if (value != NULL)
        return value;
    /* A status has its default only while all is well. */
    if (subject->node->faults->len > 0 && is_measured(subject->node, address))
        return NULL;
    value = nt_node_recall_value(subject->node, address);
    if (value == NULL) {
        const NtValueSource *defaults = nt_datasheet_get_values(subject->node->datasheet);
        value = defaults->get(defaults->data, address);
    }
    if (value != NULL)
        subject->guessed = TRUE;
    return value;
}

static NtValue *get_past_value(gpointer data, NtAddress address)
{
    Subject *subject = data;
    g_autoptr(GBytes) bytes = nt_node_dup_bytes_at(subject->node, address, subject->past_us);
    NtValue *value = bytes != NULL ? nt_node_make_value(subject->node, address, bytes) : NULL;

    if (value == NULL)
        return get_likely_value(data, address);
    g_ptr_array_add(subject->past_values, value);
    return value;
}

static void subject_init(Subject *self, NtNode *node, NtAddress address, guint width)
{
    *self = (Subject){
        .node = node,
        .entry = nt_node_find_entry(node, address),
        .values = {get_likely_value, self},
    };
    if (self->entry != NULL)
        return;

    const NtValue *value = nt_node_recall_value(node, address);
    g_snprintf(self->name, sizeof self->name, NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(address));
    self->made_object = (NtObject){
        .index = NT_ADDRESS_INDEX(address),
        .kind = NT_OBJECT_VARIABLE,
        .name = self->name,
        .entries = &self->made_entry,
        .n_entries = 1,
    };
    self->made_entry = (NtEntry){
        .address = address,
        .object = &self->made_object,
        .name = self->name,
        .type = width == 0 && value != NULL ? nt_value_get_type(value)
                                            : nt_node_guess_type(node, address, width),
        .access = NT_ACCESS_RW,
    };
    self->entry = &self->made_entry;
    self->guessed = TRUE;
}

static void describe(Subject *self, NtMeaning *meaning)
{
    const NtDatasheet *datasheet = self->node->datasheet;

    if (self->entry == &self->made_entry)
        nt_profile_describe(nt_datasheet_get_profile(datasheet), self->entry, &self->values,
                            meaning);
    else
        nt_datasheet_describe(datasheet, self->entry, &self->values, meaning);
}

gboolean nt_node_describe(NtNode *self, NtAddress address, guint width, NtMeaning *meaning)
{
    Subject subject;

    subject_init(&subject, self, address, width);
    describe(&subject, meaning);
    return !subject.guessed;
}

void nt_node_describe_at(NtNode *self, NtAddress address, guint width, gint64 time_us,
                         NtMeaning *meaning)
{
    g_autoptr(GPtrArray) lent = g_ptr_array_new_with_free_func((GDestroyNotify)nt_value_unref);
    Subject subject;

    subject_init(&subject, self, address, width);
    if (self->context->journal != NULL)
        subject.values.get = get_past_value;
    subject.past_us = time_us;
    subject.past_values = lent;
    describe(&subject, meaning);
}

void nt_node_list_dependencies(NtNode *self, NtAddress address, guint width, GHashTable *set)
{
    Subject subject;
    g_autoptr(GArray) addresses = NULL;

    subject_init(&subject, self, address, width);
    if (subject.entry == &subject.made_entry)
        addresses = nt_profile_list_dependencies(nt_datasheet_get_profile(self->datasheet),
                                                 subject.entry, &subject.values);
    else
        addresses = nt_datasheet_list_dependencies(self->datasheet, subject.entry, &subject.values);

    for (guint i = 0; i < addresses->len; i++)
        g_hash_table_add(set, GUINT_TO_POINTER(g_array_index(addresses, NtAddress, i)));
}
