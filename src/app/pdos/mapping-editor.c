#include "app/pdos/mapping-editor.h"

#include "app/pdos/bit-strip.h"
#include "app/pdos/pdo-text.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* More rows than this would only be searched, and take long to make. */
#define MAX_CANDIDATES 100

struct _NtMappingEditor {
    GtkBox parent_instance;

    NtSubject *subject;
    NtPdoSetup setup;
    GArray *candidates; /* the mapping entry of each row in the chooser */

    NtBitStrip *strip;
    GtkLabel *selection;
    GtkWidget *tools;
    GtkWidget *fixed;
    GtkWidget *earlier_button;
    GtkWidget *later_button;
    GtkWidget *remove_button;
    GtkMenuButton *add_button;
    GtkEditable *search;
    GtkListBox *chooser;
    GtkLabel *problem;
};

G_DEFINE_FINAL_TYPE(NtMappingEditor, nt_mapping_editor, GTK_TYPE_BOX)

static void show_selection(NtMappingEditor *self)
{
    guint selected = nt_bit_strip_get_selected(self->strip);
    guint n_entries = self->setup.n_entries;
    guint first_bit = 0;

    gtk_widget_set_sensitive(self->earlier_button, selected > 0 && selected < n_entries);
    gtk_widget_set_sensitive(self->later_button, selected + 1 < n_entries);
    gtk_widget_set_sensitive(self->remove_button, selected < n_entries);
    if (selected >= n_entries) {
        nt_label_update(self->selection, _("Nothing is mapped, so this PDO is not used."));
        return;
    }

    g_autofree char *name = nt_mapping_entry_describe(self->subject, self->setup.entries[selected]);
    for (guint i = 0; i < selected; i++)
        first_bit += NT_PDO_ENTRY_BITS(self->setup.entries[i]);
    nt_label_printf(self->selection, _("%s: bits %u to %u. In all, %u of 64 bits are used."), name,
                    first_bit,
                    first_bit + MAX(NT_PDO_ENTRY_BITS(self->setup.entries[selected]), 1) - 1,
                    nt_pdo_setup_count_bits(&self->setup));
}

void nt_mapping_editor_show(NtMappingEditor *self, NtSubject *subject, const NtPdoSetup *setup)
{
    self->subject = subject;
    if (subject == NULL)
        return;

    if (setup->mapping_index != self->setup.mapping_index) {
        nt_bit_strip_set_selected(self->strip, 0);
        nt_label_show(self->problem, NULL);
    }
    self->setup = *setup;
    nt_bit_strip_show(self->strip, subject, setup);
    gtk_widget_set_visible(self->tools, setup->mapping_is_writable);
    gtk_widget_set_visible(self->fixed, !setup->mapping_is_writable);
    show_selection(self);
}

/* Editing */

static void finish_edit(NtMappingEditor *self, const GError *error, guint then_selected)
{
    nt_label_show(self->problem, error != NULL ? error->message : NULL);
    if (error == NULL)
        nt_bit_strip_set_selected(self->strip, then_selected);
}

static void move(NtMappingEditor *self, guint from, guint to)
{
    g_autoptr(GError) error = NULL;

    nt_pdo_setup_move(&self->setup, nt_subject_get_config(self->subject), from, to, &error);
    finish_edit(self, error, to);
}

static void move_earlier(NtMappingEditor *self)
{
    move(self, nt_bit_strip_get_selected(self->strip), nt_bit_strip_get_selected(self->strip) - 1);
}

static void move_later(NtMappingEditor *self)
{
    move(self, nt_bit_strip_get_selected(self->strip), nt_bit_strip_get_selected(self->strip) + 1);
}

static void remove_selected(NtMappingEditor *self)
{
    guint selected = nt_bit_strip_get_selected(self->strip);
    g_autoptr(GError) error = NULL;

    nt_pdo_setup_remove(&self->setup, nt_subject_get_config(self->subject), selected, &error);
    finish_edit(self, error, selected);
}

/* The chooser */

static GtkWidget *candidate_row_new(const char *name, const char *detail)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 18);
    GtkWidget *label = nt_label_new(name, NULL);

    g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_box_append(GTK_BOX(box), label);
    gtk_box_append(GTK_BOX(box), nt_label_new(detail, "caption dim-label numeric"));
    return box;
}

static void list_candidates(NtMappingEditor *self)
{
    if (self->subject == NULL)
        return;

    NtConfig *config = nt_subject_get_config(self->subject);
    g_autoptr(GArray) mappable =
        nt_pdo_list_mappable(nt_config_get_dictionary(config), self->setup.is_rpdo);

    for (guint i = 0; i < self->candidates->len; i++)
        gtk_list_box_remove(self->chooser,
                            GTK_WIDGET(gtk_list_box_get_row_at_index(self->chooser, 0)));
    g_array_set_size(self->candidates, 0);

    for (guint i = 0; i < mappable->len && self->candidates->len < MAX_CANDIDATES; i++) {
        guint32 entry = g_array_index(mappable, guint32, i);
        guint bits = NT_PDO_ENTRY_BITS(entry);
        g_autofree char *name = nt_mapping_entry_describe(self->subject, entry);
        g_autofree char *width = g_strdup_printf(ngettext("%u bit", "%u bits", bits), bits);
        g_autofree char *detail = g_strdup_printf(
            NT_ADDRESS_FORMAT " · %s", NT_ADDRESS_ARGS(NT_PDO_ENTRY_ADDRESS(entry)), width);
        g_autofree char *words = g_strconcat(name, " ", detail, NULL);

        if (g_str_match_string(gtk_editable_get_text(self->search), words, FALSE)) {
            gtk_list_box_append(self->chooser, candidate_row_new(name, detail));
            g_array_append_val(self->candidates, entry);
        }
    }
}

static void on_chooser_shown(NtMappingEditor *self)
{
    gtk_editable_set_text(self->search, "");
    list_candidates(self);
}

static void add_candidate(NtMappingEditor *self, guint position)
{
    g_autoptr(GError) error = NULL;

    gtk_menu_button_popdown(self->add_button);
    nt_pdo_setup_append(&self->setup, nt_subject_get_config(self->subject),
                        g_array_index(self->candidates, guint32, position), &error);
    finish_edit(self, error, self->setup.n_entries);
}

static void on_candidate_activated(NtMappingEditor *self, GtkListBoxRow *row)
{
    add_candidate(self, gtk_list_box_row_get_index(row));
}

static void on_search_activated(NtMappingEditor *self)
{
    list_candidates(self);
    if (self->candidates->len > 0)
        add_candidate(self, 0);
}

static void close_chooser(NtMappingEditor *self)
{
    gtk_menu_button_popdown(self->add_button);
}

static void nt_mapping_editor_finalize(GObject *object)
{
    g_array_unref(NT_MAPPING_EDITOR(object)->candidates);
    G_OBJECT_CLASS(nt_mapping_editor_parent_class)->finalize(object);
}

static void nt_mapping_editor_class_init(NtMappingEditorClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = nt_mapping_editor_finalize;
    g_type_ensure(NT_TYPE_BIT_STRIP);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "mapping-editor.ui");
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, strip);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, selection);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, tools);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, fixed);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, earlier_button);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, later_button);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, remove_button);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, add_button);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, search);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, chooser);
    gtk_widget_class_bind_template_child(widget_class, NtMappingEditor, problem);
    gtk_widget_class_bind_template_callback(widget_class, close_chooser);
    gtk_widget_class_bind_template_callback(widget_class, list_candidates);
    gtk_widget_class_bind_template_callback(widget_class, move);
    gtk_widget_class_bind_template_callback(widget_class, move_earlier);
    gtk_widget_class_bind_template_callback(widget_class, move_later);
    gtk_widget_class_bind_template_callback(widget_class, on_candidate_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_chooser_shown);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
    gtk_widget_class_bind_template_callback(widget_class, remove_selected);
    gtk_widget_class_bind_template_callback(widget_class, show_selection);
}

static void nt_mapping_editor_init(NtMappingEditor *self)
{
    self->candidates = g_array_new(FALSE, FALSE, sizeof(guint32));
    gtk_widget_init_template(GTK_WIDGET(self));
}
