#include "app/model/reversed-list.h"

struct _NtReversedList {
    GObject parent_instance;

    GListModel *source;
};

static GType get_item_type(GListModel *list)
{
    return g_list_model_get_item_type(NT_REVERSED_LIST(list)->source);
}

static guint get_n_items(GListModel *list)
{
    return g_list_model_get_n_items(NT_REVERSED_LIST(list)->source);
}

static gpointer get_item(GListModel *list, guint position)
{
    guint n_items = get_n_items(list);
    if (position >= n_items)
        return NULL;
    return g_list_model_get_item(NT_REVERSED_LIST(list)->source, n_items - 1 - position);
}

static void list_model_init(GListModelInterface *interface)
{
    interface->get_item_type = get_item_type;
    interface->get_n_items = get_n_items;
    interface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(NtReversedList, nt_reversed_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void on_items_changed(GListModel *self, guint position, guint removed, guint added)
{
    g_list_model_items_changed(self, get_n_items(self) - position - added, removed, added);
}

GListModel *nt_reversed_list_new(GListModel *source)
{
    NtReversedList *self = g_object_new(NT_TYPE_REVERSED_LIST, NULL);

    self->source = g_object_ref(source);
    g_signal_connect_object(source, "items-changed", G_CALLBACK(on_items_changed), self,
                            G_CONNECT_SWAPPED);
    return G_LIST_MODEL(self);
}

static void nt_reversed_list_finalize(GObject *object)
{
    g_clear_object(&NT_REVERSED_LIST(object)->source);
    G_OBJECT_CLASS(nt_reversed_list_parent_class)->finalize(object);
}

static void nt_reversed_list_class_init(NtReversedListClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_reversed_list_finalize;
}

static void nt_reversed_list_init(NtReversedList *self)
{
}
