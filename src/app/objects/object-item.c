#include "app/objects/object-item.h"

#include "core/base/locale.h"

#include <glib/gi18n.h>

typedef enum {
    ITEM_OBJECT,
    ITEM_CHILD,
    ITEM_MATCH, /* an entry outside the tree, so its name needs its object's */
    ITEM_UNLISTED,
} ItemKind;

struct _NtObjectItem {
    GObject parent_instance;

    ItemKind kind;
    NtDictionary *dictionary;
    const NtObject *object;
    const NtEntry *entry;
};

G_DEFINE_FINAL_TYPE(NtObjectItem, nt_object_item, G_TYPE_OBJECT)

typedef struct {
    NtObject object;
    NtEntry entry;
} Unlisted;

static NtObjectItem *item_new(ItemKind kind, NtDictionary *dictionary, const NtObject *object,
                              const NtEntry *entry)
{
    NtObjectItem *self = g_object_new(NT_TYPE_OBJECT_ITEM, NULL);

    self->kind = kind;
    self->dictionary = nt_dictionary_ref(dictionary);
    self->object = object;
    self->entry = entry;
    return self;
}

static void append(GListStore *store, NtObjectItem *item)
{
    g_list_store_append(store, item);
    g_object_unref(item);
}

static const NtEntry *find_only_entry(const NtObject *object)
{
    if (object->kind == NT_OBJECT_VARIABLE && object->n_entries > 0)
        return &object->entries[0];
    if (object->n_entries == 2 && !nt_entry_is_writable(&object->entries[0]))
        return &object->entries[1];
    return NULL;
}

static void list_objects(GListStore *store, NtDictionary *dictionary)
{
    guint n_objects = 0;
    const NtObject *objects = nt_dictionary_get_objects(dictionary, &n_objects);

    for (guint i = 0; i < n_objects; i++)
        append(store, item_new(ITEM_OBJECT, dictionary, &objects[i], find_only_entry(&objects[i])));
}

static gboolean matches(NtSubject *subject, const NtEntry *entry, char **words)
{
    NtMeaning meaning;
    nt_subject_describe(subject, entry, &meaning);

    /* The EDS's own names count in any language, since the device's manual has them. */
    g_autofree char *object_name = nt_locale_translate_object_name(entry->object->name);
    g_autofree char *name = nt_locale_translate_object_name(entry->name);
    g_autofree char *text =
        g_strdup_printf(NT_ADDRESS_FORMAT " %s %s %s %s %s", NT_ADDRESS_ARGS(entry->address),
                        entry->object->name, entry->name, object_name, name, meaning.label);
    g_autofree char *folded = g_utf8_casefold(text, -1);

    for (char **word = words; *word != NULL; word++)
        if (strstr(folded, *word) == NULL)
            return FALSE;
    return TRUE;
}

static NtObjectItem *unlisted_item_new(NtDictionary *dictionary, NtAddress address)
{
    Unlisted *made = g_new0(Unlisted, 1);

    made->object = (NtObject){NT_ADDRESS_INDEX(address), NT_OBJECT_VARIABLE, _("Not in the EDS"),
                              &made->entry, 1};
    made->entry = (NtEntry){.address = address,
                            .object = &made->object,
                            .name = made->object.name,
                            .type = NT_UNSIGNED32,
                            .access = NT_ACCESS_RW};

    NtObjectItem *item = item_new(ITEM_UNLISTED, dictionary, &made->object, &made->entry);
    g_object_set_data_full(G_OBJECT(item), "unlisted", made, g_free);
    return item;
}

static void list_matches(GListStore *store, NtSubject *subject, NtDictionary *dictionary,
                         const char *query)
{
    g_autofree char *folded = g_utf8_casefold(query, -1);
    g_auto(GStrv) words = g_strsplit(folded, " ", -1);
    guint n_entries = 0;
    const NtEntry *entries = nt_dictionary_get_entries(dictionary, &n_entries);

    /* Indexes start at 1000h, so a short number or a word like "add" is not an address. */
    NtAddress address = 0;
    gboolean is_address = nt_address_parse(query, &address, NULL) && g_ascii_isdigit(*query) &&
                          NT_ADDRESS_INDEX(address) >= 0x1000;
    gboolean names_sub = strchr(folded, ':') != NULL || strstr(folded, "sub") != NULL;

    for (guint i = 0; i < n_entries; i++) {
        const NtEntry *entry = &entries[i];
        gboolean is_count = NT_ADDRESS_SUB(entry->address) == 0 &&
                            entry->object->kind != NT_OBJECT_VARIABLE &&
                            !nt_entry_is_writable(entry);
        gboolean addressed =
            is_address && (names_sub ? entry->address == address
                                     : entry->object->index == NT_ADDRESS_INDEX(address));

        if (addressed ||
            (!(is_address && names_sub) && !is_count && matches(subject, entry, words)))
            append(store, item_new(ITEM_MATCH, dictionary, entry->object, entry));
    }
    if (is_address && nt_subject_get_node(subject) != NULL &&
        g_list_model_get_n_items(G_LIST_MODEL(store)) == 0)
        append(store, unlisted_item_new(dictionary, address));
}

GListModel *nt_object_items_new(NtSubject *subject, const char *query)
{
    NtDictionary *dictionary = nt_datasheet_get_dictionary(nt_subject_get_datasheet(subject));
    g_autofree char *trimmed = g_strstrip(g_strdup(query));
    GListStore *store = g_list_store_new(NT_TYPE_OBJECT_ITEM);

    if (*trimmed == '\0')
        list_objects(store, dictionary);
    else
        list_matches(store, subject, dictionary, trimmed);
    return G_LIST_MODEL(store);
}

GListModel *nt_object_item_list_children(gpointer item, gpointer unused)
{
    NtObjectItem *self = item;
    if (self->kind != ITEM_OBJECT || self->object->kind == NT_OBJECT_VARIABLE)
        return NULL;

    GListStore *store = g_list_store_new(NT_TYPE_OBJECT_ITEM);
    for (guint i = 0; i < self->object->n_entries; i++)
        append(store,
               item_new(ITEM_CHILD, self->dictionary, self->object, &self->object->entries[i]));
    return G_LIST_MODEL(store);
}

const NtEntry *nt_object_item_get_entry(NtObjectItem *self)
{
    return self->entry;
}

gboolean nt_object_item_is_unlisted(NtObjectItem *self)
{
    return self->kind == ITEM_UNLISTED;
}

char *nt_object_item_dup_address(NtObjectItem *self)
{
    if (self->kind == ITEM_OBJECT)
        return g_strdup_printf("%04X", self->object->index);
    return g_strdup_printf(NT_ADDRESS_FORMAT, NT_ADDRESS_ARGS(self->entry->address));
}

char *nt_object_item_dup_name(NtObjectItem *self)
{
    if (self->kind == ITEM_OBJECT || self->object->kind == NT_OBJECT_VARIABLE)
        return nt_locale_translate_object_name(self->object->name);
    if (self->kind == ITEM_CHILD)
        return nt_locale_translate_object_name(self->entry->name);

    g_autofree char *object_name = nt_locale_translate_object_name(self->object->name);
    g_autofree char *name = nt_locale_translate_object_name(self->entry->name);
    return g_strdup_printf("%s › %s", object_name, name);
}

static void nt_object_item_finalize(GObject *object)
{
    nt_dictionary_unref(NT_OBJECT_ITEM(object)->dictionary);
    G_OBJECT_CLASS(nt_object_item_parent_class)->finalize(object);
}

static void nt_object_item_class_init(NtObjectItemClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_object_item_finalize;
}

static void nt_object_item_init(NtObjectItem *self)
{
}
