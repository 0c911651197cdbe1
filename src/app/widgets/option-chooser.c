#include "app/widgets/option-chooser.h"

#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

typedef struct {
    int value;
    char *name;
    gboolean assumed;
} Option;

struct _NtOptionChooser {
    AdwBin parent_instance;

    GtkDropDown *drop_down;
    GtkStringList *names;
    GArray *options;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(NtOptionChooser, nt_option_chooser, ADW_TYPE_BIN)

static guint chosen_signal;

static void add(NtOptionChooser *self, int value, char *name, gboolean assumed)
{
    Option option = {value, name, assumed};
    g_array_append_val(self->options, option);
}

/* Takes `other_name`, which stands for a selected value that is not among the options. */
static void show(NtOptionChooser *self, int selected, char *other_name)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    guint position = 0;

    while (position < self->options->len &&
           g_array_index(self->options, Option, position).value != selected)
        position++;
    if (position == self->options->len)
        add(self, selected, other_name, FALSE);
    else
        g_free(other_name);

    for (guint i = 0; i < self->options->len; i++)
        g_ptr_array_add(names, g_array_index(self->options, Option, i).name);
    g_ptr_array_add(names, NULL);

    self->updating = TRUE;
    nt_string_list_update(self->names, (const char *const *)names->pdata);
    gtk_drop_down_set_selected(self->drop_down, position);
    self->updating = FALSE;
    nt_widget_update_tooltip(self, g_array_index(self->options, Option, position).assumed
                                       ? _("Assumed: the manual does not give this choice’s number")
                                       : NULL);
}

void nt_option_chooser_show(NtOptionChooser *self, const NtLayout *layout, NtCodeSet set,
                            const char *const *names, guint n_names, int selected)
{
    g_array_set_size(self->options, 0);
    for (guint i = 0; i < n_names; i++)
        if (nt_layout_encode(layout, set, i) >= 0)
            add(self, i, g_strdup(_(names[i])), nt_layout_is_assumed(layout, set, i));
    show(self, selected, g_strdup(_("Unknown")));
}

int nt_option_chooser_get(NtOptionChooser *self)
{
    return g_array_index(self->options, Option, gtk_drop_down_get_selected(self->drop_down)).value;
}

static int pack(NtSource source)
{
    return source.kind == NT_SOURCE_NONE ? 0 : (int)source.kind << 8 | source.number;
}

void nt_option_chooser_show_sources(NtOptionChooser *self, const NtLayout *layout,
                                    NtSourceKind kind, NtSource selected)
{
    g_autoptr(GArray) sources = nt_layout_list_sources(layout);

    g_array_set_size(self->options, 0);
    for (guint i = 0; i < sources->len; i++) {
        NtSource source = g_array_index(sources, NtSource, i);
        /* Within one kind, only the block's own number is written. */
        gboolean assumed =
            kind == NT_SOURCE_NONE && nt_layout_is_assumed(layout, NT_CODES_SOURCE, source.kind);

        if (kind == NT_SOURCE_NONE || source.kind == kind)
            add(self, pack(source), nt_source_name(source), assumed);
    }
    show(self, pack(selected), nt_source_name(selected));
}

NtSource nt_option_chooser_get_source(NtOptionChooser *self)
{
    int packed = nt_option_chooser_get(self);
    return (NtSource){packed >> 8, packed & 0xFF};
}

void nt_option_chooser_set_accessible_name(NtOptionChooser *self, const char *name)
{
    nt_widget_set_accessible_name(self->drop_down, name);
}

static void on_selected(NtOptionChooser *self)
{
    if (!self->updating)
        g_signal_emit(self, chosen_signal, 0);
}

static void set_up_item(NtOptionChooser *self, GtkListItem *item)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 18);
    GtkWidget *name = nt_label_new(NULL, NULL);

    gtk_widget_set_hexpand(name, TRUE);
    gtk_box_append(GTK_BOX(box), name);
    gtk_box_append(GTK_BOX(box), nt_label_new(_("assumed"), "caption dim-label"));
    gtk_list_item_set_child(item, box);
}

static void bind_item(NtOptionChooser *self, GtkListItem *item)
{
    GtkWidget *box = gtk_list_item_get_child(item);
    guint position = gtk_list_item_get_position(item);

    nt_label_update(gtk_widget_get_first_child(box),
                    gtk_string_object_get_string(gtk_list_item_get_item(item)));
    gtk_widget_set_visible(gtk_widget_get_last_child(box),
                           position < self->options->len &&
                               g_array_index(self->options, Option, position).assumed);
}

static void clear_option(gpointer data)
{
    g_free(((Option *)data)->name);
}

static void nt_option_chooser_finalize(GObject *object)
{
    g_array_unref(NT_OPTION_CHOOSER(object)->options);
    G_OBJECT_CLASS(nt_option_chooser_parent_class)->finalize(object);
}

static void nt_option_chooser_class_init(NtOptionChooserClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_option_chooser_finalize;
    chosen_signal = g_signal_new("chosen", NT_TYPE_OPTION_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void nt_option_chooser_init(NtOptionChooser *self)
{
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();

    self->options = g_array_new(FALSE, FALSE, sizeof(Option));
    g_array_set_clear_func(self->options, clear_option);
    self->names = gtk_string_list_new(NULL);
    self->drop_down = GTK_DROP_DOWN(gtk_drop_down_new(G_LIST_MODEL(self->names), NULL));

    g_signal_connect_swapped(factory, "setup", G_CALLBACK(set_up_item), self);
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_item), self);
    gtk_drop_down_set_list_factory(self->drop_down, factory);
    g_signal_connect_swapped(self->drop_down, "notify::selected", G_CALLBACK(on_selected), self);
    gtk_widget_set_valign(GTK_WIDGET(self), GTK_ALIGN_CENTER);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->drop_down));
}
