#include "app/widgets/shorthand.h"

GtkWidget *nt_label_new(const char *text, const char *css_classes)
{
    GtkWidget *label = gtk_label_new(text);

    gtk_label_set_xalign(GTK_LABEL(label), 0);
    if (css_classes != NULL) {
        g_auto(GStrv) classes = g_strsplit(css_classes, " ", -1);
        gtk_widget_set_css_classes(label, (const char **)classes);
    }
    return label;
}

void nt_label_update(gpointer label, const char *text)
{
    if (g_strcmp0(gtk_label_get_label(label), text) != 0)
        gtk_label_set_text(label, text);
}

void nt_label_printf(gpointer label, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    nt_label_update(label, text);
}

void nt_label_show(gpointer label, const char *text)
{
    nt_label_update(label, text != NULL ? text : "");
    gtk_widget_set_visible(label, text != NULL && *text != '\0');
}

static gboolean tip_whole_text(GtkLabel *label, int x, int y, gboolean by_key, GtkTooltip *tooltip)
{
    if (!pango_layout_is_ellipsized(gtk_label_get_layout(label)))
        return FALSE;
    gtk_tooltip_set_text(tooltip, gtk_label_get_text(label));
    return TRUE;
}

void nt_label_tip_when_shortened(gpointer label)
{
    gtk_widget_set_has_tooltip(label, TRUE);
    g_signal_connect(label, "query-tooltip", G_CALLBACK(tip_whole_text), NULL);
}

void nt_widget_set_class(gpointer widget, const char *css_class, gboolean wanted)
{
    if (gtk_widget_has_css_class(widget, css_class) == !!wanted)
        return;
    if (wanted)
        gtk_widget_add_css_class(widget, css_class);
    else
        gtk_widget_remove_css_class(widget, css_class);
}

void nt_widget_set_accessible_name(gpointer widget, const char *name)
{
    gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void nt_widget_update_tooltip(gpointer widget, const char *text)
{
    if (g_strcmp0(gtk_widget_get_tooltip_text(widget), text) != 0)
        gtk_widget_set_tooltip_text(widget, text);
}

void nt_box_clear(gpointer box)
{
    for (GtkWidget *child; (child = gtk_widget_get_first_child(box)) != NULL;)
        gtk_box_remove(box, child);
}

void nt_string_list_update(GtkStringList *list, const char *const *strings)
{
    guint n_items = g_list_model_get_n_items(G_LIST_MODEL(list));
    guint n_same = 0;

    while (n_same < n_items &&
           g_strcmp0(strings[n_same], gtk_string_list_get_string(list, n_same)) == 0)
        n_same++;
    if (n_same < n_items || strings[n_same] != NULL)
        gtk_string_list_splice(list, n_same, n_items - n_same, strings + n_same);
}

static void set_up_item(GtkListItemFactory *factory, GtkListItem *item, gpointer ellipsize)
{
    GtkWidget *label = nt_label_new(NULL, NULL);

    gtk_label_set_ellipsize(GTK_LABEL(label), GPOINTER_TO_INT(ellipsize));
    gtk_list_item_set_child(item, label);
}

static void bind_item(GtkListItemFactory *factory, GtkListItem *item)
{
    nt_label_update(gtk_list_item_get_child(item),
                    gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

/* The open list keeps the toolkit's own rows. */
static void show_chosen_item(gpointer chooser, PangoEllipsizeMode ellipsize)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_autoptr(GtkListItemFactory) standard = NULL;

    g_signal_connect(factory, "setup", G_CALLBACK(set_up_item), GINT_TO_POINTER(ellipsize));
    g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);
    g_object_get(chooser, "factory", &standard, NULL);
    g_object_set(chooser, "list-factory", standard, "factory", factory, NULL);
}

void nt_drop_down_ellipsize(gpointer drop_down)
{
    show_chosen_item(drop_down, PANGO_ELLIPSIZE_END);
}

void nt_combo_row_keep_whole(gpointer row)
{
    show_chosen_item(row, PANGO_ELLIPSIZE_NONE);
}
