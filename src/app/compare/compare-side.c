#include "app/compare/compare-side.h"

#include "app/apply/device-work.h"
#include "app/compare/curve-overlay.h"
#include "app/model/signal-group.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtCompareSide {
    GtkBox parent_instance;

    GListModel *subjects; /* the choices before the last, which is the factory defaults */
    NtSubject *subject;
    NtConfig *config;
    GSignalGroup *subject_signals;
    GSignalGroup *config_signals;
    guint position;
    gboolean updating;

    GtkDrawingArea *key;
    GtkDropDown *choice;
    GtkStringList *names;
    GtkLabel *note;
    GtkWidget *read_button;
};

G_DEFINE_FINAL_TYPE(NtCompareSide, nt_compare_side, GTK_TYPE_BOX)

static guint changed_signal;

static void show_note(NtCompareSide *self)
{
    NtDeviceLink *link = self->subject != NULL ? nt_subject_get_link(self->subject) : NULL;
    g_autoptr(GArray) edits = self->config != NULL ? nt_config_list_changes(self->config) : NULL;
    guint count = edits != NULL ? edits->len : 0;

    if (self->subject == NULL)
        nt_label_update(self->note, _("As the other side’s EDS states them"));
    else if (link != NULL && nt_device_link_get_status(link) != NULL)
        nt_label_update(self->note, nt_device_link_get_status(link));
    else if (count == 0 && link == NULL && nt_subject_get_node(self->subject) != NULL)
        nt_label_update(self->note, _("As recorded, and otherwise as in its EDS"));
    else if (count == 0)
        nt_label_update(self->note, link != NULL ? _("As on the device") : _("As in the file"));
    else if (link != NULL)
        nt_label_printf(self->note,
                        ngettext("With %u change not on the device",
                                 "With %u changes not on the device", count),
                        count);
    else
        nt_label_printf(self->note,
                        ngettext("With %u unsaved change", "With %u unsaved changes", count),
                        count);

    nt_widget_update_tooltip(self->note, gtk_label_get_text(self->note));
    gtk_widget_set_visible(self->read_button, link != NULL && self->config == NULL &&
                                                  nt_subject_is_reachable(self->subject));
}

static void announce(NtCompareSide *self)
{
    show_note(self);
    g_signal_emit(self, changed_signal, 0);
}

static void follow_config(NtCompareSide *self)
{
    NtConfig *config = self->subject != NULL ? nt_subject_get_config(self->subject) : NULL;

    g_set_object(&self->config, config);
    g_signal_group_set_target(self->config_signals, self->config);
    announce(self);
}

static void on_subject_changed(NtCompareSide *self)
{
    if (nt_subject_get_config(self->subject) != self->config)
        follow_config(self);
    else
        show_note(self);
}

/* Returns whether the chosen subject is still among them. */
static gboolean show_choices(NtCompareSide *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    guint n_subjects = g_list_model_get_n_items(self->subjects);
    guint chosen = n_subjects;

    for (guint i = 0; i < n_subjects; i++) {
        g_autoptr(NtSubject) subject = g_list_model_get_item(self->subjects, i);
        g_autofree char *name =
            nt_subject_get_node(subject) == NULL
                ? g_strdup(nt_subject_get_title(subject))
                : g_strdup_printf(_("Node %u · %s"), nt_subject_get_node_id(subject),
                                  nt_subject_get_title(subject));
        g_strv_builder_add(builder, name);
        if (subject == self->subject)
            chosen = i;
    }
    g_strv_builder_add(builder, _("Factory Defaults"));

    g_auto(GStrv) names = g_strv_builder_end(builder);
    self->updating = TRUE;
    nt_string_list_update(self->names, (const char *const *)names);
    gtk_drop_down_set_selected(self->choice, chosen);
    self->updating = FALSE;
    return chosen < n_subjects || self->subject == NULL;
}

void nt_compare_side_choose(NtCompareSide *self, NtSubject *subject)
{
    if (subject != NULL && nt_subject_get_node(subject) != NULL)
        nt_subject_open_link(subject);
    g_set_object(&self->subject, subject);
    g_signal_group_set_target(self->subject_signals, subject);
    show_choices(self);
    follow_config(self);
}

static void on_chosen(NtCompareSide *self)
{
    if (self->updating)
        return;

    g_autoptr(NtSubject) subject =
        g_list_model_get_item(self->subjects, gtk_drop_down_get_selected(self->choice));
    nt_compare_side_choose(self, subject);
}

static void on_subjects_changed(NtCompareSide *self)
{
    if (!show_choices(self))
        nt_compare_side_choose(self, NULL);
}

static void on_read_clicked(NtCompareSide *self)
{
    nt_device_link_load(nt_subject_get_link(self->subject));
}

static void draw_key(GtkDrawingArea *key, cairo_t *cr, int width, int height, gpointer data)
{
    nt_overlay_draw_key(cr, nt_plot_theme_get_current(), NT_COMPARE_SIDE(data)->position, width,
                        height);
}

void nt_compare_side_set_up(NtCompareSide *self, NtWorkbench *workbench, guint position)
{
    GListStore *lists = g_list_store_new(G_TYPE_LIST_MODEL);

    g_list_store_append(lists, nt_workbench_get_nodes(workbench));
    g_list_store_append(lists, nt_workbench_get_files(workbench));
    self->subjects = G_LIST_MODEL(gtk_flatten_list_model_new(G_LIST_MODEL(lists)));
    self->position = position;
    nt_widget_set_accessible_name(self->choice, position == 0 ? _("Left side") : _("Right side"));
    nt_widget_set_accessible_name(self->key, position == 0 ? _("Solid line") : _("Dashed line"));
    g_signal_connect_object(self->subjects, "items-changed", G_CALLBACK(on_subjects_changed), self,
                            G_CONNECT_SWAPPED);
    g_signal_connect_object(self->choice, "notify::selected", G_CALLBACK(on_chosen), self,
                            G_CONNECT_SWAPPED);
}

NtSubject *nt_compare_side_get_subject(NtCompareSide *self)
{
    return self->subject;
}

NtConfig *nt_compare_side_get_config(NtCompareSide *self)
{
    return self->config;
}

static void nt_compare_side_dispose(GObject *object)
{
    NtCompareSide *self = NT_COMPARE_SIDE(object);

    self->updating = TRUE;
    g_clear_object(&self->subject_signals);
    g_clear_object(&self->config_signals);
    g_clear_object(&self->subjects);
    g_clear_object(&self->subject);
    g_clear_object(&self->config);
    G_OBJECT_CLASS(nt_compare_side_parent_class)->dispose(object);
}

static void nt_compare_side_class_init(NtCompareSideClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = nt_compare_side_dispose;
    changed_signal = g_signal_new("changed", NT_TYPE_COMPARE_SIDE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "compare-side.ui");
    gtk_widget_class_bind_template_child(widget_class, NtCompareSide, key);
    gtk_widget_class_bind_template_child(widget_class, NtCompareSide, choice);
    gtk_widget_class_bind_template_child(widget_class, NtCompareSide, names);
    gtk_widget_class_bind_template_child(widget_class, NtCompareSide, note);
    gtk_widget_class_bind_template_child(widget_class, NtCompareSide, read_button);
    gtk_widget_class_bind_template_callback(widget_class, on_read_clicked);
}

static void nt_compare_side_init(NtCompareSide *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    nt_drop_down_ellipsize(self->choice);
    gtk_drawing_area_set_draw_func(self->key, draw_key, self, NULL);
    nt_plot_theme_watch(GTK_WIDGET(self->key));

    self->subject_signals = nt_signal_group_new(NT_TYPE_SUBJECT);
    g_signal_group_connect_swapped(self->subject_signals, "changed", G_CALLBACK(on_subject_changed),
                                   self);
    self->config_signals = nt_signal_group_new(NT_TYPE_CONFIG);
    g_signal_group_connect_swapped(self->config_signals, "changed", G_CALLBACK(announce), self);
}
