#include "app/widgets/advice-view.h"

#include "app/widgets/shorthand.h"

struct _NtAdviceView {
    GtkBox parent_instance;

    GtkWidget *label;
};

G_DEFINE_FINAL_TYPE(NtAdviceView, nt_advice_view, GTK_TYPE_BOX)

void nt_advice_view_show(NtAdviceView *self, const GArray *advice, NtSource block, int function)
{
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < advice->len; i++) {
        const NtAdvice *one = &g_array_index(advice, NtAdvice, i);
        if (nt_source_equal(one->block, block) && one->function == function)
            g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", one->message);
    }
    nt_label_update(self->label, text->str);
    gtk_widget_set_visible(GTK_WIDGET(self), text->len > 0);
}

static void nt_advice_view_class_init(NtAdviceViewClass *klass)
{
}

static void nt_advice_view_init(NtAdviceView *self)
{
    self->label = nt_label_new(NULL, NULL);
    gtk_label_set_wrap(GTK_LABEL(self->label), TRUE);
    gtk_box_set_spacing(GTK_BOX(self), 6);
    gtk_box_append(GTK_BOX(self), gtk_image_new_from_icon_name("dialog-warning-symbolic"));
    gtk_box_append(GTK_BOX(self), self->label);
    gtk_widget_add_css_class(GTK_WIDGET(self), "warning");
}
