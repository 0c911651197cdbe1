#include "app/dialogs/row-view.h"

#include "app/widgets/shorthand.h"
#include "core/base/text.h"

#include <glib/gi18n.h>

struct _NtRowView {
    GtkBox parent_instance;

    NtAddress address;

    GtkLabel *lead;
    GtkImage *icon;
    GtkLabel *title;
    GtkLabel *detail;
    GtkLabel *badge;
    GtkLabel *before;
    GtkWidget *becomes;
    GtkWidget *arrows;
    GtkWidget *to_left;
    GtkWidget *to_right;
    GtkLabel *after;
};

G_DEFINE_FINAL_TYPE(NtRowView, nt_row_view, GTK_TYPE_BOX)

static char *format_raw(const NtValue *value)
{
    g_autofree char *text = value != NULL ? nt_value_to_string(value) : g_strdup("–");
    return nt_text_sanitize(text, -1);
}

char *nt_row_describe_raw(NtAddress address, const NtValue *before, const NtValue *after)
{
    g_autofree char *first = format_raw(before);
    g_autofree char *second = format_raw(after);

    return g_strdup_printf(_("Object %04X:%02X, raw values %s and %s"), NT_ADDRESS_ARGS(address),
                           first, second);
}

static void show_arrows(NtRowView *self, const NtRow *row)
{
    g_autofree char *to_left = g_strdup_printf(_("Take %s to the left"), row->title);
    g_autofree char *to_right = g_strdup_printf(_("Take %s to the right"), row->title);

    gtk_widget_set_sensitive(self->to_left, (row->arrows & NT_ARROW_LEFT) != 0);
    gtk_widget_set_sensitive(self->to_right, (row->arrows & NT_ARROW_RIGHT) != 0);
    gtk_widget_set_tooltip_text(self->to_left, to_left);
    gtk_widget_set_tooltip_text(self->to_right, to_right);
    nt_widget_set_accessible_name(self->to_left, to_left);
    nt_widget_set_accessible_name(self->to_right, to_right);
}

void nt_row_view_show(NtRowView *self, const NtRow *row)
{
    gboolean has_arrows = (row->arrows & NT_ARROWS_SHOWN) != 0;

    self->address = row->address;
    nt_label_show(self->lead, row->lead);
    gtk_image_set_from_icon_name(self->icon, row->icon_name);
    gtk_widget_set_visible(GTK_WIDGET(self->icon), row->icon_name != NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(self->icon), (const char *[]){row->style, NULL});
    nt_label_update(self->title, row->title);
    nt_label_show(self->detail, row->detail);
    nt_label_show(self->badge, row->badge);
    gtk_widget_set_css_classes(GTK_WIDGET(self->badge),
                               (const char *[]){"badge", row->style, NULL});
    nt_label_show(self->before, row->before);
    nt_label_show(self->after, row->after);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self), row->tooltip);

    gtk_widget_set_visible(self->becomes, !has_arrows && row->before != NULL && row->after != NULL);
    gtk_widget_set_visible(self->arrows, has_arrows);
    if (has_arrows)
        show_arrows(self, row);
}

static void on_arrow_clicked(NtRowView *self, GtkWidget *button)
{
    gtk_widget_activate_action(button, "compare.take", "(ub)", self->address,
                               button == self->to_left);
}

static void nt_row_view_class_init(NtRowViewClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, NT_UI_PATH "row-view.ui");
    gtk_widget_class_bind_template_child(widget_class, NtRowView, lead);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, icon);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, title);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, detail);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, badge);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, before);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, becomes);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, arrows);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, to_left);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, to_right);
    gtk_widget_class_bind_template_child(widget_class, NtRowView, after);
    gtk_widget_class_bind_template_callback(widget_class, on_arrow_clicked);
}

static void nt_row_view_init(NtRowView *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
