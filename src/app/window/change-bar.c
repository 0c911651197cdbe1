#include "app/window/change-bar.h"

#include "app/apply/device-work.h"
#include "app/files/problems-button.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtChangeBar {
    AdwBin parent_instance;

    GtkWidget *box;
    GtkWidget *edited;
    GtkLabel *edited_text;
    GtkWidget *written;
    GtkLabel *written_text;
    GtkWidget *stored;
    GtkLabel *status;
    GtkWidget *work;
    GtkProgressBar *progress;
    GtkWidget *read_button;
    NtProblemsButton *problems;

    GtkWidget *live;
    GtkWidget *write_button;
    GtkWidget *store_button;
    GtkWidget *apply_button;
    GtkButton *save_button;
    GtkMenuButton *more;
    GMenuModel *node_menu;
    GMenuModel *file_menu;
};

G_DEFINE_FINAL_TYPE(NtChangeBar, nt_change_bar, ADW_TYPE_BIN)

static guint count_edits(NtConfig *config)
{
    if (config == NULL || !nt_config_is_modified(config))
        return 0;

    g_autoptr(GArray) changes = nt_config_list_changes(config);
    return changes->len;
}

/* A device's flash cannot be read, so this holds only after storing from here. */
static gboolean is_known_stored(NtDeviceLink *link, NtConfig *config)
{
    guint n_entries = 0;
    const NtEntry *entries =
        nt_dictionary_get_entries(nt_config_get_dictionary(config), &n_entries);
    gboolean is_any_stored = FALSE;

    for (guint i = 0; i < n_entries; i++) {
        if (!nt_config_is_setting(config, entries[i].address))
            continue;

        NtPlace place = nt_device_link_get_place(link, entries[i].address);
        if (place == NT_PLACE_FOUND || place == NT_PLACE_WRITTEN)
            return FALSE;
        is_any_stored |= place == NT_PLACE_STORED;
    }
    return is_any_stored;
}

static void show_status(NtChangeBar *self, const char *text)
{
    nt_label_show(self->status, text);
    nt_widget_update_tooltip(self->status, text);
}

static void show_written(NtChangeBar *self, NtDeviceLink *link, guint count)
{
    gboolean can_store = nt_device_link_can_store(link);

    gtk_widget_set_visible(self->written, count > 0);
    nt_label_printf(self->written_text,
                    can_store ? ngettext("%u written, not stored", "%u written, not stored", count)
                              : ngettext("%u written", "%u written", count),
                    count);
    gtk_widget_set_visible(self->store_button, can_store);
}

static void show_node(NtChangeBar *self, NtSubject *subject, guint n_edits)
{
    NtDeviceLink *link = nt_subject_get_link(subject);
    NtConfig *config = nt_subject_get_config(subject);
    gboolean is_working = nt_link_is_working(link);
    gboolean is_incomplete = nt_device_link_get_incomplete(link) != NULL;
    gboolean tells_places = config != NULL && !is_working && !is_incomplete;
    guint n_written = tells_places ? nt_device_link_count_unstored(link) : 0;
    gboolean is_stored = tells_places && is_known_stored(link, config);

    gtk_widget_set_visible(self->edited, tells_places && n_edits > 0);
    nt_label_printf(
        self->edited_text,
        ngettext("%u change not on the device", "%u changes not on the device", n_edits), n_edits);
    show_written(self, link, n_written);
    gtk_widget_set_visible(self->stored, is_stored);

    if (is_working || config == NULL)
        show_status(self, nt_device_link_get_status(link));
    else if (is_incomplete)
        show_status(self, _("Left half-way"));
    else
        show_status(self, n_edits + n_written == 0 && !is_stored ? _("No changes") : NULL);
    gtk_widget_set_visible(self->work, is_working);
    gtk_progress_bar_set_fraction(self->progress, nt_device_link_get_progress(link));
    gtk_widget_set_visible(self->read_button, config == NULL && nt_subject_is_reachable(subject));

    nt_widget_set_class(self->write_button, "suggested-action", n_edits > 0);
    nt_widget_set_class(self->store_button, "suggested-action", n_edits == 0 && n_written > 0);
}

static void show_file(NtChangeBar *self, NtConfigFile *file, guint n_edits)
{
    gboolean needs_name = nt_config_file_needs_name(file);

    gtk_widget_set_visible(self->edited, n_edits > 0);
    nt_label_printf(self->edited_text, ngettext("%u unsaved change", "%u unsaved changes", n_edits),
                    n_edits);
    if (n_edits > 0)
        show_status(self, NULL);
    else
        show_status(self, needs_name ? _("A starting point; saving makes a new file") : _("Saved"));

    gtk_widget_set_visible(self->written, FALSE);
    gtk_widget_set_visible(self->stored, FALSE);
    gtk_widget_set_visible(self->work, FALSE);
    gtk_widget_set_visible(self->read_button, FALSE);
    gtk_widget_set_visible(self->store_button, FALSE);
    gtk_button_set_label(self->save_button, needs_name ? _("Sav_e As…") : _("Sav_e"));
    nt_widget_set_class(self->save_button, "suggested-action", n_edits > 0);
}

void nt_change_bar_update(NtChangeBar *self, NtSubject *subject)
{
    NtConfigFile *file = subject != NULL ? nt_subject_get_file(subject) : NULL;
    gboolean is_node = subject != NULL && nt_subject_get_link(subject) != NULL;

    gtk_widget_set_visible(GTK_WIDGET(self), is_node || file != NULL);
    nt_problems_button_set_config(self->problems,
                                  file != NULL ? nt_config_file_get_config(file) : NULL);
    if (!is_node && file == NULL)
        return;

    guint n_edits = count_edits(nt_subject_get_config(subject));
    GMenuModel *menu = is_node ? self->node_menu : self->file_menu;
    if (gtk_menu_button_get_menu_model(self->more) != menu)
        gtk_menu_button_set_menu_model(self->more, menu);
    nt_widget_set_class(self->box, "pending", n_edits > 0);
    gtk_widget_set_visible(self->live, is_node);
    gtk_widget_set_visible(self->write_button, is_node);
    gtk_widget_set_visible(self->apply_button, !is_node);
    gtk_widget_set_visible(GTK_WIDGET(self->save_button), !is_node);
    if (is_node)
        show_node(self, subject, n_edits);
    else
        show_file(self, file, n_edits);
}

static gboolean catch_focus(gpointer data)
{
    NtChangeBar *self = data;
    GtkRoot *root = gtk_widget_get_root(data);

    if (root != NULL && gtk_widget_get_mapped(data) && gtk_root_get_focus(root) == NULL)
        gtk_widget_grab_focus(GTK_WIDGET(self->more));
    return G_SOURCE_REMOVE;
}

/* A button that has done its work is switched off, and would leave the keyboard nowhere. */
static void on_focus_left(NtChangeBar *self)
{
    if (gtk_widget_get_mapped(GTK_WIDGET(self)))
        g_idle_add_full(G_PRIORITY_HIGH_IDLE, catch_focus, g_object_ref(self), g_object_unref);
}

static void nt_change_bar_class_init(NtChangeBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    g_type_ensure(NT_TYPE_PROBLEMS_BUTTON);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "change-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, box);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, edited);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, edited_text);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, written);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, written_text);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, stored);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, status);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, work);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, progress);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, read_button);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, problems);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, live);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, write_button);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, store_button);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, apply_button);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, save_button);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, more);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, node_menu);
    gtk_widget_class_bind_template_child(widget_class, NtChangeBar, file_menu);
}

static void nt_change_bar_init(NtChangeBar *self)
{
    GtkEventController *focus = gtk_event_controller_focus_new();

    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_focus_left), self);
    gtk_widget_add_controller(GTK_WIDGET(self), focus);
}
