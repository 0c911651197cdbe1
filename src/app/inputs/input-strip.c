#include "app/inputs/input-strip.h"

#include "app/inputs/input-reading.h"
#include "app/widgets/shorthand.h"

#include <glib/gi18n.h>

/* Wide enough for most readings, so that the tabs hold still while the digits change. */
#define VALUE_CHARACTERS 12
/* More than fit side by side go into two rows, and scroll only then. */
#define MAX_IN_ONE_ROW 6

typedef struct {
    guint input;
    GtkToggleButton *button;
    GtkWidget *value;
    GtkWidget *warning;
} Tab;

struct _NtInputStrip {
    AdwBin parent_instance;

    GtkGrid *grid;
    guint n_columns;
    GArray *tabs;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(NtInputStrip, nt_input_strip, ADW_TYPE_BIN)

static guint chosen_signal;

static Tab *tab_at(NtInputStrip *self, guint position)
{
    return &g_array_index(self->tabs, Tab, position);
}

static void on_toggled(NtInputStrip *self, GtkToggleButton *button)
{
    if (self->updating || !gtk_toggle_button_get_active(button))
        return;
    for (guint i = 0; i < self->tabs->len; i++)
        if (tab_at(self, i)->button == button)
            g_signal_emit(self, chosen_signal, 0, tab_at(self, i)->input);
}

static void add_tab(NtInputStrip *self, guint input, const char *title, const char *value)
{
    GtkWidget *lines = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    GtkWidget *heading = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    Tab tab = {
        .input = input,
        .button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", lines, "has-frame", FALSE, NULL),
        .value = nt_label_new(value, "numeric"),
        .warning = g_object_new(GTK_TYPE_IMAGE, "icon-name", "dialog-warning-symbolic",
                                "pixel-size", 12, "visible", FALSE, NULL),
    };

    gtk_label_set_width_chars(GTK_LABEL(tab.value), VALUE_CHARACTERS);
    gtk_widget_add_css_class(tab.warning, "error");
    gtk_box_append(GTK_BOX(heading), nt_label_new(title, "caption dim-label"));
    gtk_box_append(GTK_BOX(heading), tab.warning);
    gtk_box_append(GTK_BOX(lines), heading);
    gtk_box_append(GTK_BOX(lines), tab.value);
    nt_widget_set_accessible_name(tab.button, title);
    if (self->tabs->len > 0)
        gtk_toggle_button_set_group(tab.button, tab_at(self, 0)->button);
    g_signal_connect_swapped(tab.button, "toggled", G_CALLBACK(on_toggled), self);
    gtk_grid_attach(self->grid, GTK_WIDGET(tab.button), (int)(self->tabs->len % self->n_columns),
                    (int)(self->tabs->len / self->n_columns), 1, 1);
    g_array_append_val(self->tabs, tab);
}

void nt_input_strip_fill(NtInputStrip *self, const NtLayout *layout)
{
    guint n_received = nt_layout_count(layout, NT_SOURCE_RECEIVED);
    guint n_tabs = nt_layout_count(layout, NT_SOURCE_INPUT) + (n_received > 0);

    for (guint i = 0; i < self->tabs->len; i++)
        gtk_grid_remove(self->grid, GTK_WIDGET(tab_at(self, i)->button));
    g_array_set_size(self->tabs, 0);
    self->n_columns = n_tabs <= MAX_IN_ONE_ROW ? MAX_IN_ONE_ROW : (n_tabs + 1) / 2;
    for (guint input = 1; input <= nt_layout_count(layout, NT_SOURCE_INPUT); input++) {
        g_autofree char *name = nt_source_name((NtSource){NT_SOURCE_INPUT, input});
        add_tab(self, input, name, "–");
    }
    if (n_received > 0) {
        g_autofree char *count =
            g_strdup_printf(ngettext("%u value", "%u values", n_received), n_received);
        add_tab(self, NT_RECEIVED_TAB, _("Received"), count);
    }
}

void nt_input_strip_select(NtInputStrip *self, guint input)
{
    self->updating = TRUE;
    for (guint i = 0; i < self->tabs->len; i++)
        if (tab_at(self, i)->input == input)
            gtk_toggle_button_set_active(tab_at(self, i)->button, TRUE);
    self->updating = FALSE;
}

void nt_input_strip_show_readings(NtInputStrip *self, NtSubject *subject)
{
    for (guint i = 0; i < self->tabs->len; i++) {
        const Tab *tab = tab_at(self, i);
        if (tab->input == NT_RECEIVED_TAB)
            continue;

        g_auto(NtInputReading) reading = nt_input_reading_take(subject, tab->input);
        nt_label_update(tab->value, reading.value);
        nt_widget_update_tooltip(tab->button, reading.fault);
        gtk_widget_set_visible(tab->warning, reading.fault != NULL);
    }
}

static void nt_input_strip_finalize(GObject *object)
{
    g_array_unref(NT_INPUT_STRIP(object)->tabs);
    G_OBJECT_CLASS(nt_input_strip_parent_class)->finalize(object);
}

static void nt_input_strip_class_init(NtInputStripClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_input_strip_finalize;
    gtk_widget_class_set_css_name(GTK_WIDGET_CLASS(klass), "inputstrip");
    chosen_signal = g_signal_new("chosen", NT_TYPE_INPUT_STRIP, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, G_TYPE_UINT);
}

static void nt_input_strip_init(NtInputStrip *self)
{
    self->tabs = g_array_new(FALSE, FALSE, sizeof(Tab));
    self->grid = g_object_new(GTK_TYPE_GRID, "column-spacing", 2, "row-spacing", 2, NULL);

    GtkWidget *viewport =
        g_object_new(GTK_TYPE_VIEWPORT, "child", self->grid, "scroll-to-focus", TRUE, NULL);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport,
                                                  "vscrollbar-policy", GTK_POLICY_NEVER, NULL));
}
