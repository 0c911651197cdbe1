#include "app/pdos/pdos-page.h"

#include "app/pdos/pdo-editor.h"
#include "app/widgets/place-mark.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

struct _NtPdosPage {
    NtPage parent_instance;

    GArray *setups;
    guint selected;
    gboolean updating;

    GtkStack *stack;
    GtkListBox *list;
    NtPdoEditor *pdo;
};

G_DEFINE_FINAL_TYPE(NtPdosPage, nt_pdos_page, NT_TYPE_PAGE)

static const NtPdoSetup *setup_at(NtPdosPage *self, guint position)
{
    return &g_array_index(self->setups, NtPdoSetup, position);
}

static GtkWidget *row_new(void)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *name = nt_label_new(NULL, "numeric");

    gtk_widget_set_hexpand(name, TRUE);
    gtk_box_append(GTK_BOX(box), name);
    gtk_box_append(GTK_BOX(box), nt_place_mark_new());
    gtk_box_append(GTK_BOX(box), nt_label_new(NULL, "numeric dim-label"));
    return box;
}

static NtPlace find_place(NtSubject *subject, const NtPdoSetup *setup)
{
    NtAddress addresses[NT_PDO_SUB_SYNC_START + NT_PDO_MAX_BITS + 1];
    guint count = 0;

    for (guint sub = 1; sub <= NT_PDO_SUB_SYNC_START; sub++)
        addresses[count++] = NT_ADDRESS(setup->communication_index, sub);
    for (guint sub = 0; sub <= setup->capacity; sub++)
        addresses[count++] = NT_ADDRESS(setup->mapping_index, sub);
    return nt_subject_get_common_place(subject, addresses, count);
}

static void show_row(GtkListBoxRow *row, NtSubject *subject, const NtPdoSetup *setup)
{
    GtkWidget *name_label = gtk_widget_get_first_child(gtk_list_box_row_get_child(row));
    GtkWidget *mark = gtk_widget_get_next_sibling(name_label);
    GtkWidget *state = gtk_widget_get_next_sibling(mark);
    g_autofree char *name = nt_pdo_setup_dup_name(setup);

    nt_label_update(name_label, name);
    nt_place_mark_set(mark, find_place(subject, setup), nt_subject_get_file(subject) != NULL);
    if (!nt_pdo_setup_is_enabled(setup))
        nt_label_update(state, _("Off"));
    else if (setup->n_entries == 0)
        nt_label_update(state, _("Empty"));
    else
        nt_label_printf(state, "%03Xh", nt_cob_id_get_identifier(setup->cob_id));
}

static void show_list(NtPdosPage *self, NtSubject *subject)
{
    GtkListBoxRow *row = NULL;

    self->updating = TRUE;
    while ((row = gtk_list_box_get_row_at_index(self->list, self->setups->len)) != NULL)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    for (guint i = 0; i < self->setups->len; i++) {
        if (gtk_list_box_get_row_at_index(self->list, i) == NULL)
            gtk_list_box_append(self->list, row_new());
        show_row(gtk_list_box_get_row_at_index(self->list, i), subject, setup_at(self, i));
    }
    gtk_list_box_select_row(self->list, gtk_list_box_get_row_at_index(self->list, self->selected));
    self->updating = FALSE;
}

static void refresh(NtPage *page)
{
    NtPdosPage *self = NT_PDOS_PAGE(page);
    NtSubject *subject = nt_page_get_subject(page);
    NtValueSource values = nt_subject_get_source(subject);

    g_clear_pointer(&self->setups, g_array_unref);
    self->setups = nt_pdo_setups_list(nt_config_get_dictionary(nt_page_get_config(page)), &values);
    gtk_stack_set_visible_child_name(self->stack, self->setups->len > 0 ? "pdos" : "none");
    if (self->setups->len == 0)
        return;

    self->selected = MIN(self->selected, self->setups->len - 1);
    show_list(self, subject);
    nt_pdo_editor_show(self->pdo, subject, setup_at(self, self->selected), self->setups);
}

static void on_row_selected(NtPdosPage *self, GtkListBoxRow *row)
{
    if (!self->updating && row != NULL) {
        self->selected = gtk_list_box_row_get_index(row);
        nt_page_queue_refresh(self);
    }
}

/* The item is a TPDO's number. */
static void reveal(NtPage *page, guint item)
{
    NtPdosPage *self = NT_PDOS_PAGE(page);

    for (guint i = 0; i < self->setups->len; i++)
        if (!setup_at(self, i)->is_rpdo && setup_at(self, i)->number == item)
            self->selected = i;
    refresh(page);
}

static gboolean fits(NtSubject *subject)
{
    guint n_objects = 0;
    const NtObject *objects = nt_dictionary_get_objects(
        nt_datasheet_get_dictionary(nt_subject_get_datasheet(subject)), &n_objects);

    for (guint i = 0; i < n_objects; i++)
        if (objects[i].index >= NT_RPDO_COMMUNICATION_INDEX &&
            objects[i].index < NT_TPDO_MAPPING_INDEX)
            return TRUE;
    return FALSE;
}

static void unbind(NtPage *page)
{
    NtPdosPage *self = NT_PDOS_PAGE(page);

    nt_pdo_editor_show(self->pdo, NULL, NULL, NULL);
    g_clear_pointer(&self->setups, g_array_unref);
    self->selected = 0;
}

static void nt_pdos_page_class_init(NtPdosPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    NT_PAGE_CLASS(klass)->needs_config = TRUE;
    NT_PAGE_CLASS(klass)->fits = fits;
    NT_PAGE_CLASS(klass)->unbind = unbind;
    NT_PAGE_CLASS(klass)->refresh = refresh;
    NT_PAGE_CLASS(klass)->reveal = reveal;

    g_type_ensure(NT_TYPE_PDO_EDITOR);
    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "pdos-page.ui");
    gtk_widget_class_bind_template_child(widget_class, NtPdosPage, stack);
    gtk_widget_class_bind_template_child(widget_class, NtPdosPage, list);
    gtk_widget_class_bind_template_child(widget_class, NtPdosPage, pdo);
    gtk_widget_class_bind_template_callback(widget_class, on_row_selected);
}

static void nt_pdos_page_init(NtPdosPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
