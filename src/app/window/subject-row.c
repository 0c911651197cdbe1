#include "app/window/subject-row.h"

#include "app/overview/node-text.h"
#include "app/widgets/lamp.h"
#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"
#include "app/window/closing.h"

#include <glib/gi18n.h>

struct _NtSubjectRow {
    GtkListBoxRow parent_instance;

    NtSubject *subject;
    NtConfig *config;

    GtkWidget *lamps;
    NtLamp *run_lamp;
    NtLamp *error_lamp;
    GtkLabel *number;
    GtkWidget *file_icon;
    GtkLabel *title;
    GtkLabel *subtitle;
    GtkWidget *place;
    GtkWidget *warning;
    GtkWidget *close_button;
};

G_DEFINE_FINAL_TYPE(NtSubjectRow, nt_subject_row, GTK_TYPE_LIST_BOX_ROW)

static void show_led(NtLamp *lamp, const char *name, NtLed led)
{
    g_autofree char *description = g_strdup_printf("%s: %s", name, led.meaning);
    nt_lamp_set_pattern(lamp, led.pattern, description);
}

static void show_node(NtSubjectRow *self, NtNode *node)
{
    NtDeviceLink *link = nt_subject_get_link(self->subject);
    gboolean is_incomplete = link != NULL && nt_device_link_get_incomplete(link) != NULL;
    gboolean is_alarming = is_incomplete || nt_node_is_lost(node) || nt_node_has_shared_id(node);
    g_autofree char *state =
        is_incomplete ? g_strdup(_("Left half-way")) : nt_node_dup_state_text(node);
    guint n_faults = 0;

    nt_node_get_faults(node, &n_faults);
    g_autofree char *faults =
        g_strdup_printf(ngettext("%u active fault", "%u active faults", n_faults), n_faults);

    nt_label_printf(self->number, "%u", nt_node_get_id(node));
    nt_label_update(self->subtitle, state);
    nt_widget_set_class(self->subtitle, "error", is_alarming);
    nt_widget_set_class(self->subtitle, "dim-label", !is_alarming);
    show_led(self->run_lamp, _("Run LED (inferred)"), nt_node_get_run_led(node));
    show_led(self->error_lamp, _("Error LED (inferred)"), nt_node_get_error_led(node));
    gtk_widget_set_visible(self->warning, n_faults > 0);
    nt_widget_update_tooltip(self->warning, faults);
    nt_widget_set_accessible_name(self->warning, faults);
}

/* The setting that has come the least far speaks for all. */
static void show_place(NtSubjectRow *self)
{
    NtDeviceLink *link = nt_subject_get_link(self->subject);
    NtPlace place = NT_PLACE_FOUND;

    if (self->config != NULL && nt_config_is_modified(self->config))
        place = NT_PLACE_EDITED;
    else if (link != NULL && nt_device_link_count_unstored(link) > 0)
        place = NT_PLACE_WRITTEN;
    nt_place_mark_set(self->place, place, link == NULL);
    gtk_widget_set_visible(self->place, place != NT_PLACE_FOUND);
}

static void on_close_clicked(NtSubjectRow *self)
{
    g_autoptr(NtSubject) subject = g_object_ref(self->subject);
    nt_window_close_file(NT_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), subject);
}

static void update(NtSubjectRow *self)
{
    NtNode *node = nt_subject_get_node(self->subject);
    NtConfig *config = nt_subject_get_config(self->subject);

    if (config != self->config) {
        if (self->config != NULL)
            g_signal_handlers_disconnect_by_data(self->config, self);
        if (config != NULL)
            g_signal_connect_object(config, "notify::modified", G_CALLBACK(update), self,
                                    G_CONNECT_SWAPPED);
        g_set_object(&self->config, config);
    }

    nt_label_update(self->title, nt_subject_get_title(self->subject));
    show_place(self);
    if (node != NULL)
        show_node(self, node);
    else
        nt_label_show(self->subtitle,
                      nt_dictionary_get_info(nt_config_get_dictionary(config))->product_name);
}

GtkWidget *nt_subject_row_new(NtSubject *subject)
{
    NtSubjectRow *self = g_object_new(NT_TYPE_SUBJECT_ROW, NULL);
    gboolean is_node = nt_subject_get_node(subject) != NULL;

    self->subject = g_object_ref(subject);
    gtk_widget_set_visible(self->lamps, is_node);
    gtk_widget_set_visible(GTK_WIDGET(self->number), is_node);
    gtk_widget_set_visible(self->file_icon, !is_node);
    gtk_widget_set_visible(self->close_button, !is_node);
    g_signal_connect_object(subject, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
    return GTK_WIDGET(self);
}

NtSubject *nt_subject_row_get_subject(NtSubjectRow *self)
{
    return self->subject;
}

static void nt_subject_row_finalize(GObject *object)
{
    NtSubjectRow *self = NT_SUBJECT_ROW(object);

    g_clear_object(&self->config);
    g_clear_object(&self->subject);
    G_OBJECT_CLASS(nt_subject_row_parent_class)->finalize(object);
}

static void nt_subject_row_class_init(NtSubjectRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_subject_row_finalize;
    g_type_ensure(NT_TYPE_LAMP);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "subject-row.ui");
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, lamps);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, run_lamp);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, error_lamp);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, number);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, file_icon);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, title);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, subtitle);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, place);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, warning);
    gtk_widget_class_bind_template_child(widget_class, NtSubjectRow, close_button);
    gtk_widget_class_bind_template_callback(widget_class, on_close_clicked);
}

static void nt_subject_row_init(NtSubjectRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_label_tip_when_shortened(self->title);
    nt_label_tip_when_shortened(self->subtitle);
}
