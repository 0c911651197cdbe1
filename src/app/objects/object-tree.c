#include "app/objects/object-tree.h"

#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtObjectTree {
    AdwBin parent_instance;

    NtSubject *subject;
    GtkColumnView *view;
    GtkSingleSelection *selection;
    GHashTable *value_cells; /* the bound GtkListItem of the value column */
};

G_DEFINE_FINAL_TYPE(NtObjectTree, nt_object_tree, ADW_TYPE_BIN)

enum {
    SELECTION_CHANGED,
    ENTRY_ACTIVATED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

/* Borrowed: the row keeps it alive. */
static NtObjectItem *item_of_row(GtkTreeListRow *row)
{
    g_autoptr(NtObjectItem) item = row != NULL ? gtk_tree_list_row_get_item(row) : NULL;
    return item;
}

static NtObjectItem *item_of(GtkListItem *cell)
{
    return item_of_row(gtk_list_item_get_item(cell));
}

/* Cells */

static GtkWidget *clipped_label_new(const char *css_classes)
{
    GtkWidget *label = nt_label_new(NULL, css_classes);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    nt_label_tip_when_shortened(label);
    return label;
}

static void set_up_address(NtObjectTree *self, GtkListItem *cell)
{
    GtkWidget *expander = gtk_tree_expander_new();

    gtk_tree_expander_set_child(GTK_TREE_EXPANDER(expander), nt_label_new(NULL, "monospace"));
    gtk_list_item_set_child(cell, expander);
}

static void bind_address(NtObjectTree *self, GtkListItem *cell)
{
    GtkTreeExpander *expander = GTK_TREE_EXPANDER(gtk_list_item_get_child(cell));
    g_autofree char *address = nt_object_item_dup_address(item_of(cell));

    gtk_tree_expander_set_list_row(expander, gtk_list_item_get_item(cell));
    nt_label_update(gtk_tree_expander_get_child(expander), address);
}

static void set_up_name(NtObjectTree *self, GtkListItem *cell)
{
    gtk_list_item_set_child(cell, clipped_label_new(NULL));
}

static void bind_name(NtObjectTree *self, GtkListItem *cell)
{
    g_autofree char *name = nt_object_item_dup_name(item_of(cell));
    nt_label_update(gtk_list_item_get_child(cell), name);
}

static void set_up_value(NtObjectTree *self, GtkListItem *cell)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);

    gtk_box_append(GTK_BOX(box), nt_place_mark_new());
    gtk_box_append(GTK_BOX(box), clipped_label_new("numeric"));
    gtk_list_item_set_child(cell, box);
}

static void show_value(NtObjectTree *self, GtkListItem *cell)
{
    GtkWidget *mark = gtk_widget_get_first_child(gtk_list_item_get_child(cell));
    GtkWidget *label = gtk_widget_get_next_sibling(mark);
    NtObjectItem *item = item_of(cell);
    const NtEntry *entry = item != NULL ? nt_object_item_get_entry(item) : NULL;

    if (entry == NULL || self->subject == NULL) {
        nt_place_mark_set(mark, NT_PLACE_FOUND, FALSE);
        nt_label_update(label, "");
        return;
    }

    NtNode *node = nt_subject_get_node(self->subject);
    NtValue *value = nt_subject_get_value(self->subject, entry->address);
    NtMeaning meaning;
    nt_subject_describe(self->subject, entry, &meaning);

    g_autofree char *text = nt_object_item_is_unlisted(item) && value != NULL
                                ? nt_value_to_string(value)
                                : nt_meaning_format(&meaning, value);
    gboolean refused = node != NULL && nt_node_get_refusal(node, entry->address) != 0;

    nt_label_update(label, value != NULL ? text : refused ? _("Refused") : "–");
    nt_widget_set_class(label, "dim-label", value == NULL);
    nt_place_mark_set(mark, nt_subject_get_place(self->subject, entry->address), node == NULL);
}

static void bind_value(NtObjectTree *self, GtkListItem *cell)
{
    g_hash_table_add(self->value_cells, cell);
    show_value(self, cell);
}

static void unbind_value(NtObjectTree *self, GtkListItem *cell)
{
    g_hash_table_remove(self->value_cells, cell);
}

static void set_up_type(NtObjectTree *self, GtkListItem *cell)
{
    gtk_list_item_set_child(cell, clipped_label_new("caption dim-label"));
}

static void bind_type(NtObjectTree *self, GtkListItem *cell)
{
    const NtEntry *entry = nt_object_item_get_entry(item_of(cell));

    if (entry == NULL || nt_object_item_is_unlisted(item_of(cell)))
        nt_label_update(gtk_list_item_get_child(cell), "");
    else
        nt_label_printf(gtk_list_item_get_child(cell), "%s %s", nt_data_type_name(entry->type),
                        nt_access_name(entry->access));
}

typedef void (*CellFunc)(NtObjectTree *self, GtkListItem *cell);

static const struct {
    const char *title;
    int width; /* 0 for what is left */
    CellFunc set_up;
    CellFunc bind;
    CellFunc unbind;
} columns[] = {
    {N_("Index"), 112, set_up_address, bind_address, NULL},
    {N_("Name"), 0, set_up_name, bind_name, NULL},
    {N_("Value"), 170, set_up_value, bind_value, unbind_value},
    {N_("Type"), 146, set_up_type, bind_type, NULL},
};

static void add_columns(NtObjectTree *self)
{
    for (gsize i = 0; i < G_N_ELEMENTS(columns); i++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();

        g_signal_connect_swapped(factory, "setup", G_CALLBACK(columns[i].set_up), self);
        g_signal_connect_swapped(factory, "bind", G_CALLBACK(columns[i].bind), self);
        if (columns[i].unbind != NULL)
            g_signal_connect_swapped(factory, "unbind", G_CALLBACK(columns[i].unbind), self);

        g_autoptr(GtkColumnViewColumn) column =
            gtk_column_view_column_new(_(columns[i].title), factory);
        gtk_column_view_column_set_fixed_width(column, MAX(columns[i].width, 100));
        gtk_column_view_column_set_expand(column, columns[i].width == 0);
        gtk_column_view_column_set_resizable(column, TRUE);
        gtk_column_view_append_column(self->view, column);
    }
}

/* The tree */

guint nt_object_tree_show(NtObjectTree *self, NtSubject *subject, const char *query)
{
    g_autoptr(GtkTreeListModel) tree = NULL;

    gtk_single_selection_set_model(self->selection, NULL);
    self->subject = subject;
    if (subject == NULL)
        return 0;

    tree = gtk_tree_list_model_new(nt_object_items_new(subject, query), FALSE, FALSE,
                                   nt_object_item_list_children, NULL, NULL);
    gtk_single_selection_set_model(self->selection, G_LIST_MODEL(tree));
    if (*query != '\0')
        gtk_single_selection_set_selected(self->selection, 0);
    return g_list_model_get_n_items(G_LIST_MODEL(tree));
}

void nt_object_tree_update_values(NtObjectTree *self)
{
    GHashTableIter iter;
    gpointer cell = NULL;

    g_hash_table_iter_init(&iter, self->value_cells);
    while (g_hash_table_iter_next(&iter, &cell, NULL))
        if (gtk_widget_get_mapped(gtk_list_item_get_child(cell)))
            show_value(self, cell);
}

NtObjectItem *nt_object_tree_get_selected(NtObjectTree *self)
{
    return item_of_row(gtk_single_selection_get_selected_item(self->selection));
}

static void on_selection_changed(NtObjectTree *self)
{
    g_signal_emit(self, signals[SELECTION_CHANGED], 0);
}

static void on_activated(NtObjectTree *self, guint position)
{
    g_autoptr(GtkTreeListRow) row = g_list_model_get_item(G_LIST_MODEL(self->selection), position);

    gtk_single_selection_set_selected(self->selection, position);
    if (nt_object_item_get_entry(item_of_row(row)) != NULL)
        g_signal_emit(self, signals[ENTRY_ACTIVATED], 0);
    else
        gtk_tree_list_row_set_expanded(row, !gtk_tree_list_row_get_expanded(row));
}

static void nt_object_tree_finalize(GObject *object)
{
    g_hash_table_unref(NT_OBJECT_TREE(object)->value_cells);
    G_OBJECT_CLASS(nt_object_tree_parent_class)->finalize(object);
}

static void nt_object_tree_class_init(NtObjectTreeClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_object_tree_finalize;
    signals[SELECTION_CHANGED] =
        g_signal_new("selection-changed", NT_TYPE_OBJECT_TREE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                     NULL, G_TYPE_NONE, 0);
    signals[ENTRY_ACTIVATED] = g_signal_new("entry-activated", NT_TYPE_OBJECT_TREE,
                                            G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void nt_object_tree_init(NtObjectTree *self)
{
    self->value_cells = g_hash_table_new(NULL, NULL);
    self->selection = gtk_single_selection_new(NULL);
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    self->view = GTK_COLUMN_VIEW(gtk_column_view_new(GTK_SELECTION_MODEL(self->selection)));

    gtk_column_view_set_reorderable(self->view, FALSE);
    gtk_widget_add_css_class(GTK_WIDGET(self->view), "data-table");
    nt_widget_set_accessible_name(self->view, _("Objects"));
    add_columns(self);
    g_signal_connect_object(self->selection, "notify::selected-item",
                            G_CALLBACK(on_selection_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_swapped(self->view, "activate", G_CALLBACK(on_activated), self);
    adw_bin_set_child(ADW_BIN(self),
                      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL));
}
