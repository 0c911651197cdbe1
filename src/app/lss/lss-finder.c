#include "app/lss/lss-finder.h"

#include "app/lss/lss-form.h"
#include "app/widgets/shorthand.h"

#include <adwaita.h>
#include <glib/gi18n.h>

struct _NtLssFinder {
    GtkBox parent_instance;

    GtkSpinner *spinner;
    GtkLabel *status;
    GtkWidget *again;
    GtkListBox *devices;
    GtkWidget *other_ways;
    GtkEditable *identity;
    GtkLabel *problem;

    NtLssRunner *runner; /* the dialog's */
    gboolean by_product;
    GArray *found;
};

G_DEFINE_FINAL_TYPE(NtLssFinder, nt_lss_finder, GTK_TYPE_BOX)

static guint chosen_signal;

static void show_busy(NtLssFinder *self, gboolean busy)
{
    gtk_spinner_set_spinning(self->spinner, busy);
    gtk_widget_set_visible(GTK_WIDGET(self->spinner), busy);
    gtk_widget_set_sensitive(self->again, !busy);
    gtk_widget_set_sensitive(self->other_ways, !busy);
}

static void search(NtLssFinder *self, const NtLssAddress *product)
{
    GtkListBoxRow *row = NULL;

    while ((row = gtk_list_box_get_row_at_index(self->devices, 0)) != NULL)
        gtk_list_box_remove(self->devices, GTK_WIDGET(row));
    gtk_widget_hide(GTK_WIDGET(self->devices));
    g_clear_pointer(&self->found, g_array_unref);
    self->by_product = product != NULL;
    show_busy(self, TRUE);
    nt_lss_runner_search(self->runner, product);
}

static void on_progress(NtLssFinder *self, const NtProgress *progress)
{
    if (gtk_spinner_get_spinning(self->spinner))
        nt_label_printf(self->status, _("%s…"), progress->text);
}

static void add_row(NtLssFinder *self, const NtLssDevice *device)
{
    g_autoptr(NtDatasheet) match = nt_library_match(nt_library_get_default(), &device->identity);
    GtkWidget *row = adw_action_row_new();

    nt_lss_describe_in_row(ADW_ACTION_ROW(row), device, match);
    adw_action_row_add_suffix(ADW_ACTION_ROW(row),
                              gtk_image_new_from_icon_name("go-next-symbolic"));
    gtk_list_box_row_set_activatable(GTK_LIST_BOX_ROW(row), TRUE);
    gtk_list_box_append(self->devices, row);
}

static void on_found(NtLssFinder *self, GArray *found, const GError *error)
{
    guint count = found != NULL ? found->len : 0;

    show_busy(self, FALSE);
    if (error != NULL)
        nt_label_update(self->status, error->message);
    else if (count > 0)
        nt_label_printf(self->status, ngettext("Found %u device", "Found %u devices", count),
                        count);
    else if (self->by_product)
        nt_label_update(self->status, _("No device of that product answers. Not every device "
                                        "knows this search."));
    else
        nt_label_update(self->status, _("No device without a node ID answers. One that has an ID "
                                        "is among the nodes, and can be changed from there."));
    if (count == 0)
        return;

    self->found = g_array_ref(found);
    for (guint i = 0; i < count; i++)
        add_row(self, &g_array_index(found, NtLssDevice, i));
    gtk_widget_show(GTK_WIDGET(self->devices));
    gtk_widget_grab_focus(GTK_WIDGET(gtk_list_box_get_row_at_index(self->devices, 0)));
}

static void on_again(NtLssFinder *self)
{
    search(self, NULL);
}

static void on_device_activated(NtLssFinder *self, GtkListBoxRow *row)
{
    g_signal_emit(self, chosen_signal, 0,
                  &g_array_index(self->found, NtLssDevice, gtk_list_box_row_get_index(row)));
}

static void on_identity_entered(NtLssFinder *self)
{
    const char *text = gtk_editable_get_text(self->identity);
    g_autoptr(GError) error = NULL;
    NtLssAddress address;
    NtLssDevice device = {0};

    if (nt_lss_address_parse(text, NT_LSS_PRODUCT + 1, &address, NULL)) {
        search(self, &address);
    } else if (nt_lss_address_parse(text, NT_LSS_N_PARTS, &address, &error)) {
        nt_lss_device_set_address(&device, &address);
        g_signal_emit(self, chosen_signal, 0, &device);
    }
    nt_label_show(self->problem, error != NULL ? error->message : NULL);
}

static void on_only_device_activated(NtLssFinder *self)
{
    g_signal_emit(self, chosen_signal, 0, &(NtLssDevice){.node_id = NT_LSS_UNCONFIGURED});
}

void nt_lss_finder_start(NtLssFinder *self, NtLssRunner *runner)
{
    self->runner = runner;
    g_signal_connect_object(runner, "progress", G_CALLBACK(on_progress), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(runner, "found", G_CALLBACK(on_found), self, G_CONNECT_SWAPPED);
    search(self, NULL);
}

static void nt_lss_finder_finalize(GObject *object)
{
    g_clear_pointer(&NT_LSS_FINDER(object)->found, g_array_unref);
    G_OBJECT_CLASS(nt_lss_finder_parent_class)->finalize(object);
}

static void nt_lss_finder_class_init(NtLssFinderClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_lss_finder_finalize;
    chosen_signal = g_signal_new("chosen", NT_TYPE_LSS_FINDER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "lss-finder.ui");
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, spinner);
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, status);
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, again);
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, devices);
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, other_ways);
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, identity);
    gtk_widget_class_bind_template_child(widget_class, NtLssFinder, problem);
    gtk_widget_class_bind_template_callback(widget_class, on_again);
    gtk_widget_class_bind_template_callback(widget_class, on_device_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_identity_entered);
    gtk_widget_class_bind_template_callback(widget_class, on_only_device_activated);
}

static void nt_lss_finder_init(NtLssFinder *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
