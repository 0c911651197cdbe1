#include "app/widgets/block-switcher.h"

#include "app/widgets/shorthand.h"
#include "core/tuning/flow.h"

#include <adwaita.h>
#include <glib/gi18n.h>

struct _NtBlockSwitcher {
    GtkBox parent_instance;

    GPtrArray *buttons;
    guint number;
};

G_DEFINE_FINAL_TYPE(NtBlockSwitcher, nt_block_switcher, GTK_TYPE_BOX)

static guint chosen_signal;

static void on_toggled(NtBlockSwitcher *self, GtkToggleButton *button)
{
    guint position = 0;

    if (gtk_toggle_button_get_active(button) &&
        g_ptr_array_find(self->buttons, button, &position) && position + 1 != self->number) {
        self->number = position + 1;
        g_signal_emit(self, chosen_signal, 0);
    }
}

static void add_button(NtBlockSwitcher *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 5);
    GtkWidget *dot = g_object_new(ADW_TYPE_BIN, "valign", GTK_ALIGN_CENTER, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", box, NULL);

    gtk_widget_add_css_class(dot, "in-use");
    gtk_widget_set_halign(box, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(box), gtk_label_new(NULL));
    gtk_box_append(GTK_BOX(box), dot);
    if (self->buttons->len > 0)
        gtk_toggle_button_set_group(GTK_TOGGLE_BUTTON(button), self->buttons->pdata[0]);
    g_signal_connect_swapped(button, "toggled", G_CALLBACK(on_toggled), self);
    g_ptr_array_add(self->buttons, button);
    gtk_box_append(GTK_BOX(self), button);
}

/* Only the selected block has room for its whole name. */
static void show_block(GtkWidget *button, NtSource block, gboolean in_use, gboolean selected)
{
    GtkWidget *box = gtk_button_get_child(GTK_BUTTON(button));
    g_autofree char *name = nt_source_name(block);
    g_autofree char *number = g_strdup_printf("%u", block.number);
    g_autofree char *description =
        g_strdup_printf(in_use ? _("%s, in use") : _("%s, not in use"), name);

    nt_label_update(gtk_widget_get_first_child(box), selected ? name : number);
    gtk_widget_set_visible(gtk_widget_get_last_child(box), in_use);
    nt_widget_update_tooltip(button, description);
    nt_widget_set_accessible_name(button, description);
    if (selected)
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
}

void nt_block_switcher_show(NtBlockSwitcher *self, const NtLayout *layout,
                            const NtBlocksConfig *blocks, NtSource selected)
{
    guint count = nt_layout_count(layout, selected.kind);

    self->number = selected.number;
    while (self->buttons->len < count)
        add_button(self);
    while (self->buttons->len > count)
        gtk_box_remove(GTK_BOX(self), g_ptr_array_remove_index(self->buttons, count));

    for (guint i = 0; i < count; i++) {
        NtSource block = {selected.kind, i + 1};
        show_block(self->buttons->pdata[i], block, nt_flow_is_active(blocks, block),
                   block.number == selected.number);
    }
}

guint nt_block_switcher_get_number(NtBlockSwitcher *self)
{
    return self->number;
}

static void nt_block_switcher_finalize(GObject *object)
{
    g_ptr_array_unref(NT_BLOCK_SWITCHER(object)->buttons);
    G_OBJECT_CLASS(nt_block_switcher_parent_class)->finalize(object);
}

static void nt_block_switcher_class_init(NtBlockSwitcherClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = nt_block_switcher_finalize;
    chosen_signal = g_signal_new("chosen", NT_TYPE_BLOCK_SWITCHER, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
}

static void nt_block_switcher_init(NtBlockSwitcher *self)
{
    self->buttons = g_ptr_array_new();
    gtk_widget_add_css_class(GTK_WIDGET(self), "linked");
}
