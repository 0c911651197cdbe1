#include "app/dialogs/row-list.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

#define NT_TYPE_ROW_ITEM (nt_row_item_get_type())
G_DECLARE_FINAL_TYPE(NtRowItem, nt_row_item, NT, ROW_ITEM, GObject)

struct _NtRowItem {
    GObject parent_instance;

    NtRow row; /* owns its texts */
};

G_DEFINE_FINAL_TYPE(NtRowItem, nt_row_item, G_TYPE_OBJECT)

static const gsize text_offsets[] = {
    G_STRUCT_OFFSET(NtRow, lead),    G_STRUCT_OFFSET(NtRow, icon_name),
    G_STRUCT_OFFSET(NtRow, title),   G_STRUCT_OFFSET(NtRow, detail),
    G_STRUCT_OFFSET(NtRow, badge),   G_STRUCT_OFFSET(NtRow, style),
    G_STRUCT_OFFSET(NtRow, before),  G_STRUCT_OFFSET(NtRow, after),
    G_STRUCT_OFFSET(NtRow, tooltip),
};

#define TEXT(item, i) G_STRUCT_MEMBER(char *, &(item)->row, text_offsets[i])

static void nt_row_item_finalize(GObject *object)
{
    for (gsize i = 0; i < G_N_ELEMENTS(text_offsets); i++)
        g_free(TEXT(NT_ROW_ITEM(object), i));
    G_OBJECT_CLASS(nt_row_item_parent_class)->finalize(object);
}

static void nt_row_item_class_init(NtRowItemClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_row_item_finalize;
}

static void nt_row_item_init(NtRowItem *self)
{
}

struct _NtRowList {
    AdwBin parent_instance;

    GListStore *shown;
    GPtrArray *next;
};

G_DEFINE_FINAL_TYPE(NtRowList, nt_row_list, ADW_TYPE_BIN)

void nt_row_list_begin(NtRowList *self)
{
    g_ptr_array_set_size(self->next, 0);
}

void nt_row_list_add(NtRowList *self, const NtRow *row)
{
    NtRowItem *item = g_object_new(NT_TYPE_ROW_ITEM, NULL);

    item->row = *row;
    for (gsize i = 0; i < G_N_ELEMENTS(text_offsets); i++)
        TEXT(item, i) = g_strdup(TEXT(item, i));
    g_ptr_array_add(self->next, item);
}

static gboolean is_same(NtRowList *self, guint shown_position, guint next_position)
{
    g_autoptr(NtRowItem) shown = g_list_model_get_item(G_LIST_MODEL(self->shown), shown_position);
    NtRowItem *next = g_ptr_array_index(self->next, next_position);

    for (gsize i = 0; i < G_N_ELEMENTS(text_offsets); i++)
        if (g_strcmp0(TEXT(shown, i), TEXT(next, i)) != 0)
            return FALSE;
    return shown->row.arrows == next->row.arrows && shown->row.address == next->row.address;
}

void nt_row_list_end(NtRowList *self)
{
    guint first = 0;
    guint shown_end = g_list_model_get_n_items(G_LIST_MODEL(self->shown));
    guint next_end = self->next->len;

    while (first < MIN(shown_end, next_end) && is_same(self, first, first))
        first++;
    while (first < MIN(shown_end, next_end) && is_same(self, shown_end - 1, next_end - 1)) {
        shown_end--;
        next_end--;
    }
    g_list_store_splice(self->shown, first, shown_end - first,
                        next_end > first ? self->next->pdata + first : NULL, next_end - first);
    g_ptr_array_set_size(self->next, 0);
}

static void set_up_item(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_activatable(item, FALSE);
    gtk_list_item_set_child(item, g_object_new(NT_TYPE_ROW_VIEW, NULL));
}

static void bind_item(GtkListItemFactory *factory, GtkListItem *item)
{
    nt_row_view_show(NT_ROW_VIEW(gtk_list_item_get_child(item)),
                     &NT_ROW_ITEM(gtk_list_item_get_item(item))->row);
}

static void nt_row_list_finalize(GObject *object)
{
    g_object_unref(NT_ROW_LIST(object)->shown);
    g_ptr_array_unref(NT_ROW_LIST(object)->next);
    G_OBJECT_CLASS(nt_row_list_parent_class)->finalize(object);
}

static void nt_row_list_class_init(NtRowListClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_row_list_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "rowlist");
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_GROUP);
}

static void nt_row_list_init(NtRowList *self)
{
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

    self->shown = g_list_store_new(NT_TYPE_ROW_ITEM);
    self->next = g_ptr_array_new_with_free_func(g_object_unref);
    g_signal_connect(factory, "setup", G_CALLBACK(set_up_item), NULL);
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);

    GtkNoSelection *rows = gtk_no_selection_new(G_LIST_MODEL(g_object_ref(self->shown)));
    GtkWidget *list = gtk_list_view_new(GTK_SELECTION_MODEL(rows), factory);
    nt_widget_set_accessible_name(list, _("Details"));
    gtk_list_view_set_show_separators(GTK_LIST_VIEW(list), TRUE);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", list, NULL));
}
