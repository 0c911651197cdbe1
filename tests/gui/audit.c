#include "gui/audit.h"

#include "gui/harness.h"

/* Returns what is wrong with a widget, or NULL. */
typedef const char *(*Judge)(GtkWidget *widget);

static void append_place(GString *list, GtkWidget *widget)
{
    GtkWidget *owner = widget;

    while (owner != NULL && !g_str_has_prefix(G_OBJECT_TYPE_NAME(owner), "Nt"))
        owner = gtk_widget_get_parent(owner);
    g_string_append_printf(list, "%s", G_OBJECT_TYPE_NAME(widget));
    if (GTK_IS_LABEL(widget))
        g_string_append_printf(list, " “%s”", gtk_label_get_text(GTK_LABEL(widget)));
    else if (gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)) != NULL)
        g_string_append_printf(list, " %s", gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget)));
    if (owner != NULL)
        g_string_append_printf(list, " in %s", G_OBJECT_TYPE_NAME(owner));
}

/* Their insides are the toolkit's business. */
static gboolean is_whole(GtkWidget *widget)
{
    return GTK_IS_WINDOW_CONTROLS(widget) || GTK_IS_SCROLLBAR(widget) ||
           ADW_IS_ABOUT_WINDOW(widget) || GTK_IS_FILE_CHOOSER(widget) ||
           g_str_equal(G_OBJECT_TYPE_NAME(widget), "AdwToastWidget");
}

static void visit(GtkWidget *widget, Judge judge, GString *list)
{
    if (!gtk_widget_get_mapped(widget) || is_whole(widget))
        return;

    const char *fault = judge(widget);
    if (fault != NULL) {
        g_autoptr(GString) line = g_string_new("\n  ");

        append_place(line, widget);
        g_string_append_printf(line, " %s", fault);
        if (strstr(list->str, line->str) == NULL)
            g_string_append(list, line->str);
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        visit(child, judge, list);
}

static void audit(const char *view, Judge judge)
{
    g_autoptr(GList) windows = gtk_window_list_toplevels();
    g_autoptr(GString) list = g_string_new(NULL);

    for (GList *link = windows; link != NULL; link = link->next)
        visit(link->data, judge, list);
    ck_assert_msg(list->len == 0, "%s:%s", view, list->str);
}

/* Names */

static gboolean is_control(GtkWidget *widget)
{
    GtkWidget *parent = gtk_widget_get_parent(widget);

    /* A part of a control goes by the name of the whole. */
    if (GTK_IS_MENU_BUTTON(parent) || GTK_IS_DROP_DOWN(parent) || GTK_IS_SPIN_BUTTON(parent) ||
        ADW_IS_SPLIT_BUTTON(parent) || GTK_IS_TEXT(widget))
        return FALSE;
    return GTK_IS_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) ||
           ADW_IS_SPLIT_BUTTON(widget) || GTK_IS_DROP_DOWN(widget) || GTK_IS_EDITABLE(widget) ||
           GTK_IS_SWITCH(widget) || GTK_IS_RANGE(widget) || GTK_IS_PROGRESS_BAR(widget) ||
           GTK_IS_DRAWING_AREA(widget) || GTK_IS_LIST_VIEW(widget) || GTK_IS_COLUMN_VIEW(widget) ||
           (g_str_has_prefix(G_OBJECT_TYPE_NAME(widget), "Nt") &&
            gtk_widget_get_focusable(widget) && !GTK_IS_LIST_BOX_ROW(widget));
}

static gboolean has_name(GtkWidget *widget)
{
    GtkAccessible *accessible = GTK_ACCESSIBLE(widget);

    if (gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY))
        return TRUE;
    if (!gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL))
        return FALSE;

    g_autofree char *difference =
        gtk_test_accessible_check_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL, "");
    return difference != NULL;
}

static const char *judge_name(GtkWidget *widget)
{
    GtkAccessibleRole role = gtk_accessible_get_accessible_role(GTK_ACCESSIBLE(widget));
    gboolean is_inner_list =
        GTK_IS_LIST_VIEW(widget) && (gtk_widget_get_ancestor(widget, GTK_TYPE_COLUMN_VIEW) ||
                                     gtk_widget_get_ancestor(widget, GTK_TYPE_DROP_DOWN) ||
                                     gtk_widget_get_ancestor(widget, ADW_TYPE_COMBO_ROW));

    if (!is_control(widget) || is_inner_list || role == GTK_ACCESSIBLE_ROLE_PRESENTATION)
        return NULL;
    return has_name(widget) ? NULL : "has no accessible name";
}

void nt_gui_check_names(const char *view)
{
    audit(view, judge_name);
}

/* Fit */

static gboolean has_tooltip(GtkWidget *widget)
{
    for (; widget != NULL; widget = gtk_widget_get_parent(widget))
        if (gtk_widget_get_has_tooltip(widget))
            return TRUE;
    return FALSE;
}

static const char *judge_fit(GtkWidget *widget)
{
    if (GTK_IS_WINDOW(widget)) {
        int width = 0;
        int height = 0;

        nt_gui_get_screen_size(&width, &height);
        if (gtk_widget_get_width(widget) > width || gtk_widget_get_height(widget) > height)
            return "is larger than the screen";
    }
    if (!GTK_IS_LABEL(widget) ||
        !pango_layout_is_ellipsized(gtk_label_get_layout(GTK_LABEL(widget))))
        return NULL;
    /* A list shows its items in full once it is open. */
    return has_tooltip(widget) || gtk_widget_get_ancestor(widget, GTK_TYPE_DROP_DOWN) != NULL
               ? NULL
               : "is shortened, and has no tooltip";
}

void nt_gui_check_fit(const char *view)
{
    nt_gui_settle();
    audit(view, judge_fit);
}
