#include "app/trend/trend-chooser.h"

#include <glib/gi18n-lib.h>
#include <string.h>

struct _NtTrendChooser {
    GtkPopover parent_instance;
    NtTrendModel *model;
    guint8 first_node_id; /* the shown node, which is listed first */
    GStrv words;          /* searched for, case-folded */

    GtkEditable *search_entry;
    GtkStack *stack;
    GtkLabel *empty_label;
    GtkFilterListModel *matches;
    GtkSortListModel *sorted;
};

G_DEFINE_FINAL_TYPE(NtTrendChooser, nt_trend_chooser, GTK_TYPE_POPOVER)

static guint refused_signal;

static char *describe_place(NtTrendChooser *self, NtSignal *signal)
{
    g_autofree char *node =
        nt_trend_model_describe_node(self->model, nt_signal_get_node_id(signal));
    const char *unit = nt_signal_get_quantity(signal)->unit;
    return g_strdup_printf("%s · " NT_ADDRESS_FORMAT "%s%s", node,
                           NT_ADDRESS_ARGS(nt_signal_get_address(signal)), *unit ? " · " : "",
                           unit);
}

static gboolean is_match(gpointer item, gpointer data)
{
    NtTrendChooser *self = data;
    if (self->words == NULL || self->words[0] == NULL)
        return TRUE;
    g_autofree char *place = describe_place(self, item);
    g_autofree char *text = g_strjoin(" ", nt_signal_get_label(item), place, NULL);
    g_autofree char *folded = g_utf8_casefold(text, -1);
    for (char **word = self->words; *word != NULL; word++) {
        if (strstr(folded, *word) == NULL)
            return FALSE;
    }
    return TRUE;
}

static int rank_node(NtTrendChooser *self, NtSignal *signal)
{
    return nt_signal_get_node_id(signal) != self->first_node_id ? nt_signal_get_node_id(signal) : 0;
}

static int compare_signals(gconstpointer a, gconstpointer b, gpointer data)
{
    NtSignal *first = (NtSignal *)a;
    NtSignal *second = (NtSignal *)b;
    int by_node = rank_node(data, first) - rank_node(data, second);
    return by_node != 0 ? by_node
                        : (int)nt_signal_get_address(first) - (int)nt_signal_get_address(second);
}

static void update_page(NtTrendChooser *self)
{
    gboolean has_signals = g_list_model_get_n_items(G_LIST_MODEL(self->sorted)) > 0;
    gboolean has_matches = g_list_model_get_n_items(G_LIST_MODEL(self->matches)) > 0;
    gtk_label_set_text(
        self->empty_label,
        has_signals
            ? _("No signal matches. What no PDO brings can be plotted from the Objects page.")
            : _("There are no signals yet. They appear when a node sends "
                "PDOs, or when you plot one of its objects."));
    gtk_stack_set_visible_child_name(self->stack, has_matches ? "list" : "empty");
}

static void on_search_changed(NtTrendChooser *self)
{
    g_autofree char *folded = g_utf8_casefold(gtk_editable_get_text(self->search_entry), -1);
    g_strfreev(self->words);
    self->words = g_strsplit(folded, " ", -1);
    gtk_filter_changed(gtk_filter_list_model_get_filter(self->matches),
                       GTK_FILTER_CHANGE_DIFFERENT);
}

/* Typing in the list searches too, and there a space would tick a row. */
static void on_search_started(NtTrendChooser *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
    gtk_editable_set_position(self->search_entry, -1);
}

static void set_plotted(NtTrendChooser *self, NtSignal *signal, gboolean plotted)
{
    if (plotted == nt_trend_model_has_signal(self->model, signal))
        return;
    if (!plotted) {
        nt_trend_model_remove_signal(self->model, signal);
    } else if (!nt_trend_model_add_signal(self->model, signal)) {
        gtk_popover_popdown(GTK_POPOVER(self));
        g_signal_emit(self, refused_signal, 0);
    }
}

static void on_search_activated(NtTrendChooser *self)
{
    g_autoptr(NtSignal) signal = g_list_model_get_item(G_LIST_MODEL(self->matches), 0);
    if (signal == NULL)
        return;
    gtk_popover_popdown(GTK_POPOVER(self));
    set_plotted(self, signal, TRUE);
}

static void on_search_stopped(NtTrendChooser *self)
{
    gtk_popover_popdown(GTK_POPOVER(self));
}

static NtTrendChooser *get_chooser(GtkListItem *item)
{
    return g_object_get_data(G_OBJECT(item), "chooser");
}

static void on_row_toggled(GtkListItem *item, GtkCheckButton *check)
{
    g_autoptr(NtSignal) signal = NULL;
    if (g_set_object(&signal, gtk_list_item_get_item(item)))
        set_plotted(get_chooser(item), signal, gtk_check_button_get_active(check));
}

static void update_row(GtkListItem *item)
{
    NtSignal *signal = gtk_list_item_get_item(item);
    if (signal == NULL)
        return;
    NtTrendChooser *self = get_chooser(item);
    GtkCheckButton *check = GTK_CHECK_BUTTON(gtk_list_item_get_child(item));
    GtkWidget *box = gtk_check_button_get_child(check);
    g_autofree char *place = describe_place(self, signal);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), nt_signal_get_label(signal));
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(box)), place);
    gtk_accessible_update_property(GTK_ACCESSIBLE(check), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   nt_signal_get_label(signal), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   place, -1);
    gtk_check_button_set_active(check, nt_trend_model_has_signal(self->model, signal));
}

static GtkWidget *new_label(void)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                        "max-width-chars", 1, NULL);
}

static void on_row_setup(NtTrendChooser *self, GtkListItem *item)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_set_hexpand(box, TRUE);
    GtkWidget *place = new_label();
    gtk_widget_set_css_classes(place, (const char *[]){"caption", "dim-label", NULL});
    gtk_box_append(GTK_BOX(box), new_label());
    gtk_box_append(GTK_BOX(box), place);
    GtkWidget *check = gtk_check_button_new();
    gtk_check_button_set_child(GTK_CHECK_BUTTON(check), box);
    gtk_list_item_set_child(item, check);
    gtk_list_item_set_activatable(item, FALSE);

    g_object_set_data(G_OBJECT(item), "chooser", self);
    g_signal_connect_object(check, "toggled", G_CALLBACK(on_row_toggled), item, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->model, "changed", G_CALLBACK(update_row), item,
                            G_CONNECT_SWAPPED);
}

static void on_row_bind(NtTrendChooser *self, GtkListItem *item)
{
    update_row(item);
}

/* Thousands of signals cost nothing while the list is out of sight. */
static void nt_trend_chooser_show(GtkWidget *widget)
{
    NtTrendChooser *self = NT_TREND_CHOOSER(widget);
    guint n_traces = 0;
    const NtTrendTrace *traces = nt_trend_model_get_traces(self->model, &n_traces);

    self->first_node_id = 0;
    for (guint i = 0; i < n_traces && self->first_node_id == 0; i++) {
        if (!traces[i].pinned && !traces[i].is_companion)
            self->first_node_id = nt_signal_get_node_id(traces[i].signal);
    }
    gtk_editable_set_text(self->search_entry, "");
    gtk_sort_list_model_set_model(self->sorted, nt_trend_model_get_source(self->model)->signals);
    update_page(self);
    GTK_WIDGET_CLASS(nt_trend_chooser_parent_class)->show(widget);
    gtk_widget_grab_focus(GTK_WIDGET(self->search_entry));
}

static void nt_trend_chooser_hide(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(nt_trend_chooser_parent_class)->hide(widget);
    gtk_sort_list_model_set_model(NT_TREND_CHOOSER(widget)->sorted, NULL);
}

static void nt_trend_chooser_finalize(GObject *object)
{
    NtTrendChooser *self = NT_TREND_CHOOSER(object);
    g_clear_object(&self->model);
    g_strfreev(self->words);
    G_OBJECT_CLASS(nt_trend_chooser_parent_class)->finalize(object);
}

static void nt_trend_chooser_class_init(NtTrendChooserClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
    G_OBJECT_CLASS(klass)->finalize = nt_trend_chooser_finalize;
    widget_class->show = nt_trend_chooser_show;
    widget_class->hide = nt_trend_chooser_hide;
    refused_signal = g_signal_new("refused", NT_TYPE_TREND_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "trend-chooser.ui");
    gtk_widget_class_bind_template_child(widget_class, NtTrendChooser, search_entry);
    gtk_widget_class_bind_template_child(widget_class, NtTrendChooser, stack);
    gtk_widget_class_bind_template_child(widget_class, NtTrendChooser, empty_label);
    gtk_widget_class_bind_template_child(widget_class, NtTrendChooser, matches);
    gtk_widget_class_bind_template_child(widget_class, NtTrendChooser, sorted);
    gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_search_started);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);
    gtk_widget_class_bind_template_callback(widget_class, on_row_setup);
    gtk_widget_class_bind_template_callback(widget_class, on_row_bind);
}

static void nt_trend_chooser_init(NtTrendChooser *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_search_entry_set_key_capture_widget(GTK_SEARCH_ENTRY(self->search_entry), GTK_WIDGET(self));

    g_autoptr(GtkSorter) sorter = GTK_SORTER(gtk_custom_sorter_new(compare_signals, self, NULL));
    g_autoptr(GtkFilter) filter = GTK_FILTER(gtk_custom_filter_new(is_match, self, NULL));
    gtk_sort_list_model_set_sorter(self->sorted, sorter);
    gtk_filter_list_model_set_filter(self->matches, filter);
    g_signal_connect_object(self->matches, "items-changed", G_CALLBACK(update_page), self,
                            G_CONNECT_SWAPPED);
}

void nt_trend_chooser_set_model(NtTrendChooser *self, NtTrendModel *model)
{
    self->model = g_object_ref(model);
}
