/* Finding widgets as a person would: by what they say. */
#include "gui/harness.h"

typedef gboolean (*Matcher)(GtkWidget *widget, gconstpointer wanted);

static GtkWidget *search_below(GtkWidget *widget, Matcher matches, gconstpointer wanted)
{
    if (!gtk_widget_get_mapped(widget))
        return NULL;

    /* Children first, so that the innermost match is the one that gets clicked. */
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        GtkWidget *found = search_below(child, matches, wanted);
        if (found != NULL)
            return found;
    }
    return matches(widget, wanted) ? widget : NULL;
}

static GtkWidget *search(GtkWidget *root, Matcher matches, gconstpointer wanted)
{
    if (root != NULL)
        return search_below(root, matches, wanted);

    /* The newest window lies on top. */
    GListModel *windows = gtk_window_get_toplevels();
    for (guint i = g_list_model_get_n_items(windows); i > 0; i--) {
        g_autoptr(GtkWidget) window = g_list_model_get_item(windows, i - 1);
        GtkWidget *found = search_below(window, matches, wanted);
        if (found != NULL)
            return found;
    }
    return NULL;
}

static const char *shown_text(GtkWidget *widget)
{
    if (GTK_IS_LABEL(widget))
        return gtk_label_get_text(GTK_LABEL(widget));
    if (GTK_IS_INSCRIPTION(widget))
        return gtk_inscription_get_text(GTK_INSCRIPTION(widget));
    if (GTK_IS_TEXT(widget))
        return gtk_editable_get_text(GTK_EDITABLE(widget));
    return NULL;
}

static gboolean text_equals(GtkWidget *widget, gconstpointer text)
{
    return g_strcmp0(shown_text(widget), text) == 0 ||
           g_strcmp0(gtk_widget_get_tooltip_text(widget), text) == 0;
}

static gboolean text_contains(GtkWidget *widget, gconstpointer text)
{
    const char *shown = shown_text(widget);
    const char *tooltip = gtk_widget_get_tooltip_text(widget);
    return (shown != NULL && strstr(shown, text) != NULL) ||
           (tooltip != NULL && strstr(tooltip, text) != NULL);
}

static gboolean has_name(GtkWidget *widget, gconstpointer name)
{
    return g_strcmp0(gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)), name) == 0 ||
           g_strcmp0(gtk_widget_get_name(widget), name) == 0;
}

static gboolean has_type(GtkWidget *widget, gconstpointer type)
{
    return g_type_is_a(G_OBJECT_TYPE(widget), *(const GType *)type);
}

/* The catalogue has a label with its mnemonic, which may be on any letter. */
static char *translate(const char *text)
{
    for (gsize at = 0; text[at] != '\0'; at++) {
        g_autoptr(GString) label = g_string_insert_c(g_string_new(text), (gssize)at, '_');
        const char *found = g_dgettext(GETTEXT_PACKAGE, label->str);

        if (found != label->str && g_dgettext(GETTEXT_PACKAGE, text) == text) {
            g_string_replace(g_string_assign(label, found), "_", "", 1);
            return g_strdup(label->str);
        }
    }
    return g_strdup(*text != '\0' ? g_dgettext(GETTEXT_PACKAGE, text) : text);
}

GtkWidget *nt_gui_find_text(gpointer root, const char *text)
{
    g_autofree char *translated = translate(text);
    GtkWidget *exact = search(root, text_equals, translated);

    return exact != NULL ? exact : search(root, text_contains, translated);
}

GtkWidget *nt_gui_find_name(gpointer root, const char *name)
{
    return search(root, has_name, name);
}

GtkWidget *nt_gui_find_type(gpointer root, GType type)
{
    return search(root, has_type, &type);
}

static GtkWidget *wait_for(GtkWidget *(*find)(gpointer, const char *), gpointer root,
                           const char *wanted)
{
    gint64 give_up_time = nt_gui_give_up_time();

    for (;; nt_gui_iterate()) {
        if (find(root, wanted) != NULL) {
            /* Look again once it is laid out: it may have been replaced by then. */
            nt_gui_settle();
            GtkWidget *found = find(root, wanted);
            if (found != NULL)
                return found;
        }
        ck_assert_msg(nt_gui_may_wait(give_up_time), "“%s” never appeared", wanted);
    }
}

GtkWidget *nt_gui_wait_text(gpointer root, const char *text)
{
    return wait_for(nt_gui_find_text, root, text);
}

GtkWidget *nt_gui_wait_name(gpointer root, const char *name)
{
    return wait_for(nt_gui_find_name, root, name);
}
