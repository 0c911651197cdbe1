#include "app/widgets/facts.h"

#include "app/widgets/shorthand.h"

struct _NtFacts {
    GtkWidget parent_instance;

    GtkGrid *grid;
    int n_rows;
};

G_DEFINE_FINAL_TYPE(NtFacts, nt_facts, GTK_TYPE_WIDGET)

void nt_facts_begin(NtFacts *self)
{
    self->n_rows = 0;
}

static void append_row(NtFacts *self)
{
    GtkWidget *name = nt_label_new(NULL, "dim-label");
    GtkWidget *value = nt_label_new(NULL, "numeric");

    gtk_widget_set_valign(name, GTK_ALIGN_START);
    g_object_set(value, "hexpand", TRUE, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR,
                 "selectable", TRUE, "focusable", FALSE, NULL);
    gtk_grid_attach(self->grid, name, 0, self->n_rows, 1, 1);
    gtk_grid_attach(self->grid, value, 1, self->n_rows, 1, 1);
}

void nt_facts_add(NtFacts *self, const char *name, const char *value)
{
    if (value == NULL || *value == '\0')
        return;
    if (gtk_grid_get_child_at(self->grid, 0, self->n_rows) == NULL)
        append_row(self);

    nt_label_update(gtk_grid_get_child_at(self->grid, 0, self->n_rows), name);
    nt_label_update(gtk_grid_get_child_at(self->grid, 1, self->n_rows), value);
    self->n_rows++;
}

void nt_facts_addf(NtFacts *self, const char *name, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    nt_facts_add(self, name, value);
}

void nt_facts_end(NtFacts *self)
{
    while (gtk_grid_get_child_at(self->grid, 0, self->n_rows) != NULL)
        gtk_grid_remove_row(self->grid, self->n_rows);
    gtk_widget_set_visible(GTK_WIDGET(self), self->n_rows > 0);
}

static void nt_facts_dispose(GObject *object)
{
    GtkWidget *grid = gtk_widget_get_first_child(GTK_WIDGET(object));

    if (grid != NULL)
        gtk_widget_unparent(grid);
    G_OBJECT_CLASS(nt_facts_parent_class)->dispose(object);
}

static void nt_facts_class_init(NtFactsClass *klass)
{
    G_OBJECT_CLASS(klass)->dispose = nt_facts_dispose;
    gtk_widget_class_set_layout_manager_type(GTK_WIDGET_CLASS(klass), GTK_TYPE_BIN_LAYOUT);
}

static void nt_facts_init(NtFacts *self)
{
    self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 5, "column-spacing", 14, NULL);
    gtk_widget_set_parent(GTK_WIDGET(self->grid), GTK_WIDGET(self));
}
